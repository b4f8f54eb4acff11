"""Cheapest runs, constraints and ratios."""

from fractions import Fraction
from math import inf
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.model.numbers import spell
from tests.shared import needs_shared, vectors


def weighing(function, **weights):
    return qs.Automaton([(letter, weight, 0, 0) for letter, weight in weights.items()], function)


POWER, QUEUE = weighing("LimSupAvg", on=6, off=1), weighing("LimSupAvg", on=0, off=4)


@needs_shared
@pytest.mark.parametrize("problem", ["eval", "top", "bottom", "ratio", "included", "universal", "nonempty"])
def test_every_vector_gets_its_answer(problem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for vector in vectors(problem, file="vectors/costs.jsonl"):
        for name, text in vector.get("files", {}).items():
            Path(name).write_text(text)
        assert answer_to(vector) == vector["expect"], vector


def answer_to(vector):
    first = qs.loads(vector["first"], vector.get("value"))
    second = "second" in vector and qs.loads(vector["second"], vector.get("second_value"))
    match vector["problem"]:
        case "eval":
            return spell(qs.evaluate(first, qs.Lasso(vector["stem"], vector["loop"])))
        case "top" | "bottom" as problem:
            return spell(getattr(qs, f"{problem}_value")(first).value)
        case "ratio":
            return spell(qs.ratio(first, second).value)
        case "included":
            return qs.is_included(first, second).holds
    return getattr(qs, f"is_{vector['problem']}")(first, vector["threshold"]).holds


def test_the_cheapest_run_never_takes_the_sink():
    fare = qs.loads("0 -- 9\na : 5, p -> p\na : 7, p -> p\na : 1, p -> q\nb : 3, q -> q", "LimSup")
    words = qs.Lasso(loop=["a"]), qs.Lasso(["a"], ["b"]), qs.Lasso(loop=["b"])
    assert [qs.evaluate(qs.cheapest(fare), word) for word in words] == [5, 3, -inf]
    lowest = qs.bottom_value(qs.cheapest(fare))
    assert (lowest.value, lowest.atoms) == (3, {"cheapest(LimSup(#1))": 3})


@pytest.mark.parametrize("engine", ["auto", "smt", "reference"])
def test_a_constraint_on_a_mean_is_met_by_a_mix(engine):
    assert qs.bottom_value(qs.restrict(POWER, QUEUE <= 1), engine=engine) == Fraction(19, 4)
    assert qs.bottom_value(qs.restrict(qs.restrict(POWER, QUEUE <= 1), POWER <= 4), engine=engine) == inf


def test_a_constraint_on_the_bigger_side_must_follow_from_the_smaller():
    tight, loose = qs.restrict(POWER, QUEUE <= 1), qs.restrict(POWER, QUEUE <= 2)
    assert qs.is_included(tight, loose)
    lost = qs.is_included(loose, tight)
    assert lost.values[1] == -inf < lost.values[0]
    sometimes_on = qs.loads(
        "final: p\non : 9, p -> p\noff : 9, p -> q\non : 9, q -> p\noff : 9, q -> q", "Sup"
    )
    assert qs.is_included(tight, sometimes_on)
    assert not qs.is_included(qs.restrict(POWER, QUEUE <= 4), sometimes_on)


def test_a_discounted_sum_takes_constraints_on_basic_atoms_only():
    energy, peak = POWER.with_value_function("DSum:1/2"), QUEUE.with_value_function("Sup")
    assert qs.bottom_value(qs.restrict(energy, peak <= 4)) == 2
    assert qs.bottom_value(qs.restrict(energy, peak <= 3)) == 12
    with pytest.raises(qs.QuaksmtError, match=r"DSum\(#1, 1/2\) stands in a constraint"):
        qs.top_value(qs.restrict(energy, energy <= 3))


def test_a_front_keeps_to_the_constraints():
    (piece,) = qs.tradeoff(qs.restrict(-POWER, QUEUE <= 2), -QUEUE)
    assert [corner[:2] for corner in piece] == [(-6, 0), (Fraction(-7, 2), -2)]
    assert qs.tradeoff(qs.restrict(-POWER, QUEUE <= -1), -QUEUE) == []


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: QUEUE < 3, "cannot be strict.*write <="),
        (lambda: 1 <= QUEUE <= 3, "no truth value"),
        (lambda: (QUEUE <= 3) + 1, "no value; give it to restrict"),
        (lambda: qs.top_value(QUEUE <= 3), "no value; give it to restrict"),
        (lambda: qs.restrict(POWER, QUEUE - 3), "no language"),
        (lambda: qs.cheapest(POWER + 1), "one automaton, and this is none"),
        (lambda: qs.cheapest(3), "one automaton, and this is none"),
        (lambda: POWER / QUEUE, "`ratio`"),
    ],
)
def test_misuse_is_refused(build, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        build()


def test_a_constraint_on_a_discounted_sum_heeds_the_heavier_of_two_parallel_edges():
    gain = qs.Automaton([("a", 1, 0, 0), ("b", 0, 0, 0)], "DSum:1/2")
    twins = qs.Automaton([("a", 1, 0, 0), ("a", 0, 0, 0), ("b", 0, 0, 0)], "LimSup")
    rare = qs.restrict(gain, twins <= 0)
    assert qs.top_value(rare).value == 2
    assert qs.is_nonempty(rare, 1)


@pytest.mark.parametrize("engine", ["auto", "reference"])
def test_a_constrained_word_that_the_bigger_side_rejects_refutes_an_inclusion(engine):
    any_word = qs.Automaton([("a", 0, 0, 0), ("b", 1, 0, 0)], "LimSup")
    ends_in_b = qs.Automaton([("a", 5, 0, 0), ("b", 5, 0, 1), ("b", 5, 1, 1)], "LimSup", final=[1])
    assert qs.is_included(qs.restrict(any_word, any_word <= 0), 1 * ends_in_b, engine=engine).holds is False


def test_a_ratio_that_words_only_approach_is_not_that_of_the_first_word_found():
    steps = [("work", 2, "on", "on"), ("rest", 2, "on", "off"), ("rest", 1, "off", "on")]
    gain = qs.Automaton(steps, "DSum:2/3", final=["off"])
    clock = qs.Automaton([("work", 1, 0, 0), ("rest", 1, 0, 0)], "DSum:2/3")
    assert qs.ratio(gain, clock).value == 2
