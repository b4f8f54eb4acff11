"""The interpreter of circuits. It looks only at the cone of influence, and at what a witness records."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import islice, product

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.reset import Reset
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.terms import Term, Type, VariableTerm, variables_of
from quaksmt.model.systems.transition_system import NO_ACTION
from quaksmt.reference.deadline import check_time
from quaksmt.reference.interpreter.base import (
    Interpreter,
    Move,
    Returns,
    State,
    impossible_step,
    no_value,
    not_initial,
)

_ROWS_AT_ONCE = 512
"""More would save little time, and each takes a byte for every gate."""


class GateInterpreter(Interpreter):
    """A state has a byte for each latch in the cone. A loop need only close on those."""

    def __init__(self, system: GateSystem, terms: Sequence[Term]) -> None:
        self._system, self._circuit = system, system.design.circuit
        self.fairness = [VariableTerm(literal, Type.BOOL, (0, 1)) for literal in self._circuit.fairness]
        justice = zip(system.justice, system.design.justice, strict=True)
        self.rounds = {signal: literals for signal, literals in justice if len(literals) > 1}
        mentioned = variables_of(*terms, *self.fairness)
        watched = {literal for signal in mentioned for literal in self.rounds.get(signal, [signal])}
        self._places = {literal: place for place, literal in enumerate(watched)}
        self._cone = self._influencing([*watched, *self._circuit.constraints])

    def place_of(self, index: int) -> int:
        return self._places[index]

    def initial_states(self) -> Iterator[State]:
        resets = (self._circuit.latches[latch].reset for latch in self._in_cone.latches.values())
        return map(bytes, product(*((0, 1) if reset is None else (reset,) for reset in resets)))

    def moves(self, state: State) -> Iterator[Move]:
        inputs = product((0, 1), repeat=len(self._in_cone.inputs))
        return filter(None, self._in_cone.moves(bytes((*state, *values)) for values in inputs))

    def moves_at(self, step: Step) -> Iterator[Move]:
        return filter(None, self._in_cone.moves([self._in_cone.row(step)]))

    def along(self, steps: Sequence[Step], returns: Returns) -> Iterator[Move]:
        part = self._recorded(steps[0])
        latches, state = list(part.latches.values()), part.state(steps[0])
        resets = (self._circuit.latches[latch].reset for latch in latches)
        if any(reset not in (None, value) for reset, value in zip(resets, state, strict=True)):
            raise not_initial()
        for at, (row, move) in enumerate(part.rows_and_moves(map(part.row, steps))):
            if not row.startswith(state):
                raise impossible_step(at - 1)
            if move is None:
                raise impossible_step(at)
            state = bytes(move.target)
            for start in returns.get(at, ()):
                ends = zip(latches, state, part.state(steps[start]), strict=True)
                if any(now != before for latch, now, before in ends if latch in self._cone):
                    raise impossible_step(at)
            yield move

    def unrolled(self, steps: Sequence[Step]) -> Sequence[Step]:
        """The latches outside the cone may differ from turn to turn, so they are simulated anew."""
        part, path = self._recorded(steps[0]), [steps[0]]
        for step in steps[1:]:
            (move,) = part.moves([part.row(path[-1])])
            assert move is not None
            path.append(step._replace(state=dict(zip(part.latches, map(bool, move.target), strict=True))))
        return path

    @cached_property
    def _in_cone(self) -> "_Subcircuit":
        return _Subcircuit(self._system, self._cone, list(self._places), {})

    def _recorded(self, step: Step) -> "_Subcircuit":
        """The cone, with whatever else the step gives a value, and the outputs that follow from those."""
        system = self._system
        latches = [system.latches[name] for name in step.state if name in system.latches]
        inputs = [system.inputs[name] for name in step.inputs if name in system.inputs]
        variables = self._cone | self._influencing(latches) | set(inputs)
        known = _determined(self._circuit.aig, system.outputs.values(), variables)
        outputs = {name: literal for name, literal in system.outputs.items() if literal in known}
        return _Subcircuit(system, variables, list(self._places), outputs)

    def _influencing(self, literals: Iterable[int]) -> set[int]:
        """The latches and inputs that the literals depend on, in their own step or an earlier one."""
        latches = self._circuit.latches
        nodes = _fan_in(self._circuit.aig, literals, {x: latch.next for x, latch in latches.items()})
        return {node for node, operands in nodes.items() if operands is None and node != FALSE}


class ResetInterpreter(GateInterpreter):
    """Lists the moves of a circuit after its reset, by simulating the cycles of reset from power-up. Of the
    `reset` it takes only the active levels and the number of cycles."""

    def __init__(self, at_power_up: GateSystem, terms: Sequence[Term], reset: Reset) -> None:
        super().__init__(at_power_up, terms)
        self._active, self._cycles = reset.active, len(reset.cycles)

    def initial_states(self) -> Iterator[State]:
        states = set(super().initial_states())
        for _ in range(self._cycles):
            rows = (row for state in states for row in self._rows(state, is_resetting=True))
            states = set(self._in_cone.targets(rows))
        return iter(states)

    def moves(self, state: State) -> Iterator[Move]:
        return filter(None, self._in_cone.moves(self._rows(state, is_resetting=False)))

    def _rows(self, state: State, *, is_resetting: bool) -> Iterator[bytes]:
        levels = {input: [is_high == is_resetting] for input, is_high in self._active.items()}
        choices = (levels.get(input, [False, True]) for input in self._in_cone.inputs.values())
        return (bytes((*state, *values)) for values in product(*choices))


class _Subcircuit:
    """Some latches and inputs, among which are all that those latches depend on.

    A *row* has a byte for each of the latches, and then for each of the inputs.
    """

    def __init__(
        self,
        system: GateSystem,
        variables: Collection[int],
        watched: Sequence[int],
        outputs: Mapping[str, int],
    ) -> None:
        circuit = system.design.circuit
        self.latches = {name: literal for name, literal in system.latches.items() if literal in variables}
        self.inputs = {name: literal for name, literal in system.inputs.items() if literal in variables}
        nexts = [circuit.latches[latch].next for latch in self.latches.values()]
        self._groups = [circuit.constraints, watched, nexts, list(outputs.values())]
        nodes = _fan_in(circuit.aig, [literal for group in self._groups for literal in group], {})
        self._gates = [(node, *operands) for node, operands in sorted(nodes.items()) if operands]
        self._named_outputs = cache(lambda values: dict(zip(outputs, map(bool, values), strict=True)))

    def state(self, step: Step) -> bytes:
        return _bits(step.state, self.latches)

    def row(self, step: Step) -> bytes:
        return _bits(step.state, self.latches) + _bits(step.inputs, self.inputs)

    def moves(self, rows: Iterable[bytes]) -> Iterator[Move | None]:
        return (move for _, move in self.rows_and_moves(rows))

    def rows_and_moves(self, rows: Iterable[bytes]) -> Iterator[tuple[bytes, Move | None]]:
        """Each row with its move, or with None if it breaks a constraint."""
        for row, constraints, watched, target, outputs in self._with_values(rows):
            move = Move(watched, NO_ACTION, target, (), self._named_outputs(outputs))
            yield row, move if all(constraints) else None

    def targets(self, rows: Iterable[bytes]) -> Iterator[bytes]:
        """The state that follows each row, regardless of the constraints."""
        return (target for *_, target, _ in self._with_values(rows))

    def _with_values(self, rows: Iterable[bytes]) -> Iterator[tuple[bytes, ...]]:
        """Each row, followed by the values of each group of literals."""
        waiting = iter(rows)
        while some := list(islice(waiting, _ROWS_AT_ONCE)):
            check_time()
            yield from zip(some, *self._simulated(some), strict=True)

    def _simulated(self, rows: Sequence[bytes]) -> list[list[bytes]]:
        """For each group of literals and each row, their values. An integer holds one literal in all rows."""
        count, variables = len(rows), [*self.latches.values(), *self.inputs.values()]
        true = int.from_bytes(b"\1" * count)
        value = {FALSE: 0, TRUE: true}
        for variable, column in zip(variables, _transposed(rows, len(variables)), strict=True):
            value[variable] = own = int.from_bytes(column)
            value[variable ^ 1] = own ^ true
        for gate, left, right in self._gates:
            value[gate] = own = value[left] & value[right]
            value[gate ^ 1] = own ^ true
        return [_transposed([value[x].to_bytes(count) for x in group], count) for group in self._groups]


def _transposed(rows: Sequence[bytes], width: int) -> list[bytes]:
    joined = b"".join(rows)
    return [joined[column::width] for column in range(width)]


def _bits(given: Mapping[str, int | bool], names: Iterable[str]) -> bytes:
    try:
        bits = bytes(map(given.__getitem__, names))
        if not bits.strip(b"\0\1"):
            return bits
    except (KeyError, TypeError, ValueError):
        pass
    raise no_value(next(x for x in names if not isinstance(given.get(x), int) or given[x] not in (0, 1)))


def _fan_in(aig: Aig, literals: Iterable[int], nexts: Mapping[int, int]) -> dict[int, tuple[int, int] | None]:
    """The nodes that the literals depend on, each gate with its operands. A latch depends on its `nexts`."""
    nodes: dict[int, tuple[int, int] | None] = {}
    waiting = list(literals)
    while waiting:
        if (node := waiting.pop() & ~1) not in nodes:
            check_time()
            nodes[node] = operands = aig.operands(node)
            waiting += operands or [nexts.get(node, FALSE)]
    return nodes


def _determined(aig: Aig, literals: Collection[int], variables: Iterable[int]) -> set[int]:
    """Those of the literals that depend on no others than these variables.

    The search below a literal ends at the first other variable, since a whole memory may lie behind it.
    """
    known, unknown = {FALSE, *variables}, set[int]()
    for literal in literals:
        path = [literal & ~1]
        while path:
            check_time()
            if (node := path[-1]) in known:
                path.pop()
            elif node in unknown or (operands := aig.operands(node)) is None:
                unknown.update(path)
                break
            elif missing := [x & ~1 for x in operands if x & ~1 not in known]:
                path.append(missing[0])
            else:
                known.add(node)
    return {literal for literal in literals if literal & ~1 in known}
