"""Every engine for systems gives what is known of the examples. `test_agreement.py` has random questions."""

from fractions import Fraction
from math import inf

import pytest

import quaksmt as qs
from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.question import load_question
from quaksmt.engines.circuits import ic3
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.potentials import Features, least_price
from quaksmt.engines.explicit.exploration import Exploration
from quaksmt.model.errors import InternalError
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.work import finish
from quaksmt.subjects.systems.tasks import task_of
from tests.shared import CORPUS, EXAMPLES, cases, needs_shared, needs_spot

PROVERS = pytest.mark.parametrize("engine", ["auto", "explicit", "symbolic"])
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@PROVERS
@pytest.mark.parametrize(
    ("file", "arguments", "longest"),
    [
        ("lock.nm", ("p=1", "p=2"), 4),
        ("arbiter.nm", ("w0", "[serve0]", "time"), 4),
        ("arbiter.aag", ("pending[0]", "grant[0]"), 3),
        ("disk.nm", ("queue>0", "[serve]"), inf),
    ],
)
def test_the_longest_delay(engine, file, arguments, longest):
    delay = qs.load(EXAMPLES / file).delay(*arguments)
    worst = qs.top_value(delay, engine=engine)
    assert worst.value == qs.evaluate(delay, worst.witness) == longest


@PROVERS
def test_a_mean(engine):
    share = qs.load(EXAMPLES / "arbiter.aag").measure("grant[0]", "LimSupAvg")
    assert qs.top_value(share, engine=engine).value == Fraction(1, 4)


@needs_spot
@PROVERS
def test_a_formula_reads_conditions_and_actions(engine):
    wait = qs.load(EXAMPLES / "disk.nm").delay("queue>0", "[serve]")
    assert qs.top_value(qs.restrict(wait, qs.ltl('G ("queue>1" -> X X serve)')), engine=engine).value == 4


def test_the_bounded_search_proves_nothing():
    best = qs.top_value(qs.load(EXAMPLES / "lock.nm").measure("inside", "Sup"), engine="sat", max_length=6)
    assert (best.value, best.lower) == (None, 1)


def test_a_false_invariant_never_becomes_a_verdict(monkeypatch):
    monkeypatch.setattr(ic3, "clauses_excluding", lambda aig, cubes: [])
    with pytest.raises(InternalError, match="invariant"):
        qs.top_value(qs.load(EXAMPLES / "lock.nm").measure("inside", "Sup"), engine="symbolic")


def test_the_solvers_answer_what_cannot_be_listed():
    bits = "".join(f"module m{n} b{n} : bool; [] true -> (b{n}' = !b{n}); endmodule\n" for n in range(60))
    watcher = "module w x : [0..7]; [] x < 5 & b0 & b59 -> (x' = x + 1); endmodule"
    assert qs.top_value(qs.loads(f"mdp\n{bits}{watcher}").measure("x", "Sup"), timeout=60).value == 5


def test_a_potential_bounds_a_mean_that_ic3_would_not():
    stages = "".join(
        f"module s{n} b{n} : [0..2]; [m{n}] b{n} < 2 -> (b{n}' = b{n} + 1);\n"
        f"[m{n + 1}] b{n} > 0 -> (b{n}' = b{n} - 1);\nendmodule\n"
        for n in range(8)
    )
    throughput = qs.loads(f"mdp\n{stages}").measure("[m8]", "LimSupAvg")
    solvers = EncodedSystem(observed_terms(throughput))
    encoded = solvers.encoding
    features = Features(encoded.value_tests(), encoded.ranges())
    assert finish(least_price(solvers.goal(task_of(throughput)), features, None)) == Fraction(1, 9)


def test_a_tradeoff_and_a_constraint():
    disk = qs.load(EXAMPLES / "disk.nm")
    power, queue = disk.measure("power", "LimSupAvg"), disk.measure("queue", "LimSupAvg")
    (front,) = qs.tradeoff(-power, -queue)
    assert (Fraction(-16, 9), -1) in [corner[:2] for corner in front]
    assert qs.bottom_value(qs.restrict(power, queue <= 1)).value == Fraction(16, 9)


def test_a_nested_automaton_reads_executions():
    actions = ["pass", *(f"{verb}{n}" for verb in ("ask", "serve") for n in range(3))]
    parent = qs.Automaton([(x, int(x == "ask0"), 0, 0) for x in actions], "Sup")
    child = qs.Automaton([(x, int(x != "serve0"), 0, int(x == "serve0")) for x in actions], "Sup", final=[1])
    arbiter = qs.load(EXAMPLES / "arbiter.nm")
    response = qs.restrict(qs.NestedAutomaton(parent, [child], "Sup/SumPlus"), arbiter)
    assert qs.top_value(response).value == qs.top_value(arbiter.delay("[ask0]", "[serve0]")).value


def test_an_automaton_forgets_the_states():
    flat = qs.load(EXAMPLES / "disk.nm").measure("power", "LimSupAvg").automaton()
    assert qs.evaluate(flat, qs.Lasso(loop=["wake", "sleep"])) == Fraction(7, 2)
    assert qs.evaluate(flat, qs.Lasso(loop=["wake"])) == -inf


def test_a_foreign_execution_is_refused():
    lock = qs.load(EXAMPLES / "lock.nm").measure("inside", "Sup")
    steps = qs.top_value(lock).witness.stem
    with pytest.raises(qs.QuaksmtError, match="no execution of the system"):
        qs.evaluate(lock, qs.Execution([steps[0], steps[-1]]))


@needs_shared
def test_the_small_cases_of_the_corpus():
    small = {
        row["name"] for row in cases("systems.csv") if int(row["states"]) < 3000 and not row["given-ltl"]
    }
    assert len(small) > 20
    for case in (case for case in read_cases(CORPUS / "systems.csv") if case.name in small):
        found = getattr(qs, f"{case.problem}_value")(*load_question(case).automata, engine="explicit")
        assert str(found.value) == case.expected, case.name


def test_a_listing_that_is_cut_short_keeps_its_best_execution():
    counter = qs.loads("mdp\nmodule m x : [0..2000000000]; [] x < 2000000000 -> (x' = x + 1); endmodule")
    listing = Exploration(observed_terms(counter.measure("x", "Sup")), keeps_steps=False)
    finish(listing.extend(10))
    path = listing.path_to(5)
    listing.space.extend(10**9).cancel()
    assert [step.state["x"] for step in path().stem] == [0, 1, 2, 3, 4, 5]


def test_the_solvers_leave_a_large_complement_to_the_listing():
    steps = [("a", n % 2, n, (n + jump) % 600) for n in range(600) for jump in (1, 2)]
    ticking = qs.loads('des (0, 1, 1)\n(0, "a", 0)\n').measure("1", "LimSup")
    with pytest.raises(qs.QuaksmtError, match="too large"):
        qs.is_included(ticking, qs.Automaton(steps, "LimSup"), engine="symbolic")
    assert qs.is_included(ticking, qs.Automaton(steps, "LimSup"))
