"""Expressions, and the two proofs that none of their words is too high."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import product
from math import inf, prod
from operator import add, mul
from typing import Any

from quaksmt.checker import views
from quaksmt.checker.evidence import Evidence
from quaksmt.checker.rejection import Value, number, require, whole_numbers
from quaksmt.checker.views import BASIC, ONE, ZERO, State, View, state_named

MAX_CASES = 200_000

Tree = Any
"""A Fraction, the number of an automaton, or a tuple of an operator and its operands."""
Linear = tuple[Fraction, ...]
"""A factor for each atom, and then a constant."""
Region = Sequence[State] | None
"""The states among which runs end up; or None for whole runs."""
Box = Sequence[tuple[Value, Value]]
"""For each atom, the values from a low one up to a high one, but without that."""


class Formula:
    """Its value is the greatest, over its `branches`, of the least of their linear forms."""

    def __init__(self, tree: Tree, automata: Sequence[View]) -> None:
        self.tree, self.automata, leaves = tree, automata, dict.fromkeys(_leaves(tree))
        self._numbers = [at for at, is_language in leaves if not is_language]
        self.atoms = [automata[at] for at in self._numbers]
        given = (automata[at] for at, is_language in leaves if is_language)
        self.languages = [view if view.rejects else views.reaching(view, ONE) for view in given]
        self.filters = [view for view in self.atoms + self.languages if view.rejects]
        self.branches = self._branches(tree, ONE)

    def at(self, values: Sequence[Fraction]) -> Fraction:
        return max(
            min(sum(map(mul, form, (*values, 1)), ZERO) for form in branch) for branch in self.branches
        )

    def accepting(self, *more: View) -> View:
        """The words that this formula and those views accept."""
        return views.weighing(views.together([views.constant(self.atoms[0], ZERO), *self.filters, *more]), [])

    @cached_property
    def limits(self) -> list[View]:
        return list(map(views.as_limit, self.atoms))

    @cached_property
    def runs(self) -> View:
        return views.together(self.limits + self.languages)

    def _branches(self, tree: Tree, factor: Fraction) -> list[list[Linear]]:
        """Of `factor` times `tree`. Sums and minima distribute over maxima, and sums over minima."""
        match tree:
            case Fraction():
                return [[(*(ZERO for _ in self.atoms), factor * tree)]]
            case int():
                return [[(*(factor * (at == tree) for at in self._numbers), ZERO)]]
            case ("*", Fraction() as times, inner) | ("*", inner, Fraction() as times):
                return self._branches(inner, factor * times)
            case ("/", inner, divisor):
                return self._branches(inner, factor / divisor)
            case ("-", inner):
                return self._branches(inner, -factor)
            case ("-", left, right):
                return self._branches(("+", left, ("-", right)), factor)
            case ("restrict", inner, _) | ("atom", inner):
                return self._branches(inner, factor)
        require(tree[0] in ("+", "min", "max"), f"there is no rule for the operator {tree[0]}")
        parts = [self._branches(operand, factor) for operand in tree[1:]]
        if tree[0] != "+" and (tree[0] == "max") == (factor > 0):
            return [branch for part in parts for branch in part]
        require(prod(sum(map(len, part)) for part in parts) <= MAX_CASES, "the expression has too many cases")
        if tree[0] == "+":
            return [[tuple(map(add, *pair)) for pair in product(*chosen)] for chosen in product(*parts)]
        return [reduce(add, chosen) for chosen in product(*parts)]


def _leaves(tree: Tree) -> Iterator[tuple[int, bool]]:
    if isinstance(tree, int):
        yield tree, False
    elif isinstance(tree, tuple):
        for place, operand in enumerate(tree[1:]):
            yield from [(operand, True)] if (tree[0], place) == ("restrict", 1) else _leaves(operand)


class FormulaEvidence(Evidence):
    def value_on(self, formula: Formula, word: tuple[list[int], list[int]]) -> Value:
        values = []
        for view in formula.atoms + formula.languages:
            if (bound := self.ceiling(runs := views.on_words(view, *word))) == -inf:
                return -inf
            values.append(self.floor(runs))
            require(values[-1] >= bound, "the word may be higher than its run")
        return formula.at(values[: len(formula.atoms)])

    def all_low(self, formula: Formula, is_low: Callable[[Value], bool]) -> None:
        """No accepted word has a value that is not low."""
        if all(atom.kind in BASIC for atom in formula.atoms):
            self.boxes(formula, is_low)
            return
        is_discounted = any(atom.kind == "DSum" for atom in formula.atoms)
        require(len({atom.discount for atom in formula.atoms}) == 1, "the atoms have different discounts")
        regions: Sequence[Region] = [None] if is_discounted else self.regions(formula)
        for region, branch in product(regions, formula.branches):
            require(
                is_low(self.bound(formula, region, branch, is_low)), "the prices leave the bound too high"
            )

    def boxes(self, formula: Formula, is_low: Callable[[Value], bool]) -> None:
        """A basic atom's value is one of its weights. Each high choice of weights lies in a box without
        words."""
        spelt = self.take("boxes")["boxes"]
        boxes = [
            [(-inf if a is None else number(a), inf if b is None else number(b)) for a, b in box]
            for box in spelt
        ]
        for values in high_values(formula, is_low):
            require(
                any(is_in(box, values) for box in boxes),
                f"no box has the values {', '.join(map(str, values))}",
            )
        for box in boxes:
            sides = [
                [
                    views.reaching(a, end)
                    for a, end in zip(formula.atoms, ends, strict=True)
                    if isinstance(end, Fraction)
                ]
                for ends in zip(*box, strict=True)
            ]
            self.words(formula.accepting(*sides[0]), views.either(formula.atoms[0], sides[1]))

    def regions(self, formula: Formula) -> list[list[State]]:
        """Ranks never rise, so a run ends among the states of one rank, and takes a marked edge there."""
        rank = {state_named(state): rank for state, rank in self.take("ranks")["ranks"]}
        whole_numbers([*rank.values()])
        require(formula.runs.initial in rank, "the initial state has no rank")
        regions: dict[int, list[State]] = {}
        accepting = set()
        for state, own in rank.items():
            regions.setdefault(own, []).append(state)
            for edge in formula.runs.edges(state):
                require(rank.get(edge.target, inf) <= own, f"a rank is missing or rises after {state!r:.80}")
                accepting |= {own} if edge.is_marked and rank[edge.target] == own else set()
        return [regions[own] for own in sorted(accepting)]

    def bound(
        self, formula: Formula, region: Region, branch: Sequence[Linear], is_low: Callable[[Value], bool]
    ) -> Value:
        """The dual of the flows. A minimum is at most any weighted mean of its forms. That mean is a constant
        plus multiples of atoms, which are split into lists of prices. Each list has a ceiling.

        This bounds the formula on the values of any accepting runs. Those come as close as we like to the
        values of a word, and a formula is continuous."""
        part = self.take("prices")
        shares, flows = (
            list(map(number, part["shares"])),
            [list(map(number, flow)) for flow in part["prices"]],
        )
        require(min(shares) >= 0 and sum(shares) == 1, "the shares are no weighted mean")
        *factors, constant = (
            sum(s * x for s, x in zip(shares, column, strict=True)) for column in zip(*branch, strict=True)
        )
        require(
            factors == list(map(sum, zip(*flows, strict=True))), "the prices do not add up to the factors"
        )
        return sum((self.ceiling(priced(formula, region, prices)) for prices in flows), Fraction(constant))


def high_values(formula: Formula, is_low: Callable[[Value], bool]) -> Iterator[Sequence[Fraction]]:
    require(prod(len(atom.weights) for atom in formula.atoms) <= MAX_CASES, "the atoms have too many weights")
    return (
        values for values in product(*(a.weights for a in formula.atoms)) if not is_low(formula.at(values))
    )


def is_in(box: Box, values: Sequence[Fraction]) -> bool:
    return all(low <= value < high for (low, high), value in zip(box, values, strict=True))


def priced(formula: Formula, region: Region, prices: Sequence[Fraction]) -> View:
    """A view whose value on a run is at least the atoms' values, each times its price, added up.

    A negative price swaps the limits inferior and superior. Where one mean is at its limit superior, the
    others are no lower than their limits inferior. So means may share a list if at most one of them is
    superior."""
    runs = formula.runs
    if region is None:
        return views.weighing(runs, prices)
    swapped = {"LimInf": "LimSup", "LimSup": "LimInf", "LimInfAvg": "LimSupAvg", "LimSupAvg": "LimInfAvg"}
    kinds = [
        a.kind if price > 0 else swapped[a.kind]
        for a, price in zip(formula.limits, prices, strict=True)
        if price
    ]
    if len(kinds) != 1:
        require(
            len(kinds) - kinds.count("LimInfAvg") == kinds.count("LimSupAvg") <= 1,
            "these atoms cannot share prices",
        )
    return views.weighing(within(runs, region), prices)._replace(
        kind=kinds[0] if len(kinds) == 1 else "LimSupAvg"
    )


def within(runs: View, region: Sequence[State]) -> View:
    states = set(region)
    inner = runs.with_edges(lambda q: (e for e in runs.edges(q) if e.target in states), weights=[()])
    return views.starting_in(inner, region)
