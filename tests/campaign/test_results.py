import csv
import io

import pytest

from quaksmt import Lasso, QuaksmtError
from quaksmt.campaign.manifest import Manifest, read_manifest
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.results import JobKey, open_journal, read_results

NAMES = ["=SUM(A1)", "'quoted", "+1", "-1", "@x", 'a,"b";c', "é\u2028ω"]
MANIFEST = Manifest("", JobLimits(1.0), {"auto": "1"}, [], {name: {"expected": ""} for name in NAMES})
WITNESS = Lasso(["a b", '("', "\n"], ["x"] * 3)


def save(folder, outcome, names=NAMES):
    with open_journal(folder, MANIFEST) as journal:
        for name in names:
            journal.append(JobKey(name, "auto"), outcome)


def test_text_is_no_formula_and_reads_back_whole(tmp_path):
    outcome = Outcome("value", "-5/2", Lasso(WITNESS.stem, ["x"] * 50_000), "=1+1", 0.25, 12.5)
    save(tmp_path, outcome)
    assert read_results(tmp_path, MANIFEST) == {(name, "auto"): outcome for name in NAMES}
    with (tmp_path / "results.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert not any(row[column][0] in "=+-@" for row in rows for column in ("name", "witness", "note"))


def test_a_kill_at_any_byte_keeps_exactly_the_whole_rows(tmp_path):
    save(tmp_path, Outcome("fails", witness=WITNESS, note="two\nlines", seconds=1.0), NAMES[-2:])
    path = tmp_path / "results.csv"
    content = path.read_bytes()
    for size in range(len(content) + 1):
        path.write_bytes(content[:size])
        assert len(read_results(tmp_path, MANIFEST)) == max(0, content[:size].count(b"\n") - 1)


@pytest.mark.parametrize(
    "row",
    [
        "'+1,auto,timeout,,1,1,,",
        "other,auto,timeout,,1,1,,",
        "'-1,auto,maybe,,1,1,,",
        "'-1,auto,holds,,,,,",
        "'-1,auto,holds,,nan,1,,",
        "'-1,auto,fails,,1,1,[],",
        "'-1",
    ],
)
def test_a_damaged_row_is_named(tmp_path, row):
    save(tmp_path, Outcome("timeout"), ["+1"])
    with (tmp_path / "results.csv").open("a") as file:
        print(row, file=file)
    with pytest.raises(QuaksmtError, match=r"results\.csv:3: the row is damaged"):
        read_results(tmp_path, MANIFEST)


@pytest.mark.parametrize(
    ("separator", "encoding", "ending"),
    [
        (";", "cp1252", "\r\n"),
        ("\t", "utf-16", "\r\n"),
        (",", "utf-8-sig", "\r\n,,,\r\n"),
        (",", "utf-8", ""),
    ],
)
def test_a_spreadsheet_may_save_it_again(tmp_path, separator, encoding, ending):
    outcome = Outcome("value", "5/2", Lasso(["é;"], ["x"]), seconds=0.25, memory_mb=12.5)
    save(tmp_path, outcome, NAMES[:-1])
    path, text = tmp_path / "results.csv", io.StringIO()
    rows = csv.reader(path.read_text(encoding="utf-8").replace("0.25", '"0,25"').splitlines())
    csv.writer(text, delimiter=separator).writerows(rows)
    path.write_bytes((text.getvalue().rstrip("\r\n") + ending).encode(encoding))
    assert read_results(tmp_path, MANIFEST) == {(name, "auto"): outcome for name in NAMES[:-1]}


def value_read(folder, cell, decimal):
    save(folder, Outcome("timeout"), [])
    with (folder / "results.csv").open("a") as file:
        print(f"@x,auto,value,{cell},1,1,,,{decimal},", file=file)
    return read_results(folder, MANIFEST)["@x", "auto"].value


@pytest.mark.parametrize(
    ("cell", "decimal", "value"),
    [
        ("02-Jan", "0.5", "1/2"),
        ("02/03/2026", "0.666666667", "2/3"),
        ("45659", "0.5", "1/2"),
        ("-2.5", "-2.5", "-5/2"),
        ("03-Jan", "0.33", None),
        ("1.23457E+15", "1.23457E+15", None),
        ("02-Jan", "", None),
    ],
)
def test_a_value_that_became_a_date_is_restored_or_refused(tmp_path, cell, decimal, value):
    if value is None:
        with pytest.raises(QuaksmtError, match=r"csv:2: .*its value has become"):
            value_read(tmp_path, cell, decimal)
    else:
        with pytest.warns(UserWarning, match="csv:2: a spreadsheet has changed the value"):
            assert value_read(tmp_path, cell, decimal) == value


def test_results_of_something_else_are_left_alone(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(QuaksmtError, match=r"no manifest\.json"):
        save(tmp_path, Outcome("timeout"))
    assert (tmp_path / "results.csv").read_text() == "mine"


def test_an_engine_may_be_added(tmp_path):
    save(tmp_path, Outcome("timeout"))
    with open_journal(tmp_path, MANIFEST._replace(engines={"sat": "1"})) as journal:
        assert len(journal.results) == len(NAMES)
    assert list(read_manifest(tmp_path).engines) == ["auto", "sat"]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"engines": {"auto": "2"}}, 'auto has changed from "1" to "2"'),
        ({"cases": {"+1": {"expected": ""}}}, "has been removed"),
        ({"cases": {**MANIFEST.cases, "new": {"expected": ""}}}, '"new" has been added'),
        ({"cases": {**MANIFEST.cases, "+1": {"expected": "holds"}}}, 'the cell "expected" of the case'),
    ],
)
def test_nothing_else_may_change(tmp_path, change, complaint):
    save(tmp_path, Outcome("timeout"))
    with pytest.raises(QuaksmtError, match=complaint), open_journal(tmp_path, MANIFEST._replace(**change)):
        pass


@pytest.mark.parametrize(
    ("text", "complaint"),
    [('{"format": 2}', "later release"), ('{"format": 1}', "damaged"), ("[", "damaged")],
)
def test_a_manifest_that_cannot_be_read(tmp_path, text, complaint):
    (tmp_path / "manifest.json").write_text(text)
    with pytest.raises(QuaksmtError, match=complaint):
        read_manifest(tmp_path)
