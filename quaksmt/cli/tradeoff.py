"""`quaksmt tradeoff`."""

import quaksmt as qs
from quaksmt.cli.answers import print_json, shown
from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords
from quaksmt.cli.inputs import Inputs, add_given, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.status import Status
from quaksmt.formats.decimals import rounded
from quaksmt.formats.files import output_file, write_atomically
from quaksmt.formats.witnesses import as_record
from quaksmt.model.errors import InputError, quoted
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
    with watching(arguments.verbose):
        pieces = qs.tradeoff(*Inputs(arguments).pair(), **search_keywords(arguments))
    names = name_of(arguments.first), name_of(arguments.second)
    if arguments.plot:
        from quaksmt.campaign.reporting import plots

        with plots.style():
            picture = plots.render(plots.front(pieces, *names), _suffix(arguments.plot))
        write_atomically(arguments.plot, picture)
    if arguments.json:
        print_json({"pieces": [[_record(corner, arguments.digits) for corner in piece] for piece in pieces]})
    else:
        _print_table(pieces, names, arguments.digits)
    return Status.OK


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


def _print_table(pieces: list[list[Corner]], names: tuple[str, str], digits: int | None) -> None:
    if not pieces:
        print("no word is accepted by both")
        return
    rows = [("piece", *names, "word", "")]
    for number, piece in enumerate(pieces, 1):
        for corner in piece:
            x, y, word = corner
            mark = "open end: another piece beats it" if corner.is_open else ""
            rows.append((str(number), shown(x, digits), shown(y, digits), str(word), mark))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
