"""From any acceptance to Büchi acceptance. `kernel/acceptance/` says how, and why it is sound."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, count

from quaksmt import kernel
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.branching import Branching
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels
from quaksmt.model.value_function import LIM_SUP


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
    """Under Büchi acceptance, with accepting runs of the same letters and weights."""
    with within_limits("translating the acceptance condition to Büchi"):
        graph, origins, copies = kernel.to_buchi(tables.graph)
    names = _copy_names(list(map(tables.names.__getitem__, origins)), copies)
    return tables._replace(graph=graph, names=names)


def as_lim_sup_tables(automaton: Automaton) -> Tables:
    """For one that `needs_translation`: the same words under LimSup, with the weights 0 and 1."""
    if automaton.branching:
        return _without_alternation(automaton.as_given, automaton.branching)
    tables = buchi_tables(automaton.as_given)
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
    return Tables(graph, Labels(alphabet.propositions, formulas), weights, _copy_names(joined, copies))


def _copy_names(names: Sequence[Hashable], copies: Sequence[int]) -> Sequence[Hashable]:
    """`q`, `q/1`, `q/2`, … for the copies of q; numbers if those names would not tell the states apart."""
    named = [f"{name}/{copy}" if copy else name for name, copy in zip(names, copies, strict=True)]
    return named if len(set(named)) == len(named) else list(map(str, range(len(named))))


def with_final_states(automaton: Automaton) -> Automaton:
    """`automaton.buchi`, where the edges from a state are all marked or all unmarked.

    Unless that is so already, a marked edge leads to a final twin of its target.
    """
    automaton = automaton.buchi
    if not automaton.rejects or automaton.final is not None:
        return automaton
    graph, _, _, names = tables = automaton.tables
    labels, ranks, sources, targets = graph.columns()
    marks = graph.marks()
    twinned = sorted(set(compress(targets, marks)))
    twin = {state: graph.states + index for index, state in enumerate(twinned)}
    targets = array("i", (twin[state] if mark else state for state, mark in zip(targets, marks, strict=True)))
    repeated = [edge for edge, source in enumerate(sources) if source in twin]
    for column in labels, ranks, targets:
        column.extend([column[edge] for edge in repeated])
    sources.extend([twin[sources[edge]] for edge in repeated])
    names = _copy_names([*names, *(names[q] for q in twinned)], [0] * graph.states + [1] * len(twinned))
    is_final = [0] * len(marks) + [1] * len(repeated)
    graph = kernel.Graph(len(names), graph.labels, labels, ranks, sources, targets, is_final)
    return from_tables(tables._replace(graph=graph, names=names), automaton.value_function)


def as_accepting(automaton: Automaton) -> Automaton:
    """For one that `needs_translation` and has no branching: it rejects the words of value 0."""
    assert automaton.branching is None
    graph = automaton.as_given.graph
    rejecting = Acceptance.of(graph)._replace(rejects=True).on(graph, graph.marks())
    return from_tables(automaton.as_given._replace(graph=rejecting), LIM_SUP)
