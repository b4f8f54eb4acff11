"""What every engine is: a generator that works for a moment, yields, and at last returns an answer.

Work is counted in nominal microseconds, estimated from counters such as conflicts or expansions and never
read off a clock. So turns, and with them witnesses, are the same on every run. An engine should yield about
every 10 to 50 ms, since time limits are checked only then.
"""

from collections.abc import Generator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.lasso import Lasso


class Progress(NamedTuple):
    work: int
    """Done since the last yield."""
    engine: str
    note: str
    """How far the search has got, in a few words: "length 12"."""


class Answer(NamedTuple):
    """A verdict whose witness has not been checked yet."""

    holds: bool | None
    engine: str
    witness: Lasso | None = None
    reason: str | None = None
    stats: Mapping[str, int] = MappingProxyType({})


Search = Generator[Progress, None, Answer]
