"""`format-1/` holds made-up results in the first format. Every release must read it: never change it."""

import re
import shutil
from pathlib import Path

import pytest

from quaksmt import QuaksmtError, campaign
from quaksmt.campaign.manifest import read_manifest
from quaksmt.campaign.reporting.scores import Scores
from quaksmt.campaign.results import read_results

FOLDER = Path(__file__).with_name("format-1")


def scores(*engines, **changed):
    manifest = read_manifest(FOLDER)
    results = read_results(FOLDER, manifest)
    return Scores(manifest, results | {(name, "auto"): outcome for name, outcome in changed.items()}, engines)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return campaign.report(FOLDER, out=tmp_path_factory.mktemp("report") / "new")


def text_of(report, name):
    return (report.files[0].parent / name).read_text(encoding="utf-8")


def test_the_terminal_shows_disagreements_first(report):
    assert report.text == (
        "2 disagreements:\n"
        "  <b>&$x$|/wrong: expected fails, auto says holds, spot says fails\n"
        "  =SUM(A1): auto says holds, spot says fails\n"
        "\n"
        "                   | auto                    | spot\n"
        "family       cases | solved  wrong  time (s) | solved  wrong  time (s)\n"
        "-------------------+-------------------------+------------------------\n"
        "a_b              4 |      3      0      12.0 |      1      0      32.0\n"
        "<b>&$x$|         1 |      0      1      10.0 |      1      0       4.0\n"
        "(no family)      1 |      0      0      10.0 |      0      0      10.0\n"
        "rabin            0 |      0      0       0.0 |      0      0       0.0\n"
        "-------------------+-------------------------+------------------------\n"
        "total            6 |      3      1      32.0 |      2      0      46.0\n"
        "\n"
        "Each job had 10 s and 1 GB. Times count an unsolved case at the limit.\n"
        "Cases that must be refused (1) count only when wrong.\n"
        "The campaign is unfinished: jobs that have not run (1) count as unsolved.\n"
        "auto: 1 memout\n"
        "spot: 1 timeout, 1 unsupported, 1 not run\n"
    )


def test_names_stay_text_in_markdown_and_latex(report):
    markdown, latex = text_of(report, "report.md"), text_of(report, "report.tex")
    assert r"| a\_b | 4 | **3** | 0 | **12.0** | 1 | 0 | 32.0 |" in markdown
    assert r"| \<b\>\&\$x\$\| | 1 |" in markdown
    assert r"a\_b & 4 & \textbf{3} & 0 & \textbf{12.0} & 1 & 0 & 32.0 \\" in latex
    assert r"\textless{}b\textgreater{}\&\$x\$\textbar{} & 1 &" in latex
    assert all(text.index("auto says") < text.index("solved") for text in (markdown, latex))


def test_the_page_stands_alone(report):
    page = text_of(report, "report.html")
    assert "&lt;b&gt;&amp;$x$|/wrong" in page
    assert not re.search("<b>|<i>|<script|<link", page)
    assert re.findall(r'(?:src|href)="([^,]*)', page) == ["data:image/svg+xml;base64"] * 3


def test_the_plots_are_files_too(report):
    starts = {file.name: file.read_bytes()[:4] for file in report.files}
    assert starts["cactus.pdf"] == starts["scatter-auto-spot.pdf"] == b"%PDF"
    assert starts["cactus.png"] == b"\x89PNG"


def test_answering_what_must_be_refused_is_wrong_for_our_own_engines_only():
    answered = scores("spot").outcome("rabin/refused", "spot")
    assert not scores("spot").disagreements
    assert scores("auto", **{"rabin/refused": answered}).is_wrong("rabin/refused", "auto")


def test_a_campaign_without_a_row(tmp_path):
    shutil.copy(FOLDER / "manifest.json", tmp_path)
    assert "auto: 6 not run" in campaign.report(tmp_path, engines="auto").text


def test_an_engine_that_did_not_run():
    with pytest.raises(QuaksmtError, match='no engine "sat"'):
        campaign.report(FOLDER, engines=["sat"])
