"""What every engine is: work that ends with an answer."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.growing import Word
from quaksmt.model.work import Work


class Answer(NamedTuple):
    """A verdict whose witness has not been checked yet."""

    holds: bool | None
    engine: str
    witness: Word | None = None
    reason: str | None = None
    stats: Mapping[str, int] = MappingProxyType({})


Search = Work[Answer]
