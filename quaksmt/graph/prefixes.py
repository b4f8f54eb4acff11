"""What the runs on a growing prefix have earned, without the prefix.

A run may as well fall to the sink at any step, since going on never earns less. So the runs that have fallen
need no state: they are summed up by the best that any run has had so far. With acceptance there is no sink,
and any run may yet turn out to be the only one that accepts.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf

from quaksmt.graph.best import Best
from quaksmt.graph.sums import PartialSum, summable
from quaksmt.kernel import spread_ranks, spread_sums, walk
from quaksmt.model.automaton import Automaton
from quaksmt.model.long_numbers import quotient
from quaksmt.model.numbers import Value, finite
from quaksmt.model.value_function import Kind

Sum = int | Fraction


class Prefix:
    """For the limits and averages, where only the current states matter to a word's value.

    The other value functions give each run a *handicap*. A word that continues the prefix is then worth
    `overall(v)`, where v is the greatest `handicapped(value of the run's future, its handicap)`.
    """

    def __init__(self, automaton: Automaton) -> None:
        self._graph, _, self._weights, _ = automaton._tables
        self._has_sink = not automaton.rejects and not automaton.value_function.own_factors
        terms, self._unit = summable(self._weights)
        self._floor: Sum = terms[0]
        self._gains: list[Sum] = [term - terms[0] for term in terms]
        self._sums: dict[int, Sum] = {0: 0}
        self._greatest_sum: Sum = 0
        self.length = 0

    def extend(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        """Read letters, as `lasso.numbered` gives them."""
        done = self._walk(word, admitting) if self._is_one_run() else 0
        if done < len(word) and self._sums:
            self._branch(word[done:], admitting)
        self.length += len(word)

    def average(self) -> Fraction:
        """The greatest sum of a run, over the length, which is not 0."""
        greatest = self._greatest_sum if self._has_sink else max(self._sums.values())
        return self._weights[0] + quotient(greatest, self._unit * self.length)

    def handicaps(self) -> Mapping[int, Sum]:
        """The states of the runs that may still matter, each with its best handicap."""
        return dict.fromkeys(self._sums, 0)

    def handicapped(self, value: Fraction, handicap: Sum) -> Fraction:
        """The value of a run's future, or the weight of its next edge, once its handicap is counted."""
        return value

    def overall(self, value: Fraction | None) -> Fraction:
        """The word's value, given that of its best run. None stands for no run but those in the sink."""
        return self._weights[0] if value is None else value

    def _is_one_run(self) -> bool:
        return len(self._sums) == 1

    def _walk(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> int:
        """Let the kernel follow the only run until it branches or falls. Tells how far that was."""
        (state,) = self._sums
        ranks, end = walk(self._graph, state, word, admitting)
        if ranks:
            self._follow(state, ranks, end)
        return len(ranks)

    def _follow(self, start: int, ranks: Sequence[int], end: int) -> None:
        total = self._sums[start] + sum(map(self._gains.__getitem__, ranks))
        self._sums, self._greatest_sum = {end: total}, max(self._greatest_sum, total)

    def _branch(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        sums, greatest = spread_sums(self._graph, list(self._sums.items()), word, admitting, self._gains)
        self._sums, self._greatest_sum = dict(sums), max(self._greatest_sum, greatest)


class _SupPrefix(Prefix):
    """The greatest weight so far belongs to all runs alike."""

    _seen = 0

    def overall(self, value: Fraction | None) -> Fraction:
        return max(self._weights[self._seen], super().overall(value))

    def _follow(self, start: int, ranks: Sequence[int], end: int) -> None:
        super()._follow(start, ranks, end)
        self._seen = max(self._seen, max(ranks))

    def _branch(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        runs = [(state, 0) for state in self._sums]
        self._seen = max(self._seen, spread_ranks(self._graph, runs, word, admitting, False)[1])
        super()._branch(word, admitting)


class _ExtremePrefix(Prefix):
    """A run's handicap is the rank of its least weight under Inf, and of its greatest under Sup."""

    def __init__(self, automaton: Automaton) -> None:
        super().__init__(automaton)
        is_inf = automaton.value_function.kind is Kind.INF
        self._extreme = min if is_inf else max
        self._ranks = {0: len(self._weights) - 1 if is_inf else 0}

    def handicaps(self) -> Mapping[int, Sum]:
        return self._ranks

    def handicapped(self, value: Fraction, handicap: Sum) -> Fraction:
        return self._extreme(value, self._weights[int(handicap)])

    def _follow(self, start: int, ranks: Sequence[int], end: int) -> None:
        super()._follow(start, ranks, end)
        self._ranks = {end: self._extreme(self._ranks[start], self._extreme(ranks))}

    def _branch(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        super()._branch(word, admitting)
        ranks, _ = spread_ranks(self._graph, list(self._ranks.items()), word, admitting, self._extreme is min)
        self._ranks = dict(ranks)


class _DiscountedPrefix(Prefix):
    """What the leading run has earned is set aside. Each run *lags* behind that, as seen from
    the current step, and is forgotten once no future can make up for it."""

    def __init__(self, automaton: Automaton) -> None:
        super().__init__(automaton)
        self._function = function = automaton.value_function
        self._factor_of = (
            function.factors_by_label(automaton._tables.alphabet) if function.own_factors else []
        )
        self._factors: list[Fraction] = []
        """Those of the letters that are being read, if they differ."""
        self._hopeless = inf if automaton.rejects else self._gains[-1] / (1 - function.factors[-1])
        self._lags: dict[int, Sum] = {0: 0}
        self._earned: list[PartialSum] = []
        self._recent: list[Sum] = []

    def handicaps(self) -> Mapping[int, Sum]:
        """The lead over the last run, so that no weight is pushed below the floor."""
        last = max(self._lags.values(), default=0)
        return {state: last - lag for state, lag in self._lags.items()}

    def handicapped(self, value: Fraction, handicap: Sum) -> Fraction:
        return value + Fraction(handicap, self._unit)

    def overall(self, value: Fraction | None) -> Fraction:
        self._earned = [PartialSum.joined(self._earned)]
        futures = [] if value is None else [value * self._unit - max(self._lags.values())]
        if self._has_sink:
            futures.append(self._floor / (1 - self._function.usual_factor))
        return self._earned[0].before(max(futures)) / self._unit

    def extend(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        self._recent = []
        self._factors = [self._factor_of[admitting[letter][0]] for letter in word] if self._factor_of else []
        super().extend(word, admitting)
        if self._recent:
            terms = [self._floor + gain for gain in self._recent]
            stretch = PartialSum.of(terms, self._factors[: len(terms)] or self._function.usual_factor)
            self._earned = [*self._earned, stretch]

    def _is_one_run(self) -> bool:
        return super()._is_one_run() and not any(self._lags.values())

    def _follow(self, start: int, ranks: Sequence[int], end: int) -> None:
        super()._follow(start, ranks, end)
        if self._lags:
            self._lags = {end: 0}
            self._recent += map(self._gains.__getitem__, ranks)

    def _branch(self, word: Sequence[int], admitting: Sequence[Sequence[int]]) -> None:
        super()._branch(word, admitting)
        for letter in word:
            if self._lags:
                self._lag_on(letter, admitting)

    def _lag_on(self, letter: int, admitting: Sequence[Sequence[int]]) -> None:
        before: list[tuple[int, Sum]] = [(state, -lag) for state, lag in self._lags.items()]
        leads = dict(spread_sums(self._graph, before, [letter], admitting, self._gains)[0])
        gain = max([0, *leads.values()]) if self._has_sink else max(leads.values(), default=0)
        factor = self._factors[len(self._recent)] if self._factors else self._function.usual_factor
        self._recent.append(gain)
        lags = {state: (gain - lead) / factor for state, lead in leads.items()}
        self._lags = {
            q: lag for q, lag in lags.items() if lag < self._hopeless or not (lag or self._has_sink)
        }


def empty_prefix(automaton: Automaton) -> Prefix:
    """The prefix before any letter is read. With acceptance, every edge must lead to a state from which some
    run accepts. If the discount depends on the letter, the sink must be a state."""
    special = {Kind.INF: _ExtremePrefix, Kind.SUP: _SupPrefix, Kind.DSUM: _DiscountedPrefix}
    if automaton.rejects:
        special[Kind.SUP] = _ExtremePrefix
    return special.get(automaton.value_function.kind, Prefix)(automaton)


def highest(prefix: Prefix, best: Best) -> Value:
    """The greatest value of a word that starts with the prefix, given the automaton's best runs."""
    futures = (prefix.handicapped(finite(best.value(q)), by) for q, by in prefix.handicaps().items())
    return prefix.overall(max(futures, default=None))
