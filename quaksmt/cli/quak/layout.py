"""Numbers, words and automata, laid out as QuAK prints them."""

from collections.abc import Iterable, Iterator
from decimal import Context, Decimal
from fractions import Fraction

from quaksmt.kernel import components
from quaksmt.model.automaton import Automaton
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested_function import Inner, NestedFunction
from quaksmt.model.tables import Tables

_DEEPEST_INDENT = 100


def number(value: Fraction) -> str:
    """The number as C's `%g` prints it, also beyond the range of a float."""
    rounded = Context(prec=6).divide(*value.as_integer_ratio())
    return f"{float(rounded):g}" if abs(rounded.adjusted()) < 300 else f"{rounded.normalize():e}"


def word(witness: Word) -> str:
    """A lasso as QuAK prints it. QuAK has no spelling for other words, so they keep ours."""
    return f"{''.join(witness.stem)}({''.join(witness.loop)})" if isinstance(witness, Lasso) else str(witness)


def nested_question(function: NestedFunction, threshold: Fraction) -> str:
    inner = f"{function.inner.value}_f" if function.inner in (Inner.MIN, Inner.MAX) else function.inner.value
    bound = f", bound={number(function.bound)}" if function.inner is Inner.SUM_B else ""
    return f"{function.outer}, {inner}, threshold={number(threshold)}{bound}"


def size(automaton: Automaton) -> str:
    states = _reachable(automaton._tables)
    edges = _edges_from(states, automaton._tables)
    return f"Input automaton has {len(states)} states and {len(edges)} edges."


def dump(automaton: Automaton, title: str) -> Iterator[str]:
    tables = automaton._tables
    names, letters, weights = tables.names, automaton.alphabet, list(tables.weights)
    parents = _reachable(tables)
    edges = _edges_from(parents, tables)
    component = components(tables.graph)
    yield f"automaton ({title}):"
    yield from _numbered("alphabet", sorted(letters))
    yield from _numbered("weights", [_fixed(weights[rank]) for rank in sorted({edge[2] for edge in edges})])
    yield f"\t\tMIN = {_fixed(weights[0])}"
    yield f"\t\tMAX = {_fixed(weights[-1])}"
    yield from _numbered("states", [f"{names[state]}, scc: {component[state]}" for state in sorted(parents)])
    yield f"\t\tINITIAL = {names[0]}"
    depths: dict[int, tuple[int, int]] = {}
    for state, parent in parents.items():
        depths.setdefault(component[state], (state, depths[component[parent]][1] + 1 if state else 2))
    yield f"\tSCCs ({len(depths)}):"
    yield from ("\t" * min(depth, _DEEPEST_INDENT) + str(names[state]) for state, depth in depths.values())
    yield f"\tedges ({len(edges)}):"
    for source, label, rank, target in edges:
        yield f"\t\t{letters[label]} : {number(weights[rank])}, {names[source]} -> {names[target]}"
    yield ""


def _reachable(tables: Tables) -> dict[int, int]:
    """The states that QuAK keeps, in depth-first order, each with the state that led to it."""
    parents: dict[int, int] = {}
    pending = [(0, 0)]
    while pending:
        state, parent = pending.pop()
        if state not in parents:
            parents[state] = parent
            pending += [(target, state) for _, _, target, _ in tables.graph.out(state)]
    return parents


def _edges_from(states: dict[int, int], tables: Tables) -> list[tuple[int, int, int, int]]:
    """The distinct (source, label, rank, target) that leave `states`, in order."""
    labels, ranks, sources, targets = tables.graph.columns()
    return sorted({edge for edge in zip(sources, labels, ranks, targets, strict=True) if edge[0] in states})


def _numbered(heading: str, entries: Iterable[str]) -> list[str]:
    lines = [f"\t\t{index} -> {entry}" for index, entry in enumerate(entries)]
    return [f"\t{heading} ({len(lines)}):", *lines]


def _fixed(value: Fraction) -> str:
    """The number as C's `%f` prints it."""
    return f"{Decimal(value.numerator) / value.denominator:.6f}"
