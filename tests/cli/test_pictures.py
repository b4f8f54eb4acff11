import re
import shutil
from pathlib import Path

import pytest

from quaksmt.cli import main


@pytest.fixture(autouse=True)
def fork(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("fork.txt").write_text(
        "0 -- 5\na : 1, p -> low\na : 1, p -> high\nb : 2, low -> low\nb : 5, high -> high"
    )


def highlighted(capsys, *words):
    """The arrows of the stem and those of the loop."""
    assert main(["draw", "fork.txt", "--value", "LimSup", *words]) == 0
    arrows = re.findall(r'(\d -> \d) \[label="(.*?)".*penwidth(.*)', capsys.readouterr().out)
    stem = {f"{ends} {label}" for ends, label, style in arrows if "dashed" in style}
    return stem, {f"{ends} {label}" for ends, label, _ in arrows} - stem


def test_the_best_run_is_highlighted_however_the_word_is_given(capsys):
    Path("answer.json").write_text('{"holds": false, "witness": {"stem": ["a"], "loop": ["b"]}}')
    for words in (["--stem", "a", "--loop", "b"], ["--witness", "a (b)^ω"], ["--witness", "answer.json"]):
        assert highlighted(capsys, *words) == ({"0 -> 2 a : 1"}, {"2 -> 2 b : 5"})


def test_a_fall_to_the_sink_is_shown(capsys):
    assert highlighted(capsys, "--witness", "b a (c)^ω") == (
        {"0 -> 3 b : 0", "3 -> 3 a : 0"},
        {"3 -> 3 c : 0"},
    )


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
@pytest.mark.parametrize(
    ("name", "start"), [("a.dot", b"digraph"), ("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG")]
)
def test_the_suffix_chooses_the_format_and_no_value_function_is_needed(name, start):
    assert main(["draw", "fork.txt", "-o", name]) == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--loop", "a"], "--value"),
        (["--stem", "a"], "loop"),
        (["-o", "fork.txt"], "no picture format"),
        (["--loop", "a", "--witness", "(a)^ω"], "two words"),
        (["--witness", "fork.txt"], "fork.txt: "),
    ],
)
def test_bad_requests(words, cause, capsys):
    assert main(["draw", "fork.txt", *words]) == 2
    assert cause in capsys.readouterr().err
