"""The rule for witness circuits (Froleyks, Yu, Preiner, Biere and Heljanko, CAV 2025).

A witness circuit proves that no path of a model reaches a bad state. The two share some inputs and latches,
K. Write R{L} for "the latches L have their resets", F{L} for "in step t they have the next values of step s",
C for the constraints and P for "no bad state". A prime marks the witness circuit, whose latches are L'.

Take a path of the model that meets C. Copy the values of K to the witness circuit, give its other inputs any
values, and start its other latches at their resets, which is possible since these have no cycle. By *reset*
and *transition* that is a path of the witness circuit, and meets C'. By *base* and *step* it always has P'.
By *safety* the model then always has P.
"""

import re
from collections.abc import Callable, Collection, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from quaksmt.checker.aiger import AigerCircuit
from quaksmt.checker.rejection import require
from quaksmt.checker.validity import Conjunctions


class Implication(NamedTuple):
    premises: list[int]
    conclusions: list[int]
    failure: str


def check_witness(
    model: AigerCircuit, witness: AigerCircuit, pause: Callable[[], object] = lambda: None
) -> None:
    """Raise `RejectedError` unless `witness` proves that `model` is safe."""
    require(is_stratified(witness), "the resets of the witness circuit depend on each other in a cycle")
    formulas = Conjunctions(pause)
    for name, (premises, conclusions, failure) in conditions(formulas, model, witness).items():
        require(formulas.implies(premises, conclusions), f'the condition "{name}" fails: {failure}')


def conditions(formulas: Conjunctions, model: AigerCircuit, witness: AigerCircuit) -> dict[str, Implication]:
    """The five implications. `s` and `t` are two steps of the model, and `ws` and `wt` of the witness."""
    shared = shared_variables(model, witness)
    s, t = _TimeFrame(formulas, model, {}), _TimeFrame(formulas, model, {})
    ws, wt = (_TimeFrame(formulas, witness, {own: x.value(shared[own]) for own in shared}) for x in (s, t))
    in_model, everything = {literal // 2 for literal in shared.values()}, range(witness.first_gate)
    return {
        # R{K} ∧ C → R'{K} ∧ C'
        "reset": Implication(
            s.is_reset(in_model) + s.constraints,
            ws.is_reset(shared) + ws.constraints,
            "the witness circuit cannot start as the model does",
        ),
        # F{K} ∧ C(s) ∧ C(t) ∧ C'(s) → F'{K} ∧ C'(t)
        "transition": Implication(
            s.leads_to(t, in_model) + s.constraints + t.constraints + ws.constraints,
            ws.leads_to(wt, shared) + wt.constraints,
            "the witness circuit cannot follow a step of the model",
        ),
        # C ∧ C' ∧ P' → P
        "safety": Implication(
            s.constraints + ws.constraints + ws.is_good,
            s.is_good,
            "the invariant allows a bad state of the model",
        ),
        # R'{L'} ∧ C' → P'
        "base": Implication(
            ws.is_reset(everything) + ws.constraints,
            ws.is_good,
            "the invariant does not hold in every first step",
        ),
        # F'{L'} ∧ C'(s) ∧ C'(t) ∧ P'(s) → P'(t)
        "step": Implication(
            ws.leads_to(wt, everything) + ws.constraints + wt.constraints + ws.is_good,
            wt.is_good,
            "a step leaves the invariant",
        ),
    }


class _TimeFrame:
    """One step of a circuit, as formulas. Its inputs and latches are fresh variables unless `given`."""

    def __init__(self, formulas: Conjunctions, circuit: AigerCircuit, given: Mapping[int, int]) -> None:
        formulas.pause()
        self._equal, self._latches = formulas.equal, list(enumerate(circuit.latches, circuit.first_latch))
        self._values = [
            0,
            *(given[x] if x in given else formulas.variable() for x in range(1, circuit.first_gate)),
        ]
        for left, right in circuit.gates:
            self._values.append(formulas.both(self.value(left), self.value(right)))
        self.constraints = [self.value(literal) for literal in circuit.constraints]
        self.is_good = [self.value(literal) ^ 1 for literal in circuit.bad]

    def value(self, literal: int) -> int:
        return self._values[literal // 2] ^ literal & 1

    def is_reset(self, variables: Collection[int]) -> list[int]:
        resets = ((latch, reset) for latch, (_, reset) in self._latches if latch in variables)
        return [self._equal(self.value(2 * latch), self.value(reset)) for latch, reset in resets]

    def leads_to(self, later: "_TimeFrame", variables: Collection[int]) -> list[int]:
        nexts = ((latch, following) for latch, (following, _) in self._latches if latch in variables)
        return [self._equal(later.value(2 * latch), self.value(following)) for latch, following in nexts]


def is_stratified(circuit: AigerCircuit) -> bool:
    """Can the latches be reset one after another? If not, the circuit might have no first step at all."""
    latches = enumerate(circuit.latches, circuit.first_latch)
    needs = {latch: [reset // 2] for latch, (_, reset) in latches if reset > 1 and reset != 2 * latch}
    if needs:
        gates = enumerate(circuit.gates, circuit.first_gate)
        needs |= {gate: [left // 2, right // 2] for gate, (left, right) in gates}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError:
        return False
    return True


def shared_variables(model: AigerCircuit, witness: AigerCircuit) -> dict[int, int]:
    """For each input or latch of the witness circuit that is in K, its literal in the model.

    The symbol "= 6" gives that literal. With "= 6 name" it is whichever has that name, if any has. A comment
    may list pairs of literals instead. Without either, the inputs are paired in order, and so are the
    latches. The rule is sound for any pairing, so nothing here is trusted.
    """
    named = {name: 2 * variable for variable, name in model.symbols.items()}
    symbols = {x: re.match(r"[^=]*=\s*([0-9]{1,9})\b ?(.*)", name) for x, name in witness.symbols.items()}
    if listed := re.search(r"(?m)^MAPPING +([0-9]{1,9})\b", witness.comment):
        numbers = list(map(int, witness.comment[listed.end() :].split()[: 2 * int(listed[1])]))
        shared = {own // 2: other ^ own & 1 for own, other in zip(numbers[::2], numbers[1::2], strict=True)}
    elif marked := {variable: symbol for variable, symbol in symbols.items() if symbol}:
        shared = {variable: int(symbol[1]) for variable, symbol in marked.items() if not symbol[2]}
        shared |= {variable: named[symbol[2]] for variable, symbol in marked.items() if symbol[2] in named}
    else:
        shared = {1 + at: 2 * (1 + at) for at in range(min(model.inputs, witness.inputs))}
        for at in range(min(len(model.latches), len(witness.latches))):
            shared[witness.first_latch + at] = 2 * (model.first_latch + at)
    require(
        all(
            0 < own < witness.first_gate and 0 < other // 2 < model.first_gate
            for own, other in shared.items()
        ),
        "the witness circuit shares what is not an input or a latch of both circuits",
    )
    return shared
