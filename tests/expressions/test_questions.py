"""Questions about expressions, against the vectors and the reference."""

import json
from fractions import Fraction
from itertools import pairwise
from math import inf
from random import Random

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.campaign.crosscheck.expressions import expressions
from quaksmt.engines.search import Answer
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import parse_value
from quaksmt.model.value_function import ValueFunction
from quaksmt.subjects.expressions import thresholds
from quaksmt.subjects.expressions.questions import encode
from quaksmt.subjects.registry import kind_of
from tests.shared import needs_shared, vectors
from tests.strategies import ALL, AVERAGES, BASIC, automata, refereed


def drawn(problem, functions):
    parsed = list(map(ValueFunction.parse, functions))
    return st.integers(0, 10**6).map(lambda seed: expressions(Random(seed), problem, parsed))


def share(letter, function):
    return qs.Automaton([(x, int(x == letter), 0, 0) for x in "ab"], function)


@needs_shared
@pytest.mark.parametrize("problem", ["eval", "top", "bottom", "universal"])
def test_every_vector_gets_its_answer(problem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chosen = vectors(problem, file="vectors/expressions.jsonl")
    assert chosen
    for vector in chosen:
        for name, text in vector["files"].items():
            (tmp_path / name).write_text(text)
        expression = qs.loads(vector["first"])
        if problem == "universal":
            assert qs.is_universal(expression, vector["threshold"]).holds == vector["expect"], vector
        elif problem == "eval":
            assert qs.evaluate(expression, qs.Lasso(vector["stem"], vector["loop"])) == parse_value(
                vector["expect"]
            )
        else:
            assert getattr(qs, f"{problem}_value")(expression).value == parse_value(vector["expect"]), vector


@pytest.mark.parametrize(
    ("engine", "functions"),
    [("auto", ALL), ("symbolic", BASIC), ("smt", AVERAGES)],
    ids=["auto", "symbolic", "smt"],
)
@given(st.data())
def test_the_top_value_agrees_with_the_reference(engine, functions, data):
    (expression,) = data.draw(drawn("top", functions))
    expected = refereed("top_value", expression).value
    best = qs.top_value(expression, engine=engine)
    assert best.value == expected
    if isinstance(best.witness, qs.Lasso):
        assert kind_of(expression).referee().evaluate(expression, best.witness) == expected
        assert best.atoms == {
            name: reference.evaluate(a, best.witness) for name, a in expression.atoms.items()
        }


@given(drawn("included", ALL))
def test_inclusion_agrees_with_the_reference(pair):
    expected = refereed("is_included", *pair).holds
    assert qs.is_included(*pair).holds == expected


def test_the_two_averages_differ_and_no_lasso_reaches_the_higher():
    inferior = qs.top_value(qs.minimum(share("a", "LimInfAvg"), share("b", "LimInfAvg")))
    superior = qs.top_value(both := qs.minimum(share("a", "LimSupAvg"), share("b", "LimSupAvg")))
    assert (inferior.value, superior.value) == (Fraction(1, 2), 1)
    assert isinstance(inferior.witness, qs.Lasso)
    assert isinstance(superior.witness, qs.GrowingWord)
    assert qs.evaluate(both, superior.witness) == 1
    assert qs.bottom_value(share("a", "LimInfAvg") - share("a", "LimSupAvg")) == -1


def test_an_unsound_optimum_is_caught(monkeypatch):
    from quaksmt.subjects.expressions.mixes import CycleMixer

    def first_cycle(mixer, branch, threshold, flows):
        return mixer.mix([{next(iter(mixer.cycles)): Fraction(1)}], branch)

    monkeypatch.setattr(CycleMixer, "best", first_cycle)
    best = qs.top_value(qs.minimum(share("a", "LimInfAvg"), share("b", "LimInfAvg")))
    assert best.value is None
    assert "could not confirm" in best.reason


def test_outside_the_table_the_atom_is_named():
    guess = qs.loads(
        "a : 0, p -> q\na : 0, p -> r\nb : 0, p -> q\nb : 0, p -> r\n"
        + "a : 1, q -> q\nb : 0, q -> q\na : 0, r -> r\nb : 1, r -> r",
        "LimInfAvg",
    )
    worst = qs.top_value(-guess)
    assert worst.lower < worst.upper
    assert "#1) is nondeterministic" in worst.reason
    with pytest.raises(UnsupportedError, match=r"combines Sup\(#2\) with DSum\(#1, 1/2\)"):
        qs.top_value(share("a", "DSum:1/2") + share("b", "Sup"))


def test_a_timeout_gives_bounds():
    big = qs.Automaton(
        [(x, (q * q + ord(x)) % 11, q, (q * 7 + ord(x)) % 5000) for q in range(5000) for x in "ab"],
        "LimInfAvg",
    )
    best = qs.top_value(qs.minimum(big, 9 - big.with_value_function("Sup")), timeout=0)
    assert best.lower <= qs.top_value(qs.minimum(big, 9 - big.with_value_function("Sup"))).value <= best.upper


@given(drawn("top", AVERAGES))
def test_the_constraints_are_satisfiable_up_to_the_top_value(drawn):
    best = refereed("top_value", *drawn).value
    for is_strict in False, True:
        try:
            script = encode(*drawn, Fraction(0) if best == -inf else best, is_strict=is_strict)
        except UnsupportedError as refusal:
            assert "cancel out" in str(refusal)
            return
        solver = z3.Solver()
        solver.from_string(script)
        assert (solver.check() == z3.sat) == (best > -inf and not is_strict)


@given(
    st.lists(
        automata(BASIC + 3 * AVERAGES, 3, "abc", (0, 1, 2, 5), deterministic=True), min_size=3, max_size=3
    ),
    st.booleans(),
)
def test_a_front_is_exactly_what_can_be_reached(atoms, has_choice):
    first, second = atoms[0], qs.maximum(-atoms[1], atoms[2] - 3) if has_choice else -atoms[1]
    pieces = qs.tradeoff(first, second)
    for x, y, word in (corner for piece in pieces for corner in piece):
        assert qs.evaluate(first, word) >= x
        assert qs.evaluate(second, word) >= y
    edges = [edge for piece in pieces for edge in pairwise([piece[0], *piece])]
    for left, right in edges:
        x, y = (left.first + right.first) / 2, (left.second + right.second) / 2
        assert qs.top_value(qs.minimum(first - x, second - y)) == 0
    for weight in 0, Fraction(1, 3), 1, 3, 1000:
        best = max(x + weight * y for piece in pieces for x, y, _ in piece)
        assert qs.top_value(first + weight * second) == best
    for (*_, left), (right, *_) in pairwise(pieces):
        assert qs.top_value(qs.minimum(first - left.first, second - right.second)) == 0


@pytest.mark.parametrize("order", [1, -1])
def test_a_corner_that_another_beats_is_an_open_end(order):
    def rewards(on_a, on_b, otherwise):
        choice = [("a", 0, "s", "mix"), ("a", on_a, "mix", "mix"), ("b", on_b, "mix", "mix")]
        rest = [("b", 0, "s", "z"), ("a", otherwise, "z", "z"), ("b", otherwise, "z", "z")]
        return qs.Automaton(choice + rest, "LimInfAvg")

    pieces = qs.tradeoff(*[rewards(0, 2, 2), rewards(2, 0, 1)][::order])
    corners = {corner[:2][::order]: corner.is_open for piece in pieces for corner in piece}
    assert corners == {(0, 2): False, (1, 1): True, (2, 1): False}


def test_the_commands(tmp_path, monkeypatch, capsys):
    from quaksmt.cli import main

    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts").mkdir()
    for letter in "ab":
        qs.dump(share(letter, "LimInfAvg"), f"parts/{letter}.txt")
    (tmp_path / "lists").mkdir()
    qs.dump(qs.minimum(qs.load("parts/a.txt"), qs.load("parts/b.txt")), "lists/both.txt")
    assert main(["top", "lists/both.txt", "--json"]) == 0
    assert list(json.loads(capsys.readouterr().out)["atoms"].values()) == ["1/2", "1/2"]
    assert main(["tradeoff", "parts/a.txt", "parts/b.txt", "--json", "-o", "front.svg"]) == 0
    (piece,) = json.loads(capsys.readouterr().out)["pieces"]
    assert [(corner["first"], corner["second"]) for corner in piece] == [("0", "1"), ("1", "0")]
    assert "<svg" in (tmp_path / "front.svg").read_text()
    assert main(["encode", "lists/both.txt", "--reach", "1/2"]) == 0
    assert capsys.readouterr().out.endswith("(check-sat)\n")
    (tmp_path / "cases.csv").write_text("name,problem,first,expected\nboth,top,lists/both.txt,1/2\n")
    assert main(["campaign", "run", "cases.csv", "--out", "out", "--timeout", "60"]) == 0
    assert ",value,1/2," in (tmp_path / "out/results.csv").read_text()


def test_constraints_do_not_hide_words_that_the_bigger_side_rejects(tmp_path, monkeypatch, capsys):
    from quaksmt.cli import main

    monkeypatch.chdir(tmp_path)
    (tmp_path / "all.txt").write_text("a:0,p->p\nb:0,p->p")
    (tmp_path / "fair.txt").write_text("final: p\na:1,p->p\nb:1,p->q\na:1,q->p\nb:1,q->q")
    sides = ['2 * LimInfAvg("all.txt")', '2 * LimInfAvg("fair.txt")']
    assert main(["included", *sides]) == 1
    assert main(["encode", *sides]) == 2
    assert "may reject words" in capsys.readouterr().err
    assert main(["encode", *reversed(sides)]) == 0


def test_a_loop_keeps_the_cycle_that_accepts():
    mean = qs.loads("-1 -- 2\na:0,p->p\nb:2,p->p", "LimInfAvg")
    peak = qs.loads("-1 -- 2\na:2,p->q\nb:2,p->q\na:1,q->p\nb:0,q->q", "LimSup")
    fair = qs.loads("final: p\na:0,p->q\nb:-1,p->q\nc:1,p->p\na:2,q->q\nb:-1,q->p\nc:1,q->q", "LimSup")
    expression = qs.minimum(mean + peak, fair)
    best = qs.top_value(expression)
    assert best.value == qs.evaluate(expression, best.witness) == 2


def test_a_box_whose_inclusion_passes_its_budget_is_halved(monkeypatch):
    search, skipped = thresholds.word_between, []

    def over_budget(inside, outside, alphabet, options, budget):
        skipped.append(budget is not None)
        return search(inside, outside, alphabet, options, None) if budget is None else Answer(None, "budget")

    monkeypatch.setattr(thresholds, "word_between", over_budget)
    for seed in range(40):
        (expression,) = expressions(Random(seed), "top", list(map(ValueFunction.parse, BASIC)))
        with monkeypatch.context() as undone:
            undone.setattr(thresholds, "word_between", search)
            expected = qs.top_value(expression).value
        assert qs.top_value(expression).value == expected
    assert any(skipped)
