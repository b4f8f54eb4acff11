import csv

import pytest

CLAIM = "included server.txt budget.txt --value Sup"


def test_a_certificate_proves_its_claim_and_no_other(run):
    assert run(f"{CLAIM} --certificate proof.json.gz").status == 0
    assert run(f"check proof.json.gz {CLAIM}")[:2] == (0, "proved: included holds\n")
    ended = run("check proof.json.gz included server.txt lean-budget.txt --value Sup")
    assert ended.status == 1
    assert ended.out.startswith("rejected: part ")
    assert run(f"check missing.json {CLAIM}").status == 2
    assert run(f"check server.txt {CLAIM}").status == 2


def test_a_witness_proves_only_that_the_claim_fails(run):
    claim = "included server.txt lean-budget.txt --value Sup"
    assert run(f"{claim} --certificate proof.json").status == 1
    assert run(f"check proof.json {claim} --fails").status == 0
    ended = run(f"check proof.json {claim}")
    assert ended.status == 1
    assert "add --fails" in ended.out


@pytest.mark.parametrize(
    ("claim", "value"),
    [
        ("top server.txt --value LimInfAvg --given fair.txt", "8"),
        ("top response.txt --value LimSup/SumB:3", "3"),
    ],
)
def test_a_value_is_checked(run, claim, value):
    assert run(f"{claim} --certificate proof.json").status == 0
    assert run(f"check proof.json {claim}").out == f"proved: top is {value}\n"
    assert run(f"check proof.json {claim} --equals 9").status == 1


def test_without_a_proof_the_status_stays_and_no_file_is_written(run, examples):
    ended = run("top response.txt --value LimSup/SumPlus --certificate proof.json")
    assert ended.status == 0
    assert "no certificate was written" in ended.err
    assert not (examples / "proof.json").exists()


def test_crosscheck_counts_certified_answers(run):
    ended = run(
        "crosscheck --certify --engines auto --kinds plain --values LimSup --problems included --count 20"
    )
    assert "auto: 20 of 20 answers certified" in ended.out


def test_a_campaign_certifies_on_resuming(run, examples):
    (examples / "one.csv").write_text(
        "name,problem,first,second,value\npeak,included,server.txt,budget.txt,Sup\n"
    )
    for flags, expected in ("", ""), ("--certify", "checked"):
        assert run(f"campaign run one.csv --out out --workers 1 --timeout 30 {flags}").status == 0
        rows = csv.DictReader((examples / "out/results.csv").read_text().splitlines())
        assert [row["certificate"] for row in rows] == [expected]
    assert "checked certificate: 1 of 1 (100%)" in run("campaign report out").out
