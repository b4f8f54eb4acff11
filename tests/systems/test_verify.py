"""The properties that a file states."""

import pytest

import quaksmt as qs
from quaksmt.formats.aiger.witness import as_witness
from quaksmt.model.errors import InputError

# The latch `seen` rises once the input `go` has, and `twice` a step later.
CHAIN = "aag 5 1 2 0 2 3 0 2\n2\n4 9\n6 4\n6\n10\n4\n1\n1\n4\n10\n8 3 5\n10 6 5\n"
NAMES = "i0 go\nl0 seen\nl1 twice\nb0 late\nb1 impossible\nb2 early\nj0 stays\nj1 never\n"


@pytest.fixture
def chain():
    return qs.loads(CHAIN + NAMES)


def results(verdict):
    return {own.name: own.holds for own in verdict.properties}


@pytest.mark.parametrize("engine", ["explicit", "symbolic", "auto"])
def test_each_property_gets_its_answer_and_the_first_failure_its_witness(chain, engine):
    verdict = qs.verify(chain, engine=engine)
    assert results(verdict) == {
        "late": False,
        "impossible": True,
        "early": False,
        "stays": False,
        "never": True,
    }
    assert verdict.holds is False and verdict.witness.is_finite
    assert [step.terms["late"] for step in verdict.witness.stem][-2:] == [False, True]


def test_the_bounded_search_leaves_true_properties_unknown(chain):
    assert results(qs.verify(chain, properties=["b1", "early"], engine="sat")) == {
        "impossible": None,
        "early": False,
    }
    assert qs.verify(chain, properties="impossible", engine="sat").holds is None


def test_an_assumption_is_one_more_constraint_and_fairness_spares_no_bad_state(chain):
    assert qs.verify(chain.assume("!go")).holds
    assert results(qs.verify(chain.fair("!seen"), properties=["early", "stays"])) == {
        "early": False,
        "stays": True,
    }
    with pytest.warns(UserWarning, match='the assumption "twice"'):
        assert qs.verify(chain.assume("twice"))


@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic", "auto"])
def test_a_state_that_is_always_bad_beside_a_latch_that_only_fairness_reads(engine):
    toggling = qs.loads("aag 1 0 1 0 0 1 0 0 1\n2 3\n1\n2\n")
    verdict = qs.verify(toggling, engine=engine)
    assert (verdict.holds, len(verdict.witness.steps())) == (False, 1)


@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic"])
@pytest.mark.parametrize("count", [2, 70])
def test_a_justice_property_fails_on_a_lasso_no_longer_than_the_circuit_needs(engine, count):
    """A token goes round, and each place is one literal of the property, in no helpful order."""
    places = [2 * place for place in range(1, count + 1)]
    latches = [f"{x} {places[at - 1]} {int(at == 1)}" for at, x in enumerate(places)]
    lines = [f"aag {count} 0 {count} 0 0 0 0 1", *latches, count, *places, ""]
    ring = qs.loads("\n".join(map(str, lines)))
    assert qs.verify(ring, engine=engine, max_length=count).holds is False


def test_outputs_are_the_properties_of_a_file_without_any_other():
    assert results(qs.verify(qs.loads("aag 1 1 0 2 0\n2\n2\n0\n"))) == {"o0": False, "o1": True}


def test_formulas_take_the_place_of_the_properties(chain):
    pytest.importorskip("spot")
    verdict = qs.verify(chain, ltl=["G(go -> X seen)", "F seen"])
    assert results(verdict) == {"G(go -> X seen)": True, "F seen": False}
    assert not any(step.inputs["go"] for step in verdict.witness.steps())


def test_nothing_to_verify_is_refused(chain):
    with pytest.raises(InputError, match="states no property"):
        qs.verify(qs.loads("des (0,1,1)\n(0,a,0)\n"))
    with pytest.raises(InputError, match="early"):
        qs.verify(chain, properties="erly")


@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic"])
def test_the_witness_of_a_huge_circuit_records_only_the_cone(engine, monkeypatch):
    monkeypatch.setattr("quaksmt.model.systems.forms.gates._MOST_RECORDED_SIGNALS", 3)
    system = qs.loads("aag 4 2 2 0 0 1\n2\n4\n6 2 1\n8 4\n8\ni0 idle\ni1 go\nl0 apart\nl1 seen\n")
    witness = qs.verify(system, engine=engine).witness
    assert [dict(step.state) for step in witness.stem] == [{"seen": False}, {"seen": True}]
    assert [list(step.inputs) for step in witness.stem] == [["go"], ["go"]]
    assert as_witness(witness, system._source).split()[:4] == ["1", "b0", "10", "01"]
