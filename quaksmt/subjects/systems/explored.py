"""The subjects of a question as automata that read the explored steps, so that their own kind can answer it.

A delay without a bound has no such automaton, so it is *capped*: its value is cut off at a height. Where it
only counts against what is sought, that overrates every execution. So a witness that is as good without the
cap is the best, and if there is none with it, there is none at all. Otherwise the cap is raised. A cap above
the bound that a constraint sets changes nothing.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf

from quaksmt.constructions.restriction import accepting, restricted
from quaksmt.engines.explicit.exploration import Exploration
from quaksmt.engines.explicit.lowering import Lowering
from quaksmt.engines.explicit.search import on_explored
from quaksmt.graph.delays import ended_waits, longest_delay, waiting_times
from quaksmt.graph.top import best_runs_of, best_word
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
from quaksmt.model.value_function import INF, LIM_INF, SUP
from quaksmt.model.weights import Weights
from quaksmt.subjects.listed_kinds import listed_kind_of

_RAISES = 6
ENDLESS = "a delay in it has no bound; give it one, as in restrict(e, delay <= 20)"


class ExploredSubjects:
    """The subjects on the part of a system that has been explored. The first ranges over its executions."""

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
        """A word on which a request starves, if the first subject is a mean delay. That is then infinite."""
        quantity = self._subjects[0]
        if not (isinstance(quantity, Quantity) and isinstance(quantity._valuation, Delay)):
            return None
        moments = [x._replace(weight=Fraction(0)) for x in self._lowering.moments(quantity._valuation)]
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
        valuation = subject._valuation if isinstance(subject, Quantity) else subject
        lowered: Subject
        if isinstance(valuation, Delay) and not valuation.value_function.is_average:
            lowered = self._valuation(valuation)
        else:
            lowered = self._lowering.valuation(valuation)  # type: ignore[arg-type]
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
                _operator="cheapest", _operands=(Quantity(_valuation=Automaton() as runs) as quantity,)
            ):
                return self._assuming(Expression("cheapest", self._lowering.flat(runs)), quantity.system)
            case Expression(_operator="cheapest", _operands=(Quantity() as quantity,)):
                return self._operand(quantity)
            case Expression():
                return Expression(operand._operator, *map(self._operand, operand._operands))
            case Quantity():
                lowered = self._valuation(operand._valuation)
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
            isinstance(valuation, Delay) and valuation.value_function.is_average
        ):
            raise UnsupportedError(
                "a mean of delays, like a nested automaton, is no atom; ask about it alone"
            )
        if valuation not in self._flat:
            if isinstance(valuation, Measure):
                self._flat[valuation] = self._lowering.flat(valuation)
            elif valuation.value_function == SUP:
                self._flat[valuation] = self._longest_delay(valuation)
            else:
                self._flat[valuation] = self._shortest_delay(valuation)
        return self._flat[valuation]

    def _cap(self, delay: Delay) -> tuple[Fraction, bool]:
        """Where to cut a delay off in this attempt, and whether a constraint makes that harmless."""
        heaviest = max((moment.weight for moment in self._lowering.moments(delay)), default=0) or Fraction(1)
        if (bound := _bound_on(delay, self._subjects)) < inf:
            return finite(max(bound, Fraction(0)) + heaviest), True
        return finite(4 * self._factor * heaviest), False

    def _shortest_delay(self, delay: Delay) -> Automaton | Expression:
        cap, is_harmless = self._cap(delay)
        graph, weights = ended_waits(self._lowering.moments(delay), cap)
        waited = from_tables(Tables(graph, self._lowering.alphabet, weights, range(graph.states)), INF)
        if not is_harmless:
            executions = self._executions_in(self._languages(self._subjects[0]))
            runs = restricted(waited, executions)._buchi
            if best_word(best_runs_of(runs), runs._tables.alphabet)[0] == cap:
                self._capped.append(waited)
                # An expression keeps it whole, so that `overrates` can find it again.
                return Expression._of(waited)
        return waited

    def _longest_delay(self, delay: Delay) -> Automaton | Expression:
        moments, alphabet = self._lowering.moments(delay), self._lowering.alphabet
        longest, _ = longest_delay(
            self._executions_in(self._languages(self._subjects[0]))._tables.graph, moments
        )
        cap, is_harmless = self._cap(delay) if longest == inf else (finite(max(longest, Fraction(0))), True)
        graph, weights = waiting_times(moments, cap, saturates=True)
        waited = from_tables(Tables(graph, alphabet, weights, range(graph.states)), SUP)
        if longest < inf:
            return waited
        graph, _ = waiting_times(moments, Fraction(0), saturates=True)
        is_open = graph.with_ranks([int(target > 0) for target in graph.columns()[3]])
        starves = from_tables(
            Tables(is_open, alphabet, Weights([(0, 1), cap.as_integer_ratio()]), range(graph.states)), LIM_INF
        )
        if not is_harmless:
            self._capped += waited, starves
        return maximum(waited, starves)


def _bound_on(delay: Delay, subjects: Sequence[Subject]) -> Value:
    """A height above which the delay matters to no subject, since their constraints reject such
    executions."""

    def is_delay(part: object) -> bool:
        return isinstance(part, Quantity) and part._valuation == delay

    def own_bound(subject: Subject) -> Value:
        constraints = subject._constraints() if isinstance(subject, Expression) else ()
        pairs = (c._operands[:: 1 if c._operator == "<=" else -1] for c in constraints)
        return min((high for low, high in pairs if is_delay(low) and isinstance(high, Fraction)), default=inf)

    users = (subject for subject in subjects if any(map(is_delay, subject._all_parts())))
    return min(own_bound(subjects[0]), max(map(own_bound, users), default=inf))
