"""The commands that compute a number."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

import quaksmt as qs
from quaksmt.cli.answers import extremum_record, print_answer, print_json, shown
from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords
from quaksmt.cli.certificates import add_certificate, save_certificate
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair, name_of, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.sinks import note_a_fall
from quaksmt.cli.status import Status
from quaksmt.cli.systems import add_trace, save_trace
from quaksmt.cli.words import add_word, given_word
from quaksmt.model.errors import LimitError
from quaksmt.model.numbers import Value


def evaluate(parser: Parser) -> Status:
    from quaksmt.subjects.automata.sinks import foreign_letter

    add_automaton(parser)
    add_word(parser)
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    arguments = parser.parse()
    if arguments.witness is None and not arguments.loop:
        parser.error("a word is required: --loop, or --witness")
    require_one_reader(arguments.first, arguments.witness)
    inputs = Inputs(arguments)
    subject = inputs.first()
    is_flat = isinstance(subject, qs.Automaton)
    word = given_word(arguments, subject._given.alphabet if is_flat else None)
    assert word is not None
    value, name = qs.evaluate(subject, word), name_of(arguments.first)
    if is_flat and (foreign := foreign_letter(subject, name, word)):
        warnings.warn(foreign, stacklevel=1)
    else:
        note_a_fall(inputs.listed.get("A"), name, word, value)
    if arguments.json:
        print_json({"value": value}, arguments.digits)
    else:
        print(shown(value, arguments.digits))
    return Status.OK


def top(parser: Parser) -> Status:
    return _extremum(parser, qs.top_value)


def bottom(parser: Parser) -> Status:
    return _extremum(parser, qs.bottom_value)


def ratio(parser: Parser) -> Status:
    add_pair(parser)
    for add in add_given, add_json, add_digits, add_search, add_trace:
        add(parser)
    arguments = parser.parse()
    inputs = Inputs(arguments)
    try:
        with watching(arguments.verbose):
            extremum = qs.ratio(*inputs.pair(), **search_keywords(arguments))
    except LimitError as error:
        extremum = qs.Extremum(lower=Fraction(0), upper=inf, reason=str(error))
    sides = list(zip(map(name_of, (arguments.first, arguments.second)), extremum.values, strict=False))
    return _report(
        extremum._replace(
            atoms={n: x for n, x in extremum.atoms.items() if arguments.json or (n, x) not in sides}
        ),
        sides,
        arguments,
        inputs,
    )


def _extremum(parser: Parser, question: Callable[..., qs.Extremum]) -> Status:
    add_automaton(parser)
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    add_search(parser)
    add_certificate(parser)
    add_trace(parser)
    arguments = parser.parse()
    inputs = Inputs(arguments)
    try:
        with watching(arguments.verbose):
            extremum = question(inputs.first(), **search_keywords(arguments))
    except LimitError as error:
        extremum = qs.Extremum(lower=-inf, upper=inf, reason=str(error))
    save_certificate(extremum, arguments)
    reached = extremum.lower if question is qs.top_value else extremum.upper
    status = _report(extremum, [("value", reached)] * (extremum.value is None), arguments, inputs)
    note_a_fall(inputs.listed.get("A"), name_of(arguments.first), extremum.witness, extremum.upper)
    return status


def _report(
    extremum: qs.Extremum, values: Sequence[tuple[str, Value]], arguments: Namespace, inputs: Inputs
) -> Status:
    if arguments.trace:
        save_trace(arguments.trace, extremum.witness, inputs.system)
    digits = arguments.digits
    if arguments.json:
        print_json(extremum_record(extremum), digits)
    elif extremum.value is None:
        bounds = f"between {shown(extremum.lower, digits)} and {shown(extremum.upper, digits)}"
        headline = f"unknown: {bounds}; {extremum.reason}"
        print_answer(headline, extremum, values, digits)
    else:
        print_answer(shown(extremum.value, digits), extremum, values, digits)
    return Status.UNKNOWN if extremum.value is None else Status.OK
