"""The states of a system as far as they are explored, and the graph and the executions that they give."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from quaksmt import kernel
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.scheduling import CoreRequest, Priority, beside, reporting
from quaksmt.model.errors import UndecidedError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.work import Steps, Work, checkpoint
from quaksmt.reference.replay import raise_fault

_STEPS_AT_ONCE = 1 << 23
_ROOM_PER_STEP = 24
"""In bytes. The tables that hold the steps so far may double while the next are listed."""
_WORK_PER_OBSERVATION = 3
_WORK_ON_OWN_CORE = 3_000_000
"""An exploration that is known to take longer leaves the spare cores to the solvers."""
_WORK_PER_HANDICAP = 10_000_000
_GREATEST_HANDICAP = 16
"""Even one that cannot end gets some time, since a part of the system may hold a good execution."""


class TooWideError(UndecidedError):
    """One state has too many steps to list."""


class Exploration:
    def __init__(
        self,
        observed: ObservedTerms,
        *,
        keeps_steps: bool = True,
        worth: Callable[[Observation], Fraction] | None = None,
    ) -> None:
        """With a `worth`, it first goes on from the steps that are worth most. Unless it `keeps_steps` it has
        no graph."""
        self.observed = observed
        self.stepper = stepper = observed.source.stepper(
            [*observed.terms, *observed.fairness],
            observed.constraints,
            reads_actions=observed.reads_actions,
            keeps_all_variables=observed.sees_every_latch,
        )
        self.observations: list[Observation] = []
        """Those of all the steps so far."""

        def priority(words: list[int]) -> int:
            letter, values = stepper.decoded(words)
            is_sound = len(values) >= len(observed.terms) and all(
                isinstance(x, int | Fraction) for x in values
            )
            return _in_order(worth(observed.observation(letter, values))) if worth and is_sound else 0

        self.space = kernel.StateSpace(stepper.kernel, stepper.initial, keeps_steps, worth and priority)

    def extend(self, steps: float) -> Work[None]:
        """List until there are so many steps, or all. Raises `MemoryError` in good time."""
        space = self.space
        while not space.is_whole and space.steps < steps:
            checkpoint(room=_ROOM_PER_STEP * space.steps)
            job = space.extend(int(min(steps, space.steps + max(_STEPS_AT_ONCE, space.steps // 2))))
            status = yield from self._run(job)
            if status is kernel.Status.GAVE_UP:
                raise TooWideError("a state has too many steps to list, as with more than 21 free inputs")
            if status is kernel.Status.REFUTED:
                raise_fault(self.observed.as_written, self.stepper.steps(space.path_to_fault()))
        yield from reporting(self._observe(), EXPLICIT, lambda: f"{space.states} states")

    @property
    def handicap(self) -> int:
        """The farther off its end is known to be, the less time it asks for beside other engines."""
        return min(1 + self.space.least_total_work // _WORK_PER_HANDICAP, _GREATEST_HANDICAP)

    def _run(self, job: kernel.Job) -> Work[kernel.Status]:
        request = CoreRequest(Priority.FIRST)
        with Steps(reporting(beside(job, request), EXPLICIT, lambda: f"{job.size} states")) as steps:
            for spent in steps:
                if self.space.least_total_work > _WORK_ON_OWN_CORE:
                    request.priority = Priority.LAST
                yield spent * self.handicap
        return steps.result

    def _observe(self) -> Work[None]:
        for words in self.space.observations()[len(self.observations) :]:
            yield _WORK_PER_OBSERVATION
            letter, values = self.stepper.decoded(words)
            if len(values) < len(self.observed.terms) or self.observed.objection(values):
                raise_fault(self.observed.as_written, self.path_to(len(self.observations))().stem)
            self.observations.append(self.observed.observation(letter, values))
        if self.space.has_deadlock:
            self.observed.warn_of_deadlock()

    def path_to(self, observation: int) -> Callable[[], Execution]:
        """A finite path whose last step has this observation. It is taken now, since an exploration that is
        cut short gives none, and spelt out on demand."""
        path, stepper = self.space.path_to(observation), self.stepper
        return lambda: Execution(stepper.steps(path)[:-1])

    def execution(self, word: Word) -> Execution:
        """For a word whose letters are the numbers of the graph's labels."""
        if isinstance(word, Lasso):
            word = self._closed(word)
        return Execution._along(
            word, lambda letters: self.stepper.steps(self.space.follow(_numbers(letters)))
        )

    def _closed(self, word: Lasso) -> Lasso:
        """The same word, with a loop that ends in the state in which it begins."""
        turns, stem, loop = 1, word.stem, word.loop
        while True:
            path = self.space.follow(_numbers(stem + loop * turns))
            first_visit: dict[tuple[int, ...], int] = {}
            for turn, (state, _) in enumerate(path[len(stem) :: len(loop)]):
                if (start := first_visit.setdefault(tuple(state), turn)) < turn:
                    return Lasso(stem + loop * start, loop * (turn - start))
            turns *= 2


def _numbers(letters: Sequence[str]) -> list[int]:
    return list(map(int, letters))


def _in_order(worth: Fraction) -> int:
    """Only the order of the search depends on it, so it may be rounded."""
    return max(min(int(worth * 1024), 1 << 62), -1 << 62)
