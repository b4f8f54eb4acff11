"""True answers get certificates that check, and no change to the automata or the proof proves a false one."""

import copy
import gzip
import json
from fractions import Fraction
from math import inf
from random import Random

import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import kernel
from quaksmt.campaign.crosscheck.expressions import expressions
from quaksmt.campaign.crosscheck.nested import nested
from quaksmt.formats import certificates
from quaksmt.model.certificate import Certificate
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.value_function import ValueFunction
from tests import hoa
from tests.shared import CORPUS, needs_shared, vectors
from tests.strategies import BASIC, UNIFORM, accepting, automata, refereed

FUNCTIONS = {
    name: f"is_{name}"
    for name in ("included", "equivalent", "universal", "nonempty", "constant", "safe", "live")
}
FUNCTIONS |= {"top": "top_value", "bottom": "bottom_value"}


def answer_of(result):
    return result.holds if isinstance(result, qs.Verdict) else result.value


def certificate_of(question, *operands):
    """Through JSON, as a file would hold it."""
    result = getattr(qs, FUNCTIONS[question])(*operands, certificate=True, max_length=4)
    content = result.certificate and json.loads(certificates.write(result.certificate))
    return answer_of(result), content


def proves(content, question, *operands, answer=True):
    try:
        return qs.check(Certificate(content=content), question, *operands, answer=answer).holds
    except InputError:
        return False


@st.composite
def questions(draw, values, shapes=(automata, accepting), **shape):
    question, value = draw(st.sampled_from(list(FUNCTIONS))), draw(st.sampled_from(values))
    drawn = automata if question in ("safe", "live") else draw(st.sampled_from(shapes))
    operands = [draw(drawn([value], 3, **shape))]
    if question in ("included", "equivalent"):
        operands.append(draw(drawn(BASIC if value in BASIC else [value], 3, **shape)))
    return question, *operands, *[draw(st.integers(0, 2))] * (question in ("universal", "nonempty"))


@given(questions(BASIC) | questions(UNIFORM, [automata], deterministic=True))
@settings(max_examples=300)
def test_every_answer_is_certified(asked):
    answer, content = certificate_of(*asked)
    assert content
    assert proves(content, *asked, answer=answer)


@given(questions(UNIFORM[4:]))
def test_what_is_certified_of_sums_checks(asked):
    assume(asked[0] in ("top", "nonempty") or asked[1].final is None)
    answer, content = certificate_of(*asked)
    assume(content)
    assert proves(content, *asked, answer=answer)


@given(
    st.sampled_from(["top", "bottom", "included", "constant"]),
    st.sampled_from([BASIC, UNIFORM]),
    st.integers(0, 10**6),
)
def test_expressions_are_certified(question, functions, seed):
    operands = expressions(Random(seed), question, list(map(ValueFunction.parse, functions)))
    try:
        answer, content = certificate_of(question, *operands)
    except UnsupportedError:
        reject()
    assume(content or functions is BASIC)
    assert proves(content, question, *operands, answer=answer)
    if question in ("top", "bottom") and isinstance(answer, Fraction):
        assert not proves(content, question, operands[0] + 1, answer=answer)


@given(hoa.sources(), hoa.sources())
def test_inclusions_over_propositions_are_certified(one, other):
    pair = qs.loads(one.text), qs.loads(other.text)
    answer, content = certificate_of("included", *pair)
    assert proves(content, "included", *pair, answer=answer)


@needs_shared
def test_every_basic_inclusion_among_the_vectors_is_certified():
    holding = [v for v in vectors("included") if v["expect"] and v["value"] in BASIC]
    assert holding
    for vector in holding:
        pair = qs.loads(vector["first"], vector["value"]), qs.loads(vector["second"], vector["second_value"])
        assert proves(certificate_of("included", *pair)[1], "included", *pair), vector


def test_a_stem_that_is_cut_down_to_a_universal_state_gets_rows():
    header = 'HOA: v1 Start: 0 AP: 2 "p" "q" Acceptance: 1 Inf(0) --BODY-- '
    smaller = qs.loads(header + "State: 0 [t] 1 [0|1] 0 {0} State: 1 [1] 2 State: 2 [1] 2 {0} --END--")
    bigger = qs.loads(header + "State: 0 [t] 0 [t] 1 State: 1 [t] 2 State: 2 [t] 2 {0} --END--")
    assert proves(certificate_of("included", smaller, bigger)[1], "included", smaller, bigger)


def test_the_search_for_a_proof_spells_out_no_letter_that_leads_to_the_sink(monkeypatch):
    ring = qs.Automaton([(f"x{n}", 1, n, (n + 1) % 300) for n in range(300)], "LimSup", domain=(0, 1))
    sizes, search = [], kernel.WatchSearch
    monkeypatch.setattr(kernel, "WatchSearch", lambda *given: sizes.append(given[0].edges) or search(*given))
    assert qs.check(qs.is_included(ring, ring, certificate=True).certificate, "included", ring, ring)
    assert max(sizes) == 300


def test_long_numbers_are_checked_up_to_a_limit():
    def chain(length):
        edges = [("a", state % 3, state, min(state + 1, length)) for state in range(length + 1)]
        return qs.Automaton(edges, "DSum:0." + "9" * 1000)

    top, content = certificate_of("top", chain(8))
    assert top.denominator > 10**4300
    assert proves(content, "top", chain(8), answer=top)
    assert "more than 50,000 digits" in qs.top_value(chain(40), certificate=True).uncertified
    content["parts"][0]["value"] = "9" * 50_001
    assert "more than 50,000 digits" in qs.check(Certificate(content=content), "top", chain(8)).reason


def edited(automaton):
    """Every automaton that differs in one weight or one target."""
    edges = list(automaton.transitions)
    for place, (letter, weight, source, target) in enumerate(edges):
        changes = [(letter, w, source, target) for w in (0, 1, 2) if w != weight]
        changes += [(letter, weight, source, state) for state in automaton.states if state != target]
        for change in changes:
            changed = [*edges[:place], change, *edges[place + 1 :]]
            final = automaton.final and [q for q in automaton.final if any(q in edge[2:] for edge in changed)]
            yield qs.Automaton(changed, automaton.value_function, final=final)


def neighbours(operands):
    for place, operand in enumerate(operands):
        others = edited(operand) if isinstance(operand, qs.Automaton) else (operand - 1, operand + 1)
        yield from ((*operands[:place], other, *operands[place + 1 :]) for other in others)


def numbers_in(content):
    """The lists that hold numbers, and the places of those."""
    containers = [content["parts"]]
    for container in containers:
        for key, item in container.items() if isinstance(container, dict) else enumerate(container):
            if isinstance(item, list | dict):
                containers.append(item)
            elif isinstance(item, int) or (isinstance(item, str) and item.lstrip("-")[:1].isdigit()):
                yield container, key


def forged(content, random):
    content = copy.deepcopy(content)
    places = list(numbers_in(content))
    for container, key in random.sample(places, min(len(places), random.randint(1, 2))):
        old = container[key]
        container[key] = type(old)(Fraction(old) + random.choice((-1, 1)))
    return content


@given(questions(BASIC) | questions(UNIFORM, deterministic=True), st.randoms(use_true_random=True))
def test_no_edit_proves_what_the_reference_refutes(asked, random):
    question, *operands = asked
    answer, content = certificate_of(*asked)
    assume(content)
    near = list(neighbours(operands))
    for changed in random.sample(near, min(len(near), 12)):
        attempts = [content, *(forged(content, random) for _ in range(3))]
        if any(proves(attempt, question, *changed, answer=answer) for attempt in attempts):
            assert answer_of(refereed(FUNCTIONS[question], *changed)) in (answer, None)


@pytest.fixture
def proof():
    pair = (qs.Automaton([("a", w, "p", "p"), ("b", 0, "p", "p")], "LimSup") for w in (1, 2))
    return (pair := tuple(pair)), qs.is_included(*pair, certificate=True).certificate


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_a_file_checks_and_no_part_of_it_does(proof, tmp_path, name):
    pair, certificate = proof
    qs.dump(certificate, path := tmp_path / name)
    assert qs.check(path, "included", *pair)
    data = path.read_bytes()
    assert data.startswith(b"\x1f\x8b") == name.endswith(".gz")
    for length in range(len(data) - 1):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match="no whole certificate"):
            qs.check(path, "included", *pair)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b" " * 30_000_000), "passes the limit"),
        (b"[" * 100_000, "no whole certificate"),
        (b"[1e999999999]", "not a whole number"),
        (b"{}", "this is no certificate"),
        (b'{"quaksmt certificate": 2, "question": "", "answer": "", "parts": []}', "upgrade quaksmt"),
        (
            b'{"quaksmt certificate": 1, "question": "", "answer": "holds", "parts": [7]}',
            "part 1 .* malformed",
        ),
    ],
    ids=["packed", "deep", "exponent", "empty", "later", "malformed"],
)
def test_a_hostile_file_is_refused_with_the_cause(proof, tmp_path, data, cause):
    (path := tmp_path / "proof").write_bytes(data)
    with pytest.raises((InputError, UnsupportedError), match=cause):
        qs.check(path, "included", *proof[0])


def test_an_answer_without_a_proof_keeps_its_verdict():
    peak = qs.Automaton([("a", 1, "p", "p")], "Sup")
    shares = (qs.Automaton([(x, int(x == letter), 0, 0) for x in "ab"], "LimSupAvg") for letter in "ab")
    verdict = qs.is_nonempty(qs.minimum(*shares), 1, certificate=True)
    assert (verdict.holds, verdict.certificate) == (True, None)
    assert "no lasso" in verdict.uncertified
    assert qs.is_nonempty(peak, 1).certificate is None


@pytest.mark.parametrize("rank", [float("nan"), 0.5, "0", frozenset(), None])
@pytest.mark.parametrize(("kind", "state"), [("watches", ["p", 0]), ("gaps", "p")])
def test_a_rank_from_memory_is_a_whole_number(rank, kind, state):
    """NaN is not its own equal, nor does it rise."""
    pair = [qs.Automaton([("a", weight, "p", "p")], "LimSup", domain=(0, 1)) for weight in (1, 0)]
    rows = [[0, 0, [rank], [-1, 0]]]
    table = {"part": kind, "smaller": [state], "bigger": [], "letters": [], "sets": [[]], "rows": rows}
    parts = [{"part": "thresholds"}, table][kind == "gaps" :]
    with pytest.raises(InputError, match="not a whole number"):
        qs.check(Certificate(content={"answer": "holds", "parts": parts}), "included", *pair)


@pytest.mark.parametrize("content", [{}, [], {"answer": True, "parts": []}, {"answer": "holds", "parts": 1}])
def test_a_certificate_from_memory_has_an_answer_and_parts(proof, content):
    with pytest.raises(InputError, match="lacks its answer or its parts"):
        qs.check(Certificate(content=content), "included", *proof[0])


@pytest.mark.parametrize("question", ["top", "bottom"])
@pytest.mark.parametrize("answer", [None, 1, 99])
def test_a_certificate_states_the_value_that_it_proves(question, answer):
    one = qs.Automaton([("a", 1, "p", "p")], "LimSup")
    content = certificate_of(question, one)[1] | {"answer": "99"}
    assert "the value is 1" in qs.check(Certificate(content=content), question, one, answer=answer).reason


def test_the_claimed_answer_is_read_as_it_is_meant(proof):
    pair, certificate = proof
    for answer, holds in (True, True), ("holds", True), (False, False), ("fails", False), (0, False):
        assert qs.check(certificate, "included", *pair, answer=answer).holds is holds
    for answer in "no", "", 2:
        with pytest.raises(InputError, match="is no answer"):
            qs.check(certificate, "included", *pair, answer=answer)


def test_a_proposition_that_names_no_letter_is_refused_as_by_the_question():
    text = 'HOA: v1 Start: 0 AP: 1 "{}" Acceptance: 1 Inf(0) --BODY-- State: 0 [!0] 0 {{0}} --END--'
    named = qs.Automaton([("a", 1, "p", "p"), ("fault", 0, "p", "p")], "Inf")
    content = certificate_of("included", named, qs.loads(text.format("fault")))[1]
    for subject in named, named + 0:
        with pytest.raises(UnsupportedError, match="names none"):
            qs.check(Certificate(content=content), "included", subject, qs.loads(text.format("falut")))


@needs_shared
def test_the_forged_certificates_that_a_release_accepted_are_rejected():
    traps = CORPUS / "traps"
    unfair, one = (qs.load(traps / name, "LimSup") for name in ("unfair.txt", "one.txt"))
    assert "states that it lacks" in qs.check(traps / "forged.json", "universal", unfair, 1).reason
    assert "the certificate says" in qs.check(traps / "top99.json", "top", one).reason


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("question", ["top", "bottom", "nonempty", "universal"])
def test_sums_without_a_bound_are_certified_through_the_one_that_was_found(question):
    functions, certified = list(map(ValueFunction.parse, BASIC)), 0
    for seed in range(100):
        (automaton,) = nested(Random(seed), "top", functions)
        if automaton.value_function.has_finitely_many_values:
            continue
        operands = [automaton, *[seed % 5 - 2] * (question in ("nonempty", "universal"))]
        result = getattr(qs, FUNCTIONS[question])(*operands, certificate=True)
        if (answer := answer_of(result)) in (None, inf if question == "top" else -inf):
            continue
        assert qs.check(result.certificate, question, *operands, answer=answer), (seed, result.uncertified)
        certified += 1
    assert certified >= 20


def test_a_certificate_of_a_sum_proves_nothing_of_a_greater_one():
    def waiting(steps):
        child = qs.Automaton([("a", 1, n, n + 1) for n in range(steps)], "Sup", final=[steps])
        return qs.NestedAutomaton(qs.Automaton([("a", 1, 0, 0)], "Sup", final="all"), [child], "Sup/SumPlus")

    proof = qs.top_value(waiting(2), certificate=True).certificate
    assert qs.check(proof, "top", waiting(2)).values == (2,)
    assert not any(qs.check(proof, "top", waiting(steps)) for steps in (3, 9))
