"""`quaksmt encode`."""

import time
from argparse import Namespace
from collections.abc import Sequence

from quaksmt.cli.arguments import add_digits, add_json, add_second_value, count, threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, name_of, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.questions import INCLUDED, UNIVERSAL, report
from quaksmt.cli.status import Status
from quaksmt.constructions.alignment import level
from quaksmt.engines.search import Threshold
from quaksmt.formats.files import output_file, read_text, source_name, write_atomically
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.numbers import spell
from quaksmt.model.subject import Subject
from quaksmt.subjects.automata import encoding

_LANGUAGE_OF_SUFFIX = {"cnf": "dimacs", "dimacs": "dimacs", "smt2": "smtlib", "smt": "smtlib"}
_CIRCUITS = ("aiger", "aig", "aag")


def encode(parser: Parser) -> Status:
    arguments = _parse(parser)
    inputs = Inputs(arguments)
    subjects = (inputs.first(),) if arguments.second is None else inputs.pair()
    if any(subject._mentions_system for subject in subjects):
        write_atomically(arguments.output or "-", _circuit(subjects, arguments))
        return Status.OK
    if arguments.to in _CIRCUITS or _suffix(arguments.output) in _CIRCUITS:
        parser.error("only a system has a circuit")
    if not all(isinstance(subject, Automaton) for subject in subjects):
        write_atomically(arguments.output or "-", _constraints(subjects, arguments))
        return Status.OK
    if arguments.length is None or arguments.reach is not None:
        parser.error("for automata give --length, and a second automaton or --threshold")
    sides = (level(subjects[0], arguments.threshold), subjects[0]) if len(subjects) == 1 else subjects
    if arguments.decode is not None:
        return _decode(sides, inputs)
    path = arguments.output or "-"
    language = arguments.to or _LANGUAGE_OF_SUFFIX.get(_suffix(path))
    write_atomically(path, encoding.encode(*sides, arguments.length, language))
    return Status.OK


def _parse(parser: Parser) -> Namespace:
    add, either = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add_automaton(parser)
    add("second", metavar="B", nargs="?", help="another such file: look for a word on which A is higher")
    add_second_value(parser)
    add("--threshold", type=threshold, metavar="V", help="in place of B: look for a word where A is below V")
    add(
        "--reach",
        type=threshold,
        metavar="V",
        help="for an expression or a system: look for a word where A is at least V",
    )
    add("--length", type=count, metavar="K", help="the longest stem plus loop")
    add(
        "--to",
        choices=[*encoding.LANGUAGES, *_CIRCUITS],
        help="(default: by the suffix, or the value function)",
    )
    either("-o", "--output", type=output_file, metavar="FILE", help="(default: standard output)")
    either("--decode", metavar="MODEL", help="read a solver's answer to the formula, and show its word")
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    arguments = parser.parse()
    if [arguments.second, arguments.threshold, arguments.reach].count(None) != 2:
        parser.error("give either a second automaton or --threshold")
    if arguments.json and arguments.decode is None:
        parser.error("a formula has no JSON form, so --json needs --decode")
    require_one_reader(arguments.first, arguments.second, arguments.decode)
    return arguments


def _suffix(path: str | None) -> str:
    return (path or "").lower().removesuffix(".gz").rpartition(".")[2]


def _circuit(subjects: Sequence[Subject], arguments: Namespace) -> bytes:
    from quaksmt.subjects.systems.encoding import encode

    suffix = _suffix(arguments.output)
    by_length = "aag" if arguments.length is None else "dimacs"
    language = arguments.to or (suffix if suffix in _CIRCUITS else _LANGUAGE_OF_SUFFIX.get(suffix, by_length))
    if language == "aiger":
        language = "aig" if suffix == "aig" else "aag"
    if language == "dimacs" and suffix in _CIRCUITS:
        raise InputError(f"{arguments.output}: this is the name of a circuit; end it in .cnf for DIMACS")
    if language == "smtlib" or arguments.decode is not None or len(subjects) > 1:
        raise UnsupportedError(
            "a system is written as AIGER or DIMACS, for --reach or --threshold, and not decoded"
        )
    goal = (
        Threshold(-arguments.threshold, is_strict=True)
        if arguments.reach is None
        else Threshold(arguments.reach)
    )
    return encode(subjects[0], goal, language, arguments.length, is_negated=arguments.reach is None)


def _constraints(subjects: Sequence[Automaton | Expression], arguments: Namespace) -> str:
    from quaksmt.subjects.expressions import questions as expressions

    if arguments.decode is not None or arguments.to == "dimacs":
        raise UnsupportedError("an expression has linear constraints, and no lasso to decode; write SMT-LIB")
    first, *second = map(Expression._of, subjects)
    if second:
        return expressions.encode_excess(first, second[0])
    if arguments.reach is not None:
        return expressions.encode(first, arguments.reach, is_strict=False)
    return expressions.encode(-first, -arguments.threshold, is_strict=True)


def _decode(sides: tuple[Automaton, Automaton], inputs: Inputs) -> Status:
    arguments = inputs.arguments
    start, output = time.perf_counter(), read_text(arguments.decode)
    try:
        verdict = encoding.decode(*sides, arguments.length, output, arguments.to)
    except UnsupportedError:
        raise
    except InputError as error:
        raise error.at(source_name(arguments.decode)) from None
    names = {"A": name_of(arguments.first)}
    if arguments.second is not None:
        return report(verdict, start, INCLUDED, names | {"B": name_of(arguments.second)}, inputs)
    if verdict.witness is not None:  # the first value is only the threshold
        verdict = verdict._replace(values=verdict.values[1:])
    return report(verdict, start, UNIVERSAL, names | {"V": spell(arguments.threshold)}, inputs)
