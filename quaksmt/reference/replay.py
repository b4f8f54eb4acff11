"""Checking that an execution is one of its system, step by step."""

from collections.abc import Iterator, Sequence
from typing import NoReturn

from quaksmt.model.errors import InputError, InternalError
from quaksmt.model.systems.execution import Execution, Step
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.systems.terms import Term
from quaksmt.model.systems.transition_system import NO_ACTION
from quaksmt.reference.interpreter import Interpreter, Move, State


def observed_along(sight: ObservedTerms, execution: Execution) -> tuple[Execution, list[Observation]]:
    """The execution with its outputs and the values of the terms, and what the question sees of each step."""
    interpreter = Interpreter.of(sight.source)
    if execution.is_finite and not sight.source.always_continues:
        raise _is_none("it is finite, and this system need not go on")
    moves, steps, observed = _replayed(interpreter, execution, sight.terms), [], []
    for step, move in zip(execution.steps(), moves, strict=True):
        observed.append(seen := observation(sight, interpreter, move))
        terms = {
            written.text or "reward": bool(x) if written.is_condition else x
            for written, x in seen.values.items()
            if written.text != "1"
        }
        steps.append(step._replace(outputs=interpreter.outputs(move), terms=terms))
    return execution.with_steps(steps), observed


def observation(sight: ObservedTerms, interpreter: Interpreter, move: Move) -> Observation:
    values = [interpreter.value(term, move.seen, move.action) for term in sight.terms]
    if error := sight.objection(values):
        raise error
    fairness = [move.seen[literal] for literal in interpreter.fairness]
    return sight.observation(
        sight.source.letters[move.action if sight.reads_actions else NO_ACTION], values + fairness
    )


def _replayed(interpreter: Interpreter, execution: Execution, terms: Sequence[Term]) -> list[Move]:
    """The move of each of its steps. A loop need only close as far as the terms can tell."""
    steps, telling = execution.steps(), interpreter.telling(terms)
    states, moves = [interpreter.state_of(steps[0])], list[Move]()
    if not interpreter.is_initial(states[0]):
        raise _is_none("its first state is not initial")

    def are_alike(one: State, other: State) -> bool:
        return all(one[place] == other[place] for place in telling)

    cycles = list(_cycles(execution))
    for at, step in enumerate(steps):
        shown = [interpreter.state_of(later)[: len(later.state)] for later in steps[at + 1 : at + 2]]
        fitting = (
            move
            for move in interpreter.moves(states[at], step)
            if all(move.target[: len(state)] == state for state in shown)
            and all(are_alike(move.target, states[start]) for start, end in cycles if end == at + 1)
        )
        if (move := next(fitting, None)) is None:
            raise _is_none(f"the system cannot take step {at} to the state that follows")
        moves.append(move)
        states.append(move.target)
    recurring = moves[len(execution.stem) :]
    if not all(any(move.seen[literal] for move in recurring) for literal in interpreter.fairness):
        raise _is_none("it misses a fairness literal")
    return moves


def _cycles(execution: Execution) -> Iterator[tuple[int, int]]:
    """Where each part that is repeated starts and ends among the steps."""
    at = len(execution.stem)
    if execution.loop:
        yield at, at + len(execution.loop)
    for phase in execution.phases:
        start = at
        for steps, share in phase:
            yield from [(at, at + len(steps))] * bool(share)
            at += len(steps)
        yield start, at


def _is_none(why: str) -> InputError:
    return InputError(
        f"this is no execution of the system: {why}; give a witness of this system and its constants"
    )


def raise_fault(sight: ObservedTerms, way: Sequence[Step]) -> NoReturn:
    """Raise the error that the model, or one of the terms, has in the state of the last step."""
    interpreter = Interpreter.of(sight.source)
    state = interpreter.state_of(way[-1])
    try:
        for move in interpreter.moves(state, way[-1] if way[-1].inputs else None):
            observation(sight, interpreter, move)
    except InputError as error:
        raise _with_way(error, way) from None
    raise InternalError("a search has found a fault in the model that the interpreter does not")


def _with_way(error: InputError, way: Sequence[Step]) -> InputError:
    """The error, and in the same line the steps that lead to it, the last few if they are many."""
    shown = [*way[-1].state.items(), *way[-1].inputs.items()][:40]
    state = ", ".join(f"{name}={str(value).lower()}" for name, value in shown)
    changes = [
        f"[{before.action or ''}] "
        + " ".join(
            f"{name}={str(value).lower()}"
            for name, value in after.state.items()
            if value != before.state[name]
        )
        for before, after in zip(way[-13:], way[-13:][1:], strict=False)
    ]
    steps = f"{len(way) - 1} step{'s' * (len(way) != 2)}: {'… → ' * (len(way) > 13)}{' → '.join(changes)}"
    return type(error)(
        f"{error} (in the state {state}, {f'after {steps}' if changes else 'which is initial'})"
    )
