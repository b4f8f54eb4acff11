"""Small random costs: cheapest runs, ratios, constraints, and discounts by letter."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from quaksmt.campaign.cases import COMPARISONS
from quaksmt.campaign.crosscheck.expressions import random_atom
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import Expression, cheapest
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import ValueFunction

_FACTORS = (Fraction(1, 2), Fraction(1, 3), Fraction(1, 4), Fraction(2, 3))


def costs(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    function = random.choice(functions)
    if function.is_discounted:
        function = ValueFunction.discounted(function.usual_factor, {"a": random.choice(_FACTORS)})
    count = 2 if problem in COMPARISONS else 1
    if problem == "ratio":
        dividend, divisor = (_cost(random, function, 0.8) for _ in range(2))
        return dividend + 1, (cheapest(divisor) if random.random() < 0.5 else divisor) + random.choice((1, 2))
    if function.is_discounted and random.random() < 0.6:
        return tuple(_cost(random, function, 0.5) for _ in range(count))
    draw = _constrained if random.random() < 0.5 else _cheapest
    return tuple(draw(random, function) for _ in range(count))


def _cost(random: Random, function: ValueFunction, determinism: float) -> Automaton:
    """Draw an automaton that has every letter to which `function` gives a discount."""
    while True:
        automaton = random_atom(random, function._replace(own_factors=()), determinism, largest=3)
        if all(letter in automaton.alphabet for letter, _ in function.own_factors):
            return automaton.with_value_function(function)


def _cheapest(random: Random, function: ValueFunction) -> Expression:
    cost = cheapest(_cost(random, function, 0.4 if function.is_basic else 0.7))
    return random.choice([cost, cost, _cost(random, function, 0.8) - cost])


def _constrained(random: Random, function: ValueFunction) -> Expression:
    aim, side = (
        Expression._of(_cost(random, function, 0.6 if function.is_basic else 0.95)) for _ in range(2)
    )
    bound = random.choice([Fraction(0), Fraction(1, 2), Fraction(1), aim])
    return aim._restricted(Expression(random.choice(("<=", ">=")), side, bound))
