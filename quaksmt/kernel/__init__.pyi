from array import array
from collections.abc import Sequence
from enum import Enum

# ---- core/ ----

class Graph:
    """Immutable edges (label, rank, source, target). State 0 is initial, and a higher rank weighs more."""

    def __init__(
        self,
        states: int,
        labels: int,
        label: Sequence[int],
        rank: Sequence[int],
        source: Sequence[int],
        target: Sequence[int],
    ) -> None: ...
    @property
    def states(self) -> int: ...
    @property
    def labels(self) -> int: ...
    @property
    def edges(self) -> int: ...
    def columns(self) -> tuple[array[int], array[int], array[int], array[int]]:
        """A copy of the labels, ranks, sources and targets, in the order given."""

    def out(self, state: int) -> list[tuple[int, int, int]]:
        """The (label, rank, target) of the edges from `state`, by label. Of parallel edges, the best."""

    def is_deterministic(self) -> bool:
        """Has no state two targets for one label?"""

    def relabelled(self, labels: int, new_label: Sequence[int]) -> Graph: ...
    def reranked(self, new_rank: Sequence[int]) -> Graph: ...

def components(graph: Graph) -> array[int]:
    """The strongly connected component of each state. No edge leads to a higher number."""

class Status(Enum):
    RUNNING = 0
    PROVED = 1
    REFUTED = 2
    GAVE_UP = 3

class Job:
    """A search on a thread of its own, with a clock that counts its work in nominal microseconds."""

    def run_until(self, clock: int) -> Status | None:
        """How the search stood at `clock`; None if it did not get there within a moment."""

    def cancel(self) -> None: ...
    @property
    def clock(self) -> int: ...
    @property
    def size(self) -> int:
        """How many elements the search holds."""

    def witness(self) -> tuple[array[int], array[int]]:
        """The labels of the stem and of the loop, once REFUTED."""

# ---- text/ ----

# ---- labels/ ----

# ---- values/ ----

# ---- inclusion/ ----
