"""A row is final only if it says something about its case."""

import csv

from quaksmt import campaign
from quaksmt.campaign import cluster
from quaksmt.campaign.bundles import Bundle
from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.job import CampaignJob
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.reporting.tables import _latex
from quaksmt.campaign.results import JobKey
from quaksmt.campaign.tools import find_tool

CASES = "name,problem,value,first\n" + "".join(f"{name},top,LimInfAvg,a.txt\n" for name in "wxyz")
OLD_ROWS = """name,engine,status,value,seconds,memory_mb,witness,note
w,auto,error,,,,,several workers in turn died while they had this job
x,auto,unsupported,,,,,"Spot is not installed; run pip install"
y,auto,error,,0.1,9.0,,Segmentation fault
z,auto,value,1/3,7.0,9.0,,
"""


def write_cases(folder):
    (folder / "a.txt").write_text("a : 1/2, q -> q\n")
    (folder / "cases.csv").write_text(CASES)
    return folder / "cases.csv"


def test_an_old_folder_reruns_what_the_cluster_spoilt_and_gains_decimals(tmp_path):
    cases, out = write_cases(tmp_path), tmp_path / "out"
    campaign.run(cases, out, timeout=60)
    (out / "results.csv").write_text(OLD_ROWS)
    campaign.run(cases, out, timeout=60)
    rows = csv.DictReader((out / "results.csv").read_text().splitlines())
    assert sorted((row["name"], row["status"], row["value"], row["decimal"]) for row in rows) == [
        ("w", "value", "1/2", "0.5"),
        ("x", "value", "1/2", "0.5"),
        ("y", "error", "", ""),
        ("z", "value", "1/3", "0.333333333333"),
    ]
    assert sorted(path.name for path in out.iterdir()) == ["manifest.json", "results.csv"]
    report = campaign.report(out, rename={"auto": "Ω_tool"})
    assert "Ω_tool" in report.text
    assert "auto" not in (out / "report.tex").read_text()


def test_a_worker_with_another_tool_leaves_no_final_row(tmp_path):
    case = read_cases(write_cases(tmp_path))[0]
    job = CampaignJob(find_tool("auto"), case, (Bundle.read(case.first),), JobLimits(60), "quaksmt 0.0")
    with cluster.connect(None, 1) as client:
        [(_, outcome)] = cluster.outcomes(client, iter([(JobKey("w", "auto"), job)]))
    assert not outcome.is_final
    assert "quaksmt 0.0" in outcome.note


def test_latex_holds_nothing_beyond_ascii():
    assert _latex("ω-Büchi λ 中") == r"$\omega${-}B\"{u}chi $\lambda$ {[}U+4E2D{]}"
