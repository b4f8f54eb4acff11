import sys

import pytest

from tests.campaign.mocks import mock_quak, write_cases


def test_a_wrong_peer_makes_the_report_fail(run, examples):
    write_cases(examples, [("f/right", "universal", "-3", "holds"), ("f/wrong", "universal", "1", "fails")])
    mock_quak(examples)
    ended = run("campaign run cases.csv --out results --timeout 100 --engines auto,quak --quak quak")
    assert (ended.status, ended.out) == (0, "1 fails, 3 holds\n")
    ended = run("campaign report results")
    assert ended.status == 1
    assert ended.out.startswith(
        "1 disagreement:\n  f/wrong: expected fails, auto says fails, quak says holds"
    )


def test_progress_is_shown_on_a_terminal_only(run, examples, monkeypatch):
    write_cases(examples, [("one", "safe")])
    mock_quak(examples)
    line = "campaign run cases.csv --timeout 100 --engines quak --quak quak --out"
    assert "1/1" not in run(line, "piped").err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "1/1" in run(line, "watched").err


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("campaign", "required"),
        ("campaign repor .", "did you mean report"),
        ("campaign report .", "no manifest.json"),
        ("campaign run server.txt --out results", "--timeout"),
        ("campaign run server.txt --out results --timeout 1", "no header"),
    ],
)
def test_bad_usage(run, line, complaint):
    ended = run(line)
    assert (ended.status, ended.out) == (2, "")
    assert complaint in ended.err
