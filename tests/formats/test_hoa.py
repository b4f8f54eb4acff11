import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt.model.errors import InputError, UnsupportedError
from tests.hoa import fan, hoa, lasso, parity_aliases, sources, words

LOOP = "State: 0\n[0] 0 {0}"
MANY = [f"p{number}" for number in range(60)]


@given(sources(), st.lists(words(), min_size=3, max_size=3))
def test_a_word_has_the_value_1_if_the_specification_accepts_it(source, some_words):
    automaton = qs.loads(source.text)
    for word in some_words:
        assert qs.evaluate(automaton, lasso(*word)) == source.accepts(*word)


@given(sources(), st.sampled_from(["Inf", "Sup", "LimInf", "LimSup"]))
def test_what_is_written_reads_back_with_the_same_values(source, value_function):
    automaton = qs.loads(source.text, value_function)
    copy = qs.loads(qs.dumps(automaton))
    assert qs.is_equivalent(automaton, copy).holds
    if value_function.startswith("Lim"):
        assert (set(copy.transitions), copy.states) == (set(automaton.transitions), automaton.states)


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\n", " "),
        lambda text: text.replace("\n", "\r\n").replace(" ", "\u00a0"),
        lambda text: text.replace(" ", "/* a /* nested ] */ comment */"),
        lambda text: text.replace("[0]", "[ /* ] */ !!((0)) & t | f ]"),
        lambda text: text.replace("[0]", "[@x-1]").replace("AP:", "Alias: @0 0 Alias: @x-1 @0 AP:"),
        lambda text: text.replace("AP:", 'my-header: 1 t "State: 2" x\ntool: "a" "b" properties: c AP:'),
        lambda text: text.replace("v1", "v1.1 properties: !complete"),
        lambda text: text.replace("Inf(0)", "(Inf(0) & t) | f").replace("ance: 1", "ance: 2000000000"),
        lambda text: text.replace("Start: 0", "Start: 0 Start: 0 States: 1"),
        lambda text: f"/* before */ {text} /* after */",
    ],
)
def test_spelling_does_not_matter(respell):
    assert qs.loads(respell(hoa(LOOP))) == qs.loads(hoa(LOOP))


def test_an_automaton_may_have_no_states_or_propositions():
    empty = qs.loads("HOA: v1 States: 0 Acceptance: 0 t --BODY-- --END--")
    everything = qs.loads("HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 0 --END--")
    verdict = qs.is_included(everything, empty)
    assert (verdict.witness, verdict.values) == (qs.Lasso([], ["t"]), (1, 0))


def test_states_keep_their_names_if_those_differ():
    named = hoa('State: 0 "say \\"hi\\""\n[t] 1\nState: 1')
    assert qs.loads(named).states == qs.loads(qs.dumps(qs.loads(named))).states == ('say "hi"', "1")
    assert qs.loads(hoa('State: 0 "same"\n[t] 1\nState: 1 "same"')).states == ("0", "1")


def test_only_components_that_need_it_are_copied():
    body = "State: 0 [t] 0 {0} [t] 1\nState: 1 {0 1} [0] 1 {2} [t] 2\nState: 2 [0] 2 {0 1} [1] 2 {2}"
    assert qs.loads(hoa(body, acceptance="3 Inf(0)&Inf(1)&Inf(2)")).states == ("0", "1", "2", "2/2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            hoa("State: 0 [0] 0&1 {0} [1] 1\nState: 1 [t] 0 [0] 1", acceptance="1 Fin(0)"),
            "6: .* only if weak",
        ),
        (hoa("State: 0\n[t] 0&1 <2>\nState: 1"), "7: .* with weights cannot branch"),
        (hoa("State: 0\n[0 & --ABORT--"), '7: found "--ABORT--"'),
        (hoa(LOOP) + hoa(LOOP), "9: a second automaton"),
        (hoa(LOOP, header="Colours: 3"), '4: the header "Colours:" is unknown'),
        (hoa(LOOP).replace("v1", "v2"), '1: the version "v2"'),
    ],
)
def test_what_is_valid_but_unsupported_is_named(text, message):
    with pytest.raises(UnsupportedError, match=f"^<text>:{message}"):
        qs.loads(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hoa(LOOP).replace("--END--", ""), "8: the text ends"),
        (hoa(LOOP).replace("--BODY--", ""), '6: found "State:" where .* --BODY--'),
        (hoa(LOOP) + "x", '9: found "x" after --END--'),
        (hoa(LOOP).replace("Acceptance: 1 Inf(0)", ""), "5: the header has no acceptance"),
        (hoa(LOOP, header="AP: 0"), '4: the header "AP:" is given twice'),
        (hoa(LOOP, header='name: "x" Start 0'), '4: "Start" is not followed at once by a colon'),
        (hoa(LOOP, names="aa"), '2: the proposition "a" is declared twice'),
        (hoa(LOOP).replace("AP: 2", "AP: 3"), "2: AP: announces 3 propositions but names 2"),
        (hoa(LOOP).replace("AP: 2", "AP: 1"), "2: AP: announces 1 propositions but names more"),
        (hoa(LOOP, header="Alias: @a 2"), "4: there is no proposition 2"),
        (hoa(LOOP, header="Alias: @a @a"), '4: the alias "@a" is not defined'),
        (hoa(LOOP, header="Alias: @a 0 Alias: @a 1"), '4: the alias "@a" is defined twice'),
        (hoa(LOOP, header="Start: 1 States: 1"), "4: there is no state 1"),
        (hoa(LOOP, header="States: 2"), "4: .* add State: 1"),
        (hoa(LOOP, acceptance="1 Inf(1)"), "3: there is no acceptance set 1"),
        (hoa("State: 0\n[2] 0"), "7: there is no proposition 2"),
        (hoa("State: 0\n[a] 0"), '7: found "a" where HOA expects the number of a proposition'),
        (hoa("State: 0\n[(0] 0"), "7: .* closing parenthesis"),
        (hoa("State: 0\n[0 ∧ 1] 0"), '7: found "∧"'),
        (hoa("State: 0\n[0] 0 {1}"), "7: there is no acceptance set 1"),
        (hoa("State: 0\n[0] 1"), "7: .* add State: 1"),
        (hoa("State: 0\n[0] 00"), '7: the number "00" starts with a zero'),
        (hoa("State: 0\nState: 0"), '7: the state "0" is listed twice'),
        (hoa("State: [0] 0\n[1] 0"), "7: this edge has a label and so has its state"),
        (hoa("State: 0\n[1] 0\n0"), "8: only some edges"),
        (hoa("State: 0\n0 0 0"), "6: this state has 3 edges without labels"),
        (hoa("State: 0 /* /* */"), "6: this comment never ends"),
        (hoa('State: 0 "x\\"'), "6: this string never ends"),
    ],
)
def test_a_fault_is_reported_with_its_line(text, message):
    with pytest.raises(InputError, match=f"^<text>:{message}"):
        qs.loads(text)


def _hard_label():
    """Random clauses, which no order of the propositions makes small."""
    clauses = (
        "|".join(f"{'!' * ((n >> bit) % 2)}{pow(n, 5 + bit, 1009) % 60}" for bit in range(5))
        for n in range(200)
    )
    return "&".join(f"({clause})" for clause in clauses)


def _wide_ring(states, sets):
    loops = "".join(f"State: {s} [t] {(s + 1) % states} [0] {s} {{{s % sets}}}\n" for s in range(states))
    return hoa(loops, acceptance=f"{sets} " + "&".join(f"Inf({number})" for number in range(sets)))


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(lambda: hoa(f"State: 0 [{'(' * 10_001}0{')' * 10_001}] 0"), id="nesting"),
        pytest.param(lambda: hoa(LOOP, header="States: 2000000000"), id="states"),
        pytest.param(lambda: hoa("State: 2000000000"), id="state"),
        pytest.param(lambda: hoa(f"State: {'9' * 5000}"), id="number"),
        pytest.param(lambda: hoa(LOOP, names=range(10_001)), id="propositions"),
        pytest.param(lambda: _wide_ring(1, 257), id="sets"),
        pytest.param(lambda: _wide_ring(5000, 256), id="copies"),
        pytest.param(lambda: hoa(f"State: 0 [{_hard_label()}] 0", MANY), id="diagram"),
    ],
)
def test_limits_are_named(text):
    with pytest.raises(InputError, match=r"^<text>:\d+: .* the limit"):
        qs.loads(text())


def test_depth_and_doubling_aliases_within_the_limits_are_read():
    nested = "(0|" * 10_000 + "0" + ")" * 10_000
    doubling = "Alias: @0 0\n" + "".join(f"Alias: @{n + 1} @{n}&@{n} | !!@{n}\n" for n in range(20_000))
    assert fan([nested, "!" * 100_000 + "0", "@20000"], header=doubling).alphabet == ("a", "t")


def test_long_labels_are_written_through_aliases():
    automaton = fan(["@odd", "!@odd", "0&1"], MANY, parity_aliases(range(60)))
    text = qs.dumps(automaton)
    assert len(text) < 10_000
    assert len(re.findall(r"\[@\d+\]", text)) == 2
    assert qs.loads(text) == automaton == pickle.loads(pickle.dumps(automaton))


@pytest.mark.parametrize(
    "make",
    [
        lambda: qs.loads(hoa(LOOP), "LimInfAvg"),
        lambda: _reweighted(2, domain=(0, 2)),
        lambda: _reweighted(1, domain=(-1, 1)),
    ],
)
def test_what_no_condition_can_say_is_written_with_weights_and_a_sink(make):
    automaton = make()
    copy = qs.loads(qs.dumps(automaton))
    assert qs.is_equivalent(copy, automaton)
    assert qs.evaluate(copy, qs.Lasso(loop=["!a&b"])) == automaton.domain[0]


def _reweighted(weight, domain):
    graph = qs.to_networkx(qs.loads(hoa(LOOP)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = weight
    return qs.from_networkx(graph, domain=domain)
