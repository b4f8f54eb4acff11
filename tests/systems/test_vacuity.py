"""An answer that is vacuous, or rests on a deadlock, says so."""

from math import inf

import pytest

import quaksmt as qs
from quaksmt.model.errors import LimitError
from quaksmt.subjects.systems import answering

ENGINES = ["explicit", "symbolic", "auto"]
RING = "mdp module m x : [0..3]; [] true -> (x'=mod(x+1, 4)); [] x=0 -> true; endmodule"
FUSE = "aag 1 0 1 0 0 1 1\n2 1\n3\n3\nb0 intact\n"
"""Its bad state is initial, and its constraint fails from the second step on."""


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "ask",
    [
        qs.top_value,
        qs.bottom_value,
        qs.is_constant,
        lambda quantity, engine: qs.is_universal(quantity, 9, engine=engine),
        lambda quantity, engine: qs.is_nonempty(quantity, 0, engine=engine),
    ],
)
@pytest.mark.parametrize(
    ("system", "blame"),
    [
        (lambda: qs.loads(RING + " init x>2 & x<2 endinit"), "own initial states"),
        (lambda: qs.loads(RING).assume("x<4").assume("x>0"), 'the assumption "x>0"'),
        (lambda: qs.loads(RING).fair("x=5"), 'the fairness condition "x=5"'),
        (lambda: qs.loads(RING).assume("x<2").fair("x=3"), "together"),
    ],
)
def test_no_execution_is_pointed_out_with_its_cause(system, blame, ask, engine):
    with pytest.warns(UserWarning, match=f"no execution.*{blame}"):
        ask(system().measure("x", "Sup"), engine=engine)


@pytest.mark.parametrize(
    ("function", "ask", "value"),
    [("Sup", qs.top_value, 0), ("Inf", qs.bottom_value, inf), ("LimSupAvg", qs.top_value, -inf)],
)
def test_a_request_that_never_holds_is_pointed_out(function, ask, value):
    with pytest.warns(UserWarning, match='"x=7" never holds'):
        assert ask(qs.loads(RING).delay("x=7", "x=0", value_function=function)) == value


def test_a_best_case_without_a_request_is_pointed_out_with_a_remedy():
    with pytest.warns(UserWarning, match='no request; demand some with --fair "x=1"'):
        assert qs.bottom_value(qs.loads(RING).delay("x=1", "x=0")) == 0
    assert qs.bottom_value(qs.loads(RING).fair("x=1").delay("x=1", "x=0")) == 3


@pytest.mark.parametrize("engine", [*ENGINES, "sat"])
def test_a_witness_that_ends_in_a_distant_deadlock_is_pointed_out(engine):
    vault = "mdp module m x : [0..99999]; s : bool; [go] !s -> (s'=(x=99999)); endmodule init !s endinit"
    with pytest.warns(UserWarning, match="deadlock"):
        assert qs.is_nonempty(qs.loads(vault).measure("s", "LimInf"), 1, engine=engine)


def test_a_proof_on_a_model_with_a_deadlock_points_it_out():
    candle = qs.loads("mdp module m x : [0..3]; [] x<3 -> (x'=x+1); endmodule")
    with pytest.warns(UserWarning, match="deadlock"):
        assert qs.is_universal(candle.measure("x", "LimInf"), 3, engine="symbolic")


def test_a_bad_state_on_a_path_that_ends_is_left_to_verify():
    with pytest.warns(UserWarning) as notes:
        assert not qs.is_nonempty(qs.loads(FUSE).measure("b0", "Sup"), 1)
    assert any("verify" in str(note.message) for note in notes)
    assert qs.verify(qs.loads(FUSE)).holds is False


def test_a_witness_that_is_too_long_to_replay_gives_way_to_a_shorter_one(monkeypatch):
    def slow_replay(observed, execution):
        if len(execution.stem) > 5000:
            raise LimitError("timeout")
        return replay(observed, execution)

    replay = answering.Replay
    monkeypatch.setattr(answering, "Replay", slow_replay)
    counter = qs.loads("mdp module m x : [0..9999]; [] true -> (x'=mod(x+1, 10000)); endmodule")
    peak = qs.top_value(counter.measure("x", "Sup"), engine="explicit", timeout=600)
    assert 0 < peak.lower == peak.witness.stem[-1].state["x"] < peak.upper == 9999
    assert "replaying" in peak.reason
