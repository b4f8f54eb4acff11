"""Checking that an execution is one of its system, step by step."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice, pairwise
from typing import NoReturn

from quaksmt.model.errors import InputError, InternalError, UnsupportedError
from quaksmt.model.systems.execution import Execution, Step
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.reference.deadline import check_time
from quaksmt.reference.interpreter.base import Memory, Move, Returns, no_execution
from quaksmt.reference.observer import Observer

_MOST_SHOWN_VARIABLES = 40
_MOST_SHOWN_STEPS = 12


def observed_along(observed: ObservedTerms, execution: Execution) -> tuple[Execution, list[Observation]]:
    """Replay an execution. The result has its outputs and terms filled in, and an observation of each step.

    If the first turns of its loop remember other things than later ones, they become part of the stem.
    """
    if execution.is_finite and not observed.every_path_counts:
        raise no_execution("it is finite, and this system need not go on")
    observer, steps, returns = Observer(observed), execution.steps(), _returns(execution)
    ends = {at + 1 for at in returns}.union(*returns.values())
    memories = {0: observer.initial_memory}
    filled, observations = list[Step](), list[Observation]()
    shown: dict[int, Mapping[str, Fraction | bool]] = {}
    for at, (move, memory) in enumerate(_remembering(observer, observer.interpreter.along(steps, returns))):
        if not observer.is_assumed(move):
            raise no_execution(f"step {at} breaks an assumption")
        observations.append(seen := observer.observation(move))
        if id(seen) not in shown:
            shown[id(seen)] = _shown_terms(seen)
        state, action, inputs, *_ = steps[at]
        filled.append(Step(state, action, inputs, move.outputs, shown[id(seen)]))
        if at + 1 in ends:
            memories[at + 1] = memory
    if any(memories[at + 1] != memories[start] for at, starts in returns.items() for start in starts):
        return observed_along(observed, _unrolled(observer, execution, memories[len(execution.stem)]))
    recurring = [seen.fairness for seen in observations[len(execution.stem) :]]
    if not observed.may_end and not all(map(any, zip(*recurring, strict=True))):
        raise no_execution("it misses a fairness condition")
    return execution._with_steps(filled), observations


def _shown_terms(seen: Observation) -> dict[str, Fraction | bool]:
    return {
        written.text or "reward": bool(value) if written.is_condition else value
        for written, value in seen.values.items()
        if written.text != "1"
    }


def _remembering(
    observer: Observer, moves: Iterable[Move], memory: Memory | None = None
) -> Iterator[tuple[Move, Memory]]:
    """Yield each of consecutive moves with its memory, and the memory that it leaves."""
    memory = observer.initial_memory if memory is None else memory
    for move in moves:
        check_time()
        if memory:
            move = move._replace(memory=memory)
            memory = observer.memory_after(move)
        yield move, memory


def _returns(execution: Execution) -> Returns:
    returns, at = defaultdict[int, list[int]](list), len(execution.stem)
    if execution.loop:
        returns[at + len(execution.loop) - 1].append(at)
    for phase in execution.phases:
        start = at
        for steps, share in phase:
            if share and steps:
                returns[at + len(steps) - 1].append(at)
            at += len(steps)
        if at > start:
            returns[at - 1].append(start)
    return returns


def _unrolled(observer: Observer, execution: Execution, memory: Memory) -> Execution:
    """The same lasso, with a loop that ends with the memory that it starts with. `memory` is the stem's."""
    stem, loop = execution.stem, execution.loop
    if not loop:
        raise UnsupportedError(
            "this question remembers earlier steps, and they differ between the turns of this execution's "
            "phases; give a lasso, or a witness of this question"
        )
    moves = list(islice(observer.interpreter.along(execution.steps(), _returns(execution)), len(stem), None))
    turns: dict[Memory, int] = {}
    while memory not in turns:
        turns[memory] = len(turns)
        *_, (_, memory) = _remembering(observer, moves, memory)
    steps = observer.interpreter.unrolled([*stem, *loop * len(turns)])
    start = len(stem) + turns[memory] * len(loop)
    return Execution(steps[:start], steps[start:])


def raise_fault(observed: ObservedTerms, path: Sequence[Step]) -> NoReturn:
    """Raise the error that the model, or one of the terms, has in the state of the last step."""
    observer = Observer(observed)
    memory = observer.initial_memory
    if memory and len(path) > 1:
        *_, (_, memory) = _remembering(observer, observer.interpreter.along(path[:-1], {}))
    try:
        for move in observer.interpreter.moves_at(path[-1]):
            if observer.is_assumed(move := move._replace(memory=memory)):
                observer.observation(move)
    except InputError as error:
        raise type(error)(f"{error} ({_whereabouts(path)})") from None
    raise InternalError("a search has found a fault in the model that the interpreter does not")


def _whereabouts(path: Sequence[Step]) -> str:
    """Describe the last state of a path in one line, with the last few steps that lead to it."""
    shown = [*path[-1].state.items(), *path[-1].inputs.items()][:_MOST_SHOWN_VARIABLES]
    state = ", ".join(f"{name}={str(value).lower()}" for name, value in shown)
    if len(path) == 1:
        return f"in the state {state}, which is initial"
    changes = ["…"] if len(path) - 1 > _MOST_SHOWN_STEPS else []
    for before, after in pairwise(path[-_MOST_SHOWN_STEPS - 1 :]):
        changed = (f"{name}={str(x).lower()}" for name, x in after.state.items() if x != before.state[name])
        changes.append(f"[{before.action or ''}] {' '.join(changed)}")
    count = "1 step" if len(path) == 2 else f"{len(path) - 1} steps"
    return f"in the state {state}, after {count}: {' → '.join(changes)}"
