"""An automaton on the words of a language only."""

from fractions import Fraction
from functools import reduce

from quaksmt.constructions.alignment import align
from quaksmt.constructions.product import Product
from quaksmt.constructions.threshold import as_accepting_buchi, as_buchi
from quaksmt.model.atom import require_language
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.tables import Tables


def restricted(automaton: Automaton, language: Automaton) -> Automaton:
    """The product with the language, weighing what `automaton` does."""
    if language._conjuncts:
        return reduce(restricted, language._conjuncts, automaton)
    # Aligned first, since a language without acceptance may give 1 to letters that it lacks.
    automaton, language = align(automaton, language)
    both = Product(automaton, accepting(language))
    _, _, weights, names = both.first._tables
    has_memory = both.second._tables.graph.states > 1
    names = both.names if has_memory else tuple(map(names.__getitem__, both.states[0]))
    tables = Tables(both.graph.reranked(both.ranks[0]), both.alphabet, weights, names)
    return from_tables(tables, automaton.value_function)


def accepting(language: Automaton) -> Automaton:
    """An automaton with acceptance that accepts just the words of `language`. Its weights mean nothing."""
    if language.rejects:
        return language
    require_language(language)
    return as_accepting_buchi(as_buchi(language, Fraction(1)))
