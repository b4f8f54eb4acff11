"""`quaksmt generate`."""

from argparse import Namespace
from fractions import Fraction
from pathlib import Path

from quaksmt.campaign import suites
from quaksmt.campaign.cases import COMPARISONS, PROBLEMS
from quaksmt.campaign.generator import AutomatonShape, WeightRange
from quaksmt.campaign.question import write_questions
from quaksmt.cli.arguments import count, seed
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import exact
from quaksmt.model.value_function import ValueFunction

_MAX_TRANSITIONS = 10**7
_VARIABLES = range(3, 1001)


def generate(parser: Parser) -> ExitStatus:
    _add_arguments(parser)
    arguments = parser.parse()
    _apply_family(arguments)
    if arguments.pairs != "independent" and arguments.problem not in COMPARISONS:
        raise InputError(f"{arguments.problem} takes one automaton; leave out --pairs")
    suite = suites.Suite(
        arguments.value,
        arguments.problem,
        _shape(arguments),
        arguments.pairs,
        arguments.seed,
        arguments.family,
    )
    print(write_questions(suites.generate(suite, arguments.count), arguments.out))
    return ExitStatus.OK


def _add_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="the folder for the automata and CASES.csv")
    add("--value", type=ValueFunction.parse, default="LimSup", metavar="VF", help="(default: LimSup)")
    add("--problem", choices=PROBLEMS, default="included", metavar="P", help="a command (default: included)")
    add("--count", type=count, default=10, metavar="N", help="how many cases (default: 10)")
    add("--seed", type=seed, default=0, metavar="N", help="the same seed gives the same files (default: 0)")
    add(
        "--pairs",
        choices=list(map(str, suites.Pairing)),
        default="independent",
        help="whether B is drawn afresh, or made from A so that inclusion holds, "
        "perhaps guessing letters ahead (default: independent)",
    )
    add(
        "--family",
        choices=list(map(str, suites.Family)),
        help="a family of the benchmarks, in place of --problem and --pairs",
    )
    add = parser.add_argument_group("the automata").add_argument
    add("--states", type=count, default=8, metavar="N", help="(default: 8)")
    add("--letters", type=count, default=2, metavar="N", help="(default: 2)")
    add(
        "--density",
        type=_positive,
        metavar="D",
        help="transitions for a state and a letter, on average (default: 1.5, or 1 if deterministic)",
    )
    add("--deterministic", action="store_true", help="at most one transition for a state and a letter")
    add(
        "--weights",
        type=exact,
        nargs=2,
        default=WeightRange()[:2],
        metavar=("LOW", "HIGH"),
        help="(default: 0 3)",
    )
    add("--step", type=_positive, default="1", metavar="X", help="the distance between weights (default: 1)")


def _apply_family(arguments: Namespace) -> None:
    if (family := arguments.family) is None:
        return
    if (arguments.problem, arguments.pairs) != ("included", "independent"):
        raise InputError("--family says what is asked; leave out --problem and --pairs")
    if family == "schedule" and not (arguments.states in _VARIABLES and arguments.value.is_basic):
        raise InputError("a schedule takes a basic value function, and from 3 to 1000 variables as --states")
    arguments.problem = suites.PROBLEM_OF_FAMILY.get(family, "included")
    arguments.pairs = family if family in list(suites.Pairing) else "independent"


def _positive(text: str) -> Fraction:
    if (number := exact(text, "value")) <= 0:
        raise InputError(f"{quoted(text)} is not positive; give a number above 0")
    return number


def _shape(arguments: Namespace) -> AutomatonShape:
    low, high = arguments.weights
    if low > high:
        raise InputError("--weights: LOW is above HIGH; give the least weight first")
    most = 1 if arguments.deterministic else arguments.states
    density = arguments.density or min(AutomatonShape().density, most)
    if density > most:
        raise InputError(
            f"--density: a state has at most {most} targets for a letter here; give {most} or less"
        )
    guesses = 2 * arguments.letters**2 if arguments.pairs == "prophecy" else 1
    if guesses * arguments.states * arguments.letters * max(Fraction(density), 1) > _MAX_TRANSITIONS:
        raise InputError(f"that is over the limit of {_MAX_TRANSITIONS:,} transitions; give fewer states")
    weights = WeightRange(low, high, arguments.step)
    return AutomatonShape(
        arguments.states, arguments.letters, float(density), weights, arguments.deterministic
    )
