"""The value of each case, for a campaign that asks how a value grows."""

import re
from fractions import Fraction

from quaksmt.campaign.reporting.scores import Scores
from quaksmt.campaign.results import as_decimal
from quaksmt.formats.rows import as_cell, csv_text

LARGEST_PLOTTED = 10**300
_LAST_NUMBER = re.compile(r"(.*?)([0-9]{1,15})([^0-9]*)")


def values_of(scores: Scores) -> dict[str, str]:
    """The value of each case for which some engine has found one that nothing contradicts."""
    return {
        name: outcome.value
        for name in scores.to_solve
        for engine in scores.engines
        if (outcome := scores.outcome(name, engine)).value and scores.time_to_solve(name, engine) is not None
    }


def as_csv(values: dict[str, str]) -> str:
    rows = ([as_cell(name), value, as_decimal(value)] for name, value in values.items())
    return csv_text([["name", "value", "decimal"], *rows])


def finite_values(values: dict[str, str]) -> dict[str, float]:
    """The values that can be plotted."""
    numbers = {name: Fraction(as_decimal(value)) for name, value in values.items() if "inf" not in value}
    return {name: float(number) for name, number in numbers.items() if abs(number) < LARGEST_PLOTTED}


def series(values: dict[str, float]) -> dict[str, list[tuple[int, float]]] | None:
    """Group cases whose names differ only in their last number. The result is None if one stands alone.

    >>> series({"lru-3": 3.0, "lru-2": 2.0})
    {'lru-n': [(2, 2.0), (3, 3.0)]}
    """
    found: dict[str, list[tuple[int, float]]] = {}
    for name, value in values.items():
        if not (match := _LAST_NUMBER.fullmatch(name)):
            return None
        found.setdefault(f"{match[1]}n{match[3]}", []).append((int(match[2]), value))
    return {title: sorted(own) for title, own in found.items()} if min(map(len, found.values())) > 1 else None
