"""What a question sees of a step."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import spell
from quaksmt.model.systems.powers import Irrational, Real
from quaksmt.model.systems.system import Probe, System


class Observation(NamedTuple):
    letter: str
    """The action, if the question reads actions."""
    values: Mapping[Probe, Fraction]
    fairness: tuple[bool, ...] = ()
    """Which of a circuit's fairness literals hold."""


class Sight:
    """The terms of a question about one system, each once."""

    def __init__(
        self,
        system: System,
        probes: Iterable[Probe] = (),
        *,
        reads_actions: bool = False,
        durations: Iterable[Probe] = (),
        sees_every_latch: bool = False,
    ) -> None:
        """`durations` are the weights of delays. By default, only the latches count that have an
        influence."""
        self.sees_every_latch = sees_every_latch
        self.system, self.source, self.reads_actions = system, system.source, reads_actions
        self.probes, self.durations = list(dict.fromkeys(probes)), frozenset(durations)
        self.terms = [probe.term(self.source) for probe in self.probes]

    @property
    def deadlock_warning(self) -> str:
        name = self.system.origin.path or "the model"
        return f'{name} has a state without a step, which repeats for ever with the label "deadlock"'

    def objection(self, values: Sequence[Real]) -> InputError | None:
        """Why the terms must not have these values."""
        for probe, value in zip(self.probes, values, strict=False):
            if isinstance(value, Irrational):
                return InputError(f"the weight {quoted(probe.text)} can be irrational; round it with floor")
            if value < 0 and probe in self.durations:
                return InputError(
                    f"the weight {quoted(probe.text)} can be {spell(Fraction(value))}, and in a delay none "
                    "may be negative; take max(0, …) of it"
                )
        return None

    def observation(self, letter: str, values: Sequence[Real]) -> Observation:
        """From values that meet no `objection`: those of the terms, and then of the fairness literals."""
        exact = [Fraction(value) for value in values if not isinstance(value, Irrational)]
        return Observation(
            letter, dict(zip(self.probes, exact, strict=False)), tuple(map(bool, exact[len(self.probes) :]))
        )
