"""The search for a lasso that refutes an inclusion, in SMT-LIB 2.

The formula for a length is satisfiable exactly when some lasso with at most that many letters has a greater
value in the smaller automaton. The constraints of a position do not depend on the length, so a solver can
keep them, and what it has learnt, while the length grows.
"""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from fractions import Fraction

from quaksmt.encodings.smt_claims import ProductEdge, claim_for
from quaksmt.encodings.smt_letters import LetterFormula, reads
from quaksmt.encodings.smt_terms import HERE, NEXT, all_of, any_of, at, declaration, implication, negated
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind

ONE_TURN = "one_turn"

_ASSIGNMENT = re.compile(r"\(\s*(?:define-fun\s+)?\|?(\w+)\|?\s+(?:\(\s*\)\s*Bool\s+)?(true|false)\s*\)")


class _Side:
    """The variables of one automaton. Its sink is the state after the last."""

    def __init__(self, automaton: Automaton, mark: str, number: str) -> None:
        self._automaton, self._mark, self._number = automaton, mark, number
        self.domain = automaton.domain
        self.states = range(automaton._tables.graph.states + 1)

    def mark(self, position: int | str, state: int) -> str:
        return f"{self._mark}_{position}_{state}"

    def number(self, position: int | str, state: int) -> str:
        return f"{self._number}_{position}_{state}"

    def edges(self, state: int, condition: Callable[[Kind, ProductEdge], str]) -> Iterator[tuple[str, str]]:
        """For each edge from `state`, when it can be taken and when it meets `condition`."""
        graph, _, weights, _ = self._automaton._tables
        out = graph.out(state) if state < graph.states else []
        guarded = [(reads(label), rank, target) for label, rank, target, _ in out]
        stuck = negated(any_of(dict.fromkeys(guard for guard, _, _ in guarded)))
        for guard, rank, target in [*guarded, (stuck, 0, graph.states)]:
            ends = self.number(HERE, state), self.number(NEXT, target), self.mark(NEXT, target)
            yield guard, condition(self._automaton.value_function.kind, ProductEdge(weights[rank], *ends))

    def legend(self, role: str) -> list[str]:
        names = [*(ascii(str(name)) for name in self._automaton._tables.names), "the sink"]
        return [f"  {role} state {state}: {name}" for state, name in enumerate(names)]


class SmtLassoFormula:
    """The formula for two automata over one alphabet. The basic value functions need their `thresholds`."""

    def __init__(self, smaller: Automaton, bigger: Automaton, thresholds: Sequence[Fraction] = ()) -> None:
        self._claim = claim_for(smaller.value_function, smaller._tables.alphabet, thresholds)
        self._letters = LetterFormula(smaller._tables.alphabet)
        self._sides = _Side(smaller, "run", "x"), _Side(bigger, "reach", "y")
        self._position = "".join(self._position_commands())

    def script(self, length: int) -> str:
        """The whole question for any solver, which will print what `decode` needs."""
        return "".join(
            [
                *(f"; {line}\n" for line in self._legend(length)),
                f"(set-option :produce-models true)\n(set-logic {self._claim.logic})\n",
                self.opening(),
                *map(self.position, range(length)),
                self.closing(length),
                f"(assert {self.closed_at(length)})\n(check-sat)\n",
                f"(get-value ({' '.join(self.word_variables(length))}))\n",
            ]
        )

    def decode(self, length: int, output: str) -> Lasso | None:
        """The lasso in what a solver printed for `script(length)`; None if it found that there is none."""
        verdict = re.search(r"^\s*(sat|unsat|unknown|timeout)\s*$", output, re.MULTILINE)
        if verdict and verdict[1] == "unsat":
            return None
        if verdict and verdict[1] != "sat":
            raise InputError(f"the solver answered {verdict[1]}; give it more time, or a shorter length")
        values, names = dict(_ASSIGNMENT.findall(output)), self.word_variables(length)
        if missing := [name for name in names if name not in values]:
            raise InputError(
                f"the model gives {missing[0]} no value; "
                "give all that the solver printed, with the same automata and length"
            )
        return self.lasso(length, {name for name in names if values[name] == "true"})

    def opening(self) -> str:
        """The commands before the first position."""
        smaller, bigger = self._sides
        start = f"(assert (and {smaller.mark(0, 0)} {bigger.mark(0, 0)}))\n"
        return self._variables(0) + self._claim.opening(smaller.number(0, 0), bigger.number(0, 0)) + start

    def position(self, position: int) -> str:
        """The commands that read one more letter."""
        return at(position, self._position)

    def one_state(self, position: int) -> str:
        """For Z3: if ONE_TURN, the smaller automaton's run passes `position` in only one state."""
        smaller, _ = self._sides
        marks = " ".join(smaller.mark(position, state) for state in smaller.states)
        start = "" if position else declaration(ONE_TURN, "Bool")
        return start + implication(ONE_TURN, f"((_ at-most 1) {marks})")

    def closing(self, length: int) -> str:
        """The commands that, if `closed_at(length)`, make position `length` the same as an earlier one."""
        loops = self._loops(length)
        lines = [declaration(name, "Bool") for name in [self.closed_at(length), *loops]]
        lines.append(implication(self.closed_at(length), any_of(loops)))
        for start, loop in enumerate(loops):
            for side in self._sides:
                for state in side.states:
                    same = f"(= {side.number(length, state)} {side.number(start, state)})"
                    premise = all_of([loop, side.mark(length, state)])
                    lines.append(implication(premise, all_of([side.mark(start, state), same])))
        return "".join(lines)

    @staticmethod
    def closed_at(length: int) -> str:
        return f"length_{length}"

    def word_variables(self, length: int) -> list[str]:
        """The Boolean variables that spell the lasso."""
        return self._loops(length) + [at(i, bit) for i in range(length) for bit in self._letters.bits]

    def lasso(self, length: int, true: Container[str]) -> Lasso:
        """The lasso of a solution in which, of the `word_variables`, just these are `true`."""
        word = [
            self._letters.guards.letter([at(i, bit) in true for bit in self._letters.bits])
            for i in range(length)
        ]
        for start, loop in enumerate(self._loops(length)):
            if loop in true:
                return Lasso(word[:start], word[start:]).shortest()
        raise InputError("the model closes no loop; solve this very formula")

    @staticmethod
    def _loops(length: int) -> list[str]:
        return [f"loop_{length}_{start}" for start in range(length)]

    def _variables(self, position: int | str) -> str:
        return "".join(
            declaration(side.mark(position, state), "Bool")
            + self._claim.declaration(side.number(position, state), side.domain)
            for side in self._sides
            for state in side.states
        )

    def _position_commands(self) -> Iterator[str]:
        smaller, bigger = self._sides
        yield f"; position {HERE}\n{self._letters.commands()}{self._variables(NEXT)}"
        for state in smaller.states:
            some_edge = any_of(map(all_of, smaller.edges(state, self._claim.reaches)))
            yield implication(smaller.mark(HERE, state), some_edge)
        for state in bigger.states:
            for guard, condition in bigger.edges(state, self._claim.misses):
                yield implication(all_of([bigger.mark(HERE, state), guard]), condition)

    def _legend(self, length: int) -> list[str]:
        smaller, bigger = self._sides
        return [
            f"Is there a lasso of at most {length} letters on which the smaller automaton beats the bigger?",
            *self._letters.legend(),
            "reads_i_a: label a admits the letter at position i",
            f"loop_{length}_i: the loop starts at position i",
            f"run_i_p, x_i_p: a chosen run is in state p at position i, and the {self._claim.meaning} there",
            *smaller.legend("smaller"),
            f"reach_i_q, y_i_q: some run is in state q at position i, and the {self._claim.meaning} there",
            *bigger.legend("bigger"),
        ]
