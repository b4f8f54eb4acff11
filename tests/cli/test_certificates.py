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


SAFE_RING = "aag 3 0 2 0 1 1\n2 4 1\n4 2\n6\n6 4 2\n"
WAIT = "top arbiter.aag --request pending[*] --grant grant[*]"


@pytest.mark.parametrize("name", ["proof.aig", "proof.aag", "proof.aig.gz", "proof.json"])
def test_a_witness_circuit_is_about_the_file_as_it_is(name, run, examples):
    (examples / "safe.aag").write_text(SAFE_RING)
    (examples / "broken.aag").write_text(SAFE_RING.replace("4 2\n", "4 2 1\n", 1))
    assert run(f"verify safe.aag --certificate {name}")[::2] == (0, "")
    assert [path.name for path in examples.glob("proof*")] == [name]
    assert run(f"check {name} verify safe.aag")[:2] == (0, "proved: verify holds\n")
    ended = run(f"check {name} verify broken.aag")
    assert (ended.status, 'the condition "reset" fails' in ended.out) == (1, True)


def test_the_model_of_some_properties_is_written_beside_their_proof(run):
    assert "proof.model.aig" in run("verify ring.aag --property collision --certificate proof.aig").err
    assert run("check proof.aig verify ring.aag --property collision").status == 0
    assert run("check proof.aig verify proof.model.aig").status == 0
    assert run("check proof.aig verify ring.aag").status == 1


def test_a_property_that_fails_has_no_certificate(run, examples):
    ended = run("verify ring.aag --certificate proof.aig")
    assert (ended.status, "pick those that hold with --property" in ended.err) == (1, True)
    assert not list(examples.glob("proof*"))


def test_the_exported_circuits_are_a_proof_by_themselves(run):
    assert run(f"{WAIT} --certificate wait.json").status == 0
    assert run(f"check wait.json {WAIT} --equals 2").status == 1
    assert run(f"check wait.json {WAIT} --export out")[:2] == (0, "proved: top is 3\n")
    assert run("check out/witness.aig verify out/model.aig").status == 0


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (f"{WAIT} --certificate wait.aig", "end the name in .json"),
        ("verify ring.aag --certificate ring.aag", "ring.aag"),
        ("check ring.aag verify ring.aag --fails", "has a trace"),
        (f"check ring.aag {CLAIM} --export out", "only a proof about a system"),
        ("check ring.aag verify ring.aag --property colision", "collision"),
    ],
)
def test_slips_with_proofs_about_systems_are_refused(line, complaint, run):
    ended = run(line)
    assert (ended.status, complaint in ended.err) == (2, True), ended.err
