"""`quaksmt encode`."""

import time
from argparse import Namespace
from collections.abc import Sequence

from quaksmt.cli.arguments import add_digits, add_json, add_second_value, add_timeout, count, threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, require_one_reader
from quaksmt.cli.limits import timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.questions import INCLUDED, UNIVERSAL, report
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain
from quaksmt.constructions.alignment import level
from quaksmt.engines.search import Threshold
from quaksmt.formats.files import STANDARD_STREAM, output_file, read_text, source_name, write_atomically
from quaksmt.formats.recognition import suffix_of
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.subject import Subject
from quaksmt.subjects.automata import encoding

_LANGUAGE_OF_SUFFIX = {"cnf": "dimacs", "dimacs": "dimacs", "smt2": "smtlib", "smt": "smtlib"}
_CIRCUITS = ("aiger", "aig", "aag")


def encode(parser: Parser) -> ExitStatus:
    arguments = _parse(parser)
    inputs, path = Inputs(arguments), arguments.output or STANDARD_STREAM
    subjects = (inputs.first(),) if arguments.second is None else inputs.pair()
    with timed(arguments):
        if inputs.system is not None:
            write_atomically(path, _of_system(subjects, suffix_of(path), arguments))
        elif arguments.to in _CIRCUITS or suffix_of(path) in _CIRCUITS or arguments.safety:
            parser.error("only a system has a circuit")
        elif not all(isinstance(subject, Automaton) for subject in subjects):
            write_atomically(path, _constraints(subjects, arguments))
        elif arguments.length is None or arguments.reach is not None:
            parser.error("for automata give --length, and a second automaton or --threshold")
        else:
            sides = (level(subjects[0], arguments.threshold), subjects[0]) if len(subjects) == 1 else subjects
            if arguments.decode is not None:
                return _decode(sides, inputs)
            language = arguments.to or _LANGUAGE_OF_SUFFIX.get(suffix_of(path))
            write_atomically(path, encoding.encode(*sides, arguments.length, language))
    return ExitStatus.OK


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
    add("--safety", action="store_true", help="write a justice property of a circuit as a bad state, for ABC")
    either("-o", "--output", type=output_file, metavar="FILE", help="(default: standard output)")
    either("--decode", metavar="MODEL", help="read a solver's answer to the formula, and show its word")
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    add_timeout(parser)
    arguments = parser.parse()
    if [arguments.second, arguments.threshold, arguments.reach].count(None) != 2:
        parser.error("give either a second automaton or --threshold")
    if arguments.json and arguments.decode is None:
        parser.error("a formula has no JSON form, so --json needs --decode")
    require_one_reader(arguments.first, arguments.second, arguments.decode)
    return arguments


def _of_system(subjects: Sequence[Subject], suffix: str, arguments: Namespace) -> str | bytes:
    from quaksmt.formats import aiger
    from quaksmt.subjects.systems.encoding import as_design, as_dimacs

    by_length = "aag" if arguments.length is None else "dimacs"
    language = arguments.to or (suffix if suffix in _CIRCUITS else _LANGUAGE_OF_SUFFIX.get(suffix, by_length))
    if language == "smtlib" or arguments.decode is not None or len(subjects) > 1:
        raise UnsupportedError(
            "a system is written as AIGER or DIMACS, for --reach or --threshold, and not decoded"
        )
    is_negated = arguments.reach is None
    goal = Threshold(-arguments.threshold, is_strict=True) if is_negated else Threshold(arguments.reach)
    if language == "dimacs":
        if suffix in _CIRCUITS:
            raise InputError(f"{arguments.output}: this is the name of a circuit; end it in .cnf for DIMACS")
        if arguments.length is None:
            raise InputError("DIMACS holds only so many steps; give --length, or write .aig")
        return as_dimacs(subjects[0], goal, arguments.length, is_negated=is_negated)
    design = as_design(subjects[0], goal, is_negated=is_negated, as_safety=arguments.safety)
    is_binary = language == "aig" or (language == "aiger" and suffix == "aig")
    if design.justice:
        complain("note: this circuit has a justice property, which ABC cannot read; for ABC, add --safety")
    if not is_binary:
        complain("note: ABC reads only binary AIGER; for ABC, write a file that ends in .aig")
    return aiger.write(design, binary=is_binary)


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


def _decode(sides: tuple[Automaton, Automaton], inputs: Inputs) -> ExitStatus:
    arguments = inputs.arguments
    start, output = time.perf_counter(), read_text(arguments.decode)
    try:
        verdict = encoding.decode(*sides, arguments.length, output, arguments.to)
    except UnsupportedError:
        raise
    except InputError as error:
        raise error.at(source_name(arguments.decode)) from None
    if arguments.second is not None:
        return report(verdict, start, INCLUDED, inputs)
    if verdict.witness is not None:  # the first value is only the threshold
        verdict = verdict._replace(values=verdict.values[1:])
    return report(verdict, start, UNIVERSAL, inputs)
