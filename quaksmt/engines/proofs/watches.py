"""A table of watches, for the inclusion of Büchi automata.

Outside the smaller automaton's accepting components only the minimal stems are rows. Within one, the watches
form a deterministic parity automaton. The first watch takes all runs that are in accepting components. Each
further one takes those that no earlier watch holds unmarked. A watch whose runs have all died starts again.

If a word is accepted, its run in the end avoids the unmarked runs of every watch that lasts without being
renewed, and so joins the next, which then lasts too. Those sets are disjoint, so some watch is renewed for
ever. Ranks then come from the components of the graph, one level after the other.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.checker.evidence import Part
from quaksmt.engines.proofs.listing import NO_LETTER, Listing, TableWriter, as_set
from quaksmt.model.work import Work

_Watches = tuple[tuple[int, int], ...]
_Node = tuple[int, int, _Watches]
"""A state of the smaller automaton, a set of the bigger one's, and watches."""

_WORK_PER_STEP = 6


class _Step(NamedTuple):
    letter: int
    target: _Node
    is_marked: bool
    level: int = 0
    """The first watch that the step does not simply keep."""
    renews: bool = False


class Stems:
    """For each state of the smaller automaton, the minimal sets of the bigger one's that a word leads to."""

    def __init__(self, smaller: Listing, bigger: Listing) -> None:
        self.smaller, self.bigger = smaller, bigger
        self.minimal: list[list[int]] = [[] for _ in smaller.states]
        self._universal = as_set(
            state
            for state, edges in enumerate(bigger.edges)
            if any(e.is_marked and e.target == state and e.guard == bigger.letters.all for e in edges)
        )

    def after(self, reached: int, letter: int) -> int:
        """One state that accepts everything does for all."""
        states = self.bigger.after(reached, letter)[0]
        return (settled := states & self._universal) & -settled or states

    def covering(self, state: int, reached: int) -> int | None:
        return next((known for known in self.minimal[state] if known & reached == known), None)

    def search(self) -> Work[None]:
        self.minimal[0].append(start := int(self.smaller.is_useful[0]))
        waiting = [(0, 0, start)]
        while waiting:
            _, state, reached = heappop(waiting)
            steps = 1
            for _, target, after, _ in self.moves(state, reached) if reached in self.minimal[state] else ():
                steps += 1 + len(self.minimal[target]) // 50
                if self.covering(target, after) is None:
                    self.minimal[target] = [*(k for k in self.minimal[target] if k & after != after), after]
                    heappush(waiting, (after.bit_count(), target, after))
            yield _WORK_PER_STEP * steps

    def moves(self, state: int, reached: int) -> Iterator[tuple[int, int, int, bool]]:
        for guard, _, is_marked, target in self.smaller.edges[state]:
            if not self.smaller.is_useful[target]:
                yield NO_LETTER, target, 0, is_marked
                continue
            for letter in self.bigger.letters_against(guard, reached):
                yield letter, target, self.after(reached, letter), is_marked


def by_levels(stems: Stems) -> Work[Part | None]:
    """Complete. Most components need one watch, so more are taken only when those fail."""
    search = _Search(stems)
    while not (yield from search.run()):
        if search.depth > len(stems.bigger.states):
            return None
        search.depth *= 2
    return search.table()


def by_renewal(stems: Stems) -> Work[Part | None]:
    """One watch on all runs, which is renewed as soon as its marked ones hold a minimal stem. It is not
    complete, but lists few sets where the bigger automaton has much choice."""
    search = _Renewal(stems)
    return search.table() if (yield from search.run()) else None


class _Search:
    def __init__(self, stems: Stems) -> None:
        self._stems, self._smaller, self._bigger = stems, stems.smaller, stems.bigger
        self.depth = 1
        self._accepting = as_set(state for state, can_loop in enumerate(self._bigger.can_loop) if can_loop)
        self._steps: dict[_Node, list[_Step]] = {}
        self._ranks: dict[_Node, list[int]] = {}
        """Of the nodes that are done with: one more than the watches that they need."""
        self._done: list[list[_Node]] = [[] for _ in self._smaller.states]
        self._components = 0
        self._roots = [self._start(state, s) for state, minimal in enumerate(stems.minimal) for s in minimal]

    def _start(self, state: int, reached: int) -> _Node:
        return state, reached, ()

    def _entry(self, state: int, reached: int) -> _Node:
        if (stem := self._stems.covering(state, reached)) is not None:
            return self._start(state, stem)
        # `Stems.after` cuts a set down to a universal state, and no minimal stem need lie below that.
        self._roots.append(self._start(state, reached))
        return self._roots[-1]

    def run(self) -> Work[bool]:
        for root in self._roots:
            if root not in self._ranks and not (yield from self._explore(root)):
                return False
        return True

    def _explore(self, root: _Node) -> Work[bool]:
        """Depth first, with Gabow's path-based components. It stays in the smaller automaton's component."""
        part, can_loop = self._smaller.component, self._smaller.can_loop[root[0]]
        place: dict[_Node, int] = {}
        opened: list[_Node] = []
        roots: list[int] = []
        path: list[tuple[_Node, Iterator[int]]] = []
        entering: _Node | None = root
        while entering or path:
            if entering:
                place[entering] = len(opened)
                roots.append(len(opened))
                opened.append(entering)
                self._steps[entering] = steps = self._expand(entering)
                path.append((entering, iter(range(len(steps) * can_loop))))
                yield _WORK_PER_STEP * (2 + 2 * len(steps))
            (node, pending), entering = path[-1], None
            steps = self._steps[node]
            for at in pending:
                state, reached, _ = target = steps[at].target
                if part[state] != part[root[0]] or target in self._ranks:
                    continue
                if target in place:
                    while roots[-1] > place[target]:
                        roots.pop()
                elif known := next((k for k in self._done[state] if k[1] & reached == k[1]), None):
                    steps[at] = steps[at]._replace(target=known)
                else:
                    entering = target
                    break
            else:
                path.pop()
                if roots[-1] == place[node]:
                    component, opened[roots.pop() :] = opened[place[node] :], []
                    if not self._rank(component, can_loop=can_loop):
                        return False
        return True

    def _expand(self, node: _Node) -> list[_Step]:
        state, reached, watches = node
        part, steps = self._smaller.component, []
        for letter, target, after, is_marked in self._stems.moves(state, reached):
            if part[target] == part[state] and self._smaller.can_loop[state]:
                steps.append(self._within(watches, letter, target, after)._replace(is_marked=is_marked))
            else:
                steps.append(_Step(letter, self._entry(target, after), is_marked))
        return sorted(steps, key=lambda step: step.target[1].bit_count())

    def _within(self, watches: _Watches, letter: int, target: int, reached: int) -> _Step:
        after, free, renews = self._bigger.after, reached & self._accepting, False
        later: list[tuple[int, int]] = []
        for watched, marked in watches:
            going_on, just_marked = after(watched, letter)
            going_on &= free
            marked = (just_marked | after(marked, letter)[0]) & going_on
            if marked == going_on:
                renews = bool(going_on)
                break
            later.append((going_on, marked))
            free &= ~going_on | marked
        level = len(later)
        if renews:
            later.append((going_on, 0))
            free &= ~going_on
        if free and len(later) < self.depth:
            later.append((free, 0))
        return _Step(letter, (target, reached, tuple(later)), False, level, renews)

    def _rank(self, component: list[_Node], *, can_loop: bool) -> bool:
        """While a component has a mark, its next watch must last, and the steps that renew it are taken
        out."""
        self._components += can_loop
        ranks = {node: [self._components * can_loop] for node in component}
        groups = [(component, 0)] * can_loop
        for nodes, level in groups:
            number = {node: place for place, node in enumerate(nodes)}
            inner = [
                (number[node], step)
                for node in nodes
                for step in self._steps[node]
                if step.target in number and step.level >= level
            ]
            if not any(step.is_marked for _, step in inner):
                continue
            if any(step.level == level and not step.renews for _, step in inner):
                return False
            kept = [(source, number[step.target]) for source, step in inner if step.level > level]
            parts: dict[int, list[_Node]] = {}
            for node, rank in zip(nodes, _components(len(nodes), kept), strict=True):
                ranks[node].append(rank)
                parts.setdefault(rank, []).append(node)
            groups += ((part, level + 1) for part in parts.values())
        self._ranks |= ranks
        for node in component if can_loop else ():
            done, reached = self._done[node[0]], node[1]
            if not any(known[1] & reached == known[1] for known in done):
                done[:] = [*(known for known in done if known[1] & reached != reached), node]
        return True

    def table(self) -> Part:
        nodes = [self._entry(0, 1)]
        row = {nodes[0]: 0}
        writer = TableWriter(self._smaller, self._bigger)
        for node in nodes:
            for step in self._steps[node]:
                if row.setdefault(step.target, len(nodes)) == len(nodes):
                    nodes.append(step.target)
            (state, reached, watches), (first, *ranks) = node, self._ranks[node]
            notes = [self._smaller.component[state] * (self._components + 1) + first]
            for (watched, marked), rank in zip(watches, ranks, strict=False):
                notes += writer.set(watched), writer.set(marked), rank
            writer.add(state, reached, notes, [(step.letter, row[step.target]) for step in self._steps[node]])
        return writer.part("watches")


class _Renewal(_Search):
    def _start(self, state: int, reached: int) -> _Node:
        return state, reached, ((reached, 0),)

    def _within(self, watches: _Watches, letter: int, target: int, reached: int) -> _Step:
        ((watched, marked),) = watches
        marked = (self._bigger.after(watched, letter)[1] | self._bigger.after(marked, letter)[0]) & reached
        if stem := self._stems.covering(target, marked):
            return _Step(letter, self._start(target, stem), False, 0, True)
        return _Step(letter, (target, reached, ((reached, marked),)), False, int(bool(reached)))


def _components(states: int, edges: Sequence[tuple[int, int]]) -> Sequence[int]:
    zeros = [0] * len(edges)
    return kernel.components(
        kernel.Graph(states, 1, zeros, zeros, [e[0] for e in edges], [e[1] for e in edges])
    )
