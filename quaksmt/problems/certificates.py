"""Making and checking certificates. The rules are in `checker/`; this hands it the automata.

What is particular to systems is in `system_checks.py` and `system_proofs.py`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from math import inf
from typing import Any, TypeVar

from quaksmt.checker import claims, formula_claims
from quaksmt.checker.evidence import Evidence, Part
from quaksmt.checker.formulas import Formula, FormulaEvidence, Tree
from quaksmt.checker.rejection import RejectedError
from quaksmt.checker.views import View, views_of
from quaksmt.constructions.alignment import require_named
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.formats import certificates
from quaksmt.formats.files import FilePath
from quaksmt.graph.lasso import numbered
from quaksmt.graph.prefixes import empty_prefix, highest
from quaksmt.graph.top import best_runs_of
from quaksmt.model.alphabet import Letters
from quaksmt.model.atom import Atom, place_among
from quaksmt.model.automaton import Automaton
from quaksmt.model.certificate import VERIFY, Certificate
from quaksmt.model.errors import InputError, LimitError, UndecidedError, UnsupportedError, quoted, suggestion
from quaksmt.model.expression import Expression, Operand
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, Value, exact, spell
from quaksmt.model.question import Question
from quaksmt.model.recasting import with_final_states
from quaksmt.model.results import Extremum, PropertyResult, Verdict
from quaksmt.model.valuations import read_valuation
from quaksmt.model.value_function import INF
from quaksmt.model.work import checkpoint
from quaksmt.problems.formulas import read_together
from quaksmt.subjects.registry import kind_of

_Answer = TypeVar("_Answer", Verdict, Extremum)

OPERANDS = {
    question.value: "AB"[: question.subjects] + ("V" if question.has_threshold else "")
    for question in Question
} | {VERIFY: "A"}
"""The operands of each question, as the usage of its command has them."""

_Claim = Callable[..., Value | None]
_CLAIMS: dict[Question, tuple[_Claim, _Claim | None]] = {
    Question.INCLUDED: (claims.included, formula_claims.included),
    Question.EQUIVALENT: (claims.equivalent, formula_claims.equivalent),
    Question.UNIVERSAL: (claims.universal, formula_claims.universal),
    Question.NONEMPTY: (claims.nonempty, formula_claims.nonempty),
    Question.CONSTANT: (claims.constant, formula_claims.constant),
    Question.SAFE: (claims.safe, None),
    Question.LIVE: (claims.live, None),
    Question.TOP: (claims.top, formula_claims.top),
    Question.BOTTOM: (claims.bottom, formula_claims.bottom),
}
"""The checker's rule for each question: about automata, and about expressions if it is defined for them."""

_PATIENCE = 100_000_000
"""The work for each proof, if there is no timeout."""


def check(
    certificate: Certificate | FilePath,
    question: str,
    *operands: Any,
    answer: bool | Number | None = None,
    properties: str | Iterable[str] = (),
    export: FilePath | None = None,
    timeout: float | None = None,
) -> Verdict:
    """Does `certificate`, or the file with one, prove that `question` holds of these operands?

    The question is named as its command is, and the operands are those of its function. With `answer=False`
    or "fails" the claim is that it fails. For "top" and "bottom", `answer` is the value, by default the
    certificate's own; the verdict's `values` has it. For "verify", `properties` picks some of the system's.
    If the certificate proves no such thing, the verdict is False, and its `reason` names the first step that
    fails.

    For automata it takes time about linear in the certificate. For a system it calls a SAT solver, and is
    unknown after `timeout` seconds. Both of its circuits are first written to the folder `export`.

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
    if properties and question != VERIFY:
        raise InputError(f"{question} is not about properties; leave them out, or check verify")
    options = Options.of(timeout=timeout)
    stated, parts = _answer_and_parts(
        certificate if isinstance(certificate, Certificate) else certificates.read(certificate)
    )
    try:
        with scheduled(options, grace=0):
            if question == VERIFY:
                return _check_properties(parts, stated, operands[0], answer, properties, export)
            value = _check_answer(parts, stated, Question(question), operands, answer, export)
    except RejectedError as failure:
        return Verdict(holds=False, engine="checker", reason=str(failure))
    except LimitError as error:
        return Verdict(holds=None, engine="checker", reason=str(error))
    return Verdict(holds=True, engine="checker", values=() if value is None else (value,))


def _check_answer(
    parts: Sequence[Part],
    stated: str,
    question: Question,
    operands: Sequence[Any],
    answer: bool | Number | None,
    export: FilePath | None,
) -> Value | None:
    """Raise `RejectedError` unless the parts prove the answer. For an extremum, return the value."""
    holds = question.is_extremum or _claims_to_hold(answer)
    claimed = _claimed_value(answer) if question.is_extremum and answer is not None else None
    operands = read_together(operands)
    if _is_about_system(question, operands):
        from quaksmt.problems.system_checks import SystemEvidence

        evidence: Evidence = SystemEvidence(parts, export)
        arguments: Sequence[object] = [question, holds, *_quantity_and_threshold(question, operands)]
        rule: _Claim = SystemEvidence.quantity
    elif export is not None:
        raise InputError("only a proof about a system has circuits to export; leave that out")
    else:
        evidence, rule = FormulaEvidence(parts), _follow
        arguments = [question, holds, _arguments(question, operands, stated)]
    if not question.is_extremum and stated != ("holds" if holds else "fails"):
        raise RejectedError(f"it is for the answer {quoted(stated)}")
    with _reading(evidence):
        value = rule(evidence, *arguments)
        if value is not None and claimed not in (None, value):
            raise RejectedError(f"the value is {spell(value)}")
        if value is not None and stated != spell(value):
            raise RejectedError(f"the value is {spell(value)}, but the certificate says {quoted(stated)}")
    return value


def _check_properties(
    parts: Sequence[Part],
    stated: str,
    system: Any,
    answer: bool | Number | None,
    names: str | Iterable[str],
    export: FilePath | None,
) -> Verdict:
    """A witness circuit proves the safety properties. If others are claimed too, the verdict is unknown."""
    from quaksmt.problems.system_checks import SystemEvidence
    from quaksmt.problems.verification import chosen_properties

    if not _claims_to_hold(answer):
        raise InputError("a property that fails has a trace, and no certificate; write it with --trace")
    chosen = chosen_properties(system, names)
    if not (covered := [own for own in chosen if own.is_safety]):
        raise UnsupportedError(
            "a witness circuit proves safety properties, and here is none that can be read"
        )
    if stated != "holds":
        raise RejectedError(f"it is for the answer {quoted(stated)}")
    with _reading(evidence := SystemEvidence(parts, export)):
        evidence.safety(system, covered)
    results = tuple(PropertyResult(own.name, own.is_safety or None) for own in chosen)
    if others := [own.name for own in chosen if not own.is_safety]:
        reason = f"the safety properties are proved, but it says nothing of {quoted(others[0])}"
        return Verdict(holds=None, engine="checker", reason=reason, properties=results)
    return Verdict(holds=True, engine="checker", properties=results)


@contextmanager
def _reading(evidence: Evidence) -> Iterator[None]:
    """In this block, a failure names the part of the certificate that causes it."""
    try:
        yield
    except RejectedError as failure:
        raise RejectedError(f"part {evidence.taken}: {failure}" if evidence.taken else str(failure)) from None
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError, RecursionError) as error:
        cause = error if type(error) is ValueError else repr(error)
        raise InputError(
            f"part {evidence.taken} of the certificate is malformed ({cause!s:.100}); write it again"
        ) from None


def _is_about_system(question: Question, operands: Sequence[Any]) -> bool:
    subjects = operands[: question.subjects]
    kind_of(*subjects)
    return any(subject._mentions_system for subject in subjects)


def _quantity_and_threshold(question: Question, operands: Sequence[Any]) -> list[Any]:
    if not (question.is_extremum or question.has_threshold):
        raise UnsupportedError(
            "of a system, only top, bottom, universal, nonempty and verify have certificates; ask about the "
            "quantity's automaton(), which `quaksmt convert` writes"
        )
    return [operands[0], *(exact(threshold, "threshold") for threshold in operands[1:])]


def _answer_and_parts(certificate: Certificate) -> tuple[str, Sequence[Part]]:
    match certificate.content:
        case {"answer": str(stated), "parts": [*parts]}:
            return stated, parts
    raise InputError("the certificate lacks its answer or its parts; make one with certificate=True")


def _claims_to_hold(answer: object) -> bool:
    if answer in (None, True, "holds"):
        return True
    if answer in (False, "fails"):
        return False
    raise InputError(f'{quoted(answer)} is no answer to this question; give True, False, "holds" or "fails"')


def _claimed_value(answer: Number) -> Value:
    return float(str(answer)) if answer in (inf, -inf, "inf", "-inf") else exact(answer, "value")


def certified(answer: _Answer, question: Question, operands: Sequence[Any], options: Options) -> _Answer:
    """`answer` with a certificate, or with the reason why it has none."""
    outcome = answer.holds if isinstance(answer, Verdict) else answer.value
    try:
        if outcome is None:
            raise UndecidedError("the answer is unknown")
        spelt = {True: "holds", False: "fails"}[outcome] if isinstance(outcome, bool) else spell(outcome)
        with scheduled(options, grace=0):
            parts = _parts(answer, question, operands, options, spelt)
    except (UndecidedError, UnsupportedError, RejectedError) as error:
        return answer._replace(uncertified=str(error), _invariant=None)
    return answer._replace(certificate=certificates.of_parts(question.value, spelt, parts), _invariant=None)


def _parts(
    answer: Verdict | Extremum, question: Question, operands: Sequence[Any], options: Options, spelt: str
) -> list[Part]:
    if _is_about_system(question, operands):
        from quaksmt.problems.system_proofs import quantity_parts

        return quantity_parts(answer, question, options, *_quantity_and_threshold(question, operands))
    from quaksmt.engines.proofs.formulas import FormulaProver

    arguments = _arguments(question, operands, spelt)
    known = _known_parts(answer, question, operands, options)
    prover = FormulaProver(known, _PATIENCE if options.deadline is None else None)
    _follow(prover, question, spelt != "fails", arguments)
    return prover.parts


def _follow(evidence: Evidence, question: Question, holds: bool, arguments: Sequence[object]) -> Value | None:
    """Apply the checker's rule to `evidence`. For an extremum, return the value that it proves."""
    about_automata, about_expressions = _CLAIMS[question]
    claim = about_expressions if isinstance(arguments[0], Formula) else about_automata
    assert claim is not None
    return claim(evidence, *arguments) if question.is_extremum else claim(evidence, holds, *arguments)


def _arguments(question: Question, operands: Sequence[Any], answer: str) -> list[object]:
    subjects = operands[: question.subjects]
    thresholds = [exact(threshold, "threshold") for threshold in operands[len(subjects) :]]
    if not any(isinstance(subject, Expression) for subject in subjects):
        if (height := _height(question, thresholds, answer)) is not None:
            subjects = [kind_of(subject).capped(subject, height) for subject in subjects]
        return [*_views([_flat(subject, question) for subject in subjects]), *thresholds]
    if _CLAIMS[question][1] is None:
        raise UnsupportedError(f"{question} is not defined for expressions; give a flat automaton")
    automata: list[Automaton] = []
    trees = [_tree(Expression._of(subject)._without_cheapest, automata) for subject in subjects]
    views = _views(list(map(with_final_states, automata)))
    return [*(Formula(tree, views) for tree in trees), *thresholds]


def _height(question: Question, thresholds: Sequence[Fraction], answer: str) -> Fraction | None:
    """The size beyond which values can be cut off without changing a claim about one number. `check` makes
    sure that the `answer` is the value that is proved."""
    if not question.is_extremum:
        return abs(thresholds[0]) if thresholds else None
    if answer == ("-inf" if question is Question.TOP else "inf"):
        return Fraction(0)
    with suppress(InputError):
        return abs(exact(answer, "value"))
    return None


def _views(automata: Sequence[Automaton]) -> list[View]:
    if any(automaton.value_function.own_factors for automaton in automata):
        raise UnsupportedError("the checker has no rule for discounts that depend on the letter")
    if named := [x for automaton in automata if automaton.propositions is None for x in automaton.alphabet]:
        propositions = [name for automaton in automata for name in automaton.propositions or ()]
        require_named(propositions, Letters(dict.fromkeys(named)))
    return views_of(automata)


def _tree(operand: Operand, automata: list[Automaton]) -> Tree:
    """An automaton goes by its place in `automata`, which it joins if it is new."""
    if isinstance(operand, Expression):
        if operand._is_constraint:
            raise UnsupportedError("the checker has no rule for constraints")
        return operand._operator, *(_tree(inner, automata) for inner in operand._operands)
    return place_among(operand.automaton, automata) if isinstance(operand, Atom) else operand


def _flat(subject: Any, question: Question) -> Automaton:
    """The subject as a flat automaton, with final states or no acceptance. A certificate is about this
    automaton, so all that makes it is trusted."""
    subject = kind_of(subject).flattened(subject)
    if question in (Question.SAFE, Question.LIVE) and subject.rejects:
        from quaksmt.constructions.rejection import rejecting_nothing

        return rejecting_nothing(subject, question)
    return with_final_states(subject)


def _known_parts(
    answer: Verdict | Extremum, question: Question, operands: Sequence[Any], options: Options
) -> list[Part]:
    """The parts that the first search has found: which case of the claim applies, and its words."""
    subjects, word = operands[: question.subjects], answer.witness
    is_formula = any(isinstance(subject, Expression) for subject in subjects)
    if question in (Question.TOP, Question.NONEMPTY) and not is_formula:
        return []
    if isinstance(answer, Extremum):
        return (
            [{"part": "none"}] if answer.value in (inf, -inf) else [{"part": "some"}, _word(word, subjects)]
        )
    if question is Question.CONSTANT and is_formula:
        best = _known_parts(
            kind_of(*subjects).top_value(subjects[0], options), Question.TOP, subjects, options
        )
        return best if answer.holds else [*best[1:], _word(word, subjects)]
    if question.is_universal_claim(answer.holds):
        return []
    if question is Question.LIVE and isinstance(word, Lasso):
        word = Lasso(_hopeless_prefix(subjects[0], word), word.loop)
    if question is Question.EQUIVALENT:
        return [{"part": "first" if answer.values[0] > answer.values[1] else "second"}, _word(word, subjects)]
    goal = [{"part": "goal", "value": spell(answer.values[0])}] if question is Question.SAFE else []
    return [_word(word, subjects), *goal]


def _word(word: Word | None, subjects: Sequence[Any]) -> Part:
    if not isinstance(word, Lasso):
        raise UnsupportedError("no lasso shows the answer, and the format has no other words")
    leaves = (
        [atom.automaton for atom, _ in s._leaves()] if isinstance(s, Expression) else [s] for s in subjects
    )
    is_named = any(automaton.propositions is None for automata in leaves for automaton in automata)

    def spelt(letter: str) -> object:
        return letter if is_named else [name for name, holds in read_valuation(letter).items() if holds]

    return {"part": "word", "stem": list(map(spelt, word.stem)), "loop": list(map(spelt, word.loop))}


def _hopeless_prefix(automaton: Automaton, word: Lasso) -> tuple[str, ...]:
    if automaton.value_function.is_discounted or automaton.value_function == INF:
        return word.stem
    prefix, best, letters = empty_prefix(automaton), best_runs_of(automaton), word.stem
    admitting = automaton._tables.alphabet.admitting
    prefix.extend(*numbered(letters, admitting))
    while highest(prefix, best) == best.value(0):
        checkpoint()
        prefix.extend(*numbered(word.loop, admitting))
        letters += word.loop
    return letters
