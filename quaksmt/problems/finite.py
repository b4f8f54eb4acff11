"""The values of finite words."""

from fractions import Fraction

from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.value_function import Kind
from quaksmt.problems.monitor import Monitor


class FiniteMonitor(Monitor):
    """A monitor that also values the prefix as it stands, with no regard to what may follow."""

    def __init__(self, automaton: Automaton) -> None:
        super().__init__(with_graph(automaton, automaton._tables.graph.as_plain()))

    @property
    def earned(self) -> Fraction:
        """The best, over the runs so far, of the least weight (Inf), the greatest (Sup), or else the mean.

        At least one letter must have been read.
        """
        prefix, kind = self._caught_up(), self._automaton.value_function.kind
        if kind is Kind.SUP:
            return prefix.overall(None)
        if kind is Kind.INF:
            ceiling = self._automaton.domain[1]
            runs = (prefix.handicapped(ceiling, by) for by in prefix.handicaps().values())
            return prefix.overall(max(runs, default=None))
        return prefix.average()
