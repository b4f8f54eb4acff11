"""Executions: the words that a question about a system ranges over."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.model.display import Displayable
from quaksmt.model.errors import InputError, counted, quoted
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.record import Record
from quaksmt.model.systems.table import Column, Row, Table, word_columns

if TYPE_CHECKING:
    from quaksmt.model.circuits.module import Clock

_NOTHING: Mapping[str, bool] = MappingProxyType({})


class Step(NamedTuple):
    """One step, with the state that it leaves."""

    state: Mapping[str, int | bool]
    """A model's variables, or a circuit's latches."""
    action: str | None = None
    inputs: Mapping[str, bool] = _NOTHING
    outputs: Mapping[str, bool] = _NOTHING
    terms: Mapping[str, Fraction | bool] = _NOTHING
    """The values of the question's terms."""

    def __reduce__(self) -> tuple[object, ...]:
        return Step, (dict(self.state), self.action, *map(dict, self[2:]))


class Stretch(NamedTuple):
    """Steps that round n repeats `share` · n times, or takes once if the share is 0."""

    steps: tuple[Step, ...]
    share: int = 0


class Layout(NamedTuple):
    """How tables and waveforms show an execution. Its system says so, in `TransitionSystem.layout`."""

    columns: Sequence[Column] | None = None
    """The signals as the source declares them. By default, words are guessed from names such as `x[0]`."""
    focus: Collection[str] | None = None
    """The keys of a step that matter to the question. A table leaves out a column that has none of them."""
    clock: "Clock | None" = None
    """A waveform draws it."""
    reset_steps: Sequence[Step] = ()
    """The cycles of reset that lead to the first step."""
    shown_steps: Sequence[Step] = ()
    """Steps whose signals are shown in place of the execution's own, as whole words are for Verilog."""
    caveats: Sequence[str] = ()
    """What to warn of, if the execution is given as a witness."""


class Execution(Record, Displayable):
    """The steps of the `stem`, and then those of the `loop` for ever. It prints as a table of what changes.

    With `phases` in place of a loop, some stretches are repeated more and more often, as in a `GrowingWord`.
    With neither, it is a finite path, and every way to go on has the same answer.

    >>> import quaksmt as qs
    >>> peak = qs.top_value(qs.load("lock.nm").measure("inside", "Sup")).witness
    >>> peak.stem[-1].state, peak.loop
    ({'turn': 2, 'p': 2, 'q': 0}, ())
    """

    stem: tuple[Step, ...]
    loop: tuple[Step, ...]
    phases: tuple[tuple[Stretch, ...], ...]
    _layout: Layout = Layout()

    _asides = ("_layout",)

    def __init__(
        self,
        stem: Iterable[Step] = (),
        loop: Iterable[Step] = (),
        phases: Iterable[Iterable[tuple[Iterable[Step], int]]] = (),
    ) -> None:
        stretches = tuple(tuple(Stretch(tuple(steps), share) for steps, share in phase) for phase in phases)
        vars(self).update(stem=tuple(stem), loop=tuple(loop), phases=stretches)
        if stray := [step for step in self.steps() if not isinstance(step, Step)]:
            raise InputError(f"{quoted(stray[0])} is not a step; take the steps of a witness")
        if not self.steps() or (self.loop and self.phases):
            raise InputError("an execution needs a step, and has either a loop or phases; give a witness")

    @property
    def is_finite(self) -> bool:
        return not self.loop and not self.phases

    def parts(self) -> Iterator[tuple[str, tuple[Step, ...]]]:
        """The stem and the loop, or each stretch of each phase, with a word on how often it is taken."""
        yield "stem", self.stem
        yield "loop", self.loop
        for number, phase in enumerate(self.phases, 1):
            name = f"phase {number}" if len(self.phases) > 1 else "round n"
            for steps, share in phase:
                times = {0: "once", 1: "n times"}.get(share, f"{share}n times")
                yield f"{name}, {times}", steps

    def steps(self) -> list[Step]:
        """The steps of all the `parts`, without repeating any part."""
        return [step for _, steps in self.parts() for step in steps]

    def _with_steps(self, steps: Iterable[Step]) -> "Execution":
        """The same shape, with others in place of the `steps`."""
        fresh = iter(steps)

        def taken(old: Sequence[Step]) -> list[Step]:
            return [next(fresh) for _ in old]

        stem, loop = taken(self.stem), taken(self.loop)
        return Execution(stem, loop, [[(taken(old), share) for old, share in phase] for phase in self.phases])

    def _as_word(self, letters: Iterable[str]) -> Word:
        """The same shape, with letters in place of the `steps`."""
        fresh = iter(letters)
        stem = [next(fresh) for _ in self.stem]
        if self.loop:
            return Lasso(stem, fresh)
        return GrowingWord(
            stem, [[([next(fresh) for _ in old], share) for old, share in phase] for phase in self.phases]
        )

    @staticmethod
    def _along(word: Word, follow: Callable[[Sequence[str]], Iterable[Step]]) -> "Execution":
        """`follow` gives the steps that read the word's parts in turn."""
        blank = Step({})
        if isinstance(word, Lasso):
            letters, shape = (
                word.stem + word.loop,
                Execution([blank] * len(word.stem), [blank] * len(word.loop)),
            )
        else:
            letters = word.stem + tuple(x for phase in word.phases for piece in phase for x in piece.letters)
            phases = [[([blank] * len(own), share) for own, share in phase] for phase in word.phases]
            shape = Execution([blank] * len(word.stem), (), phases)
        return shape._with_steps(follow(letters))

    def _with_layout(self, layout: Layout) -> "Execution":
        laid_out = copy(self)
        vars(laid_out).update(_layout=layout)
        return laid_out

    def _rows(self) -> list[Row]:
        shown = iter(self._layout.shown_steps or self.steps())
        return [
            as_row(next(shown)._replace(terms=step.terms), part, starts_part=number == 0)
            for part, steps in self.parts()
            for number, step in enumerate(steps)
        ]

    def _signals(self) -> Sequence[Column]:
        """The columns of all its inputs, variables and outputs."""
        first = as_row((self._layout.shown_steps or self.steps())[0])
        return list(word_columns(first)) if self._layout.columns is None else self._layout.columns

    def _table(self) -> Table:
        return Table(self._rows(), self._signals(), self._layout.focus)

    def __hash__(self) -> int:
        return hash(tuple((step.action, *step.state.values()) for step in self.steps()))

    def __str__(self) -> str:
        return f"{self._table()}\nand then on in any way" if self.is_finite else str(self._table())

    def __repr__(self) -> str:
        parts = (f"{part}: {counted(len(steps), 'step')}" for part, steps in self.parts() if steps)
        return f"<Execution {', '.join(parts)}>"


def as_row(step: Step, part: str = "", *, starts_part: bool = False) -> Row:
    return Row(
        part,
        starts_part,
        step.action,
        {"inputs": step.inputs, "state": step.state, "outputs": step.outputs, "terms": step.terms},
    )
