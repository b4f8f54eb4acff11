"""What can go wrong. Every message names the cause and the way out."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

_MOST_COMPARED = 20_000


class QuaksmtError(Exception):
    """The root of every error that a caller can cause. Its message names the place, cause and way out.

    >>> import quaksmt as qs
    >>> try:
    ...     qs.loads("on : 2/0, q -> q", "Sup")
    ... except qs.QuaksmtError as error:
    ...     print(error)
    <text>:1: the weight "2/0" divides by zero; give it a positive denominator
    """


class InputError(QuaksmtError, ValueError):
    """A file, an argument or an option that makes no sense."""

    def at(self, source: str, line: int | None = None) -> "InputError":
        """The same error, with its place in front."""
        place = source if line is None else f"{source}:{line}"
        return type(self)(f"{place}: {self}")


@contextmanager
def located(source: str, line: int | None = None) -> Iterator[None]:
    """Put this place in front of any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise error.at(source, line) from None


class UnsupportedError(InputError):
    """A well-formed request that has no meaning here, or that the chosen engine or format cannot serve."""


class UndecidedError(QuaksmtError):
    """An unknown answer was used as if it were known."""


class LimitError(UndecidedError):
    """Time or memory ran out. A question turns it into an unknown answer."""

    def __init__(self, limit: str, progress: str = "") -> None:
        super().__init__(f"{limit} ({progress})" if progress else limit)
        self.limit = limit


class UnfinishedError(LimitError):
    """Time or memory ran out before a front was whole."""

    def __init__(self, error: LimitError, partial: Sequence[Sequence[Any]]) -> None:
        UndecidedError.__init__(self, str(error))
        self.limit, self.partial = error.limit, partial
        """The front of the words that were found, in the same form."""

    def __reduce__(self) -> tuple[object, ...]:
        return UnfinishedError, (LimitError(str(self)), self.partial)


class SinkWarning(UserWarning):
    """A value comes from the implicit sink. The command line says so itself, and names the file."""


class InternalError(RuntimeError):
    """A fault in quaksmt itself, such as a witness that does not stand up."""


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, safe and short enough to stand in a one-line message."""
    whole = str(text)
    shown = printable(whole[:limit])
    return f'"{shown}…"' if len(whole) > limit else f'"{shown}"'


def printable(text: str) -> str:
    """A user's text with escapes for the characters that a terminal would not show."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    """The count with its noun, as in "1 step" and "2 steps"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def suggestion(word: str, choices: Sequence[str]) -> str:
    """The way out of a misspelt `word`: the nearest choice if there is one, else all of them."""
    from difflib import get_close_matches

    by_case = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word.lower(), by_case, n=1)
    return f"did you mean {by_case[near[0]]}?" if near else f"choose from {', '.join(choices)}"


def nearest(name: str, names: Iterable[str]) -> str:
    """Like `suggestion`, among names that are the user's own and may be too many to list."""
    from difflib import get_close_matches

    near = get_close_matches(name[:200], (other[:200] for other in islice(names, _MOST_COMPARED)), 1, 0.5)
    return f"did you mean {quoted(near[0])}?" if near else "check its spelling"
