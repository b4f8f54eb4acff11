"""The subjects of a question as automata that read the explored steps, so that their own kind can answer it.

A delay without a bound has no such automaton, so it is *capped*: its value is cut off at a height. Where it
only counts against what is sought, that overrates every execution. So a witness that is as good without the
cap is the best, and if there is none with it, there is none at all. Otherwise the cap is raised. A cap above
the bound that a constraint sets changes nothing.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf

from quaksmt.constructions.restriction import accepting
from quaksmt.engines.explicit.exploration import Exploration
from quaksmt.engines.explicit.lowering import Lowering
from quaksmt.engines.explicit.search import on_explored
from quaksmt.graph.delays import longest_delay, waiting_times
from quaksmt.model.atom import Atom, Unlisted, are_same
from quaksmt.model.automaton import Automaton, Origin, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression, Operand, maximum
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite
from quaksmt.model.objective import Objectives
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import Language
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_INF, SUP
from quaksmt.model.weights import Weights
from quaksmt.subjects.listed_kinds import listed_kind_of

_RAISES = 6
ENDLESS = "a delay in it has no bound; give it one, as in restrict(e, delay <= 20)"


class ExploredSubjects:
    """The subjects on the part of a system that is listed now. The first ranges over its executions."""

    def __init__(self, exploration: Exploration, subjects: Sequence[Subject]) -> None:
        self._exploration, self._subjects = exploration, subjects
        self._lowering = Lowering(list(map(exploration.observations.__getitem__, exploration.space.labels())))
        self._flat: dict[Measure | Delay, Automaton | Expression] = {}
        self._capped: list[Automaton] = []
        self._factor = 1
        self._executions = self._executions_in(())

    def attempts(self) -> Iterator[list[Subject]]:
        """The subjects over the labels, with ever higher caps. If there are none, once will do."""
        for _ in range(_RAISES):
            self._flat, self._capped = {}, []
            first, *others = map(self._subject, self._subjects)
            yield [listed_kind_of(first).restricted(first, self._executions), *others]
            if self.is_exact:
                return
            self._factor *= 4

    @property
    def is_exact(self) -> bool:
        return not self._capped

    def overrates(self, *signed: tuple[Subject, int]) -> bool:
        """Do the caps lower no execution's value in these lowered subjects, each with its sign?"""
        if self.is_exact:
            return True
        objectives = Objectives([sign * Expression._of(side) for side, sign in signed])  # type: ignore[arg-type]
        counting_for = (objectives.atoms[atom] for atom, sign, _ in objectives.quantities if sign > 0)
        return not any(are_same(atom, capped) for atom in counting_for for capped in self._capped)

    def starving(self) -> Word | None:
        """If the first subject is a mean delay: a word on which it is infinite, since a request starves."""
        quantity = self._subjects[0]
        if not (isinstance(quantity, Quantity) and isinstance(quantity.valuation, Delay)):
            return None
        moments = [x._replace(weight=Fraction(0)) for x in self._lowering.moments(quantity.valuation)]
        value, word = longest_delay(self._executions_in(self._languages(quantity))._tables.graph, moments)
        return word if value == inf else None

    def _executions_in(self, languages: Sequence[Language]) -> Automaton:
        small = Lowering(self._exploration.observations)
        return on_explored(
            small.within(small.nothing(), languages), self._exploration, self._lowering.alphabet
        )

    def _languages(self, subject: Subject) -> list[Language]:
        """Languages outside which `subject` rejects every execution."""
        languages: list[Language] = []
        for part in subject._all_parts():
            if isinstance(part, System):
                languages += self._exploration.observed.languages_of(part)
            elif isinstance(part, Expression):
                languages += (atom.automaton for atom, is_language in part._leaves() if is_language)
        return languages

    def _subject(self, subject: Subject) -> Subject:
        if isinstance(subject, Expression):
            return Expression._of(self._operand(subject))  # type: ignore[arg-type]
        valuation = subject.valuation if isinstance(subject, Quantity) else subject
        is_longest = isinstance(valuation, Delay) and valuation.value_function == SUP
        lowered: Subject = self._valuation(valuation) if is_longest else self._lowering.valuation(valuation)  # type: ignore[arg-type]
        for language in self._languages(subject.system) if isinstance(subject, Quantity) else ():
            lowered = listed_kind_of(lowered).restricted(lowered, accepting(self._lowering.flat(language)))
        return lowered

    def _operand(self, operand: Operand) -> Operand:
        match operand:
            case Atom():
                return Atom(self._lowering.flat(operand.automaton), Origin(), text=operand.spelled(1))
            case Expression(_operator="restrict", _operands=(inner, System() as system)):
                return self._assuming(self._operand(inner), system)
            case Expression(
                _operator="cheapest", _operands=(Quantity(valuation=Automaton() as runs) as quantity,)
            ):
                return self._assuming(Expression("cheapest", self._lowering.flat(runs)), quantity.system)
            case Expression(_operator="cheapest", _operands=(Quantity() as quantity,)):
                return self._operand(quantity)
            case Expression():
                return Expression(operand._operator, *map(self._operand, operand._operands))
            case Quantity():
                lowered = self._valuation(operand.valuation)
                named = (
                    Atom(lowered, Origin(), text=str(operand)) if isinstance(lowered, Automaton) else lowered
                )
                return self._assuming(named, operand.system)
        assert not isinstance(operand, Unlisted)
        return operand

    def _assuming(self, operand: Operand, system: System) -> Operand:
        for language in self._languages(system):
            operand = Expression("restrict", operand, self._lowering.flat(language))
        return operand

    def _valuation(self, valuation: object) -> Automaton | Expression:
        if isinstance(valuation, Automaton):
            return self._lowering.flat(valuation)
        if not isinstance(valuation, Measure | Delay) or (
            isinstance(valuation, Delay) and valuation.value_function != SUP
        ):
            raise UnsupportedError(
                "a mean of delays, like a nested automaton, is no atom; ask about it alone"
            )
        if valuation not in self._flat:
            is_measure = isinstance(valuation, Measure)
            self._flat[valuation] = self._lowering.flat(valuation) if is_measure else self._delay(valuation)  # type: ignore[arg-type]
        return self._flat[valuation]

    def _delay(self, delay: Delay) -> Automaton | Expression:
        moments, alphabet = self._lowering.moments(delay), self._lowering.alphabet
        longest, _ = longest_delay(
            self._executions_in(self._languages(self._subjects[0]))._tables.graph, moments
        )
        heaviest = max((moment.weight for moment in moments), default=0) or Fraction(1)
        bound = _bound_on(delay, self._subjects)
        height = 4 * self._factor * heaviest if bound == inf else max(bound, Fraction(0)) + heaviest
        cap = finite(height if longest == inf else max(longest, Fraction(0)))
        graph, weights = waiting_times(moments, cap, saturates=True)
        waited = from_tables(Tables(graph, alphabet, weights, range(graph.states)), SUP)
        if longest < inf:
            return waited
        graph, _ = waiting_times(moments, Fraction(0), saturates=True)
        is_open = graph.with_ranks([int(target > 0) for target in graph.columns()[3]])
        starves = from_tables(
            Tables(is_open, alphabet, Weights([(0, 1), cap.as_integer_ratio()]), range(graph.states)), LIM_INF
        )
        self._capped += [waited, starves] * (bound == inf)
        return maximum(waited, starves)


def _bound_on(delay: Delay, subjects: Sequence[Subject]) -> Value:
    """A height above which the delay matters to no subject, since their constraints reject such
    executions."""

    def is_delay(part: object) -> bool:
        return isinstance(part, Quantity) and part.valuation == delay

    def own_bound(subject: Subject) -> Value:
        constraints = subject._constraints() if isinstance(subject, Expression) else ()
        pairs = (c._operands[:: 1 if c._operator == "<=" else -1] for c in constraints)
        return min((high for low, high in pairs if is_delay(low) and isinstance(high, Fraction)), default=inf)

    users = (subject for subject in subjects if any(map(is_delay, subject._all_parts())))
    return min(own_bound(subjects[0]), max(map(own_bound, users), default=inf))
