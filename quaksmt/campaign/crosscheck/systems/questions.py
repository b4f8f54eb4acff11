"""The subjects of random questions about a system: its terms, its assumptions, and automata that read it."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from quaksmt.campaign.cases import OF_TWO
from quaksmt.campaign.crosscheck.systems.circuits import random_circuit, random_medium_circuit
from quaksmt.campaign.crosscheck.systems.models import random_model, random_table
from quaksmt.campaign.crosscheck.systems.terms import Vocabulary
from quaksmt.campaign.crosscheck.variations import FORMULAS
from quaksmt.formats import loads
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import minimum
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import Quantity, System
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import LIM_SUP, SUP, ValueFunction


def models(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _subjects(random, problem, functions, *random_model(random))


def tables(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _subjects(random, problem, functions, *random_table(random))


def circuits(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _subjects(random, problem, functions, *random_circuit(random))


def medium_circuits(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _subjects(random, problem, functions, *random_medium_circuit(random))


def _subjects(
    random: Random, problem: str, functions: Sequence[ValueFunction], text: str, names: Vocabulary
) -> tuple[Subject, ...]:
    """Read the system in `text`, and draw the one or two subjects that `problem` takes."""
    system = loads(text)
    assert isinstance(system, System)
    names = names.extended(conditions=[f"[{action}]" for action in system.source.actions])
    function, assumed = random.choice(functions), system
    if random.random() < 0.3:
        assumed = system.assuming(_reader(random, system, names, LIM_SUP, rejects=True))
    first = _measure(random, assumed, names, function)
    second = _measure(random, system, names, function)
    if problem == "ratio":
        return _squared(random, assumed, names, function), _squared(random, system, names, function)
    if problem in OF_TWO:
        if function.is_basic and problem == "included" and random.random() < 0.7:
            reading = random.choice([f for f in functions if f.is_basic])
            return first, _reader(random, system, names, reading, rejects=random.random() < 0.3)
        return first, random.choice([second, second + 2])
    if (chance := random.random()) < 0.25:
        return (_delay(random, assumed, names, function if function.is_average else SUP),)
    if chance < 0.35:
        return (Quantity(assumed, _reader(random, system, names, function, rejects=random.random() < 0.3)),)
    return (first,) if chance < 0.9 else (random.choice([first - second, minimum(first, second)]),)


def _measure(random: Random, system: System, names: Vocabulary, function: ValueFunction) -> Quantity:
    terms = [
        names.number(random),
        names.number(random),
        names.condition(random),
        f"{names.number(random)} / 2",
        _far_apart(random, names),
    ]
    if "cost" in system.source.names():
        terms.append("cost")
    return system.measure(random.choice(terms), function)


def _far_apart(random: Random, names: Vocabulary) -> str:
    """Draw a positive weight whose values are so far apart that the solvers must add them up in binary."""
    return f"({names.condition(random, 0)} ? {random.choice((301, 701))} : {random.choice((2, 300))})"


def _squared(random: Random, system: System, names: Vocabulary, function: ValueFunction) -> Quantity:
    return system.measure(f"pow({names.number(random, 1)}, 2) + {random.choice((0, 1))}", function)


def _delay(random: Random, system: System, names: Vocabulary, function: ValueFunction) -> Quantity:
    halves = f"max({names.number(random, 1)}, 0) / 2"
    weight = random.choice(("1", "1", names.condition(random, 0), halves, _far_apart(random, names)))
    return system.delay(names.condition(random, 1), names.condition(random, 1), weight, function)


def _reader(
    random: Random, system: System, names: Vocabulary, function: ValueFunction, *, rejects: bool
) -> Automaton:
    """Draw an automaton over the system's actions, or over two of its conditions."""
    reads_actions = bool(system.source.actions) and random.random() < 0.4
    conditions = [f"{names.condition(random, 1)} | false", f"true & {names.condition(random, 1)}"]
    formulas = [formula.format(*map(quote, conditions)) for formula in random.sample(FORMULAS, 3)]
    letters = sorted({*system.source.letters}) if reads_actions else formulas
    states = range(random.choice((1, 2, 2)))
    transitions = [
        (letter, Fraction(random.randint(-1, 2)), source, random.choice(states))
        for source in states
        for letter in letters
        for _ in range(random.choice((1, 1, 1, 2) if function.is_basic else (1,)))
    ]
    final = random.sample(states, 1) if rejects else None
    return Automaton(transitions, function, final=final, propositions=None if reads_actions else conditions)
