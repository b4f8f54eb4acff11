"""`quaksmt monitor`."""

import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Iterable
from contextlib import nullcontext
from fractions import Fraction
from functools import reduce
from itertools import chain

import quaksmt as qs
from quaksmt.cli.answers import print_json, shown
from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords, threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import showing_progress
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain
from quaksmt.constructions.alignment import align
from quaksmt.formats.decimals import rounded
from quaksmt.formats.files import source_name
from quaksmt.formats.logs import read_log
from quaksmt.formats.rows import as_cell, csv_text
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Value, spell
from quaksmt.model.subject import SubjectType

Readings = dict[str, Value | None]

_CSV_DIGITS = 6
_SECONDS_FOR_LOWEST = 0.5
"""The time for the search for `lowest` beside a threshold, which is a question about `highest`."""


def monitor(parser: Parser) -> ExitStatus:
    arguments = _parse(parser)
    require_one_reader(arguments.first, arguments.log, *arguments.given)
    inputs = Inputs(arguments)
    if (automaton := inputs.first())._type is SubjectType.SYSTEM:
        automaton = inputs.flat(automaton).content
    if isinstance(automaton, qs.NestedAutomaton):
        widest = reduce(lambda wide, part: align(wide, part)[0], automaton._constituents())
        return _follow(
            _CallFollower(qs.NestedMonitor(automaton), arguments), widest._tables.alphabet, arguments
        )
    if arguments.threshold is not None and not arguments.lowest and arguments.timeout is None:
        arguments.timeout = _SECONDS_FOR_LOWEST
    watcher = qs.Monitor(automaton, **search_keywords(arguments))
    # With one run the lowest value is looked up. With several it is a search, which could stall a stream.
    with_lowest = arguments.lowest or arguments.last or automaton._tables.graph.is_deterministic()
    return _follow(_ValueFollower(watcher, arguments, with_lowest), automaton._tables.alphabet, arguments)


def _follow(follower: "_Follower", alphabet: Alphabet, arguments: Namespace) -> ExitStatus:
    if arguments.log == "-" and sys.stdin and sys.stdin.isatty():
        complain("reading letters from the terminal; Ctrl-D ends the trace")
    batches = read_log(arguments.log, alphabet, arguments.column)
    if arguments.last:
        follower.report_the_end(batches)
    else:
        follower.report_each_letter(batches)
    if not follower.is_out_of_reach():
        return ExitStatus.OK
    complain(f"{follower.ending()} after letter {follower.length}")
    return ExitStatus.FAILS


def _parse(parser: Parser) -> Namespace:
    add, either = parser.add_argument, parser.add_mutually_exclusive_group()
    add_automaton(parser)
    add("log", nargs="?", default="-", metavar="TRACE", help="letters, or CSV (default: standard input)")
    add("--column", metavar="NAME", help="the column of the CSV that has the letters, or its number")
    stopping = "stop with status 1 once no continuation reaches V; if A is nested, once a call has passed V"
    add("--threshold", type=threshold, metavar="V", help=stopping)
    add("--last", action="store_true", help="print one line, at the end of the trace")
    add("--lowest", action="store_true", help="show lowest on every line even if A is nondeterministic")
    add_given(parser)
    add_json(either)
    either.add_argument(
        "--csv", action="store_true", help="print CSV, with numbers as decimals and as exact text"
    )
    add_digits(parser)
    add_search(parser)
    return parser.parse()


class _Follower(ABC):
    """Feeds a trace to a monitor, and prints its readings."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._has_header = False
        self.length = 0

    @abstractmethod
    def is_out_of_reach(self) -> bool: ...

    @abstractmethod
    def ending(self) -> str:
        """The reason why the threshold `is_out_of_reach`."""

    @abstractmethod
    def _readings(self) -> Readings: ...

    @abstractmethod
    def _read(self, letters: list[str]) -> int:
        """Read letters until the threshold `is_out_of_reach`, and return how many were read."""

    def report_the_end(self, batches: Iterable[list[str]]) -> None:
        last = None
        for letters in () if self.is_out_of_reach() else batches:
            last = letters[self._feed(letters) - 1]
            if self.is_out_of_reach():
                break
        with showing_progress(self._arguments.verbose):
            readings = self._readings()
        self._print(last, readings)

    def report_each_letter(self, batches: Iterable[list[str]]) -> None:
        with showing_progress(verbose=True) if self._arguments.verbose else nullcontext():
            for letter in () if self.is_out_of_reach() else chain.from_iterable(batches):
                self._feed([letter])
                self._print(letter, self._readings())
                sys.stdout.flush()
                if self.is_out_of_reach():
                    break

    def _feed(self, letters: list[str]) -> int:
        try:
            count = self._read(letters)
        except InputError as error:
            raise error.at(source_name(self._arguments.log)) from None
        self.length += count
        return count

    def _print(self, letter: str | None, readings: Readings) -> None:
        digits = self._arguments.digits
        if self._arguments.json:
            print_json({"position": self.length, "letter": letter, **readings}, digits)
        elif self._arguments.csv:
            self._print_row(letter, readings, _CSV_DIGITS if digits is None else digits)
        else:
            values = (
                f"{name}={shown(v, digits).replace(' ', '')}" for name, v in readings.items() if v is not None
            )
            print(" ".join(filter(None, [str(self.length), letter, *values])))

    def _print_row(self, letter: str | None, readings: Readings, digits: int) -> None:
        """Print a row of CSV. A spreadsheet would take 1/2 for a date, so exact values are marked as text."""
        whole = {name: readings.pop(name) for name in ["age"] if name in readings}
        if not self._has_header:
            exact_names = (f"{name}_exact" for name in readings)
            print(csv_text([["position", "letter", *readings, *exact_names, *whole]]), end="")
            self._has_header = True
        decimals = ("" if value is None else rounded(value, digits) for value in readings.values())
        exact = ("" if value is None else f"'{spell(value)}" for value in readings.values())
        cells = *(decimal.replace("-inf", "'-inf") for decimal in decimals), *exact, *whole.values()
        print(csv_text([[self.length, as_cell(letter or ""), *cells]]), end="")


class _ValueFollower(_Follower):
    def __init__(self, monitor: qs.Monitor, arguments: Namespace, with_lowest: bool) -> None:
        super().__init__(arguments)
        self._monitor, self._with_lowest = monitor, with_lowest

    def is_out_of_reach(self) -> bool:
        return self._arguments.threshold is not None and self._monitor.highest < self._arguments.threshold

    def ending(self) -> str:
        return f"{spell(self._arguments.threshold)} is out of reach"

    def _read(self, letters: list[str]) -> int:
        if self._arguments.threshold is not None:
            return self._monitor._feed_while_in_reach(letters, self._arguments.threshold)
        self._monitor.feed(letters)
        return len(letters)

    def _readings(self) -> Readings:
        lowest: Readings = {"lowest": self._monitor.lowest} if self._with_lowest else {}
        if self._arguments.last and (reason := self._monitor._why_inexact):
            complain(f"lowest is only a lower bound ({reason}); a longer --timeout may settle it")
        return {"highest": self._monitor.highest, **lowest, "average": self._monitor.average}


class _CallFollower(_Follower):
    def __init__(self, monitor: qs.NestedMonitor, arguments: Namespace) -> None:
        super().__init__(arguments)
        self._monitor = monitor

    def is_out_of_reach(self) -> bool:
        limit = self._arguments.threshold
        return self._monitor.is_rejected or (limit is not None and self._monitor.has_passed(limit))

    def ending(self) -> str:
        if self._monitor.is_rejected:
            return "the word is rejected"
        return f"a call has passed {spell(self._arguments.threshold)}"

    def _read(self, letters: list[str]) -> int:
        for count, letter in enumerate(letters, 1):
            self._monitor.step(letter)
            if self.is_out_of_reach():
                return count
        return len(letters)

    def _readings(self) -> Readings:
        monitor = self._monitor
        counts = {"open": Fraction(monitor.waiting), "returned": Fraction(monitor.returned)}
        return {
            **counts,
            "value": monitor.value,
            "age": None if monitor.age is None else Fraction(monitor.age),
        }
