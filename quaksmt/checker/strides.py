"""A proof that a Büchi automaton accepts every word, whose steps are too wide to list. It asks a SAT solver.

The proof is a *stride* and some sets of states, the first being the initial one. From each set, every word of
that length must lead to all states of some set, each by a run with a mark. By König's lemma those pieces join
into one run with infinitely many marks.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

from quaksmt.checker.letters import Names
from quaksmt.checker.rejection import require, whole_numbers
from quaksmt.checker.views import State, View, reachable, state_named

MAX_SETS = 40
MAX_CLAUSES = 5_000_000
MAX_CONFLICTS = 3_000_000


def check_strides(view: View, proof: dict[str, Any]) -> None:
    sets = [list(map(state_named, states)) for states in proof["sets"]]
    require(all(sets) and sets[0] == [view.initial], "a set is empty, or the first is not the initial state")
    whole_numbers([proof["stride"]])
    is_small = len(sets) <= MAX_SETS and proof["stride"] <= len(list(reachable(view))) + 1
    require(is_small, "there are too many sets, or the stride is longer than the automaton")
    for place, states in enumerate(sets):
        with escapes(view, states, proof["stride"], sets) as (solver, _):
            solver.conf_budget(MAX_CONFLICTS)
            require(
                solver.solve_limited() is False, f"some word may lead from set {place} to none of the sets"
            )


@contextmanager
def escapes(
    view: View, start: Sequence[State], stride: int, sets: Sequence[Sequence[State]]
) -> Iterator[tuple[Any, list[dict[int, int]]]]:
    """A solver that has a model if some word leads from `start` to none of `sets`, and the word's variables.

    A variable for a position, a state and a flag must be true if some run is there, with a mark or not.
    Choosing several letters at once would only make more of them true.
    """
    from pysat.solvers import Cadical195

    if not isinstance(view.letters, Names):
        raise ValueError("strides need named letters")
    fresh, bits, size = count(1), list(view.letters.bit.values()), 0
    layer = {(state, False): next(fresh) for state in start}
    with Cadical195(bootstrap_with=[[variable] for variable in layer.values()]) as solver:
        word = []
        for _ in range(stride):
            word.append({bit: next(fresh) for bit in bits})
            solver.add_clause(list(word[-1].values()))
            layer, before, size = {}, layer, size + len(bits)
            for (state, has_mark), here in before.items():
                for guard, _, is_marked, target in view.edges(state):
                    if (key := (target, has_mark or is_marked)) not in layer:
                        layer[key] = next(fresh)
                    for condition in (
                        [[]] if guard == view.letters.all else ([-word[-1][b]] for b in bits if b & guard)
                    ):
                        solver.add_clause([-here, *condition, layer[key]])
                        size += 1
            require(size <= MAX_CLAUSES, "the stride is too long")
        for states in sets:
            if all((state, True) in layer for state in states):
                solver.add_clause([-layer[state, True] for state in states])
        yield solver, word
