"""`--timeout` covers the work before and after the search. Here the clock jumps as such work begins."""

import json
import pkgutil
import time
from pathlib import Path

import pytest

PEAK = "arbiter.aag --weight toggles --value Sup --timeout 1000"


@pytest.fixture
def run_out_at(monkeypatch):
    """Let an hour pass when the function with this name is called."""
    clock = time.monotonic

    def run_out_at(name):
        function = pkgutil.resolve_name(name)

        def late(*arguments, **keywords):
            monkeypatch.setattr(time, "monotonic", lambda: clock() + 3600)
            return function(*arguments, **keywords)

        monkeypatch.setattr(name, late)

    return run_out_at


def test_building_a_term_counts(run, run_out_at):
    run_out_at("quaksmt.System.measure")
    assert run(f"top {PEAK}")[:2] == (3, "unknown: between -inf and inf; timeout\n")


def test_the_answer_stands_if_its_table_takes_too_long(run, run_out_at):
    run_out_at("quaksmt.Execution.__str__")
    assert run(f"top {PEAK}") == (0, "6\n", "quaksmt: the witness is not shown: timeout\n")


def test_the_answer_stands_if_its_json_takes_too_long(run, run_out_at):
    run_out_at("quaksmt.formats.executions.as_record")
    assert json.loads(run(f"top {PEAK} --json").out).items() >= {("value", "6"), ("witness", None)}


@pytest.mark.parametrize("suffix", ["csv", "vcd", "aiw", "dot"])
def test_the_answer_stands_if_its_trace_takes_too_long(suffix, run, run_out_at):
    run_out_at("quaksmt.cli.asking.save_trace")
    ended = run(f"top {PEAK} --trace t.{suffix}")
    assert (ended.status, ended.err) == (0, "quaksmt: no trace was written: timeout\n")
    assert ended.out.startswith("6\n") and not Path(f"t.{suffix}").exists()


@pytest.mark.parametrize(
    ("line", "writer"),
    [
        ("convert disk.nm --value Sup -o out", "quak"),
        ("reduce server.txt --value Sup -o out", "quak"),
        ("convert fair-grants.hoa --to ba -o out", "ba"),
        ("convert server.txt --value Sup --to hoa -o out", "hoa.writing"),
    ],
)
def test_writing_an_automaton_counts(line, writer, run, run_out_at):
    run_out_at(f"quaksmt.formats.{writer}.write")
    ended = run(f"{line} --timeout 1000")
    assert (ended.status, "timeout" in ended.err, Path("out").exists()) == (3, True, False)
