"""Making and checking certificates. The rules are in `checker/`; this hands it the automata."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any, TypeVar

from quaksmt.checker import claims
from quaksmt.checker.claims import Evidence, Part
from quaksmt.checker.rejection import RejectedError
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.formats.files import FilePath
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.certificate import FORMAT, Certificate
from quaksmt.model.errors import InputError, UndecidedError, UnsupportedError, quoted, suggestion
from quaksmt.model.kinds import kind_among
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, Value, exact, spell
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.translation import with_final_states
from quaksmt.model.valuations import read_valuation
from quaksmt.model.work import checkpoint

_Answer = TypeVar("_Answer", Verdict, Extremum)

OPERANDS = {"included": "AB", "equivalent": "AB", "universal": "AV", "nonempty": "AV"}
OPERANDS |= dict.fromkeys(("constant", "safe", "live", "top", "bottom"), "A")

_PATIENCE = 100_000_000
"""The work for each proof, if there is no timeout."""


def check(
    certificate: Certificate | FilePath, question: str, *operands: Any, answer: bool | Number | None = None
) -> Verdict:
    """Does `certificate`, or the file with one, prove that `question` holds of these automata?

    The question is named as its command is, and the operands are those of its function. With `answer=False`
    the claim is that it fails. For "top" and "bottom", `answer` is the value, by default the certificate's
    own; the verdict's `values` has it. If the certificate proves no such thing, the verdict is False, and its
    `reason` names the first step that fails. It takes time about linear in the certificate.

    >>> import quaksmt as qs
    >>> server, budget = qs.load("server.txt", "Sup"), qs.load("budget.txt", "Sup")
    >>> proof = qs.is_included(server, budget, certificate=True).certificate
    >>> check(proof, "included", server, budget).holds
    True
    >>> check(proof, "included", server, qs.load("lean-budget.txt", "Sup")).holds
    False
    """
    if question not in OPERANDS:
        raise InputError(
            f"{quoted(question)} has no certificates; {suggestion(str(question), list(OPERANDS))}"
        )
    if len(operands) != len(OPERANDS[question]):
        raise InputError(f"{question} takes the operands {' '.join(OPERANDS[question])}; give those")
    if not isinstance(certificate, Certificate):
        from quaksmt.formats import certificates

        certificate = certificates.read(certificate)
    is_extremum, evidence = question in ("top", "bottom"), Evidence(certificate.content["parts"])
    claimed = answer is not False if not is_extremum or answer is None else _claimed_value(answer)
    try:
        arguments = _arguments(question, operands)
        if not is_extremum and certificate.content["answer"] != ("holds" if claimed else "fails"):
            raise RejectedError(f"it is for the answer {quoted(certificate.content['answer'])}")
        try:
            value = _follow(evidence, question, bool(claimed), arguments)
        except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError, RecursionError) as error:
            raise InputError(
                f"part {evidence.taken} of the certificate is malformed ({error!r:.100}); write it again"
            ) from None
        if is_extremum and answer is not None and value != claimed:
            raise RejectedError(f"the value is {spell(value)}")
    except RejectedError as failure:
        return Verdict(
            holds=False,
            engine="checker",
            reason=f"part {evidence.taken}: " * bool(evidence.taken) + str(failure),
        )
    return Verdict(holds=True, engine="checker", values=(value,) * is_extremum)


def _claimed_value(answer: Number) -> Value:
    return float(str(answer)) if answer in (inf, -inf, "inf", "-inf") else exact(answer, "value")


def certified(answer: _Answer, question: str, operands: Sequence[Any], options: Options) -> _Answer:
    """`answer` with a certificate, or with the reason why it has none."""
    from quaksmt.engines.proofs.prover import Prover

    outcome = answer.holds if isinstance(answer, Verdict) else answer.value
    try:
        if outcome is None:
            raise UndecidedError("the answer is unknown")
        with scheduled(options, grace=0):
            arguments = _arguments(question, operands)
            prover = Prover(
                _known_parts(answer, question, operands), _PATIENCE if options.deadline is None else None
            )
            _follow(prover, question, bool(outcome), arguments)
    except (UndecidedError, UnsupportedError, RejectedError) as error:
        return answer._replace(uncertified=str(error))
    spelt = {True: "holds", False: "fails"}[outcome] if isinstance(outcome, bool) else spell(outcome)
    content = {"quaksmt certificate": FORMAT, "question": question, "answer": spelt, "parts": prover.parts}
    return answer._replace(certificate=Certificate(content=content))


def _follow(evidence: Evidence, question: str, holds: bool, arguments: Sequence[object]) -> Value:
    value: Value = getattr(claims, question)(
        evidence, *[holds] * (question not in ("top", "bottom")), *arguments
    )
    return value


def _arguments(question: str, operands: Sequence[Any]) -> list[object]:
    count = 2 if OPERANDS[question] == "AB" else 1
    automata = [_flat(subject, question) for subject in operands[:count]]
    return [*claims.views_of(automata), *(exact(threshold, "threshold") for threshold in operands[count:])]


def _flat(subject: Any, question: str) -> Automaton:
    """With final states or no acceptance. A certificate is about this automaton, so all that makes it is
    trusted."""
    if kind := kind_among([subject]):
        if kind.module == "expressions":
            raise UnsupportedError("the format has no proofs about expressions")
        from quaksmt.problems.building import flatten

        subject = flatten(subject)
    require_automata(subject)
    if question in ("safe", "live") and subject.acceptance:
        from quaksmt.constructions.rejection import rejecting_nothing

        return rejecting_nothing(subject, question)
    return with_final_states(subject)


def _known_parts(answer: Verdict | Extremum, question: str, operands: Sequence[Any]) -> list[Part]:
    """Those that the first search has found."""
    word = answer.witness
    if question in ("top", "nonempty") or getattr(answer, "holds", None):
        return []
    if isinstance(answer, Extremum) and answer.value == inf:
        return [{"part": "none"}]
    if not isinstance(word, Lasso):
        raise UnsupportedError("no lasso shows the answer, and the format has no other words")
    if question == "live" and not (
        operands[0].value_function.is_discounted or operands[0].value_function == "Inf"
    ):
        word = Lasso(_hopeless_prefix(operands[0], word), word.loop)
    is_named = any(
        getattr(operand, "propositions", None) is None
        for operand in operands
        if not isinstance(operand, Fraction)
    )
    spelt = (
        [x if is_named else [n for n, holds in read_valuation(x).items() if holds] for x in part]
        for part in (word.stem, word.loop)
    )
    parts: list[Part] = [{"part": "word", **dict(zip(("stem", "loop"), spelt, strict=True))}]
    if isinstance(answer, Extremum):
        return [{"part": "some"}, *parts]
    if question == "equivalent":
        return [{"part": "first" if answer.values[0] > answer.values[1] else "second"}, *parts]
    return [*parts, {"part": "goal", "value": spell(answer.values[0])}] if question == "safe" else parts


def _hopeless_prefix(automaton: Automaton, word: Lasso) -> tuple[str, ...]:
    from quaksmt.problems.monitor import Monitor

    monitor = Monitor(automaton)
    best, letters = monitor.highest, word.stem
    monitor.feed(letters)
    while monitor.highest == best:
        checkpoint()
        monitor.feed(word.loop)
        letters += word.loop
    return letters
