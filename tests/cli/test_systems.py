import csv
import json
import shutil
import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

import quaksmt as qs

WAIT = "arbiter.aag --request pending[0] --grant grant[0]"


def test_a_witness_in_json_is_evaluated_again(run, examples):
    (examples / "worst.json").write_text(run(f"top {WAIT} --json").out)
    assert run(f"eval {WAIT} --witness worst.json").out == "3\n"


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("top disk.nm --value Sup --weight queue --assume queue<4 --assume queue!=3", "2"),
        ("bottom lock.nm --value Sup --weight p+q --fair p=2 --fair q=2", "2"),
        ("top fifo.nm --request push --grant pop", "8"),
        ("top fifo.nm --request push --grant pop --in-order", "15"),
        ("bottom fifo.nm --request count=0 --grant count=8 --value Inf", "8"),
        ("top arbiter.aag --weight req --value Sup --assume req[3:2]=0", "3"),
        ('top Sup("disk.nm",weight="queue",assume=["queue<4","queue!=3"])', "2"),
        ('top 2*Sup("disk.nm",weight="queue") --assume queue<3', "4"),
        ('top Sup("fifo.nm",request="push",grant="pop",in_order=True,assume="count<3")', "3"),
        ('bottom restrict(Sup("lock.nm",weight="p"),system("lock.nm",fair="p=2"))', "2"),
        ('equivalent Sup("lock.nm",weight="p") Sup("lock.nm",weight="p+q") --assume q=0', "holds:"),
        ("convert disk.nm --weight queue --value Sup --assume queue<2 -o flat.txt", "1"),
        ("restrict disk.nm --weight queue --value Sup --assume queue<2 -o flat.txt", "1"),
        ("top Sup('disk.nm',weight='queue',assume='queue<3')", "2"),
        ('top system("disk.nm",assume="queue<3") --weight queue --value Sup', "2"),
        ('verify system("ring.aag",assume="!passed")', "holds:"),
    ],
)
def test_assumptions_and_kinds_of_delay(line, answer, run):
    ended = run(line)
    assert (ended.out or run("top flat.txt").out).split()[0] == answer, ended.err


def test_an_expression_is_spelt_as_it_is_read(examples):
    fifo = qs.load("fifo.nm").assume("count<5").assume('"count"!=4').fair("[pop]")
    wait = fifo.delay("push", "pop", in_order=True)
    assert qs.loads(qs.dumps(wait)) == wait


def test_the_cause_and_the_index_are_shown(run):
    starving = "top disk.nm --request queue>0 --grant serve"
    assert run(starving).out.splitlines()[1].startswith("  cause  starvation")
    assert json.loads(run(f"{starving} --fair serve --json").out)["cause"] == "unbounded"
    busiest = "top arbiter.aag --weight req[*] --value Sup --assume req[3:1]=0"
    assert run(busiest).out.splitlines()[:2] == ["1", "  index  0"]
    assert json.loads(run(f"{busiest} --json").out)["index"] == 0


def test_traces(run, examples):
    flags = [f"--trace=worst.{suffix}" for suffix in ("csv", "vcd", "aiw", "dot")]
    assert run(f"top {WAIT}", *flags).status == 0
    rows = list(csv.DictReader((examples / "worst.csv").read_text().splitlines()))
    assert [row["grant[0]"] for row in rows[:5]] == ["false"] * 4 + ["true"]
    assert '$var wire 4 " req $end' in (examples / "worst.vcd").read_text()
    assert (examples / "worst.aiw").read_text().endswith(".\n")
    assert (examples / "worst.dot").read_text().startswith("digraph")


def test_a_table_too_wide_for_columns_has_its_terms_in_brackets(run):
    term = "+".join(["p=1 ? 1 : 0", *"0" * 100])
    assert f" ({term})=1" in run("top lock.nm --value Sup --weight", term).out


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
        ("top lock.nm --value Sup --weight p --in-order", "only a delay"),
        ("top server.txt --value Sup --in-order", "is for the file of a system"),
        ("top server.txt --value Sup --fair quiet", "--given-ltl"),
        ("convert server.txt --assume quiet", "is for a system"),
        ('top Sup("server.txt",assume="quiet")', "is for a system"),
        ('top Sup("lock.nm",weight="p",assume=["p=0","r=0"])', '<text>:1:40: the assumption "r=0"'),
        ('top Sup("fifo.nm",request="push",grant="pop",in_order=yes)', "true or false"),
        ('top Sup("lock.nm",weight="p")][0', "closes nothing"),
        ("top arbiter.aag --value Sup --weight req[7]", 'the weight "req[7]", column 1: req has no index 7'),
        ("top arbiter.aag --value Sup --weight req[*]==1", 'the weight "req[*]==1", column 7'),
        ("top arbiter.aag --value Sup --weight req --reset-cycles x", '--reset-cycles: the count "x"'),
        ("top arbiter.v other.sv --weight req", "give their folder or a .f list"),
        ("top arbiter.v --param N=4", "did you mean --const?"),
        ("top arbiter.v -DFAST", "did you mean --define?"),
        ('top system("lock.nm")', "say what to measure"),
        ("top server.txt --value Sup --weight x", "is for the file of a system"),
        ("top lock.nm --value Sup --weight p --engine antichain", "choose from auto, explicit"),
    ],
)
def test_slips_are_refused(line, complaint, run):
    ended = run(line)
    assert ended.status == 2
    assert complaint in ended.err
