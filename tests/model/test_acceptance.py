import pickle

import quaksmt as qs
from quaksmt import kernel
from quaksmt.model.acceptance import Acceptance, Condition, sets_of_edges, with_condition
from quaksmt.model.automaton import with_graph


def test_a_complemented_set_is_met_by_the_edges_outside_it():
    assert Condition.inf(~0).holds([{0}, {1}])
    assert Condition.fin(~0).holds([{0}, {0, 1}])
    assert not Condition.fin(~0).holds([{0}, set()])


def test_constants():
    always, never = Condition.all_of([]), Condition.any_of([])
    assert (str(always), str(never)) == ("t", "f")
    assert always.holds([set()])
    assert not never.holds([set()])


def test_two_acceptances_keep_their_sets_apart():
    loops = kernel.Graph(1, 2, [0, 1], [0, 0], [0, 0], [0, 0])
    first, second = (
        with_condition(loops, Condition.fin(0), [[0, 2], []]),
        with_condition(loops, Condition.inf(~0), [[0], []]),
    )
    both = kernel.product_over_letters(first, second, 100).graph
    assert str(Acceptance.of(both).condition) == "Fin(0) & Inf(!3)"
    assert sets_of_edges(both) == [{0, 2, 3}, set()]


def test_parallel_edges_merge_only_if_their_marks_agree():
    graph = kernel.Graph(1, 1, [0, 0, 0], [2, 1, 0], [0, 0, 0], [0, 0, 0], [0, 1, 1])
    assert graph.out(0) == [(0, 2, 0, 0), (0, 1, 0, 1)]


def test_acceptance_is_part_of_an_automaton():
    plain = qs.Automaton([("a", 1, "p", "p"), ("b", 2, "p", "p")], "LimSup")
    fair = with_graph(plain, plain._tables.graph.with_marks([1, 0]))
    assert plain.acceptance is None
    assert fair != plain
    assert pickle.loads(pickle.dumps(fair)) == fair
    assert fair.with_value_function("Sup")._tables.graph.is_buchi
