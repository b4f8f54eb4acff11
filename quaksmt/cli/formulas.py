"""`quaksmt encode`."""

import time
from argparse import Namespace

from quaksmt.cli.arguments import add_digits, add_json, add_second_value, count, threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, name_of, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.questions import INCLUDED, UNIVERSAL, report
from quaksmt.cli.status import Status
from quaksmt.constructions.alignment import level
from quaksmt.formats.files import read_text, source_name, write_atomically
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.problems import encoding

_LANGUAGE_OF_SUFFIX = {"cnf": "dimacs", "dimacs": "dimacs", "smt2": "smtlib", "smt": "smtlib"}


def encode(parser: Parser) -> Status:
    arguments = _parse(parser)
    if arguments.decode is not None:
        return _decode(arguments)
    path = arguments.output or "-"
    language = arguments.to or _LANGUAGE_OF_SUFFIX.get(path.removesuffix(".gz").rpartition(".")[2])
    write_atomically(path, encoding.encode(*_load(arguments), arguments.length, language))
    return Status.OK


def _parse(parser: Parser) -> Namespace:
    add, either = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add_automaton(parser)
    add("second", metavar="B", nargs="?", help="another such file: look for a word on which A is higher")
    add_second_value(parser)
    add("--threshold", type=threshold, metavar="V", help="in place of B: look for a word where A is below V")
    add("--length", type=count, required=True, metavar="K", help="the longest stem plus loop")
    add("--to", choices=encoding.LANGUAGES, help="(default: by the suffix, or the value function)")
    either("-o", "--output", metavar="FILE", help="(default: standard output)")
    either("--decode", metavar="MODEL", help="read a solver's answer to the formula, and show its word")
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    arguments = parser.parse()
    if (arguments.second is None) == (arguments.threshold is None):
        parser.error("give either a second automaton or --threshold")
    if arguments.json and arguments.decode is None:
        parser.error("a formula has no JSON form, so --json needs --decode")
    require_one_reader(arguments.first, arguments.second, arguments.decode)
    return arguments


def _load(arguments: Namespace) -> tuple[Automaton, Automaton]:
    """The smaller automaton and the bigger."""
    if arguments.second is not None:
        return Inputs(arguments).automata()
    automaton = Inputs(arguments).automaton()
    return level(automaton, arguments.threshold), automaton


def _decode(arguments: Namespace) -> Status:
    start, sides, output = time.perf_counter(), _load(arguments), read_text(arguments.decode)
    try:
        verdict = encoding.decode(*sides, arguments.length, output, arguments.to)
    except UnsupportedError:
        raise
    except InputError as error:
        raise error.at(source_name(arguments.decode)) from None
    names = {"A": name_of(arguments.first)}
    if arguments.second is not None:
        return report(verdict, start, INCLUDED, names | {"B": name_of(arguments.second)}, arguments)
    if verdict.witness is not None:  # the first value is only the threshold
        verdict = verdict._replace(values=verdict.values[1:])
    return report(verdict, start, UNIVERSAL, names | {"V": spell(arguments.threshold)}, arguments)
