"""From any acceptance to Büchi acceptance. `kernel/acceptance/` says how, and why it is sound."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count

from quaksmt import kernel
from quaksmt.model.branching import Branching
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels
from quaksmt.model.tables import Tables


class TooLargeError(UnsupportedError):
    """Working with an acceptance condition, or with universal branching, passes a stated limit."""


@contextmanager
def within_limits(task: str) -> Iterator[None]:
    """Turn the kernel's refusal into one that says what `task` was."""
    try:
        yield
    except kernel.OverBudgetError as limit:
        raise TooLargeError(
            f"{task} passes {limit}; simplify the automaton first, as with Spot's autfilt --small"
        ) from None


def buchi_tables(tables: Tables) -> Tables:
    """The automaton under Büchi acceptance, with accepting runs of the same letters and weights."""
    with within_limits("translating the acceptance condition to Büchi"):
        graph, origins, copies = kernel.to_buchi(tables.graph)
    names = copy_names(list(map(tables.names.__getitem__, origins)), copies)
    return tables._replace(graph=graph, names=names)


def as_lim_sup_tables(given: Tables, branching: Branching | None) -> Tables:
    """The words of an `OmegaAutomaton`, under LimSup, with the weights 0 and 1."""
    if branching:
        return _without_alternation(given, branching)
    tables = buchi_tables(given)
    return tables._replace(graph=tables.graph.with_marks_as_ranks())


def _without_alternation(tables: Tables, branching: Branching) -> Tables:
    """A state is named after the states that its branches are in, as `p&q`, or `t` if none is left."""
    (graph, alphabet, weights, names), (_, starts, conjunctions) = tables, branching
    assert isinstance(alphabet, Labels)
    with within_limits("removing the universal branching"):
        graph, formulas, members = kernel.without_alternation(graph, starts, conjunctions, alphabet.formulas)
    joined = ["&".join(str(names[state]) for state in states) or "t" for states in members]
    if len(starts) != 1:
        joined[0] = "start"
    counters: dict[str, Iterator[int]] = defaultdict(count)
    copies = [next(counters[name]) for name in joined]
    return Tables(graph, Labels(alphabet.propositions, formulas), weights, copy_names(joined, copies))


def copy_names(names: Sequence[Hashable], copies: Sequence[int]) -> Sequence[Hashable]:
    """`q`, `q/1`, `q/2`, … for the copies of q; numbers if those names would not tell the states apart."""
    named = [f"{name}/{copy}" if copy else name for name, copy in zip(names, copies, strict=True)]
    return named if len(set(named)) == len(named) else list(map(str, range(len(named))))
