"""Automata as parts of a circuit, with one latch for each state. See encodings/monitors.md."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.bits import are_equal, constant_bits
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels
from quaksmt.model.systems.term_encoder import EncodedTerm, one_of
from quaksmt.model.tables import Tables
from quaksmt.model.work import checkpoint

_MAX_RANK_TESTS = 500_000


class _GuardedEdge(NamedTuple):
    guard: int
    rank: int
    target: int
    is_marked: bool


def guards_of(
    aig: Aig, alphabet: Alphabet, letters: Mapping[str, int], proposition: Callable[[str], int]
) -> list[int]:
    """For each label, whether it admits the step."""
    if not isinstance(alphabet, Labels):
        return [letters.get(name, FALSE) for name in alphabet.spellings()]
    (nodes, roots), literals = alphabet.decisions(), [FALSE, TRUE]
    tests = list(map(proposition, alphabet.propositions))
    for test, low, high in nodes:
        literals.append(aig.select(tests[test], literals[high], literals[low]))
    return list(map(literals.__getitem__, roots))


def with_run(circuit: Circuit, tables: Tables, guards: Sequence[int]) -> tuple[Circuit, EncodedTerm]:
    """New inputs choose an accepting run of a Büchi automaton. Also gives the weight of its step."""
    aig, leaving = circuit.aig, _leaving(tables.graph, guards)
    is_at = [aig.variable() for _ in leaving] if len(leaving) > 1 else [TRUE]
    is_chosen = len(leaving) > 1 or len(leaving[0]) > 1
    selector = [aig.variable() for _ in range((max(map(len, leaving)) - 1).bit_length() * is_chosen)]
    taken = [
        (aig.all([here, edge.guard, are_equal(aig, selector, constant_bits(number))]), edge)
        for here, edges in zip(is_at, leaving, strict=True)
        for number, edge in enumerate(edges)
    ]
    arriving: list[list[int]] = [[] for _ in leaving]
    for literal, edge in taken:
        arriving[edge.target].append(literal)
    latches = {here: Latch(aig.any(arriving[q]), q == 0) for q, here in enumerate(is_at) if here != TRUE}
    is_marked = aig.any(literal for literal, edge in taken if edge.is_marked)
    fairness = [] if all(edge.is_marked for _, edge in taken) else [is_marked]
    weights, denominator = tables.weights.scaled()
    weight = one_of(aig, ((weights[edge.rank], literal) for literal, edge in taken))
    circuit = circuit.extended(latches, [aig.any(literal for literal, _ in taken)], fairness)
    lasting = aig.both(circuit.lasting, aig.any(is_at[q] for q in _passing(tables.graph, leaving)) ^ 1)
    return circuit._replace(lasting=lasting), EncodedTerm(weight, denominator)


def _passing(graph: kernel.Graph, leaving: Sequence[Sequence[_GuardedEdge]]) -> list[int]:
    """The states that no accepting run visits for ever."""
    part = kernel.components(graph)
    fair = {
        part[q] for q, own in enumerate(leaving) for e in own if e.is_marked and part[e.target] == part[q]
    }
    return [state for state in range(len(leaving)) if part[state] not in fair]


def without_run(circuit: Circuit, buchi: kernel.Graph, guards: Sequence[int]) -> tuple[Circuit, int]:
    """Only the executions that a trimmed automaton does not accept, whose edges of rank 1 are the marked
    ones.

    Also gives a literal that each of them makes true. If the automaton is safe, that is all that it takes,
    and the circuit has only gained the latches of the subset construction.
    """
    aig, part = circuit.aig, kernel.components(buchi)
    leaving = [[edge._replace(is_marked=bool(edge.rank)) for edge in own] for own in _leaving(buchi, guards)]
    inner = {
        (part[q], edge.is_marked)
        for q, own in enumerate(leaving)
        for edge in own
        if part[edge.target] == part[q]
    }
    is_in = [aig.variable() for _ in leaving]
    reached = _successors(aig, is_in, leaving, lambda state, edge: TRUE)
    circuit = circuit.extended({latch: Latch(reached[q], q == 0) for q, latch in enumerate(is_in)})
    if all(is_marked for _, is_marked in inner):
        return circuit, aig.any(reached) ^ 1
    if len({component for component, _ in inner}) == len(inner):
        owes = [int((part[state], True) in inner) for state in range(len(leaving))]
    else:
        circuit, owes = _with_ranks(circuit, is_in, leaving)
    return _with_breakpoints(circuit, reached, leaving, owes), TRUE


def _leaving(graph: kernel.Graph, guards: Sequence[int]) -> list[list[_GuardedEdge]]:
    leaving = []
    for state in range(graph.states):
        checkpoint()
        edges = (
            _GuardedEdge(guards[label], rank, to, bool(marks) or not graph.rejects)
            for label, rank, to, marks in graph.out(state)
        )
        leaving.append([edge for edge in edges if edge.guard != FALSE])
    return leaving


def _successors(
    aig: Aig,
    is_in: Sequence[int],
    leaving: Sequence[Sequence[_GuardedEdge]],
    passes: Callable[[int, _GuardedEdge], int],
) -> list[int]:
    arriving: list[list[int]] = [[] for _ in leaving]
    for state, edges in enumerate(leaving):
        checkpoint()
        for edge in edges:
            arriving[edge.target].append(aig.all([is_in[state], edge.guard, passes(state, edge)]))
    return list(map(aig.any, arriving))


def _with_ranks(
    circuit: Circuit, is_in: Sequence[int], leaving: Sequence[Sequence[_GuardedEdge]]
) -> tuple[Circuit, list[int]]:
    """Inputs guess a rank for each state, in unary. No edge raises it, and a marked one keeps no odd rank
    (Kupferman and Vardi, 2001). Also says for each state whether its next rank is even."""
    aig, highest = circuit.aig, 2 * len(leaving)
    if highest * sum(map(len, leaving)) > _MAX_RANK_TESTS:
        raise UnsupportedError(
            f"the solvers would have to complement an automaton of {len(leaving):,} states, which is too "
            "large; use the engine explicit"
        )
    ranks = [[aig.variable() for _ in range(highest)] for _ in leaving]
    guessed = [[aig.variable() for _ in range(highest)] for _ in leaving]
    constraints = [aig.implies(higher, lower) for own in guessed for lower, higher in pairwise(own)]
    for state, edges in enumerate(leaving):
        for edge in edges:
            checkpoint()
            old, new = ranks[state], guessed[edge.target]
            needed = [old[at | 1] if edge.is_marked else old[at] for at in range(highest)]
            is_ranked = aig.all(map(aig.implies, new, needed))
            constraints.append(aig.implies(aig.both(is_in[state], edge.guard), is_ranked))
    latches = {
        old: Latch(new, True)
        for pair in zip(ranks, guessed, strict=True)
        for old, new in zip(*pair, strict=True)
    }
    is_even = [aig.all(map(aig.agree, own[::2], own[1::2])) for own in guessed]
    return circuit.extended(latches, [aig.all(constraints)]), is_even


def _with_breakpoints(
    circuit: Circuit, reached: Sequence[int], leaving: Sequence[Sequence[_GuardedEdge]], owes: Sequence[int]
) -> Circuit:
    """Every run must again and again come to a state that `owes` nothing (Miyano and Hayashi, 1984)."""
    aig = circuit.aig
    is_watched = [aig.variable() for _ in leaving]
    still = _successors(aig, is_watched, leaving, lambda state, edge: owes[edge.target])
    is_breakpoint = aig.any(still) ^ 1
    anew = map(aig.both, reached, owes)
    latches = {
        latch: Latch(aig.select(is_breakpoint, new, old))
        for latch, new, old in zip(is_watched, anew, still, strict=True)
    }
    return circuit.extended(latches, fairness=[is_breakpoint])
