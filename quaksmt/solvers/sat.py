"""An incremental SAT solver that works in short slices.

This calls `pysolvers`, the compiled half of PySAT, since the classes of `pysat.solvers` have no way to keep a
solver from catching Ctrl-C. It then jumps out of its own code, raises an error of its own and leaves its
signal handler behind. Here no solver touches the handler, and Python raises KeyboardInterrupt when the slice
ends. Since `pysolvers` is private, `pyproject.toml` bounds PySAT on both sides; `tests/solvers/` runs every
function that is used here, and `make test-pysat` runs it on the lowest version.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import Any

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.work import Work, checkpoint

# PySAT's names, and the prefixes of their functions. Kissat is not incremental, Lingeling has no budgets, and
# MapleChrono and MapleCM take over the process's alarm signal.
_PREFIXES = {
    "cadical153": "cadical153",
    "cadical195": "cadical195",
    "glucose3": "glucose3",
    "glucose4": "glucose41",
    "glucose42": "glucose421",
    "maplesat": "maplesat",
    "mergesat3": "mergesat3",
    "minisat22": "minisat22",
}
SOLVERS = tuple(_PREFIXES)
DEFAULT_SOLVER = "cadical195"

_ROOM_TO_START = 16 << 20
_SLICE = 20_000
_FIRST_CONFLICTS = 20


def check_solver(name: object) -> None:
    """Refuse a name that is not one of `SOLVERS`. None stands for the default."""
    if name is not None and name not in SOLVERS:
        raise InputError(
            f"there is no incremental SAT solver {quoted(name)}; {suggestion(str(name), SOLVERS)}"
        )


@cache
def _library() -> ModuleType:
    checkpoint(room=_ROOM_TO_START)
    return import_module("pysolvers")


class Model:
    """A satisfying assignment. `literal in model` says whether the literal is true."""

    def __init__(self, literals: Sequence[int]) -> None:
        """`literals` has variable v, or its negation, at index v - 1. Later variables are false."""
        self._literals = literals

    def __contains__(self, literal: int) -> bool:
        index = abs(literal) - 1
        return self._literals[index] == literal if index < len(self._literals) else literal < 0


class Solver:
    def __init__(self, name: str | None = None) -> None:
        self._library = _library()
        self._prefix = _PREFIXES[name or DEFAULT_SOLVER]
        self._is_cadical = self._prefix.startswith("cadical")
        self._handle = getattr(self._library, f"{self._prefix}_new")()
        self._conflicts = _FIRST_CONFLICTS
        self._spent = 0
        self._set_budget, self._solve = self._function("cbudget"), self._function("solve_lim")
        self._model = self._function("model")
        self.add: Callable[[Sequence[int]], object] = self._function("add_cl")
        """Add a clause."""

    def close(self) -> None:
        """Free the solver's memory. It must not be used again."""
        proof_file = (None,) if self._is_cadical else ()
        self._function("del")(*proof_file)

    def solve(self, assumptions: Sequence[int] = ()) -> Work[Model | None]:
        """A model in which the assumptions are true; None if there is none."""
        # Each assumption opens a level, and Glucose writes out of bounds with more levels than variables.
        distinct = list(dict.fromkeys(assumptions))
        while True:
            satisfiable = self._slice(distinct)
            work = self._work_since_last()
            if satisfiable is None:
                self._conflicts = max(1, min(2 * self._conflicts, self._conflicts * _SLICE // work))
                yield work
                continue
            literals = (self._model() or []) if satisfiable else []
            yield work + len(literals) // 10
            return Model(literals) if satisfiable else None

    def _slice(self, assumptions: Sequence[int]) -> bool | None:
        self._set_budget(self._conflicts)
        catch_signals = release_interpreter = 0
        if self._is_cadical:
            return {1: True, -1: False, 0: None}[self._solve(assumptions, catch_signals)]
        satisfiable: bool | None = self._solve(assumptions, catch_signals, release_interpreter)
        return satisfiable

    def _work_since_last(self) -> int:
        counts: dict[str, int] = self._function("acc_stats")()
        before = self._spent
        self._spent = 10 * counts["conflicts"] + (counts["propagations"] + counts["decisions"]) // 6
        return 15 + self._spent - before

    def _function(self, name: str) -> Callable[..., Any]:
        return partial(getattr(self._library, f"{self._prefix}_{name}"), self._handle)
