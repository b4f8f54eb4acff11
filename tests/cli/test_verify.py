import json
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.shared import needs_spot

# The input is the bad state. It sets a latch that the constraint forbids, so the path ends there.
FUSE = "aag 2 1 1 0 0 1 1\n2\n4 2\n2\n5\ni0 spark\nb0 sparks\n"
# The second justice property is a latch that copies the input, and a counter runs beside it.
JUSTICE = "aag 7 1 3 0 3 0 0 2\n2\n4 2\n6 7\n8 15\n1\n1\n0\n4\n10 8 7\n12 9 6\n14 13 11\n"


def test_a_line_for_each_property_and_the_witness_of_the_first_that_fails(run):
    assert run("verify ring.aag") == (
        1,
        "fails: 1 of 2 properties\n"
        "  collision  holds\n"
        "  passed     fails in step 1\n"
        "        step  left   right  passed\n"
        "  stem  0     true   false  false\n"
        "        1     false  true   true\n",
        "",
    )


def test_properties_are_picked_by_name_or_position(run):
    assert run("verify ring.aag --property collision")[:2] == (
        0,
        "holds: 1 of 1 property\n  collision  holds\n",
    )
    assert run("verify ring.aag --property b1").status == 1
    assert 'did you mean "passed"' in run("verify ring.aag --property pased").err


def test_unknown_has_status_3_and_its_reason(run):
    ended = run("verify ring.aag --engine sat --max-length 1 --property passed")
    assert (ended.status, ended.out.startswith("unknown: 1 of 1 property\n  passed  unknown: ")) == (3, True)


def test_json(run):
    record = json.loads(run("verify ring.aag --json").out)
    assert (record["holds"], len(record["witness"]["stem"])) == (False, 2)
    assert [(own["name"], own["holds"]) for own in record["properties"]] == [
        ("collision", True),
        ("passed", False),
    ]


def test_an_assumption_is_one_more_constraint(run):
    Path("fuse.aag").write_text(FUSE)
    assert [run(f"verify fuse.aag {flag}").status for flag in ("", "--assume !spark")] == [1, 0]


@needs_spot
def test_a_bit_of_a_bus_needs_no_quotes_in_a_formula(run):
    assert run("verify arbiter.aag --ltl", "G(pending[0] -> F[0:3] grant[0])").status == 0
    assert run("verify arbiter.aag --ltl", "G(pending[0] -> F[0:2] grant[0])").status == 1


@needs_spot
def test_formulas(run):
    ended = run("verify lock.nm --ltl", 'G "inside<2"', "--ltl", 'G F "p=2"')
    assert ended.out.splitlines()[:3] == [
        "fails: 1 of 2 properties",
        '  G "inside<2"  holds',
        '  G F "p=2"     fails on the execution below',
    ]
    assert run("verify lock.nm --ltl", 'G F "p=2"', "--fair", "moves(first) | !enabled(first)").status == 0


@pytest.mark.skipif(not shutil.which("aigsim"), reason="aigsim is not installed")
@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic"])
@pytest.mark.parametrize(
    ("path", "named"), [("ring.aag", "b1"), ("arbiter.aag", "b0"), ("fuse.aag", "b0"), ("justice.aag", "j1")]
)
def test_aigsim_accepts_the_trace(path, named, engine, run):
    Path("fuse.aag").write_text(FUSE)
    Path("justice.aag").write_text(JUSTICE)
    assert run(f"verify {path} --engine {engine} --trace t.aiw")[::2] == (1, "")
    assert Path("t.aiw").read_text().split()[1] == named
    assert subprocess.run(["aigsim", "-c", path, "t.aiw"], check=False).returncode == 0


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("verify lock.nm", "--ltl"),
        ("verify server.txt", "is no system"),
        ("verify ring.aag --weight left", "no flag"),
    ],
)
def test_slips_are_refused(line, complaint, run):
    ended = run(line)
    assert (ended.status, complaint in ended.err) == (2, True)
