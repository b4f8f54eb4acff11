"""The questions about systems, named as in the library. They give no witnesses.

The interpreter lists every step. A step's number is then a letter, and the subjects are automata over those.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import inf

from quaksmt.model.atom import Atom
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression, Operand
from quaksmt.model.labels import Labels
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Number, Value, exact, finite
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, LIM_INF, LIM_SUP, SUP, ValueFunction
from quaksmt.reference import buchi, expressions, nested
from quaksmt.reference.accepting import supremum
from quaksmt.reference.interpreter import Interpreter
from quaksmt.reference.machine import Machine, Move, State, edges, machine_of
from quaksmt.reference.replay import observation, observed_along

_Step = tuple[State, Observation, State]
_START = "start"
_ZERO = Fraction(0)


def evaluate(subject: Subject, execution: Execution) -> Value:
    """It is the top value of the system that has only this execution."""
    if execution.phases or (
        execution.is_finite and not isinstance(getattr(subject, "valuation", None), Measure)
    ):
        raise UnsupportedError("the reference evaluates only lassos")
    _, observed = observed_along(observed_terms(subject), execution)
    states = [_START, *range(1, len(observed) + 1)]
    steps = list(zip(states, observed, states[1:], strict=False))
    again = observed[len(execution.stem)] if execution.loop else observed[-1]
    return _Listing([*steps, (states[-1], again, states[min(len(execution.stem) + 1, len(observed))])]).top(
        subject, 1
    )


def top_value(subject: Subject) -> Extremum:
    best = _listed(subject).top(subject, 1)
    return Extremum(lower=best, upper=best)


def bottom_value(subject: Subject) -> Extremum:
    worst = -_listed(subject).top(subject, -1)
    return Extremum(lower=worst, upper=worst)


def is_nonempty(subject: Subject, threshold: Number) -> Verdict:
    listing, bound = _listed(subject), exact(threshold, "threshold")
    if (best := listing.top(subject, 1)) == bound and "DSum" in str(subject):
        return expressions.is_nonempty(listing.expression(subject), bound)
    return _verdict(best >= bound)


def is_universal(subject: Subject, threshold: Number) -> Verdict:
    return _verdict(bottom_value(subject).lower >= exact(threshold, "threshold"))


def is_constant(subject: Subject) -> Verdict:
    return _verdict(top_value(subject).upper <= bottom_value(subject).lower)


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    listing = _listed(smaller, bigger)
    if not listing.letters:
        return _verdict(True)
    return expressions.is_included(listing.expression(smaller), listing.expression(bigger))


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return _verdict(bool(is_included(first, second) and is_included(second, first)))


def ratio(dividend: Subject, divisor: Subject) -> Extremum:
    listing = _listed(dividend, divisor)
    if not listing.letters:
        return Extremum(lower=_ZERO, upper=_ZERO)
    return expressions.ratio(listing.expression(dividend), listing.expression(divisor))


def _verdict(holds: bool) -> Verdict:
    return Verdict(holds=holds, engine="reference")


def _listed(*subjects: Subject) -> "_Listing":
    return _Listing(list(_steps(observed_terms(*subjects))))


def _steps(sight: ObservedTerms) -> Iterator[_Step]:
    interpreter = Interpreter.of(sight.source)
    initial = set(states := list(interpreter.initial_states()))
    seen = set(states)
    for state in states:
        for move in interpreter.moves(state):
            observed = observation(sight, interpreter, move)
            yield from ((source, observed, move.target) for source in [state, *[_START] * (state in initial)])
            if move.target not in seen:
                seen.add(move.target)
                states.append(move.target)


class _Listing:
    def __init__(self, steps: Sequence[_Step]) -> None:
        self._seen: dict[str, Observation] = {}
        self._targets: dict[tuple[State, str], dict[State, None]] = {}
        for source, observed, target in steps:
            letter = next((x for x, known in self._seen.items() if known == observed), f"s{len(self._seen)}")
            self._seen[letter] = observed
            self._targets.setdefault((source, letter), {})[target] = None
        self.letters = list(self._seen)
        """Steps that the question cannot tell apart share one."""

    def top(self, subject: Subject, sign: int) -> Value:
        """Of `sign` times the subject."""
        if not self.letters:
            return -inf
        if isinstance(subject, Quantity) and isinstance(own := subject.valuation, Measure | Delay):
            executions = self._executions(subject.system.assumptions)
            if isinstance(own, Delay):
                return self._top_delay(own, executions, sign)
            function = self._by_letter(own.value_function if sign > 0 else own.value_function.negated())
            return supremum(_weighed(executions, function, lambda x: sign * self._seen[x].values[own.weight]))
        return expressions.top_value(sign * self.expression(subject)).upper

    def _executions(self, assumptions: Sequence[Automaton]) -> Machine:
        """A state also counts the fairness literals that have been met in turn."""
        fairness = len(self._seen[self.letters[0]].fairness)

        def moves(state: tuple[State, int], letter: str) -> list[Move]:
            at, met = state[0], state[1] % max(fairness, 1)
            met += bool(fairness) and self._seen[letter].fairness[met]
            return [(_ZERO, (target, met)) for target in self._targets.get((at, letter), ())]

        own = Machine(LIM_SUP, self.letters, (_START, 0), moves, lambda state: state[1] == fairness)
        readers = map(self._reader, assumptions)
        return reduce(
            _both, (x if x.is_final else buchi.words_reaching(Fraction(1), x) for x in readers), own
        )

    def _reader(self, automaton: Automaton) -> Machine:
        alphabet = automaton._given.alphabet

        def own_letter(seen: Observation) -> str:
            if isinstance(alphabet, Labels):
                return alphabet.valuation(
                    seen.values[WrittenTerm(name, True)] for name in alphabet.propositions
                )
            return seen.letter

        own = {letter: own_letter(seen) for letter, seen in self._seen.items()}
        machine = machine_of(automaton, list(dict.fromkeys(own.values())))
        function = self._by_letter(automaton.value_function)
        return machine._replace(
            value_function=function, letters=self.letters, moves=lambda state, x: machine.moves(state, own[x])
        )

    def _by_letter(self, function: ValueFunction) -> ValueFunction:
        factors = {letter: function.factor_of(seen.letter) for letter, seen in self._seen.items()}
        return ValueFunction.discounted(function.usual_factor, factors) if function.own_factors else function

    # ---- delays ----

    def _waiting(self, delay: Delay, cap: Fraction) -> Machine:
        """Its state, and its weight, is how long the oldest open request has waited; -1 if none is open."""

        def moves(waited: Fraction, letter: str) -> list[Move]:
            values = self._seen[letter].values
            if values[delay.grant] or (waited < 0 and not values[delay.request]):
                return [(_ZERO, -1)]
            return [(later := min(max(waited, _ZERO) + values[delay.weight], cap), later)]

        return Machine(SUP, self.letters, -1, moves, lambda waited: True)

    def _top_delay(self, delay: Delay, executions: Machine, sign: int) -> Value:
        """A delay that is longer than any path without a cycle can be made as long as one likes."""
        is_open = self._waiting(delay, _ZERO)
        stays_open = is_open._replace(
            value_function=LIM_INF,
            moves=lambda q, x: [(Fraction(to == 0), to) for _, to in is_open.moves(q, x)],
        )
        if sign > 0 and supremum(_both(stays_open, executions)) == 1:
            return inf
        if delay.value_function != SUP:
            return self._top_mean(delay, executions, sign)
        cap = 1 + 2 * sum((self._seen[edge.letter].values[delay.weight] for edge in edges(executions)), _ZERO)
        waiting = self._waiting(delay, cap)
        if sign > 0:
            return inf if (longest := supremum(_both(waiting, executions))) == cap else longest
        prompt = Machine(
            INF, self.letters, -1, lambda q, x: [(-w, to) for w, to in waiting.moves(q, x)], lambda q: q == -1
        )
        return supremum(_both(prompt, executions))

    def _top_mean(self, delay: Delay, executions: Machine, sign: int) -> Value:
        if supremum(executions) == -inf:
            return -inf
        parent = _automaton(
            _weighed(executions, SUP, lambda letter: self._seen[letter].values[delay.request])
        )
        steps = [
            (x, 0, 0, 1) if seen.values[delay.grant] else (x, seen.values[delay.weight], 0, 0)
            for x, seen in self._seen.items()
        ]
        if not any(target for *_, target in steps):
            return -inf
        mean = NestedAutomaton(
            parent, [Automaton(steps, SUP, initial=0, final=[1])], f"{delay.value_function}/SumPlus"
        )
        return nested.top_value(mean).upper if sign > 0 else -nested.bottom_value(mean).lower

    # ---- any other subject ----

    def expression(self, subject: Subject) -> Expression:
        return Expression("restrict", self._operand(subject), _automaton(self._executions(())))

    def _operand(self, operand: Subject | Operand) -> Operand | Automaton:
        match operand:
            case Atom(automaton=automaton) | (Automaton() as automaton):
                return _automaton(self._reader(automaton))
            case Expression(_operator="restrict", _operands=(inner, System() as system)):
                return self._assuming(self._operand(inner), system)
            case Expression(
                _operator="cheapest", _operands=(Quantity(valuation=Measure() | Delay()) as inner,)
            ):
                return self._operand(inner)
            case Expression(_operator="cheapest"):
                raise UnsupportedError("the reference takes no cheapest run on a system")
            case Expression():
                return Expression(operand._operator, *map(self._operand, operand._operands))
            case Quantity(system=system, valuation=Measure() as measure):
                free = Machine(LIM_SUP, self.letters, 0, lambda state, letter: [(_ZERO, 0)])
                weighed = _weighed(
                    free,
                    self._by_letter(measure.value_function),
                    lambda x: self._seen[x].values[measure.weight],
                )
                return self._assuming(_automaton(weighed), system)
            case Quantity(system=system, valuation=Delay() as delay) if delay.value_function == SUP:
                if (longest := self.top(operand, 1)) < inf:
                    waiting = self._waiting(delay, finite(max(longest, _ZERO)))._replace(is_final=None)
                    return self._assuming(_automaton(waiting), system)
            case Quantity(system=system, valuation=Automaton() as reader):
                return self._assuming(self._operand(reader), system)
            case Fraction():
                return operand
        raise UnsupportedError(
            "the reference takes an endless delay, a mean of delays or a nested automaton only alone"
        )

    def _assuming(self, operand: Operand | Automaton, system: System) -> Operand | Automaton:
        for language in system.assumptions:
            operand = Expression("restrict", operand, self._operand(language))
        return operand


def _weighed(machine: Machine, function: ValueFunction, weight: Callable[[str], Fraction]) -> Machine:
    return machine._replace(
        value_function=function, moves=lambda state, x: [(weight(x), to) for _, to in machine.moves(state, x)]
    )


def _both(first: Machine, second: Machine) -> Machine:
    """With the weights of the first. Both have final states, and it awaits those of each in turn."""
    assert first.is_final and second.is_final
    is_final = first.is_final, second.is_final

    def moves(state: tuple[State, State, int], letter: str) -> list[Move]:
        awaited = state[2] ^ is_final[state[2]](state[state[2]])
        pairs = product(first.moves(state[0], letter), second.moves(state[1], letter))
        return [(weight, (mine, theirs, awaited)) for (weight, mine), (_, theirs) in pairs]

    return first._replace(
        initial=(first.initial, second.initial, 0),
        moves=moves,
        is_final=lambda q: q[2] == 1 and is_final[1](q[1]),
    )


def _automaton(machine: Machine) -> Automaton:
    transitions = [(edge.letter, edge.weight, edge.source, edge.target) for edge in edges(machine)]
    states = {machine.initial, *(target for *_, target in transitions)}
    final = machine.is_final and list(filter(machine.is_final, states))
    function = machine.value_function
    factors = {
        letter: factor
        for letter, factor in function.own_factors
        if any(letter == own for own, *_ in transitions)
    }
    return Automaton(
        transitions,
        function._replace(own_factors=tuple(factors.items())),
        initial=machine.initial,
        final=final,
    )
