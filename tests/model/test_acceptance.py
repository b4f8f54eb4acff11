import pickle

import quaksmt as qs
from quaksmt.model.acceptance import ALWAYS, Acceptance, Condition
from quaksmt.model.automaton import from_tables


def test_a_complemented_set_is_met_by_the_edges_outside_it():
    assert Condition.inf(~0).holds([{0}, {1}])
    assert Condition.fin(~0).holds([{0}, {0, 1}])
    assert not Condition.fin(~0).holds([{0}, set()])


def test_constants():
    never = Condition.any_of([])
    assert (str(ALWAYS), str(never)) == ("t", "f")
    assert ALWAYS.holds([set()])
    assert not never.holds([set()])


def test_two_acceptances_keep_their_sets_apart():
    first = Acceptance.of(Condition.fin(0), [[0, 2], []])
    both = first.together_with(Acceptance.of(Condition.inf(~0), [[0], []]))
    assert str(both.condition) == "Fin(0) & Inf(!3)"
    assert both.marks() == [{0, 2, 3}, set()]
    assert both.on_copies([1, 1, 0]).marks() == [set(), set(), {0, 2, 3}]


def test_acceptance_is_part_of_an_automaton():
    plain = qs.Automaton([("a", 1, "p", "p"), ("b", 2, "p", "p")], "LimSup")
    fair = from_tables(plain.tables, plain.value_function, Acceptance.buchi([1, 0]))
    assert plain.acceptance is None
    assert fair != plain
    assert pickle.loads(pickle.dumps(fair)) == fair
    assert fair.with_value_function("Sup").acceptance.is_buchi
