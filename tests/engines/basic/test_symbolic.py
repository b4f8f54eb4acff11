import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.constructions.threshold import as_buchi, at_threshold
from quaksmt.encodings import cnf
from quaksmt.engines.basic.symbolic.antichain import Attempt
from quaksmt.engines.basic.symbolic.threshold import BuchiInclusion
from quaksmt.engines.inclusion import Inclusion
from quaksmt.model.work import finish
from tests.engines.problems import ask, basic_vectors, clause_checker, pigeonhole, schedules
from tests.shared import needs_shared
from tests.strategies import BASIC, automata


def random_clauses(variables, count):
    rng = random.Random(1)
    return [[v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), 3)] for _ in range(count)]


@given(automata(), automata() | automata(letters="abc"))
def test_it_agrees_with_the_reference(smaller, bigger):
    verdict = qs.is_included(smaller, bigger, engine="symbolic")
    assert (verdict.holds, verdict.engine) == (reference.counterexample(smaller, bigger) is None, "symbolic")


@pytest.mark.parametrize("value_function", BASIC)
@settings(max_examples=settings.default.max_examples // 2)
@given(data=st.data(), stride=st.integers(1, 4))
def test_every_stride_decides_by_itself(value_function, data, stride):
    smaller, bigger = (
        data.draw(automata(weights=(0, 1))),
        data.draw(automata([value_function], weights=(0, 1))),
    )
    inclusion, holds = Inclusion.of(smaller, bigger), True
    for threshold in inclusion.thresholds:
        problem = finish(
            BuchiInclusion.of(
                as_buchi(inclusion.smaller, threshold), at_threshold(inclusion.bigger, threshold)
            )
        )
        setting = Attempt(problem.machines.guards, stride, None, {"elements": 0, "calls": 0})
        answer = finish(problem.decide(setting))
        holds &= answer.holds
        assert answer.holds or qs.evaluate(smaller, answer.witness) > qs.evaluate(bigger, answer.witness)
    assert holds == (reference.counterexample(smaller, bigger) is None)


@needs_shared
def test_the_vectors():
    for vector in basic_vectors():
        assert ask(vector, engine="symbolic").holds is vector["expect"], vector


@needs_shared
@pytest.mark.parametrize(("automaton", "holds"), schedules("tight"))
def test_the_tight_schedules(automaton, holds):
    assert qs.is_universal(automaton(), 1, engine="symbolic").holds is holds


@pytest.mark.parametrize(("clauses", "holds"), [(90, False), (210, True)])
@pytest.mark.parametrize(
    ("value_function", "shape"),
    [("Inf", {}), ("LimInf", {"lead_in": 17}), ("LimSup", {"lead_in": 5}), ("Sup", {"repeat": False})],
)
def test_strides_skip_the_exponentially_many_sets_inside_a_block(value_function, shape, clauses, holds):
    automaton = clause_checker(random_clauses(30, clauses), value_function, **shape)
    verdict = qs.is_universal(automaton, 1, engine="symbolic")
    assert verdict.holds is holds
    assert verdict.stats["elements"] < 2_000


def test_it_gives_up_on_a_formula_that_is_too_large(monkeypatch):
    monkeypatch.setattr(cnf, "MAX_SIZE", 5_000)
    verdict = qs.is_universal(clause_checker(pigeonhole(4), "LimSup"), 1, engine="symbolic")
    assert (verdict.holds, verdict.reason) == (None, "the formula would have more than 5000 literals")
