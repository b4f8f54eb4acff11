from pathlib import Path

import pytest

from quaksmt.cli import main
from tests.verilog.tools import Ended


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in an empty folder."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return Path.cwd()


@pytest.fixture
def run(capsys):
    """Run a command line in this process."""
    return lambda line, *more: Ended(main([*line.split(), *more]), *capsys.readouterr())
