"""Each construction's law on values, through a write and a read."""

from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.constructions.guards import has_one_run
from quaksmt.model.errors import LimitError, UnsupportedError
from tests.shared import needs_spot
from tests.strategies import ALL, BASIC, accepting, automata, lassos

WORDS = st.lists(lassos(), min_size=4, max_size=4)
ANY = automata(ALL) | accepting(ALL)


def stored(automaton):
    return qs.loads(qs.dumps(automaton))


def values(automaton, words):
    return [reference.evaluate(automaton, word) for word in words]


@given(ANY, accepting() | automata(weights=(0, 1), max_states=3), WORDS)
def test_restrict_keeps_the_values_on_the_language_and_rejects_the_rest(automaton, language, words):
    words = [word for word in words if {*word.stem, *word.loop} <= {*automaton.alphabet, *language.alphabet}]
    is_in = [value > -inf if language.acceptance else value == 1 for value in values(language, words)]
    expected = [value if kept else -inf for value, kept in zip(values(automaton, words), is_in, strict=True)]
    assert values(stored(qs.restrict(automaton, language)), words) == expected


@pytest.mark.parametrize(
    ("function", "combine"), [("Inf", min), ("LimInf", min), ("Sup", max), ("LimSup", max), ("DSum:2/3", sum)]
)
@settings(max_examples=40)
@given(st.data(), WORDS)
def test_a_product_combines_the_values_where_the_function_allows(function, combine, data, words):
    first, second = (data.draw(automata([function], 3) | accepting([function])) for _ in range(2))
    words = [word for word in words if {*word.stem, *word.loop} <= {*first.alphabet, *second.alphabet}]
    pairs = zip(values(first, words), values(second, words), strict=True)
    expected = [-inf if -inf in pair else combine(pair) for pair in pairs]
    assert values(stored(qs.product(first, second, combine.__name__)), words) == expected


@given(*[automata(["LimInfAvg"], deterministic=True)] * 2, WORDS)
def test_a_product_of_deterministic_means_takes_any_linear_function(first, second, words):
    words = [word for word in words if {*word.stem, *word.loop} <= {*first.alphabet, *second.alphabet}]
    expected = [x - 2 * y for x, y in zip(values(first, words), values(second, words), strict=True)]
    assert values(stored(qs.product(first, second, lambda x, y: x - 2 * y)), words) == expected


@given(ANY, WORDS)
def test_reduce_keeps_every_value(automaton, words):
    smaller = qs.reduce(automaton)
    assert len(smaller.states) <= len(automaton.states)
    assert values(stored(smaller), words) == values(automaton, words)


@given(automata(["Inf", "Sup", "LimInf", "DSum:1/2", "DSum:1/3"]), WORDS)
def test_determinize_keeps_every_value(automaton, words):
    single = stored(qs.determinize(automaton))
    assert has_one_run(single)
    assert values(single, words) == values(automaton, words)


@given(automata(BASIC))
def test_constructions_over_propositions_mean_the_same(automaton):
    over_propositions = qs.loads(qs.dumps(automaton, "hoa"))
    assert qs.is_equivalent(stored(qs.reduce(over_propositions)), automaton)
    assert qs.is_equivalent(stored(qs.product(over_propositions, over_propositions, "min")), automaton)


def test_what_has_no_deterministic_form_is_refused():
    guess = qs.loads("a : 0, p -> p\nb : 0, p -> p\na : 0, p -> q\na : 1, q -> q", "LimSup")
    with pytest.raises(UnsupportedError, match="LimSup"):
        qs.determinize(guess)


def test_a_construction_that_runs_out_of_time_says_so():
    edges = [(x, 1, 0, 0) for x in "ab"] + [("a", 1, 0, 1), ("a", 2, 40, 41), ("b", 0, 40, 41)]
    edges += [(x, 1, q, q + 1) for x in "ab" for q in range(1, 40)]
    with pytest.raises(LimitError, match=r"timeout .*could not be built"):
        qs.determinize(qs.Automaton(edges, "Sup"), timeout=0.2)


@needs_spot
def test_a_formula_restricts_named_letters():
    server = qs.loads("request : 8, q -> q\nquiet : 1, q -> q", "LimInf")
    assert qs.top_value(qs.restrict(server, qs.ltl("G F quiet"))) == 1
    with pytest.raises(qs.QuaksmtError, match="did you mean quiet"):
        qs.restrict(server, qs.ltl("G F quite"))
    with pytest.raises(qs.QuaksmtError, match="does not parse at column"):
        qs.ltl("G (quiet")


def test_without_spot_the_way_to_get_it_is_named(monkeypatch):
    monkeypatch.setattr("quaksmt.formats.ltl.find_spec", lambda _: None)
    with pytest.raises(UnsupportedError, match="pip install spottl"):
        qs.ltl("G F never_translated")
