"""Certificates about systems: true answers get one, and no false claim has one."""

import json
from collections import Counter
from fractions import Fraction
from math import inf

import pytest

import quaksmt as qs
from quaksmt.campaign.crosscheck.sampling import FUNCTIONS, random_questions
from quaksmt.checker.system_claims import Allowances
from quaksmt.engines.certifying import tuning
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.model.certificate import Certificate
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.model.work import finish
from quaksmt.reference import systems as reference
from quaksmt.subjects.systems.claims import bound_claim, certifiable
from tests.shared import EXAMPLES
from tests.systems.test_verify import CHAIN, NAMES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
UNDISCOUNTED = [function for function in FUNCTIONS if not function.is_discounted]
EXTREMA = {"top": qs.top_value, "bottom": qs.bottom_value}


def questions(seed, count, problems, kinds=("protocols", "models", "circuits", "tables")):
    """Random questions about one measure or delay."""
    for question in random_questions(seed, count, problems, UNDISCOUNTED, kinds):
        try:
            certifiable(question.automata[0])
        except UnsupportedError:
            continue
        yield question


def stricter(value, problem):
    """A bound that the extreme value just breaks, or None if there is none."""
    sign = 1 if problem == "top" else -1
    if value == -sign * inf:
        return None
    return Fraction(sign * 9) if value == sign * inf else value - sign * Fraction(1, 1000)


def altered(certificate, answer=None, **fields):
    """The certificate with these fields in its last part."""
    content = json.loads(qs.dumps(certificate))
    content["parts"][-1] |= fields
    return Certificate(content=content | {"answer": answer or content["answer"]})


@pytest.mark.parametrize("method", ["table", "solver"])
@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_random_value_is_certified_and_its_proof_shows_no_other(seed, method, monkeypatch):
    if method == "solver":
        monkeypatch.setattr(tuning, "MOST_STATES", 0)
        monkeypatch.setattr(tuning, "FEW_STATES", 0)
    monkeypatch.setattr(tuning, "PATIENCE", 500_000)
    tally = Counter()
    for question in questions(seed, 40, list(EXTREMA)):
        (quantity,), problem = question.automata, question.problem
        found = EXTREMA[problem](quantity, certificate=True)
        tally["asked"] += 1
        if found.certificate is None:
            continue
        tally["certified"] += 1
        assert qs.check(found.certificate, problem, quantity).values == (found.value,), question.name
        bound = found.certificate.content["parts"][-1]
        if bound["part"] == "bound" and (false := stricter(found.value, problem)) not in (None, inf, -inf):
            # The witness circuit alone must be refused, without the execution that contradicts it.
            claim, answer = ("nonempty", "fails") if problem == "top" else ("universal", "holds")
            content = {"answer": answer, "parts": [bound | {"value": spell(false)}]}
            threshold = false + Fraction(1, 2000) if problem == "top" else false
            verdict = qs.check(Certificate(content=content), claim, quantity, threshold, answer=answer)
            assert "the condition" in verdict.reason, question.name
            tally["refused"] += 1
    assert tally["certified"] >= 0.85 * tally["asked"] and tally["refused"] >= 15


@pytest.mark.parametrize("seed", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_circuit_of_a_false_bound_is_unsafe_whatever_the_allowances(seed):
    """So no witness circuit at all could prove it."""
    refuted = 0
    for question in questions(seed, 50, list(EXTREMA), ["protocols", "circuits", "tables"]):
        (quantity,), problem = question.automata, question.problem
        value = (reference.top_value if problem == "top" else reference.bottom_value)(quantity).value
        if (bound := stricter(value, problem)) is None:
            continue
        claim = bound_claim(quantity, bound, is_ceiling=problem == "top")
        for allowed in Allowances(), Allowances(rounds=2, credit=3, backlog=2):
            safety = claim.as_safety(allowed)
            with SafetyProver(None) as prover:
                assert isinstance(finish(prover.reach(safety.circuit, safety.bad)), Trace), question.name
        refuted += 1
    assert refuted >= 25


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_random_thresholds_are_certified_for_their_answer_alone(engine):
    answers = Counter()
    for question in questions(5, 30, ["universal", "nonempty"], ["circuits", "tables"]):
        ask = qs.is_universal if question.problem == "universal" else qs.is_nonempty
        verdict = ask(*question.operands, engine=engine, certificate=True, timeout=20)
        claim = question.problem, *question.operands
        assert qs.check(verdict.certificate, *claim, answer=verdict.holds), question.name
        lie = altered(verdict.certificate, "fails" if verdict.holds else "holds")
        assert qs.check(lie, *claim, answer=not verdict.holds).holds is False
        answers[question.problem, verdict.holds] += 1
    assert len(answers) == 4


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_the_safety_properties_of_random_circuits_are_certified(engine):
    proved = 0
    for question in random_questions(6, 40, ["verify"], FUNCTIONS, ["circuits", "medium", "protocols"]):
        (system,) = question.automata
        safety = [own.name for own in system._source.properties() if own.is_safety]
        results = qs.verify(system, properties=safety, engine=engine).properties if safety else ()
        if true := [own.name for own in results if own.holds]:
            proof = qs.verify(system, properties=true, engine=engine, certificate=True).certificate
            assert qs.check(proof, "verify", system, properties=true), question.name
            assert qs.check(proof, "verify", system, properties=safety).holds == (true == safety)
            proved += 1
    assert proved >= 8


@pytest.mark.parametrize("engine", ["auto", "explicit", "symbolic"])
@pytest.mark.parametrize(
    ("file", "arguments", "keywords", "problem", "value"),
    [
        ("arbiter.nm", ("w0", "[serve0]", "time"), {}, "top", 4),
        ("arbiter.aag", ("pending[*]", "grant[*]"), {}, "top", 3),
        ("disk.nm", ("queue>0", "[serve]"), {}, "top", inf),
        ("lock.nm", ("p=1", "p=2"), {"value_function": "Inf"}, "bottom", 1),
        ("lock.nm", ("false", "p=2"), {"value_function": "Inf"}, "bottom", inf),
        ("fifo.nm", ("[push]", "[pop]"), {"in_order": True}, "top", 15),
        ("fifo.nm", ("[push]", "[pop]"), {"in_order": True, "value_function": "Inf"}, "bottom", 1),
    ],
)
def test_the_delays_of_the_examples(engine, file, arguments, keywords, problem, value):
    delay = qs.load(EXAMPLES / file).delay(*arguments, **keywords)
    found = EXTREMA[problem](delay, engine=engine, certificate=True)
    assert qs.check(found.certificate, problem, delay, answer=value).values == (found.value,)


def test_a_proof_under_an_assumption_does_not_hold_without_it():
    arbiter = qs.load(EXAMPLES / "arbiter.aag")
    alone = arbiter.assume("!req[1] & !req[2] & !req[3]").measure("grant[1]", "Sup")
    proof = qs.top_value(alone, certificate=True).certificate
    assert qs.check(proof, "top", alone, answer=0)
    assert qs.check(proof, "top", arbiter.measure("grant[1]", "Sup")).holds is False


def test_a_proof_outlives_a_new_order_of_the_variables():
    variables = ["x : [0..7];", "y : [0..7];"]
    commands = "[] x < 5 & x = y -> (x' = x + 1) & (y' = y + 1); [] true -> (x' = 0) & (y' = 0);"
    first, second = (
        qs.loads(f"mdp module m {' '.join(own)} {commands} endmodule").measure("x + y", "Sup")
        for own in (variables, variables[::-1])
    )
    assert qs.check(qs.top_value(first, certificate=True).certificate, "top", second, answer=10)


def test_a_witness_circuit_says_nothing_of_liveness():
    chain, names = qs.loads(CHAIN + NAMES), ["impossible", "never"]
    with pytest.warns(UserWarning, match='not "never"'):
        proof = qs.verify(chain, properties=names, certificate=True).certificate
    verdict = qs.check(proof, "verify", chain, properties=names)
    assert (verdict.holds, [own.holds for own in verdict.properties]) == (None, [True, None])
    assert "--property" in qs.verify(chain, certificate=True).uncertified


@pytest.mark.parametrize(
    ("quantity", "cause"),
    [
        (lambda disk: disk.measure("power", "DSum:1/2"), "discounted"),
        (lambda disk: disk.delay("queue>0", "[serve]", value_function="LimSupAvg"), "mean delay"),
        (lambda disk: disk.measure("power", "Sup") - disk.measure("queue", "Sup"), "only one measure"),
    ],
)
def test_without_a_rule_the_answer_stands_and_says_why(quantity, cause):
    found = qs.top_value(quantity(qs.load(EXAMPLES / "disk.nm")), certificate=True)
    assert found.value is not None and found.certificate is None and cause in found.uncertified


def test_without_a_proof_in_time_the_answer_stands_and_says_why(monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 0)
    found = qs.top_value(qs.load(EXAMPLES / "arbiter.aag").delay("pending[0]", "grant[0]"), certificate=True)
    assert (found.value, found.certificate) == (3, None) and "--timeout" in found.uncertified


@pytest.mark.parametrize(
    "fields",
    [
        {"rounds": -1},
        {"rounds": 1 << 5_000},
        {"backlog": "3"},
        {"credit": None},
        {"value": "1e999999"},
        {"value": "9" * 5_000},
        {"circuit": "not base 64"},
        {"circuit": ""},
        {"circuit": 7},
    ],
    ids=lambda fields: str(fields)[:30],
)
def test_a_malformed_bound_is_refused(fields):
    peak = qs.load(EXAMPLES / "lock.nm").measure("inside", "Sup")
    with pytest.raises(InputError, match="part 2 of the certificate is malformed"):
        qs.check(altered(qs.top_value(peak, certificate=True).certificate, **fields), "top", peak)


def test_a_finite_path_shows_no_value_that_going_on_could_spoil():
    peak = qs.load(EXAMPLES / "lock.nm").measure("inside", "Sup")
    path = qs.top_value(peak, certificate=True).certificate.content["parts"][0]
    forged = Certificate(content={"answer": "fails", "parts": [path | {"stem": path["stem"][:1]}]})
    assert "finite path" in qs.check(forged, "universal", peak, 1, answer=False).reason
