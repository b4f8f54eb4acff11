import signal
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given

import quaksmt as qs
from quaksmt import kernel, reference
from quaksmt.graph.lasso import best_run
from quaksmt.graph.sums import PartialSum, run_value
from tests.shared import needs_shared, vectors
from tests.strategies import ALL, UNIFORM, automata, lassos


@given(automata(ALL, weights=(-3, 0, Fraction(1, 3), 2)), lassos("abc"))
def test_values_agree_with_the_reference(automaton, lasso):
    assert qs.evaluate(automaton, lasso) == reference.evaluate(automaton, lasso)


@given(automata(UNIFORM), lassos())
def test_the_best_run_reads_the_word_and_has_its_value(automaton, lasso):
    stem, loop = best_run(automaton, lasso)
    edges, word = stem + loop * 2, lasso.stem + lasso.loop * (len(stem + loop) * 2)
    assert set(edges) <= set(zip(*automaton._tables.graph.columns(), strict=True))
    assert [automaton.alphabet[label] for label, *_ in edges] == list(word[: len(edges)])
    assert [source for *_, source, _ in edges] == [0, *(target for *_, target in edges)][:-1]
    once, turn = ([rank for _, rank, *_ in part] for part in (stem, loop))
    weights, function = automaton._tables.weights, automaton.value_function
    if function.is_discounted:
        first, again = (
            PartialSum.of([weights[x] for x in part], function.discount) for part in (once, turn or [0])
        )
        value = first.before(again.for_ever())
    else:
        value = run_value(once, turn or [0], weights, function)
    assert value == qs.evaluate(automaton, lasso)


@pytest.mark.parametrize(
    ("value_function", "value"), [("Inf", 1), ("Sup", 5), ("LimSup", 1), ("LimInfAvg", 1), ("DSum:1/2", 6)]
)
def test_a_foreign_letter_leads_to_the_sink(value_function, value):
    automaton = qs.Automaton([("a", 5, 0, 0)], value_function, domain=(1, 5))
    assert qs.evaluate(automaton, qs.Lasso(["a", "z"], ["a"])) == value


def test_a_long_word():
    automaton = qs.Automaton([("a", 1, 0, 0), ("b", 0, 0, 0), ("b", 0, 0, 1), ("a", 1, 1, 0)], "DSum:1/2")
    word = qs.Lasso(["b"] * 3000, ["a"] * 2000 + ["b"])
    assert qs.evaluate(automaton, word) == Fraction(2, 2**3000) * (2**2001 - 2) / (2**2001 - 1)


@pytest.mark.parametrize("value_function", ["Inf", "Sup", "LimInf", "LimSup"])
def test_words_with_many_runs(value_function):
    draw = Random(0)
    for _ in range(60):
        edges = [(draw.choice("ab"), draw.randrange(50), i % 8, draw.randrange(8)) for i in range(26)]
        automaton = qs.Automaton(edges, value_function)
        word = qs.Lasso(draw.choices("ab", k=draw.randrange(4)), draw.choices("ab", k=draw.randrange(1, 5)))
        assert qs.evaluate(automaton, word) == reference.evaluate(automaton, word)


@pytest.mark.parametrize(("kind", "loop_start"), [("INF", 99_999), ("SUP", 0), (None, 0)])
def test_a_signal_gets_through_a_long_call(kind, loop_start):
    graph = qs.Automaton([("a", 1, p, q) for p in range(40) for q in range(40)], "Inf")._tables.graph
    word, heard = kernel.Word([0] * 100_000, loop_start, [[0]]), []

    def interrupt(*_):
        """Signals that wait for the end of the call count as one."""
        heard.append(None)
        if len(heard) == 3:
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.001, 0.001)
    try:
        with pytest.raises(KeyboardInterrupt):
            kernel.rank_of_word(graph, kernel.Basic[kind], word) if kind else kernel.runs_on(graph, word)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_what_is_not_a_lasso_is_refused():
    with pytest.raises(qs.QuaksmtError, match="not a Lasso"):
        qs.evaluate(qs.Automaton([("a", 1, 0, 0)], "Inf"), ["a"])


@needs_shared
def test_the_vectors():
    for vector in vectors("eval"):
        value = qs.evaluate(
            qs.loads(vector["first"], vector["value"]), qs.Lasso(vector["stem"], vector["loop"])
        )
        assert value == Fraction(vector["expect"]), vector
