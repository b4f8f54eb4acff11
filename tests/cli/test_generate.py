import os
import subprocess
import sys
from pathlib import Path

import pytest

from quaksmt.campaign.cases import PROBLEMS, read_cases
from quaksmt.campaign.question import load_question
from quaksmt.campaign.suites import Suite, generate
from quaksmt.cli import main
from quaksmt.model.value_function import ValueFunction


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_same_seed_gives_the_same_bytes(tmp_path):
    for run, seed in enumerate("778"):
        words = ["generate", "--out", str(tmp_path / str(run)), "--seed", seed, "--pairs", "raised"]
        script = f"from quaksmt.cli import main; main({words})"
        subprocess.run(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": str(run)}, check=True
        )
    first, again, other = (files(tmp_path / str(run)) for run in range(3))
    assert len(first) == 21
    assert first == again
    assert set(first.values()).isdisjoint(other.values())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_list_reads_back(problem, tmp_path, capsys):
    assert main(["generate", "--out", str(tmp_path), "--problem", problem, "--value", "DSum:1/3"]) == 0
    read = map(load_question, read_cases(capsys.readouterr().out.strip()))
    made = generate(Suite(ValueFunction.parse("DSum:1/3"), problem), 10)
    assert [question._replace(case=None) for question in read] == list(made)


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--weights 3 -1/2", "LOW is above HIGH"),
        ("--step 0", "not positive"),
        ("--deterministic --density 2", "give 1 or less"),
        ("--states 1e9", "over the limit"),
        ("--problem safe --pairs raised", "takes one automaton"),
        ("--seed 1.5", "not a seed"),
    ],
)
def test_bad_flags_are_refused_before_anything_is_written(flags, complaint, tmp_path, capsys):
    assert main(["generate", "--out", str(tmp_path / "out"), *flags.split()]) == 2
    assert complaint in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("family", ["random", "raised", "prophecy", "dense", "schedule", "average"])
def test_each_family_of_the_benchmarks_agrees_with_the_reference(run, family):
    value = "LimInfAvg" if family == "average" else "Sup"
    assert run(f"generate --out suite --family {family} --value {value} --states 3 --count 2").status == 0
    assert f"\n{family}/" in Path("suite/CASES.csv").read_text()
    assert run("crosscheck suite/CASES.csv --engines auto").status == 0
