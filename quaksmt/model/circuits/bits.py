"""Adders, comparators and sorters. A number is a list of literals, with the least significant first."""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.work import checkpoint


def constant_bits(number: int) -> list[int]:
    return [number >> place & 1 for place in range(number.bit_length())]


def added(aig: Aig, terms: Iterable[tuple[int, int]], width: int) -> list[int]:
    """The sum of factor · literal over the `terms` (literal, factor), modulo 2^`width`.

    Each column of equal significance is reduced to one bit by adders, whose carries join the next column.
    """
    columns: list[deque[int]] = [deque() for _ in range(width + 1)]
    for literal, factor in terms:
        for place, bit in enumerate(constant_bits(factor % (1 << width))):
            if bit:
                columns[place].append(literal)
    for place, column in enumerate(columns[:width]):
        while len(column) > 1:
            checkpoint()
            first, second = column.popleft(), column.popleft()
            third = column.popleft() if column else FALSE
            odd = aig.differ(first, second)
            column.append(aig.differ(odd, third))
            if carry := aig.either(aig.both(first, second), aig.both(odd, third)):
                columns[place + 1].append(carry)
    return [column[0] if column else FALSE for column in columns[:width]]


def is_at_least(aig: Aig, left: Sequence[int], right: Sequence[int]) -> int:
    so_far = TRUE
    for mine, theirs in zip_longest(left, right, fillvalue=FALSE):
        so_far = aig.either(aig.both(mine, theirs ^ 1), aig.both(so_far, aig.implies(theirs, mine)))
    return so_far


def are_equal(aig: Aig, left: Sequence[int], right: Sequence[int]) -> int:
    return aig.all(aig.agree(*pair) for pair in zip_longest(left, right, fillvalue=FALSE))


def in_unary(aig: Aig, literals: Sequence[int]) -> list[int]:
    """`literals` with the true ones sorted to the front: place k says that more than k are true.

    This is Batcher's odd-even merge sort. Unlike an adder it is monotone, so a solver learns something about
    the count from each literal that it fixes.
    """
    wires, size = list(literals), len(literals)
    for run in (1 << power for power in range((size - 1).bit_length() if size else 0)):
        for gap in (run >> halvings for halvings in range(run.bit_length())):
            checkpoint()
            for start in range(gap % run, size - gap, 2 * gap):
                for at in range(start, min(start + gap, size - gap)):
                    if at // (2 * run) == (at + gap) // (2 * run):
                        pair = wires[at], wires[at + gap]
                        wires[at], wires[at + gap] = aig.either(*pair), aig.both(*pair)
    return wires
