"""Pictures of automata, in Graphviz's DOT language."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, cycle, islice
from textwrap import wrap
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.formats.decimals import spell_weight
from quaksmt.model.acceptance import Acceptance, final_states, sets_of_edges, spell_marks
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.branching import Branching
from quaksmt.model.errors import printable
from quaksmt.model.lasso import Lasso
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton


class DrawnRun(NamedTuple):
    """A run on `word`, as (label, rank, source, target) edges. It has no loop if it falls to the sink."""

    word: Lasso
    stem: Sequence[tuple[int, int, int, int]]
    loop: Sequence[tuple[int, int, int, int]]


class _DrawnEdge(NamedTuple):
    """An edge. Its label is spelt out, and the state after the last stands for the sink."""

    label: str
    rank: int
    source: int
    target: int


class _Style(NamedTuple):
    edge: str = ""
    node: str = ""


# Blue and vermilion stay apart for colour-blind readers, and the dashes do in black and white.
_PLAIN = _Style()
_FADED = _Style(', color="#999999", fontcolor="#777777"')
_STEM = _Style(', color="#0072b2", fontcolor="#0072b2", penwidth=2, style=dashed', ', fillcolor="#d6eaf7"')
_LOOP = _Style(', color="#d55e00", fontcolor="#d55e00", penwidth=2.5', ', fillcolor="#fde0c8"')

_HEADER = """\
digraph automaton {
  graph [rankdir=LR, fontname=Helvetica, fontsize=12, pad=0.2];
  node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica, width=0.5, height=0.4];
  edge [fontname=Helvetica, fontsize=11, arrowsize=0.8];
  start [shape=point, style=invis, width=0, height=0];"""
_START = "  start -> 0;"

# Graphviz refuses very long strings, and nobody could read them.
_WIDTH = 80
_MOST_LINES = 30


def write(automaton: Automaton, caption: Sequence[str] = (), run: DrawnRun | None = None) -> str:
    """The picture, above the lines of a `caption`. The implicit sink shows only if the `run` falls there."""
    if isinstance(automaton, OmegaAutomaton) and not run:
        return _as_given(automaton, caption)
    tables, final = automaton._tables, _final_states(automaton)
    steps = _steps(tables, zip(*tables.graph.columns(), strict=True))
    styles = dict.fromkeys(steps, _FADED if run else _PLAIN)
    taken = _taken(tables, run) if run else {}
    marks: dict[_DrawnEdge, list[str]] = defaultdict(list)
    if automaton.rejects and automaton.final is None:
        caption = [*caption, f"Acceptance: {Acceptance.of(tables.graph).condition}"]
        for step, sets in zip(steps, sets_of_edges(tables.graph), strict=True):
            marks[step].append(spell_marks(sets))
    return _graph(caption, [_START, *_nodes(tables, taken, final), *_edges(tables, styles | taken, marks)])


def write_nested(automaton: "NestedAutomaton", caption: Sequence[str] = ()) -> str:
    """The parent, whose edges name the child that they call, and each child in a box of its own."""
    lines, first = [_START], 0
    for number, part in {0: automaton.parent, **automaton.children}.items():
        names, arrows = part.states, defaultdict(list)
        node = {name: first + state for state, name in enumerate(names)}
        title = f"child {number}" if number else "parent"
        lines.append(f'  subgraph cluster_{number} {{ label="{title}"; color="#999999";')
        for name in names:
            border = ", peripheries=2" if part.final is None or name in part.final else ""
            lines.append(f"  {node[name]} [label={_label([str(name)])}{border}];")
        for letter, weight, source, target in dict.fromkeys(part.transitions):
            if number:
                effect = f" : {spell_weight(weight.as_integer_ratio())}"
            else:
                effect = f" : call {weight}" if weight else ""
            arrows[node[source], node[target]].append(letter + effect)
        lines += _arrows(arrows)
        if number:
            lines.append(f"  start{number} [shape=point, style=invis, width=0]; start{number} -> {first};")
        lines.append("  }")
        first += len(names)
    return _graph(caption, lines)


def write_chain(
    states: Sequence[Sequence[str]],
    arrows: Sequence[Sequence[str]],
    loop_start: int | None,
    caption: Sequence[str],
) -> str:
    """An arrow leaves each state for the next. The last goes back to `loop_start`, or else to no state."""
    lines = [] if loop_start is not None else [f'  {len(states)} [label="…", shape=plaintext, style=""];']
    for at, (state, arrow) in enumerate(zip(states, arrows, strict=True)):
        style = _STEM if loop_start is None or at < loop_start else _LOOP
        target = loop_start if at + 1 == len(states) and loop_start is not None else at + 1
        lines += (
            f"  {at} [label={_label(state)}{style.node}];",
            f"  {at} -> {target} [label={_label(arrow)}{style.edge}];",
        )
    return _graph(caption, lines)


def _arrows(texts: Mapping[tuple[int, int], list[str]]) -> list[str]:
    return [f"  {source} -> {target} [label={_label(own)}];" for (source, target), own in texts.items()]


def _graph(caption: Sequence[str], lines: Iterable[str]) -> str:
    below = [f"  label={_label(['', *caption])};"] if caption else []
    return "\n".join([_HEADER, *lines, *below]) + "\n}\n"


def _as_given(automaton: Automaton, caption: Sequence[str]) -> str:
    """The picture of an ω-automaton, without weights. Universal branching is drawn as a dot."""
    graph, alphabet, _, names = automaton._given
    _, starts, conjunctions = automaton._branching or Branching(len(names))
    lines = [f"  start -> {start};" for start in starts]
    lines += [f"  {state} [label={_label([str(name)])}];" for state, name in enumerate(names)]
    for dot, states in enumerate(conjunctions, len(names)):
        lines += [
            f"  {dot} [shape=point, width=0.08, fillcolor=black];",
            *(f"  {dot} -> {q};" for q in states),
        ]
    spell, arrows = cache(alphabet.spell), defaultdict(list)
    for label, _, source, target, sets in zip(*graph.columns(), sets_of_edges(graph), strict=True):
        arrows[source, target].append(spell(label) + spell_marks(sets))
    lines += _arrows(arrows)
    return _graph([f"Acceptance: {Acceptance.of(graph).condition}", *caption[1:]], lines)


def _final_states(automaton: Automaton) -> set[int]:
    """The final states, also of a Büchi automaton whose weights depend on their sources, as in a .ba."""
    graph, _, weights, _ = automaton._tables
    if not graph.rejects and automaton.value_function == LIM_SUP and list(islice(weights, 3)) == [0, 1]:
        graph = graph.with_marks(graph.columns()[1])
    return final_states(graph) or set()


def _steps(tables: Tables, edges: Iterable[tuple[int, ...]]) -> list[_DrawnEdge]:
    spell = cache(tables.alphabet.spell)
    return [_DrawnEdge(spell(label), *rest) for label, *rest in edges]


def _taken(tables: Tables, run: DrawnRun) -> dict[_DrawnEdge, _Style]:
    stem, loop = _steps(tables, run.stem), _steps(tables, run.loop)
    if not loop:
        word, sink, fall = run.word, tables.graph.states, len(stem)
        letter = next(islice(chain(word.stem, cycle(word.loop)), fall, None))
        stem.append(_DrawnEdge(letter, 0, stem[-1].target if stem else 0, sink))
        stem += [_DrawnEdge(letter, 0, sink, sink) for letter in word.stem[fall + 1 :]]
        loop = [_DrawnEdge(letter, 0, sink, sink) for letter in word.loop]
    return dict.fromkeys(stem, _STEM) | dict.fromkeys(loop, _LOOP)


def _nodes(tables: Tables, taken: Mapping[_DrawnEdge, _Style], accepting: Container[int]) -> Iterator[str]:
    styles = {step.source: _STEM for step in taken}
    styles |= {step.source: _LOOP for step, style in taken.items() if style is _LOOP}
    for state, name in enumerate(tables.names):
        border = ", peripheries=2" if state in accepting else ""
        yield f"  {state} [label={_label([str(name)])}{styles.get(state, _PLAIN).node}{border}];"
    if (sink := tables.graph.states) in styles:
        yield f'  {sink} [label="sink", style="rounded,filled,dotted"{styles[sink].node}];'


def _edges(
    tables: Tables, styles: Mapping[_DrawnEdge, _Style], marks: Mapping[_DrawnEdge, list[str]]
) -> Iterator[str]:
    """One arrow for the edges with the same ends and style, with a line for each weight and set of marks."""
    arrows: dict[tuple[int, int, _Style], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    weight = cache(lambda rank: spell_weight(tables.weights.ratios[rank]))
    for step, style in styles.items():
        for sets in dict.fromkeys(marks.get(step, [""])):
            arrows[step.source, step.target, style][weight(step.rank) + sets].append(step.label)
    for (source, target, style), labels in arrows.items():
        lines = (f"{', '.join(labels[end])} : {end}" for end in labels)
        yield f"  {source} -> {target} [label={_label(lines)}{style.edge}];"


def _label(lines: Iterable[str]) -> str:
    """A DOT string that shows `lines` as they are, whatever they hold."""
    shown = [part for line in map(printable, lines) for part in _wrapped(line)]
    if len(shown) > _MOST_LINES:
        shown[_MOST_LINES - 2 : -1] = ["…"]
    return '"' + "\\n".join(map(_escaped, shown)) + '"'


def _wrapped(line: str) -> list[str]:
    return [line] if len(line) <= _WIDTH else wrap(line, _WIDTH, break_on_hyphens=False)


def _escaped(line: str) -> str:
    # Graphviz expands HTML entities even in plain strings.
    return re.sub(r"&(?=#?\w*;)", "&amp;", line).replace("\\", "\\\\").replace('"', '\\"')
