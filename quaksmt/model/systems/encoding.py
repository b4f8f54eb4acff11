"""A transition system as a circuit, and the way back from the circuit's traces."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.term_encoder import TermEncoder
from quaksmt.model.systems.terms import Term


class Encoding(ABC):
    """Its `circuit` has the system's executions, provided that no step with a `fault` can be reached."""

    circuit: Circuit
    terms: TermEncoder
    fault = FALSE

    @abstractmethod
    def leaf(self, leaf: Term) -> Integer:
        """The gates of a term that has no operands."""

    @abstractmethod
    def shown(self, terms: Sequence[Term]) -> Sequence[int]:
        """The literals on whose cone a loop must close, whether or not the terms' values depend on them."""

    @abstractmethod
    def letters(self) -> dict[str, int]:
        """For each letter that an automaton may read, the literal that says so."""

    @abstractmethod
    def steps(self, trace: Trace) -> list[Step]:
        """The steps of a trace's stem, pump and loop."""

    def named_inputs(self) -> Mapping[str, int]:
        """The inputs that the system itself has, under their names."""
        return {}

    def value_tests(self) -> list[int]:
        """For each value of each variable that has few, the literal that it has this value."""
        return []

    def ranges(self) -> list[int]:
        """For each variable, the literal that it is within its range."""
        return []
