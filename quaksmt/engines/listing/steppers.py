"""Each format of system as the kernel steps through it, and the way back from the kernel's numbers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import takewhile

from quaksmt import kernel
from quaksmt.engines.listing.routines import Routines
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.observations import Sight
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.program import Box, Command, Program
from quaksmt.model.systems.signals import Signals
from quaksmt.model.systems.source import NO_ACTION_LETTER, Source
from quaksmt.model.systems.terms import TRUE, Term, apply, for_action, parts_of, variables_of
from quaksmt.model.systems.transitions import Transitions
from quaksmt.model.work import checkpoint

Path = Sequence[tuple[Sequence[int], Sequence[int]]]
"""As `kernel.StateSpace` gives it."""

_NO_ROUTINE = -1


class Stepper(ABC):
    kernel: kernel.Stepper
    initial: Sequence[Box]

    @staticmethod
    def of(sight: Sight) -> "Stepper":
        if isinstance(source := sight.source, Signals):
            return _OfCircuit(source, sight.terms, list(source.latches.values()) * sight.sees_every_latch)
        return _OfActions(source, sight.terms, reads_actions=sight.reads_actions)

    @abstractmethod
    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        """The letter of an observation, and the values of the terms and then of any fairness literals."""

    @abstractmethod
    def steps(self, path: Path) -> list[Step]:
        """Also one for the state in which the path ends."""


class _OfActions(Stepper):
    def __init__(self, source: Source, terms: Sequence[Term], *, reads_actions: bool) -> None:
        self._source, self._routines = source, Routines(len(source.variables))
        self._observed: dict[int, tuple[str, list[Term]]] = {}
        observers, machine = list(self._observers(terms, reads_actions)), self._routines.machine
        if isinstance(source, Program):
            rules = [
                (action, [list(map(self._command, party)) for party in parties])
                for action, parties in source.rules
            ]
            ranges = [(low, high) for _, low, high, _ in source.variables]
            self.kernel, self.initial = (
                kernel.commands_stepper(ranges, machine, observers, rules),
                source.initial_boxes(),
            )
        else:
            assert isinstance(source, Transitions)
            self.kernel = kernel.transitions_stepper(
                source.variables[0].high + 1, machine, observers, *source.columns
            )
            self.initial = source.initial_boxes()

    def _observers(self, terms: Sequence[Term], reads_actions: bool) -> Iterator[int]:
        """Actions that no term tells apart share a routine."""
        tables = [part.payload for part in parts_of(terms) if part.operator == "action"]
        known: dict[tuple[object, ...], int] = {}
        for action, name in enumerate(self._source.letters):
            checkpoint()
            letter = name if reads_actions else NO_ACTION_LETTER
            if (key := (letter, *(table[action] for table in tables))) not in known:
                special = for_action(terms, action)
                known[key] = self._routines.of_numbers(*special)
                self._observed[known[key]] = letter, special
            yield known[key]

    def _command(
        self, command: Command
    ) -> tuple[list[tuple[int, int]], int, list[tuple[int, int, list[int]]]]:
        checkpoint()
        routines, conjuncts = self._routines, list(command.conjuncts())
        # A test may rule the command out only if nothing before it in the guard could be an error.
        safe = list(takewhile(routines.scaled, conjuncts))
        tests = {term: own for term in safe if (own := self._tested_variable(term)) is not None}
        rest = apply("&", TRUE, *(term for term in conjuncts if term not in tests))
        branches = [
            (
                self._condition(is_possible),
                routines.of_integers(*(assignment.value for assignment in assignments)),
                [assignment.variable for assignment in assignments],
            )
            for is_possible, assignments in command.branches
        ]
        return (
            [(own, routines.of_integers(term)) for term, own in tests.items()],
            self._condition(rest),
            branches,
        )

    def _condition(self, term: Term) -> int:
        return _NO_ROUTINE if term.constant == 1 else self._routines.of_integers(term)

    def _tested_variable(self, term: Term) -> int | None:
        if len(variables := variables_of(term)) != 1:
            return None
        _, low, high, _ = self._source.variables[place := variables.pop()]
        return place if high - low < kernel.WIDEST_TESTED else None

    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        letter, terms = self._observed[words[0]]
        return letter, list(map(self._routines.decoded, terms, words[1:]))

    def steps(self, path: Path) -> list[Step]:
        return [self._source.step(values, *choice) for values, choice in path]


class _OfCircuit(Stepper):
    """Only the cone of influence is listed."""

    def __init__(self, signals: Signals, terms: Sequence[Term], shown: Sequence[int]) -> None:
        from quaksmt.encodings.systems.terms import Gates

        self._signals, circuit = signals, signals.circuit
        numbers = list(map(Gates.of_signals(circuit.aig).number, terms))
        self._numbers = [
            (x.low, Fraction(1, denominator), (x - x.low).bits()) for x, denominator, _ in numbers
        ]
        self._numbers += [(0, Fraction(1), [literal]) for literal in circuit.fairness]
        self._numbers.append((0, Fraction(1), [circuit.aig.any(number.fault for number in numbers)]))
        watched = [circuit.aig.all(circuit.constraints), *(bit for *_, bits in self._numbers for bit in bits)]
        self._cone = cone = circuit.cone([*watched, *shown, *signals.mentioned(terms)])
        self.kernel = kernel.gates_stepper(cone.netlist(watched), len(cone.latches))
        self.initial = [
            tuple((0, 1) if x.reset is None else (int(x.reset),) * 2 for x in cone.latches.values())
        ]

    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        packed, values = sum(word << 64 * place for place, word in enumerate(words)), list[Real]()
        for low, unit, bits in self._numbers:
            packed, own = divmod(packed, 1 << len(bits))
            values.append((low + own) * unit)
        return NO_ACTION_LETTER, [] if values.pop() else values

    def steps(self, path: Path) -> list[Step]:
        initial = frozenset(
            latch for latch, value in zip(self._cone.latches, path[0][0], strict=True) if value
        )
        return self._signals.steps(Trace(initial, tuple(frozenset(inputs) for _, inputs in path)))
