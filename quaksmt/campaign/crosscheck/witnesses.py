"""Checking the witnesses of the engines, by evaluating them with the reference."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, islice, product
from math import inf

from quaksmt import reference
from quaksmt.campaign.crosscheck.claims import ClaimedAnswer
from quaksmt.campaign.question import LoadedCase, automata_in
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import GrowingWord, Word, letters_in
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Value, spell
from quaksmt.model.results import Extremum
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.reference import systems
from quaksmt.subjects.registry import kind_of

_SHORT_WORDS = 40


class WitnessChecker:
    def __init__(self, question: LoadedCase) -> None:
        self._question, self._solver = question, kind_of(*question.automata).referee()
        self._parts = automata_in(question.automata)
        self._is_of_system = any(subject._mentions_system for subject in question.automata)
        self._values = cache(self._evaluate)  # Engines often find the same witness.

    def find_fault(self, claim: ClaimedAnswer) -> str | None:
        """Say what is wrong with the witness of `claim`, or None if nothing is."""
        problem, word, subject = self._question.problem, claim.witness, self._question.automata[0]
        if isinstance(subject, System):
            return _fault_of_verification(subject, claim)
        if isinstance(subject, Quantity) and None not in (instances := subject._instances()):
            if claim.at_index in instances:
                at_index = self._question._replace(automata=(instances[claim.at_index],))
                return WitnessChecker(at_index).find_fault(claim)
            return None if word is None else f"says {claim} without an index"
        if problem == "top" and claim.bounds == (inf, inf) and isinstance(subject, Quantity):
            possible = systems.causes(subject)
            if possible and claim.cause not in possible:
                return f"gives the cause {claim.cause}, and the reference only {min(possible)}"
        if word is None:
            is_due = problem != "eval" and claim.status in ("value", self._witnessed_status)
            return f"says {claim} without a witness" if is_due and self._has_witness(claim) else None
        if isinstance(word, Lasso) and word != word.shortest():
            return f"gives the witness {word}, which has a shorter spelling"
        if not self._is_of_system and self._is_foreign(word):
            return f"gives the witness {word}, which leaves the alphabet"
        if claim.bounds and problem == "top":
            claim = claim._replace(values=claim.bounds[:1])
        if claim.values != self._values(word):
            claimed, true = (
                " and ".join(map(spell, values)) for values in (claim.values, self._values(word))
            )
            return f"gives {claimed or 'no value'} on the witness {word}, and the reference gives {true}"
        if problem == "ratio" and claim.bounds and not _attains(claim.bounds[0], *claim.values):
            return f"says {claim}, which its witness {word} does not attain"
        if claim.bounds is None and not (claim.status == self._witnessed_status and self._is_witness(word)):
            return f"says {claim}, which its witness {word} does not show"
        return None

    def short_word_claim(self) -> ClaimedAnswer:
        """Claim what the shortest few words show. This is used where the reference cannot decide."""
        if self._is_of_system:
            return ClaimedAnswer("unknown")
        words = list(islice(self._words(), _SHORT_WORDS))
        if self._question.problem == "bottom":
            words = [word for word in words if self._values(word)[0] > -inf]
        if self._question.problem == "bottom" and words:
            lowest = min(words, key=self._values)
            return ClaimedAnswer("unknown", (-inf, self._values(lowest)[0]), lowest)
        if self._question.problem == "top" and words:
            highest = max(words, key=self._values)
            return ClaimedAnswer("unknown", (self._values(highest)[0], inf), highest)
        word = next(filter(self._is_witness, words), None)
        return (
            ClaimedAnswer("unknown") if word is None else ClaimedAnswer(self._witnessed_status, witness=word)
        )

    def _has_witness(self, claim: ClaimedAnswer) -> bool:
        """Must this claim come with a witness? No word need attain an infinite value, or the extreme of a
        discounted sum with acceptance."""
        parts = [part for subject in self._question.automata for part in subject._all_parts()]
        valuations = [part._valuation if isinstance(part, Quantity) else part for part in parts]
        if any(map(_is_mean_of_calls, valuations)):
            return False  # Its growing words are given only where they can be evaluated.
        functions = [own.value_function for own in valuations if isinstance(own, Automaton | Measure)]
        rejects = len(parts) > 1 or self._parts[0].rejects
        is_limit = rejects and any(function.is_discounted for function in functions)
        if self._question.problem == "ratio" and claim.bounds == (0, 0):
            return False
        return not (claim.bounds and (is_limit or claim.bounds[0] in (inf, -inf)))

    @property
    def _witnessed_status(self) -> str:
        return "holds" if self._question.problem == "nonempty" else "fails"

    @cached_property
    def _top(self) -> Value:
        best: Extremum = self._solver.top_value(self._question.automata[0])
        return best.upper

    def _evaluate(self, word: Word) -> tuple[Value, ...]:
        if isinstance(word, GrowingWord):
            raise UnsupportedError("the reference evaluates only lassos")
        _, problem, automata, *_ = self._question
        if problem in ("safe", "live") and not self._question.is_flat:
            raise UnsupportedError("only a flat automaton has a closure")
        if self._is_of_system:
            system = next(part for own in automata for part in own._all_parts() if isinstance(part, System))
            automata = tuple(own if own._mentions_system else Quantity(system, own) for own in automata)
        closure = [reference.closure_value(automata[0], word)] if problem in ("safe", "live") else []
        own = [] if problem == "live" else [self._solver.evaluate(automaton, word) for automaton in automata]
        return (*closure, *own)

    def _is_witness(self, word: Word) -> bool:
        values = self._values(word)
        match self._question.problem, self._question.argument:
            case "included" | "safe", _:
                return values[0] > values[1]
            case "equivalent", _:
                return values[0] != values[1]
            case "universal", Fraction() as threshold:
                return -inf < values[0] < threshold
            case "nonempty", Fraction() as threshold:
                return values[0] >= threshold
            case "constant" | "live", _:
                return -inf < values[0] < self._top
        return False

    def _is_foreign(self, word: Word) -> bool:
        automata = self._parts
        return automata[0].propositions is None and not {*letters_in(word)} <= {
            *reference.letters_of(*automata)
        }

    def _words(self) -> Iterator[Lasso]:
        """Yield all lassos, shortest first."""
        letters = reference.letters_of(*self._parts)
        for length in count(1) if letters else ():
            for word in product(letters, repeat=length):
                yield from (Lasso(word[:turn], word[turn:]) for turn in range(length))


def _fault_of_verification(system: System, claim: ClaimedAnswer) -> str | None:
    """The witness must break the first property that fails."""
    if claim.status != "fails":
        return None
    if claim.witness is None:
        return f"says {claim} without a witness"
    first = system._source.properties()[claim.properties.index(False)]
    assert isinstance(claim.witness, Execution)
    if not systems.is_broken(system, first, claim.witness):
        return f"says {claim}, but its witness does not break {first.name}"
    return None


def _is_mean_of_calls(valuation: object) -> bool:
    if isinstance(valuation, NestedAutomaton):
        return valuation.value_function.outer.is_average
    return isinstance(valuation, Delay) and valuation.value_function.is_average


def _attains(ratio: Value, dividend: Value, divisor: Value) -> bool:
    return dividend > 0 == divisor if ratio == inf else dividend == ratio * divisor
