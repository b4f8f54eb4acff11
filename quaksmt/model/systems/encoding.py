"""A transition system as a circuit, and the way back from the circuit's traces."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.term_encoder import TermEncoder
from quaksmt.model.systems.terms import Term, conjuncts_of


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
    def steps(self, trace: Trace, terms: Sequence[Term]) -> list[Step]:
        """The steps of a trace's stem, pump and loop. They record at least what the terms depend on."""

    def monitored(self, constraints: Sequence[Term], fairness: Sequence[Term] = ()) -> tuple[Circuit, int]:
        """The circuit under these assumptions, with the registers of all terms that have been encoded. Also
        gives the literal that an assumption has no value. Such a step is allowed, so that it is found."""
        aig, allowed, fault, is_open = self.circuit.aig, [], FALSE, TRUE
        conjuncts = [self.terms.condition(part) for term in constraints for part in conjuncts_of(term)]
        for holds, fails in conjuncts:
            fault = aig.either(fault, aig.both(is_open, fails))
            is_open = aig.both(is_open, holds)
            allowed.append(aig.either(holds, fault))
        fair = list(map(self.terms.condition, fairness))
        circuit = self.circuit.extended(self.terms.latches(), allowed, (holds for holds, _ in fair))
        return circuit, aig.any([fault, *(fails for _, fails in fair)])

    @abstractmethod
    def names(self) -> Mapping[int, str]:
        """The name of each input and latch of `circuit`. Stored certificates depend on these."""

    def named_inputs(self) -> Mapping[str, int]:
        """The inputs that the system itself has, under their names."""
        return {}

    def value_tests(self) -> list[int]:
        """For each value of each variable that has few, the literal that it has this value."""
        return []

    def ranges(self) -> list[int]:
        """For each variable, the literal that it is within its range."""
        return []
