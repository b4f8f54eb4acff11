"""Each rule for tables, against all small tables at once.

Closed sets of rows stay closed when they are united. So list all small rows, give each a step to every row on
every letter, and drop rows until none has a flaw. If some table of small rows is a proof, so is the rest.
"""

from itertools import combinations, product
from random import Random

import pytest

import quaksmt as qs
from quaksmt import reference
from quaksmt.checker import views
from quaksmt.checker.rejection import RejectedError
from quaksmt.checker.strides import check_strides
from quaksmt.checker.tables import Gaps, Watches

LETTERS = ["a", "b"]
RANKS = (0, 1)


def subsets(items):
    return [list(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size)]


def stacks(sets, _):
    places = range(len(sets))
    return [[rank] for rank in RANKS] + [[0, *watch] for watch in product(places, places, RANKS)]


def gaps(_, members):
    return [[rank, *own] for rank in RANKS for own in product((None, "-1", "0", "1"), repeat=len(members))]


def has_a_proof(rule, all_notes, smaller, bigger):
    mine, theirs = list(views.reachable(smaller)), list(views.reachable(bigger))
    sets, steps = subsets(range(len(theirs))), []
    rows = [
        [state, reached, notes, steps]
        for state, reached in product(range(len(mine)), range(len(sets)))
        for notes in all_notes(sets, sets[reached])
    ]
    proof = {"smaller": mine, "bigger": theirs, "letters": LETTERS, "sets": sets, "rows": rows}
    table = rule(smaller, bigger, proof)
    closed = [place for place, row in enumerate(table.rows) if not table.flaw_in_notes(row)]
    while any(not table.flaw_as_start(table.rows[place]) for place in closed):
        steps[:] = (number for step in product((0, 1, -1), closed) for number in step)
        before, closed = closed, [place for place in closed if not table.flaw_in_steps(table.rows[place])]
        if closed == before:
            return True
    return False


def automaton(edges, value):
    return qs.Automaton([(x, int(w), p, q) for x, w, p, q in edges.split()], value, domain=(0, 1))


def drawn(random, states, value):
    """Complete, so that no sink adds to the rows."""
    edges = (
        f"{letter}{random.choice('01')}{source}{target}"
        for source, letter in product(states, LETTERS)
        for target in random.sample(states, random.randint(1, len(states)))
    )
    return automaton(" ".join(edges), value)


def pairs(value, count):
    random = Random(value)
    for _ in range(count):
        yield drawn(random, random.choice(["p", "p", "pr"]), value), drawn(random, "sm", value)


def is_refuted(smaller, bigger):
    """By a short word, since inclusion of means is undecidable."""
    words = (qs.Lasso([*stem], [*loop]) for stem in ("", "a", "b") for loop in ("a", "b", "ab", "ba"))
    return any(reference.evaluate(smaller, word) > reference.evaluate(bigger, word) for word in words)


def at_one(automata):
    return (views.reaching(view, 1) for view in views.views_of(automata))


LEADING_BACK = "a0ss b0ss a1sm b1sm a0ms", "a0ss b0ss a1sm b1sm a0ms b0mm"
"""Both letters enable the same edges from s, but only `a` leads back from m. So `b` for ever is rejected."""


def test_no_small_table_of_watches_proves_a_false_inclusion():
    unfair = [(automaton("a1pp b1pp", "LimSup"), automaton(edges, "LimSup")) for edges in LEADING_BACK]
    outcomes = {
        (reference.is_included(*pair).holds, has_a_proof(Watches, stacks, *at_one(pair)))
        for pair in [*unfair, *pairs("LimSup", 24)]
    }
    assert (False, True) not in outcomes
    assert {(True, True), (False, False)} <= outcomes


@pytest.mark.parametrize("value", ["Inf", "Sup", "LimInf", "LimSup", "LimInfAvg", "DSum:1/2"])
def test_no_small_table_of_gaps_proves_a_false_inclusion(value):
    outcomes = {
        (is_refuted(*pair), has_a_proof(Gaps, gaps, *views.views_of(pair))) for pair in pairs(value, 10)
    }
    assert (True, True) not in outcomes
    assert {(True, False), (False, True)} <= outcomes


def test_no_small_strides_prove_that_a_rejected_word_is_accepted():
    def has_strides(view):
        others = subsets(list(views.reachable(view)))
        for stride, sets in product(range(4), subsets(others)):
            try:
                check_strides(view, {"stride": stride, "sets": [[view.initial], *sets]})
            except RejectedError:
                continue
            return True
        return False

    random, outcomes = Random(0), set()
    for _ in range(20):
        subject = drawn(random, "sm", "LimSup")
        outcomes.add((reference.is_universal(subject, 1).holds, has_strides(*at_one([subject]))))
    assert (False, True) not in outcomes
    assert {(True, True), (False, False)} <= outcomes
