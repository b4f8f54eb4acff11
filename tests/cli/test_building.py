"""Assumptions, constructions, decimals and the sink, on the command line."""

import json

import pytest

import quaksmt as qs
from tests.shared import needs_spot


def test_an_assumption_changes_the_answer(run):
    assert run("top server.txt --value LimInf").out.startswith("8\n")
    assert run("top server.txt --value LimInf --given fair.txt").out.startswith("2\n")
    verdict = run("nonempty server.txt 3 --value LimInf --given fair.txt")
    assert verdict[:2] == (1, "fails: server.txt is below 3 on every accepted word\n")


@needs_spot
def test_a_formula_is_an_assumption_too(run):
    assert run("top server.txt --value LimInf --given-ltl", "G F quiet").out.startswith("2\n")
    assert run("ltl -o often.hoa", "G F quiet").status == 0
    assert run("top server.txt --value LimInf --given often.hoa").out.startswith("2\n")
    assert "does not parse at column" in run("top server.txt --value Sup --given-ltl", "G (").err


def test_a_growing_witness_goes_to_eval_and_draw(run, examples):
    flags = "server.txt --value LimInfAvg --given fair.txt"
    for form in "", "--json":
        (examples / "answer").write_text(run(f"top {flags} {form}").out)
        assert run(f"eval {flags} --witness answer").out == "8\n"
        assert "gives 8 to" in run(f"draw {flags} --witness answer").out


def test_a_rejected_word_is_minus_infinity(run):
    flags = "server.txt --value Sup --given fair.txt --loop request"
    assert run(f"eval {flags}").out == "-inf\n"
    assert json.loads(run(f"eval {flags} --json").out) == {"value": "-inf"}
    run("restrict server.txt fair.txt -o kept.txt")
    assert (
        "server.txt accepts this word, and kept.txt rejects"
        in run("included server.txt kept.txt --value Sup").out
    )


@pytest.mark.parametrize(
    ("line", "top"),
    [
        ("restrict server.txt fair.txt", 2),
        ("product server.txt budget.txt --combine sum", 16),
        ("product server.txt budget.txt --combine difference", 0),
        ("reduce server.txt", 8),
        ("determinize battery.txt", 3),
    ],
)
def test_a_construction_is_written(run, line, top):
    assert run(f"{line} --value LimInf -o built.txt") == (0, "", "")
    assert qs.top_value(qs.load("built.txt")) == top


def test_a_construction_out_of_time_leaves_no_file(run, examples):
    ended = run("product server.txt budget.txt --combine sum --timeout 0 -o built.txt")
    assert (ended.status, (examples / "built.txt").exists()) == (3, False)
    assert "could not be built" in ended.err


def test_a_mistyped_state_is_pointed_out(run, examples):
    (examples / "slip.txt").write_text(
        "quiet : 1, idle -> idle\nrequest : 3, idle -> bsuy\nquiet : 9, busy -> idle"
    )
    assert 'the state "bsuy" has no way out' in (ended := run("included slip.txt budget.txt --value Sup")).err
    assert 'did you mean "busy"?' in ended.err
    assert "request from busy" in run("stats slip.txt").out


def test_the_sink_is_named_where_a_value_comes_from_it(run, examples):
    (examples / "gap.txt").write_text("0 -- 9\nquiet : 9, p -> p\nrequest : 9, p -> q\nquiet : 9, q -> p")
    note = run("included server.txt gap.txt --value LimSup").err
    assert 'gap.txt comes from the sink: the state "q" has no transition on "request"' in note
    assert not run("bottom server.txt --value LimInf").err


def test_decimals_stand_beside_exact_values(run):
    word = "eval battery.txt --value LimInfAvg --loop sun sun cloud --digits 3"
    assert run(word).out == "4/3 ≈ 1.333\n"
    assert json.loads(run(f"{word} --json").out) == {"value": "4/3", "decimal": {"value": "1.333"}}
    assert "not a number of digits" in run("top server.txt --value Sup --digits -1").err


def test_acceptance_is_drawn(run, examples):
    assert "peripheries=2" in run("draw fair.txt").out
    (examples / "rabin.hoa").write_text(
        'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 2 Fin(0) & Inf(1) --BODY-- '
        "State: 0 [0] 0 {0} [!0] 0 {1} --END--"
    )
    picture = run("draw rabin.hoa").out
    assert "!a {1}" in picture
    assert "Acceptance: Fin(0) & Inf(1)" in picture
    assert "gives 1 to" in run("draw rabin.hoa --loop !a").out
