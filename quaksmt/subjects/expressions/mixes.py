"""The best way to divide a run's time among the cycles of one region.

A region has too many cycles to list, so they are added one at a time (column generation; Dantzig and Wolfe,
1960). Z3 finds prices under which no mix of the known cycles earns more than the best one, and Howard's
algorithm finds the dearest cycle of all. Either that is a new one, or the prices prove the mix optimal.

Every run of Howard's algorithm also leaves a *cut*, an inequality that all cycles obey. No optimum is
believed until Z3 finds that nothing higher still lies within the cuts.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.encodings.flows import (
    VALUE,
    Cut,
    FlowEdge,
    FlowFormula,
    Point,
    PriceFormula,
    flows_for,
    level,
    load,
    price,
    share,
)
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError, UndecidedError
from quaksmt.model.numbers import Value
from quaksmt.model.objective import LinearTerm, SignedAtom
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint, report
from quaksmt.subjects.expressions.regions import Region
from quaksmt.subjects.expressions.setting import Vector
from quaksmt.subjects.expressions.subgraph import Subgraph, Walk

if TYPE_CHECKING:
    from quaksmt.solvers.linear import LinearSolver

Flow = dict[Walk, Fraction]
"""The share of the time that each of some cycles gets."""


class Mix(NamedTuple):
    """Flows between which a run swings, the branch that they were chosen for, and what they give."""

    flows: list[Flow]
    branch: LinearTerm
    vector: Vector

    @property
    def value(self) -> Value:
        return self.branch.worth(self.vector)


class UnconfirmedError(UndecidedError):
    """Z3 called a mix optimal, and then could not rule out a higher one."""


class Z3:
    """One solver for a whole search, started only if it is needed."""

    @cached_property
    def solver(self) -> "LinearSolver":
        from quaksmt.solvers.linear import LinearSolver

        return LinearSolver()


class CycleMixer:
    name = "flows"

    def __init__(self, region: Region, quantities: Sequence[SignedAtom], z3: Z3) -> None:
        self.region, self.quantities, self.z3 = region, quantities, z3
        self._averages = [q for q, quantity in enumerate(quantities) if quantity.is_average]
        self.cycles: dict[Walk, Point] = {}
        self._cuts: list[Cut] = []
        self.tight: Subgraph | None = None
        """The edges that lose nothing under the latest prices."""

    def rising(self, term: LinearTerm, threshold: Threshold) -> Iterator[Mix]:
        """Ever better mixes that meet `threshold`. Once they end, the last is proved the best; each is the
        best for its own branch of `term`."""
        if (mix := self._best_cycle(term)) is not None:
            if threshold.is_met_by(mix.value):
                yield mix
            return
        tried: list[LinearTerm] = []
        while (vector := self._clearing(term, threshold, is_first=not tried)) is not None:
            if (branch := term.branch_at(vector)) in tried:
                raise UnconfirmedError("Z3 gave an optimum that it could not confirm")
            tried.append(branch)
            mix = self.best(branch, threshold, flows_for(branch, self.quantities))
            if mix is not None and threshold.is_met_by(mix.value):
                threshold = Threshold(mix.value, is_strict=True)
                yield mix

    def _best_cycle(self, term: LinearTerm) -> Mix | None:
        """The cycle that earns most at the term's factors, if the term is linear. No mix then beats it."""
        prices = dict.fromkeys(self._averages, Fraction(0))
        for factor, part in term.parts:
            if not isinstance(part, int):
                return None
            prices |= {part: prices[part] + factor} if part in prices else {}
        if term.constraints or len(flows_for(term, self.quantities)) != 1:
            return None
        cut = self._cut(prices)
        cycle = next(cycle for cycle, point in self.cycles.items() if _earning(prices, point) == cut.most)
        return self.mix([{cycle: Fraction(1)}], term)

    def best(self, branch: LinearTerm, threshold: Threshold, flows: Sequence[Sequence[int]]) -> Mix | None:
        """The best mix for a branch; or None, as soon as it is plain that none clears `threshold`."""
        ceiling = branch.at(self._ceiling)
        for cycle in self.cycles:
            if (mix := self.mix([{cycle: Fraction(1)}], branch)).value == ceiling:
                return mix
        if not self._can_meet(branch.constraints, flows):
            return None
        names = [price(flow, q) for flow, limited in enumerate(flows) for q in limited]
        while True:
            report(self.name, f"{len(self.cycles)} cycles")
            known = list(self.cycles.values())
            dual = PriceFormula(branch, flows, self.region.levels, known)
            solution = _sure(self.z3.solver.optimum(dual.text(), f"(- {VALUE})", [VALUE, *names]))
            gain = Fraction(0)
            for flow, limited in enumerate(flows):
                prices = {q: solution[price(flow, q)] for q in limited}
                gain += self._cut(prices).most - max(_earning(prices, point) for point in known)
            if not threshold.is_met_by(solution[VALUE] + gain):
                return None
            if not gain:
                return self.mixed(branch, flows, list(self.cycles))

    def _can_meet(self, constraints: Sequence[LinearTerm], flows: Sequence[Sequence[int]]) -> bool:
        """Add cycles until a mix of them meets the constraints. Before that, no prices are best."""
        if not constraints:
            return True
        mix = self.best(LinearTerm.choice(constraints, is_least=True), Threshold(Fraction(0)), flows)
        return mix is not None and mix.value >= 0

    def mixed(
        self,
        branch: LinearTerm,
        flows: Sequence[Sequence[int]],
        walks: Sequence[Walk],
        threshold: Fraction | None = None,
    ) -> Mix | None:
        """The best mix of closed walks. With a `threshold`, the one that meets it with most of the first."""
        formula = FlowFormula(branch, flows)
        means = [self.cycles.get(walk) or self.means(walk) for walk in walks]
        formula.require(*formula.capped(self.region.levels), *formula.on_cycles(means))
        if threshold is not None:
            formula.require(formula.reaching(threshold, is_strict=False))
        names = [[share(flow, place) for place in range(len(walks))] for flow in range(len(flows))]
        objective = VALUE if threshold is None else names[0][0]
        solution = self.z3.solver.optimum(formula.text(), objective, [name for row in names for name in row])
        if solution is None:
            return None
        shares = (
            {w: solution[name] for w, name in zip(walks, row, strict=True) if solution[name]} for row in names
        )
        return self.mix(list(shares), branch)

    def mix(self, flows: list[Flow], branch: LinearTerm) -> Mix:
        """What the flows give is worked out here, and not taken from the solver."""
        vector = dict(self.region.levels)
        points = {walk: self.cycles.get(walk) or self.means(walk) for flow in flows for walk in flow}
        for q in self._averages:
            means = (
                sum((part * points[walk][q] for walk, part in flow.items()), Fraction(0)) for flow in flows
            )
            vector[q] = min(means) if self.quantities[q].kind is Kind.LIM_INF_AVG else max(means)
        return Mix(flows, branch, [vector[q] for q in range(len(vector))])

    def means(self, walk: Walk) -> Point:
        checkpoint()
        runs = self.region.edges.runs
        types = Counter(map(runs.type.__getitem__, walk)).items()
        return {
            q: sum((times * runs.weights[q][runs.ranks[q][type]] for type, times in types), Fraction(0))
            / len(walk)
            for q in self._averages
        }

    def _clearing(self, term: LinearTerm, threshold: Threshold, *, is_first: bool) -> Vector | None:
        """Values that clear `threshold`, and that nothing known rules out."""
        if not threshold.is_met_by(term.worth(self._ceiling)):
            return None
        return self._ceiling if is_first else self._solved(term, threshold)

    def _solved(self, term: LinearTerm, threshold: Threshold) -> Vector | None:
        formula = FlowFormula(term, flows_for(term, self.quantities))
        formula.require(*formula.capped(self.region.levels), *self._possible(formula))
        if isinstance(threshold.value, Fraction):
            formula.require(formula.reaching(threshold.value, is_strict=threshold.is_strict))
        names = list(map(level, range(len(self.quantities))))
        solution = self.z3.solver.solution(formula.text(), names)
        return None if solution is None else [solution[name] for name in names]

    def _possible(self, formula: FlowFormula) -> list[str]:
        return formula.within(self._cuts)

    @cached_property
    def _ceiling(self) -> Vector:
        """A bound on every mix: the vector with each average at its own best."""
        vector = self.region.levels | {q: self._cut({q: Fraction(1)}).most for q in self._averages}
        return [vector[q] for q in range(len(vector))]

    def _cut(self, prices: Point) -> Cut:
        cycle, self.tight = self.region.edges.dearest(prices)
        if cycle not in self.cycles:
            self.cycles[cycle] = self.means(cycle)
        self._cuts.append(Cut(prices, _earning(prices, self.cycles[cycle])))
        return self._cuts[-1]


class EdgeMixer(CycleMixer):
    """The engine `smt`: Z3 gets a variable for each edge and flow, and decides on its own."""

    name = "smt"

    def _best_cycle(self, term: LinearTerm) -> None:
        return None

    def best(self, branch: LinearTerm, threshold: Threshold, flows: Sequence[Sequence[int]]) -> Mix | None:
        edges = self.region.edges
        report(self.name, f"flows on {len(edges.edges)} edges")
        formula = FlowFormula(branch, flows)
        formula.require(*formula.capped(self.region.levels), *self._possible(formula))
        names = [{edge: load(flow, edge) for edge in edges.edges} for flow in range(len(flows))]
        solution = self.z3.solver.optimum(formula.text(), VALUE, [n for row in names for n in row.values()])
        if solution is None:
            return None
        loads = ({edge: solution[name] for edge, name in row.items()} for row in names)
        return self.mix([as_cycles(edges, row) for row in loads], branch)

    def _clearing(self, term: LinearTerm, threshold: Threshold, *, is_first: bool) -> Vector | None:
        return self._solved(term, threshold)

    def _possible(self, formula: FlowFormula) -> list[str]:
        return formula.on_arcs(arcs_of(self.region.edges, self._averages))


def arcs_of(edges: Subgraph, averages: Sequence[int], first: int = 0) -> list[FlowEdge]:
    """The edges as formulas take them, numbered from `first` on as the product numbers them from 0."""
    runs = edges.runs
    weights = {type: {q: runs.weights[q][runs.ranks[q][type]] for q in averages} for type in edges.types}
    return [FlowEdge(first + e, runs.source[e], runs.target[e], weights[runs.type[e]]) for e in edges.edges]


def as_cycles(edges: Subgraph, loads: dict[int, Fraction]) -> Flow:
    """Every flow on edges is a sum of cycles. Each cycle that is taken away empties an edge."""
    flow: Flow = {}
    while left := [edge for edge, amount in loads.items() if amount > 0]:
        start = edges.runs.source[left[0]]
        cycle = (left[0], *Subgraph(edges.runs, left).path_to(edges.runs.target[left[0]], [start]))
        amount = min(map(loads.__getitem__, cycle))
        loads = loads | {edge: loads[edge] - amount for edge in cycle}
        flow[cycle] = amount * len(cycle)
    return flow


def _earning(prices: Point, means: Point) -> Fraction:
    return sum((price * means[q] for q, price in prices.items()), Fraction(0))


def _sure(solution: dict[str, Fraction] | None) -> dict[str, Fraction]:
    if solution is None:
        raise InternalError("Z3 finds no solution to constraints that have one")
    return solution
