"""Proving the claim of a bound: by IC3, with the help of the search's own proof, or by a table of states."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from quaksmt.checker.monitors import RunningSum
from quaksmt.checker.system_claims import Allowances, Bound
from quaksmt.engines.certifying import tuning
from quaksmt.engines.certifying.claims import MonitoredSystem, SafetyClaim, SystemClaim
from quaksmt.engines.certifying.reuse import carried_over
from quaksmt.engines.certifying.state_tables import StateTable
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.simplification import simplify
from quaksmt.engines.scheduling import race, reporting, within
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.bits import constant_bits, is_at_least
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.errors import UndecidedError
from quaksmt.model.work import Work

CERTIFICATE = "certificate"


class ClaimProof(NamedTuple):
    allowed: Allowances
    claim: SafetyClaim
    invariant: Invariant


def prove_claim(system: SystemClaim, known: Invariant | None, solver: str | None) -> Work[ClaimProof]:
    """`known` is an invariant that the search has proved. The claim must be true, or else this may not
    end."""
    known = known and carried_over(known, system.circuit, system.registers)
    if known is not None and system.bound is None and known.target == system.forbidden:
        return ClaimProof(Allowances(), system.as_safety(Allowances()), known)
    backlog = _backlog(system.bound)
    monitored = system.monitored(backlog)
    table = StateTable(monitored, backlog)

    def by_table(most_states: int, delay: int = 0) -> Work[ClaimProof | None]:
        yield delay
        is_whole = yield from reporting(table.explore(most_states), CERTIFICATE, lambda: "listing the states")
        return ClaimProof(*table.proof()) if is_whole else None

    if known is None and (
        proof := (yield from within(tuning.WORK_ON_FEW_STATES, by_table(tuning.FEW_STATES)))
    ):
        return proof
    by_ic3 = _by_ic3(monitored, backlog, known, solver)
    proof = yield from race((1, by_ic3), (1, by_table(tuning.MOST_STATES, tuning.IC3_HEAD_START)))
    assert proof is not None
    return proof


def _backlog(bound: Bound | None) -> int:
    if bound is None or bound.handshake is None or not bound.handshake.is_in_order:
        return 0
    if not bound.is_ceiling:
        return tuning.BACKLOG
    # At most one request comes in each step, so no more can be open than the longest wait has steps.
    return 0 if isinstance(bound.value, float) else max(0, int(bound.value) + 1)


def _by_ic3(
    monitored: MonitoredSystem, backlog: int, known: Invariant | None, solver: str | None
) -> Work[ClaimProof | None]:
    """Try greater and greater allowances."""
    for allowed in _allowances(monitored, backlog):
        claim, bad = monitored.claim(allowed)
        if (invariant := (yield from _prove_safety(claim, known, solver, bad.counters))) is not None:
            return ClaimProof(allowed, claim, invariant)
        if monitored.system.bound is None:
            raise UndecidedError("a property holds only under the automata that are assumed")
    return None


def _allowances(monitored: MonitoredSystem, backlog: int) -> Iterator[Allowances]:
    breach = monitored.breach
    if breach.gain is None:
        for attempt in count():
            yield Allowances((1 << attempt) - 1, 0, backlog)
    assert breach.gain is not None
    greatest_gain = max(0, breach.gain.constant + sum(breach.gain.factors.values()))
    for attempt in count():
        # Without fairness every cycle counts, and enough credit is all that is needed.
        rounds = 0 if breach.is_round == TRUE else 1 + attempt // 3
        yield Allowances(rounds, greatest_gain << attempt, backlog)


def _prove_safety(
    claim: SafetyClaim, known: Invariant | None, solver: str | None, sums: Sequence[RunningSum] = ()
) -> Work[Invariant | None]:
    """An invariant for the claim, or None if it is false. IC3 only has to add to what is `known`."""
    circuit, facts = claim.circuit, tuple[int, ...]()
    if known is not None:
        circuit, facts = circuit.extended(known.circuit.cone(known.literals).latches), known.literals
    seen, bad, meanings = _in_unary(circuit.extended(constraints=facts), claim.bad, sums)
    with SafetyProver(solver, (yield from simplify(seen, [bad]))) as prover:
        answer = yield from reporting(prover.reach(seen, bad), CERTIFICATE, lambda: prover.progress)
    if not isinstance(answer, Invariant):
        return None
    history = {x: latch for x, latch in answer.circuit.latches.items() if x not in seen.latches}
    replaced = circuit.aig.substituted(
        [*answer.literals, *(latch.next for latch in history.values())], meanings
    )
    lemmas, nexts = replaced[: len(answer.literals)], replaced[len(answer.literals) :]
    history = {x: Latch(following, history[x].reset) for x, following in zip(history, nexts, strict=True)}
    return Invariant(circuit.extended(history), claim.bad, (*facts, *lemmas, *_within_limits(circuit, sums)))


def _is_small(counter: RunningSum, circuit: Circuit) -> bool:
    return 1 < counter.limit <= tuning.MOST_UNARY_LATCHES and all(x in circuit.latches for x in counter.bits)


def _in_unary(circuit: Circuit, bad: int, sums: Sequence[RunningSum]) -> tuple[Circuit, int, dict[int, int]]:
    """The same circuit and bad state, where each small sum has a latch for "at least 1", "at least 2" and so
    on in place of its bits. Also gives what these latches are in terms of the bits."""
    aig, latches, ordered = circuit.aig, dict(circuit.latches), list[int]()
    meanings, decoded = dict[int, int](), dict[int, int]()
    for counter in (counter for counter in sums if _is_small(counter, circuit)):
        following = [latches.pop(bit).next for bit in counter.bits]
        levels = [aig.variable() for _ in range(counter.limit)]
        for value, level in enumerate(levels, 1):
            latches[level] = Latch(is_at_least(aig, following, constant_bits(value)))
            meanings[level] = is_at_least(aig, counter.bits, constant_bits(value))
        ordered += map(aig.implies, levels[1:], levels)
        is_exactly = [*map(aig.both, levels, [level ^ 1 for level in levels[1:]]), levels[-1]]
        for place, bit in enumerate(counter.bits):
            decoded[bit] = aig.any(x for value, x in enumerate(is_exactly, 1) if value >> place & 1)
    nexts = [latch.next for latch in latches.values()]
    bad, *roots = aig.substituted([bad, *nexts, *circuit.constraints], decoded)
    latches = {x: Latch(following, latches[x].reset) for x, following in zip(latches, roots, strict=False)}
    return Circuit(aig, latches, (*roots[len(latches) :], *ordered)), bad, meanings


def _within_limits(circuit: Circuit, sums: Sequence[RunningSum]) -> list[int]:
    """In unary a sum cannot be above its limit, so the invariant must say that its bits are not either."""
    small = (counter for counter in sums if _is_small(counter, circuit))
    return [is_at_least(circuit.aig, constant_bits(counter.limit), counter.bits) for counter in small]
