"""The questions about expressions."""

from math import inf

from quaksmt.constructions.alignment import on_one_kind
from quaksmt.engines.options import Options
from quaksmt.graph import lasso
from quaksmt.model.expression import Expression
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite


def evaluate(expression: Expression, word: Word, options: Options) -> Value:
    leaves = list(expression.leaves())
    values = {}
    for atom, is_language in leaves:
        automaton = atom.automaton
        for other, _ in leaves:
            automaton, _ = on_one_kind(automaton, other.automaton)
        values[id(atom.automaton)] = value = lasso.evaluate(automaton, word)
        if value == -inf or (is_language and not automaton.acceptance and value < 1):
            return -inf
    return expression.value(lambda automaton: finite(values[id(automaton)]))
