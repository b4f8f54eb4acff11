"""`quaksmt monitor`."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import nullcontext
from fractions import Fraction
from itertools import chain

import quaksmt as qs
from quaksmt.cli.answers import print_json
from quaksmt.cli.arguments import add_json, add_search, search_keywords
from quaksmt.cli.inputs import add_automaton, load_automaton, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.status import Status
from quaksmt.cli.streams import complain
from quaksmt.formats.files import read_word_batches, source_name
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import spell


def monitor(parser: Parser) -> Status:
    add_automaton(parser)
    parser.add_argument(
        "trace",
        nargs="?",
        default="-",
        metavar="TRACE",
        help="letters and white space (default: standard input)",
    )
    parser.add_argument("--last", action="store_true", help="print one line, at the end of the trace")
    parser.add_argument(
        "--lowest", action="store_true", help="show lowest on every line even if A is nondeterministic"
    )
    add_json(parser)
    add_search(parser)
    arguments = parser.parse()
    require_one_reader(arguments.first, arguments.trace)
    automaton = load_automaton(arguments)
    # With one run the lowest value is looked up. With several it is a search, which could stall a stream.
    with_lowest = arguments.lowest or arguments.last or automaton.tables.graph.is_deterministic()
    follower = _Follower(qs.Monitor(automaton, **search_keywords(arguments)), arguments, with_lowest)
    if arguments.trace == "-" and sys.stdin and sys.stdin.isatty():
        complain("reading letters from the terminal; Ctrl-D ends the trace")
    batches = read_word_batches(arguments.trace)
    if arguments.last:
        follower.report_the_end(batches)
    else:
        follower.report_each_letter(batches)
    return Status.OK


class _Follower:
    def __init__(self, monitor: qs.Monitor, arguments: Namespace, with_lowest: bool) -> None:
        self._monitor, self._arguments, self._with_lowest = monitor, arguments, with_lowest
        self._length = 0

    def report_the_end(self, batches: Iterable[list[str]]) -> None:
        last = None
        for letters in batches:
            self._feed(letters)
            last = letters[-1]
        with watching(self._arguments.verbose):
            readings = self._readings()
        self._print(last, readings)

    def report_each_letter(self, batches: Iterable[list[str]]) -> None:
        with watching(verbose=True) if self._arguments.verbose else nullcontext():
            for letter in chain.from_iterable(batches):
                self._feed([letter])
                self._print(letter, self._readings())
                sys.stdout.flush()

    def _feed(self, letters: list[str]) -> None:
        try:
            self._monitor.feed(letters)
        except InputError as error:
            raise error.at(source_name(self._arguments.trace)) from None
        self._length += len(letters)

    def _readings(self) -> dict[str, Fraction | None]:
        lowest = {"lowest": self._monitor.lowest} if self._with_lowest else {}
        return {"highest": self._monitor.highest, **lowest, "average": self._monitor.average}

    def _print(self, letter: str | None, readings: dict[str, Fraction | None]) -> None:
        if self._arguments.json:
            print_json({"position": self._length, "letter": letter, **readings})
        else:
            values = (f"{name}={spell(value)}" for name, value in readings.items() if value is not None)
            print(" ".join(filter(None, [str(self._length), letter, *values])))
