"""IC3 (Bradley, VMCAI 2011): can a circuit reach a step in which a target is true? See encodings/ic3.md.

Frame k holds every state that k steps or fewer reach. A state that leads to the target is *blocked* in a
frame once the frame before has no step into it, and the reason is generalised to a lemma. If two frames
become equal, they are an invariant.
"""

from collections import defaultdict
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.frames import Cube, Frames
from quaksmt.model.circuits.circuit import Circuit, Trace, Valuation
from quaksmt.model.work import Work

_DECAY = 1.01


class _Obligation(NamedTuple):
    """Under `inputs`, all states of `cube` lead to the next obligation, or else to the target."""

    cube: Cube
    inputs: Valuation
    successor: "_Obligation | None"


class Ic3:
    """It keeps its lemmas from one question to the next, if the next circuit only has more latches."""

    def __init__(self, solver: str | None) -> None:
        self.frames = Frames(solver)
        self._activity: dict[int, float] = defaultdict(float)
        self._bump = 1.0

    def reach(self, circuit: Circuit, target: int) -> Work[Trace | None]:
        """A path whose last step is a target. None says that `frames.invariant()` excludes one."""
        frames = self.frames
        yield frames.aim(circuit, target)
        while True:
            while frames.has_target():
                if trace := (yield from self._block(_Obligation(*frames.predecessor(None), None))):
                    return trace
            if (yield from self._propagate()):
                return None

    def _block(self, first: _Obligation) -> Work[Trace | None]:
        frames, order = self.frames, count(0, -1)
        waiting = [(frames.depth, next(order), first)]
        while waiting:
            level, _, obligation = heappop(waiting)
            if frames.meets_initial(obligation.cube):
                return self._trace(obligation)
            if (blocked := frames.level_of(obligation.cube, level)) is None:
                if (core := frames.unreachable_part(obligation.cube, level)) is None:
                    heappush(waiting, (level, next(order), obligation))
                    heappush(
                        waiting,
                        (
                            level - 1,
                            next(order),
                            _Obligation(*frames.predecessor(obligation.cube), obligation),
                        ),
                    )
                else:
                    blocked = self._learn(self._generalised(core, level, is_ctg=False), level)
                yield frames.work()
            # Trying again further on finds paths that are longer than the frames are many.
            if blocked is not None and blocked < frames.depth:
                heappush(waiting, (blocked + 1, next(order), obligation))
        return None

    def _learn(self, cube: Cube, level: int) -> int:
        """Block `cube` from this level on, as far as that goes."""
        frames = self.frames
        while level < frames.depth and (core := frames.unreachable_part(cube, level + 1)) is not None:
            cube, level = core, level + 1
        frames.add(cube, level)
        self._bump *= _DECAY
        for literal in cube:
            self._activity[literal] += self._bump
        if self._bump > 1e100:
            self._activity, self._bump = (
                defaultdict(float, {x: a / self._bump for x, a in self._activity.items()}),
                1.0,
            )
        return level

    def _generalised(self, cube: Cube, level: int, *, is_ctg: bool) -> Cube:
        """Drop literals for as long as the frame before has no step into the cube from outside. Those that
        lemmas rarely have go first, and those of a lemma in the frame before go last (Xia et al., CAV
        2023)."""
        parent, activity = self.frames.parent_of(cube, level), self._activity
        needed: set[int] = set()
        for literal in sorted(cube, key=lambda literal: (literal in parent, activity[literal])):
            if literal in cube and len(cube) > 1:
                smaller = self._narrowed([x for x in cube if x != literal], level, needed, is_ctg)
                if smaller is None:
                    needed.add(literal)
                else:
                    cube = smaller
        return cube

    def _narrowed(self, cube: Cube, level: int, needed: set[int], is_ctg: bool) -> Cube | None:
        """A part of `cube` that can be blocked. A state that leads into it is blocked first if it can be, or
        else joins it (Hassan, Bradley and Somenzi, FMCAD 2013)."""
        frames, ctgs = self.frames, 0
        while not frames.meets_initial(cube):
            cube = sorted(cube, key=self._activity.__getitem__, reverse=True)
            if (core := frames.unreachable_part(cube, level)) is not None:
                return core
            if is_ctg or level == 1:
                return None
            source, _ = frames.predecessor(cube)
            if (
                ctgs < tuning.MOST_CTGS
                and not frames.meets_initial(source)
                and (core := frames.unreachable_part(source, level - 1)) is not None
            ):
                ctgs += 1
                self._learn(self._generalised(core, level - 1, is_ctg=True), level - 1)
                continue
            shared = set(source).intersection(cube)
            if not needed <= shared or len(shared) == len(cube):
                return None
            cube, ctgs = list(shared), 0
        return None

    def _propagate(self) -> Work[bool]:
        """Open a frame, and move lemmas on where they hold. Has a frame become an invariant?"""
        frames = self.frames
        frames.open()
        for level in range(frames.take_lowest_change(), frames.depth):
            for lemma in frames.lemmas_at(level):
                if (
                    frames.has(lemma, level)
                    and (core := frames.unreachable_part(list(lemma), level + 1, is_known=True)) is not None
                ):
                    frames.add(core, level + 1, is_moved=True)
                yield frames.work()
            if not frames.lemmas_at(level):
                frames.close(level)
                return True
        return False

    def _trace(self, first: _Obligation) -> Trace:
        steps, obligation = [first.inputs], first
        while obligation.successor is not None:
            obligation = obligation.successor
            steps.append(obligation.inputs)
        return Trace(self.frames.true_latches(first.cube), tuple(steps))
