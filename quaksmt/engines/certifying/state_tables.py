"""An invariant that lists the reachable states, each with the most that the claim's counters can hold there.

The counters are no part of the states. A *potential* bounds the running sum in each state, and a *rank* the
count of rounds; both are longest paths. Where no execution can go on fairly, the sum may have no such bound.
So each state has two ranks: one for paths that are *tight*, with the sum within its potential and no overflow
pending, and one for *loose* paths, of which nothing else is known.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.checker.monitors import LinearForm, RunningSum
from quaksmt.checker.system_claims import Allowances
from quaksmt.engines.certifying import tuning
from quaksmt.engines.certifying.claims import MonitoredSystem, SafetyClaim
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.bits import constant_bits, is_at_least
from quaksmt.model.errors import UndecidedError
from quaksmt.model.work import Work, checkpoint

_UNREACHED = -1
_WORK_AT_ONCE = 20_000

_Edges = list[list[tuple[int, int | None]]]
"""For each node, the target and the gain of each edge. A gain of None sets the count to 0."""


class _CountedStep(NamedTuple):
    """What the counters see of a step."""

    is_suspect: bool
    is_round: bool
    gain: int | None
    """None if the running sum is 0 after it."""


class StateTable:
    def __init__(self, monitored: MonitoredSystem, backlog: int) -> None:
        self._monitored, self._backlog, breach = monitored, backlog, monitored.breach
        self._limit: int | None
        self._gain, counts, self._limit = breach.waited or (breach.gain or LinearForm(0, {}), TRUE, None)
        watched = [monitored.system.forbidden, breach.suspect, breach.is_round, counts, *self._gain.factors]
        self._circuit = circuit = monitored.circuit.cone(watched)
        resets = [-1 if latch.reset is None else int(latch.reset) for latch in circuit.latches.values()]
        self._graph = kernel.CircuitGraph(
            circuit.netlist([circuit.aig.all(circuit.constraints), *watched]), resets
        )
        self._is_too_complex = False

    def explore(self, most_states: int) -> Work[bool]:
        """Go on listing the states. True if there are no more than `most_states`."""
        graph = self._graph
        while not graph.is_whole:
            if self._is_too_complex or graph.size > most_states or graph.steps > tuning.MOST_STEPS:
                return False
            self._is_too_complex = not graph.extend(_WORK_AT_ONCE)
            yield _WORK_AT_ONCE
        return True

    def proof(self) -> tuple[Allowances, SafetyClaim, Invariant]:
        """Once all states are listed: allowances that suffice, their claim, and its invariant."""
        sources, targets, observed = self._graph.columns()
        kinds = list(map(self._step, self._graph.observations()))
        steps = list(zip(sources, targets, map(kinds.__getitem__, observed), strict=True))
        potentials, is_lossy = self._potentials(steps)
        ranks = _longest_paths(self._rounds(steps, is_lossy), [0] + [_UNREACHED] * (2 * self._graph.size - 1))
        credit = max(potentials) if self._monitored.breach.gain else 0
        allowed = Allowances(max(ranks), credit, self._backlog)
        claim, bad = self._monitored.claim(allowed)
        aig, counted = claim.circuit.aig, {bit for counter in bad.counters for bit in counter.bits}
        known = self._monitored.circuit.latches
        is_pending = aig.any(x for x in claim.circuit.latches if x not in known and x not in counted)

        def leaf(potential: int, tight: int, loose: int) -> int:
            is_tight = aig.both(is_pending ^ 1, _at_most(aig, bad.total, potential))
            if tight <= loose:
                return _at_most(aig, bad.rounds, loose)
            return aig.either(
                aig.both(is_tight, _at_most(aig, bad.rounds, tight)), _at_most(aig, bad.rounds, loose)
            )

        rows = list(zip(potentials, ranks[::2], ranks[1::2], strict=True))
        leaves = {row: leaf(*row) for row in set(rows)}
        table = {
            _number(words): leaves[row] for words, row in zip(self._graph.states()[1:], rows[1:], strict=True)
        }
        latches = self._circuit.latches
        resets = (x ^ (not latch.reset) for x, latch in latches.items() if latch.reset is not None)
        holds = aig.either(aig.all([*resets, leaves[rows[0]]]), _decision_diagram(aig, list(latches), table))
        needed = {**latches, **claim.circuit.latches}
        return allowed, claim, Invariant(claim.circuit._replace(latches=needed), claim.bad, (holds,))

    def _step(self, words: Sequence[int]) -> _CountedStep:
        bits = _number(words)
        if bits & 1:
            raise UndecidedError("some step that can be reached has an error, or violates a property")
        factors = self._gain.factors.values()
        gain = self._gain.constant + sum(factor for at, factor in enumerate(factors, 4) if bits >> at & 1)
        return _CountedStep(bool(bits & 2), bool(bits & 4), gain if bits & 8 else None)

    def _potentials(self, steps: Sequence[tuple[int, int, _CountedStep]]) -> tuple[list[int], list[bool]]:
        """The most that the sum holds in each state on a tight path, and which steps make a path loose."""
        size, breach = self._graph.size, self._monitored.breach
        is_lossy = [False] * len(steps)
        if breach.gain is None and breach.waited is None:
            return [0] * size, is_lossy
        if breach.gain is not None and breach.is_round != TRUE:
            # Only a component without a round can have a cycle that gains.
            part = _components(size, [(source, target) for source, target, _ in steps])
            fair = {part[s] for s, t, step in steps if step.is_round and part[s] == part[t]}
            is_lossy = [part[s] == part[t] not in fair and (step.gain or 0) > 0 for s, t, step in steps]
        edges: _Edges = [[] for _ in range(size)]
        for (source, target, step), is_left_out in zip(steps, is_lossy, strict=True):
            if not is_left_out and step.gain is not None:
                edges[source].append((target, step.gain))
        potentials = _longest_paths(edges, [0] * size, self._limit)
        if (limit := self._limit) is not None:
            is_lossy = [step.gain is not None and potentials[s] + step.gain > limit for s, _, step in steps]
        return potentials, is_lossy

    def _rounds(self, steps: Sequence[tuple[int, int, _CountedStep]], is_lossy: Sequence[bool]) -> _Edges:
        """How the count of rounds changes. Node 2s is state s on a tight path, and 2s + 1 on a loose one."""
        is_mean, has_loose_paths = self._monitored.breach.gain is not None, any(is_lossy)
        edges: _Edges = [[] for _ in range(2 * self._graph.size)]
        for (source, target, step), makes_loose in zip(steps, is_lossy, strict=True):
            tight, loose = edges[2 * source], edges[2 * source + 1]
            if has_loose_paths:
                loose.append((2 * target + 1, 0 if is_mean else int(step.is_round)))
                if is_mean and step.is_round:
                    loose.append((2 * target, 1))
            if makes_loose:
                tight.append(loose[-1])
            elif is_mean:
                tight.append((2 * target, 0))
            else:
                tight.append((2 * target, int(step.is_round) if step.is_suspect else None))
        return edges


def _longest_paths(edges: _Edges, counts: list[int], limit: int | None = None) -> list[int]:
    """Raise the `counts` until each edge from a reached node leads to a count that is at least its source's
    plus its gain, and at least 0. A `limit` caps them. Components are settled one after another."""
    part = _components(len(edges), [(node, target) for node, own in enumerate(edges) for target, _ in own])
    members: list[list[int]] = [[] for _ in range(max(part) + 1)]
    for node, component in enumerate(part):
        members[component].append(node)
    is_waiting = [True] * len(edges)
    if (is_capped := limit is not None) is False:
        limit = sum(max([0, *(gain or 0 for _, gain in own)]) for own in edges)
    assert limit is not None
    for waiting in map(deque, reversed(members)):
        while waiting:
            checkpoint()
            is_waiting[node := waiting.popleft()] = False
            if (count := counts[node]) == _UNREACHED:
                continue
            for target, gain in edges[node]:
                reached = 0 if gain is None else count + gain
                if reached > limit and not is_capped:
                    raise UndecidedError(
                        "a cycle of the system takes a counter of the claim beyond any bound"
                    )
                if reached > counts[target] and counts[target] < limit:
                    counts[target] = min(reached, limit)
                    if not is_waiting[target]:
                        is_waiting[target] = True
                        waiting.append(target)
    return counts


def _components(size: int, edges: Sequence[tuple[int, int]]) -> Sequence[int]:
    zeros = [0] * len(edges)
    return kernel.components(
        kernel.Graph(size, 1, zeros, zeros, [s for s, _ in edges], [t for _, t in edges])
    )


def _decision_diagram(aig: Aig, latches: Sequence[int], table: Mapping[int, int]) -> int:
    """The literal that is `table[n]` where the latches are the bits of n, and false where n is not listed."""
    for place in reversed(range(len(latches))):
        checkpoint()
        bit, tests = 1 << place, dict[tuple[int, int], int]()
        above: dict[int, int] = {}
        for rest in {key & ~bit for key in table}:
            branches = table.get(rest | bit, FALSE), table.get(rest, FALSE)
            if branches not in tests:
                tests[branches] = aig.select(latches[place], *branches)
            above[rest] = tests[branches]
        table = above
    return table.get(0, FALSE)


def _at_most(aig: Aig, counter: RunningSum | None, number: int) -> int:
    if number == _UNREACHED:
        return FALSE
    return TRUE if counter is None else is_at_least(aig, constant_bits(number), counter.bits)


def _number(words: Sequence[int]) -> int:
    return sum(word << 64 * place for place, word in enumerate(words))
