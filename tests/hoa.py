"""HOA texts for tests, and what they mean by the specification, worked out with truth tables."""

from itertools import product
from typing import NamedTuple

import networkx as nx
from hypothesis import strategies as st

from quaksmt import Lasso, loads
from quaksmt.model.acceptance import Condition

NAMES = "abc"
VALUATIONS = frozenset(product((False, True), repeat=len(NAMES)))


def hoa(body, names="ab", acceptance="1 Inf(0)", header="Start: 0"):
    """The body starts on line 6 if `header` is one line."""
    propositions = " ".join([str(len(names)), *(f'"{name}"' for name in names)])
    return f"HOA: v1\nAP: {propositions}\nAcceptance: {acceptance}\n{header}\n--BODY--\n{body}\n--END--\n"


def fan(labels, names="ab", header=""):
    """The automaton that reads one of `labels`, each to a state of its own, and then accepts anything."""
    edges = "".join(f"[{label}] {state}\n" for state, label in enumerate(labels, 1))
    states = "".join(f"State: {state} {{0}} [t] {state}\n" for state in range(1, len(labels) + 1))
    return loads(hoa(f"State: 0\n{edges}{states}", names, header=f"Start: 0\n{header}"))


def parity_aliases(propositions):
    """Aliases, of which @odd says that an odd number of `propositions` hold."""
    steps = (f"Alias: @{i + 1} (@{i} & !{p}) | (!@{i} & {p})\n" for i, p in enumerate(propositions))
    return f"Alias: @0 f\n{''.join(steps)}Alias: @odd @{len(propositions)}"


def letter(valuation):
    return "&".join(name if value else f"!{name}" for name, value in zip(NAMES, valuation, strict=True))


class Formula(NamedTuple):
    text: str
    models: frozenset
    binding: int = 2

    def within(self, binding):
        return self.text if self.binding >= binding else f"({self.text})"

    def __invert__(self):
        return Formula(f"!{self.within(2)}", VALUATIONS - self.models)

    def __and__(self, other):
        return Formula(f"{self.within(1)}&{other.within(2)}", self.models & other.models, 1)

    def __or__(self, other):
        return Formula(f"{self.text} | {other.within(1)}", self.models | other.models, 0)


def formulas(names=NAMES):
    """Formulas for a file that declares `names`, in that order."""
    atoms = [
        Formula(str(number), frozenset(v for v in VALUATIONS if v[NAMES.index(name)]))
        for number, name in enumerate(names)
    ]
    return st.recursive(
        st.sampled_from([*atoms, Formula("t", VALUATIONS), *atoms, Formula("f", frozenset())]),
        lambda part: (
            part.map(Formula.__invert__)
            | st.builds(Formula.__and__, part, part)
            | st.builds(Formula.__or__, part, part)
        ),
        max_leaves=6,
    )


def proposition_lists():
    return st.sampled_from(["abc", "cba", "ba", "ca", "b", ""])


class Source(NamedTuple):
    text: str
    starts: list
    edges: list
    """(source, models, target, marks)"""
    condition: list
    """The conjuncts, each (word, is_complemented, set); None for `f`."""

    def accepts(self, stem, loop):
        word, runs = stem + loop, nx.MultiDiGraph()
        runs.add_node("start")
        runs.add_edges_from(("start", (0, state)) for state in self.starts)
        for at, (source, models, target, marks) in product(range(len(word)), self.edges):
            if word[at] in models:
                runs.add_edge(
                    (at, source), (at + 1 if at + 1 < len(word) else len(stem), target), marks=marks
                )
        runs = runs.subgraph(nx.descendants(runs, "start")).copy()
        for kind, is_complemented, number in self.condition or ():
            if kind == "Fin":
                edges = runs.edges(keys=True, data="marks")
                runs.remove_edges_from([e[:3] for e in edges if (number in e[3]) != is_complemented])
        parts = (runs.subgraph(part).edges(data="marks") for part in nx.strongly_connected_components(runs))
        return self.condition is not None and any(self._recurs([e[2] for e in part]) for part in parts)

    def _recurs(self, cycle):
        goals = [goal[1:] for goal in self.condition if goal[0] == "Inf"]
        return bool(cycle) and all(any((n in marks) != negated for marks in cycle) for negated, n in goals)


def _conditions():
    def goals(word, **sizes):
        return st.lists(st.tuples(st.just(word), st.booleans(), st.integers(0, 2)), **sizes)

    return (
        goals("Inf", min_size=1, max_size=3)
        | goals("Fin", min_size=1, max_size=1)
        | st.sampled_from([[], None])
    )


def conditions(sets=4):
    """Any formula over Inf and Fin, mostly without complemented sets."""
    numbers = st.sampled_from([*range(sets), *range(sets), ~0, ~1])

    def joined(parts):
        operands = st.lists(parts, min_size=2, max_size=3) | st.lists(parts, max_size=4)
        return operands.map(Condition.all_of) | operands.map(Condition.any_of)

    return joined(st.recursive(numbers.map(Condition.inf) | numbers.map(Condition.fin), joined, max_leaves=5))


def _spell_marks(marks):
    return f"{{{' '.join(map(str, marks))}}}" if marks else ""


@st.composite
def sources(draw):
    names, count, condition = draw(proposition_lists()), draw(st.integers(1, 3)), draw(_conditions())
    states, marks = st.integers(0, count - 1), st.frozensets(st.integers(0, 2))
    starts = draw(st.lists(states, min_size=1, max_size=3) | st.lists(states, max_size=1))
    lines, edges = [], []
    for state in draw(st.permutations(range(count))):
        own_marks, style = draw(marks), draw(st.sampled_from(["edges", "edges", "state", "implicit"]))
        labels = draw(st.lists(formulas(names), min_size=1, max_size=4))
        lines.append(f"State: {f'[{labels[0].text}]' * (style == 'state')} {state} {_spell_marks(own_marks)}")
        if style != "edges":
            labels = [labels[0]] * len(labels) if style == "state" else _minterms(names)
        for label in labels:
            target, edge_marks = draw(states), draw(marks)
            lines.append(f"{f'[{label.text}]' * (style == 'edges')} {target} {_spell_marks(edge_marks)}")
            edges.append((state, label.models, target, own_marks | edge_marks))
    conjuncts = ["f"] if condition is None else [f"{word}({'!' * no}{n})" for word, no, n in condition]
    header = " ".join(f"Start: {state}" for state in starts) + draw(
        st.sampled_from(["", f" States: {count}"])
    )
    return Source(
        hoa("\n".join(lines), names, f"3 {'&'.join(conjuncts) or 't'}", header), starts, edges, condition
    )


def _minterms(names):
    def place(valuation):
        return sum(valuation[NAMES.index(name)] << bit for bit, name in enumerate(names))

    return [Formula("", frozenset(v for v in VALUATIONS if place(v) == at)) for at in range(2 ** len(names))]


def words():
    """A stem and a loop of valuations."""
    valuations = st.sampled_from(sorted(VALUATIONS))
    return st.tuples(st.lists(valuations, max_size=2), st.lists(valuations, min_size=1, max_size=3))


def lasso(stem, loop):
    return Lasso(map(letter, stem), map(letter, loop))
