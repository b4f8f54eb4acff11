"""The examples in the README, the manual and the docstrings are true. `...` stands for any text."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.shared import needs_spot, needs_yosys

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("encodings/*.md"))]
NEEDS = {"ltl": needs_spot, ".sv": needs_yosys}
"""A page is skipped if its examples have this word, and the extra is not installed."""


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"))


def pages_with(language):
    examples = {page: "".join(blocks(page, language)) for page in PAGES}
    return [
        pytest.param(page, id=page.name, marks=[mark for word, mark in NEEDS.items() if word in text])
        for page, text in examples.items()
        if text
    ]


def modules_with_examples():
    sources = [path for path in sorted(ROOT.glob("quaksmt/**/*.py")) if b">>> " in path.read_bytes()]
    return [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sources]


@pytest.fixture
def in_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


def run_in_one_shell(commands):
    """What each command prints. A NUL ends each output, and the status survives for `echo $?`."""
    script = "".join(f"{command}\nstatus=$?; printf '\\0'; (exit $status)\n" for command in commands)
    shell = subprocess.run(
        ["bash", "-c", script],
        env=os.environ | {"PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return shell.stdout.split("\0")[:-1]


@pytest.mark.usefixtures("in_examples")
@pytest.mark.parametrize("page", pages_with("console"))
def test_shell_examples(page):
    steps = re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")))
    outputs = run_in_one_shell(command for command, _ in steps)
    assert steps
    for (command, expected), output in zip(steps, outputs, strict=True):
        if not re.fullmatch(".*".join(map(re.escape, expected.split("..."))), output, re.DOTALL):
            assert output == expected, command


@pytest.mark.usefixtures("in_examples")
@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert attempted
    assert not failed


@pytest.mark.usefixtures("in_examples")
@pytest.mark.parametrize("module", modules_with_examples())
def test_docstring_examples(module):
    if "building" in module and find_spec("spot") is None:
        pytest.skip("LTL needs Spot")
    failed, attempted = doctest.testmod(
        import_module(module.removesuffix(".__init__")), optionflags=doctest.ELLIPSIS
    )
    assert attempted
    assert not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], path
