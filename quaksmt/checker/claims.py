"""What each claim needs. A certificate is a list of parts, which are taken in order."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import Any

from quaksmt.checker import views
from quaksmt.checker.letters import Names, Valuations
from quaksmt.checker.rejection import RejectedError, Value, number, require, value
from quaksmt.checker.strides import check_strides
from quaksmt.checker.tables import check_gaps, check_watches
from quaksmt.checker.views import ONE, ZERO, Edge, State, View, state_named

MAX_PROPOSITIONS = 200
BASIC = ("Inf", "LimInf", "LimSup", "Sup")
"""On one run, each is at most the next."""

Part = dict[str, Any]


def views_of(automata: Sequence[Any]) -> list[View]:
    """Over the union of their alphabets. An automaton rejects words if it has `final` states."""
    names = [
        letter for automaton in automata if automaton.propositions is None for letter in automaton.alphabet
    ]
    propositions = [name for automaton in automata for name in automaton.propositions or ()]
    is_named = any(automaton.propositions is None for automaton in automata)
    require(
        len(set(propositions)) <= MAX_PROPOSITIONS, f"there are more than {MAX_PROPOSITIONS} propositions"
    )
    require(names or not is_named, "there is no letter")
    require(
        all(len(set(map(str, a.states))) == len(a.states) for a in automata), "two states are spelt alike"
    )
    letters = Names(names) if is_named else Valuations(propositions)
    return [views.view_of(a, letters, is_rejecting=a.final is not None) for a in automata]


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
        part = self.take("gaps", "thresholds")
        if part["part"] == "thresholds":
            require(
                smaller.kind in BASIC and bigger.kind in BASIC, "only basic value functions have thresholds"
            )
            for threshold in thresholds(smaller, bigger):
                self.words(views.reaching(smaller, threshold), views.reaching(bigger, threshold))
            return
        require(is_comparable(smaller, bigger), "these value functions cannot be compared by gaps")
        check_gaps(smaller, bigger, part)
        if bigger.rejects:
            # The run that keeps up must also accept. It does if some run does, and there is only one.
            require(
                has_one_run(bigger), "gaps need a bigger automaton that rejects nothing or is deterministic"
            )
            self.words(smaller, bigger)

    def words(self, smaller: View, bigger: View) -> None:
        """`bigger` accepts every word that `smaller` does."""
        part = self.take("watches", "strides")
        if part["part"] == "watches":
            check_watches(smaller, bigger, part)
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
        once, ever = [edge.weight for edge in stem], [edge.weight for edge in loop]
        if view.kind == "DSum":
            return _discounted(once, view, _discounted(ever, view, ZERO) / (1 - view.discount ** len(ever)))
        if view.kind.endswith("Avg"):
            return sum(ever, ZERO) / len(ever)
        return (min if view.kind.endswith("Inf") else max)(
            ever if view.kind.startswith("Lim") else once + ever
        )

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


def has_one_run(view: View) -> bool:
    """Up to parallel edges, which have the same mark."""
    pairs = (pair for state in views.reachable(view) for pair in combinations(view.edges(state), 2))
    return not any(a.target != b.target and view.letters.both(a.guard, b.guard) for a, b in pairs)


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


def _discounted(weights: Sequence[Fraction], view: View, rest: Fraction) -> Fraction:
    for weight in reversed(weights):
        rest = weight + view.discount * rest
    return rest


# ---- the claims: each function returns if its claim holds, or else fails, as `holds` says ----


def included(evidence: Evidence, holds: bool, smaller: View, bigger: View) -> None:
    if holds:
        evidence.inclusion(smaller, bigger)
    else:
        word = evidence.word(smaller)
        high = evidence.floor(views.on_words(smaller, *word))
        require(high > evidence.ceiling(views.on_words(bigger, *word)), "the word is not shown to be higher")


def equivalent(evidence: Evidence, holds: bool, first: View, second: View) -> None:
    if holds or evidence.take("first", "second")["part"] == "first":
        included(evidence, holds, first, second)
        if not holds:
            return
    included(evidence, holds, second, first)


def universal(evidence: Evidence, holds: bool, view: View, threshold: Fraction) -> None:
    included(evidence, holds, views.level(view, threshold), view)


def nonempty(evidence: Evidence, holds: bool, view: View, threshold: Fraction) -> None:
    is_shown = evidence.floor(view) >= threshold if holds else evidence.ceiling(view) < threshold
    require(is_shown, "the bound is on the wrong side of the threshold")


def constant(evidence: Evidence, holds: bool, view: View) -> None:
    """It holds if all accepted words reach a bound on them all, and fails if one misses another's value."""
    bound = evidence.ceiling(view) if holds else evidence.floor(view)
    if isinstance(bound, Fraction):
        universal(evidence, holds, view, bound)


def safe(evidence: Evidence, holds: bool, view: View) -> None:
    """The closure gives a word the most that stays within reach along some run, by König's lemma."""
    require(not view.rejects, "safety needs an automaton that rejects no word")
    if view.kind in ("Inf", "DSum"):
        require(holds, "this value function is always safe")
        return
    view = views.as_limit(view)
    if holds:
        evidence.inclusion(
            views.weighed_by_target(view, evidence.tops(view), view.weights[-1], view.kind), view
        )
    else:
        word, goal = evidence.word(view), number(evidence.take("goal")["value"])
        require(
            evidence.floor(views.on_words(_in_reach(evidence, view, goal), *word)) == 1, "the run loses hope"
        )
        require(evidence.ceiling(views.on_words(view, *word)) < goal, "the word is not below its closure")


def live(evidence: Evidence, holds: bool, view: View) -> None:
    """Under Inf and DSum an automaton is its own closure."""
    require(not view.rejects, "liveness needs an automaton that rejects no word")
    if view.kind in ("Inf", "DSum"):
        constant(evidence, holds, view)
    elif holds:
        best = evidence.ceiling(view)
        assert isinstance(best, Fraction)  # Some word is not rejected.
        universal(evidence, True, _in_reach(evidence, views.as_limit(view), best), ONE)
    else:
        continuations = views.on_words(view, evidence.word(view)[0], [view.letters.all])
        require(
            evidence.ceiling(continuations) < evidence.floor(view), "the prefix is not shown to lose anything"
        )


def _in_reach(evidence: Evidence, view: View, goal: Fraction) -> View:
    """1 on the words whose every prefix can be continued to `goal`, or at least not on others."""
    return views.weighed_by_target(view, dict.fromkeys(evidence.hopeful(view, goal), ONE), ZERO, "Inf")


def top(evidence: Evidence, view: View) -> Value:
    best = evidence.ceiling(view)
    require(best == -inf or evidence.floor(view) >= best, "the run is below the bound")
    return best


def bottom(evidence: Evidence, view: View) -> Value:
    if evidence.take("some", "none")["part"] == "none":
        require(evidence.ceiling(view) == -inf, "some word may be accepted")
        return inf
    lowest = views.on_words(view, *evidence.word(view))
    worst = evidence.floor(lowest)
    require(evidence.ceiling(lowest) <= worst, "the word may be higher than its run")
    universal(evidence, True, view, worst)
    return worst
