"""Every engine and technique agrees with the reference on random questions, and answers most of them.

The work is bounded, and not the time, so the shares of answers do not depend on the machine.
"""

from collections import Counter
from fractions import Fraction

import pytest

import quaksmt as qs
from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.crosscheck.comparison import REFERENCE, Setup, compare_answers
from quaksmt.campaign.crosscheck.sampling import ALL_PROBLEMS, FUNCTIONS, random_questions
from quaksmt.campaign.crosscheck.techniques import SWITCHED_OFF, techniques_of
from quaksmt.campaign.question import load_question, write_questions
from quaksmt.encodings.systems import counters
from quaksmt.engines.circuits import potentials, safety, search, symbolic
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.portfolio import work_limit
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.systems.forms import gates
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.work import finish
from quaksmt.subjects.systems.tasks import task_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WORK = 30_000
PATIENCE = 60
EXTREMES = ("top", "bottom")
MEANS = [function for function in FUNCTIONS if function.is_average]


def comparisons(engines, kind, count, problems=ALL_PROBLEMS, functions=FUNCTIONS):
    setup = Setup(engines, PATIENCE, max_length=4, max_work=WORK)
    return (compare_answers(x, setup) for x in random_questions(1, count, problems, functions, [kind]))


def shares_decided(*arguments):
    """Assert that there is no disagreement, and give the share of questions that each engine has decided."""
    decided, results = Counter(), list(comparisons(*arguments))
    assert [result.disagreement for result in results if result.disagreement] == []
    for result in results:
        decided.update({engine: claim.is_decided for engine, claim in result.claims.items()})
    return {engine: count / len(results) for engine, count in decided.items()}


def count_results(monkeypatch, owner, name, is_counted):
    """Make a list that gains each result of a search, `owner.name`, which `is_counted` with its arguments."""
    original, counted = getattr(owner, name), []

    def watched(*arguments, **keywords):
        result = yield from original(*arguments, **keywords)
        if is_counted(result, *arguments):
            counted.append(result)
        return result

    monkeypatch.setattr(owner, name, watched)
    return counted


@pytest.mark.parametrize("count", [12, pytest.param(50, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", ["models", "tables", "circuits", "protocols"])
def test_the_engines_agree(kind, count):
    shares = shares_decided(["auto", "explicit", "sat", "symbolic"], kind, count)
    assert min(shares[REFERENCE], shares["auto"], shares["explicit"]) >= 0.85
    assert shares["symbolic"] >= 0.5
    assert shares["sat"] >= 0.2


@pytest.mark.slow
def test_each_technique_agrees():
    shares = shares_decided(list(SWITCHED_OFF), "medium", 40)
    assert min(shares[name] for name in ("ic3", "internal-signals", "ctg", "equalities", "portfolio")) >= 0.7
    assert min(shares[name] for name in ("bmc", "k-induction", "rlive", "simulation")) >= 0.15


def test_medium_circuits_reach_credits_and_binary_counters(monkeypatch):
    credits = count_results(monkeypatch, symbolic.Symbolic, "_bound_credit", lambda proof, *_: proof)
    in_binary, heights = counters.Counter._in_binary, []
    monkeypatch.setattr(counters.Counter, "_in_binary", lambda own, x: heights.append(x) or in_binary(own, x))
    assert shares_decided(["ic3"], "medium", 30, EXTREMES, MEANS)["ic3"] >= 0.7
    assert len(credits) >= 2
    assert heights


def test_medium_circuits_reach_lifting_under_constraints(monkeypatch):
    def has_lifted(answer, _ic3, circuit, _target):
        return isinstance(answer, Trace) and len(answer.stem) > 2 and circuit.constraints

    paths = count_results(monkeypatch, Ic3, "reach", has_lifted)
    assert shares_decided(["ic3"], "medium", 30, ["verify"])["ic3"] >= 0.9
    assert len(paths) >= 5


@pytest.mark.parametrize("kind", ["models", "medium"])
def test_random_questions_reach_potentials(kind, monkeypatch):
    prices = count_results(monkeypatch, potentials, "least_price", lambda price, *_: price is not None)
    shares_decided(["potentials"], kind, 20, EXTREMES, MEANS)
    assert prices


def test_a_potential_need_not_fit_the_states_in_which_a_wide_counter_wraps_around():
    model = """mdp module m heat : [0..255];
        [work] heat < 40 -> (heat' = heat + 3);
        [work] heat = 255 -> true;
        [rest] heat > 0 -> (heat' = heat - 1); endmodule"""
    encoded = EncodedSystem(observed_terms(share := qs.loads(model).measure("[work]", "LimSupAvg")))
    goal = encoded.goal(task_of(share, observed_terms(share), is_negated=False))
    assert finish(potentials.least_price(goal, potentials.Features(), None)) == Fraction(1, 4)


def test_the_descent_lowers_the_upper_bound_of_a_value_that_is_out_of_reach():
    model = "mdp module m x : [0..1000000000]; [] x < 100000000 -> (x' = x + 1); [] true -> true; endmodule"
    with techniques_of("descent"), work_limit(300_000):
        best = qs.top_value(qs.loads(model).measure("x", "Sup"), jobs=1)
    assert best.lower < 10**8 <= best.upper < 2 * 10**8


def test_witnesses_that_record_only_the_cone_agree(monkeypatch):
    monkeypatch.setattr(gates, "_MOST_RECORDED_SIGNALS", 0)
    assert shares_decided(["explicit", "portfolio"], "medium", 15)["explicit"] >= 0.85


# ---- faults, which the cross-check must notice even if the engines' own check of invariants is off ----


def a_wrong_equality(monkeypatch):
    def simplify(circuit, _watched):
        yield 1
        zeros = [name for name, latch in circuit.latches.items() if latch.reset is False]
        return Simplification(dict.fromkeys(zeros[:1], FALSE))

    monkeypatch.setattr(search, "simplify", simplify)
    return "equalities"


def a_lost_path(monkeypatch):
    honest = Ic3.reach

    def reach(ic3, circuit, target):
        answer = yield from honest(ic3, circuit, target)
        is_deep = isinstance(answer, Trace) and len(answer.stem) > 4
        return Invariant(circuit, target, ()) if is_deep else answer

    monkeypatch.setattr(Ic3, "reach", reach)
    return "ic3"


@pytest.mark.parametrize("inject", [a_wrong_equality, a_lost_path])
@pytest.mark.parametrize(
    ("checks_invariants", "sign"), [(True, "an invariant"), (False, "the reference says")]
)
def test_a_fault_in_a_technique_is_caught(inject, checks_invariants, sign, monkeypatch):
    technique = inject(monkeypatch)
    if not checks_invariants:
        monkeypatch.setattr(safety, "check_invariant", lambda _: iter(()))
    found = (result.disagreement for result in comparisons([technique], "medium", 60, EXTREMES))
    assert any(sign in disagreement.description for disagreement in found if disagreement)


@pytest.mark.parametrize("kind", ["models", "circuits"])
def test_a_question_is_saved_as_it_was_drawn(kind, tmp_path):
    drawn = list(random_questions(3, 12, ["top"], FUNCTIONS[:-3], [kind]))
    for question, case in zip(drawn, read_cases(write_questions(drawn, tmp_path)), strict=True):
        assert qs.top_value(*load_question(case).automata) == qs.top_value(*question.automata)


def test_a_system_to_verify_is_saved_with_its_assumptions(tmp_path):
    drawn = list(random_questions(3, 12, ["verify"], FUNCTIONS, ["protocols"]))
    for question, case in zip(drawn, read_cases(write_questions(drawn, tmp_path)), strict=True):
        (saved,), (system,) = load_question(case).automata, question.automata
        assert (saved._content, set(saved._conditions)) == (system._content, set(system._conditions))
