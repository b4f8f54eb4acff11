"""Random acceptance: final states, any condition of HOA, and universal branching."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from quaksmt.campaign.crosscheck.variations import FORMULAS
from quaksmt.formats import loads
from quaksmt.model.automaton import Automaton

_SETS = 3
_NAMED = (
    "Fin(0) & Inf(1)",
    "Fin(0) | Inf(1)",
    "Fin(0) | Fin(1)",
    "Inf(0) | (Fin(1) & Inf(2))",
    "(Fin(0) | Inf(1)) & (Fin(1) | Inf(2))",
    "(Fin(0) & Inf(1)) | (Fin(1) & Inf(2))",
    "Inf(0) & Inf(1)",
    "Inf(0)",
    "Fin(0)",
)
_DISJOINT_LABELS = (("t",), ("0", "!0"), ("0", "!0"), ("0", "!0&1"), ("0&1", "!0", "0&!1"))


class _HoaEdge(NamedTuple):
    source: int
    label: str
    targets: tuple[int, ...]
    marks: tuple[int, ...]
    weight: str = ""


class _HoaSketch(NamedTuple):
    condition: str
    edges: list[_HoaEdge]
    starts: tuple[str, ...] = ("0",)
    header: str = ""

    def automaton(self) -> Automaton:
        lines = ["HOA: v1", *(f"Start: {start}" for start in self.starts), 'AP: 2 "p" "q"', self.header]
        lines += [f"Acceptance: {_SETS} {self.condition}", "--BODY--"]
        for state in range(max(max(edge.source, *edge.targets) for edge in self.edges) + 1):
            lines.append(f"State: {state}")
            for _, label, targets, marks, weight in (edge for edge in self.edges if edge.source == state):
                lines.append(
                    f"[{label}] {'&'.join(map(str, targets))} {weight} {{{' '.join(map(str, marks))}}}"
                )
        automaton: Automaton = loads("\n".join([*lines, "--END--"]))
        return automaton


def with_final_states(random: Random, automata: Sequence[Automaton]) -> list[Automaton]:
    """Give final states to at least one of the automata. Related automata mostly get the same, so that
    inclusions hold."""
    chosen = random.choice([{0}, {len(automata) - 1}, {0, 1}, {0, 1}])
    seed, share = random.random(), random.choice((0.4, 0.6, 0.6, 1))
    results = list(automata)
    for side in chosen.intersection(range(len(automata))):
        old = automata[side]
        final = [q for q in old.states if Random(f"{seed}{str(q)[:2]}").random() < share + 0.1 * side]
        results[side] = Automaton(old.transitions, old.value_function, initial=old.initial, final=final)
    return results


def weighted(random: Random, automata: Sequence[Automaton]) -> tuple[Automaton, ...]:
    """Rewrite the automata in HOA, with a formula for each letter and random marks."""
    letters = dict.fromkeys(letter for automaton in automata for letter in automaton.alphabet)
    labels = dict(zip(letters, random.choice([("0", "!0&1", "!0&!1"), _formulas(random, 3)]), strict=False))
    condition, sketches = _condition(random), []
    for automaton in automata:
        number = {state: index for index, state in enumerate(automaton.states)}
        edges = [
            _HoaEdge(number[source], labels[letter], (number[target],), _marks(random), f"<{weight}>")
            for letter, weight, source, target in automaton.transitions
        ]
        sketches.append(_HoaSketch(condition, edges, header=f'value-function: "{automaton.value_function}"'))
        condition = random.choice([condition, "t", "Inf(0) | Inf(1)"])
    return tuple(sketch.automaton() for sketch in sketches)


def boolean(random: Random, count: int) -> tuple[Automaton, ...]:
    """Draw `count` automata without weights. The second is often a variant of the first."""
    sketches = [_sketch(random) for _ in range(count)]
    first = sketches[0]
    if count == 2 and random.random() < 0.5 and all(len(edge.targets) == 1 for edge in first.edges):
        if random.random() < 0.5 and "&" not in "".join(first.starts):
            sketches[1] = first._replace(condition=f"({first.condition}) | {_atom(random)}")
        else:
            sketches[1] = first._replace(
                edges=random.sample(first.edges, len(first.edges) - 1) + first.edges[:1]
            )
            sketches = sketches if _has_its_states(sketches[1]) else [first, first]
        random.shuffle(sketches)
    return tuple(sketch.automaton() for sketch in sketches)


def _has_its_states(sketch: _HoaSketch) -> bool:
    highest = max(max(edge.source, *edge.targets) for edge in sketch.edges)
    return all(int(state) <= highest for start in sketch.starts for state in start.split("&"))


def _sketch(random: Random) -> _HoaSketch:
    states = range(random.choice((1, 2, 2, 3, 3)))
    if len(states) > 1 and random.random() < 0.35:
        return _alternating(random, states)
    is_deterministic = random.random() < 0.5
    edges = [
        _HoaEdge(state, label, (random.choice(states),), _marks(random))
        for state in states
        for label in (
            random.choice(_DISJOINT_LABELS) if is_deterministic else _formulas(random, random.randint(2, 3))
        )
    ]
    return _HoaSketch(_condition(random), edges, ("0", str(states[-1])) if random.random() < 0.1 else ("0",))


def _alternating(random: Random, states: range) -> _HoaSketch:
    """Draw an alternating automaton: very weak under any condition, or else Büchi or generalised Büchi."""
    is_weak, edges = random.random() < 0.5, []
    for state in states:
        own, later = _marks(random), states[state:] if is_weak else states
        for label in _formulas(random, random.randint(2, 3)):
            targets = tuple(sorted({random.choice(later) for _ in range(random.choice((1, 2)))}))
            edges.append(_HoaEdge(state, label, targets, own if is_weak else _marks(random)))
    condition = _condition(random) if is_weak else random.choice(("Inf(0)", "Inf(0)", "Inf(0) & Inf(1)", "t"))
    return _HoaSketch(condition, edges, random.choice((("0",), ("0",), ("0&1",), ("0&1", "1"))))


def _formulas(random: Random, count: int) -> list[str]:
    return [formula.format(0, 1) for formula in random.sample(FORMULAS, count)]


def _marks(random: Random) -> tuple[int, ...]:
    return tuple(number for number in range(_SETS) if random.random() < 0.4)


def _condition(random: Random) -> str:
    if random.random() < 0.5:
        return random.choice(_NAMED)
    condition = _atom(random)
    for _ in range(random.randint(1, 3)):
        condition = f"({condition}) {random.choice('&|')} {_atom(random)}"
    return condition


def _atom(random: Random) -> str:
    if random.random() < 0.05:
        return random.choice("tf")
    kind, negation = random.choice(("Inf", "Fin")), "!" if random.random() < 0.15 else ""
    return f"{kind}({negation}{random.randrange(_SETS)})"
