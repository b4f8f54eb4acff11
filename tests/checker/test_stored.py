"""What a release has certified stays proved.

Certificates name the states that translations, `restrict` and `flatten` make, and the latches of systems and
of claims. So those names must not change.
"""

import json
import shlex
from pathlib import Path

import pytest

from quaksmt.cli import main

FOLDER = Path(__file__).with_name("stored")
STORED = [json.loads(line) for file in FOLDER.glob("*.jsonl") for line in file.read_text().splitlines()]


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored["claim"])
def test_a_certificate_of_a_release_is_still_valid(stored, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(FOLDER)
    (file := tmp_path / "proof.json").write_text(json.dumps(stored["certificate"]))
    assert main(["check", str(file), *shlex.split(stored["claim"])]) == 0, capsys.readouterr()


def test_a_witness_circuit_of_a_release_is_still_valid(monkeypatch, capsys):
    monkeypatch.chdir(FOLDER)
    claim = "verify", "ring.aag", "--property", "collision"
    assert main(["check", "ring-proof.aig", *claim]) == 0, capsys.readouterr()
