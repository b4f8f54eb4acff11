"""Linear programs in exact arithmetic: the textbook's tableau, with Bland's rule against cycling."""

from collections.abc import Sequence
from fractions import Fraction

from quaksmt.reference.deadline import check_time

_Row = list[Fraction]


def maximum(objective: Sequence[Fraction], rows: Sequence[Sequence[Fraction]]) -> Fraction | None:
    """The greatest objective·x with x ≥ 0 and a·x ≤ b for each row (*a, b), which must be bounded; None if
    there is no such x.

    One more variable is taken off every row, so that there is a solution to start from. The first aim is to
    bring it down to 0, and the objective decides only between moves that are equal in that.
    """
    zero, width = Fraction(0), len(objective) + 1
    table = [
        [*row[:-1], Fraction(-1), *(Fraction(other == place) for other in range(len(rows))), row[-1]]
        for place, row in enumerate(rows)
    ]
    table.append([*[zero] * len(objective), Fraction(1), *[zero] * (len(rows) + 1)])
    table.append([*(-gain for gain in objective), *[zero] * (len(rows) + 2)])
    basis = list(range(width, width + len(rows)))
    if (lowest := min((row[-1], at) for at, row in enumerate(rows)))[0] < 0:
        table, basis[lowest[1]] = _pivoted(table, lowest[1], width - 1), width - 1
    while improving := [
        at for at in range(width + len(rows)) if (table[-2][at], table[-1][at]) < (zero, zero)
    ]:
        entering = improving[0]
        *_, leaving = min(
            (row[-1] / row[entering], basis[at], at) for at, row in enumerate(table[:-2]) if row[entering] > 0
        )
        table, basis[leaving] = _pivoted(table, leaving, entering), entering
    return None if table[-2][-1] else table[-1][-1]


def _pivoted(table: list[_Row], leaving: int, entering: int) -> list[_Row]:
    pivot = [entry / table[leaving][entering] for entry in table[leaving]]
    rows = []
    for at, row in enumerate(table):
        check_time()
        rows.append(
            pivot if at == leaving else [x - row[entering] * y for x, y in zip(row, pivot, strict=True)]
        )
    return rows
