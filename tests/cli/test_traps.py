"""The inputs in `../shared` that invite a misreading, each asked as a user would."""

import re
import shlex
import shutil
from importlib.util import find_spec

import pytest

from quaksmt.cli import main
from tests.shared import CORPUS, cases, needs_shared

needs_yosys = pytest.mark.skipif(find_spec("pyosys") is None, reason="pyosys is not installed")


def traps(folder, *marks):
    return [
        pytest.param(folder, row, id=row["name"], marks=marks) for row in cases(f"traps/{folder}/cases.csv")
    ]


@needs_shared
@pytest.mark.parametrize(
    ("folder", "row"), [*traps("systems"), *traps("verilog", pytest.mark.slow, needs_yosys)]
)
def test_a_trap(folder, row, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(CORPUS / "traps" / folder, tmp_path / folder))
    status = main(shlex.split(row["arguments"]))
    out, err = capsys.readouterr()
    assert str(status) in row["status"].split("|"), err
    # With two statuses and an output, the row allows that output, or else a refusal with the remark.
    is_either = "|" in row["status"] and row["output"]
    if row["output"] and not (is_either and status == 2):
        assert out.partition("\n")[0] == row["output"]
    if not (is_either and status != 2):
        assert re.search(row["remark"], err, re.IGNORECASE), err
