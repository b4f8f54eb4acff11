import csv
import json
import shutil
import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

WAIT = "arbiter.aag --request pending[0] --grant grant[0]"


def test_a_witness_in_json_is_evaluated_again(run, examples):
    (examples / "worst.json").write_text(run(f"top {WAIT} --json").out)
    assert run(f"eval {WAIT} --witness worst.json").out == "3\n"


def test_traces(run, examples):
    for suffix in ("csv", "vcd", "aiw", "dot"):
        assert run(f"top {WAIT} --trace worst.{suffix}").status == 0
    rows = list(csv.DictReader((examples / "worst.csv").read_text().splitlines()))
    assert [row["grant[0]"] for row in rows[:5]] == ["false"] * 4 + ["true"]
    assert '$var wire 4 " req $end' in (examples / "worst.vcd").read_text()
    assert (examples / "worst.aiw").read_text().endswith(".\n")
    assert (examples / "worst.dot").read_text().startswith("digraph")


def test_stats_count_the_states(run):
    assert json.loads(run("stats lock.nm --json").out)["states"] == 10
    assert json.loads(run("stats disk.nm --json").out)["rewards"] == ["power"]


def test_convert_keeps_the_values(run):
    assert run("convert disk.nm --value LimSupAvg -o flat.txt").status == 0
    assert run("top flat.txt").out.split()[0] == run("top disk.nm --value LimSupAvg").out.split()[0] == "7/2"


@pytest.mark.parametrize(("threshold", "is_reached"), [(3, True), (4, False)])
def test_encodings_have_an_answer_exactly_if_the_threshold_is_reached(threshold, is_reached, run, examples):
    assert run(f"encode {WAIT} --reach {threshold} -o question.aig").status == 0
    assert run("nonempty question.aig 1 --value Sup --weight b0").status == (0 if is_reached else 1)
    assert run(f"encode {WAIT} --reach {threshold} --length 8 -o question.cnf").status == 0
    with Solver(bootstrap_with=CNF(from_file=str(examples / "question.cnf")).clauses) as solver:
        assert solver.solve() == is_reached


def abc_finds_a_counterexample(path):
    done = subprocess.run(
        ["berkeley-abc", "-q", f"read {path}; pdr"], capture_output=True, text=True, check=True
    )
    assert ("was asserted" in done.stdout) != ("Property proved" in done.stdout), done.stdout
    return "was asserted" in done.stdout


CIRCUITS = {
    # The constraint !req keeps the latch at 0.
    "constrained.aag": "aag 3 1 1 0 1 0 1\n2\n4 7\n3\n6 5 3\n",
    # Neither latch ever changes. The first has no reset, and the second starts at 1.
    "free.aag": "aag 2 0 2 0 0\n2 2 2\n4 4 1\n",
}


@pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="ABC is not installed")
@pytest.mark.parametrize(
    ("quantity", "top", "needs_a_cycle"),
    [
        ("disk.nm --weight queue --value Sup", 4, False),
        ("lock.nm --request p=1 --grant p=2", 4, False),
        (WAIT, 3, False),
        ("free.aag --weight l0+l1 --value Sup", 2, False),
        ("constrained.aag --weight l0 --value Sup", 0, True),
        ("arbiter.aag --weight toggles --value LimInf", 3, True),
        ("arbiter.aag --request pending[0] --grant grant[0] --weight req[1]", 3, True),
    ],
)
def test_abc_decides_an_encoding(quantity, top, needs_a_cycle, run, examples):
    for name, text in CIRCUITS.items():
        (examples / name).write_text(text)
    assert run(f"top {quantity}").out.split()[0] == str(top)
    for threshold in top, top + 1:
        line = f"encode {quantity} --reach {threshold} -o question.aig"
        if "add --safety" in run(line).err:
            assert needs_a_cycle
            assert run(f"{line} --safety").err == ""
        assert abc_finds_a_counterexample("question.aig") == (threshold == top)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("top lock.nm", "say what to measure"),
        ("top lock.nm --value Sup --weight insde", 'did you mean "inside"'),
        ("top lock.nm --request p=1", "give both"),
        ("top server.txt --value Sup --weight x", "is for the file of a system"),
        ("top lock.nm --value Sup --weight p --engine antichain", "choose from auto, explicit"),
    ],
)
def test_slips_are_refused(line, complaint, run):
    ended = run(line)
    assert ended.status == 2
    assert complaint in ended.err


def test_an_answer_says_why_it_has_no_certificate(run):
    ended = run(f"top {WAIT} --certificate proof.json")
    assert (ended.status, "only listed automata" in ended.err) == (0, True)


@pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")
def test_the_manuals_command_leads_from_verilog_to_a_latency(run):
    script = "read_verilog arbiter.v; synth -flatten -top arbiter; dffunmap; aigmap; opt_clean"
    subprocess.run(["yosys", "-q", "-p", f"{script}; write_aiger -zinit -symbols fresh.aig"], check=True)
    assert run(f"top {WAIT.replace('arbiter.aag', 'fresh.aig')}").out.startswith("3\n")
