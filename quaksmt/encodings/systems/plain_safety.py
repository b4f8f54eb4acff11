"""Any AIGER design as a plain safety circuit, which every model checker reads alike.

It has one bad state, no constraint, and a reset for every latch. ABC, for one, takes a constraint for an
output, starts a latch without a reset at 0, and reads no justice property.
"""

from collections.abc import Iterable, Sequence

from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.work import checkpoint


def as_plain_safety(design: Design) -> Design:
    """A design whose bad state can be reached exactly if one of the properties of `design` fails."""
    circuit, failures = design.circuit, list(design.bad)
    for justice in design.justice:
        circuit, closes = with_lasso_detector(circuit, [*justice, *circuit.fairness], circuit.latches)
        failures.append(closes)
    circuit, (bad,) = plain_circuit(circuit, [circuit.aig.any(failures)])
    return Design(circuit, design.inputs, bad=(bad,), symbols=design.symbols)


def plain_circuit(circuit: Circuit, watched: list[int]) -> tuple[Circuit, list[int]]:
    """The circuit with no constraint and no latch without a reset, and the `watched` literals in it."""
    return _without_free_latches(*_without_constraints(circuit, watched))


def with_lasso_detector(
    circuit: Circuit, recurring: Sequence[int], compared: Iterable[int]
) -> tuple[Circuit, int]:
    """Also the literal that a cycle has just closed on which each `recurring` literal was true.

    It guesses the cycle's first step, and saves the `compared` latches (Biere, Artho and Schuppan, FMICS
    2002).
    """
    aig = circuit.aig
    has_saved = aig.variable()
    is_in_cycle = aig.either(has_saved, aig.variable())
    latches, conditions = {has_saved: Latch(is_in_cycle)}, [has_saved]
    for latch in compared:
        checkpoint()
        saved = aig.variable()
        latches[saved] = Latch(aig.select(has_saved, saved, latch))
        conditions.append(aig.agree(saved, latch))
    for literal in recurring:
        was_seen = aig.variable()
        latches[was_seen] = Latch(aig.either(was_seen, aig.both(is_in_cycle, literal)))
        conditions.append(was_seen)
    return circuit.extended(latches), aig.all(conditions)


def _without_constraints(circuit: Circuit, watched: list[int]) -> tuple[Circuit, list[int]]:
    """The watched literals stay false once a constraint has been broken."""
    if not circuit.constraints:
        return circuit._replace(fairness=()), watched
    flagged, is_broken = circuit.with_flag(circuit.aig.all(circuit.constraints) ^ 1)
    return Circuit(circuit.aig, flagged.latches), [circuit.aig.both(x, is_broken ^ 1) for x in watched]


def _without_free_latches(circuit: Circuit, watched: list[int]) -> tuple[Circuit, list[int]]:
    """In the first step, a new input is read in place of each latch that has no reset."""
    aig, free = circuit.aig, [latch for latch, (_, reset) in circuit.latches.items() if reset is None]
    if not free:
        return circuit, watched
    has_started = aig.variable()
    readings = {latch: aig.select(has_started, latch, aig.variable()) for latch in free}
    literals = aig.substituted([*watched, *circuit.nexts], readings)
    watched, nexts = literals[: len(watched)], literals[len(watched) :]
    latches = {
        latch: Latch(following, bool(reset))
        for (latch, (_, reset)), following in zip(circuit.latches.items(), nexts, strict=True)
    }
    return Circuit(aig, {**latches, has_started: Latch(TRUE)}), watched
