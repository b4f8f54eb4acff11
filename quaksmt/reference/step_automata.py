"""Subjects of a system as automata that read its steps, for the parts of the reference that take automata."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

from quaksmt.model.atom import Atom
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression, Operand
from quaksmt.model.labels import Labels
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Value, finite
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import Language, Observation, ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import LIM_SUP, SUP, ValueFunction
from quaksmt.reference import buchi
from quaksmt.reference.executions import START, Executions, supremum
from quaksmt.reference.machine import ListedAutomaton, Move, edges, machine_of

_ZERO = Fraction(0)


class StepAutomata:
    """Builds automata with a letter for each observation of a graph."""

    def __init__(self, graph: Executions[Observation]) -> None:
        self._graph = graph
        distinct = {id(arc.label): arc.label for arc in graph.arcs}
        self._letter = {key: f"s{number}" for number, key in enumerate(distinct)}
        self._seen = dict(zip(self._letter.values(), distinct.values(), strict=True))
        self._letters = list(self._seen)

    def within(self, language: Language) -> Executions[Observation]:
        """The executions of the graph that are in a language."""
        reader = self._language(language)
        runs = self._runs(reader if reader.is_final else buchi.words_reaching(Fraction(1), reader))
        return runs.relabelled(lambda label: label[0])

    def best_run(self, automaton: Automaton) -> Value:
        """The supremum of an automaton's values on the executions of the graph."""
        runs = self._runs(self._reader(automaton)).trimmed()
        return supremum(runs.relabelled(lambda label: (label[0].letter, label[1])), automaton.value_function)

    def _runs(self, reader: ListedAutomaton) -> Executions[tuple[Observation, Fraction]]:
        """The product with a machine, whose final states are one more fairness condition."""
        is_final = reader.is_final or (lambda state: True)
        return self._graph.monitored(
            reader.initial,
            lambda state, seen: [
                ((seen, weight), (is_final(target),), target)
                for weight, target in reader.moves(state, self._letter[id(seen)])
            ],
        )

    def expression(
        self, subject: Subject, observed: ObservedTerms, longest: Callable[[Quantity], Value]
    ) -> Expression:
        """The subject on the executions of the graph. `longest` gives the top value of a delay."""

        def converted(operand: Subject | Operand) -> Operand | Automaton:
            match operand:
                case Fraction():
                    return operand
                case Atom(automaton=automaton) | (Automaton() as automaton):
                    return _automaton(self._reader(automaton))
                case Expression(_operator="restrict", _operands=(inner, System() as system)):
                    return assuming(converted(inner), system)
                case Expression(
                    _operator="cheapest", _operands=(Quantity(_valuation=Measure() | Delay()) as inner,)
                ):
                    return converted(inner)
                case Expression(_operator="cheapest"):
                    raise UnsupportedError("the reference takes no cheapest run on a system")
                case Expression():
                    return Expression(operand._operator, *map(converted, operand._operands))
                case Quantity(system=system, _valuation=Measure() as measure):
                    return assuming(_automaton(self._measuring(measure)), system)
                case Quantity(system=system, _valuation=Delay(in_order=False) as delay):
                    if delay.value_function == SUP and (cap := longest(operand)) < inf:
                        return assuming(self._waiting(delay, finite(max(cap, _ZERO))), system)
                case Quantity(system=system, _valuation=Automaton() as reader):
                    return assuming(converted(reader), system)
            raise UnsupportedError(
                "in an expression, the reference takes no nested automaton, and only a finite longest delay"
            )

        def assuming(operand: Operand | Automaton, system: System) -> Operand | Automaton:
            for language in observed.languages_of(system):
                reader = self._language(language)
                operand = Expression("restrict", operand, _automaton(reader))
            return operand

        return Expression("restrict", converted(subject), self._executions(LIM_SUP, lambda seen: _ZERO))

    def mean_delay(self, delay: Delay) -> NestedAutomaton | None:
        """An automaton that calls a child on each request; None if nothing is ever granted."""
        parent = self._executions(SUP, lambda seen: seen.values[delay.request])
        steps = [
            (letter, 0, 0, 1) if seen.values[delay.grant] else (letter, seen.values[delay.weight], 0, 0)
            for letter, seen in self._seen.items()
        ]
        if not any(target for *_, target in steps):
            return None
        child = Automaton(steps, SUP, initial=0, final=[1])
        return NestedAutomaton(parent, [child], f"{delay.value_function}/SumPlus")

    def _executions(self, function: ValueFunction, weight: Callable[[Observation], Fraction]) -> Automaton:
        """The graph as an automaton. A state also counts the fairness conditions that were met in turn."""
        count = len(self._graph.arcs[0].fairness)

        def moves(state: tuple[int, int], letter: str) -> list[Move]:
            node, met = state[0], 0 if state[1] == count else state[1]
            return [
                (weight(arc.label), (arc.target, met + any(arc.fairness[met : met + 1])))
                for arc in self._graph.leaving[node]
                if arc.label is self._seen[letter]
            ]

        return _automaton(
            ListedAutomaton(function, self._letters, (START, 0), moves, lambda q: q[1] == count)
        )

    def _language(self, language: Language) -> ListedAutomaton:
        return self._measuring(language) if isinstance(language, Measure) else self._reader(language)

    def _measuring(self, measure: Measure) -> ListedAutomaton:
        def moves(state: int, letter: str) -> list[Move]:
            return [(self._seen[letter].values[measure.weight], state)]

        return ListedAutomaton(self._by_letter(measure.value_function), self._letters, 0, moves)

    def _waiting(self, delay: Delay, cap: Fraction) -> Automaton:
        """The automaton whose state and weight are how long the oldest request has waited; -1 if none is
        open."""

        def moves(waited: Fraction, letter: str) -> list[Move]:
            values = self._seen[letter].values
            if values[delay.grant] or (waited < 0 and not values[delay.request]):
                return [(_ZERO, -1)]
            return [(later := min(max(waited, _ZERO) + values[delay.weight], cap), later)]

        return _automaton(ListedAutomaton(SUP, self._letters, -1, moves))

    def _reader(self, automaton: Automaton) -> ListedAutomaton:
        """An automaton over actions or conditions, as a machine over the observations."""
        alphabet = automaton._given.alphabet

        def own_letter(seen: Observation) -> str:
            if not isinstance(alphabet, Labels):
                return seen.letter
            return alphabet.valuation(seen.values[WrittenTerm(name, True)] for name in alphabet.propositions)

        own = {letter: own_letter(seen) for letter, seen in self._seen.items()}
        machine = machine_of(automaton, list(dict.fromkeys(own.values())))
        return machine._replace(
            value_function=self._by_letter(automaton.value_function),
            letters=self._letters,
            moves=lambda state, letter: machine.moves(state, own[letter]),
        )

    def _by_letter(self, function: ValueFunction) -> ValueFunction:
        factors = {letter: function.factor_of(seen.letter) for letter, seen in self._seen.items()}
        return ValueFunction.discounted(function.usual_factor, factors) if function.own_factors else function


def assuming_all(graph: Executions[Observation], languages: Sequence[Language]) -> Executions[Observation]:
    """The executions of a trimmed graph that are in all the languages."""
    for language in languages:
        graph = StepAutomata(graph).within(language).trimmed()
    return graph


def _automaton(machine: ListedAutomaton) -> Automaton:
    transitions = [(edge.letter, edge.weight, edge.source, edge.target) for edge in edges(machine)]
    states = {machine.initial, *(target for *_, target in transitions)}
    final = machine.is_final and list(filter(machine.is_final, states))
    function, letters = machine.value_function, {letter for letter, *_ in transitions}
    factors = tuple((letter, factor) for letter, factor in function.own_factors if letter in letters)
    return Automaton(
        transitions, function._replace(own_factors=factors), initial=machine.initial, final=final
    )
