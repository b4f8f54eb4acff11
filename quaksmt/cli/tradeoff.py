"""`quaksmt tradeoff`."""

from collections.abc import Sequence

import quaksmt as qs
from quaksmt.cli.answers import indented, print_json, shown
from quaksmt.cli.arguments import format_among
from quaksmt.cli.asking import call, parse_question
from quaksmt.cli.inputs import Inputs, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain
from quaksmt.formats.decimals import rounded
from quaksmt.formats.files import output_file, write_atomically
from quaksmt.formats.recognition import suffix_of
from quaksmt.formats.witnesses import as_record
from quaksmt.model.columns import aligned
from quaksmt.model.errors import UnfinishedError
from quaksmt.model.growing import Word
from quaksmt.model.results import Corner


def tradeoff(parser: Parser) -> ExitStatus:
    add_pair(parser)
    parser.add_argument(
        "-o", "--plot", type=_plot_file, metavar="FILE", help="also plot it, as SVG, PNG or PDF"
    )
    arguments = parse_question(parser, has_certificate=False, has_trace=False)
    pieces: Sequence[Sequence[Corner]]
    try:
        pieces, reason = call(qs.tradeoff, Inputs(arguments).pair, arguments), None
    except UnfinishedError as error:
        pieces, reason = error.partial, str(error)
    names = name_of(arguments.first), name_of(arguments.second)
    if arguments.plot:
        from quaksmt.campaign.reporting import plots

        with plots.style():
            picture = plots.render(plots.front(pieces, *names), suffix_of(arguments.plot))
        write_atomically(arguments.plot, picture)
    if arguments.json:
        records = [[_record(corner, arguments.digits) for corner in piece] for piece in pieces]
        print_json({"pieces": records, **({"partial": True, "reason": reason} if reason else {})})
    elif pieces:
        if reason:
            print("partial: these points are reached, but others may beat them")
        _print_table(pieces, names, arguments.digits)
    else:
        print("partial: no point was found" if reason else "no word is accepted by both")
    if reason:
        complain(f"unknown: {reason}")
    return ExitStatus.UNKNOWN if reason else ExitStatus.OK


def _plot_file(path: str) -> str:
    from quaksmt.campaign.extras import require

    format_among(("svg", "png", "pdf"), path, "a plot")
    require("matplotlib")
    return output_file(path)


def _record(corner: Corner, digits: int | None) -> dict[str, object]:
    values = {"first": corner.first, "second": corner.second}
    decimals = {} if digits is None else {"decimal": {key: rounded(x, digits) for key, x in values.items()}}
    mark = {"open": True} if corner.is_open else {}
    return {**values, "witness": as_record(corner.witness), **mark, **decimals}


def _print_table(pieces: Sequence[Sequence[Corner]], names: tuple[str, str], digits: int | None) -> None:
    rows, executions = [("piece", *names, "word", "")], []
    for number, piece in enumerate(pieces, 1):
        for corner in piece:
            x, y, word = corner
            mark = "open end: another piece beats it" if corner.is_open else ""
            if not isinstance(word, Word):
                executions.append(word)
                word = f"execution {len(executions)}"
            rows.append((str(number), shown(x, digits), shown(y, digits), str(word), mark))
    print(aligned(rows))
    for number, execution in enumerate(executions, 1):
        print(f"execution {number}", indented(str(execution)), sep="\n")
