"""Shortening a witness, where a person may want to follow it by hand."""

from collections.abc import Callable, Iterator, Sequence

from quaksmt.model.automaton import Automaton
from quaksmt.model.lasso import Lasso

# Each try costs an evaluation, so larger problems keep the witness that their engine found.
_MOST_TRANSITIONS = 100
_MOST_LETTERS = 12


def shortened(word: Lasso, automata: Sequence[Automaton], will_do: Callable[[Lasso], bool]) -> Lasso:
    """Drop letters from `word` for as long as the rest `will_do`."""
    is_small = sum(automaton._given.graph.edges for automaton in automata) <= _MOST_TRANSITIONS
    if is_small and len(word.stem + word.loop) <= _MOST_LETTERS:
        while (shorter := next(filter(will_do, _shorter(word)), None)) is not None:
            word = shorter.shortest()
    return word


def _shorter(word: Lasso) -> Iterator[Lasso]:
    if word.stem:
        yield Lasso((), word.loop)
        yield Lasso(word.stem[:-1], word.stem[-1:])
    if len(word.stem) > 1:
        yield from (Lasso(stem, word.loop) for stem in _without_one(word.stem))
    if len(word.loop) > 1:
        yield from (Lasso(word.stem, loop) for loop in _without_one(word.loop))


def _without_one(letters: tuple[str, ...]) -> dict[tuple[str, ...], None]:
    return dict.fromkeys(letters[:at] + letters[at + 1 :] for at in range(len(letters)))
