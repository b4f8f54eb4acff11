"""Random automata. The same seed gives the same automata."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from random import Random
from string import ascii_lowercase
from typing import NamedTuple

from quaksmt.model.automaton import Automaton
from quaksmt.model.lasso import Lasso
from quaksmt.model.tables import Transition
from quaksmt.model.value_function import Kind, ValueFunction

_RAISED_SHARE = 1 / 2
_ADDED_SHARE = 1 / 4


class WeightRange(NamedTuple):
    """The weights low, low + step, … up to high. It is the declared domain of what is generated."""

    low: Fraction = Fraction(0)
    high: Fraction = Fraction(3)
    step: Fraction = Fraction(1)

    def draw(self, random: Random) -> Fraction:
        return self.low + self.step * random.randint(0, (self.high - self.low) // self.step)


class AutomatonShape(NamedTuple):
    states: int = 8
    letters: int = 2
    density: float = 1.5
    """The mean number of transitions for a state and a letter. Below 1, some are missing."""
    weights: WeightRange = WeightRange()
    deterministic: bool = False


def random_automaton(random: Random, shape: AutomatonShape, value_function: ValueFunction | str) -> Automaton:
    """An automaton whose states can all be reached, unless the density is too low for that."""
    degrees = {
        (state, letter): _degree(random, shape)
        for state in range(shape.states)
        for letter in _letters(shape.letters)
    }
    first = next(iter(degrees))
    degrees[first] = max(degrees[first], 1)  # The initial state must be a source.
    targets = _spanning_tree(random, degrees, shape)
    transitions = []
    for (source, letter), degree in degrees.items():
        chosen = targets.get((source, letter), set())
        while len(chosen) < degree:
            chosen.add(random.randrange(shape.states))
        transitions += [
            Transition(letter, shape.weights.draw(random), f"q{source}", f"q{target}")
            for target in sorted(chosen)
        ]
    return Automaton(transitions, value_function, domain=shape.weights[:2])


def raised(random: Random, smaller: Automaton, shape: AutomatonShape) -> Automaton:
    """An automaton that includes `smaller`: some weights are raised, some transitions added, all renamed."""
    transitions = [
        transition._replace(weight=shape.weights._replace(low=transition.weight).draw(random))
        if random.random() < _RAISED_SHARE
        else transition
        for transition in smaller.transitions
    ]
    for _ in range(0 if shape.deterministic else round(len(transitions) * _ADDED_SHARE)):
        source, target = random.choice(smaller.states), random.choice(smaller.states)
        transitions.append(
            Transition(random.choice(smaller.alphabet), shape.weights.draw(random), source, target)
        )
    # Neither the names nor the order should give the simulation away.
    random.shuffle(transitions)
    numbers = random.sample(range(len(smaller.states)), len(smaller.states))
    name = {state: f"r{number}" for state, number in zip(smaller.states, numbers, strict=True)}
    return Automaton(
        [(letter, weight, name[source], name[target]) for letter, weight, source, target in transitions],
        smaller.value_function,
        initial=name[smaller.initial],
        domain=shape.weights[:2],
    )


def with_prophecy(automaton: Automaton, lookahead: int) -> Automaton:
    """An equivalent automaton whose states guess the next letters, which defeats a plain simulation."""
    guesses = list(product(automaton.alphabet, repeat=lookahead))
    transitions = []
    for letter, weight, source, target in automaton.transitions:
        for later in guesses:
            guessing_target = "_".join([str(target), *later])
            transitions.append(
                (letter, weight, "_".join([str(source), letter, *later[:-1]]), guessing_target)
            )
            if source == automaton.initial:
                transitions.append((letter, weight, "start", guessing_target))
    return Automaton(transitions, automaton.value_function, initial="start", domain=automaton.domain)


def schedule(random: Random, variables: int, clauses: int, value_function: ValueFunction) -> Automaton:
    """A random 3-CNF as an automaton that reads assignments, one letter for each variable.

    It guesses a clause, and weighs 1 if the assignment falsifies it. So it is universal at 1 exactly when
    the formula is unsatisfiable.
    """
    is_least = value_function.kind in (Kind.INF, Kind.LIM_INF)
    transitions = []
    for clause in range(clauses):
        falsifying = {variable: random.choice("01") for variable in random.sample(range(variables), 3)}
        path = ["start", *(f"c{clause}_{step}" for step in range(1, variables)), "start"]
        for variable in range(variables):
            weight = int(is_least or variable == variables - 1)
            transitions += [
                (x, weight, path[variable], path[variable + 1]) for x in falsifying.get(variable, "01")
            ]
    return Automaton(transitions, value_function, initial="start", domain=(0, 1))


def random_threshold(random: Random, weights: WeightRange, value_function: ValueFunction) -> Fraction:
    """The value of a run that repeats one weight."""
    return value_function.repeating(weights.draw(random))


def random_word(random: Random, letters: Sequence[str], longest: int) -> Lasso:
    """A lasso whose stem and loop have at most `longest` letters each."""
    stem, loop = (random.choices(letters, k=random.randint(least, longest)) for least in (0, 1))
    return Lasso(stem, loop)


def _letters(count: int) -> list[str]:
    if count <= len(ascii_lowercase):
        return list(ascii_lowercase[:count])
    return [f"a{number}" for number in range(count)]


def _degree(random: Random, shape: AutomatonShape) -> int:
    """Draw the number of transitions for one state and letter."""
    whole, chance = divmod(shape.density, 1)
    return min(int(whole) + (random.random() < chance), 1 if shape.deterministic else shape.states)


def _spanning_tree(
    random: Random, degrees: dict[tuple[int, str], int], shape: AutomatonShape
) -> dict[tuple[int, str], set[int]]:
    """Give each state a transition from an earlier one, out of those that `degrees` allows."""
    targets: dict[tuple[int, str], set[int]] = {}
    letters, free = _letters(shape.letters), list[tuple[int, str]]()
    for state in range(shape.states):
        if free:
            chosen = random.randrange(len(free))
            free[chosen], free[-1] = free[-1], free[chosen]
            targets.setdefault(free.pop(), set()).add(state)
        free += [(state, letter) for letter in letters for _ in range(degrees[state, letter])]
    return targets
