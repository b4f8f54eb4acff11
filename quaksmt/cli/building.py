"""The commands that build an automaton from others."""

from argparse import Namespace
from typing import cast

import quaksmt as qs
from quaksmt.cli.arguments import add_timeout
from quaksmt.cli.automata import add_output, write_document
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair, valued
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import Status
from quaksmt.formats.files import write_atomically
from quaksmt.formats.writing import format_for, render
from quaksmt.model.value_function import ValueFunction
from quaksmt.problems.building import COMBINATIONS


def restrict(parser: Parser) -> Status:
    add_automaton(parser)
    parser.add_argument("language", nargs="?", metavar="L", help="an automaton for the words to keep")
    add_given(parser)
    arguments = _parse(parser)
    arguments.given += [arguments.language] if arguments.language else []
    if not (arguments.given or arguments.given_ltl):
        parser.error("give the words to keep: L, --given or --given-ltl")
    write_document(Inputs(arguments), arguments.output, arguments.to)
    return Status.OK


def ltl(parser: Parser) -> Status:
    parser.add_argument(
        "formula", metavar="FORMULA", help='in Spot\'s syntax, such as "G(request -> F grant)"'
    )
    arguments = _parse(parser)
    automaton = qs.ltl(arguments.formula, timeout=arguments.timeout)
    return _write(automaton, automaton.value_function, arguments)


def product(parser: Parser) -> Status:
    add_pair(parser)
    parser.add_argument("--combine", required=True, choices=list(COMBINATIONS), help="what two weights make")
    arguments = _parse(parser)
    inputs = Inputs(arguments)
    first, second = inputs.document(), inputs.second_document()
    # The product multiplies runs, whatever they are worth, so it needs a value function only to note it.
    agreed = {first.value_function, second.value_function} - {None}
    if len(agreed) > 1 and arguments.value is None:
        parser.error("the two files have different value functions; give that of the product with --value")
    function = arguments.value or next(iter(agreed), None)
    both = qs.product(first.content, second.content, arguments.combine, "LimSup", timeout=arguments.timeout)
    return _write(both, function, arguments)


def reduce(parser: Parser) -> Status:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    automaton = qs.reduce(valued(Inputs(arguments).document()), timeout=arguments.timeout)
    return _write(automaton, automaton.value_function, arguments)


def determinize(parser: Parser) -> Status:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    automaton = qs.determinize(valued(Inputs(arguments).document()), timeout=arguments.timeout)
    return _write(automaton, automaton.value_function, arguments)


def flatten(parser: Parser) -> Status:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    automaton = qs.flatten(cast(qs.NestedAutomaton, Inputs(arguments).first()), timeout=arguments.timeout)
    return _write(automaton, automaton.value_function, arguments)


def _parse(parser: Parser, *, keeps_values: bool = False) -> Namespace:
    add_output(parser, keeps_values=keeps_values)
    add_timeout(parser)
    arguments = parser.parse()
    arguments.to = format_for(arguments.output, arguments.to)
    return arguments


def _write(automaton: qs.Automaton, value_function: ValueFunction | None, arguments: Namespace) -> Status:
    write_atomically(arguments.output, render(automaton, value_function, arguments.to))
    return Status.OK
