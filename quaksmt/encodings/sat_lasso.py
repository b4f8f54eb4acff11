"""Is there a lasso that the smaller automaton accepts and the bigger one does not? See encodings/sat.md.

A run need not repeat after one turn of the loop, so both halves of the formula look a number of turns ahead.
With too few turns the formula misses some lassos, but it never admits a wrong one. Turns are added one by
one, and as many as there are states are enough.
"""

from collections import defaultdict
from collections.abc import Sequence

from quaksmt.encodings.cnf import FALSE, TRUE, ClauseSet, LiteralPair
from quaksmt.encodings.guards import Position
from quaksmt.encodings.machines import WON, GuardedAutomaton, GuardedPair, Moves, buchi, flagged
from quaksmt.encodings.unrolling import Layer, backward, forward, reachable, reached
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Model


class EncodedLasso:
    """The letters of a lasso, and the position at which its loop starts."""

    def __init__(self, formula: ClauseSet, positions: list[Position], loop_starts: Sequence[int]) -> None:
        self.formula = formula
        self.positions = positions
        formula.heading("the choice of where the loop starts")
        self.starts = dict(zip(loop_starts, formula.one_of(len(loop_starts)), strict=True))

    def reachable(self, moves: Moves) -> Work[list[set[int]]]:
        return reachable(self.formula, moves, [0], len(self.positions), self.starts)

    def turn(self, moves: Moves, initial: Layer, returning: Layer) -> Work[Layer]:
        """Where runs are at the end, if they set out from `initial` at 0 or from `returning` at the loop."""
        ways: dict[int, list[LiteralPair]] = defaultdict(
            list, {state: [(initial[state], TRUE)] for state in initial}
        )
        for index, position in enumerate(self.positions):
            if index in self.starts:
                for state, literal in returning.items():
                    ways[state].append((literal, self.starts[index]))
            layer = yield from reached(self.formula, ways)
            ways = yield from forward(moves, layer, position)
        return (yield from reached(self.formula, ways))

    def closure(self, moves: Moves) -> Work[Layer]:
        """Where runs are at the end, after any number of turns."""
        ends = self.formula.variables_for((yield from self.reachable(moves))[-1])
        self.feed((yield from self.turn(moves, {0: TRUE}, ends)), ends)
        return ends

    def feed(self, causes: Layer, effects: Layer) -> None:
        for state, literal in causes.items():
            if literal != effects[state]:
                self.formula.add((-literal, effects[state]))


class SomeRunAccepts:
    """Some run of a Büchi machine has infinitely many good moves.

    The solver chooses *anchors* among the states at the end of the word. The first pass reaches an anchor,
    and each anchor leads to an anchor through a good move, within the given number of turns.
    """

    def __init__(self, word: EncodedLasso, machine: GuardedAutomaton) -> None:
        self._word, self._machine = word, machine
        self._to_anchor: list[Layer] = []
        self._earning: Layer = {}
        self.turns_left = 0

    def begin(self) -> Work[None]:
        word, every = self._word, self._machine.every
        word.formula.heading("the smaller automaton's anchors, and the states from which it reaches one")
        self._states = yield from word.reachable(every)
        self._to_anchor = [word.formula.variables_for(self._states[-1])]
        for position, states in zip(word.positions[::-1], self._states[-2::-1], strict=True):
            options = [(every, self._to_anchor[-1])]
            self._to_anchor.append((yield from backward(word.formula, states, position, options)))
        self._to_anchor.reverse()
        word.formula.add((self._to_anchor[0][0],))
        self.turns_left = 1 if every is self._machine.good else len(self._states[-1])

    def add_turn(self) -> Work[None]:
        word, layer = self._word, self._earning
        word.formula.heading("states from which the smaller takes a good move, with one more turn")
        ways: dict[int, list[LiteralPair]] = {state: [] for state in self._states[-1]}
        for index in reversed(range(min(word.starts), len(word.positions))):
            options = [(self._machine.every, layer), (self._machine.good, self._to_anchor[index + 1])]
            layer = yield from backward(word.formula, self._states[index], word.positions[index], options)
            if index in word.starts:
                for state, terms in ways.items():
                    terms.append((layer[state], word.starts[index]))
        self._earning = {}
        for state, terms in ways.items():
            self._earning[state] = word.formula.implying(terms)
            yield word.formula.new_work()
        self.turns_left -= 1

    def demands(self) -> list[tuple[int, ...]]:
        """The clauses which say that the turns so far are enough."""
        return [(-anchor, self._earning[state]) for state, anchor in self._to_anchor[-1].items()]


class NoRunAccepts:
    """No run of a machine accepts.

    The *survivors* are the ends of the runs that still look accepting after the turns so far. Under Inf and
    LimInf those turns had only good moves, and under LimSup each had at least one.
    """

    def __init__(self, word: EncodedLasso, machine: GuardedAutomaton) -> None:
        self._word, self._machine = word, machine
        self._flagged = flagged(machine)
        self._initial = {0: TRUE}
        self._survivors: Layer = {}
        self.turns_left = 0

    def begin(self) -> Work[None]:
        word, machine = self._word, self._machine
        word.formula.heading("the states that the bigger automaton reaches")
        if machine.kind is Kind.SUP:
            ends = yield from word.closure(buchi(machine).every)
            word.formula.add((-ends.get(WON, FALSE),))
            return
        self._ends = (yield from word.reachable(machine.every))[-1]
        self.turns_left = len(self._ends) + 1
        if machine.kind is Kind.INF:
            self._survivors = yield from word.turn(machine.good, self._initial, {})
        elif machine.kind is Kind.LIM_INF:
            self._survivors = yield from word.closure(machine.every)

    def add_turn(self) -> Work[None]:
        self._word.formula.heading("states in which the bigger automaton survives one more turn")
        if self._machine.kind is Kind.LIM_SUP:
            self._survivors = yield from self._until_good_turn()
        else:
            self._survivors = yield from self._word.turn(self._machine.good, {}, self._survivors)
        self.turns_left = self.turns_left - 1 if self._survivors else 0

    def demands(self) -> list[tuple[int, ...]]:
        """The clauses which say that the turns so far are enough."""
        return [(-literal,) for literal in self._survivors.values()]

    def _until_good_turn(self) -> Work[Layer]:
        """Follow the survivors through any number of turns without a good move, and then one with."""
        word = self._word
        waiting = word.formula.variables_for(self._ends)
        word.feed(self._survivors, waiting)
        initial, self._initial = self._initial, {}
        ends = yield from word.turn(
            self._flagged, initial, {2 * q: literal for q, literal in waiting.items()}
        )
        word.feed({state >> 1: literal for state, literal in ends.items() if not state & 1}, waiting)
        return {state >> 1: literal for state, literal in ends.items() if state & 1}


class LassoFormula:
    """Both halves, over one word. Build it with `encode`."""

    def __init__(self, pair: GuardedPair, word: EncodedLasso) -> None:
        self.word = word
        self.turns = 0
        self._guards = pair.guards
        self._halves = SomeRunAccepts(word, pair.smaller), NoRunAccepts(word, pair.bigger)

    @staticmethod
    def encode(
        formula: ClauseSet, pair: GuardedPair, length: int, loop_starts: Sequence[int]
    ) -> Work["LassoFormula"]:
        """The lassos of `length` letters whose loop starts at one of `loop_starts`, with one turn."""
        word = EncodedLasso(formula, (yield from pair.guards.word(formula, length)), loop_starts)
        lassos = LassoFormula(pair, word)
        for half in lassos._halves:
            yield from half.begin()
        yield from lassos.add_turn()
        return lassos

    @property
    def is_exhaustive(self) -> bool:
        """Would further turns admit no further lasso?"""
        return not any(half.turns_left for half in self._halves)

    def add_turn(self) -> Work[None]:
        for half in self._halves:
            if half.turns_left:
                yield from half.add_turn()
        self.turns += 1

    def demands(self) -> list[tuple[int, ...]]:
        """With these clauses every model spells a counterexample. Another turn makes them obsolete."""
        return [clause for half in self._halves for clause in half.demands()]

    def goal(self) -> int:
        """A literal to assume in place of the `demands`."""
        goal = self.word.formula.variable()
        for clause in self.demands():
            self.word.formula.add((-goal, *clause))
        return goal

    def decode(self, model: Model) -> Lasso:
        letters = [self._guards.spell(position, model) for position in self.word.positions]
        start = next(index for index, literal in self.word.starts.items() if literal in model)
        return Lasso(letters[:start], letters[start:])
