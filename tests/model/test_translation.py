from itertools import combinations

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import kernel
from quaksmt.model.acceptance import Condition, sets_of_edges, with_condition
from quaksmt.model.automaton import with_graph
from tests.hoa import conditions


@st.composite
def marked_automata(draw):
    """Each edge has a letter and a weight of its own, so that a word is a run."""
    states = st.integers(0, draw(st.integers(0, 2)))
    ends = [(0, draw(states)), *draw(st.lists(st.tuples(states, states), min_size=2, max_size=5))]
    plain = qs.Automaton([(str(n), n, *pair) for n, pair in enumerate(ends)], "LimInfAvg")
    marks = [draw(st.frozensets(st.integers(0, 3))) for _ in ends]
    return with_graph(plain, with_condition(plain._tables.graph, draw(conditions()), marks))


def reachable_edges(automaton):
    graph = nx.MultiDiGraph()
    graph.add_node(automaton.initial)
    for (_, weight, source, target), marks in zip(
        automaton.transitions, sets_of_edges(automaton._tables.graph), strict=True
    ):
        graph.add_edge(source, target, weight=weight, marks=marks)
    return list(graph.edges({automaton.initial} | nx.descendants(graph, automaton.initial), data=True))


def components(edges):
    graph = nx.MultiDiGraph(edges)
    parts = nx.strongly_connected_components(graph)
    return [[data for *_, data in graph.subgraph(part).edges(data=True)] for part in parts]


def recurring_weights(automaton, weights):
    """Each set of `weights` that an accepting run can meet for ever, judged by whole components."""
    edges, holds = reachable_edges(automaton), automaton.acceptance.condition.holds
    subsets = (set(subset) for size in range(len(weights)) for subset in combinations(weights, size + 1))
    return [
        subset
        for subset in subsets
        if any(
            {edge["weight"] for edge in part} == subset and holds([edge["marks"] for edge in part])
            for part in components([edge for edge in edges if edge[2]["weight"] in subset])
        )
    ]


@given(marked_automata())
def test_the_accepting_cycles_stay_the_same(automaton):
    buchi, weights = automaton._buchi, list(automaton._tables.weights)
    assert buchi._tables.graph.is_buchi
    assert all(letter == str(weight) for letter, weight, *_ in buchi.transitions)
    assert recurring_weights(buchi, weights) == recurring_weights(automaton, weights)


@given(marked_automata())
def test_an_accepting_run_is_found_if_there_is_one(automaton):
    run = kernel.accepting_run(automaton._tables.graph)
    assert bool(run) == bool(recurring_weights(automaton, list(automaton._tables.weights)))
    if run:
        stem, loop = run
        steps = [automaton.transitions[edge] for edge in [*stem, *loop, loop[0]]]
        assert [step.source for step in steps] == [automaton.initial, *(step.target for step in steps[:-1])]
        assert automaton.acceptance.condition.holds(
            [sets_of_edges(automaton._tables.graph)[edge] for edge in loop]
        )


def test_a_parity_condition_that_is_buchi_in_disguise_copies_nothing():
    plain = qs.Automaton(
        [("a", 0, "p", "q"), ("b", 0, "q", "p"), ("a", 0, "q", "q"), ("b", 0, "p", "p")], "Sup"
    )
    parity = Condition.all_of([Condition.fin(1), Condition.inf(0)])
    graph = with_condition(
        plain._tables.graph, Condition.any_of([Condition.inf(2), parity]), [{2}, {0}, {1}, {0}]
    )
    buchi = with_graph(plain, graph)._buchi
    assert buchi.states == ("p", "q")
