"""What a lasso must satisfy to refute an inclusion, as conditions on single edges.

An automaton and a lasso make a finite graph of pairs (position, state). Each pair gets a number, and a
condition relates the numbers at the two ends of an edge. If every marked pair has *some* edge that meets
`reaches`, a run is good enough. If *all* edges from reachable pairs meet `misses`, no run is.
"""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.encodings.smt_letters import reads
from quaksmt.encodings.smt_terms import all_of, any_of, declaration, negated, real
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.value_function import Kind, ValueFunction


class ProductEdge(NamedTuple):
    """An edge of the finite graph."""

    weight: Fraction
    before: str
    """The number at its source."""
    after: str
    """The number at its target."""
    marked: str
    """Whether its target is marked."""


class Claim(ABC):
    logic = "QF_LRA"
    sort = "Real"
    meaning: str
    """What the numbers are."""

    def declaration(self, name: str, domain: tuple[Fraction, Fraction]) -> str:
        """Introduce a number of an automaton whose weights lie in `domain`."""
        return declaration(name, self.sort)

    @abstractmethod
    def opening(self, smaller: str, bigger: str) -> str:
        """The commands that do not depend on the lasso, given the numbers of the two initial pairs."""

    @abstractmethod
    def reaches(self, kind: Kind, step: ProductEdge) -> str: ...

    @abstractmethod
    def misses(self, kind: Kind, step: ProductEdge) -> str: ...


def claim_for(value_function: ValueFunction, alphabet: Alphabet, thresholds: Sequence[Fraction]) -> Claim:
    if value_function.is_basic:
        return Ranks(thresholds)
    return Potentials() if value_function.is_average else Bellman(value_function, alphabet)


class Ranks(Claim):
    """An edge is good if it reaches the threshold. No cycle holds an edge on which the rank falls."""

    logic = "QF_LIA"
    sort = "Int"
    meaning = "rank"

    def __init__(self, thresholds: Sequence[Fraction]) -> None:
        self._thresholds = thresholds

    def opening(self, smaller: str, bigger: str) -> str:
        count = len(self._thresholds)
        legend = "".join(f"; t = {index}: {real(value)}\n" for index, value in enumerate(self._thresholds))
        choice = f"{declaration('t', 'Int')}(assert (and (<= 0 t) (< t {count})))\n"
        return f"; t: which threshold the smaller automaton reaches and the bigger misses\n{legend}{choice}"

    def reaches(self, kind: Kind, step: ProductEdge) -> str:
        good, falls, stays = self._atoms(step)
        match kind:
            case Kind.INF:
                return all_of([good, step.marked])
            case Kind.SUP:
                return any_of([good, all_of([step.marked, falls])])
            case Kind.LIM_INF:
                return all_of([step.marked, any_of([falls, all_of([good, stays])])])
            case _:
                return all_of([step.marked, any_of([good, falls])])

    def misses(self, kind: Kind, step: ProductEdge) -> str:
        good, falls, stays = self._atoms(step)
        bad = negated(good)
        match kind:
            case Kind.INF:
                return any_of([bad, all_of([step.marked, falls])])
            case Kind.SUP:
                return all_of([bad, step.marked])
            case Kind.LIM_INF:
                return all_of([step.marked, any_of([bad, falls])])
            case _:
                return all_of([step.marked, any_of([falls, all_of([bad, stays])])])

    def _atoms(self, step: ProductEdge) -> tuple[str, str, str]:
        reached = bisect_right(self._thresholds, step.weight)
        good = "false" if not reached else "true" if reached == len(self._thresholds) else f"(< t {reached})"
        return good, f"(> {step.before} {step.after})", f"(>= {step.before} {step.after})"


class Potentials(Claim):
    """Potentials cancel around a cycle, which leaves a comparison of its mean with the threshold."""

    meaning = "potential"

    def opening(self, smaller: str, bigger: str) -> str:
        legend = "; t: a mean that the smaller automaton reaches and the bigger misses\n"
        return legend + declaration("t", "Real")

    def reaches(self, kind: Kind, step: ProductEdge) -> str:
        return all_of([step.marked, self._compared("<=", step)])

    def misses(self, kind: Kind, step: ProductEdge) -> str:
        return all_of([step.marked, self._compared(">", step)])

    @staticmethod
    def _compared(relation: str, step: ProductEdge) -> str:
        return f"({relation} (+ {step.before} t) (+ {real(step.weight)} {step.after}))"


class Bellman(Claim):
    """Bellman's equation has one solution. Its inequalities bound that from below, or from above."""

    meaning = "bound on the value"

    def __init__(self, function: ValueFunction, alphabet: Alphabet) -> None:
        self._function = function
        self._own = {
            label: factor for name, factor in function.own_factors for label in alphabet.admitting(name)
        }

    def declaration(self, name: str, domain: tuple[Fraction, Fraction]) -> str:
        # With these bounds, a bad start is rejected once, and not with each of its continuations.
        low, high = map(real, self._function.bounds(*domain))
        return f"{declaration(name, self.sort)}(assert (<= {low} {name} {high}))\n"

    def opening(self, smaller: str, bigger: str) -> str:
        return f"(assert (> {smaller} {bigger}))\n"

    def reaches(self, kind: Kind, step: ProductEdge) -> str:
        return all_of([step.marked, self._compared("<=", step)])

    def misses(self, kind: Kind, step: ProductEdge) -> str:
        return all_of([step.marked, self._compared(">=", step)])

    def _compared(self, relation: str, step: ProductEdge) -> str:
        rest = f"(* {real(self._function.usual_factor)} {step.after})"
        for label, factor in self._own.items():
            rest = f"(ite {reads(label)} (* {real(factor)} {step.after}) {rest})"
        return f"({relation} {step.before} (+ {real(step.weight)} {rest}))"
