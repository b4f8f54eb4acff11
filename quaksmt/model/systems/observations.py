"""What a question sees of a step."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import spell
from quaksmt.model.systems.powers import Irrational, Real
from quaksmt.model.systems.system import System
from quaksmt.model.systems.written_terms import WrittenTerm


class Observation(NamedTuple):
    letter: str
    """The action, if the question reads actions."""
    values: Mapping[WrittenTerm, Fraction]
    fairness: tuple[bool, ...] = ()
    """Which of a circuit's fairness literals hold."""


class ObservedTerms:
    """The terms of a question about one system, each once."""

    def __init__(
        self,
        system: System,
        written_terms: Iterable[WrittenTerm] = (),
        *,
        reads_actions: bool = False,
        durations: Iterable[WrittenTerm] = (),
        sees_every_latch: bool = False,
    ) -> None:
        """`durations` are the weights of delays. By default, only the latches count that have an
        influence."""
        self.sees_every_latch = sees_every_latch
        self.system, self.source, self.reads_actions = system, system.source, reads_actions
        self.written, self.durations = list(dict.fromkeys(written_terms)), frozenset(durations)
        self.terms = [written.term(self.source) for written in self.written]

    @property
    def deadlock_warning(self) -> str:
        name = self.system.origin.path or "the model"
        return f'{name} has a state without a step, which repeats for ever with the label "deadlock"'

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
        """From values that meet no `objection`: those of the terms, and then of the fairness literals."""
        exact = [Fraction(value) for value in values if not isinstance(value, Irrational)]
        return Observation(
            letter, dict(zip(self.written, exact, strict=False)), tuple(map(bool, exact[len(self.written) :]))
        )
