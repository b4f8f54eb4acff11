"""Arguments that several commands share. Their errors name the flag, not a Python keyword."""

from argparse import Namespace
from collections.abc import Collection
from fractions import Fraction
from typing import TYPE_CHECKING

from quaksmt.cli.parser import Arguments, Parser
from quaksmt.engines.options import ALL_ENGINES, MAX_SECONDS, Keywords
from quaksmt.formats.files import output_file
from quaksmt.formats.recognition import suffix_of
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import MAX_DIGITS, exact
from quaksmt.model.value_function import ValueFunction, is_nested_name

if TYPE_CHECKING:
    from quaksmt.model.nested_function import AnyFunction

_SEED_DIGITS = 20


def add_value(parser: Parser) -> None:
    parser.add_argument(
        "--value",
        type=value_function,
        metavar="VF",
        help="Inf, Sup, LimInf, LimSup, LimInfAvg, LimSupAvg or DSum:p/q; or Outer/Inner "
        "for a nested automaton (default: what the file says)",
    )


def add_second_value(parser: Parser) -> None:
    parser.add_argument(
        "--second-value",
        type=value_function,
        metavar="VF",
        help="the value function of B, if it is another",
    )


def add_json(parser: Arguments) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, with numbers as exact strings")


def add_output_file(parser: Arguments, *, may_replace_input: bool = False) -> None:
    type = str if may_replace_input else output_file
    parser.add_argument(
        "-o", "--output", type=type, default="-", metavar="FILE", help="(default: standard output)"
    )


def add_digits(parser: Parser) -> None:
    parser.add_argument(
        "--digits",
        type=_places,
        metavar="N",
        help="also print values as decimals, with N digits after the point",
    )


def add_timeout(parser: Parser) -> None:
    parser.add_argument("--timeout", type=seconds, metavar="S", help="answer unknown after so many seconds")


def add_search(parser: Parser) -> None:
    parser.add_argument(
        "--engine",
        choices=ALL_ENGINES,
        default="auto",
        metavar="E",
        help=f"{', '.join(ALL_ENGINES)} (default: auto)",
    )
    parser.add_argument("--solver", metavar="NAME", help="the SAT solver, by its name in PySAT")
    add_timeout(parser)
    parser.add_argument(
        "--max-length", type=count, metavar="K", help="the longest stem plus loop that lasso searches try"
    )
    parser.add_argument("--jobs", type=count, metavar="N", help="the most cores to use (default: all)")
    parser.add_argument("-v", "--verbose", action="store_true", help="log the search on standard error")


def search_keywords(arguments: Namespace) -> Keywords:
    """The flags of `add_search`, as the library takes them."""
    return Keywords(
        engine=arguments.engine,
        solver=arguments.solver,
        timeout=arguments.timeout,
        max_length=arguments.max_length,
        jobs=arguments.jobs,
        certificate=getattr(arguments, "certificate", None) is not None,
    )


def value_function(text: str) -> "AnyFunction":
    if is_nested_name(text):
        from quaksmt.model.nested_function import NestedFunction

        return NestedFunction.parse(text)
    return ValueFunction.parse(text)


def format_among(suffixes: Collection[str], path: str, what: str) -> str:
    """The suffix of a file that `what`, such as "a plot", will be written to."""
    if (suffix := suffix_of(path)) not in suffixes:
        raise InputError(f"{quoted(path)} names no format of {what}; end it in .{', .'.join(suffixes)}")
    return suffix


def threshold(text: str) -> Fraction:
    return exact(text, "threshold")


def seconds(text: str) -> float:
    if (number := exact(text, "time")) < 0:
        raise InputError(f"the time {quoted(text)} is negative; give seconds, 0 or more")
    return float(min(number, Fraction(MAX_SECONDS)))


def count(text: str) -> int:
    if (number := exact(text, "count")) < 1 or number.denominator != 1:
        raise InputError(f"{quoted(text)} is not a count; give a whole number, 1 or more")
    return int(number)


def _places(text: str) -> int:
    if (number := exact(text, "count")).denominator != 1 or not 0 <= number <= MAX_DIGITS:
        raise InputError(
            f"{quoted(text)} is not a number of digits; give a whole number from 0 to {MAX_DIGITS}"
        )
    return int(number)


def seed(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _SEED_DIGITS):
        raise InputError(f"{quoted(text)} is not a seed; give a whole number of up to {_SEED_DIGITS} digits")
    return int(text)
