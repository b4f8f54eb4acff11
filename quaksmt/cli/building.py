"""The commands that build an automaton from others."""

from argparse import Namespace
from collections.abc import Callable

import quaksmt as qs
from quaksmt.cli.arguments import add_timeout
from quaksmt.cli.automata import add_output, write_document
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair
from quaksmt.cli.limits import charged, timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.formats.files import write_atomically
from quaksmt.formats.writing import format_for, render
from quaksmt.model.value_function import ValueFunction
from quaksmt.problems.building import COMBINATIONS


def restrict(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    parser.add_argument("language", nargs="?", metavar="L", help="an automaton for the words to keep")
    add_given(parser)
    arguments = _parse(parser)
    if arguments.language:
        arguments.given.append(arguments.language)
    if not (arguments.given or arguments.given_ltl or arguments.assume or arguments.fair):
        parser.error("give the words to keep: L, --given or --given-ltl; or for a system --assume or --fair")
    write_document(Inputs(arguments), arguments.output, arguments.to)
    return ExitStatus.OK


def ltl(parser: Parser) -> ExitStatus:
    parser.add_argument(
        "formula", metavar="FORMULA", help='in Spot\'s syntax, such as "G(request -> F grant)"'
    )
    arguments = _parse(parser)
    return _build_and_write(arguments, qs.ltl, arguments.formula)


def product(parser: Parser) -> ExitStatus:
    add_pair(parser)
    parser.add_argument("--combine", required=True, choices=list(COMBINATIONS), help="what two weights make")
    arguments = _parse(parser)
    inputs = Inputs(arguments)
    first, second = inputs.flat(inputs.content()), inputs.second_document()
    # The product multiplies runs, whatever they are worth, so it needs a value function only to note it.
    agreed = {first.value_function, second.value_function} - {None}
    if len(agreed) > 1 and arguments.value is None:
        parser.error("the two files have different value functions; give that of the product with --value")
    function = arguments.value or next(iter(agreed), None)
    both = _built(arguments, qs.product, first.content, second.content, arguments.combine, "LimSup")
    return _write(both, function, arguments)


def reduce(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    return _build_and_write(arguments, qs.reduce, Inputs(arguments).automaton())


def determinize(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    return _build_and_write(arguments, qs.determinize, Inputs(arguments).automaton())


def flatten(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    arguments = _parse(parser, keeps_values=True)
    return _build_and_write(arguments, qs.flatten, Inputs(arguments).first())


def _parse(parser: Parser, *, keeps_values: bool = False) -> Namespace:
    add_output(parser, keeps_values=keeps_values)
    add_timeout(parser)
    arguments = parser.parse()
    arguments.to = format_for(arguments.output, arguments.to)
    return arguments


def _built(arguments: Namespace, build: Callable[..., qs.Automaton], *operands: object) -> qs.Automaton:
    with charged(arguments) as timeout:
        return build(*operands, timeout=timeout)


def _build_and_write(arguments: Namespace, build: Callable[..., qs.Automaton], operand: object) -> ExitStatus:
    automaton = _built(arguments, build, operand)
    return _write(automaton, automaton.value_function, arguments)


def _write(automaton: qs.Automaton, value_function: ValueFunction | None, arguments: Namespace) -> ExitStatus:
    with timed(arguments):
        write_atomically(arguments.output, render(automaton, value_function, arguments.to))
    return ExitStatus.OK
