"""Whole campaigns on the local cluster."""

import csv
import json
import sys

import psutil
import pytest

from quaksmt import QuaksmtError, campaign
from quaksmt.campaign import cluster, extras
from quaksmt.campaign.manifest import read_manifest
from quaksmt.campaign.results import open_journal
from tests.campaign.mocks import HOLDS, mock_quak, write_cases
from tests.campaign.processes import PATIENCE


@pytest.fixture
def run(tmp_path):
    """Runs three cases through a peer that counts its calls in the file `calls`."""
    cases = write_cases(tmp_path, [(name, "safe") for name in "abc"])
    quak = mock_quak(tmp_path, f"echo >> {tmp_path}/calls; {HOLDS}")
    settings = {"cases": cases, "out": tmp_path / "out", "timeout": PATIENCE, "engines": "quak", "quak": quak}
    return lambda **changes: campaign.run(**settings | changes)


def test_our_own_engines(tmp_path):
    rows = [
        ("same", "equivalent", "a.txt"),
        ("low", "universal", "-1/2"),
        ("word", "eval", "a (b)"),
        ("bad", "included", "cases.csv"),
    ]
    results = campaign.run(write_cases(tmp_path, rows), tmp_path / "out", timeout=PATIENCE, workers=2)
    answers = {name: outcome.answer for (name, _), outcome in results.items()}
    assert answers == {"same": "holds", "low": "fails", "word": "-5/2", "bad": None}
    assert results["low", "auto"].witness.loop == ("b",)
    assert results["bad", "auto"].status == "unsupported"
    assert results["bad", "auto"].note.startswith("second/cases.csv:")
    assert all(outcome.seconds > 0 and outcome.memory_mb > 5 for outcome in results.values())


@pytest.mark.parametrize(
    ("script", "limits", "status"),
    [
        ("kill -SEGV $$", {}, "error"),
        ("kill -KILL $PPID", {}, "error"),
        ("sleep 1000", {"timeout": 0.1}, "timeout"),
        (f"{sys.executable} -S -c \"b'x' * 2**26\"", {"memory": "32M"}, "memout"),
    ],
)
def test_a_mishap_is_a_row(run, tmp_path, script, limits, status):
    results = run(quak=mock_quak(tmp_path, script), **limits)
    assert [outcome.status for outcome in results.values()] == [status] * 3


def test_a_torn_row_is_run_again_and_no_other(run, tmp_path):
    run()
    path = tmp_path / "out" / "results.csv"
    path.write_bytes(path.read_bytes()[:-4])
    assert len(run()) == 3
    assert sorted(row["name"] for row in csv.DictReader(path.read_text().splitlines())) == ["a", "b", "c"]
    assert (tmp_path / "calls").read_text() == "\n" * 4


def test_a_changed_campaign_is_refused_and_left_alone(run, tmp_path):
    run()
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    with pytest.raises(QuaksmtError, match=f"limits have changed from {PATIENCE} s to {PATIENCE} s and 8 GB"):
        run(memory="8 GB")
    (tmp_path / "a.txt").write_text("a : 2, q -> q\n")
    with pytest.raises(QuaksmtError, match='the first file of the case "a" has changed'):
        run()
    assert before == {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}


def test_a_folder_has_one_run_at_a_time(run, tmp_path):
    run()
    folder = tmp_path / "out"
    with open_journal(folder, read_manifest(folder)), pytest.raises(QuaksmtError, match="another run"):
        run()


def test_the_manifest(run, tmp_path):
    run(memory="1.5g")
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    assert manifest["format"] == 1
    assert manifest["limits"] == {"seconds": PATIENCE, "memory_bytes": 3 * 2**29}
    assert manifest["engines"]["quak"].startswith("QuAK")
    assert manifest["machines"][0]["cores"] == str(psutil.cpu_count())
    assert str(tmp_path) not in str(manifest)


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"engines": "auto,spott"}, "did you mean spot"),
        ({"engines": []}, "no engine was given"),
        ({"quak": None}, "--quak PATH"),
        ({"quak": "absent"}, "there is no program"),
        ({"timeout": 0}, "more than 0"),
        ({"timeout": float("nan")}, "more than 0"),
        ({"memory": "8"}, "such as 500M"),
        ({"memory": 8}, "such as 500M"),
        ({"workers": 0}, "1 or more"),
        ({"workers": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ({"scheduler": "pigeon://127.0.0.1"}, "no scheduler answers"),
        ({"cases": []}, "not the path"),
        ({"cases": "absent.csv"}, "no such file"),
    ],
)
def test_nothing_starts_after_a_bad_argument(run, tmp_path, changes, complaint):
    with pytest.raises(QuaksmtError, match=complaint):
        run(**changes)
    assert not (tmp_path / "out").exists()


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    with pytest.raises(QuaksmtError, match=r'pip install "\.\[campaign\]"'):
        run()


def test_the_local_cluster_listens_on_loopback_only():
    with cluster.connect(None, workers=1):
        sockets = psutil.Process().net_connections()
    assert {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
