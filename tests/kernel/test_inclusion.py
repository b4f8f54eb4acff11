"""Each method of the kernel on its own, against the reference. In the engine the quickest hides the rest."""

from functools import partial
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import kernel, reference
from quaksmt.campaign.crosscheck.conditions import boolean
from quaksmt.constructions.alignment import align
from quaksmt.constructions.threshold import cut
from quaksmt.engines.basic.small import formulas_of, spelled
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import follow, limited, run
from quaksmt.graph.lasso import evaluate
from tests.strategies import BASIC, automata, refereed

NO_CREDIT = kernel.CreditRules(range(3), range(3))
METHODS = ("subsets", "complement", "breakpoints", "contexts", "renewal", "simulation", "beyond_simulation")


@st.composite
def acceptors(draw, value_functions=BASIC):
    """Automata over 0 and 1 in a few layers, so that components of every shape occur side by side."""
    random = draw(st.randoms(use_true_random=True))
    size, layer, marks = random.randint(1, 5), random.randint(1, 5), random.choice((0.2, 0.5, 0.8))
    transitions = [
        (letter, int(random.random() < marks), source, random.randrange(source // layer * layer, size))
        for source in range(size)
        for letter in "ab"
        for _ in range(random.choice((0, 1, 1, 1, 1, 2, 2, 3)) or int(source == 0))
    ]
    return qs.Automaton(transitions, random.choice(value_functions), domain=(0, 1))


def answers(smaller, bigger, methods=METHODS):
    smaller, bigger = align(smaller, bigger)
    comparison = kernel.Comparison(cut(smaller, 1), cut(bigger, 1))
    searches = {
        name: follow(getattr(comparison, name)(), name, "", partial(spelled, smaller._tables.alphabet))
        for name in methods
    }
    if "simulation" in searches:
        searches["simulation"] = limited(1_000, searches["simulation"])
    return comparison, {name: run(search, Options()) for name, search in searches.items()}


@pytest.mark.parametrize("kind", BASIC)
@given(acceptors(), st.data())
def test_every_method_is_right_and_the_complete_ones_decide(kind, smaller, data):
    bigger = data.draw(acceptors([kind]))
    holds = reference.counterexample(smaller, bigger) is None
    comparison, found = answers(smaller, bigger)
    for answer in found.values():
        assert answer.holds in (holds, None), answer
        if answer.witness:
            assert reference.evaluate(smaller, answer.witness) > reference.evaluate(bigger, answer.witness)
    assert comparison.bigger_is_safety or kind != "Inf"
    assert comparison.bigger_is_weak or kind == "LimSup"
    assert found["complement"].holds == found["contexts"].holds == holds
    assert found["breakpoints"].holds == (holds if comparison.bigger_is_weak else None)
    assert found["subsets"].holds == holds or not comparison.bigger_is_safety


@given(automata(max_states=3), automata(max_states=3, weights=(0, 1, 2, 2)), st.sampled_from(BASIC))
def test_a_weighted_simulation_proves_only_what_holds(smaller, bigger, kind):
    smaller, bigger = align(
        *(qs.Automaton(side.transitions, kind, domain=(0, 2)) for side in (smaller, bigger))
    )
    graphs = (
        side._tables.graph.reranked([int(w) for w in side._tables.weights]) for side in (smaller, bigger)
    )
    job = kernel.weighted_simulation(*graphs, NO_CREDIT, True)
    if run(limited(2_000, follow(job, "", "")), Options()).holds:
        assert reference.counterexample(smaller, bigger) is None


def test_a_weighted_simulation_counts_the_last_edge_of_a_run_that_ends():
    smaller = kernel.Graph(3, 1, [0, 0], [0, 1], [0, 1], [1, 2])
    for rank, status in [(0, kernel.Status.GAVE_UP), (1, kernel.Status.PROVED)]:
        job = kernel.weighted_simulation(smaller, kernel.Graph(1, 1, [0], [rank], [0], [0]), NO_CREDIT, True)
        while (found := job.run_until(10**6)) is None:
            pass
        assert found is status


def test_simulation_looks_ahead_when_the_bigger_automaton_must_guess_the_next_letter():
    anything = qs.Automaton([(letter, 1, 0, 0) for letter in "ab"], "LimSup", domain=(0, 1))
    guesses = [(letter, 1, source, guess) for letter in "ab" for source in ("", letter) for guess in "ab"]
    _, found = answers(anything, qs.Automaton(guesses, "LimSup", domain=(0, 1)))
    assert found["simulation"].holds
    assert found["renewal"].holds


def test_sets_of_more_states_than_a_signature_has_bits():
    def counter(period):
        """Accepts when infinitely many b stand at a multiple of `period`."""
        steps = [(x, int(x == "b" and n == 0), n, (n + 1) % period) for n in range(period) for x in "ab"]
        return qs.Automaton(steps, "LimSup")

    for smaller, bigger, holds in [(600, 300, True), (300, 600, False)]:
        _, found = answers(counter(smaller), counter(bigger), ["complement"])
        assert found["complement"].holds == holds


def test_the_alphabets_must_match():
    one, two = (kernel.Graph(1, labels, [0], [0], [0], [0]) for labels in (1, 2))
    with pytest.raises(ValueError, match="alphabets"):
        kernel.weighted_simulation(one, two, NO_CREDIT, False)


@given(st.integers(0, 10**6))
def test_every_method_is_right_over_formulas(seed):
    smaller, bigger = align(*boolean(Random(seed), 2))
    expected = refereed("is_included", smaller, bigger).holds
    comparison = kernel.Comparison(cut(smaller, 1), cut(bigger, 1), formulas_of(smaller))
    for name in METHODS:
        search = follow(getattr(comparison, name)(), name, "", partial(spelled, smaller._tables.alphabet))
        answer = run(limited(20_000 if name == "simulation" else 10**7, search), Options())
        assert answer.holds == expected or (answer.holds is None and name not in ("contexts", "complement"))
        if answer.witness:
            assert evaluate(smaller, answer.witness) > evaluate(bigger, answer.witness)
