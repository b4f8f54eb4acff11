"""The bounded lasso search as a DIMACS file for any SAT solver, and that solver's answer as a lasso."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from quaksmt.encodings.cnf import ClauseSet, TooManyClausesError
from quaksmt.encodings.machines import pair
from quaksmt.encodings.sat_lasso import LassoFormula
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell
from quaksmt.model.work import finish
from quaksmt.solvers.sat import Model

COMFORTABLE_SIZE = 1_000_000
"""No turn is added to a formula of this size."""

_LITERAL = re.compile(r"-?[0-9]{1,10}")
_WAY_OUT = "give all that the solver printed, with the same automata and length"


class Dimacs:
    """The formula for two basic automata over one alphabet. The same arguments give the same formula."""

    def __init__(
        self, smaller: Automaton, bigger: Automaton, thresholds: Sequence[Fraction], length: int
    ) -> None:
        self._thresholds = thresholds
        self._clauses: list[Sequence[int]] = []
        self._formula = ClauseSet(self._clauses.append)
        try:
            machines = finish(pair(smaller, bigger, thresholds))
            self._lassos = finish(LassoFormula.encode(self._formula, machines, length, range(length)))
            while not self.is_exhaustive and self._formula.size < COMFORTABLE_SIZE:
                finish(self._lassos.add_turn())
        except TooManyClausesError as error:
            raise UnsupportedError(f"{error}; give a shorter length") from None
        self._guards = machines.guards
        for clause in self._lassos.demands():
            self._formula.add(clause)

    @property
    def is_exhaustive(self) -> bool:
        """Is the formula satisfiable whenever a counterexample of its length exists?"""
        return self._lassos.is_exhaustive

    def text(self) -> str:
        comments = (f"c {line}\n" for line in self._legend())
        clauses = (f"{' '.join(map(str, clause))} 0\n" for clause in self._clauses)
        return "".join([*comments, f"p cnf {self._formula.variables} {len(self._clauses)}\n", *clauses])

    def decode(self, output: str) -> Lasso | None:
        """The lasso in what a solver printed for `text()`; None if it found that there is none."""
        model = _read_model(output, self._formula.variables)
        if model is None:
            return None
        for number, clause in enumerate(self._clauses, start=1):
            if not any(literal in model for literal in clause):
                raise InputError(f"the model falsifies clause {number} of the formula; {_WAY_OUT}")
        return self._lassos.decode(model)

    def _legend(self) -> Iterator[str]:
        word, alphabet = self._lassos.word, self._guards.alphabet
        length = len(word.positions)
        yield f"Is there a lasso of length at most {length} on which the smaller automaton beats the bigger?"
        if not self.is_exhaustive:
            yield f"Runs are followed for {self._lassos.turns} turns of the loop only, so some may be missed."
        if alphabet.propositions is None:
            yield "The bits of a position, lowest first, number its letter. A higher number means the last."
            yield from (f"  letter {label}: {alphabet.spell(label)!a}" for label in range(len(alphabet)))
        yield "variable 1: true"
        for guard, threshold in zip(self._guards.among_first[1:-1], self._thresholds, strict=False):
            yield f"variable {word.positions[0][guard]}: the threshold is at most {spell(threshold)}"
        bits = [f"bit {place}" for place in range(len(self._guards.bits))]
        names = bits if alphabet.propositions is None else list(map(ascii, alphabet.propositions))
        for index, position in enumerate(word.positions):
            for bit, name in zip(self._guards.bits, names, strict=True):
                yield f"variable {position[bit]}: {name} at position {index}"
        for index, literal in word.starts.items():
            yield f"literal {literal}: the loop starts at position {index}"
        for variables, meaning in self._formula.sections():
            span = f"variables {variables[0]} to" if len(variables) > 1 else "variable"
            yield f"{span} {variables[-1]}: {meaning}"


def _read_model(output: str, variables: int) -> Model | None:
    """Read the format of the SAT competition, or MiniSat's, which has no marks at the start of its lines."""
    literals = [-variable for variable in range(1, variables + 1)]
    lines = (line.split() for line in output.splitlines() if not line.startswith("c"))
    words = [word for line in lines for word in line if word not in ("s", "v", "0")]
    status = words.pop(0).upper() if words and words[0].isalpha() else "SAT"
    if status in ("UNSAT", "UNSATISFIABLE"):
        return None
    if status in ("UNKNOWN", "INDET", "INDETERMINATE"):
        raise InputError("the solver did not finish; give it more time, or a shorter length")
    if status not in ("SAT", "SATISFIABLE") or not words:
        raise InputError(f"there is no model here; {_WAY_OUT}")
    for word in words:
        if not (_LITERAL.fullmatch(word) and 0 < abs(int(word)) <= variables):
            raise InputError(f"{quoted(word)} is not a literal of the formula; {_WAY_OUT}")
        literals[abs(int(word)) - 1] = int(word)
    return Model(literals)
