"""What a question sees of a step."""

import warnings
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence, Set
from copy import copy
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import spell
from quaksmt.model.systems.powers import Irrational, Real
from quaksmt.model.systems.system import Assumption, Measure, System
from quaksmt.model.systems.terms import Term
from quaksmt.model.systems.transition_system import TransitionSystem
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, LIM_SUP


class Observation(NamedTuple):
    letter: str
    """The action, if the question reads actions."""
    values: Mapping[WrittenTerm, Fraction]
    fairness: tuple[bool, ...] = ()
    """Which of the fairness conditions hold, those of the question and those of the system."""


Language = Automaton | Measure
"""A set of executions: those that an automaton accepts, or on which a measure of a condition is 1."""


class ObservedTerms:
    """A system under its assumptions, and the terms that a question reads on each step, each once."""

    def __init__(
        self,
        system: System,
        written_terms: Iterable[WrittenTerm] = (),
        *,
        conditions: Iterable[Assumption] = (),
        reads_actions: bool = False,
        durations: Iterable[WrittenTerm] = (),
        sees_every_latch: bool = False,
        may_end: bool = False,
    ) -> None:
        """Only the executions count that meet the `conditions`; or if they `may_end`, all finite paths that
        meet the constraints among them. `durations` are the weights of delays. By default, only the latches
        count that have an influence."""
        self.sees_every_latch, self.may_end = sees_every_latch, may_end
        self.system, self.reads_actions = system, reads_actions
        self.written, self.durations = list(dict.fromkeys(written_terms)), frozenset(durations)
        self.conditions = list(dict.fromkeys(conditions))
        self.has_warned_of_deadlock = False
        self._resolve(system._source)

    def _resolve(self, source: TransitionSystem) -> None:
        self.source = source
        self.terms = [written.term(source) for written in self.written]
        self.constraints: list[Term] = []
        self.fairness: list[Term] = []
        for condition in self.conditions:
            if not (condition.is_fairness and self.may_end):
                instances = condition.term.instances(self.source, condition.role)
                own = self.fairness if condition.is_fairness else self.constraints
                own += (instance.resolved(self.source, condition.role) for instance in instances)
        self.as_written = self
        """What a replay observes. It has none of the monitors that were added for the engines."""

    def read_on(self, source: TransitionSystem) -> "ObservedTerms":
        """The same written terms and conditions, on another transition system that has their names."""
        other = copy(self)
        other._resolve(source)
        return other

    def extended(self, meanings: Mapping[WrittenTerm, Term]) -> "ObservedTerms":
        """The same, with more terms. The text of each is only its name."""
        other = copy(self)
        both = {**dict(zip(self.written, self.terms, strict=True)), **meanings}
        other.written, other.terms, other.as_written = list(both), list(both.values()), other
        return other

    def monitored(
        self,
        outputs: Mapping[WrittenTerm, Term],
        hidden: Set[WrittenTerm],
        durations: Iterable[WrittenTerm] = (),
        fairness: Iterable[Term] = (),
    ) -> "ObservedTerms":
        """What the engines observe: the `outputs` of monitors, in place of the `hidden` terms. Of the
        outputs, the `durations` must not be negative. The `fairness` conditions join the system's."""
        other = self.extended(outputs)
        other.fairness = [*self.fairness, *fairness]
        other.terms = [
            term for name, term in zip(other.written, other.terms, strict=True) if name not in hidden
        ]
        other.written = [name for name in other.written if name not in hidden]
        other.durations, other.as_written = (self.durations - hidden).union(durations), self.as_written
        return other

    def term(self, written: WrittenTerm) -> Term:
        return self.terms[self.written.index(written)]

    @property
    def every_path_counts(self) -> bool:
        """Is a finite path evidence enough, since it begins an execution or need not?"""
        return self.may_end or (self.source.always_continues and not self.conditions and not self.fairness)

    def languages_of(self, system: System) -> list[Language]:
        """What a system of the question assumes, beyond the `conditions` that hold anyway."""
        return [*system._assumptions, *as_languages(system, self.conditions)]

    def warn_of_deadlock(self) -> None:
        """Warn, once for each question, that a state without a step has been met."""
        if not self.as_written.has_warned_of_deadlock:
            self.as_written.has_warned_of_deadlock = True
            name = self.system._origin.path or "the model"
            warnings.warn(
                f'{name} has a state without a step, which repeats for ever with the label "deadlock"',
                stacklevel=1,
            )

    def objection(self, values: Sequence[Real]) -> InputError | None:
        """Why the terms must not have these values."""
        for written, value in zip(self.written, values, strict=False):
            if isinstance(value, Irrational):
                return InputError(f"the weight {quoted(written.text)} can be irrational; round it with floor")
            if value < 0 and written in self.durations:
                return InputError(
                    f"the weight {quoted(written.text)} can be {spell(Fraction(value))}, and in a delay none "
                    "may be negative; take max(0, …) of it"
                )
        return None

    def observation(self, letter: str, values: Sequence[Real]) -> Observation:
        """What a step shows, given the `values` of the terms and then of the fairness literals. They must
        meet no `objection`."""
        exact = [Fraction(value) for value in values if not isinstance(value, Irrational)]
        return Observation(
            letter, dict(zip(self.written, exact, strict=False)), tuple(map(bool, exact[len(self.written) :]))
        )


def as_languages(system: System, known: Container[Assumption]) -> Iterator[Measure]:
    """The conditions that a system assumes, but for the `known` ones, as languages."""
    for condition in system._conditions:
        if condition not in known:
            for instance in condition.term.instances(system._source, condition.role):
                yield Measure(instance, LIM_SUP if condition.is_fairness else INF)
