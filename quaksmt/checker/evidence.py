"""A certificate is a list of parts, which are taken in order. These are the facts that parts can prove."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from quaksmt.checker import views
from quaksmt.checker.rejection import RejectedError, Value, number, require, value
from quaksmt.checker.strides import check_strides
from quaksmt.checker.tables import Gaps, Watches
from quaksmt.checker.views import BASIC, ONE, ZERO, Edge, State, View, state_named

Part = dict[str, Any]


class Evidence:
    """Each method checks the next parts, and returns what they prove."""

    def __init__(self, parts: Iterable[Part]) -> None:
        self._parts = iter(parts)
        self.taken = 0

    def take(self, *kinds: str) -> Part:
        part, self.taken = next(self._parts, None), self.taken + 1
        if part is None or part["part"] not in kinds:
            raise RejectedError(f"the claim needs {' or '.join(kinds)} here")
        return part

    def inclusion(self, smaller: View, bigger: View) -> None:
        """`smaller` is at most `bigger` on every word."""
        part = self.take("gaps", "thresholds", "difference")
        if part["part"] == "thresholds":
            require({smaller.kind, bigger.kind} <= {*BASIC}, "only basic value functions have thresholds")
            for threshold in thresholds(smaller, bigger):
                self.words(views.reaching(smaller, threshold), views.reaching(bigger, threshold))
            return
        require(is_comparable(smaller, bigger), "these value functions cannot be compared step by step")
        if part["part"] == "gaps":
            require(views.marks_all(bigger), "gaps need a bigger automaton whose infinite runs all accept")
            Gaps(smaller, bigger, part).check()
        else:
            # On each word of the smaller view the bigger one has an accepting run, and any such run keeps up.
            require(smaller.kind not in BASIC, "only sums have a difference")
            self.words(smaller, bigger)
            require(self.ceiling(difference(smaller, bigger)) <= 0, "the difference may be positive")

    def words(self, smaller: View, bigger: View) -> None:
        """`bigger` accepts every word that `smaller` does."""
        part = self.take("watches", "strides")
        if part["part"] == "watches":
            Watches(smaller, bigger, part).check()
        else:
            check_strides(bigger, part)

    def ceiling(self, view: View) -> Value:
        """No word is higher."""
        bound = value(self.take("ceiling")["value"])
        self.inclusion(view, views.constant(view, bound))
        return bound

    def floor(self, view: View) -> Fraction:
        """Some word is at least so high, since an accepting run is. A mean can take a marked detour so rarely
        that only the loop counts."""
        part = self.take("run")
        stem, start = _path(view, view.initial, part["stem"])
        (loop, end), (detour, return_) = (_path(view, start, part[key]) for key in ("loop", "detour"))
        require(loop and start == end == return_, "the run does not close")
        require(not detour or view.kind.endswith("Avg"), "only a mean may have a detour")
        require(any(edge.is_marked for edge in loop + detour), "the run does not accept")
        return lasso_value(view, [edge.weight for edge in stem], [edge.weight for edge in loop])

    def word(self, view: View) -> tuple[list[int], list[int]]:
        """The stem and the loop of a lasso."""
        part = self.take("word")
        stem, loop = (list(map(view.letters.letter, part[key])) for key in ("stem", "loop"))
        require(loop and all(stem + loop), "the word has no loop, or a foreign letter")
        return stem, loop

    def tops(self, view: View) -> dict[State, Fraction]:
        """For some states, a value that no run from there exceeds."""
        tops = {state_named(state): number(top) for state, top in self.take("tops")["tops"]}
        for top in sorted(set(tops.values())):
            group = views.starting_in(view, [state for state in tops if tops[state] == top])
            self.inclusion(group, views.constant(view, top))
        return tops

    def hopeful(self, view: View, goal: Fraction) -> set[State]:
        """States from which some run reaches `goal`: by a lasso, or by an edge to an earlier such state."""
        states: set[State] = set()
        for state in map(state_named, self.take("hopeful")["states"]):
            if not any(edge.target in states for edge in view.edges(state)):
                require(self.floor(view._replace(initial=state)) >= goal, "a hopeful state's run is too low")
            states.add(state)
        return states


def thresholds(smaller: View, bigger: View) -> list[Fraction]:
    """A word's value is a weight. Of the weights that cut `bigger` alike, the least is reached by most words.
    And every word that is not rejected reaches the least weight."""
    least = {bisect_left(bigger.weights, weight): weight for weight in reversed(smaller.weights)}
    return sorted(weight for cut, weight in least.items() if cut or bigger.rejects)


def is_comparable(smaller: View, bigger: View) -> bool:
    if smaller.kind in BASIC and bigger.kind in BASIC:
        return BASIC.index(smaller.kind) <= BASIC.index(bigger.kind)
    return (smaller.kind, smaller.discount) == (bigger.kind, bigger.discount)


def difference(smaller: View, bigger: View) -> View:
    """Of two means, the limit superior: that bounds the difference of either kind."""
    kind = smaller.kind.replace("LimInf", "LimSup")
    return views.weighing(views.together([smaller, bigger]), [ONE, -ONE])._replace(kind=kind)


def _path(view: View, state: State, steps: Sequence[Any]) -> tuple[list[Edge], State]:
    edges = []
    for weight, target in steps:
        found = [
            e for e in view.edges(state) if e.target == state_named(target) and e.weight >= number(weight)
        ]
        require(found, f"no edge of weight {weight:.40} or more leads from {state!r:.80} to {target!r:.80}")
        edges.append(found[0]._replace(weight=number(weight)))
        state = found[0].target
    return edges, state


def lasso_value(view: View, stem: list[Fraction], loop: list[Fraction]) -> Fraction:
    if view.kind == "DSum":
        return _discounted(stem, view, _discounted(loop, view, ZERO) / (1 - view.discount ** len(loop)))
    if view.kind.endswith("Avg"):
        return sum(loop, ZERO) / len(loop)
    extreme = min if view.kind.endswith("Inf") else max
    return extreme(loop if view.kind.startswith("Lim") else stem + loop)


def _discounted(weights: Sequence[Fraction], view: View, rest: Fraction) -> Fraction:
    for weight in reversed(weights):
        rest = weight + view.discount * rest
    return rest
