"""What each claim about automata needs. A function returns if its claim holds, or else fails, as `holds`
says."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from typing import Any

from quaksmt.checker import views
from quaksmt.checker.evidence import Evidence
from quaksmt.checker.rejection import Value, number, require
from quaksmt.checker.views import ONE, ZERO, View


def included(evidence: Evidence, holds: bool, smaller: View, bigger: View) -> None:
    if holds:
        evidence.inclusion(smaller, bigger)
    else:
        word = evidence.word(smaller)
        high = evidence.floor(views.on_words(smaller, *word))
        require(high > evidence.ceiling(views.on_words(bigger, *word)), "the word is not shown to be higher")


def equivalent(
    evidence: Evidence, holds: bool, first: Any, second: Any, included: Callable[..., None] = included
) -> None:
    directions = {"first": (first, second), "second": (second, first)}
    for direction in directions if holds else [evidence.take(*directions)["part"]]:
        included(evidence, holds, *directions[direction])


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
