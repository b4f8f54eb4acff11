"""Pictures of automata, in Graphviz's DOT language."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, compress, cycle, islice
from operator import not_
from textwrap import wrap
from typing import NamedTuple

from quaksmt.formats.decimals import spell_weight
from quaksmt.model.automaton import Tables
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import LIM_SUP, ValueFunction


class Run(NamedTuple):
    """A run on `word`, as (label, rank, source, target) edges. It has no loop if it falls to the sink."""

    word: Lasso
    stem: Sequence[tuple[int, int, int, int]]
    loop: Sequence[tuple[int, int, int, int]]


class _Step(NamedTuple):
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
  start [shape=point, style=invis, width=0, height=0];
  start -> 0;"""

# Graphviz refuses very long strings, and nobody could read them.
_WIDTH = 80
_MOST_LINES = 30


def write(
    tables: Tables, caption: Sequence[str] = (), run: Run | None = None, accepting: Container[int] = ()
) -> str:
    """The picture, above the lines of a `caption`. The implicit sink shows only if the `run` falls there."""
    edges = zip(*tables.graph.columns(), strict=True)
    styles = dict.fromkeys(_steps(tables, edges), _FADED if run else _PLAIN)
    taken = _taken(tables, run) if run else {}
    below = [f"  label={_label(['', *caption])};"] if caption else []
    lines = [_HEADER, *below, *_nodes(tables, taken, accepting), *_edges(tables, styles | taken)]
    return "\n".join(lines) + "\n}\n"


def buchi_states(tables: Tables, value_function: ValueFunction | None) -> set[int]:
    """The accepting states, if this is a Büchi automaton whose weights depend on their sources, as in .ba."""
    if value_function != LIM_SUP or list(islice(tables.weights, 3)) != [0, 1]:
        return set()
    _, ranks, sources, _ = tables.graph.columns()
    heavy = set(compress(sources, ranks))
    return heavy if heavy.isdisjoint(compress(sources, map(not_, ranks))) else set()


def _steps(tables: Tables, edges: Iterable[tuple[int, ...]]) -> list[_Step]:
    spell = cache(tables.alphabet.spell)
    return [_Step(spell(label), *rest) for label, *rest in edges]


def _taken(tables: Tables, run: Run) -> dict[_Step, _Style]:
    stem, loop = _steps(tables, run.stem), _steps(tables, run.loop)
    if not loop:
        word, sink, fall = run.word, tables.graph.states, len(stem)
        letter = next(islice(chain(word.stem, cycle(word.loop)), fall, None))
        stem.append(_Step(letter, 0, stem[-1].target if stem else 0, sink))
        stem += [_Step(letter, 0, sink, sink) for letter in word.stem[fall + 1 :]]
        loop = [_Step(letter, 0, sink, sink) for letter in word.loop]
    return dict.fromkeys(stem, _STEM) | dict.fromkeys(loop, _LOOP)


def _nodes(tables: Tables, taken: Mapping[_Step, _Style], accepting: Container[int]) -> Iterator[str]:
    styles = {step.source: _STEM for step in taken}
    styles |= {step.source: _LOOP for step, style in taken.items() if style is _LOOP}
    for state, name in enumerate(tables.names):
        border = ", peripheries=2" if state in accepting else ""
        yield f"  {state} [label={_label([str(name)])}{styles.get(state, _PLAIN).node}{border}];"
    if (sink := tables.graph.states) in styles:
        yield f'  {sink} [label="sink", style="rounded,filled,dotted"{styles[sink].node}];'


def _edges(tables: Tables, styles: Mapping[_Step, _Style]) -> Iterator[str]:
    """One arrow for the edges with the same ends and style, with a line for each of their weights."""
    arrows: dict[tuple[int, int, _Style], dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for step, style in styles.items():
        arrows[step.source, step.target, style][step.rank].append(step.label)
    ratios = tables.weights.ratios
    for (source, target, style), labels in arrows.items():
        lines = (f"{', '.join(labels[rank])} : {spell_weight(ratios[rank])}" for rank in labels)
        yield f"  {source} -> {target} [label={_label(lines)}{style.edge}];"


def _label(lines: Iterable[str]) -> str:
    """A DOT string that shows `lines` as they are, whatever they hold."""
    shown = [part for line in map(_visible, lines) for part in _wrapped(line)]
    if len(shown) > _MOST_LINES:
        shown[_MOST_LINES - 2 : -1] = ["…"]
    return '"' + "\\n".join(map(_escaped, shown)) + '"'


def _visible(line: str) -> str:
    return line if line.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


def _wrapped(line: str) -> list[str]:
    return [line] if len(line) <= _WIDTH else wrap(line, _WIDTH, break_on_hyphens=False)


def _escaped(line: str) -> str:
    # Graphviz expands HTML entities even in plain strings.
    return re.sub(r"&(?=#?\w*;)", "&amp;", line).replace("\\", "\\\\").replace('"', '\\"')
