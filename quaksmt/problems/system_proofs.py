"""Making the parts of a certificate about a system. `system_checks.py` says what they must show."""

import warnings
from base64 import b64encode
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil, inf
from typing import TypeVar

from quaksmt.checker.evidence import Part
from quaksmt.engines.certifying import tuning
from quaksmt.engines.certifying.prover import prove_claim
from quaksmt.engines.certifying.witnesses import model_of, witness_circuit
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled, within
from quaksmt.formats import certificates, executions
from quaksmt.formats.aiger.writer import write
from quaksmt.model.certificate import Certificate
from quaksmt.model.errors import UndecidedError, quoted
from quaksmt.model.numbers import Value, spell
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution, Step
from quaksmt.model.systems.system import System
from quaksmt.model.systems.transition_system import Property
from quaksmt.model.work import Work, finish
from quaksmt.problems.system_checks import own_file
from quaksmt.subjects.registry import kind_of
from quaksmt.subjects.systems.claims import bound_claim, certifiable, safety_claim, weight_unit
from quaksmt.subjects.systems.properties import Finding

_Result = TypeVar("_Result")


def quantity_parts(
    answer: Verdict | Extremum, question: Question, options: Options, subject: Subject, *threshold: Fraction
) -> list[Part]:
    """The parts that prove a known answer about a quantity."""
    certifiable(subject)
    is_top = question in (Question.TOP, Question.NONEMPTY)
    if isinstance(answer, Extremum):
        empty, parts = -inf if is_top else inf, []
        if answer.lower != empty:
            parts.append(_execution(answer.witness))
        if answer.lower != -empty:
            parts.append(_bound(answer, subject, answer.lower, options, is_ceiling=is_top))
        return parts
    if not question.is_universal_claim(answer.holds):
        return [_execution(answer.witness)]
    if not is_top:
        return [_bound(answer, subject, threshold[0], options, is_ceiling=False)]
    quantity, valuation = certifiable(subject)
    if not valuation.value_function.is_average:
        unit = weight_unit(quantity)
        return [_bound(answer, subject, (ceil(threshold[0] / unit) - 1) * unit, options, is_ceiling=True)]
    # Means have no greatest value below the threshold, so the ceiling must be searched for.
    top = kind_of(subject).top_value(subject, options)
    if top.upper >= threshold[0]:
        raise UndecidedError(f"no ceiling below the threshold was found: {top.reason}")
    return [_bound(top, subject, top.upper, options, is_ceiling=True)]


def with_safety_certificate(
    verdict: Verdict, system: System, findings: Mapping[Property, Finding], options: Options
) -> Verdict:
    """The verdict of `verify` with a proof of its safety properties, or with the reason why there is none."""
    covered = [own for own in findings if own.is_safety]
    if not covered:
        return verdict._replace(uncertified="a witness circuit proves only a file's own safety properties")
    if unproved := [own for own in covered if not findings[own].holds]:
        answer = "is unknown" if findings[unproved[0]].holds is None else "fails, as its trace shows"
        way_out = "; pick those that hold with --property" if len(unproved) < len(covered) else ""
        return verdict._replace(uncertified=f"{quoted(unproved[0].name)} {answer}{way_out}")
    try:
        with scheduled(options, grace=0):
            certificate = _safety_certificate(system, covered, findings[covered[0]].proof, options)
    except UndecidedError as error:
        return verdict._replace(uncertified=str(error))
    if others := [own.name for own in findings if not own.is_safety]:
        warnings.warn(
            f"the certificate proves only safety properties, and not {quoted(others[0])}", stacklevel=3
        )
    return verdict._replace(certificate=certificate)


def _safety_certificate(
    system: System, properties: Sequence[Property], known: Invariant | None, options: Options
) -> Certificate:
    _, claim, invariant = _in_time(
        prove_claim(safety_claim(system, properties), known, options.solver), options
    )
    if (file := own_file(system, properties)) is not None:
        return certificates.of_witness_circuit(witness_circuit(file[1], invariant, by_name=False))
    model = model_of(claim)
    return certificates.of_witness_circuit(witness_circuit(model, invariant, by_name=True), write(model))


def _execution(witness: object) -> Part:
    if not isinstance(witness, Execution):
        raise UndecidedError("no execution that attains the value was found")
    # The replay works out the rest anew.
    bare = witness._with_steps(Step(step.state, step.action, step.inputs) for step in witness.steps())
    return {"part": "execution", **executions.as_record(bare)}


def _bound(
    answer: Verdict | Extremum, subject: Subject, value: Value, options: Options, *, is_ceiling: bool
) -> Part:
    system = bound_claim(subject, value, is_ceiling=is_ceiling)
    allowed, claim, invariant = _in_time(prove_claim(system, answer._invariant, options.solver), options)
    circuit = witness_circuit(model_of(claim), invariant, by_name=True)
    return {
        "part": "bound",
        "value": spell(value),
        **allowed._asdict(),
        "circuit": b64encode(circuit).decode(),
    }


def _in_time(work: Work[_Result], options: Options) -> _Result:
    result = finish(work if options.deadline is not None else within(tuning.PATIENCE, work))
    if result is None:
        raise UndecidedError(
            "no proof was found with the usual effort; give a --timeout to search for longer"
        )
    return result
