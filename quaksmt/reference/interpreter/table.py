"""The interpreter of systems that list their transitions."""

from collections.abc import Iterator

from quaksmt.model.systems.forms.table import TransitionTable
from quaksmt.reference.deadline import check_time
from quaksmt.reference.interpreter.base import ActionInterpreter, Move, State


class TableInterpreter(ActionInterpreter):
    def __init__(self, table: TransitionTable) -> None:
        super().__init__(table, ())
        self._initial = (table.initial,)
        self._leaving: dict[int, list[tuple[int, int]]] = {}
        for source, action, target in zip(*table.columns, strict=True):
            check_time()
            self._leaving.setdefault(source, []).append((action, target))

    def initial_states(self) -> Iterator[State]:
        yield self._initial

    def _is_initial(self, state: State) -> bool:
        return state == self._initial

    def _moves_with(self, state: State, action: int | None) -> Iterator[Move]:
        check_time()
        for own, target in self._leaving.get(state[0], ()):
            if action in (None, own):
                yield Move(state, own, (target,))
