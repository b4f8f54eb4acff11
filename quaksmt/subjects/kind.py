"""What a kind of subject must be able to do. `registry.py` finds the kind for a question.

Every question runs under the scheduler and may raise `LimitError`. `problems/asking.py` turns that into an
unknown answer, and adds the certificate. A verdict with a witness is made by `evidence.checked`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from quaksmt.engines.options import ENGINES, Options
from quaksmt.engines.search import Answer
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import GrowingWord
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.question import Question
from quaksmt.model.results import Corner, Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.subjects.evidence import Reading, checked

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee

S = TypeVar("S", bound=Subject)


class SubjectKind(ABC, Generic[S]):
    """`problems/questions.py` says what the questions mean. Of two subjects, one may be of a simpler kind."""

    engines: ClassVar[tuple[str, ...]] = ENGINES
    own_engine: ClassVar[str] = "graph"
    """What a verdict names as its engine, if it comes from none of those."""
    words: ClassVar[tuple[type, ...]] = (Lasso, GrowingWord)
    """The types that `evaluate` takes."""
    is_refereed_whole: ClassVar[bool] = True
    """Does the engine `reference` hand the whole question to the `referee`?"""

    @abstractmethod
    def referee(self) -> "Referee":
        """The module of `reference/` that answers the same questions."""

    @abstractmethod
    def evaluate(self, subject: S, word: Any) -> Value:
        """`word` is of one of the types `words`."""

    @abstractmethod
    def top_value(self, subject: S, options: Options) -> Extremum: ...

    @abstractmethod
    def bottom_value(self, subject: S, options: Options) -> Extremum: ...

    @abstractmethod
    def is_nonempty(self, subject: S, bound: Fraction, options: Options) -> Verdict: ...

    @abstractmethod
    def is_universal(self, subject: S, bound: Fraction, options: Options) -> Verdict: ...

    @abstractmethod
    def is_included(self, smaller: S | Automaton, bigger: S | Automaton, options: Options) -> Verdict: ...

    def is_equivalent(self, first: S | Automaton, second: S | Automaton, options: Options) -> Verdict:
        """Two inclusions. One that fails settles it, even if the other is refused."""
        refusal, verdicts = None, []
        for step in 1, -1:
            smaller, bigger = (first, second)[::step]
            try:
                verdicts.append(verdict := self.is_included(smaller, bigger, options))
            except UnsupportedError as error:
                refusal = error
                continue
            if verdict.holds is False:
                return verdict._replace(values=verdict.values[::step])
        if refusal:
            raise refusal
        return min(verdicts, key=lambda verdict: bool(verdict.holds))

    def is_constant(self, subject: S, options: Options) -> Verdict:
        """Is it universal at its top value? A word below any other word refutes that too."""
        best = self.top_value(subject, options)
        if best.upper == -inf:
            return Verdict(holds=True, engine=self.own_engine)
        if isinstance(best.lower, Fraction):
            verdict = self.is_universal(subject, best.lower, options)
            if best.value is not None or not verdict.holds:
                return verdict
        elif best.lower == inf:
            worst = self.bottom_value(subject, options)
            if worst.lower == inf:
                return Verdict(holds=True, engine=self.own_engine)
            if worst.upper == inf:
                return Verdict(holds=None, engine=self.own_engine, reason=worst.reason)
            return checked(
                Answer(False, self.own_engine, worst.witness),
                lambda word: Reading((self.evaluate(subject, word),), worst.atoms, worst.calls),
                shows=lambda value: value < inf,
            )
        return Verdict(holds=None, engine=self.own_engine, reason=best.reason)

    def is_safe(self, subject: S, options: Options) -> Verdict:
        raise undefined("is_safe", subject)

    def is_live(self, subject: S, options: Options) -> Verdict:
        raise undefined("is_live", subject)

    def tradeoff(self, first: S | Automaton, second: S | Automaton, options: Options) -> list[list[Corner]]:
        raise undefined("tradeoff", second if isinstance(first, Automaton) else first)

    def ratio(self, dividend: S | Automaton, divisor: S | Automaton, options: Options) -> Extremum:
        raise undefined("ratio", divisor if isinstance(dividend, Automaton) else dividend)

    def accepts_nothing(self, subject: S, options: Options) -> bool:
        """Is it known to reject every word?"""
        return False

    def needs_no_warnings(self, subject: S) -> bool:
        """A quick test, which may miss: has it a value on every word, and never any `caveats`?"""
        return False

    def caveats(
        self, question: Question, subjects: Sequence[S], answer: Verdict | Extremum
    ) -> Iterator[Warning]:
        """What a user should know who gets this answer."""
        return iter(())

    def nouns_for_words(self, subject: S) -> tuple[str, str]:
        """What answers call a word, and one of those that a question about `subject` ranges over."""
        return "word", "word"

    def free_bounds(self, subject: S) -> tuple[Value, Value]:
        """Bounds on the top and the bottom value that take no work. They are the answer at a limit."""
        return -inf, inf

    def restricted(self, subject: S, language: Subject) -> Subject:
        """The same values on the words of `language`, rejecting all others."""
        raise undefined("restrict", subject)

    def flattened(self, subject: S) -> Automaton:
        """A flat automaton that gives every word the same value."""
        raise undefined("flatten", subject)

    def capped(self, subject: S, height: Fraction) -> S:
        """One that can more likely be `flattened`, and whose values differ only beyond ±`height`."""
        return subject

    def facts(self, subject: S, options: Options) -> dict[str, object]:
        """What `stats` shows."""
        raise undefined("stats", subject)

    def text(self, subject: S, format: str | None, folder: str | None) -> str:
        """What `dump` writes to a file in `folder`."""
        raise undefined("dump", subject)


def undefined(what: str, subject: Subject) -> UnsupportedError:
    return UnsupportedError(f"{what} is not defined for {subject._noun}; {subject._way_to_flat}")
