"""Guarded commands as gates. See encodings/circuits.md."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from quaksmt.model.circuits.aig import FALSE, Aig
from quaksmt.model.circuits.bits import are_equal, constant_bits
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.encoding import Encoding
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.forms.rules import Branch, Command, Rule
from quaksmt.model.systems.term_encoder import TermEncoder, one_of
from quaksmt.model.systems.terms import ActionTerm, EnabledTerm, MovesTerm, Term, VariableTerm, parts_of
from quaksmt.model.systems.transition_system import (
    DEADLOCK,
    NO_ACTION,
    NO_ACTION_LETTER,
    Box,
    TransitionSystem,
)
from quaksmt.model.work import checkpoint

_MOST_TESTED_VALUES = 100


class CommandEncoding(Encoding):
    """A variable is a binary number above its least value. The inputs are numbers too: one selects a rule,
    and one for each party selects a branch of a command. The constraint is that what they select is
    enabled."""

    def __init__(self, source: TransitionSystem, rules: Sequence[Rule], boxes: Sequence[Box]) -> None:
        self._source, self._aig = source, (aig := Aig())
        self._bits = [
            [aig.variable() for _ in range((high - low).bit_length())] for _, low, high, _ in source.variables
        ]
        self._selectors: list[list[int]] = []
        self._writes: list[list[tuple[int, list[int]]]] = [[] for _ in source.variables]
        """For each variable, when it is assigned to, and the bits that it then gets."""
        self._faults: list[int] = []
        self._taking: list[list[int]] = [[] for _ in source.letters]
        self._moving: dict[str, list[int]] = {}
        """For each module, the literals that the step is by one of its rules."""
        self.terms = TermEncoder(aig, self.leaf)
        is_possible, is_legal = [], []
        for number, rule in enumerate(rules):
            can_step, does_step = self._add_rule(rule, self._selected(0, number, len(rules)))
            is_possible.append(can_step)
            is_legal.append(does_step)
        self._taking[DEADLOCK].append(is_stuck := aig.any(is_possible) ^ 1)
        self._actions = list(map(aig.any, self._taking))
        self._moves = {module: aig.any(literals) for module, literals in self._moving.items()}
        self.fault = aig.any(self._faults)
        self.circuit = self._started(boxes, aig.any([*is_legal, is_stuck]))

    def names(self) -> Mapping[int, str]:
        numbers = [
            (variable.name, bits) for variable, bits in zip(self._source.variables, self._bits, strict=True)
        ]
        numbers += [(f"step.choice[{at}]", bits) for at, bits in enumerate(self._selectors)]
        names = {bit: f"{name}[{place}]" for name, bits in numbers for place, bit in enumerate(bits)}
        return dict.fromkeys(self.circuit.latches, "step.first") | names

    def value_tests(self) -> list[int]:
        sizes = (
            (bits, high - low + 1)
            for bits, (_, low, high, _) in zip(self._bits, self._source.variables, strict=True)
        )
        return [
            are_equal(self._aig, bits, constant_bits(value))
            for bits, size in sizes
            for value in range(size if 2 < size <= _MOST_TESTED_VALUES else 0)
        ]

    def ranges(self) -> list[int]:
        return [self._value(at).at_most(variable.high) for at, variable in enumerate(self._source.variables)]

    def leaf(self, leaf: Term) -> Integer:
        match leaf:
            case ActionTerm():
                return one_of(self._aig, zip(leaf.table, self._actions, strict=True))
            case MovesTerm():
                return Integer.count(self._aig, [self._moves.get(leaf.module, FALSE)])
            case EnabledTerm():
                return Integer.count(self._aig, [self.terms.condition(leaf.definition)[0]])
        assert isinstance(leaf, VariableTerm)
        return self._value(leaf.index)

    def shown(self, terms: Sequence[Term]) -> Sequence[int]:
        return list(chain(*self._bits))

    def _value(self, variable: int) -> Integer:
        return Integer.unsigned(self._aig, self._bits[variable]) + self._source.variables[variable].low

    def _selected(self, selector: int, number: int, count: int) -> int:
        """Does this selector choose that one of so many?"""
        self._selectors += [[] for _ in range(selector + 1 - len(self._selectors))]
        bits, width = self._selectors[selector], (count - 1).bit_length()
        bits += [self._aig.variable() for _ in range(width - len(bits))]
        return are_equal(self._aig, bits[:width], constant_bits(number))

    def _add_rule(self, rule: Rule, is_selected: int) -> tuple[int, int]:
        """Encode a rule. Gives the literals that it is enabled, and that the selected step is by it."""
        checkpoint()
        aig = self._aig
        guards = [[self.terms.condition(command.guard) for command in party] for party in rule.parties]
        self._faults += (fault for party in guards for _, fault in party)
        are_all_guarded = aig.all(aig.any(guard for guard, _ in party) for party in guards)
        parties = [
            list(self._options(party, [guard for guard, _ in own], are_all_guarded))
            for party, own in zip(rule.parties, guards, strict=True)
        ]
        chosen = [
            [
                aig.both(self._selected(at, number, len(options)), is_enabled)
                for number, (is_enabled, _) in enumerate(options)
            ]
            for at, options in enumerate(parties, 1)
        ]
        is_taken = aig.all([is_selected, *map(aig.any, chosen)])
        self._taking[rule.action].append(is_taken)
        for module in rule.modules:
            self._moving.setdefault(module, []).append(is_taken)
        written: dict[int, int] = {}
        for options, choices in zip(parties, chosen, strict=True):
            earlier = dict(written)
            for (_, branch), choice in zip(options, choices, strict=True):
                when = aig.both(is_taken, choice)
                for variable, term, _ in branch.assignments:
                    self._faults.append(aig.both(when, earlier.get(variable, FALSE)))
                    written[variable] = aig.either(written.get(variable, FALSE), when)
                    self._writes[variable].append((when, self._assigned(variable, term)[0]))
        return aig.all(aig.any(is_enabled for is_enabled, _ in options) for options in parties), is_taken

    def _options(
        self, party: Sequence[Command], guards: Sequence[int], has_partners: int
    ) -> Iterator[tuple[int, Branch]]:
        """Yield each branch of the commands, after the literal that says that it is enabled."""
        aig = self._aig
        for command, guard in zip(party, guards, strict=True):
            for branch in command.branches:
                checkpoint()
                is_possible, fails = self.terms.condition(branch.is_possible)
                is_wrong = aig.any(
                    self._assigned(variable, term)[1] for variable, term, _ in branch.assignments
                )
                self._faults.append(
                    aig.all([has_partners, guard, aig.either(fails, aig.both(is_possible, is_wrong))])
                )
                yield aig.both(guard, is_possible), branch

    def _assigned(self, variable: int, term: Term) -> tuple[list[int], int]:
        """The bits that an assignment gives a variable, and the literal that it is an error."""
        (_, low, high, _), (value, _, fault) = self._source.variables[variable], self.terms.number(term)
        is_wrong = self._aig.any([fault, value.at_least(low) ^ 1, value.at_most(high) ^ 1])
        return (value - low).bits(len(self._bits[variable])), is_wrong

    def _started(self, boxes: Sequence[Box], is_step: int) -> Circuit:
        aig, latches, free = self._aig, {}, []
        for variable, (bits, writes) in enumerate(zip(self._bits, self._writes, strict=True)):
            checkpoint()
            ends = {end for box in boxes for end in box[variable]}
            start = ends.pop() - self._source.variables[variable].low if len(ends) == 1 else None
            if start is None:
                free.append(variable)
            stays = aig.any(when for when, _ in writes) ^ 1
            for place, bit in enumerate(bits):
                following = aig.any(
                    [aig.both(stays, bit), *(aig.both(when, new[place]) for when, new in writes)]
                )
                latches[bit] = Latch(following, None if start is None else bool(start >> place & 1))
        if boxes and not free:
            return Circuit(aig, latches, (is_step,), never_blocks=True)
        latches[is_first := aig.variable()] = Latch(FALSE, True)
        values = {variable: self._value(variable) for variable in free}
        is_initial = aig.any(
            aig.all(aig.both(x.at_least(box[at][0]), x.at_most(box[at][1])) for at, x in values.items())
            for box in boxes
        )
        return Circuit(aig, latches, (is_step, aig.implies(is_first, is_initial)), never_blocks=True)

    def letters(self) -> dict[str, int]:
        named = dict(zip(self._source.letters, self._actions, strict=True))
        return named | {NO_ACTION_LETTER: self._aig.either(self._actions[NO_ACTION], self._actions[DEADLOCK])}

    def steps(self, trace: Trace, terms: Sequence[Term]) -> list[Step]:
        state, steps = self.circuit.started(trace.initial), []
        modules = list(dict.fromkeys(part.module for part in parts_of(terms) if isinstance(part, MovesTerm)))
        watched = [*self._actions, *(self._moves.get(module, FALSE) for module in modules)]
        for seen, following in self.circuit.run(state, (*trace.stem, *trace.pump, *trace.loop), watched):
            values = [
                low + sum((bit in state) << place for place, bit in enumerate(bits))
                for (_, low, _, _), bits in zip(self._source.variables, self._bits, strict=True)
            ]
            moves = dict(zip(modules, seen[len(self._actions) :], strict=True))
            steps.append(self._source.step(values, seen.index(True), moves))
            state = following
        return steps
