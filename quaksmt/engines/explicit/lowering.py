"""The subjects of a question as automata whose letters are numbered observations of a system's steps."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING

from quaksmt import kernel
from quaksmt.constructions.restriction import accepting, restricted
from quaksmt.model.acceptance import Condition, with_condition
from quaksmt.model.alphabet import Alphabet, numbered
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import finite
from quaksmt.model.systems.delays import Moment
from quaksmt.model.systems.observations import Language, Observation
from quaksmt.model.systems.system import Delay, Measure
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP, SUP, ValueFunction
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton


class Lowering:
    def __init__(self, observed: Sequence[Observation]) -> None:
        """Letter n stands for `observed[n]`."""
        self.observed, self.alphabet = observed, numbered(len(observed))
        self._readers: dict[int, tuple[Automaton, Automaton]] = {}

    def valuation(
        self, valuation: "Measure | Delay | Automaton | NestedAutomaton"
    ) -> "Automaton | NestedAutomaton":
        """Of a delay, only a mean. That rejects a word on which a request starves."""
        if isinstance(valuation, Measure | Automaton):
            return self.flat(valuation)
        from quaksmt.model.nested import NestedAutomaton

        if not isinstance(valuation, Delay):
            children = {number: self.flat(child) for number, child in valuation.children.items()}
            return NestedAutomaton(self.flat(valuation.parent), children, valuation.value_function)
        moments = list(zip(self.alphabet.names, self.moments(valuation), strict=True))
        waiting = [
            (x, 0, 0, 1) if is_grant else (x, finite(weight), 0, 0) for x, (_, is_grant, weight) in moments
        ]
        child = Automaton([*waiting, ("never", 0, 0, 1)], SUP, initial=0, final=[1])
        parent = self._weighing(lambda seen: seen.values[valuation.request], SUP)
        return NestedAutomaton(parent, [child], f"{valuation.value_function}/SumPlus")

    def flat(self, valuation: Measure | Automaton) -> Automaton:
        if isinstance(valuation, Measure):
            return self._weighing(
                lambda seen: seen.values[valuation.weight], self._by_letter(valuation.value_function)
            )
        if id(valuation) not in self._readers:
            self._readers[id(valuation)] = self._reading(valuation), valuation
        return self._readers[id(valuation)][0]

    def moments(self, delay: Delay) -> list[Moment]:
        return [
            Moment(bool(x[delay.request]), bool(x[delay.grant]), x[delay.weight]) for _, x, _ in self.observed
        ]

    def within(self, automaton: Automaton, languages: Sequence[Language]) -> Automaton:
        """A lowered automaton on the fair words that are in all these languages, which are not lowered
        yet."""
        filters = [accepting(self.flat(language)) for language in languages]
        if fair := max((len(seen.fairness) for seen in self.observed), default=0):
            condition = Condition.all_of(list(map(Condition.inf, range(fair))))
            marks = ([n for n, holds in enumerate(seen.fairness) if holds] for seen in self.observed)
            tables = self.nothing()._tables
            filters.append(
                from_tables(tables._replace(graph=with_condition(tables.graph, condition, marks)), LIM_SUP)
            )
        return reduce(restricted, filters, automaton)

    def nothing(self) -> Automaton:
        """It gives every word the value 0."""
        return self._weighing(lambda seen: Fraction(0), LIM_SUP)

    def _weighing(self, weight: Callable[[Observation], Fraction], function: ValueFunction) -> Automaton:
        weights, ranks = rank_weights([weight(seen).as_integer_ratio() for seen in self.observed] or [(0, 1)])
        labels, zeros = range(len(self.observed)), [0] * len(self.observed)
        graph = kernel.Graph(1, len(labels), labels, ranks[: len(labels)], zeros, zeros)
        return from_tables(Tables(graph, self.alphabet, weights, (0,)), function)

    def _reading(self, automaton: Automaton) -> Automaton:
        graph, alphabet, weights, names = automaton._tables
        admitted: list[list[int]] = [[] for _ in range(len(alphabet))]
        for number, seen in enumerate(self.observed):
            checkpoint()
            for label in _admitting(alphabet, seen):
                admitted[label].append(number)
        tables = Tables(graph.split(len(self.alphabet), admitted), self.alphabet, weights, names)
        return from_tables(tables, self._by_letter(automaton.value_function), vars(automaton).get("final"))

    def _by_letter(self, function: ValueFunction) -> ValueFunction:
        if not function.own_factors:
            return function
        factors = (function.factor_of(seen.letter) for seen in self.observed)
        return ValueFunction.discounted(
            function.usual_factor, dict(zip(self.alphabet.names, factors, strict=True))
        )


def _admitting(alphabet: Alphabet, seen: Observation) -> Sequence[int]:
    if isinstance(alphabet, Labels):
        truth = [int(seen.values[WrittenTerm(name, is_condition=True)]) for name in alphabet.propositions]
        return alphabet.formulas.admitting(truth)[0]
    return alphabet.admitting(seen.letter)
