"""The frames of IC3, in one solver that also knows one step of the circuit.

A *cube* is a set of states, as literals of latches in the solver's numbers. A lemma is a cube that is
blocked, and is kept at the last level where it is. Frame k is all that no lemma from level k on blocks.
"""

from collections.abc import Sequence

from quaksmt import kernel
from quaksmt.model.circuits.circuit import Circuit, Valuation
from quaksmt.model.work import checkpoint
from quaksmt.solvers.sat import Solver

Cube = Sequence[int]
Lemma = frozenset[int]

_QUICKEST_SOLVER = "minisat22"
_MOST_ACTIVATIONS = 500
"""A clause that serves one question has a variable to switch it off. After so many, a fresh solver is
faster."""


class Frames:
    def __init__(self, solver: str | None) -> None:
        self._name = solver or _QUICKEST_SOLVER
        self._circuit: Circuit | None = None
        self._solver: Solver | None = None
        self._levels: list[dict[Lemma, None]] = [{}, {}]
        self._proved: list[Lemma] = []
        """These are blocked in every frame."""
        self._lowest_change = 1
        self._unreported = 0

    @property
    def depth(self) -> int:
        return len(self._levels) - 1

    def aim(self, circuit: Circuit, target: int) -> int:
        """Turn to another question. Says how much work that was."""
        old = self._circuit
        if old is None or not circuit.extends(old):
            old, self._levels, self._proved = circuit._replace(latches={}), [{}, {}], []
        cone = circuit.cone([target, *old.latches])
        self._circuit = circuit = cone._replace(latches={**old.latches, **cone.latches}, fairness=())
        self._latches, is_step = list(circuit.latches), circuit.aig.all(circuit.constraints)
        netlist, cnf, count = (
            circuit.netlist([is_step, target]),
            kernel.Cnf(resolves=True),
            len(self._latches),
        )
        self._lifting, self._inputs = kernel.Lifting(netlist, count), netlist.variables[count:]
        self._clauses = [
            *cnf.define(circuit.aig, [*netlist.variables, *circuit.nexts, is_step, target]),
            list(cnf.literals([is_step])),
        ]
        nexts = list(cnf.literals(circuit.nexts))
        self._primed = [0, *nexts, *(-literal for literal in reversed(nexts))]
        """By literal, so that a negative one counts from the end."""
        self._target, self._variables = cnf.literals([target])[0], cnf.variables
        resets = enumerate((latch.reset for latch in circuit.latches.values()), 1)
        self._not_initial = {-number if reset else number for number, reset in resets if reset is not None}
        self._lowest_change = 1
        self._restart()
        return 4 * len(self._clauses)

    def release(self) -> None:
        if self._solver is not None:
            self._solver.close()
            self._solver = None

    def work(self) -> int:
        assert self._solver is not None
        spent, self._unreported = self._unreported + self._solver.work(), 0
        return spent

    # ---- the solver ----

    def _restart(self) -> None:
        if self._solver is not None:
            self._unreported += self._solver.work()
        self.release()
        self._solver = self._ask = solver = Solver(self._name)
        self._free = self._variables + 1
        self._activations = [self._new_variable()]
        """By level. Each switches the next one on too."""
        clauses = [*self._clauses, *([-literal for literal in lemma] for lemma in self._proved)]
        clauses += ([-self._activations[0], -literal] for literal in self._not_initial)
        for clause in clauses:
            solver.add(clause)
        for level, lemmas in enumerate(self._levels[1:], 1):
            checkpoint()
            self._add_activation()
            for lemma in lemmas:
                self._assert(lemma, level)
        size = len(clauses) + sum(map(len, self._levels))
        self._unreported += size
        self._worn_out = self._free + _MOST_ACTIVATIONS + size // 8

    def _new_variable(self) -> int:
        self._free += 1
        return self._free - 1

    def _add_activation(self) -> None:
        self._activations.append(self._new_variable())
        self._ask.add([-self._activations[-2], self._activations[-1]])

    def _assert(self, lemma: Lemma, level: int) -> None:
        self._ask.add([-self._activations[level], *[-literal for literal in lemma]])

    def _frame(self, level: int) -> list[int]:
        """The assumptions for it. The earlier frames are switched off, or their lemmas would be in the
        way."""
        return [self._activations[level], -self._activations[level - 1]] if level else self._activations[:1]

    def has_target(self) -> bool:
        """Has a state of the last frame a step that is a target?"""
        if has_one := self._ask.decide([*self._frame(self.depth), self._target]):
            self._model = self._ask.model()
        return has_one

    def unreachable_part(self, cube: Cube, level: int, *, is_known: bool = False) -> Cube | None:
        """Literals of `cube` that exclude the initial states, and that no step from the frame before makes
        true unless they were. None if there is a step into the cube. It `is_known` if that frame blocks
        it."""
        if self._free > self._worn_out:
            self._restart()
        solver, primed = self._ask, self._primed
        assumptions = self._frame(level - 1)
        if not is_known:
            assumptions.append(activation := self._new_variable())
            solver.add([-activation, *[-literal for literal in cube]])
        assumptions += [primed[literal] for literal in cube]
        if solver.decide(assumptions):
            part = None
            if not is_known:
                self._model = solver.model()
                self._unreported += len(self._model) // 30
        else:
            core = set(solver.core(assumptions))
            part = [literal for literal in cube if primed[literal] in core]
            if self._not_initial.isdisjoint(part):
                part.append(next(literal for literal in cube if literal in self._not_initial))
        if not is_known:
            solver.add([-activation])
        return part

    def predecessor(self, cube: Cube | None) -> tuple[Cube, Valuation]:
        """After a step into `cube` was found, or else a target: states that all have it, and its inputs."""
        count = len(self._latches)
        model = self._model[: count + len(self._inputs)]
        model += [-1] * (count + len(self._inputs) - len(model))
        lifted = self._lifting.lifted(model, [count + 1, *([count + 2] if cube is None else cube)])
        self._unreported += 10 + len(self._clauses) // 150
        return list(lifted), frozenset(
            [x for x, value in zip(self._inputs, model[count:], strict=True) if value > 0]
        )

    # ---- the lemmas ----

    def meets_initial(self, cube: Cube) -> bool:
        return self._not_initial.isdisjoint(cube)

    def level_of(self, cube: Cube, lowest: int) -> int | None:
        """The last level, from `lowest` on, at which one lemma blocks all of `cube`."""
        covers = frozenset(cube).issuperset
        return next(
            (at for at in range(self.depth, lowest - 1, -1) if any(map(covers, self._levels[at]))), None
        )

    def parent_of(self, cube: Cube, level: int) -> Lemma:
        """A lemma of the level before that blocks all of `cube`, or none."""
        return next(filter(frozenset(cube).issuperset, self._levels[level - 1]), Lemma())

    def lemmas_at(self, level: int) -> list[Lemma]:
        return sorted(self._levels[level], key=len)

    def has(self, lemma: Lemma, level: int) -> bool:
        return lemma in self._levels[level]

    def add(self, cube: Cube, level: int, *, is_moved: bool = False) -> None:
        """It `is_moved` if it comes from the level before."""
        lemma = Lemma(cube)
        for lemmas in self._levels[level - 1 if is_moved else 1 : level + 1]:
            self._unreported += 1 + len(lemmas) // 30
            for weaker in list(filter(lemma.issubset, lemmas)):
                del lemmas[weaker]
        self._levels[level][lemma] = None
        self._assert(lemma, level)
        self._lowest_change = self._lowest_change if is_moved else min(self._lowest_change, level)

    def open(self) -> None:
        self._levels.append({})
        self._add_activation()

    def take_lowest_change(self) -> int:
        """The lowest level that has gained a lemma. Below it, trying to move lemmas on again rarely pays."""
        lowest, self._lowest_change = min(self._lowest_change, self.depth - 1), self.depth
        return lowest

    def close(self, level: int) -> None:
        """The lemmas after this level, which has none, hold in every state that can be reached."""
        self._proved += (lemma for lemmas in self._levels[level:] for lemma in lemmas)
        self._levels[level:] = [{}]

    def invariant(self) -> tuple[Circuit, list[list[int]]]:
        """The circuit, and cubes in its own literals that no path leads to."""
        assert self._circuit is not None
        return self._circuit, [[self._latches[abs(x) - 1] ^ (x < 0) for x in lemma] for lemma in self._proved]

    def true_latches(self, cube: Cube) -> Valuation:
        return frozenset(self._latches[literal - 1] for literal in cube if literal > 0)
