import pickle
from fractions import Fraction

import pytest
from hypothesis import given

from quaksmt import Automaton, QuaksmtError, Verdict
from tests.strategies import ALL, automata


def test_an_automaton_shows_what_it_was_given():
    automaton = Automaton(
        [("hi", 0.1, "p", "q"), ("lo", "5/2", "q", "p")], "limsup", initial="q", domain=(0, 1)
    )
    assert automaton.transitions == (("hi", Fraction(1, 10), "p", "q"), ("lo", Fraction(5, 2), "q", "p"))
    assert (automaton.initial, automaton.states, automaton.alphabet) == ("q", ("q", "p"), ("hi", "lo"))
    assert automaton.domain == (0, Fraction(5, 2))
    assert str(automaton.value_function) == "LimSup"


@given(automata(ALL))
def test_automata_pickle_and_their_value_function_reads_back(automaton):
    for protocol in 0, pickle.HIGHEST_PROTOCOL:
        assert pickle.loads(pickle.dumps(automaton, protocol)) == automaton
    assert automaton.with_value_function(str(automaton.value_function)) == automaton


def test_automata_are_immutable():
    with pytest.raises(AttributeError):
        Automaton([("a", 1, 0, 0)], "Sup").value_function = "Inf"


def test_weights_with_a_huge_common_denominator_keep_their_order():
    weights = [Fraction(1, n) for n in range(1, 2000)]
    automaton = Automaton([("a", weight, 0, 0) for weight in weights], "Sup")
    assert list(automaton._tables.weights) == weights[::-1]


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (([("a", "2,5", 0, 0)], "Sup"), {}, "transition 1: .* write 2.5 or 5/2"),
        (([("a", float("nan"), 0, 0)], "Sup"), {}, "not a number"),
        (([("a", "1/0", 0, 0)], "Sup"), {}, "divides by zero"),
        (([("a", "1e99999999", 0, 0)], "Sup"), {}, "exponent"),
        (([("a", "0x10", 0, 0)], "Sup"), {}, "all 8 hex digits"),
        (([("a", 1, 0)], "Sup"), {}, "malformed"),
        (([("a", 1, [], 0)], "Sup"), {}, "hashable"),
        (([(1, 1, 0, 0)], "Sup"), {}, "not a str"),
        (([], "Sup"), {}, "needs a state"),
        (([("a", 1, 0, 0)], "LimSuq"), {}, "did you mean LimSup"),
        (([("a", 1, 0, 0)], "DSum:1"), {}, "strictly between"),
        (([("a", 1, 0, 0)], "Sup"), {"initial": 7}, "in no transition"),
        (([("a", 1, 0, 0)], "Sup"), {"domain": (2, 1)}, "low at most high"),
    ],
)
def test_bad_arguments_are_explained(arguments, keywords, message):
    with pytest.raises(QuaksmtError, match=message):
        Automaton(*arguments, **keywords)


def test_an_unknown_is_never_taken_for_a_no():
    with pytest.raises(QuaksmtError, match="timeout"):
        bool(Verdict(holds=None, engine="auto", reason="timeout"))


@pytest.mark.parametrize("transitions", [[], [("a", 1, 0, 0)]])
@pytest.mark.parametrize("initial", [[0], ([0],)])
def test_an_unhashable_initial_state_is_refused(transitions, initial):
    with pytest.raises(QuaksmtError, match="not hashable"):
        Automaton(transitions, "Sup", initial=initial)


@pytest.mark.parametrize("kind", ["float16", "float32", "float64", "longdouble"])
def test_a_float_of_numpy_is_the_decimal_that_it_prints(kind):
    weight = getattr(pytest.importorskip("numpy"), kind)("0.1")
    assert Automaton([("a", weight, 0, 0)], "Sup").domain[0] == Fraction(1, 10)


def test_explore_lists_what_can_be_reached():
    def moves(jobs):
        yield "come", 0.1 * 1, min(jobs + 1, 2)
        yield from [("serve", jobs, jobs - 1)] * (jobs > 0)

    listed = [(letter, weight, jobs, to) for jobs in range(3) for letter, weight, to in moves(jobs)]
    assert Automaton.explore(0, moves, "Sup") == Automaton(listed, "Sup", final="all")
    assert Automaton.explore(0, moves, "Sup", final=None) == Automaton(listed, "Sup")
    assert Automaton.explore(0, moves, "Sup", final=lambda jobs: jobs == 0).final == {0}


@pytest.mark.parametrize("moves", [[("a", 1)], [("a", 1, [])], [(1, 1, 0)], [("a", "x", 0)], None])
def test_explore_names_the_state_of_a_slip(moves):
    with pytest.raises(QuaksmtError, match='the moves of the state "0": '):
        Automaton.explore(0, lambda state: moves, "Sup")


def test_a_float_is_not_taken_for_the_fraction_that_it_equals():
    weights = [0.1, Fraction(0.1)]
    assert len({edge.weight for edge in Automaton([("a", w, 0, 0) for w in weights], "Sup").transitions}) == 2
