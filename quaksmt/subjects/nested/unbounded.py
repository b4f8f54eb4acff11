"""Can calls return as much as they like, under SumPlus?"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, islice, product
from math import inf
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.model.automaton import Automaton
from quaksmt.model.growing import GrowingWord
from quaksmt.model.nested import NestedAutomaton, Part
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint
from quaksmt.subjects.nested import tuning
from quaksmt.subjects.nested.nest import Nest, whole


class Ceiling(NamedTuple):
    value: Value
    word: GrowingWord | None = None
    """One in which a call of each round returns more than the last did."""


def greatest_return(nest: Nest, *, is_recurring: bool) -> Ceiling:
    """A bound on what one call returns, or recurring ones. It is infinite only if there is none.

    A call's product with the parent ignores that the other calls must stop. So where it has a cycle that
    gains, the parent is replaced by the Büchi automaton in which they do.
    """
    gain = nest.kernel.greatest_gain(nest.integers, is_recurring)
    if gain is None:
        explored = whole(nest.owing(kernel.Owing.ALL, [-inf], keeps_letters=True))
        places = explored.useful()
        fair = nest.under_moves(explored, places)
        if (gain := fair.greatest_gain(nest.integers, is_recurring)) is None:
            pump = fair.pump(nest.integers, True)
            return Ceiling(
                inf, pump and _pumped(nest, explored, *([places[step] for step in part] for part in pump))
            )
    return Ceiling(Fraction(gain, nest.unit))


def _pumped(
    nest: Nest, explored: kernel.Explored, before: list[int], cycle: list[int], after: list[int]
) -> GrowingWord:
    (start,), (end,) = explored.sources(before[:1]), explored.targets((cycle + after)[-1:])
    onward = explored.path_to_accepting(end)
    back = [*after, *onward, *explored.path(explored.targets(onward)[-1], start)]
    stem, *pieces = (nest.spelled(explored, part) for part in (explored.path(0, start), before, cycle, back))
    return GrowingWord(stem, [zip(pieces, (0, 1, 0), strict=True)])


def all_unbounded(nest: Nest, outer: Kind) -> Ceiling | None:
    """A proof that all calls at once, or almost all, can return as much as they like; None proves nothing.

    A new letter stands for many turns of a short word on which the parent is silent and every open call goes
    round a cycle. Each call then has to gain on such a letter.
    """
    automaton = nest.automaton
    words = (
        word
        for length in range(1, tuning.LONGEST_CYCLE + 1)
        for word in product(automaton.alphabet, repeat=length)
    )
    prefix = "^" * (1 + max(map(len, automaton.alphabet)))
    cycles = {f"{prefix}{number}": word for number, word in enumerate(islice(words, tuning.MOST_CYCLES))}
    parts = []
    for number, part in {0: automaton.parent, **automaton.children}.items():
        own = [edge._replace(weight=Fraction(0)) if number else edge for edge in part.transitions]
        loops = _loops(automaton._parts[number], cycles, is_parent=not number)
        added = [(letter, gains, part.states[state], part.states[state]) for letter, gains, state in loops]
        parts.append(Automaton([*own, *added], "Sup", initial=part.initial, final=part.final))
    children = dict(zip(automaton.children, parts[1:], strict=True))
    lasso = Nest(NestedAutomaton(parts[0], children, f"{outer.value}/Max")).reaching(outer, Fraction(1))
    if lasso is None:
        return None
    stem = [real for letter in lasso.stem for real in cycles.get(letter, [letter])]
    pieces = [
        piece
        for grows, letters in groupby(lasso.loop, cycles.__contains__)
        for piece in ([(cycles[letter], 1) for letter in letters] if grows else [(tuple(letters), 0)])
    ]
    return Ceiling(inf, GrowingWord(stem, [pieces]))


def _loops(
    part: Part, cycles: dict[str, tuple[str, ...]], *, is_parent: bool
) -> Iterator[tuple[str, int, int]]:
    """The new letter, whether it can gain, and the state, for each word that leads from a state back to
    it."""
    for (name, word), state in product(cycles.items(), range(len(part.is_final))):
        checkpoint()
        runs = {(state, False)}
        for letter in word:
            runs = {(to, gains or weight > 0) for at, gains in runs for weight, to in part.moves(at, letter)}
        yield from (
            (name, int(gains), state)
            for at, gains in sorted(runs)
            if at == state and not (is_parent and gains)
        )
