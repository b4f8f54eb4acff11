from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.constructions.alignment import align
from quaksmt.formats.writing import render
from tests.strategies import ALL, automata, lassos

WEIGHTS = (Fraction(-1, 3), 0, Fraction(5, 2), 10**30)
NAMES = st.lists(
    st.sampled_from([*'as0:,;#-> \n\t[]"→−é\u0301\u00a0\0', "->", "--", "/*", "HOA:"]), max_size=3
)


def widened(automaton):
    """With the letter "c" on no edge."""
    return align(automaton, qs.Automaton([("c", 0, 0, 0)], "Sup"))[0]


def buchi(transitions):
    return qs.Automaton(transitions, "LimSup", domain=(0, 1))


@given(automata(ALL, weights=WEIGHTS))
def test_text_reads_back_as_the_same_automaton(automaton):
    assert qs.loads(qs.dumps(automaton)) == automaton


@given(automata(ALL, weights=WEIGHTS), st.integers(0, 3), lassos("abcd"))
def test_a_letter_or_an_initial_state_without_edges_survives(automaton, initial, word):
    graph = qs.to_networkx(widened(automaton))
    graph.add_node(f"q{initial}")
    original = qs.from_networkx(graph, initial=f"q{initial}")
    copy = qs.loads(qs.dumps(original))
    assert (copy.initial, copy.domain) == (original.initial, original.domain)
    assert set(copy.alphabet) == set(original.alphabet)
    assert reference.evaluate(copy, word) == reference.evaluate(original, word)


@given(automata(["LimSup"], max_states=3, weights=(0, 1)))
def test_a_ba_reads_back_with_the_same_language(automaton):
    original = widened(buchi(automaton.transitions))
    copy = qs.loads(qs.dumps(original, "ba"))
    assert set(copy.alphabet) == set(original.alphabet)
    assert reference.is_equivalent(copy, original).holds


@given(st.lists(NAMES.map("".join), min_size=3, max_size=3, unique=True), st.sampled_from(["quak", "ba"]))
def test_any_state_is_spelt_or_renamed(names, format):
    ring = [("a", int(at == 1), names[at - 1], names[at]) for at in (1, 2, 0)]
    copy = qs.loads(qs.dumps(buchi(ring), format))
    assert copy._tables.graph.columns() == buchi(ring)._tables.graph.columns()


@given(NAMES.map("".join), st.sampled_from(["quak", "ba"]))
def test_any_letter_is_spelt_or_refused(letter, format):
    automaton = buchi([(letter, 1, "p", 'q"')])
    try:
        text = qs.dumps(automaton, format)
    except qs.QuaksmtError as error:
        assert "cannot spell" in str(error)
    else:
        assert qs.loads(text) == automaton


def test_states_that_print_alike_stay_apart():
    assert len(qs.loads(qs.dumps(buchi([("a", 0, 1, "1"), ("a", 1, "1", "s0")]))).states) == 3


@pytest.mark.parametrize("weight", ["1e4000", "-25e-4000", "1e-30", "0x3dcccccd", f"1/{3**80}"])
def test_extreme_weights_read_back(weight):
    automaton = qs.Automaton([("a", weight, "p", "p")], "Sup")
    assert qs.loads(qs.dumps(automaton)) == automaton


def test_text_has_the_shape_that_quak_reads():
    automaton = qs.Automaton(
        [("a", "1/4", "x--y", "p"), ("b", -2, "p", "p")], "Inf", initial="p", domain=(-2, 1)
    )
    assert qs.dumps(automaton) == "-2 -- 1\nb : -2, p -> p # value function: Inf\na : 0.25, s0 -> p\n"
    assert "#" not in render(automaton, None)


@pytest.mark.parametrize(
    ("automaton", "format", "cause"),
    [
        (qs.Automaton([("a", 0, 0, 0)], "Sup"), "ba", "only LimSup"),
        (qs.Automaton([("a", 1, 0, 0)], "LimSup"), "ba", "floor 0"),
        (buchi([("a", "1/2", 0, 0)]), "ba", "0 and 1"),
        (buchi([("a", 10**5000 + 1, 0, 0)]), "quak", "limit"),
        (qs.loads("[alone]"), "quak", "without letters"),
        (qs.loads("[alone]"), "hoaf", "did you mean hoa"),
        ("a.txt", None, "not an Automaton"),
    ],
)
def test_what_a_format_cannot_hold_is_refused_and_the_old_file_kept(automaton, format, cause, tmp_path):
    (tmp_path / "old").write_text("old")
    with pytest.raises(qs.QuaksmtError, match=cause):
        qs.dump(automaton, tmp_path / "old", format)
    assert (tmp_path / "old").read_text() == "old"


def test_a_ba_may_have_no_edges():
    assert qs.loads(qs.dumps(qs.Automaton([], "LimSup", initial="at rest"), "ba")).initial == "[at rest]"


def test_the_suffix_chooses_the_format(tmp_path):
    automaton = qs.loads("a,p->p")
    for name, format in (("x.BA", "ba"), ("x.ba.gz", "ba"), ("x.txt", "quak"), ("ba", "quak")):
        qs.dump(automaton, tmp_path / name)
        assert qs.load(tmp_path / name, format=format) == automaton


@given(automata(ALL, weights=WEIGHTS))
def test_networkx_round_trip(automaton):
    assert qs.from_networkx(qs.to_networkx(widened(automaton))) == widened(automaton)


def test_a_plain_graph_needs_letters_weights_and_a_value_function():
    graph = nx.DiGraph([(0, 1, {"letter": "a", "weight": 0.1})])
    assert qs.from_networkx(graph, "Sup") == qs.Automaton([("a", "1/10", 0, 1)], "Sup")
    for arguments, cause in (
        ({"graph": graph}, "no value function"),
        ({"graph": graph, "value_function": "Sup", "initial": 2}, "not a node"),
        ({"graph": nx.DiGraph([(0, 1)]), "value_function": "Sup"}, 'no "letter"'),
        ({"graph": graph.to_undirected()}, "not a directed graph"),
    ):
        with pytest.raises(qs.QuaksmtError, match=cause):
            qs.from_networkx(**arguments)


def test_propositions_survive_networkx_and_are_refused_in_quak_text():
    text = '/**/HOA: v1 Start: 0 AP: 2 "p" "q" Acceptance: 1 Inf(0) --BODY-- State: 0 [0|!1] 0 {0} --END--'
    automaton = qs.loads(text.encode("utf-16"))
    assert qs.from_networkx(qs.to_networkx(automaton)) == automaton
    assert qs.dumps(automaton).startswith("HOA:")
    with pytest.raises(qs.QuaksmtError, match="propositions"):
        qs.dumps(automaton, "quak")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["all", "All", "ALL", "all,", "p;all"])
def test_one_final_state_does_not_become_all(name):
    original = qs.Automaton(
        [("a", 9, "p", "p"), ("b", 0, "p", name), ("b", 1, name, name)], "Sup", final=[name]
    )
    assert len(qs.loads(qs.dumps(original)).final) == 1


def test_a_typed_state_called_all_gets_a_warning():
    with pytest.warns(UserWarning, match="<text>:1: this makes every state final"):
        qs.loads("final: all\na : 1, p -> all\na : 1, all -> p", "Sup")
