"""The commands that answer yes, no or unknown."""

import time
from argparse import Namespace
from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import quaksmt as qs
from quaksmt.cli.answers import answer_text, json_text, shown, verdict_record
from quaksmt.cli.arguments import threshold
from quaksmt.cli.asking import Operands, ask, deliver, parse_question
from quaksmt.cli.inputs import Inputs, add_automaton, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.sinks import note_fall_to_sink
from quaksmt.cli.status import ExitStatus
from quaksmt.model.numbers import Value, excess, spell
from quaksmt.model.results import Verdict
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


def included(parser: Parser) -> ExitStatus:
    return _ask_about_pair(parser, qs.is_included, INCLUDED)


def equivalent(parser: Parser) -> ExitStatus:
    wording = Wording("{A} equals {B} on every word", None, ("{A}", "{B}"))
    return _ask_about_pair(parser, qs.is_equivalent, wording, is_symmetric=True)


def universal(parser: Parser) -> ExitStatus:
    return _ask_about_threshold(parser, qs.is_universal, UNIVERSAL)


def nonempty(parser: Parser) -> ExitStatus:
    wording = Wording("{A} is at least {V} on this word", "{A} is below {V} on every word")
    return _ask_about_threshold(parser, qs.is_nonempty, wording)


def constant(parser: Parser) -> ExitStatus:
    wording = Wording("{A} has the same value on every word", "{A} is below its top value on this word")
    return _ask_about_one(parser, qs.is_constant, wording)


def safe(parser: Parser) -> ExitStatus:
    wording = Wording(
        "{A} equals its safety closure on every word", None, ("the closure", "{A}"), is_about_all_words=True
    )
    return _ask_about_one(parser, qs.is_safe, wording)


def live(parser: Parser) -> ExitStatus:
    wording = Wording(
        "every prefix can be continued to the top value of {A}",
        "a prefix of this word cannot be continued to the top value of {A}",
        ("the closure",),
        is_about_all_words=True,
    )
    return _ask_about_one(parser, qs.is_live, wording)


def _ask_about_one(parser: Parser, question: Callable[..., Verdict], wording: Wording) -> ExitStatus:
    add_automaton(parser)
    inputs = Inputs(parse_question(parser))
    return _ask(question, lambda: [inputs.first()], wording, inputs)


def _ask_about_pair(
    parser: Parser, question: Callable[..., Verdict], wording: Wording, *, is_symmetric: bool = False
) -> ExitStatus:
    add_pair(parser)
    inputs = Inputs(parse_question(parser))
    return _ask(question, inputs.equal_pair if is_symmetric else inputs.pair, wording, inputs)


def _ask_about_threshold(parser: Parser, question: Callable[..., Verdict], wording: Wording) -> ExitStatus:
    add_automaton(parser)
    parser.add_argument("threshold", type=threshold, metavar="V", help="a number such as 3, 2.5 or -1/2")
    inputs = Inputs(arguments := parse_question(parser))
    return _ask(question, lambda: [inputs.first(), arguments.threshold], wording, inputs)


def _ask(question: Callable[..., Verdict], read: Operands, wording: Wording, inputs: Inputs) -> ExitStatus:
    arguments, start = inputs.arguments, time.perf_counter()
    verdict = ask(question, read, arguments, Verdict(holds=None, engine=arguments.engine))
    if verdict.holds is not None:
        wording = wording.about(*kind_of(*inputs.subjects).nouns_for_words(inputs.subjects[0]))
    status, names = report(verdict, start, wording, inputs), _names(arguments)
    for owner, value in zip(wording.values, verdict.values, strict=False):
        automaton = inputs.hand_written.get(owner.strip("{}"))
        note_fall_to_sink(automaton, owner.format_map(names), verdict.witness, value)
    return status


def _names(arguments: Namespace) -> dict[str, str]:
    """What an answer calls A, and B or V."""
    first = name_of(arguments.first)
    if arguments.second is None:
        return {"A": first} if arguments.threshold is None else {"A": first, "V": spell(arguments.threshold)}
    second = name_of(arguments.second)
    return {"A": f"{first} (A)", "B": f"{second} (B)"} if first == second else {"A": first, "B": second}


def report(verdict: Verdict, start: float, wording: Wording, inputs: Inputs) -> ExitStatus:
    """Deliver the verdict of work that began at `start`."""
    digits, names = inputs.arguments.digits, _names(inputs.arguments)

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
    return ExitStatus.of(verdict.holds)


def _difference(values: Sequence[tuple[str, Value]], digits: int | None, word: str) -> str:
    (lower, low), (higher, high) = sorted(values, key=lambda named: named[1])
    if low == -inf:
        return f"{higher} accepts this {word}, and {lower} rejects it"
    return f"{higher} is higher than {lower} by {shown(excess(high, low), digits)} on this {word}"
