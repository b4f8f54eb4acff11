"""The commands that compute a number."""

import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

import quaksmt as qs
from quaksmt.cli.answers import answer_text, extremum_record, json_text, print_json, shown
from quaksmt.cli.arguments import add_digits, add_json
from quaksmt.cli.asking import ask, deliver, parse_question
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair, name_of, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.sinks import note_fall_to_sink
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.words import add_word, given_word
from quaksmt.model.numbers import Value


def evaluate(parser: Parser) -> ExitStatus:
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
        note_fall_to_sink(inputs.hand_written.get("A"), name, word, value)
    if arguments.json:
        print_json({"value": value}, arguments.digits)
    else:
        print(shown(value, arguments.digits))
    return ExitStatus.OK


def top(parser: Parser) -> ExitStatus:
    return _extremum(parser, qs.top_value)


def bottom(parser: Parser) -> ExitStatus:
    return _extremum(parser, qs.bottom_value)


def ratio(parser: Parser) -> ExitStatus:
    add_pair(parser)
    inputs = Inputs(arguments := parse_question(parser, has_certificate=False))
    extremum = ask(qs.ratio, inputs.pair, arguments, qs.Extremum(lower=Fraction(0), upper=inf))
    sides = list(zip(map(name_of, (arguments.first, arguments.second)), extremum.values, strict=False))
    if not arguments.json:
        extremum = extremum._replace(atoms=dict(atom for atom in extremum.atoms.items() if atom not in sides))
    return _report(extremum, sides, inputs)


def _extremum(parser: Parser, question: Callable[..., qs.Extremum]) -> ExitStatus:
    add_automaton(parser)
    inputs = Inputs(arguments := parse_question(parser))
    extremum = ask(question, lambda: [inputs.first()], arguments, qs.Extremum(lower=-inf, upper=inf))
    reached = extremum.lower if question is qs.top_value else extremum.upper
    status = _report(extremum, [("value", reached)] if extremum.value is None else [], inputs)
    note_fall_to_sink(
        inputs.hand_written.get("A"), name_of(arguments.first), extremum.witness, extremum.upper
    )
    return status


def _report(extremum: qs.Extremum, values: Sequence[tuple[str, Value]], inputs: Inputs) -> ExitStatus:
    """Deliver the extremum. `values` are shown with its witness."""
    digits = inputs.arguments.digits

    def as_text(extremum: qs.Extremum) -> str:
        if inputs.arguments.json:
            return json_text(extremum_record(extremum), digits)
        if extremum.value is not None:
            return answer_text(shown(extremum.value, digits), extremum, values, digits)
        bounds = f"between {shown(extremum.lower, digits)} and {shown(extremum.upper, digits)}"
        return answer_text(f"unknown: {bounds}; {extremum.reason}", extremum, values, digits)

    deliver(extremum, inputs, as_text)
    return ExitStatus.UNKNOWN if extremum.value is None else ExitStatus.OK
