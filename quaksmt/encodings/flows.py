"""What averages can reach together in a strongly connected graph, as linear constraints in SMT-LIB 2.

A *flow* says what share of its time a run spends on each edge. A run can swing between several flows, and
then a LimSupAvg has the best of its means and a LimInfAvg the worst. So one flow for each LimSupAvg is
enough (Velner, ICALP 2012). encodings/flows.md has the argument, and the names of the variables.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.encodings.smt_terms import all_of, any_of, declaration, real
from quaksmt.model.objective import Choice, LinearTerm, SignedAtom
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint

Point = Mapping[int, Fraction]
"""A number for each of some quantities."""

VALUE = "value"


class Cut(NamedTuple):
    """No cycle's means, each times its price, add up to more than `most`."""

    prices: Point
    most: Fraction


class FlowEdge(NamedTuple):
    number: int
    source: int
    target: int
    weights: Point


def flows_for(
    term: LinearTerm, quantities: Sequence[SignedAtom], *, is_single: bool = False
) -> list[list[int]]:
    """For each flow, the averages that it limits. With a single flow, all means converge."""
    used = term.quantities()
    inferior = [q for q in used if quantities[q].kind is Kind.LIM_INF_AVG]
    superior = [q for q in used if quantities[q].kind is Kind.LIM_SUP_AVG]
    return [inferior + superior] if is_single or not superior else [[*inferior, q] for q in superior]


def level(quantity: int) -> str:
    return f"level{quantity}"


def share(flow: int, cycle: int) -> str:
    return f"share{flow}_{cycle}"


def load(flow: int, arc: int) -> str:
    return f"flow{flow}_{arc}"


def price(flow: int, quantity: int) -> str:
    return f"price{flow}_{quantity}"


class Script:
    def __init__(self) -> None:
        self._declarations: dict[str, str] = {}
        self._assertions: list[str] = []

    def variable(self, name: str, sort: str = "Real") -> str:
        self._declarations.setdefault(name, declaration(name, sort))
        return name

    def require(self, *constraints: str) -> None:
        self._assertions += (f"(assert {constraint})\n" for constraint in constraints)

    def text(self) -> str:
        return "".join([*self._declarations.values(), *self._assertions])

    def _fresh(self, stem: str) -> str:
        return self.variable(f"{stem}{len(self._declarations)}")


class FlowFormula(Script):
    """`value` is at most `term` of the levels, and each average's level at most its means in `flows`.
    The levels meet the term's constraints.

    The methods give constraints that say what the means can be, for the caller to `require`.
    """

    def __init__(self, term: LinearTerm, flows: Sequence[Sequence[int]]) -> None:
        super().__init__()
        self._flows = flows
        self.require(f"(<= {self.variable(VALUE)} {self._term(term)})")
        self.require(*(f"(<= 0 {self._term(constraint)})" for constraint in term.constraints))
        for flow, limited in enumerate(flows):
            self.require(*(f"(<= {self.variable(level(q))} {self._mean(flow, q)})" for q in limited))

    def reaching(self, threshold: Fraction, *, is_strict: bool) -> str:
        return f"({'>' if is_strict else '>='} {VALUE} {real(threshold)})"

    def capped(self, levels: Point) -> list[str]:
        """The quantities that are no averages have these values."""
        return [f"(= {self.variable(level(q))} {real(value)})" for q, value in levels.items()]

    def on_arcs(self, arcs: Sequence[FlowEdge]) -> list[str]:
        """Exactly the means of the flows on a graph."""
        constraints = []
        for flow in range(len(self._flows)):
            loads = [self.variable(load(flow, arc.number)) for arc in arcs]
            entering: dict[int, list[str]] = {}
            leaving: dict[int, list[str]] = {}
            for arc, name in zip(arcs, loads, strict=True):
                checkpoint()
                leaving.setdefault(arc.source, []).append(name)
                entering.setdefault(arc.target, []).append(name)
            constraints += self._mixing(flow, loads, [arc.weights for arc in arcs])
            constraints += (f"(= {_sum(entering[state])} {_sum(leaving[state])})" for state in leaving)
        return constraints

    def on_cycles(self, means: Sequence[Point]) -> list[str]:
        """The means of those flows that keep to some cycles."""
        return [
            constraint
            for flow in range(len(self._flows))
            for constraint in self._mixing(
                flow, [self.variable(share(flow, c)) for c in range(len(means))], means
            )
        ]

    def within(self, cuts: Iterable[Cut]) -> list[str]:
        """The means of all flows, and perhaps more."""
        return [
            f"(<= {weighted_sum((p, self._mean(flow, q)) for q, p in prices.items())} {real(most)})"
            for prices, most in cuts
            for flow in range(len(self._flows))
        ]

    def _mixing(self, flow: int, shares: Sequence[str], points: Sequence[Point]) -> list[str]:
        means = (
            f"(= {self._mean(flow, q)} {weighted_sum(zip((p[q] for p in points), shares, strict=True))})"
            for q in self._flows[flow]
        )
        return [*dividing(shares, "1"), *means]

    def _mean(self, flow: int, quantity: int) -> str:
        return self.variable(f"mean{flow}_{quantity}")

    def _term(self, term: LinearTerm) -> str:
        parts = (
            (factor, self._choice(part) if isinstance(part, Choice) else self.variable(level(part)))
            for factor, part in term.parts
        )
        return weighted_sum(parts, term.constant)

    def _choice(self, choice: Choice) -> str:
        """All factors are positive, so a bound from above is all that it takes."""
        name = self._fresh("least" if choice.is_least else "greatest")
        bounds = [f"(<= {name} {self._term(term)})" for term in choice.terms]
        self.require(all_of(bounds) if choice.is_least else any_of(bounds))
        return name


class PriceFormula(Script):
    """The dual of `FlowFormula.on_cycles` for a branch: the least `value` is the same as its greatest.

    A minimum is at most any weighted mean of its terms. So weights turn the branch into a sum of multiples of
    quantities, and each average's multiple is divided into prices, one for each flow that limits it. A flow
    then earns at most what its dearest cycle does. A constraint is at least 0, so any multiple of it may be
    added to the branch first (a Lagrange multiplier).
    """

    def __init__(
        self, branch: LinearTerm, flows: Sequence[Sequence[int]], levels: Point, means: Sequence[Point]
    ) -> None:
        super().__init__()
        self._constants: list[tuple[Fraction, str]] = []
        self._multiples: dict[int, list[tuple[Fraction, str]]] = {q: [] for limited in flows for q in limited}
        self._weigh(branch, Fraction(1), "1")
        for constraint in branch.constraints:
            self.require(f"(>= {(multiplier := self._fresh('multiplier'))} 0)")
            self._weigh(constraint, Fraction(1), multiplier)
        for q, multiple in self._multiples.items():
            if q in levels:
                self._constants += ((levels[q] * factor, weight) for factor, weight in multiple)
            else:
                prices = [self.variable(price(flow, q)) for flow, limited in enumerate(flows) if q in limited]
                self.require(*dividing(prices, weighted_sum(multiple)))
        for flow, limited in enumerate(flows):
            dearest = self.variable(f"dearest{flow}")
            self._constants.append((Fraction(1), dearest))
            for point in means:
                self.require(f"(>= {dearest} {weighted_sum((point[q], price(flow, q)) for q in limited)})")
        self.require(f"(= {self.variable(VALUE)} {weighted_sum(self._constants)})")

    def _weigh(self, term: LinearTerm, scale: Fraction, weight: str) -> None:
        self._constants.append((scale * term.constant, weight))
        for factor, part in term.parts:
            if isinstance(part, Choice):
                assert part.is_least
                weights = [self._fresh("weight") for _ in part.terms]
                self.require(*dividing(weights, weight))
                for inner, own in zip(part.terms, weights, strict=True):
                    self._weigh(inner, scale * factor, own)
            else:
                self._multiples.setdefault(part, []).append((scale * factor, weight))


def dividing(parts: Sequence[str], whole: str) -> list[str]:
    return [*(f"(>= {part} 0)" for part in parts), f"(= {_sum(parts)} {whole})"]


def weighted_sum(multiples: Iterable[tuple[Fraction, str]], constant: Fraction = Fraction(0)) -> str:
    terms = [name if factor == 1 else f"(* {real(factor)} {name})" for factor, name in multiples if factor]
    return _sum([*terms, real(constant)] if constant else terms)


def _sum(terms: Sequence[str]) -> str:
    return f"(+ {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else "0"
