"""A plain interpreter for each form of system. With the engines it shares only the parsers."""

from collections.abc import Sequence

from quaksmt.model.circuits.reset import Reset
from quaksmt.model.systems.forms.commands import GuardedCommands
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.forms.table import TransitionTable
from quaksmt.model.systems.terms import Term
from quaksmt.model.systems.transition_system import TransitionSystem
from quaksmt.reference.interpreter.base import Interpreter
from quaksmt.reference.interpreter.gates import GateInterpreter, ResetInterpreter
from quaksmt.reference.interpreter.prism import PrismInterpreter
from quaksmt.reference.interpreter.table import TableInterpreter


def interpreter_of(
    source: TransitionSystem, terms: Sequence[Term] = (), reset: Reset | None = None
) -> Interpreter:
    """Make an interpreter whose moves have all the values that `terms` depend on. A circuit starts after the
    `reset`, if one is given."""
    match source:
        case GuardedCommands():
            return PrismInterpreter(source, terms)
        case GateSystem():
            return ResetInterpreter(source, terms, reset) if reset else GateInterpreter(source, terms)
        case TransitionTable():
            return TableInterpreter(source)
    raise AssertionError(f"there is no interpreter for {type(source).__name__}")
