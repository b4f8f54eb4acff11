"""The commands that answer yes, no or unknown."""

import time
from argparse import Namespace
from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import quaksmt as qs
from quaksmt.cli.answers import print_answer, print_json, shown, verdict_record
from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords, threshold
from quaksmt.cli.certificates import add_certificate, save_certificate
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair, name_of
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.sinks import note_a_fall
from quaksmt.cli.status import Status
from quaksmt.cli.systems import add_trace, save_trace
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
    """Whatever the subject, as a system's actions spell them."""

    def about(self, word: str, counted: str) -> "Wording":
        """With another noun for a word, and one for those that a question about one subject ranges over."""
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
    return _ask(qs.is_equivalent, _about_pair(parser), wording)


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


class Matter(NamedTuple):
    """What a question is about."""

    arguments: Namespace
    load: Callable[[Inputs], Sequence[object]]
    """Gives the question's operands."""
    names: dict[str, str]


def _about_one(parser: Parser) -> Matter:
    add_automaton(parser)
    arguments = _parse(parser)
    return Matter(arguments, lambda inputs: [inputs.first()], {"A": name_of(arguments.first)})


def _about_pair(parser: Parser) -> Matter:
    add_pair(parser)
    arguments = _parse(parser)
    first, second = name_of(arguments.first), name_of(arguments.second)
    if first == second:
        first, second = f"{first} (A)", f"{second} (B)"
    return Matter(arguments, Inputs.pair, {"A": first, "B": second})


def _about_threshold(parser: Parser) -> Matter:
    add_automaton(parser)
    parser.add_argument("threshold", type=threshold, metavar="V", help="a number such as 3, 2.5 or -1/2")
    arguments = _parse(parser)
    names = {"A": name_of(arguments.first), "V": spell(arguments.threshold)}
    return Matter(arguments, lambda inputs: [inputs.first(), arguments.threshold], names)


def _parse(parser: Parser) -> Namespace:
    add_given(parser)
    add_json(parser)
    add_digits(parser)
    add_search(parser)
    add_certificate(parser)
    add_trace(parser)
    return parser.parse()


def _ask(question: Callable[..., Verdict], matter: Matter, wording: Wording) -> Status:
    arguments, start, inputs = matter.arguments, time.perf_counter(), Inputs(matter.arguments)
    try:
        with watching(arguments.verbose):
            operands = matter.load(inputs)
            verdict = question(*operands, **search_keywords(arguments))
    except (MemoryError, LimitError) as error:
        operands, verdict = (
            (),
            Verdict(
                holds=None,
                engine=arguments.engine,
                reason=str(error) if isinstance(error, LimitError) else "out of memory",
            ),
        )
    if subjects := [operand for operand in operands if isinstance(operand, Subject)]:
        wording = wording.about(*kind_of(*subjects).nouns_for_words(subjects[0]))
    save_certificate(verdict, arguments)
    if arguments.trace:
        save_trace(arguments.trace, verdict.witness, inputs.system)
    status = report(verdict, start, wording, matter.names, arguments)
    for owner, value in zip(wording.values, verdict.values, strict=False):
        note_a_fall(
            inputs.listed.get(owner.strip("{}")), owner.format_map(matter.names), verdict.witness, value
        )
    return status


def report(
    verdict: Verdict, start: float, wording: Wording, names: dict[str, str], arguments: Namespace
) -> Status:
    """Print the verdict of work that began at `start`."""
    if arguments.json:
        print_json(verdict_record(verdict, time.perf_counter() - start), arguments.digits)
    else:
        _print_verdict(verdict, wording, names, arguments.digits)
    return {True: Status.OK, False: Status.FAILS, None: Status.UNKNOWN}[verdict.holds]


def _print_verdict(verdict: Verdict, wording: Wording, names: dict[str, str], digits: int | None) -> None:
    owners = [owner.format_map(names) for owner in wording.values]
    values = list(zip(owners, verdict.values, strict=False))
    if verdict.holds is None:
        headline = f"unknown: {verdict.reason}"
    elif verdict.holds:
        headline = f"holds: {wording.holds.format_map(names)}"
    else:
        sentence = (
            wording.fails.format_map(names) if wording.fails else _difference(values, digits, wording.word)
        )
        headline = f"fails: {sentence}"
    print_answer(headline, verdict, values, digits)


def _difference(values: Sequence[tuple[str, Value]], digits: int | None, word: str) -> str:
    (lower, low), (higher, high) = sorted(values, key=lambda named: named[1])
    if low == -inf:
        return f"{higher} accepts this {word}, and {lower} rejects it"
    return f"{higher} is higher than {lower} by {shown(excess(high, low), digits)} on this {word}"
