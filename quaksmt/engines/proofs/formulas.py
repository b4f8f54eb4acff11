"""Proofs about expressions: boxes for basic atoms, and prices for sums."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import inf
from operator import mul
from typing import TYPE_CHECKING, Any, cast

from quaksmt.checker import views
from quaksmt.checker.evidence import lasso_value
from quaksmt.checker.formulas import (
    Box,
    Formula,
    FormulaEvidence,
    Linear,
    Region,
    high_values,
    is_in,
    priced,
    within,
)
from quaksmt.checker.views import BASIC, ZERO, State
from quaksmt.encodings.flows import Script, dividing, price, weighted_sum
from quaksmt.engines.proofs.listing import NumberedView
from quaksmt.engines.proofs.prover import NoProofError, Prover
from quaksmt.model.numbers import Value, spell
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.solvers.linear import LinearSolver

_Point = tuple[Fraction, ...]
"""The value of each atom on some run."""


class FormulaProver(Prover, FormulaEvidence):
    def boxes(self, formula: Formula, is_low: Callable[[Value], bool]) -> None:
        """Around each high choice of weights, least first, lie those that the formula's signs show to be
        higher."""
        columns = list(zip(*(form for branch in formula.branches for form in branch), strict=True))[:-1]
        signs = [(max(column) > 0) - (min(column) < 0) for column in columns]
        boxes: list[Box] = []
        for values in sorted(high_values(formula, is_low), key=lambda values: sum(map(mul, signs, values))):
            checkpoint()
            if not any(is_in(box, values) for box in boxes):
                boxes.append(list(map(_side, (atom.weights for atom in formula.atoms), columns, values)))
        spelt = [
            [[spell(end) if isinstance(end, Fraction) else None for end in side] for side in box]
            for box in boxes
        ]
        self.expect({"part": "boxes", "boxes": spelt})
        super().boxes(formula, is_low)

    def regions(self, formula: Formula) -> list[list[State]]:
        listing = NumberedView(views.weighing(formula.runs, []))
        self.expect(
            {"part": "ranks", "ranks": list(map(list, zip(listing.states, listing.component, strict=True)))}
        )
        return super().regions(formula)

    def bound(
        self, formula: Formula, region: Region, branch: Sequence[Linear], is_low: Callable[[Value], bool]
    ) -> Value:
        """Column generation: Z3 finds the best prices for the runs so far, and the dearest runs join
        those."""
        points = {_dearest(formula, region, [ZERO] * len(formula.atoms))[1]} - {None}
        while True:
            shares, flows = self._prices(formula, region, branch, [point for point in points if point])
            bounds, dearest = zip(*(_dearest(formula, region, prices) for prices in flows), strict=True)
            if is_low(
                sum(bounds) + sum(share * form[-1] for share, form in zip(shares, branch, strict=True))
            ):
                break
            if points.issuperset(dearest):
                raise NoProofError("no prices on the product of the atoms' runs give the bound")
            points.update(dearest)
        self.expect(
            {
                "part": "prices",
                "shares": list(map(spell, shares)),
                "prices": [list(map(spell, f)) for f in flows],
            }
        )
        return super().bound(formula, region, branch, is_low)

    def _prices(
        self, formula: Formula, region: Region, branch: Sequence[Linear], points: Sequence[_Point]
    ) -> tuple[list[Fraction], list[list[Fraction]]]:
        """Find shares for the terms of the branch, and lists of prices for the atoms. Under a discount there
        is one list. Otherwise each atom has its own, in which it may be superior."""
        kinds = [atom.kind for atom in formula.limits]
        script, lists = Script(), range(1 if region is None else len(kinds))
        shares = [script.variable(f"share{place}") for place in range(len(branch))]
        flows = [[script.variable(price(flow, atom)) for atom in range(len(kinds))] for flow in lists]
        dearest = [script.variable(f"dearest{flow}") for flow in lists]
        *factors, constant = (
            weighted_sum(zip(column, shares, strict=True)) for column in zip(*branch, strict=True)
        )
        script.require(*dividing(shares, "1"))
        for factor, *prices in zip(factors, *flows, strict=True):
            script.require(f"(= (+ 0 {' '.join(prices)}) {factor})")
        for flow, prices in enumerate(flows):
            for point in points:
                script.require(f"(>= {dearest[flow]} {weighted_sum(zip(point, prices, strict=True))})")
            for atom, name in enumerate(prices):
                if region is not None and atom != flow:
                    is_alone = kinds[atom] in BASIC or kinds[flow] in BASIC
                    relation = "=" if is_alone else ">=" if kinds[atom] == "LimInfAvg" else "<="
                    script.require(f"({relation} {name} 0)")
        objective = f"(- 0 {constant} {' '.join(dearest)})" if points else "0"
        solution = self._z3.optimum(script.text(), objective, [*shares, *chain(*flows)])
        assert solution is not None
        return [solution[share] for share in shares], [
            [solution[name] for name in prices] for prices in flows
        ]

    @cached_property
    def _z3(self) -> "LinearSolver":
        from quaksmt.solvers.linear import LinearSolver

        return LinearSolver()


def _side(weights: Sequence[Fraction], factors: Sequence[Fraction], value: Fraction) -> tuple[Value, Value]:
    """The values of one atom that are no worse for the formula than `value`."""
    low = value if max(factors) > 0 and value > weights[0] else -inf
    return low, next((weight for weight in weights if weight > value and min(factors) < 0), inf)


def _dearest(formula: Formula, region: Region, prices: Sequence[Fraction]) -> tuple[Value, _Point | None]:
    """The ceiling under `prices`, and the atoms' values on a run that has it, whether that accepts or not."""
    listing = NumberedView(priced(formula, region, prices))
    best = listing.best()
    if (bound := best.value(0)) == -inf:
        return bound, None
    run = best.run() or best.run_above(Fraction(bound) - Fraction(1, 10**12))
    runs = formula.runs if region is None else within(formula.runs, region)

    def weights(label: int) -> Sequence[Fraction]:
        source, edge = listing.flat[label]
        alike: list[Sequence[Fraction]] = [
            cast(Any, e.weight)
            for e in runs.edges(listing.states[source])
            if e.target == listing.states[edge.target]
        ]
        return next(own for own in alike if sum(map(mul, prices, own)) == edge.weight)

    stem, loop = (
        list(map(weights, run.stem.label if region is None else ())),
        list(map(weights, run.loop.label)),
    )
    return bound, tuple(
        lasso_value(atom, [w[at] for w in stem], [w[at] for w in loop])
        for at, atom in enumerate(formula.limits)
    )
