"""The commands that answer yes, no or unknown."""

import time
from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import quaksmt as qs
from quaksmt.cli.answers import answer_text, json_text, shown, verdict_record
from quaksmt.cli.arguments import threshold
from quaksmt.cli.asking import ask, deliver, parse_question, searching
from quaksmt.cli.inputs import Inputs, add_automaton, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.sinks import note_a_fall
from quaksmt.cli.status import Status
from quaksmt.model.errors import LimitError
from quaksmt.model.numbers import Value, excess, spell
from quaksmt.model.results import Verdict
from quaksmt.model.subject import Subject
from quaksmt.subjects.registry import kind_of


class Wording(NamedTuple):
    """How to put a verdict. In the templates, {A} and {B} are the files and {V} is the threshold."""

    holds: str
    fails: str | None
    """None if the witness has two values; the sentence then says which is higher, and by how much."""
    values: Sequence[str] = ("{A}",)
    """Whose values the witness comes with."""
    word: str = "word"
    is_about_all_words: bool = False
    """Is the question about words even for a system, namely those that its actions spell?"""

    def about(self, word: str, counted: str) -> "Wording":
        """This wording with another noun for a word. `counted` is the noun for those that a question about
        one subject ranges over, such as the accepted words."""
        if self.is_about_all_words:
            return self
        every = f"every {word if len(self.values) > 1 else counted}"
        holds, fails = (
            text.replace("every word", every).replace("this word", f"this {word}")
            for text in (self.holds, self.fails or "")
        )
        return self._replace(holds=holds, fails=fails or None, word=word)


INCLUDED = Wording("{A} is at most {B} on every word", None, ("{A}", "{B}"))
UNIVERSAL = Wording("{A} is at least {V} on every word", "{A} is below {V} on this word")


def included(parser: Parser) -> Status:
    return _ask(qs.is_included, _about_pair(parser), INCLUDED)


def equivalent(parser: Parser) -> Status:
    wording = Wording("{A} equals {B} on every word", None, ("{A}", "{B}"))
    about = _about_pair(parser)
    return _ask(qs.is_equivalent, about._replace(read=about.inputs.equal_pair), wording)


def universal(parser: Parser) -> Status:
    return _ask(qs.is_universal, _about_threshold(parser), UNIVERSAL)


def nonempty(parser: Parser) -> Status:
    wording = Wording("{A} is at least {V} on this word", "{A} is below {V} on every word")
    return _ask(qs.is_nonempty, _about_threshold(parser), wording)


def constant(parser: Parser) -> Status:
    wording = Wording("{A} has the same value on every word", "{A} is below its top value on this word")
    return _ask(qs.is_constant, _about_one(parser), wording)


def safe(parser: Parser) -> Status:
    wording = Wording(
        "{A} equals its safety closure on every word", None, ("the closure", "{A}"), is_about_all_words=True
    )
    return _ask(qs.is_safe, _about_one(parser), wording)


def live(parser: Parser) -> Status:
    wording = Wording(
        "every prefix can be continued to the top value of {A}",
        "a prefix of this word cannot be continued to the top value of {A}",
        ("the closure",),
        is_about_all_words=True,
    )
    return _ask(qs.is_live, _about_one(parser), wording)


class Operands(NamedTuple):
    """What a question is about."""

    inputs: Inputs
    read: Callable[[], Sequence[object]]
    names: dict[str, str]
    """What the answer calls A, B and V."""


def _about_one(parser: Parser) -> Operands:
    add_automaton(parser)
    inputs = Inputs(arguments := parse_question(parser))
    return Operands(inputs, lambda: [inputs.first()], {"A": name_of(arguments.first)})


def _about_pair(parser: Parser) -> Operands:
    add_pair(parser)
    inputs = Inputs(arguments := parse_question(parser))
    first, second = name_of(arguments.first), name_of(arguments.second)
    if first == second:
        first, second = f"{first} (A)", f"{second} (B)"
    return Operands(inputs, inputs.pair, {"A": first, "B": second})


def _about_threshold(parser: Parser) -> Operands:
    add_automaton(parser)
    parser.add_argument("threshold", type=threshold, metavar="V", help="a number such as 3, 2.5 or -1/2")
    inputs = Inputs(arguments := parse_question(parser))
    names = {"A": name_of(arguments.first), "V": spell(arguments.threshold)}
    return Operands(inputs, lambda: [inputs.first(), arguments.threshold], names)


def _ask(question: Callable[..., Verdict], about: Operands, wording: Wording) -> Status:
    (inputs, read, names), start = about, time.perf_counter()
    try:
        with searching(inputs.arguments):
            operands = read()
            verdict = ask(inputs.arguments, question, *operands)
    except LimitError as error:
        verdict = Verdict(holds=None, engine=inputs.arguments.engine, reason=str(error))
    else:
        subjects = [operand for operand in operands if isinstance(operand, Subject)]
        wording = wording.about(*kind_of(*subjects).nouns_for_words(subjects[0]))
    status = report(verdict, start, wording, names, inputs)
    for owner, value in zip(wording.values, verdict.values, strict=False):
        note_a_fall(
            inputs.typed_files.get(owner.strip("{}")), owner.format_map(names), verdict.witness, value
        )
    return status


def report(verdict: Verdict, start: float, wording: Wording, names: dict[str, str], inputs: Inputs) -> Status:
    """Deliver the verdict of work that began at `start`."""
    digits = inputs.arguments.digits

    def as_text(verdict: Verdict) -> str:
        if inputs.arguments.json:
            return json_text(verdict_record(verdict, time.perf_counter() - start), digits)
        owners = [owner.format_map(names) for owner in wording.values]
        values = list(zip(owners, verdict.values, strict=False))
        if verdict.holds is None:
            headline = f"unknown: {verdict.reason}"
        elif verdict.holds:
            headline = f"holds: {wording.holds.format_map(names)}"
        elif wording.fails:
            headline = f"fails: {wording.fails.format_map(names)}"
        else:
            headline = f"fails: {_difference(values, digits, wording.word)}"
        return answer_text(headline, verdict, values, digits)

    deliver(verdict, inputs, as_text)
    return Status.of(verdict.holds)


def _difference(values: Sequence[tuple[str, Value]], digits: int | None, word: str) -> str:
    (lower, low), (higher, high) = sorted(values, key=lambda named: named[1])
    if low == -inf:
        return f"{higher} accepts this {word}, and {lower} rejects it"
    return f"{higher} is higher than {lower} by {shown(excess(high, low), digits)} on this {word}"
