from random import Random

from quaksmt import is_included, is_universal, loads
from quaksmt.campaign.generator import AutomatonShape, random_automaton

GUESSING = "a : 0, p -> p\na : 0, p -> q\na : 1, q -> q\nb : 0, p -> p"


def test_it_decides_with_a_witness():
    verdict = is_universal(loads(GUESSING, "DSum:1/2"), "1/100", engine="reference")
    assert (verdict.holds, verdict.engine, verdict.values) == (False, "reference", (0,))


def test_an_undecidable_instance_is_unknown_with_the_reason():
    verdict = is_universal(loads(GUESSING, "LimInfAvg"), "1/100", engine="reference")
    assert verdict.holds is None
    assert "undecidable" in verdict.reason


def test_it_stops_at_the_timeout():
    hard = random_automaton(Random(0), AutomatonShape(states=60), "LimSup")
    assert is_included(hard, hard, engine="reference", timeout=0.05).reason.startswith("timeout")


def test_too_many_propositions_are_unknown_with_the_reason():
    names = " ".join(f'"p{number}"' for number in range(13))
    wide = loads(
        f"HOA: v1 Start: 0 AP: 13 {names} Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {{0}} --END--"
    )
    assert "13" in is_included(wide, wide, engine="reference").reason
