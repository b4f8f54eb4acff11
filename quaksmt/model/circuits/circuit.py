"""A sequential circuit, and the traces that stand for its executions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from quaksmt.kernel import Netlist, SequentialNetlist
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.work import checkpoint

Valuation = frozenset[int]
"""The variables that are true. Any other is false."""


class Latch(NamedTuple):
    next: int
    """Its value in the next step, as a function of this one."""
    reset: bool | None = False
    """Its value in the first step; None if that may be either."""


class Circuit(NamedTuple):
    """Some variables of `aig` are latches, and every other one is an input.

    An execution is an infinite sequence of steps. Every constraint holds in each step, and every fairness
    literal in infinitely many.
    """

    aig: Aig
    latches: Mapping[int, Latch]
    constraints: tuple[int, ...] = ()
    fairness: tuple[int, ...] = ()
    never_blocks: bool = False
    """The maker's word that some step meets the constraints in every state that can be reached; or that a
    path counts even if it ends, as one to a bad state does."""
    lasting: int = TRUE
    """The maker's word that in every execution this is true from some step on."""

    @property
    def always_continues(self) -> bool:
        """Is it known that every finite path that meets the constraints begins an execution?"""
        return not self.fairness and (self.never_blocks or not self.constraints)

    @property
    def nexts(self) -> list[int]:
        return [latch.next for latch in self.latches.values()]

    def extended(
        self,
        latches: Mapping[int, Latch] | None = None,
        constraints: Iterable[int] = (),
        fairness: Iterable[int] = (),
    ) -> "Circuit":
        """The circuit with these added. A trace of the result is one of this circuit too."""
        all_constraints = _joined(self.constraints, constraints)
        all_fairness = _joined(self.fairness, fairness)
        never_blocks = self.never_blocks and set(all_constraints) <= set(self.constraints)
        all_latches = {**self.latches, **(latches or {})}
        return Circuit(self.aig, all_latches, all_constraints, all_fairness, never_blocks, self.lasting)

    def extends(self, other: "Circuit") -> bool:
        """Has it all the latches and constraints of `other`? Then what holds of those paths holds of
        these."""
        return (
            self.aig is other.aig
            and other.latches.items() <= self.latches.items()
            and set(other.constraints) <= set(self.constraints)
        )

    def with_flag(self, raised: int, lowered: int = FALSE) -> tuple["Circuit", int]:
        """Add a flag, whose literal is true from each step with `raised` up to the next with `lowered`."""
        latch = self.aig.variable()
        is_up = self.aig.either(latch, raised)
        return self.extended({latch: Latch(self.aig.both(is_up, lowered ^ 1))}), is_up

    def with_rounds(self, literals: Sequence[int]) -> tuple["Circuit", int]:
        """Add a monitor, whose literal is true each time that all the `literals` have been seen anew."""
        aig = self.aig
        if len(literals) <= 1:
            return self, aig.all(literals)
        seen = {(latch := aig.variable()): aig.either(latch, literal) for literal in literals}
        is_round = aig.all(seen.values())
        return self.extended(
            {latch: Latch(aig.both(now, is_round ^ 1)) for latch, now in seen.items()}
        ), is_round

    def cone(self, watched: Iterable[int] = ()) -> "Circuit":
        """The cone of influence of `watched`, the constraints and the fairness literals."""
        roots = [*watched, *self.constraints, *self.fairness]
        needed = set(self.aig.cone(roots, list(self.latches), self.nexts)[0])
        return self._replace(latches={name: latch for name, latch in self.latches.items() if name in needed})

    def netlist(self, watched: Sequence[int] = ()) -> Netlist:
        """One step. Its variables are the latches and then the inputs; its roots the nexts and `watched`."""
        return Netlist(self.aig, [*self.nexts, *watched], list(self.latches))

    def sequential_netlist(self, watched: Sequence[int]) -> SequentialNetlist:
        """The circuit for the kernel, with its resets and constraints."""
        resets = [-1 if reset is None else int(reset) for _, reset in self.latches.values()]
        return SequentialNetlist(self.netlist([self.aig.all(self.constraints), *watched]), resets)

    def started(self, chosen: Valuation) -> Valuation:
        """The initial state in which, of the latches without a reset, those `chosen` are true."""
        resets = ((name, latch.reset) for name, latch in self.latches.items())
        return frozenset(name for name, reset in resets if reset or (reset is None and name in chosen))

    def run(
        self, state: Valuation, steps: Iterable[Valuation], watched: Sequence[int] = ()
    ) -> Iterator[tuple[list[bool], Valuation]]:
        """Simulate the inputs `steps`. Yield the values of `watched` in each, and the state that it leads
        to."""
        for values, following in self.run_packed(self.packed(state), steps, watched):
            yield list(map(bool, values)), self.unpacked(following)

    def run_packed(
        self, state: bytes, steps: Iterable[Valuation], watched: Sequence[int] = ()
    ) -> Iterator[tuple[bytes, bytes]]:
        """`run` for long paths: the values and the states have a byte, 0 or 1, for each literal or latch."""
        netlist, count = self.netlist(watched), len(self.latches)
        inputs = list(netlist.variables[count:])
        for step in steps:
            checkpoint()
            values = netlist.evaluate(state + bytes(map(step.__contains__, inputs)))
            state = values[:count]
            yield values[count:], state

    def packed(self, state: Valuation) -> bytes:
        return bytes(map(state.__contains__, self.latches))

    def unpacked(self, state: bytes) -> Valuation:
        return frozenset(compress(self.latches, state))

    def has_fair_cycle_on(self, trace: "Trace") -> bool:
        """Does the stem come back to a state, and meet every fairness literal in between?"""
        first_visit = {self.started(trace.initial): 0}
        last_met = [-1] * len(self.fairness)
        for step, (values, state) in enumerate(self.run(next(iter(first_visit)), trace.stem, self.fairness)):
            last_met = [step if is_met else last for is_met, last in zip(values, last_met, strict=True)]
            if first_visit.setdefault(state, step + 1) <= min(last_met, default=step):
                return True
        return False


class Trace(NamedTuple):
    """The inputs of each step. It may mention variables that a circuit lacks, and those mean nothing.

    Without a `loop` it is a finite path, and stands for any execution that begins with it. With one it is a
    lasso: the loop ends in the state in which it began, as far as the cone of influence goes. With a `pump`
    too, which is another cycle through that state, it is a growing word: round n takes the pump n times and
    then the loop once.
    """

    initial: Valuation
    """Of the latches without a reset, those that start true."""
    stem: tuple[Valuation, ...]
    loop: tuple[Valuation, ...] = ()
    pump: tuple[Valuation, ...] = ()


def _joined(old: Iterable[int], new: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys([*old, *(literal for literal in new if literal != TRUE)]))
