"""Loops for LimSup: minimal contexts, after FORKLIFT (Doveri, Ganty and Mazzocchi, CAV 2022).

The *context* of a word says where it leads the bigger automaton from each *origin*, and whether by a good
move. Take a state of the smaller automaton, and the minimal contexts of its loops with a good move. If from
each minimal stem each of them shows an accepting run, so does every larger stem and context, and there is no
counterexample through that state. If one shows none, and never leads out of the origins, it is a
counterexample. If it does lead out, the origins were too few: add those states and start again. This takes
the place of FORKLIFT's maximal stems, which can be exponentially many where the minimal ones are few.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from quaksmt.encodings.machines import GuardedAutomaton, GuardedPair, Move, Moves, flagged, recurring
from quaksmt.engines.basic.symbolic.antichain import Antichain, Attempt, Element
from quaksmt.kernel import BestRuns, Graph
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work


def lasso_of_contexts(machines: GuardedPair, attempt: Attempt, stems: list[Element]) -> Work[Lasso | None]:
    """A counterexample, if one of `stems` can be continued to one."""
    smaller = recurring(machines.smaller)
    by_state = defaultdict(list)
    for stem in stems:
        # Letter by letter, a loop may be taken to begin with its good move.
        if attempt.stride > 1 or smaller.good(stem.state):
            by_state[stem.state].append(stem)
    search = _LoopSearch(attempt, flagged(smaller), machines.bigger)
    for anchored in by_state.values():
        if (lasso := (yield from search.after(anchored))) is not None:
            return lasso
    return None


class _LoopSearch:
    """Fact 2 (origin · states + q): the word leads from the origin to q. The next fact: by a good move."""

    def __init__(self, attempt: Attempt, smaller: Moves, bigger: GuardedAutomaton) -> None:
        self._attempt, self._smaller, self._bigger = attempt, smaller, bigger
        self._states = len(bigger.component)

    def after(self, stems: list[Element]) -> Work[Lasso | None]:
        """A counterexample that starts with one of `stems` and loops through their common state."""
        outcome: Lasso | set[int] | None = {state for stem in stems for state in stem.facts}
        while isinstance(outcome, set):
            outcome = yield from self._explore(stems, outcome)
        return outcome

    def _explore(self, stems: list[Element], origins: set[int]) -> Work[Lasso | set[int] | None]:
        """A counterexample; or more origins, if these are too few to tell; or None."""
        state = stems[0].state
        with Antichain(self._attempt, self._smaller, cache(self._moves)) as contexts:
            yield from contexts.start([Element(2 * state, frozenset(self._fact(q, q) for q in origins))])
            while (context := (yield from contexts.advance())) is not None:
                if context.state != 2 * state + 1:
                    continue
                arrows = [(*divmod(fact >> 1, self._states), fact & 1) for fact in context.facts]
                accepting = _accepting(arrows, self._states)
                yield 20 + 2 * len(arrows) + len(stems) // 4 + self._states // 20
                if stem := next((stem for stem in stems if accepting.isdisjoint(stem.facts)), None):
                    reached = _closure(arrows, stem.facts)
                    if reached <= origins:
                        return Lasso(stem.history()[1], context.history()[1])
                    return origins | reached
        return None

    def _fact(self, origin: int, state: int) -> int:
        return 2 * (origin * self._states + state)

    def _moves(self, fact: int) -> list[Move]:
        """A good move is recorded only within the origin's component: elsewhere it is on no cycle with it."""
        origin, state = divmod(fact >> 1, self._states)
        _, every, good, component = self._bigger
        row, home = self._fact(origin, 0), component[origin]
        marked = every(state) if fact & 1 else good(state)
        moves = [(guard, row + 2 * target + 1) for guard, target in marked if component[target] == home]
        return moves if fact & 1 else moves + [(guard, row + 2 * target) for guard, target in every(state)]


_Arrow = tuple[int, int, int]
"""An origin, a state, and 1 for a good move on the way."""


def _accepting(arrows: list[_Arrow], states: int) -> set[int]:
    """The states from which the arrows lead to a cycle with a good one."""
    sources, targets, marks = ([arrow[column] for arrow in arrows] for column in range(3))
    zeros = [0] * len(arrows)
    return set(filter(BestRuns(Graph(states, 1, zeros, zeros, sources, targets, marks)).is_useful, sources))


def _closure(arrows: list[_Arrow], start: Iterable[int]) -> set[int]:
    targets = defaultdict(set)
    for source, target, _ in arrows:
        targets[source].add(target)
    reached = frontier = set(start)
    while frontier := {target for source in frontier for target in targets[source]} - reached:
        reached = reached | frontier
    return reached
