"""Checking a witness on flat automata, and shortening it."""

from collections.abc import Callable

from quaksmt.engines.search import Answer
from quaksmt.model.automaton import Automaton
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Verdict
from quaksmt.subjects import evidence


def checked(answer: Answer, *automata: Automaton, shows: Callable[..., bool]) -> Verdict:
    """The verdict for `answer`. `shows` gets the witness's value in each automaton, and must agree."""

    readings: dict[Word, evidence.Reading] = {}

    def read(word: Word) -> evidence.Reading:
        if (reading := readings.get(word)) is None:
            from quaksmt.graph.lasso import evaluate

            reading = readings[word] = evidence.Reading(tuple(evaluate(each, word) for each in automata))
        return reading

    verdict = evidence.checked(answer, read, shows)
    if not isinstance(verdict.witness, Lasso):
        return verdict
    from quaksmt.subjects.automata.shortening import shortened

    witness = shortened(verdict.witness, automata, lambda word: shows(*read(word).values))
    return verdict._replace(witness=witness, values=read(witness).values)
