"""Small random expressions, mostly of the kinds that are decided."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from quaksmt.campaign.cases import COMPARISONS
from quaksmt.campaign.generator import AutomatonShape, WeightRange, random_automaton
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import Expression, maximum, minimum
from quaksmt.model.value_function import LIM_SUP, ValueFunction

_WEIGHTS = WeightRange(Fraction(-1), Fraction(2))
_FACTORS = (Fraction(2), Fraction(-1), Fraction(1, 2), Fraction(-3, 2))


def expressions(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Expression, ...]:
    """Draw one expression, or for a comparison two over the same atoms."""
    leading = random.choice([f for f in functions if f.is_average and random.random() < 0.4] or functions)
    fellows = [f for f in functions if f == leading or f.is_basic or (f.is_average and leading.is_average)]
    if leading.is_average:
        fellows += 5 * [function for function in fellows if function.is_average]
    count = random.choice((2, 2, 3))
    kinds = [leading, *random.choices([leading] if leading.is_discounted else fellows, k=count - 1)]
    atoms = [random_atom(random, kind, 0.4 if leading.is_basic else 0.9, largest=5 - count) for kind in kinds]
    first = _combined(random, atoms, is_linear=leading.is_discounted and random.random() < 0.7)
    if problem not in COMPARISONS:
        return (first,)
    others = random.sample(atoms, random.randint(1, count))
    second = _combined(random, others, is_linear=leading.is_discounted)
    return first, random.choice([second, second + 3, maximum(first, second), first + others[0] - others[0]])


def random_atom(random: Random, function: ValueFunction, determinism: float, largest: int) -> Automaton:
    is_deterministic = random.random() < determinism
    density = random.choice((0.9, 1, 1) if is_deterministic else (1.2, 1.5))
    shape = AutomatonShape(
        random.randint(1, largest), random.choice((2, 2, 2, 3)), density, _WEIGHTS, is_deterministic
    )
    automaton = random_automaton(random, shape, function)
    return _with_final_states(random, automaton) if random.random() < 0.2 else automaton


def _with_final_states(random: Random, automaton: Automaton) -> Automaton:
    final = random.sample(automaton.states, (len(automaton.states) + 1) // 2)
    return Automaton(automaton.transitions, automaton.value_function, final=final)


def _combined(random: Random, atoms: Sequence[Automaton], *, is_linear: bool) -> Expression:
    terms = [Expression._of(atom) for atom in [*atoms, *random.sample(atoms, random.choice((0, 0, 1)))]]
    terms = [
        random.choice(_FACTORS) * term + random.randint(-1, 1) if random.random() < 0.4 else term
        for term in terms
    ]
    while len(terms) > 1:
        random.shuffle(terms)
        left, right = terms.pop(), terms.pop()
        choices = [] if is_linear else [minimum(left, right), minimum(left, right), maximum(left, right)]
        terms.append(random.choice([left + right, left - right, *choices]))
    if random.random() < 0.15:
        return terms[0]._restricted(_with_final_states(random, random_atom(random, LIM_SUP, 0.7, largest=2)))
    return terms[0]
