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
