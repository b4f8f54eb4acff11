"""The bottom value of a nondeterministic average or discounted sum, by asking for universality.

A threshold that holds is a lower bound, and a word that refutes one gives an upper bound. They meet when the
automaton is universal at the value of the best word so far.

For a discount 1/d that moment comes. The automaton then has a finite deterministic equivalent (Boker and
Henzinger, CSL 2011). A word close enough to the bottom takes only optimal edges there until a state repeats,
and cutting it at that place gives a lasso with the bottom value.
"""

from fractions import Fraction
from math import floor, inf

from quaksmt.constructions.alignment import level
from quaksmt.engines import inclusion
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, run, within
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums import tuning
from quaksmt.engines.sums.lassos import evaluation_work
from quaksmt.engines.sums.plan import patience, why_undecided
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import Word, letters_in
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, finite
from quaksmt.model.work import Work, checkpoint, report

_NAME = "bottom"
_PROBE_WORK = 1_000


def narrow(automaton: Automaton, bounds: Bounds[Word], options: Options) -> None:
    """Bring the negated `bounds` on the bottom value together, as far as the time allows."""
    narrowing = _Narrowing(automaton, bounds, options)
    search = narrowing.search()
    if options.deadline is None and not narrowing.is_complete:
        search = _patiently(patience(automaton), search)
    bounds.reasons[:] = filter(None, [run(search, options).reason])
    if not automaton.value_function.is_integral:
        bounds.reasons.append(why_undecided(automaton.value_function))


def _patiently(budget: int, search: Search) -> Search:
    answer = yield from within(budget, search)
    return answer or Answer(None, _NAME, reason="the bounds have not met (a timeout makes the search go on)")


class _Narrowing:
    def __init__(self, automaton: Automaton, bounds: Bounds[Word], options: Options) -> None:
        self._automaton, self._bounds, self._options = automaton, bounds, options
        self._budget = tuning.FIRST_PROBE_BUDGET
        is_decidable = automaton.value_function.is_integral and not automaton.rejects
        self.is_complete = is_decidable and options.engine in ("auto", "antichain")

    def search(self) -> Search:
        bounds = self._bounds
        while not bounds.is_settled:
            holds = yield from self._probe(finite(-bounds.lower))
            if holds is None and self.is_complete:
                return Answer(None, _NAME, reason=bounds.reason)
            if holds is None:
                yield from self._raise_lower_bound()
            elif not bounds.is_settled:
                yield from self._probe(_between(*bounds.ends))
        return Answer(True, _NAME)

    def _raise_lower_bound(self) -> Work[None]:
        """Bisect for the greatest threshold that the budget can prove; raise the budget if it fell short."""
        bounds, witness = self._bounds, self._bounds.witness
        proved, ceiling = _, attained = bounds.ends
        precision = (attained - proved) / tuning.BISECTION_PARTS
        while bounds.witness is witness and ceiling - (proved := -bounds.upper) > precision:
            if (yield from self._probe(threshold := _between(proved, ceiling))) is None:
                ceiling = threshold
        if bounds.witness is witness and ceiling < attained:
            self._budget *= 4

    def _probe(self, threshold: Fraction) -> Work[bool | None]:
        """Is the automaton universal at `threshold`? The bounds take in the answer."""
        report(_NAME, "the bounds have not met")
        yield _PROBE_WORK
        automaton = self._automaton
        search = inclusion.search(level(automaton, threshold), automaton, self._options)
        answer = yield from (search if self.is_complete else limited(self._budget, search))
        if answer.holds:
            self._bounds.cap(-threshold)
        elif answer.witness is None:
            self._bounds.reasons[:] = filter(None, [answer.reason])
        elif self._try(answer.witness) < threshold:
            yield from self._try_cuts(letters_in(answer.witness))
        else:
            raise InternalError(
                f"the witness {answer.witness} from {answer.engine} is not below the threshold"
            )
        return answer.holds

    def _try_cuts(self, word: tuple[str, ...]) -> Work[None]:
        longest = len(word) if self.is_complete else min(len(word), tuning.LONGEST_CUT)
        for end in range(1, longest + 1):
            for start in range(end):
                self._try(lasso := Lasso(word[:start], word[start:end]))
                report(_NAME, "the bounds have not met")
                yield evaluation_work(self._automaton, lasso)

    def _try(self, word: Word) -> Value:
        if (value := evaluate(self._automaton, word)) > -inf and self._bounds.would_gain(-value):
            self._bounds.offer(-value, word.shortest() if isinstance(word, Lasso) else word)
        return value


def _between(low: Value, high: Value) -> Fraction:
    """A fraction in the middle third, with a small denominator: that keeps the games small."""
    # The convergents of the middle close in on it, and their denominators grow exponentially.
    middle, leeway = finite(low + high) / 2, finite(high - low) / 6
    (rest, divisor), (p, q), (last_p, last_q) = middle.as_integer_ratio(), (1, 0), (0, 1)
    tolerance = floor(leeway * middle.denominator)
    while True:
        checkpoint()
        (term, divisor), rest = divmod(rest, divisor), divisor
        (p, q), (last_p, last_q) = (term * p + last_p, term * q + last_q), (p, q)
        # The remainder is the convergent's error, times both denominators.
        if divisor <= tolerance * q:
            return Fraction(p, q)
