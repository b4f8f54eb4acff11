import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt.model.alphabet import Letters
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.labels import FIRST_NODE, TRUE
from tests.hoa import NAMES, VALUATIONS, fan, formulas, letter, proposition_lists


def labels_of(texts, names="ab"):
    return fan(texts, names)._tables.alphabet


def models(labels, label):
    return frozenset(v for v in VALUATIONS if label in labels.admitting(letter(v)))


def all_models(labels):
    return [models(labels, label) for label in range(len(labels))]


@st.composite
def tables(draw):
    names = draw(proposition_lists())
    written = draw(st.lists(formulas(names), max_size=4))
    return labels_of([formula.text for formula in written], names), written


@given(tables())
def test_labels_are_the_distinct_satisfiable_formulas_and_true(table):
    labels, written = table
    expected = {formula.models for formula in written if formula.models} | {VALUATIONS}
    assert (set(all_models(labels)), len(labels)) == (expected, len(expected))
    assert [models(labels, label) for label in labels.cover()] == [VALUATIONS]


@given(tables())
def test_examples_spellings_and_decisions_agree(table):
    labels, _ = table
    nodes, roots = labels.decisions()
    for label, node in enumerate(roots):
        assert label in labels.admitting(labels.example(label))
        numbered = labels.spell(label).translate(str.maketrans(NAMES, "012"))
        assert models(labels_of([numbered], NAMES), 0) == models(labels, label)
        for valuation in VALUATIONS:
            truth = [valuation[NAMES.index(name)] for name in labels.propositions]
            assert (follow(nodes, node, truth) == TRUE) == (
                label in labels.admitting(labels.valuation(truth))
            )


def follow(nodes, node, truth):
    while node >= FIRST_NODE:
        proposition, low, high = nodes[node - FIRST_NODE]
        node = high if truth[proposition] else low
    return node


@given(tables(), tables())
def test_a_union_matches_propositions_by_name(first, second):
    union, *places = first[0].union(second[0])
    for (labels, _), place in zip((first, second), places, strict=True):
        assert [models(union, label) for label in place] == all_models(labels)
    assert len(set(all_models(union))) == len(union)


def pairs(step):
    """Each of 29 propositions paired with one of 29 others. Each step needs an order of its own."""
    return "|".join(f"{i}&{29 + pow(i + 1, step, 29)}" for i in range(29))


MANY = [f"p{number}" for number in range(58)]


def test_the_order_follows_the_labels_not_the_declaration():
    cube = "&".join(map(str, range(58)))
    labels = labels_of([cube, pairs(1)], MANY)
    assert len(labels.decisions().nodes) <= 2 * 58
    assert labels.spell(1).count("|") == 28


def test_labels_that_need_different_orders_stand_side_by_side():
    first, second = labels_of([pairs(1), pairs(3)], MANY), labels_of([pairs(11)], MANY)
    union, (one, three, true), (eleven, _) = first.union(second)
    assert len(union.decisions().nodes) <= 3 * 58
    for label, step in (one, 1), (three, 3), (eleven, 11):
        truth = [proposition in (1, 29 + pow(2, step, 29)) for proposition in range(58)]
        assert set(union.admitting(union.valuation(truth))) == {label, true}


def test_odd_names_are_quoted_and_read_back():
    labels = labels_of(["0&!1&2&!3&4"], ["t", "x > 2", 'say \\"&\\"', "", "plain_1"])
    assert labels.example(0) == labels.spell(0) == '"t"&!"x > 2"&"say \\"&\\""&!""&plain_1'
    assert 0 in labels.admitting(labels.example(0))


@pytest.mark.parametrize("valuation", ["a&!b", " ! b & a ", '"a"&!b&a', "a&!b&foreign", "a", "t&a"])
def test_a_valuation_needs_only_what_matters(valuation):
    assert list(labels_of(["0|1", "!0&1"]).admitting(valuation)) == [0, 2]


@pytest.mark.parametrize(
    ("valuation", "message"),
    [
        *[(text, "is not a valuation") for text in ["", "a&", "a& ", "&a", "a b", "a|b", "!!a", '"a', "a,b"]],
        *[(text, "contradicts itself") for text in ["a&!a", "a&z&!z", "f", "!t"]],
        ("!a", "whether b holds"),
        ("t", "whether b holds"),
    ],
)
def test_a_bad_valuation_is_refused(valuation, message):
    with pytest.raises(InputError, match=message):
        qs.evaluate(fan(["0|1"]), qs.Lasso([], [valuation]))


def test_labels_pickle_after_use():
    labels = labels_of(["0|1", "!0"])
    assert all_models(labels) == all_models(pickle.loads(pickle.dumps(labels)))


def test_labels_and_named_letters_do_not_mix():
    with pytest.raises(UnsupportedError, match="named letters"):
        labels_of(["0"]).union(Letters("a"))
