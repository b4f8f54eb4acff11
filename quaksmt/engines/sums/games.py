"""Simulation games and gap searches, in rounds that ask less and less of the bigger automaton.

Whatever it wins in any round proves the inclusion. When it loses a gap search, the word that it could not
follow suggests lassos, and these are evaluated. For a discount 1/d the first round is exact, and decides.
"""

from collections.abc import Iterator, Sequence
from math import lcm

from quaksmt.engines.scheduling import completed, reporting
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums import tuning
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.engines.sums.lassos import first_refuting
from quaksmt.kernel import Game, GapSearch, discounted_game, mean_game
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import report

_NAME = "antichain"


def gap_search(arena: WeightedArena) -> Search:
    yield from arena.build(_NAME)
    for game, terms in _rounds(arena):
        answer = yield from _play(arena, game, f"no proof with {terms}")
        if answer.holds is not None:
            break
    return answer


def _rounds(arena: WeightedArena) -> Iterator[tuple[Game, str]]:
    """The games to try, each with its terms in words."""
    function = arena.inclusion.smaller.value_function
    if function.is_average:
        for reserve in (1 << power for power in range(1, tuning.MAX_RESERVE.bit_length())):
            yield mean_game(arena.positions, *arena.weights, reserve), f"a lag of {reserve} steps"
        return
    factors = function.factors_by_label(arena.inclusion.smaller._tables.alphabet)
    p, q = [factor.numerator for factor in factors], [factor.denominator for factor in factors]
    for resolution in _resolutions(lcm(*p)):
        smaller, bigger = ([weight * resolution for weight in side] for side in arena.weights)
        terms = "exact gaps" if resolution == 1 else f"gaps rounded to {resolution.bit_length() - 1} bits"
        yield discounted_game(arena.positions, smaller, bigger, p, q), terms


def _resolutions(p: int) -> Iterator[int]:
    """Into how many parts to cut the unit of weight. If p is a multiple of each discount's numerator, then
    with p^n parts gaps are exact for n steps."""
    resolution = 1
    if p == 1:
        yield resolution
        return
    while resolution.bit_length() < tuning.MAX_RESOLUTION_BITS:
        wanted = resolution << max(4, resolution.bit_length() // 2)
        while resolution < wanted:
            resolution *= p
        yield resolution


def _play(arena: WeightedArena, game: Game, note: str) -> Search:
    stats = {"positions": arena.positions.size}
    yield from reporting(completed(game), _NAME, lambda: note)
    if game.won():
        return Answer(True, "simulation", stats=stats)
    gaps, worked, next_look = game.gaps(tuning.LIVES), 0, tuning.FIRST_LASSO_CHECK
    while not gaps.done:
        worked += (work := gaps.advance())
        stats["elements"] = gaps.size
        report(_NAME, f"{note}, {gaps.size} elements")
        yield work
        if gaps.proved():
            return Answer(True, _NAME, stats=stats)
        if gaps.done or worked >= next_look:
            next_look *= 4
            if witness := (yield from first_refuting(arena.inclusion, _suggested(arena, gaps), _NAME, note)):
                return Answer(False, _NAME, witness, stats=stats)
    return Answer(None, _NAME, reason=note)


def _suggested(arena: WeightedArena, gaps: GapSearch) -> Iterator[Lasso]:
    """Lassos along the trail of `gaps`. A loop that loses little shows there long before the search ends."""
    alphabet, (labels, states) = arena.inclusion.smaller._tables.alphabet, gaps.trail()
    word = list(map(alphabet.example, labels if gaps.done else labels[: tuning.LETTERS_CHECKED]))
    for start, end in _cycles(states[: len(word) + 1]):
        yield Lasso(word[:start], word[start:end]).shortest()
    # If exact gaps are hopeless, no continuation can mend them.
    yield Lasso(word, [alphabet.example(0)]).shortest()


def _cycles(states: Sequence[int]) -> Iterator[tuple[int, int]]:
    """A sample of the stretches on which a run returns to a state: a few of each size, the short first."""
    length = 1
    while length < len(states):
        starts = range(len(states) - length)
        for start in starts[:: 1 + len(starts) // tuning.LASSOS_PER_LENGTH]:
            ends = range(start + length, min(start + 2 * length, len(states)))
            if end := next((end for end in ends if states[end] == states[start]), None):
                yield start, end
        length += 1 + length // 2
