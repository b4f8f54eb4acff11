"""Campaigns over systems and ratios, their values, and their certificates."""

import shutil

import pytest

import quaksmt as qs
from quaksmt import campaign
from quaksmt.campaign.cases import Case, read_cases
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.tools import find_tool, solve
from tests.shared import EXAMPLES

LIST = """name,problem,value,first,second,weight,request,grant,const,expected
queue/2,top,Sup,queue.nm,,x,,,N=2,2
queue/3,top,Sup,queue.nm,,x,,,N=3,3
flat/../peak,top,Sup,server.txt,,ignored,,,,
flat/ratio,ratio,Sup,server.txt,server.txt,,,,,1
"""


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    model = "mdp const N; module m x : [0..N]; [] true -> (x' = min(x + 1, N));\nendmodule"
    (tmp_path / "queue.nm").write_text(model)
    return tmp_path


def test_a_campaign_reports_values_and_keeps_certificates(folder):
    (folder / "list.csv").write_text(LIST)
    results = campaign.run(folder / "list.csv", folder / "out", timeout=60, certify=True)
    states = [outcome.certificate for _, outcome in sorted(results.items())]
    assert states == ["checked", "none", "checked", "checked"]
    assert not campaign.report(folder / "out").disagreements
    assert {"queue/2,2,2", "queue/3,3,3"} <= set((folder / "out" / "values.csv").read_text().split())
    assert (folder / "out" / "values.pdf").exists()
    peak, *queues = sorted((folder / "out" / "certificates").iterdir())
    assert qs.check(peak, "top", qs.load(folder / "server.txt", "Sup")) and len(queues) == 2
    (folder / "list.csv").write_text(LIST.replace("N=3", "N=4"))
    with pytest.raises(qs.QuaksmtError, match='"const" of the case "queue/3" has changed'):
        campaign.run(folder / "list.csv", folder / "out", timeout=60)


@pytest.mark.parametrize("tool", ["symbolic", "abc"])
def test_a_tool_answers_for_circuits(tool, folder):
    if tool == "abc" and not shutil.which("berkeley-abc"):
        pytest.skip("ABC is not installed")
    (folder / "set.aag").write_text("aag 2 1 1 1 0 0 1\n2\n4 2 1\n5\n2\n")
    (folder / "list.csv").write_text(
        "name,problem,value,first,second,weight,expected\n"
        "peak,top,Sup,arbiter.aag,,toggles,6\n"
        "safe,nonempty,Sup,arbiter.aag,1,grant[0] & grant[1],fails\n"
        "live,nonempty,LimSup,arbiter.aag,1,grant[0],holds\n"
        "constrained,nonempty,LimSup,set.aag,1,o0,fails\n"
    )
    (folder / "conditions.csv").write_text(
        "name,problem,value,first,second,weight,assume,fair,expected\n"
        "assumed,nonempty,Sup,arbiter.aag,1,grant[0],!req[1]; !req[0],,fails\n"
        "fair,nonempty,LimInf,arbiter.aag,1,!pending[0],,req[0],fails\n"
    )
    for case in read_cases(folder / "list.csv", folder / "conditions.csv"):
        assert solve(find_tool(tool), case, JobLimits(60)).answer == case.expected, case.name


PROPERTIES = {
    "output": ("aag 2 1 1 1 0\n2\n4 2\n4\n", "fails"),
    "output-beside-bad": ("aag 2 1 1 1 0 1\n2\n4 4\n2\n4\n", "holds"),
    "second-bad": ("aag 2 1 1 0 0 2\n2\n4 4\n4\n2\n", "fails"),
    "free-latch": ("aag 2 1 1 0 0 1\n2\n4 4 4\n4\n", "fails"),
    "constrained": ("aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n", "holds"),
    "bad-and-unfair": ("aag 2 1 1 0 0 1 0 0 1\n2\n4 2\n4\n0\n", "fails"),
    "second-justice": ("aag 2 1 1 0 0 0 0 2\n2\n4 4\n1\n1\n4\n2\n", "fails"),
    "justice-and-unfair": ("aag 2 1 1 0 0 0 0 1 1\n2\n4 4\n1\n2\n4\n", "holds"),
}


@pytest.mark.slow
@pytest.mark.parametrize("tool", ["auto", "abc"])
def test_a_tool_verifies_the_properties_of_a_file(tool, tmp_path):
    if tool == "abc" and not shutil.which("berkeley-abc"):
        pytest.skip("ABC is not installed")
    for name, (text, expected) in PROPERTIES.items():
        (tmp_path / "c.aag").write_text(text)
        case = Case(name, "verify", tmp_path / "c.aag")
        assert solve(find_tool(tool), case, JobLimits(60)).answer == expected, name


def test_only_some_cases_run(folder):
    (folder / "list.csv").write_text(LIST)
    results = campaign.run(folder / "list.csv", folder / "out", timeout=60, only="q*/3")
    assert list(results) == [("queue/3", "auto")]
    with pytest.raises(qs.QuaksmtError, match="the families are queue, flat"):
        campaign.run(folder / "list.csv", folder / "other", timeout=60, only=["queue", "stack"])
