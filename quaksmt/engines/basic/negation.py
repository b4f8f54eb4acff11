"""Inclusion in a deterministic Boolean automaton, whatever the two acceptance conditions.

Once it has a sink, a deterministic automaton has one run on each word. It rejects the word if that run breaks
its condition or falls into the sink. So a counterexample is a cycle of the product that satisfies the smaller
condition and the negated bigger one, and the generic emptiness check finds it with no translation.
"""

from quaksmt.constructions.alignment import align
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import has_choice
from quaksmt.constructions.product import Product
from quaksmt.engines.search import Answer
from quaksmt.graph.omega import accepted_word
from quaksmt.model.acceptance import Acceptance, Condition
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.translation import as_accepting
from quaksmt.model.value_function import LIM_INF, LIM_SUP

_NAME = "product"
_FIRST_PART, _GROWTH = 20_000, 8


def by_negation(smaller: Automaton, bigger: Automaton) -> Answer | None:
    """None if the method does not apply, or passes a limit."""
    words, allowed = _language(smaller), _language(bigger)
    try:
        if words is None or allowed is None or _has_choice(allowed):
            return None
        words, allowed = align(words, allowed)
        rejected, size = _complement(allowed), _FIRST_PART
        while True:
            # A counterexample mostly lies near the start.
            both = Product(words, rejected, size)
            assert both.acceptance is not None
            if (
                witness := accepted_word(both.graph, both.alphabet, both.acceptance)
            ) or both.graph.edges < size:
                break
            size *= _GROWTH
    except UnsupportedError:
        return None
    return Answer(witness is None, _NAME, witness, stats={"positions": both.graph.states})


def _language(automaton: Automaton) -> Automaton | None:
    """An automaton that accepts the words of value 1, if all others have the value 0."""
    if automaton.written:
        return None if automaton.written.is_alternating else as_accepting(automaton.written)
    tables, function = automaton.tables, automaton.value_function
    if automaton.acceptance or function not in (LIM_INF, LIM_SUP) or len(tables.weights) > 2:
        return None
    ranks = tables.graph.columns()[1]
    if list(tables.weights) == [1]:
        whole = completed(automaton).tables
        return from_tables(whole, function, Acceptance.buchi([1] * whole.graph.edges))
    if list(tables.weights) != [0, 1]:
        return None
    buchi = Acceptance.buchi(ranks)
    acceptance = buchi if function == LIM_SUP else buchi._replace(condition=Condition.fin(~0))
    return from_tables(tables, function, acceptance)


def _has_choice(automaton: Automaton) -> bool:
    assert automaton.acceptance is not None
    return has_choice(automaton.tables.graph, automaton.tables.alphabet, automaton.acceptance.of_edge)


def _complement(automaton: Automaton) -> Automaton:
    assert automaton.acceptance is not None
    condition, distinct, of_edge = automaton.acceptance
    tables = completed(from_tables(automaton.tables, LIM_SUP)).tables
    sink = max([condition.sets, *(max(marks, default=0) + 1 for marks in distinct)])
    rejection = Acceptance(
        Condition.any_of([condition.negated(), Condition.inf(sink)]),
        (*distinct, frozenset([sink])),
        [*of_edge, *[len(distinct)] * (tables.graph.edges - len(of_edge))],
    )
    return from_tables(tables, LIM_SUP, rejection)
