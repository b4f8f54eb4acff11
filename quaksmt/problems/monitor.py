"""Watching a word as it unfolds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property, lru_cache
from math import inf
from typing import Any, Unpack, cast

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.resumed import resumed
from quaksmt.engines.options import Keywords, Options
from quaksmt.graph.best import Best
from quaksmt.graph.lasso import numbered
from quaksmt.graph.prefixes import Prefix, Sum, empty_prefix, highest
from quaksmt.graph.top import best_runs_of
from quaksmt.graph.worst import negated
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.numbers import Value, finite
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.problems.questions import bottom_value

_BATCH = 4096
"""Letters wait until there are this many, or until a value is read: the kernel reads batches faster."""
_REMEMBERED_LETTERS = 1 << 16
_REMEMBERED_SEARCHES = 256
_LISTED_LETTERS = 12


class Monitor:
    """Reads letters, and tells what the word can still be worth. The keywords are for the search in `lowest`.

    >>> monitor = Monitor(Automaton([("hi", 6, "q", "q"), ("lo", 1, "q", "q")], "Inf"))
    >>> monitor.feed(["hi", "hi"])
    >>> print(monitor.highest, monitor.lowest, monitor.average)
    6 1 6
    >>> monitor.step("lo")
    >>> print(monitor.highest, monitor.lowest, monitor.average)
    1 1 13/3
    """

    _why_inexact: str | None = None
    """Why the latest search for `lowest` gave only a bound."""

    def __new__(cls, automaton: object = None, **keywords: object) -> Any:
        if isinstance(automaton, Subject) and automaton._type is SubjectType.NESTED:
            from quaksmt.problems.nested_monitor import NestedMonitor

            return NestedMonitor(cast(Any, automaton))
        return super().__new__(cls)

    def __init__(self, automaton: Automaton, **keywords: Unpack[Keywords]) -> None:
        require_automata(automaton)
        Options.of(**keywords)
        if automaton.rejects:
            from quaksmt.constructions.rejection import trimmed

            automaton = trimmed(automaton)
        elif automaton.value_function.own_factors:
            automaton = completed(automaton)
        self._automaton, self._keywords = automaton, keywords
        self._prefix = empty_prefix(automaton)
        self._waiting: list[str] = []
        self._labels: dict[str, Sequence[int]] = {}

    def __getstate__(self) -> dict[str, object]:
        """A pickle goes on from the same letters. The cached properties are computed again."""
        return {
            name: value
            for name, value in vars(self).items()
            if name not in ("_best", "_worst", "_bottom_from")
        }

    def step(self, letter: str) -> None:
        """Read one letter. An unknown one is an error, and changes nothing."""
        if letter.__class__ is not str or letter not in self._labels:
            self._learn(letter)
        self._waiting.append(letter)
        if len(self._waiting) >= _BATCH:
            self._caught_up()

    def feed(self, letters: Iterable[str]) -> None:
        """Read the letters in turn, as `step` does."""
        if isinstance(letters, str) or not isinstance(letters, Iterable):
            raise InputError(f'{quoted(letters)} is not a list of letters; write it like ["hi", "lo"]')
        known, waiting = self._labels, self._waiting
        # The body of `step`, since a call for each letter would cost more than all the rest.
        for letter in letters:
            if letter.__class__ is not str or letter not in known:
                self._learn(letter)
            waiting.append(letter)
            if len(waiting) >= _BATCH:
                self._caught_up()

    def _feed_while_in_reach(self, letters: Sequence[str], threshold: Fraction) -> int:
        """Read up to the letter after which `highest` is below `threshold`,
        and tell how many were read. Since `highest` never rises, a few looks at it will do."""
        done, stride = 0, len(letters)
        while done < len(letters):
            before, batch = self._caught_up(), letters[done : done + stride]
            self.feed(batch)
            if self.highest >= threshold:
                done += len(batch)
            elif len(batch) == 1:
                return done + 1
            else:
                self._prefix, stride = before, len(batch) // 2
        return done

    @property
    def highest(self) -> Value:
        """The greatest value of any word that starts with the letters so far; -inf if all are rejected."""
        prefix = self._caught_up()
        return -inf if self._is_rejected() else highest(prefix, self._best)

    @property
    def lowest(self) -> Value:
        """The infimum over those words that are not rejected; inf if there is none.

        Where `bottom_value` can only give bounds, this is the lower one.
        """
        prefix = self._caught_up()
        if self._is_rejected():
            return inf
        runs = sorted(prefix.handicaps().items())
        if not runs or not self._automaton._tables.alphabet.cover():
            return prefix.overall(None)
        if self._worst is None:
            return prefix.overall(self._bottom_from(tuple(runs)))
        ((state, handicap),) = runs
        return prefix.overall(prefix.handicapped(-finite(self._worst.value(state)), handicap))

    @property
    def average(self) -> Fraction | None:
        """The greatest sum of a run's weights so far, over the number of letters.

        It is None before the first letter, and once every continuation is rejected.
        """
        prefix = self._caught_up()
        return prefix.average() if prefix.length and not self._is_rejected() else None

    def _is_rejected(self) -> bool:
        graph = self._automaton._tables.graph
        return self._automaton.rejects and not (graph.out(0) and self._prefix.handicaps())

    def _learn(self, letter: object) -> None:
        place = f"letter {self._prefix.length + len(self._waiting) + 1}"
        if isinstance(letter, Mapping):
            spelt = " & ".join(f"{name}" if holds else f"!{name}" for name, holds in letter.items())
            raise InputError(f"{place}: a valuation is given as text; write {quoted(spelt, 200)}")
        if not isinstance(letter, str):
            raise InputError(f"{place}: {quoted(letter)} is not a str; give the name of a letter")
        try:
            labels = self._automaton._tables.alphabet.admitting(letter)
        except InputError as error:
            raise error.at(place) from None
        if not labels:
            raise InputError(f"{place}: the automaton has no letter {quoted(letter)}; {self._advice(letter)}")
        if len(self._labels) >= _REMEMBERED_LETTERS:
            self._caught_up()
            self._labels.clear()
        self._labels[letter] = labels

    def _advice(self, letter: str) -> str:
        known = self._automaton.alphabet
        return suggestion(letter, known) if 0 < len(known) <= _LISTED_LETTERS else "check its spelling"

    def _caught_up(self) -> Prefix:
        if self._waiting:
            # On a copy, or the letters read before a Ctrl-C would be read again after it.
            longer = copy(self._prefix)
            longer.extend(*numbered(self._waiting, self._labels.__getitem__))
            self._prefix = longer
            self._waiting.clear()
        return self._prefix

    @cached_property
    def _best(self) -> Best:
        return best_runs_of(self._automaton)

    @cached_property
    def _worst(self) -> Best | None:
        """The negated worst value from each state, if the automaton is deterministic."""
        if self._automaton.rejects:
            return best_runs_of(negated(self._automaton)) if has_one_run(self._automaton) else None
        try:
            (disjoint,) = over_classes(self._automaton)
        except TooManyClassesError:
            return None
        return best_runs_of(negated(disjoint)) if disjoint._tables.graph.is_deterministic() else None

    @cached_property
    def _bottom_from(self) -> Callable[[tuple[tuple[int, Sum], ...]], Fraction]:
        return lru_cache(_REMEMBERED_SEARCHES)(self._search_bottom)

    def _search_bottom(self, runs: tuple[tuple[int, Sum], ...]) -> Fraction:
        graph, _, weights, _ = self._automaton._tables
        first_edges = (
            (label, self._prefix.handicapped(weights[rank], handicap), target)
            for state, handicap in runs
            for label, rank, target, _ in graph.out(state)
        )
        found = bottom_value(resumed(self._automaton, first_edges), **self._keywords)
        self._why_inexact = found.reason
        return finite(max(found.lower, self._automaton.value_function.bounds(*self._automaton.domain)[0]))
