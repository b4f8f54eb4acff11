"""Changes to an automaton that bring about what uniformly random ones seldom have."""

from collections.abc import Hashable, Iterable, Sequence
from random import Random

from quaksmt.formats import loads
from quaksmt.model.automaton import Automaton
from quaksmt.model.tables import Transition
from quaksmt.model.value_function import LIM_SUP

FORMULAS = ("{0}", "!{0}", "{1}", "!{1}", "{0}&{1}", "{0}&!{1}", "!{0}&!{1}", "{0}|{1}", "!({0}&{1})", "t")


def layered(random: Random, automaton: Automaton) -> Automaton:
    """Split the automaton into several strongly connected components, by redirecting the transitions that
    would lead back to an earlier layer."""
    states = automaton.states
    layer = dict(zip(states, sorted(random.choices(range(3), k=len(states))), strict=True))

    def forward(edge: Transition) -> Transition:
        if layer[edge.target] >= layer[edge.source]:
            return edge
        return edge._replace(target=random.choice([q for q in states if layer[q] == layer[edge.source]]))

    return _like(automaton, map(forward, automaton.transitions))


def with_gap(random: Random, automaton: Automaton) -> Automaton:
    """Drop one transition, or lower its weight to the least of the domain."""
    transitions = list(automaton.transitions)
    chosen = transitions.pop(random.randrange(len(transitions)))
    if random.random() < 0.5 or all(edge.source != automaton.initial for edge in transitions):
        transitions.append(chosen._replace(weight=automaton.domain[0]))
    return _like(automaton, transitions)


def with_split_state(random: Random, automaton: Automaton) -> Automaton:
    """Duplicate one state. No word changes its value."""
    state = random.choice(automaton.states)
    twin = f"{state}t"
    leaving = [edge._replace(source=twin) for edge in automaton.transitions if edge.source == state]
    transitions = (
        edge._replace(target=twin) if edge.target == state and random.random() < 0.5 else edge
        for edge in (*automaton.transitions, *leaving)
    )
    return _like(automaton, transitions)


def with_any_domain(random: Random, automaton: Automaton) -> Automaton:
    """Keep the automaton's domain, or drop it, or extend it below every weight."""
    low, high = automaton.domain
    domain = random.choice([(low, high), (low, high), (low, high), None, None, (2 * low - high, high)])
    return Automaton(
        automaton.transitions, automaton.value_function, initial=automaton.initial, domain=domain
    )


def over_propositions(random: Random, automata: Sequence[Automaton]) -> tuple[Automaton, ...]:
    """Rewrite the automata in HOA, with a formula for each letter. The formulas may overlap, or leave
    valuations out."""
    letters = dict.fromkeys(letter for automaton in automata for letter in automaton.alphabet)
    formulas = dict(zip(letters, random.sample(FORMULAS, len(letters)), strict=True))
    orders = (("p", "q"), ("q", "p"), ("p", "q", "r"), ("r", "q", "p"))
    return tuple(loads(_hoa(automaton, formulas, random.choice(orders))) for automaton in automata)


def _hoa(automaton: Automaton, formulas: dict[str, str], propositions: Sequence[str]) -> str:
    is_buchi = automaton.value_function == LIM_SUP
    number: dict[Hashable, int] = {state: index for index, state in enumerate(automaton.states)}
    lines = ["HOA: v1", "Start: 0", f"AP: {len(propositions)}", *(f'"{name}"' for name in propositions)]
    lines += [f"Acceptance: 1 {'Inf' if is_buchi else 'Fin'}(0)", "--BODY--"]
    for state in automaton.states:
        lines.append(f"State: {number[state]}")
        for letter, weight, _, target in (edge for edge in automaton.transitions if edge.source == state):
            label = formulas[letter].format(propositions.index("p"), propositions.index("q"))
            mark = " {0}" if (weight >= 1) == is_buchi else ""
            lines.append(f"[{label}] {number[target]}{mark}")
    return "\n".join([*lines, "--END--"])


def _like(automaton: Automaton, transitions: Iterable[Transition]) -> Automaton:
    return Automaton(
        transitions, automaton.value_function, initial=automaton.initial, domain=automaton.domain
    )
