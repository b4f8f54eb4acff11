"""Simulation games and gap searches, in rounds that ask less and less of the bigger automaton.

Whatever it wins in any round proves the inclusion. When it loses a gap search, the word that it could not
follow suggests lassos, and these are evaluated. For a discount 1/d the first round is exact, and decides.
"""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction

from quaksmt.engines.quantitative.duel import Duel, completed
from quaksmt.engines.quantitative.lassos import first_refuting
from quaksmt.engines.search import Answer, Progress, Search
from quaksmt.kernel import Game, GapSearch, discounted_game, mean_game
from quaksmt.model.lasso import Lasso

_MAX_LOOKAHEAD = 16
_NAME = "antichain"
_MAX_RESERVE = 1 << 14
_MAX_GRAIN_BITS = 1024
_SLOW_DISCOUNT = Fraction(9, 10)
_LIVES = 2
_FIRST_LOOK = 20_000
_GLIMPSE = 200
_CUTS_PER_LENGTH = 8


def gap_search(duel: Duel) -> Search:
    yield from duel.build(_NAME)
    if (yield from _leads_at_every_step(duel)):
        return Answer(True, "simulation", stats={"positions": duel.arena.size})
    for game, terms in _rounds(duel):
        answer = yield from _play(duel, game, f"no proof with {terms}")
        if answer.holds is not None:
            break
    return answer


def lookahead_search(duel: Duel) -> Search:
    """The mean-payoff game, in which the bigger automaton sees more and more moves before it replies."""
    yield from duel.build("simulation")
    for lookahead in range(2, _MAX_LOOKAHEAD + 1):
        game = mean_game(duel.arena, *duel.weights, 4 * lookahead, lookahead)
        if (yield from _is_won(game, "simulation", f"no proof with a lookahead below {lookahead}")):
            return Answer(True, "simulation", stats={"positions": duel.arena.size, "lookahead": lookahead})
    return Answer(None, "simulation")


def _leads_at_every_step(duel: Duel) -> Generator[Progress, None, bool]:
    """A discounted game converges slowly if the discount is near 1. But if the plain sum of the bigger
    automaton is never behind, neither is any discounted one, by Abel's summation."""
    if not _SLOW_DISCOUNT < duel.inclusion.smaller.value_function.discount < 1:
        return False
    game = mean_game(duel.arena, *duel.weights, 2, 1)
    yield from completed(game, _NAME, lambda: "no proof yet")
    return game.never_behind()


def _is_won(game: Game, engine: str, note: str) -> Generator[Progress, None, bool]:
    yield from completed(game, engine, lambda: note)
    return game.won()


def _rounds(duel: Duel) -> Iterator[tuple[Game, str]]:
    """The games to try, each with its terms in words."""
    function = duel.inclusion.smaller.value_function
    if function.is_average:
        for reserve in (1 << power for power in range(1, _MAX_RESERVE.bit_length())):
            yield mean_game(duel.arena, *duel.weights, reserve, 1), f"a lag of {reserve} steps"
        return
    p, q = function.discount.as_integer_ratio()
    for grain in _grains(function.discount):
        smaller, bigger = ([weight * grain for weight in side] for side in duel.weights)
        terms = "exact gaps" if p == 1 else f"gaps rounded to {grain.bit_length() - 1} bits"
        yield discounted_game(duel.arena, smaller, bigger, p, q), terms


def _grains(discount: Fraction) -> Iterator[int]:
    """Into how many parts to cut the unit of weight. With p^n parts, gaps are exact for n steps."""
    p, grain = discount.numerator, 1
    if p == 1:
        yield grain
        return
    while grain.bit_length() < _MAX_GRAIN_BITS:
        wanted = grain << max(4, grain.bit_length() // 2)
        while grain < wanted:
            grain *= p
        yield grain


def _play(duel: Duel, game: Game, note: str) -> Search:
    stats = {"positions": duel.arena.size}
    if (yield from _is_won(game, _NAME, note)):
        return Answer(True, "simulation", stats=stats)
    gaps, worked, next_look = game.gaps(_LIVES), 0, _FIRST_LOOK
    while not gaps.done:
        worked += (work := gaps.advance())
        stats["elements"] = gaps.size
        yield Progress(work, _NAME, f"{note}, {gaps.size} elements")
        if gaps.proved():
            return Answer(True, _NAME, stats=stats)
        if gaps.done or worked >= next_look:
            next_look *= 4
            if witness := (yield from first_refuting(duel.inclusion, _suggested(duel, gaps), _NAME, note)):
                return Answer(False, _NAME, witness, stats=stats)
    return Answer(None, _NAME, reason=note)


def _suggested(duel: Duel, gaps: GapSearch) -> Iterator[Lasso]:
    """Lassos along the trail of `gaps`. A loop that loses little shows there long before the search ends."""
    alphabet, (labels, states) = duel.inclusion.smaller.tables.alphabet, gaps.trail()
    word = list(map(alphabet.example, labels if gaps.done else labels[:_GLIMPSE]))
    for start, end in _cycles(states[: len(word) + 1]):
        yield Lasso(word[:start], word[start:end]).shortest()
    # If exact gaps are hopeless, no continuation can mend them.
    yield Lasso(word, [alphabet.example(0)]).shortest()


def _cycles(states: Sequence[int]) -> Iterator[tuple[int, int]]:
    """A sample of the stretches on which a run returns to a state: a few of each size, the short first."""
    length = 1
    while length < len(states):
        starts = range(len(states) - length)
        for start in starts[:: 1 + len(starts) // _CUTS_PER_LENGTH]:
            ends = range(start + length, min(start + 2 * length, len(states)))
            if end := next((end for end in ends if states[end] == states[start]), None):
                yield start, end
        length += 1 + length // 2
