"""From a task to the goal of a circuit, and from the circuit's traces back to executions."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NoReturn

from quaksmt.constructions.completion import completed
from quaksmt.constructions.threshold import accepted_words, as_buchi
from quaksmt.encodings.systems.monitors import guards_of, with_run, without_run
from quaksmt.engines.circuits import goals
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, from_tables, with_graph
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Measure
from quaksmt.model.systems.task import Task
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.reference.replay import raise_fault


class EncodedSystem:
    """A system and the terms of a question about it, as gates."""

    def __init__(self, observed: ObservedTerms) -> None:
        self._observed, self._terms = observed, [*observed.terms, *observed.constraints, *observed.fairness]
        self.encoding = encoding = observed.source.encoding()
        self.numbers = dict(zip(observed.written, map(encoding.terms.number, observed.terms), strict=True))
        self.circuit, unassumable = encoding.monitored(observed.constraints, observed.fairness)
        self._shown = [*encoding.shown(self._terms), *self.circuit.fairness]
        """What a lasso must close on. A replay includes the fairness conditions, even if none need be met."""
        if observed.may_end:
            self.circuit = self.circuit._replace(fairness=(), never_blocks=True)
        elif self.circuit.always_continues and not observed.every_path_counts:
            # The assumptions have folded to true. A replay does not know that, and asks for a loop.
            self.circuit = self.circuit._replace(fairness=(TRUE,))
        negative = (self.numbers[written].numerator.at_least(0) ^ 1 for written in observed.durations)
        faults = (number.fault for number in self.numbers.values())
        self.fault = self.circuit.aig.any([encoding.fault, unassumable, *faults, *negative])
        """The literal of the steps in which the model or a term has an error."""

    def goal(self, task: Task, circuit: Circuit | None = None, only_after: int = TRUE) -> goals.Goal:
        """Compile a task, on the executions of `circuit` in which `only_after` comes true. By default those
        are all of the system's."""
        objective, shown = task.objective, self._shown
        is_read = circuit is not None or task.languages or isinstance(objective, Automaton)
        circuit = goals.Query(circuit or self.circuit, only_after).as_fairness()
        if is_read:
            # An automaton gives a value to no finite path.
            circuit = circuit._replace(fairness=circuit.fairness or (TRUE,))
        for language in task.languages:
            words = accepted_words(language) if language.rejects else as_buchi(language, Fraction(1))
            buchi = with_graph(words, words._tables.graph.with_marks(words._tables.graph.columns()[1]))
            circuit, _ = with_run(circuit, buchi._tables, self.guards(buchi))
        if isinstance(objective, Delay):
            request, grant = self.literal(objective.request), self.literal(objective.grant)
            waiting = goals.Promptness if task.is_negated else goals.DelayGoal
            return waiting(circuit, self.numbers[objective.weight], request, grant, shown)
        function = objective.value_function
        if function.own_factors:
            raise UnsupportedError(
                f"the solvers take only one discount, and not {function}; use the engine explicit"
            )
        if isinstance(objective, Measure):
            weight = self.numbers[objective.weight]
        else:
            runs = self._without_sink(objective)._buchi
            circuit, weight = with_run(circuit, runs._tables, self.guards(runs))
        if task.is_negated:
            weight, function = EncodedTerm(-weight.numerator, weight.denominator), function.negated()
        return goals.MeasureGoal(circuit, weight, function, shown)

    def at_most(self, automaton: Automaton) -> Iterator[tuple[Value, Circuit, int]]:
        """For each value that a basic automaton may have: the circuit, and the literal that comes true, of
        the executions to which it gives no more."""
        runs = self._without_sink(automaton)
        weights = list(runs._tables.weights)
        values: list[Value] = [-inf, *weights]
        for value, higher in zip(values, [*weights, None], strict=True):
            if higher is None:
                yield value, self.circuit, TRUE
            elif value > -inf or runs.rejects:
                words = as_buchi(runs, higher)
                yield value, *without_run(self.circuit, words._tables.graph, self.guards(words))

    def _without_sink(self, automaton: Automaton) -> Automaton:
        """The automaton with its sink as an ordinary state, over all letters of the system."""
        tables = automaton._tables
        if isinstance(tables.alphabet, Letters):
            alphabet = tables.alphabet.union(Letters(dict.fromkeys(self._observed.source.letters)))[0]
            graph = tables.graph.relabelled(len(alphabet), range(len(tables.alphabet)))
            automaton = from_tables(tables._replace(graph=graph, alphabet=alphabet), automaton.value_function)
        return completed(automaton)

    def guards(self, automaton: Automaton) -> list[int]:
        """For each label of the automaton, the literal of the steps that it admits."""

        def holds(proposition: str) -> int:
            return self.literal(WrittenTerm(proposition, is_condition=True))

        return guards_of(self.circuit.aig, automaton._tables.alphabet, self._letters, holds)

    @cached_property
    def _letters(self) -> dict[str, int]:
        return self.encoding.letters()

    def literal(self, condition: WrittenTerm) -> int:
        return self.numbers[condition].numerator.at_least(1)

    def execution(self, trace: Trace) -> Execution:
        """The execution that a trace stands for. If it meets a fault, that error is raised."""
        circuit, steps = self.circuit, self.encoding.steps(trace, self._terms)
        if self.fault != FALSE:
            inputs = (*trace.stem, *trace.pump, *trace.loop)
            for at, (faults, _) in enumerate(
                circuit.run(circuit.started(trace.initial), inputs, [self.fault])
            ):
                if faults[0]:
                    raise_fault(self._observed.as_written, steps[: at + 1])
        pump_starts, loop_starts = len(trace.stem), len(steps) - len(trace.loop)
        stem, pump, loop = steps[:pump_starts], steps[pump_starts:loop_starts], steps[loop_starts:]
        return Execution(stem, (), [[(pump, 1), (loop, 0)]]) if pump else Execution(stem, loop)

    def raise_fault(self, path: Trace) -> NoReturn:
        """Raise the error of the last step of a path."""
        raise_fault(self._observed.as_written, self.encoding.steps(path, self._terms))
