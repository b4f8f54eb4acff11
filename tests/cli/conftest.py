import shutil
from typing import NamedTuple

import pytest

from quaksmt.cli import main
from tests.shared import EXAMPLES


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
