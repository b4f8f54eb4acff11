"""Small random nested automata."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from quaksmt.campaign.cases import COMPARISONS
from quaksmt.campaign.generator import AutomatonShape, WeightRange, random_automaton
from quaksmt.model.automaton import Automaton
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner, NestedFunction
from quaksmt.model.value_function import LIM_SUP, ValueFunction

_WEIGHTS = {Inner.SUM_PLUS: (0, 1), Inner.SUM_MINUS: (-1, 0)}


def nested(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[NestedAutomaton, ...]:
    """Draw one nested automaton, or for a comparison two that can be compared."""
    is_pair = problem in COMPARISONS
    outers = [f for f in functions if f.is_basic or (f.is_average and not is_pair)] or [LIM_SUP]
    inner = random.choice([Inner.MIN, Inner.MAX, Inner.SUM_B] if is_pair else list(Inner))
    bound = Fraction(random.choice((1, 1, 2)) if inner is Inner.SUM_B else 0)
    first = _automaton(random, NestedFunction(random.choice(outers), inner, bound))
    if not is_pair:
        return (first,)
    function = NestedFunction(random.choice(outers), inner, bound)
    if random.random() < 0.7:
        return first, first.with_value_function(function)
    return first, _automaton(random, function)


def _automaton(random: Random, function: NestedFunction) -> NestedAutomaton:
    has_choices, count = random.random() < 0.55, random.choice((1, 1, 1, 2))
    shape = AutomatonShape(random.randint(1, 3), 2, 1, WeightRange(Fraction(0), Fraction(count)))
    parent = random_automaton(
        random, shape._replace(density=1.3 if has_choices and random.random() < 0.5 else 1), "Sup"
    )
    final = random.sample(parent.states, random.randint(1, len(parent.states)))
    weights = WeightRange(*map(Fraction, _WEIGHTS.get(function.inner, (-1, 1))))
    children = [_child(random, weights, has_choices=has_choices) for _ in range(count)]
    return NestedAutomaton(Automaton(parent.transitions, "Sup", final=final), children, function)


def _child(random: Random, weights: WeightRange, *, has_choices: bool) -> Automaton:
    """Draw a child automaton. A nondeterministic one may also go on from its final state."""
    states = [*(f"c{number}" for number in range(random.choice((1, 2, 2)))), "done"]
    sources = states if has_choices and random.random() < 0.3 else states[:-1]
    degrees = (0, 1, 1, 1, 1, 2) if has_choices else (1,)
    transitions = [
        (letter, weights.draw(random), source, random.choice(states))
        for source in sources
        for letter in "ab"
        for _ in range(max(random.choice(degrees), 1 if (source, letter) == ("c0", "a") else 0))
    ]
    if all(target != "done" for *_, target in transitions):
        place = random.randrange(len(transitions))
        transitions[place] = (*transitions[place][:3], "done")
    return Automaton(transitions, "Sup", final=["done"])
