import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from quaksmt.cli import main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """Work in a scratch copy of `examples/`."""
    folder = shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def run(examples, capsys):
    """Run a command line in this process."""

    def run(line, *more):
        return Ended(main([*line.split(), *more]), *capsys.readouterr())

    return run
