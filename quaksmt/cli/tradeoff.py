"""`quaksmt tradeoff`."""

from collections.abc import Sequence

import quaksmt as qs
from quaksmt.cli.answers import print_execution, print_json, shown
from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords
from quaksmt.cli.inputs import Inputs, add_given, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.status import Status
from quaksmt.cli.streams import complain
from quaksmt.formats.decimals import rounded
from quaksmt.formats.files import output_file, write_atomically
from quaksmt.formats.witnesses import as_record
from quaksmt.model.errors import InputError, UnfinishedError, quoted
from quaksmt.model.growing import Word
from quaksmt.model.results import Corner

_PLOTS = ("svg", "png", "pdf")


def tradeoff(parser: Parser) -> Status:
    add_pair(parser)
    parser.add_argument(
        "-o", "--plot", type=_plot_file, metavar="FILE", help="also plot it, as SVG, PNG or PDF"
    )
    for add in add_given, add_json, add_digits, add_search:
        add(parser)
    arguments = parser.parse()
    pieces: Sequence[Sequence[Corner]]
    try:
        with watching(arguments.verbose):
            pieces, reason = qs.tradeoff(*Inputs(arguments).pair(), **search_keywords(arguments)), None
    except UnfinishedError as error:
        pieces, reason = error.partial, str(error)
    names = name_of(arguments.first), name_of(arguments.second)
    if arguments.plot:
        from quaksmt.campaign.reporting import plots

        with plots.style():
            picture = plots.render(plots.front(pieces, *names), _suffix(arguments.plot))
        write_atomically(arguments.plot, picture)
    if arguments.json:
        records = [[_record(corner, arguments.digits) for corner in piece] for piece in pieces]
        print_json({"pieces": records, **({"partial": True, "reason": reason} if reason else {})})
    elif reason or pieces:
        if reason:
            print(
                "partial: these points are reached, but others may beat them"
                if pieces
                else "partial: no point was found"
            )
        _print_table(pieces, names, arguments.digits)
    else:
        print("no word is accepted by both")
    if reason:
        complain(f"unknown: {reason}")
    return Status.UNKNOWN if reason else Status.OK


def _suffix(path: str) -> str:
    return path.rpartition(".")[2].lower()


def _plot_file(path: str) -> str:
    from quaksmt.campaign.extras import require

    if _suffix(path) not in _PLOTS:
        raise InputError(f"{quoted(path)} names no format of a plot; end it in .{', .'.join(_PLOTS)}")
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
            executions += [] if isinstance(word, Word) else [word]
            witness = str(word) if isinstance(word, Word) else f"execution {len(executions)}"
            rows.append((str(number), shown(x, digits), shown(y, digits), witness, mark))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows if pieces else ():
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    for number, execution in enumerate(executions, 1):
        print(f"execution {number}")
        print_execution(execution)
