"""Flat automata as a kind. Each question imports only its own methods, since start-up time counts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from quaksmt.engines.options import Options
from quaksmt.model.automaton import Automaton, as_flat
from quaksmt.model.errors import SinkWarning
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.weights import ZERO_AND_ONE
from quaksmt.subjects.automata import inclusion
from quaksmt.subjects.kind import SubjectKind

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee


class Automata(SubjectKind[Automaton]):
    is_refereed_whole = False
    """`engines/reference.py` takes the inclusions that a question comes to."""

    def referee(self) -> "Referee":
        from quaksmt.reference import questions

        return questions

    def evaluate(self, subject: Automaton, word: Word) -> Value:
        from quaksmt.graph.lasso import evaluate

        return evaluate(subject, word)

    def top_value(self, subject: Automaton, options: Options) -> Extremum:
        from quaksmt.graph.top import top

        return top(subject)

    def bottom_value(self, subject: Automaton, options: Options) -> Extremum:
        from quaksmt.subjects.automata import extrema

        return extrema.bottom_value(subject, options)

    def is_nonempty(self, subject: Automaton, bound: Fraction, options: Options) -> Verdict:
        from quaksmt.subjects.automata import extrema

        return extrema.is_nonempty(subject, bound)

    def is_universal(self, subject: Automaton, bound: Fraction, options: Options) -> Verdict:
        return inclusion.is_universal(subject, bound, options)

    def is_included(self, smaller: Automaton, bigger: Automaton, options: Options) -> Verdict:
        return inclusion.is_included(smaller, bigger, options)

    def is_equivalent(self, first: Automaton, second: Automaton, options: Options) -> Verdict:
        return inclusion.is_equivalent(first, second, options)

    def is_constant(self, subject: Automaton, options: Options) -> Verdict:
        from quaksmt.subjects.automata import safety

        return safety.is_constant(subject, options)

    def is_safe(self, subject: Automaton, options: Options) -> Verdict:
        from quaksmt.subjects.automata import safety

        return safety.is_safe(subject, options)

    def is_live(self, subject: Automaton, options: Options) -> Verdict:
        from quaksmt.subjects.automata import safety

        return safety.is_live(subject, options)

    def accepts_nothing(self, subject: Automaton, options: Options) -> bool:
        if not subject.rejects:
            return False
        from quaksmt.graph.top import accepted_word

        return accepted_word(subject._given.graph, subject._given.alphabet) is None

    def needs_no_warnings(self, subject: Automaton) -> bool:
        """Is the automaton Boolean? There a missing transition is the usual way to reject."""
        return not subject.rejects and subject._given.weights.ratios == ZERO_AND_ONE.ratios

    def caveats(
        self, question: Question, subjects: Sequence[Automaton], answer: Verdict | Extremum
    ) -> Iterator[Warning]:
        if question in (Question.SAFE, Question.LIVE) or not isinstance(word := answer.witness, Lasso):
            return
        names = ("the automaton",) if len(subjects) == 1 else ("the first automaton", "the second automaton")
        values = answer.values if isinstance(answer, Verdict) else [answer.upper]
        for automaton, name, value in zip(subjects, names, values, strict=False):
            if automaton.propositions is None and not self.needs_no_warnings(automaton):
                from quaksmt.subjects.automata.sinks import fall

                if note := fall(automaton, name, word, value):
                    yield SinkWarning(note)

    def nouns_for_words(self, subject: Automaton) -> tuple[str, str]:
        return "word", "accepted word" if subject.rejects else "word"

    def free_bounds(self, subject: Automaton) -> tuple[Value, Value]:
        if subject.rejects:
            return super().free_bounds(subject)
        return subject.value_function.bounds(*subject.domain)

    def restricted(self, subject: Automaton, language: Subject) -> Automaton:
        from quaksmt.constructions.restriction import restricted

        return restricted(subject, as_flat(language))

    def flattened(self, subject: Automaton) -> Automaton:
        return subject

    def facts(self, subject: Automaton, options: Options) -> dict[str, object]:
        from quaksmt.graph.shape import shape

        return shape(subject)

    def text(self, subject: Automaton, format: str | None, folder: str | None) -> str:
        from quaksmt.formats.writing import render

        return render(subject, subject.value_function, format)
