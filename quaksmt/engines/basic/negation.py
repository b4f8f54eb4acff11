"""Inclusion in a deterministic Boolean automaton, whatever the two acceptance conditions.

Once it has a sink, a deterministic automaton has one run on each word. It rejects the word if that run breaks
its condition or falls into the sink. So a counterexample is a cycle of the product that satisfies the smaller
condition and the negated bigger one, and the generic emptiness check finds it with no translation.
"""

from quaksmt.constructions.alignment import align
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import has_choice
from quaksmt.constructions.product import Product
from quaksmt.engines.basic import tuning
from quaksmt.engines.search import Answer
from quaksmt.graph.top import accepted_word
from quaksmt.model.acceptance import Acceptance, Condition, Marks
from quaksmt.model.automaton import Automaton, OmegaAutomaton, from_tables, with_graph
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.recasting import as_accepting
from quaksmt.model.value_function import LIM_INF, LIM_SUP

_NAME = "product"


def by_negation(smaller: Automaton, bigger: Automaton) -> Answer | None:
    """Decide the inclusion by negating a deterministic acceptance; None if that does not apply, or passes a
    limit."""
    words, allowed = _language(smaller), _language(bigger)
    try:
        if words is None or allowed is None or has_choice(*allowed._tables[:2]):
            return None
        words, allowed = align(words, allowed)
        rejected, size = _complement(allowed), tuning.FIRST_PRODUCT_EDGES
        while True:
            # A counterexample mostly lies near the start.
            both = Product(words, rejected, size)
            if (witness := accepted_word(both.graph, both.alphabet)) or both.graph.edges < size:
                break
            size *= tuning.PRODUCT_GROWTH
    except UnsupportedError:
        return None
    return Answer(witness is None, _NAME, witness, stats={"positions": both.graph.states})


def _language(automaton: Automaton) -> Automaton | None:
    """An automaton that accepts the words of value 1, if all others have the value 0."""
    if isinstance(automaton, OmegaAutomaton):
        return None if automaton._branching else as_accepting(automaton)
    (graph, _, weights, _), function = automaton._tables, automaton.value_function
    if automaton.rejects or function not in (LIM_INF, LIM_SUP) or len(weights) > 2:
        return None
    if list(weights) == [1]:
        whole = completed(automaton)
        return with_graph(whole, whole._tables.graph.without_sink())
    if list(weights) != [0, 1]:
        return None
    condition = Condition.inf(0) if function == LIM_SUP else Condition.fin(~0)
    return with_graph(automaton, Acceptance(condition, (Marks(), Marks({0}))).on(graph, graph.columns()[1]))


def _complement(automaton: Automaton) -> Automaton:
    """The edges of the sink get a set of their own."""
    graph = automaton._tables.graph
    (condition, sets, _), sink = Acceptance.of(graph), Acceptance.of(graph).unused_set
    tables = completed(with_graph(automaton, graph.as_plain()))._tables
    rejection = Acceptance(
        Condition.any_of([condition.negated(), Condition.inf(sink)]), (*sets, Marks({sink}))
    )
    marks = [*graph.marks(), *[len(sets)] * (tables.graph.edges - graph.edges)]
    return from_tables(tables._replace(graph=rejection.on(tables.graph, marks)), LIM_SUP)
