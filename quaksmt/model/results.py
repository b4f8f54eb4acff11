"""What the questions answer."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Number
from operator import ge, gt, le, lt
from typing import Any, Literal, NamedTuple

from quaksmt.model.certificate import Certificate
from quaksmt.model.display import Displayable
from quaksmt.model.errors import UndecidedError
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.record import Record

Witness = Word | Any
"""A word; or for a system, an `Execution`. Callers who know which need not prove it to a type checker."""

Cause = Literal["starvation", "unbounded"]

ANSWER_WORDS = {True: "holds", False: "fails", None: "unknown"}
"""What a verdict is called, by its `holds`."""


class Call(NamedTuple):
    """One call of a child. It reads the letters from `start` to `end`, both included and counted from 0."""

    child: int
    start: int
    end: int | None
    """None while the call is open, or if it can return more the later it stops."""
    value: Value


class Corner(NamedTuple):
    """A corner of a Pareto front, and a word on which both quantities reach it."""

    first: Fraction
    second: Fraction
    witness: Witness

    @property
    def is_open(self) -> bool:
        """Does a corner of another piece beat it? Then its piece is on the front only up to this end."""
        return isinstance(self, OpenEnd)


class OpenEnd(Corner):
    """A class rather than a field, so that every corner unpacks as a triple."""

    __slots__ = ()


class PropertyResult(NamedTuple):
    """What `verify` has found of one property."""

    name: str
    holds: bool | None
    reason: str | None = None
    """Why it is unknown."""


class Verdict(Record, Displayable):
    """Yes, no or unknown, with the evidence. Reading it costs nothing: the search is over.

    It can stand in an `if`, or be compared with True or False. An unknown one then raises a `QuaksmtError`.

    >>> import quaksmt as qs
    >>> verdict = qs.is_universal(qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup"), 3)
    >>> print(verdict.holds, verdict.witness, *verdict.values)
    False (lo)^ω 2
    """

    holds: bool | None
    """None when the answer is unknown."""
    engine: str
    """What decided the question."""
    witness: Witness | None = None
    values: tuple[Value, ...] = ()
    """The exact values on the witness; `-math.inf` where it is rejected."""
    reason: str | None = None
    """Why the answer is unknown."""
    stats: Mapping[str, int] = {}
    """Counters of the search, for the curious. Their names may change."""

    atoms: Mapping[str, Value] = {}
    """For expressions, the value of each atom on the witness."""
    calls: tuple[Call, ...] = ()
    """For a nested automaton and a lasso, the calls of a run that gives the witness its value."""

    certificate: Certificate | None = None
    """If one was asked for. Where there is none, `uncertified` says why."""
    uncertified: str | None = None

    properties: tuple[PropertyResult, ...] = ()
    """For `verify`, each property that was checked. The witness is for the first that fails."""
    index: int | None = None
    """For a quantity with `[*]`, the index that the witness is about."""

    _invariant: Any = None
    """The solvers' proof about a system, on its way to the certificate."""

    _asides = ("_invariant", "properties", "index", "stats", "atoms", "calls", "certificate", "uncertified")

    def __bool__(self) -> bool:
        if self.holds is None:
            raise UndecidedError(
                f"the answer is unknown ({self.reason}); test `.holds` for True, False or None"
            )
        return self.holds

    def __eq__(self, other: object) -> bool:
        return bool(self) == other if isinstance(other, bool) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.holds)


class Extremum(Record, Displayable):
    """A top or bottom value, or the bounds that are known for it. Reading it costs nothing.

    It compares with numbers, and with other extrema, as its `value` does, and `float` takes it. What the
    bounds leave open raises a `QuaksmtError`.

    >>> import quaksmt as qs
    >>> top = qs.top_value(qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup"))
    >>> print(top.value, top.witness, top == 6, top < 5)
    6 (hi)^ω True False
    """

    lower: Value
    upper: Value
    witness: Witness | None = None
    """A word with that value; while the bounds differ, the best word that was found."""
    reason: str | None = None
    """Why the bounds differ."""
    values: tuple[Value, ...] = ()
    """For a ratio, the values of its two sides on the witness."""
    atoms: Mapping[str, Value] = {}
    """As in a `Verdict`."""
    calls: tuple[Call, ...] = ()
    certificate: Certificate | None = None
    uncertified: str | None = None

    index: int | None = None
    """For a quantity with `[*]`, an index that has this value."""
    cause: Cause | None = None
    """Why a delay is infinite: a request is never granted, or all are, but after ever longer waits."""

    _invariant: Any = None

    _asides = ("_invariant", "index", "cause", "values", "atoms", "calls", "certificate", "uncertified")

    @property
    def value(self) -> Value | None:
        """The exact value; None while the bounds differ."""
        return self.lower if self.lower == self.upper else None

    def __float__(self) -> float:
        if self.value is None:
            raise UndecidedError("only bounds are known; convert `.lower` or `.upper`")
        return float(self.value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Extremum):
            return super().__eq__(other) if self.value is None else self.value == other.value
        return isinstance(other, Number) and self._equals(other)

    def __hash__(self) -> int:
        return super().__hash__() if self.value is None else hash(self.value)

    def __lt__(self, other: "Extremum | Fraction | float") -> bool:
        return self._compare(lt, other)

    def __le__(self, other: "Extremum | Fraction | float") -> bool:
        return self._compare(le, other)

    def __gt__(self, other: "Extremum | Fraction | float") -> bool:
        return self._compare(gt, other)

    def __ge__(self, other: "Extremum | Fraction | float") -> bool:
        return self._compare(ge, other)

    def _equals(self, number: Any) -> bool:
        if self.value is None and self.lower <= number <= self.upper:
            raise self._undecided()
        return bool(self.value == number)

    def _compare(self, order: Callable[[Any, Any], bool], other: object) -> bool:
        theirs = (other.lower, other.upper) if isinstance(other, Extremum) else (other,)
        answers = {order(mine, bound) for mine in (self.lower, self.upper) for bound in theirs}
        if len(answers) > 1:
            raise self._undecided()
        return answers.pop()

    def _undecided(self) -> UndecidedError:
        return UndecidedError("only bounds are known, and they leave this open; compare `.lower` or `.upper`")
