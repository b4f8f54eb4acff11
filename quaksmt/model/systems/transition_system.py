"""The transition system: what every reader gives, and every engine takes.

Its steps have one of the three forms in `forms/`. Each form resolves names, lists successors and gives gates,
and no other code asks which form a system has.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from quaksmt import kernel
from quaksmt.model.errors import InputError, nearest
from quaksmt.model.systems.execution import Execution, Layout, Step
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.terms import ActionTerm, Term, Type, VariableTerm

if TYPE_CHECKING:
    from quaksmt.model.circuits.design import Design
    from quaksmt.model.circuits.module import TopModule
    from quaksmt.model.systems.encoding import Encoding

NO_ACTION, DEADLOCK, FIRST_ACTION = range(3)
"""How actions are numbered. The step that repeats a dead end has no action either, but is told apart."""
NO_ACTION_LETTER = "[]"
"""What an automaton with named letters reads on a step without an action."""

Box = tuple[tuple[int, int], ...]
"""A set of states, as a range for each variable."""
KernelPath = Sequence[tuple[Sequence[int], Sequence[int]]]
"""States, each with the choice of the step that leaves it, as `kernel.StateSpace` gives them."""

_NOBODY: Mapping[str, bool] = MappingProxyType({})


class Variable(NamedTuple):
    name: str
    low: int
    high: int
    is_boolean: bool = False

    def term(self, index: int) -> VariableTerm:
        return VariableTerm(index, Type.BOOL if self.is_boolean else Type.INT, (self.low, self.high))


class Property(NamedTuple):
    """Something that a file claims of its own system."""

    name: str
    violation: Term | None
    """A condition that must hold in no step, or of a liveness property in only finitely many. It is None
    if the property could not be read."""
    is_liveness: bool = False
    position: str = ""
    """Another name for it, such as b0."""
    unread: str = ""
    """Where the property stands and why it could not be read."""
    recurring: tuple[Term, ...] = ()
    """For a justice property, the conditions that all recur exactly if the violation does."""

    @property
    def is_safety(self) -> bool:
        return self.violation is not None and not self.is_liveness


class Stepper(ABC):
    """A system as the kernel lists its successors, and the way back from the kernel's numbers."""

    kernel: kernel.Stepper
    initial: Sequence[Box]

    @abstractmethod
    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        """The letter of an observation, and the values of the terms and then of any fairness conditions.
        There are no values if a term has none."""

    @abstractmethod
    def steps(self, path: KernelPath) -> list[Step]:
        """The steps of a path, and one more for the state in which it ends."""


class TransitionSystem(ABC):
    format: str
    """The name of the format that it was read from. It is only shown to users."""
    variables: Sequence[Variable]
    actions: Sequence[str] = ()
    """The named actions. The first has the number FIRST_ACTION."""
    design: "Design | None" = None
    """For a circuit, what its AIGER file says."""
    top_module: "TopModule | None" = None
    """For Verilog, what its source says beside the gates."""
    modules: Sequence[str] = ()
    has_probabilities = False
    may_deadlock = False
    """Is a state without a step made to repeat, with the action DEADLOCK?"""
    always_continues = True
    """Does every finite path begin an execution?"""
    may_leave_ranges = False
    """Could a step be an error, because it takes a variable out of its range?"""
    head_start: int
    """The work that exploration gets before the solvers start, since it is often done by then."""

    @property
    @abstractmethod
    def identity(self) -> Hashable:
        """A value that is equal for systems with the same contents and constants."""

    @abstractmethod
    def names(self) -> Iterable[str]:
        """All names that have a `meaning`."""

    @abstractmethod
    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        """Resolve a name in a question. The result is None if it means nothing, or only an action."""

    @abstractmethod
    def stepper(
        self,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        *,
        reads_actions: bool,
        keeps_all_variables: bool,
    ) -> Stepper:
        """Prepare to list the steps that meet the `constraints`, and to observe `terms` on each. The states
        gain the registers that those mention. Unless it `keeps_all_variables`, they may lack the variables
        that have no influence."""

    @abstractmethod
    def encoding(self) -> "Encoding":
        """Give the steps as gates."""

    def with_current_names(self, execution: Execution) -> Execution:
        """A stored execution, with its variables called as this release calls them."""
        return execution

    def advice_on(self, unknown_name: str) -> str:
        """The way out for a user who wrote a name that has no meaning."""
        return nearest(unknown_name, [*self.names(), *self.actions])

    def action_parts(self, action: str) -> Sequence[str]:
        """The visible actions that happen together in this one. An internal action has none."""
        return [action]

    def has_initial_state(self) -> bool:
        return True

    def indices(self, name: str) -> range | None:
        """The indices that may follow a name, as in `name[3]`; None if it takes none."""
        return None

    def enabled(self, module: str) -> Term:
        """The condition that one of the `modules` could take part in a step."""
        raise KeyError(module)

    def properties(self) -> Sequence[Property]:
        """The properties that `verify` checks."""
        return ()

    def influencing(self, terms: Sequence[Term]) -> Sequence[str]:
        """The variables that may have an influence on the terms, or on which steps there are. Any other
        memory that has one gets a name that no variable has."""
        return [variable.name for variable in self.variables]

    def aiger_file(self) -> "tuple[bytes, Design] | None":
        """The AIGER file that is this system as it stands, and what it holds. A proof may refer to that."""
        return None

    def facts(self) -> dict[str, object]:
        """What `stats` lists."""
        return {"variables": [variable.name for variable in self.variables], "actions": list(self.actions)}

    def layout(self, terms: Sequence[Term], execution: Execution) -> Layout:
        """How to show an execution that answers a question about `terms`."""
        return Layout()

    def with_all_signals(self, execution: Execution) -> Execution:
        """A witness, laid out for a file: also with the signals that its table leaves out."""
        return execution

    def default_weight(self) -> tuple[str, Term]:
        """The weight to take if none is given, and what to call it."""
        raise InputError('this system has no rewards; give a weight, as in --weight T or weight="T"')

    @cached_property
    def letters(self) -> list[str]:
        """What an automaton reads on each action, by its number."""
        return [NO_ACTION_LETTER] * FIRST_ACTION + list(self.actions)

    def step(
        self, values: Sequence[int], action: int = NO_ACTION, moves: Mapping[str, bool] = _NOBODY
    ) -> Step:
        """The step that leaves the state with these values by the action with this number. `moves` says of
        some modules whether they take part."""
        state = {v.name: bool(x) if v.is_boolean else x for v, x in zip(self.variables, values, strict=True)}
        step = Step(state, self.actions[action - FIRST_ACTION] if action >= FIRST_ACTION else None)
        return step._replace(inputs={f"moves({name})": x for name, x in moves.items()}) if moves else step

    def has_action(self, *numbers: int) -> Term:
        return ActionTerm(map(frozenset(numbers).__contains__, range(FIRST_ACTION + len(self.actions))))
