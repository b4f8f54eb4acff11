"""What every engine is: work that ends with an answer."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.work import Work


class Answer(NamedTuple):
    """A verdict whose witness has not been checked yet."""

    holds: bool | None
    engine: str
    witness: Word | None = None
    reason: str | None = None
    stats: Mapping[str, int] = MappingProxyType({})


Search = Work[Answer]


class Threshold(NamedTuple):
    """A value to reach, or to exceed if the threshold `is_strict`."""

    value: Value
    is_strict: bool = False

    def is_met_by(self, value: Value) -> bool:
        return value > self.value if self.is_strict else value >= self.value
