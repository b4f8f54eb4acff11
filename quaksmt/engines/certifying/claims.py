"""The circuit of a claim: a system with the checker's monitors. A certificate trusts this file."""

from collections.abc import Mapping, Set
from typing import NamedTuple

from quaksmt.checker.monitors import FALSE, Monitors
from quaksmt.checker.system_claims import Allowances, BadState, Bound, Breach, bad_state, breach_of
from quaksmt.model.circuits.circuit import Circuit, Latch


class SafetyClaim(NamedTuple):
    """The claim that no path of `circuit` has a step in which `bad` is true."""

    circuit: Circuit
    bad: int
    names: Mapping[int, str]
    """Those of the inputs and the latches, by which a witness circuit is matched."""


class SystemClaim(NamedTuple):
    """The claim that no path of `circuit` has a `forbidden` step, and that no execution breaks the
    `bound`."""

    circuit: Circuit
    forbidden: int
    """An error of the model or of a term, or the violation of a property."""
    bound: Bound | None
    names: Mapping[int, str]
    registers: Set[int]
    """The latches that belong to terms, and not to the system itself."""

    def monitored(self, backlog: int = 0) -> "MonitoredSystem":
        monitors = Monitors(self.circuit.aig)
        breach = Breach(FALSE) if self.bound is None else breach_of(monitors, self.bound, backlog)
        return MonitoredSystem(self, monitors, breach)

    def as_safety(self, allowed: Allowances) -> SafetyClaim:
        return self.monitored(allowed.backlog).claim(allowed)[0]


class MonitoredSystem(NamedTuple):
    """The system with those monitors of a bound that need no count of rounds or credit."""

    system: SystemClaim
    monitors: Monitors
    breach: Breach

    @property
    def circuit(self) -> Circuit:
        return self._with(self.monitors)

    def claim(self, allowed: Allowances) -> tuple[SafetyClaim, BadState]:
        """Add the counters."""
        bad = bad_state(monitors := self.monitors.copy(), self.breach, allowed)
        literal = self.system.circuit.aig.either(bad.literal, self.system.forbidden)
        names = {**self.system.names, **monitors.names}
        circuit = self._with(monitors).cone([literal, *(bit for own in bad.counters for bit in own.bits)])
        return SafetyClaim(circuit, literal, names), bad

    def _with(self, monitors: Monitors) -> Circuit:
        circuit = self.system.circuit
        latches = {latch: Latch(following) for latch, following in monitors.latches.items()}
        return Circuit(circuit.aig, circuit.latches, circuit.constraints).extended(
            latches, monitors.constraints
        )
