"""The engines `sat` and `symbolic` for systems: from a quantity to the goal of a circuit, and back."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import inf

from quaksmt.constructions.completion import completed
from quaksmt.constructions.threshold import accepted_words, as_buchi
from quaksmt.encodings.systems.monitors import guards_of, with_run, without_run
from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits import discounted, goals
from quaksmt.engines.circuits.bounded import SAT, Bounded
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.circuits.symbolic import SYMBOLIC, Symbolic
from quaksmt.engines.options import DEFAULT_MAX_LENGTH, Options
from quaksmt.engines.scheduling import race, reporting, within
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, from_tables, with_graph
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.work import Work
from quaksmt.reference.replay import raise_fault

_GLANCE_AT_FAULTS = 100_000
_SAT_HANDICAP = 2
_BEFORE_POTENTIALS = 200_000
"""The work that IC3 gets before Z3 is imported."""


class Solving:
    def __init__(self, observed: ObservedTerms, options: Options) -> None:
        self._observed, self._options, self._encoded = observed, options, observed.source.encoding()
        self._aig = aig = self._encoded.circuit.aig
        self._numbers = dict(
            zip(observed.written, map(self._encoded.terms.number, observed.terms), strict=True)
        )
        negative = (self._numbers[written].numerator.at_least(0) ^ 1 for written in observed.durations)
        self._fault = aig.any(
            [self._encoded.fault, *(number.fault for number in self._numbers.values()), *negative]
        )

    # ---- goals ----

    def goal(
        self, quantity: Quantity, *, is_negated: bool, circuit: Circuit | None = None, only_after: int = TRUE
    ) -> goals.Goal:
        """On the executions of `circuit`, by default the system's own, in which `only_after` comes true."""
        valuation, shown = quantity.valuation, self._encoded.shown(self._observed.terms)
        is_read = circuit is not None or quantity.system.assumptions or isinstance(valuation, Automaton)
        circuit = goals.Query(circuit or self._encoded.circuit, only_after).as_fairness()
        # An automaton gives a value to no finite path.
        circuit = circuit._replace(fairness=circuit.fairness or (TRUE,)) if is_read else circuit
        for language in quantity.system.assumptions:
            words = accepted_words(language) if language.rejects else as_buchi(language, Fraction(1))
            buchi = with_graph(words, words._tables.graph.with_marks(words._tables.graph.columns()[1]))
            circuit, _ = with_run(circuit, buchi._tables, self._guards(buchi))
        if isinstance(valuation, Delay):
            request, grant = self._literal(valuation.request), self._literal(valuation.grant)
            return (goals.Promptness if is_negated else goals.Delay)(
                circuit, self._numbers[valuation.weight], request, grant, shown
            )
        assert isinstance(valuation, Measure | Automaton)
        function = valuation.value_function
        if function.own_factors:
            raise UnsupportedError(
                f"the solvers take only one discount, and not {function}; use the engine explicit"
            )
        if isinstance(valuation, Measure):
            weight = self._numbers[valuation.weight]
        else:
            runs = self._without_sink(valuation)._buchi
            circuit, weight = with_run(circuit, runs._tables, self._guards(runs))
        if is_negated:
            weight, function = EncodedTerm(-weight.numerator, weight.denominator), function.negated()
        return goals.Measure(circuit, weight, function, shown)

    def at_most(self, automaton: Automaton) -> Iterator[tuple[Value, Circuit, int]]:
        """For each value that a basic automaton may have: the circuit, and the literal that comes true, of
        the executions to which it gives no more."""
        runs = self._without_sink(automaton)
        weights = list(runs._tables.weights)
        values: list[Value] = [-inf, *weights]
        for value, higher in zip(values, [*weights, None], strict=True):
            if higher is None:
                yield value, self._encoded.circuit, TRUE
            elif value > -inf or runs.rejects:
                words = as_buchi(runs, higher)
                yield value, *without_run(self._encoded.circuit, words._tables.graph, self._guards(words))

    def _without_sink(self, automaton: Automaton) -> Automaton:
        """It is spelled out, for every letter of the system."""
        tables = automaton._tables
        if isinstance(tables.alphabet, Letters):
            alphabet = tables.alphabet.union(Letters(dict.fromkeys(self._observed.source.letters)))[0]
            graph = tables.graph.relabelled(len(alphabet), range(len(tables.alphabet)))
            automaton = from_tables(tables._replace(graph=graph, alphabet=alphabet), automaton.value_function)
        return completed(automaton)

    def _guards(self, automaton: Automaton) -> list[int]:
        def holds(proposition: str) -> int:
            return self._literal(WrittenTerm(proposition, is_condition=True))

        return guards_of(self._aig, automaton._tables.alphabet, self._letters, holds)

    @cached_property
    def _letters(self) -> dict[str, int]:
        return self._encoded.letters()

    def _literal(self, condition: WrittenTerm) -> int:
        return self._numbers[condition].numerator.at_least(1)

    # ---- searches ----

    def search(self, goal: goals.Goal, bounds: Bounds) -> Work[None]:
        """By the engine of the options; by both in turns, unless that is one of them."""
        options, found = self._options, StepGraph(goal, bounds, self._execution)
        is_alone = options.engine == SAT
        longest = options.max_length if is_alone or not options.has_default_limits else None
        yield from self._glance_at_faults() if is_alone else ()
        if isinstance(goal, goals.Measure) and goal.function.is_discounted:
            yield from self.rule_out_faults()
            yield from discounted.search(found, options.solver, longest, SAT if is_alone else SYMBOLIC)
        elif is_alone:
            bounds.cap(goal.ceiling, SAT)
            yield from Bounded(found, options.solver, longest).search()
        elif options.engine == SYMBOLIC:
            yield from self._proving(found)
        else:
            yield from race(
                (1, self._proving(found)),
                (_SAT_HANDICAP, Bounded(found, options.solver, longest).search()),
            )

    def _proving(self, found: StepGraph) -> Work[None]:
        yield from self.rule_out_faults()
        found.bounds.cap(found.goal.ceiling, SYMBOLIC)
        by_ic3 = Symbolic(found, self._options.solver).search()
        yield from race((1, by_ic3), (1, self._by_potential(found))) if found.goal.is_average else by_ic3

    def _by_potential(self, found: StepGraph) -> Work[None]:
        yield _BEFORE_POTENTIALS
        from quaksmt.engines.circuits.potentials import Features, least_price

        features = Features(self._encoded.value_tests(), self._encoded.ranges())
        search = least_price(found.goal, features, self._options.solver)
        if (price := (yield from reporting(search, SYMBOLIC, lambda: "a potential"))) is not None:
            found.bounds.cap(price, SYMBOLIC)

    def never_comes_true(self, circuit: Circuit, literal: int) -> Work[bool]:
        """Has no path at all a step with this literal?"""
        yield from self.rule_out_faults()
        return (yield from self._path_to(circuit, literal)) is None

    def rule_out_faults(self) -> Work[None]:
        """A proof says nothing unless the circuit is the system, and so it is if no fault can be reached."""
        if self._fault != FALSE and (path := (yield from self._path_to(self._encoded.circuit, self._fault))):
            raise_fault(self._observed, self._encoded.steps(path))
        self._fault = FALSE

    def _path_to(self, circuit: Circuit, target: int) -> Work[Trace | None]:
        with SafetyProver(self._options.solver) as prover:
            answer = yield from reporting(prover.reach(circuit, target), SYMBOLIC, lambda: prover.progress)
        return answer if isinstance(answer, Trace) else None

    def _glance_at_faults(self) -> Work[None]:
        def search() -> Work[None]:
            with CircuitSolver((unrolling := Unrolling()).aig, self._options.solver) as sat:
                paths = unrolling.paths(self._encoded.circuit, self._fault)
                for length, literal in enumerate(islice(paths, DEFAULT_MAX_LENGTH), 1):
                    if (yield from sat.is_possible(literal)):
                        raise_fault(self._observed, self._encoded.steps(unrolling.trace(length, sat.values)))

        if self._fault != FALSE:
            yield from within(_GLANCE_AT_FAULTS, search())

    def _execution(self, trace: Trace) -> Execution:
        circuit, inputs, steps = (
            self._encoded.circuit,
            (*trace.stem, *trace.pump, *trace.loop),
            self._encoded.steps(trace),
        )
        for at, ((is_faulty,), _) in enumerate(
            circuit.run(circuit.started(trace.initial), inputs, [self._fault])
        ):
            if is_faulty:
                raise_fault(self._observed, steps[: at + 1])
        stem, pump, loop = (
            steps[: len(trace.stem)],
            steps[len(trace.stem) :][: len(trace.pump)],
            steps[len(steps) - len(trace.loop) :],
        )
        return Execution(stem, (), [[(pump, 1), (loop, 0)]]) if pump else Execution(stem, loop)
