"""Constructions on machines: products, negation, the safety closure and determinisation."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import INF, SUP, ValueFunction
from quaksmt.reference.machine import (
    ListedAutomaton,
    ListedEdge,
    Move,
    State,
    edges,
    heaviest,
    is_deterministic,
)
from quaksmt.reference.runs import top


def constant(value: Fraction, like: ListedAutomaton) -> ListedAutomaton:
    """The machine that gives `value` to every word that `like` does not reject."""
    function = like.value_function

    def weight(letter: str) -> Fraction:
        return value * (1 - function.factor_of(letter)) if function.is_discounted else value

    if like.is_final:
        return like._replace(
            moves=lambda state, letter: [(weight(letter), to) for _, to in like.moves(state, letter)]
        )
    return ListedAutomaton(function, like.letters, 0, lambda _state, letter: [(weight(letter), 0)])


def reading(word: Lasso, machine: ListedAutomaton) -> ListedAutomaton:
    """The runs of `machine` on `word`, as a machine that has an edge only for the next letter."""
    letters = word.stem + word.loop

    def moves(state: tuple[State, int], letter: str) -> list[Move]:
        source, position = state
        if letter != letters[position]:
            return []
        following = position + 1 if position + 1 < len(letters) else len(word.stem)
        return [(weight, (target, following)) for weight, target in machine.moves(source, letter)]

    return ListedAutomaton(
        machine.value_function, list(dict.fromkeys(letters)), (machine.initial, 0), moves, _by_first(machine)
    )


def difference(first: ListedAutomaton, second: ListedAutomaton) -> ListedAutomaton:
    """The product, with the weights of `first` less those of `second`, and the final states of `first`."""

    def moves(state: tuple[State, State], letter: str) -> list[Move]:
        return [
            (plus - minus, (left, right))
            for plus, left in first.moves(state[0], letter)
            for minus, right in second.moves(state[1], letter)
        ]

    return first._replace(initial=(first.initial, second.initial), moves=moves, is_final=_by_first(first))


def negated(machine: ListedAutomaton) -> ListedAutomaton:
    """The machine in which each run has minus its value."""
    return machine._replace(
        value_function=machine.value_function.negated(),
        moves=lambda state, letter: [(-weight, target) for weight, target in machine.moves(state, letter)],
    )


def _by_first(machine: ListedAutomaton) -> Callable[[State], bool] | None:
    is_final = machine.is_final
    return is_final and (lambda state: is_final(state[0]))


def marking(
    is_marked: Callable[[ListedEdge], bool], machine: ListedAutomaton, value_function: ValueFunction
) -> ListedAutomaton:
    """The same edges, with weight 1 on the marked ones and 0 on the others."""

    def moves(source: State, letter: str) -> list[Move]:
        return [
            (Fraction(is_marked(ListedEdge(source, letter, weight, target))), target)
            for weight, target in machine.moves(source, letter)
        ]

    return machine._replace(value_function=value_function, moves=moves)


def top_from(machine: ListedAutomaton) -> Callable[[State], Fraction]:
    """The best value of a run from each state."""
    return cache(lambda state: top(machine._replace(initial=state)))


def closure(machine: ListedAutomaton) -> ListedAutomaton:
    """The safety closure; deterministic, but for discounted sums.

    Its n-th weight on a word is the best value of any word with the same first n letters. These weights never
    rise, so they end as their infimum.
    """
    if machine.value_function.is_discounted:
        return machine  # Words with a long common prefix have nearly the same value.
    if machine.value_function in (INF, SUP):
        return _closure_with_past(machine)
    best = top_from(machine)

    @cache
    def moves(states: frozenset[State], letter: str) -> list[Move]:
        targets = frozenset(target for state in states for _, target in machine.moves(state, letter))
        return [(max(map(best, targets)), targets)]

    return machine._replace(initial=frozenset([machine.initial]), moves=moves)


def _closure_with_past(machine: ListedAutomaton) -> ListedAutomaton:
    """The closure under Inf or Sup. The prefix counts, so each state comes with the best value of a run into
    it."""
    extreme = min if machine.value_function == INF else max
    best = top_from(machine)

    @cache
    def moves(runs: frozenset[tuple[Fraction | None, State]], letter: str) -> list[Move]:
        longer = heaviest(
            (weight if past is None else extreme(past, weight), target)
            for past, state in runs
            for weight, target in machine.moves(state, letter)
        )
        return [(max(extreme(past, best(state)) for past, state in longer), frozenset(longer))]

    return ListedAutomaton(INF, machine.letters, frozenset([(None, machine.initial)]), moves)


def determinised(machine: ListedAutomaton) -> ListedAutomaton:
    """A deterministic machine with the same averages or discounted sums, where one is known to exist."""
    function = machine.value_function
    if is_deterministic(machine):
        return machine
    if machine.is_final and function.is_discounted:
        raise UnsupportedError(
            "the reference compares a discounted sum with acceptance only if deterministic"
        )
    if function.is_average:
        raise UnsupportedError(f"this is undecidable for a nondeterministic {function} automaton")
    if not function.is_integral:
        raise UnsupportedError(
            f"no decision procedure is known for a nondeterministic {function} automaton; "
            "there is one for discounts 1/d"
        )
    return _tracking_gaps(machine)


def _tracking_gaps(machine: ListedAutomaton) -> ListedAutomaton:
    """Follow the leading run, and note how far the others lag (Boker and Henzinger, CSL 2011).

    A run that lags by as much as any future can gain is dropped. With a discount 1/d, the other gaps are
    multiples of one fraction, so there are finitely many.
    """
    function = machine.value_function
    weights = [edge.weight for edge in edges(machine)]
    hopeless = (max(weights) - min(weights)) / (1 - function.factors[-1])

    @cache
    def moves(gaps: frozenset[Move], letter: str) -> list[Move]:
        offers = heaviest(
            (weight - gap, target) for gap, state in gaps for weight, target in machine.moves(state, letter)
        )
        lead = max(offer for offer, _ in offers)
        lagging = (((lead - offer) / function.factor_of(letter), target) for offer, target in offers)
        return [(lead, frozenset((gap, target) for gap, target in lagging if gap == 0 or gap < hopeless))]

    return machine._replace(initial=frozenset([(Fraction(0), machine.initial)]), moves=moves)
