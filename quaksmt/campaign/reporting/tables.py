"""The disagreements and the table, as text for a terminal, as Markdown and as LaTeX."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from quaksmt.campaign.reporting.scores import Scores
from quaksmt.campaign.reporting.values import values_of
from quaksmt.model.errors import counted, printable

_MEASURES = ("solved", "wrong", "time (s)")
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*-`"}  # Or they would join what stands before them.
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


def terminal(scores: Scores) -> str:
    header = ["family", "cases", *_MEASURES * len(scores.engines)]
    rows = [header, *_rows(scores, printable, bold="{}")]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    step = len(_MEASURES)

    def layout(row: Sequence[str]) -> list[str]:
        """The family with its cases, then a block for each engine."""
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        return ["  ".join(cells[:2]), *("  ".join(cells[i : i + step]) for i in range(2, len(cells), step))]

    titles = map(str.ljust, ["", *map(printable, scores.title.values())], map(len, layout(header)))
    table = [" | ".join(blocks).rstrip() for blocks in (titles, *map(layout, rows))]
    rule = re.sub(r"[^|]", "-", table[1]).replace("|", "+")
    disagreements = [printable(f"  {found.name}: {found.claims}") for found in scores.disagreements]
    notes = [
        printable(f"{title}: {counts}")
        for engine, title in scores.title.items()
        if (counts := scores.unanswered(engine))
    ]
    lines = [headline(scores), *disagreements, "", *table[:2], rule, *table[2:-1], rule, table[-1]]
    return "\n".join([*lines, "", *scores.caption, *notes]) + "\n"


def markdown(scores: Scores) -> str:
    header = [
        "family",
        "cases",
        *(f"{_markdown(title)} {measure}" for title in scores.title.values() for measure in _MEASURES),
    ]
    rows = [header, ["---", *["--:"] * (len(header) - 1)], *_rows(scores, _markdown, bold="**{}**")]
    disagreements = [
        f"- {_markdown(found.name)}: {_markdown(found.claims)}" for found in scores.disagreements
    ]
    blocks = [[headline(scores)], disagreements, [f"| {' | '.join(row)} |" for row in rows], scores.caption]
    if values := [f"| {_markdown(name)} | {value} |" for name, value in values_of(scores).items()]:
        blocks.append(["| case | value |", "| --- | --: |", *values])
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def latex(scores: Scores) -> str:
    *families, total = (" & ".join(row) + r" \\" for row in _rows(scores, _latex, bold=r"\textbf{{{}}}"))
    items = [rf"\item {_latex(found.name)}: {_latex(found.claims)}" for found in scores.disagreements]
    step, count = len(_MEASURES), len(scores.engines)
    lines = [
        r"% Needs \usepackage{booktabs}.",
        *([headline(scores), r"\begin{itemize}", *items, r"\end{itemize}"] if items else []),
        *(f"% {line}" for line in scores.caption),
        rf"\begin{{tabular}}{{lr{'r' * step * count}}}",
        r"\toprule",
        " & "
        + "".join(rf" & \multicolumn{{{step}}}{{c}}{{{_latex(e)}}}" for e in scores.title.values())
        + r" \\",
        " ".join(rf"\cmidrule(l){{{3 + step * i}-{2 + step * (i + 1)}}}" for i in range(count)),
        " & ".join(["family", "cases", *_MEASURES * count]) + r" \\",
        *(r"\midrule", *families, r"\midrule", total, r"\bottomrule", r"\end{tabular}"),
    ]
    return "\n".join(lines) + "\n"


def headline(scores: Scores) -> str:
    count = len(scores.disagreements)
    return f"{counted(count, 'disagreement')}:" if count else "No disagreements."


def _rows(scores: Scores, escape: Callable[[str], str], bold: str) -> Iterator[list[str]]:
    for line in scores.lines:
        row = [escape(line.family), str(line.cases)]
        for score in line.scores:
            style = bold if line.is_best(score) else "{}"
            row += [style.format(score.solved), str(score.wrong), style.format(f"{score.seconds:.1f}")]
        yield row


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_{}\[\]()<>#|~$&!]|^[-+]|\.(?= )", r"\\\g<0>", printable(text))


def _latex(text: str) -> str:
    return "".join(map(_latex_character, printable(text).translate(_LATEX)))


def _latex_character(character: str) -> str:
    """A character as a command of LaTeX, or else its code point: pdfLaTeX stops at most beyond ASCII."""
    if character.isascii():
        return character
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    greek = re.fullmatch(r"GREEK SMALL LETTER (?!OMICRON)(\w+)", unicodedata.name(character, ""))
    if greek and "α" <= character <= "ω":
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    return f"[U+{ord(character):04X}]".translate(_LATEX)
