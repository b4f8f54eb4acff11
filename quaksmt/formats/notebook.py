"""How automata and answers show in Jupyter. Where there is no picture, the notebook falls back on `repr`."""

from collections.abc import Iterable
from html import escape

from quaksmt.formats import dot, graphviz
from quaksmt.model.automaton import Automaton, as_flat
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import excess, spell
from quaksmt.model.results import ANSWER_WORDS, Extremum, Verdict
from quaksmt.model.systems.execution import Execution

_MOST_STATES = 100
_MOST_EDGES = 300
_SECONDS = 5
_LONGEST_ENTRY = 2_000


def bundle(shown: object) -> dict[str, str]:
    """The forms of `shown`, by MIME type."""
    plain = {"text/plain": repr(shown)}
    match shown:
        case Automaton() | NestedAutomaton():
            return plain | _picture(shown)
        case Expression():
            rows = [("expression", shown), *shown.atoms.items()]
            return plain | {"text/html": _table(rows)}
        case Execution():
            return {"text/plain": str(shown), "text/html": _steps(shown)}
        case Verdict():
            return plain | {"text/html": _table(_verdict_rows(shown).items())}
        case Extremum():
            return plain | {"text/html": _table(_extremum_rows(shown).items())}
    return plain


def _picture(automaton: Automaton | NestedAutomaton) -> dict[str, str]:
    graphs = [as_flat(part)._given.graph for part in automaton._constituents() or [automaton]]
    states, edges = sum(graph.states for graph in graphs), sum(graph.edges for graph in graphs)
    if states > _MOST_STATES or edges > _MOST_EDGES:
        return {}
    caption = [str(automaton.value_function)]
    if isinstance(automaton, Automaton):
        text = dot.write(automaton, caption)
    else:
        text = dot.write_nested(automaton, caption)
    try:
        svg = graphviz.image(text, "svg", _SECONDS)
    except UnsupportedError:
        return {}
    return {"image/svg+xml": svg.decode()}


def _verdict_rows(verdict: Verdict) -> dict[str, object]:
    values = list(map(spell, verdict.values))
    if len(values) == 2:
        low, high = sorted(verdict.values)
        higher = "first" if high == verdict.values[0] else "second"
        values = [f"{values[0]} against {values[1]}: the {higher} is higher by {spell(excess(high, low))}"]
    return {
        "verdict": ANSWER_WORDS[verdict.holds],
        "reason": verdict.reason,
        **{f"property {own.name}": ANSWER_WORDS[own.holds] for own in verdict.properties},
        "index": verdict.index,
        "word": verdict.witness,
        "value": ", ".join(values) or None,
        **{name: spell(value) for name, value in verdict.atoms.items()},
        "engine": verdict.engine,
    }


def _extremum_rows(extremum: Extremum) -> dict[str, object]:
    lower, upper = spell(extremum.lower), spell(extremum.upper)
    value = f"between {lower} and {upper}" if extremum.value is None else lower
    return {
        "value": value,
        "reason": extremum.reason,
        "index": extremum.index,
        "cause": extremum.cause,
        "word": extremum.witness,
        **{name: spell(value) for name, value in extremum.atoms.items()},
    }


def _table(rows: Iterable[tuple[str, object]]) -> str:
    cells = (
        f'<tr><th>{_text(name)}</th><td style="text-align: left">{_entry(entry)}</td></tr>'
        for name, entry in rows
        if entry is not None
    )
    return f"<table>{''.join(cells)}</table>"


def _entry(entry: object) -> str:
    return _steps(entry) if isinstance(entry, Execution) else f"<code>{_text(str(entry))}</code>"


def _steps(execution: Execution) -> str:
    table = execution._table()
    rows = [
        "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in line)
        for tag, line in [("th", table.heading), *(("td", x) for x in table.lines)]
    ]
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _text(entry: str) -> str:
    return escape(entry if len(entry) <= _LONGEST_ENTRY else entry[:_LONGEST_ENTRY] + "…")
