import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt.constructions.alignment import align
from quaksmt.constructions.classes import TooManyClassesError, over_classes
from tests.hoa import VALUATIONS, fan, hoa, letter, sources

FORTY = [f"p{number}" for number in range(40)]


def moves(automata, valuation):
    """The (rank, target) from each state of each automaton."""
    labels = automata[0]._tables.alphabet.admitting(letter(valuation))
    return tuple(
        frozenset(edge[1:3] for edge in automaton._tables.graph.out(state) if edge[0] in labels)
        for automaton in automata
        for state in range(len(automaton.states))
    )


def best_moves(automata, valuation):
    return [{target: rank for rank, target in sorted(edges)} for edges in moves(automata, valuation)]


@settings(max_examples=settings().max_examples // 2)
@given(sources(), sources())
def test_letters_share_a_class_exactly_if_they_have_the_same_moves(first, second):
    aligned = align(qs.loads(first.text), qs.loads(second.text))
    split = over_classes(*aligned)
    classes = split[0]._tables.alphabet
    assert classes is split[1]._tables.alphabet
    assert len(classes) == len(classes.cover()) == len({moves(aligned, v) for v in VALUATIONS})
    for valuation in VALUATIONS:
        assert len(classes.admitting(letter(valuation))) == 1
        assert best_moves(split, valuation) == best_moves(aligned, valuation)


@settings(max_examples=settings().max_examples // 4)
@given(sources())
def test_an_automaton_over_classes_can_be_written(source):
    automaton = qs.loads(source.text)
    assert qs.is_equivalent(qs.loads(qs.dumps(*over_classes(automaton))), automaton).holds


def test_named_letters_and_classes_are_left_alone():
    for automaton in qs.Automaton([("a", 1, "q", "q")], "Sup"), *over_classes(fan(["0", "1"])):
        assert over_classes(automaton)[0] is automaton


def test_parallel_edges_do_not_split_letters():
    automaton = qs.loads(hoa("State: 0\n" + "\n".join(f"[{p}] 0" for p in range(40)), FORTY))
    assert len(over_classes(automaton)[0].alphabet) == 2


def test_too_many_classes_are_refused():
    with pytest.raises(TooManyClassesError, match="40 propositions"):
        over_classes(fan(range(40), FORTY))


def test_too_many_edges_are_refused():
    ring = "".join(f"State: {state} [{state % 12}] {(state + 1) % 5000}\n" for state in range(5000))
    with pytest.raises(TooManyClassesError):
        over_classes(qs.loads(hoa(ring, FORTY)))
