"""The subjects of random questions about a system: its terms, its assumptions, and automata that read it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

from quaksmt.campaign.cases import OF_TWO, VERIFY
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
from quaksmt.model.value_function import INF, LIM_SUP, SUP, ValueFunction

_Form = Callable[[Random], tuple[str, Vocabulary]]
_HIGHEST, _LOWEST = ("top", "nonempty"), ("bottom", "universal")


def models(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _Subjects(random, random_model, functions).for_problem(problem)


def tables(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _Subjects(random, random_table, functions).for_problem(problem)


def circuits(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _Subjects(random, random_circuit, functions).for_problem(problem)


def medium_circuits(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    return _Subjects(random, random_medium_circuit, functions, is_for_solvers=True).for_problem(problem)


def protocols(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    """Draw a system of any form, always under an assumption or a fairness condition, and often a delay."""
    forms = [random_circuit, random_medium_circuit]
    if problem != VERIFY:
        forms += [random_model, random_model, random_table]
    form = random.choice(forms)
    subjects = _Subjects(random, form, functions, is_for_solvers=form is random_medium_circuit)
    return subjects.for_problem(problem, conditions=(1, 1, 2, 3), share_of_delays=0.55)


class _Subjects:
    """One random system, and random subjects on it."""

    def __init__(
        self, random: Random, form: _Form, functions: Sequence[ValueFunction], *, is_for_solvers: bool = False
    ) -> None:
        """If it `is_for_solvers`, it avoids the subjects that only the explorer takes."""
        self._random, self._form, self._functions = random, form, functions
        self._is_for_solvers = is_for_solvers
        self._draw_system()

    def _draw_system(self) -> None:
        text, names = self._form(self._random)
        if names.resets and self._random.random() < 0.3:
            reset = self._random.choice(("", "", "!")) + self._random.choice(names.resets)
            system = loads(text, reset=reset, reset_cycles=self._random.choice((1, 1, 2, 3)))
        else:
            system = loads(text)
        assert isinstance(system, System)
        self._system, source = system, system._source
        names = names.extended(conditions=[f"[{action}]" for action in source.actions])
        if self._random.random() < 0.5:
            modules = (f"{test}({name})" for name in source.modules for test in ("moves", "enabled"))
            names = names.extended(conditions=list(modules))._replace(share_of_past=0.15)
        self._names = names

    def for_problem(
        self, problem: str, conditions: Sequence[int] = (0, 0, 0, 1), share_of_delays: float = 0.3
    ) -> tuple[Subject, ...]:
        """Draw the one or two subjects that `problem` takes, under one of these numbers of `conditions`."""
        while problem == VERIFY and not self._system._source.properties():
            self._draw_system()
        random, assumed = self._random, self._system
        for _ in range(random.choice(conditions)):
            assumed = self._with_condition(assumed)
        if problem == VERIFY:
            return (assumed,)
        function = random.choice(self._functions)
        if random.random() < 0.2:
            assumed = assumed._assuming(self._reader(LIM_SUP, rejects=True))
        if problem in OF_TWO:
            return self._pair(problem, assumed, function)
        names = self._starred(0.2) if problem in (*_HIGHEST, *_LOWEST) else self._names
        if random.random() < share_of_delays:
            return (self._delay(assumed, names, function, problem),)
        chance = random.random()
        if chance < 0.15 and (problem in _HIGHEST or not self._is_for_solvers):
            return (Quantity(assumed, self._reader(function, rejects=random.random() < 0.3)),)
        if chance < 0.85 or self._is_for_solvers:
            return (self._measure(assumed, names, function),)
        first, second = self._measure(assumed, self._names, function), self._second(function)
        return (random.choice([first - second, minimum(first, second)]),)

    def _pair(self, problem: str, assumed: System, function: ValueFunction) -> tuple[Quantity, Subject]:
        random, names = self._random, self._names
        if problem == "ratio":
            return self._squared(assumed, function), self._squared(self._system, function)
        first = self._measure(assumed, names, function)
        if function.is_basic and problem == "included" and (self._is_for_solvers or random.random() < 0.7):
            reading = random.choice([own for own in self._functions if own.is_basic])
            return first, self._reader(reading, rejects=random.random() < 0.3)
        second = self._second(function)
        return first, random.choice([second, second + 2])

    def _second(self, function: ValueFunction) -> Quantity:
        """Draw a measure that now and then has an assumption of its own."""
        system = self._with_condition(self._system) if self._random.random() < 0.2 else self._system
        return self._measure(system, self._names, function)

    def _starred(self, share: float) -> Vocabulary:
        """The names; and in this share of the cases, mostly those with `[*]`."""
        names = self._names
        if names.ports and self._random.random() < share:
            return names.extended(conditions=[*names.ports] * (2 + len(names.conditions)))
        return names

    def _with_condition(self, system: System) -> System:
        """Assume something that mostly leaves some executions."""
        random, names = self._random, self._starred(0.3)
        p, q = names.condition(random, 0), names.condition(random, 1)
        if random.random() < 0.6:
            return system.assume(
                random.choice([f"{p} | {q}", f"past({p}) => {q}", f"past({p} & !{q}) => {p}"])
            )
        weakly_fair = [f"moves({name}) | !enabled({name})" for name in system._source.modules]
        return system.fair(random.choice([p, q, f"{p} | {q}", *weakly_fair]))

    def _measure(self, system: System, names: Vocabulary, function: ValueFunction) -> Quantity:
        # On a medium circuit, encoding a deep term would take longer than the search.
        random, depth = self._random, 1 if self._is_for_solvers else 2
        terms = [names.number(random, depth), names.number(random, depth), names.condition(random, depth)]
        terms += [f"{names.number(random, depth)} / 2", self._far_apart(names)]
        if "cost" in system._source.names():
            terms.append("cost")
        return system.measure(random.choice(terms), function)

    def _far_apart(self, names: Vocabulary) -> str:
        """Draw a positive weight whose values are so far apart that the solvers add them up in binary."""
        random = self._random
        return f"({names.condition(random, 0)} ? {random.choice((301, 701))} : {random.choice((2, 300))})"

    def _squared(self, system: System, function: ValueFunction) -> Quantity:
        weight = f"pow({self._names.number(self._random, 1)}, 2) + {self._random.choice((0, 1))}"
        return system.measure(weight, function)

    def _delay(self, system: System, names: Vocabulary, function: ValueFunction, problem: str) -> Quantity:
        random = self._random
        request, grant = (names.condition(random, random.choice((0, 1))) for _ in range(2))
        if problem in (*_HIGHEST, *_LOWEST) and random.random() < 0.3:
            if names.queues and random.random() < 0.7:
                request, grant = random.choice(names.queues)
            elif random.random() < 0.5:
                grant = f"{grant} | past(past({request}))"
            return system.delay(request, grant, "1", SUP if problem in _HIGHEST else INF, in_order=True)
        if random.random() < 0.5:  # Or else most longest waits are infinite, and most shortest ones 0.
            system, request = system.fair(grant) if "*" not in grant else system, f"{request} & !{grant}"
        if self._is_for_solvers or not function.is_average:
            function = INF if problem in (*_HIGHEST, *_LOWEST) and random.random() < 0.4 else SUP
        halves = f"max({names.number(random, 0)} - 1, 0) / 2"
        weight = random.choice(("1", "1", "1", names.condition(random, 0), halves, self._far_apart(names)))
        return system.delay(request, grant, weight, function)

    def _reader(self, function: ValueFunction, *, rejects: bool) -> Automaton:
        """Draw an automaton over the system's actions, or over two of its conditions."""
        random, names, source = self._random, self._names, self._system._source
        reads_actions = bool(source.actions) and random.random() < 0.4
        conditions = [f"{names.condition(random, 1)} | false", f"true & {names.condition(random, 1)}"]
        formulas = [formula.format(*map(quote, conditions)) for formula in random.sample(FORMULAS, 3)]
        letters = sorted({*source.letters}) if reads_actions else formulas
        states = range(random.choice((1, 2, 2)))
        transitions = [
            (letter, Fraction(random.randint(-1, 2)), state, random.choice(states))
            for state in states
            for letter in letters
            for _ in range(random.choice((1, 1, 1, 2) if function.is_basic else (1,)))
        ]
        final = random.sample(states, 1) if rejects else None
        propositions = None if reads_actions else conditions
        return Automaton(transitions, function, final=final, propositions=propositions)
