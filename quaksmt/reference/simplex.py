"""Linear programs in exact arithmetic: the textbook's tableau, with Bland's rule against cycling."""

from collections.abc import Sequence
from fractions import Fraction

from quaksmt.reference.deadline import check_time


def maximum(objective: Sequence[Fraction], rows: Sequence[Sequence[Fraction]]) -> Fraction:
    """The greatest objective·x with x ≥ 0 and a·x ≤ b for each row (*a, b). It is finite, and no b is
    negative."""
    width = len(objective)
    table = [
        [*row[:-1], *(Fraction(other == place) for other in range(len(rows))), row[-1]]
        for place, row in enumerate(rows)
    ]
    costs = [*(-gain for gain in objective), *[Fraction(0)] * (len(rows) + 1)]
    basis = list(range(width, width + len(rows)))
    while (entering := next((at for at, cost in enumerate(costs[:-1]) if cost < 0), None)) is not None:
        check_time()
        *_, leaving = min(
            (row[-1] / row[entering], basis[at], at) for at, row in enumerate(table) if row[entering] > 0
        )
        pivot = [entry / table[leaving][entering] for entry in table[leaving]]
        *table, costs = (
            [x - row[entering] * y for x, y in zip(row, pivot, strict=True)] for row in (*table, costs)
        )
        table[leaving], basis[leaving] = pivot, entering
    return costs[-1]
