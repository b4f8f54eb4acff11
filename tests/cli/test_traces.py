"""Traces, as other people's tools read them."""

import csv
import shutil
import subprocess
from pathlib import Path

import pytest
from vcd.reader import TokenKind, tokenize

needs_aigsim = pytest.mark.skipif(not shutil.which("aigsim"), reason="aigsim is not installed")

# The justice property is the latch that copies the input. Beside it a counter goes 00, 10, 01, 11.
BESIDE_A_COUNTER = "aag 7 1 3 0 3 0 0 1\n2\n4 2\n6 7\n8 15\n1\n4\n10 8 7\n12 9 6\n14 13 11\n"
# Only the second bad state and the second justice property can be true.
TWO_OF_EACH = "aag 2 1 1 0 0 2 0 2\n2\n4 2\n0\n4\n1\n1\n0\n4\nl0 flag\nb1 raised\nj1 often\n"
# The outputs are the bad states. The second is a latch without a reset, and the other latch starts at 1.
OUTPUTS = "aag 3 1 2 2 0\n2\n4 4 4\n6 2 1\n0\n4\n"


@needs_aigsim
@pytest.mark.parametrize(
    ("circuit", "flags", "named"),
    [
        (BESIDE_A_COUNTER, "--weight j0 --value LimSup", "j0"),
        (TWO_OF_EACH, "--weight raised --value Sup", "b1"),
        (TWO_OF_EACH, "--weight raised --value LimSup", "b1"),
        (TWO_OF_EACH, "--weight often --value LimSup", "j1"),
        (TWO_OF_EACH, "--weight flag --value Sup", "b1"),
        (OUTPUTS, "--weight o1 --value Sup", "b1"),
    ],
)
@pytest.mark.parametrize("engine", ["explicit", "sat"])
def test_aigsim_accepts_a_witness(circuit, flags, named, engine, run):
    Path("c.aag").write_text(circuit)
    ended = run(f"nonempty c.aag 1 {flags} --engine {engine} --trace t.aiw")
    assert (ended.status, "aigsim" in ended.err) == (0, False)
    assert Path("t.aiw").read_text().split()[1] == named
    assert subprocess.run(["aigsim", "-c", "c.aag", "t.aiw"], check=False).returncode == 0


def test_a_witness_of_no_property_comes_with_a_warning(run):
    Path("c.aag").write_text(TWO_OF_EACH)
    assert "shows no bad state" in run("bottom c.aag --weight flag --value Sup --trace t.aiw").err


def test_a_loop_that_closes_too_late_is_refused(run, monkeypatch):
    monkeypatch.setattr("quaksmt.formats.aiger.witness._MOST_SIGNAL_VALUES", 1)
    Path("c.aag").write_text(BESIDE_A_COUNTER)
    ended = run("nonempty c.aag 1 --weight j0 --value LimSup --engine explicit --trace t.aiw")
    assert (ended.status, "must repeat" in ended.err, Path("t.aiw").exists()) == (2, True, False)


def waveform(path):
    """The changes of each signal, by its scopes and name."""
    scopes, changes, by_code, time = [], {}, {}, None
    with Path(path).open("rb") as stream:
        for token in tokenize(stream):
            if token.kind is TokenKind.SCOPE:
                scopes.append(token.scope.ident)
            elif token.kind is TokenKind.UPSCOPE:
                scopes.pop()
            elif token.kind is TokenKind.VAR:
                name = ".".join([*scopes, token.var.ref_str])
                assert name not in changes
                changes[name] = by_code[token.var.id_code] = {}
            elif token.kind is TokenKind.CHANGE_TIME:
                time = token.time_change
            elif token.kind in (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR, TokenKind.CHANGE_REAL):
                by_code[token.data.id_code][time] = float(token.data.value)
    return changes


@pytest.mark.parametrize(
    "names",
    [
        ["data$in", "data_in", "$end"],
        ["请求", "应答", "größe", "grüße"],
        ["a.b", "a_b", "a-b", "7up", "\\escaped"],
        ["m[1][0]", "m[1][1]", "m[3]", "lane[1].n", "x[y]", "["],
    ],
)
def test_each_signal_of_a_waveform_has_a_name_of_its_own(names, run):
    literals = "".join(f"{2 * number + 2}\n" for number in range(len(names)))
    symbols = "".join(f"i{number} {name}\n" for number, name in enumerate(names))
    Path("c.aag").write_text(f"aag {len(names)} {len(names)} 0 0 0\n{literals}{symbols}")
    assert run("top c.aag --weight i0+i1 --value Sup --trace t.vcd").status == 0
    words = len(names) - ("m[1][0]" in names)
    assert sum(name.startswith("quaksmt.inputs.") for name in waveform("t.vcd")) == words


def test_a_waveform_has_the_values_of_words_actions_and_terms(run):
    run("top arbiter.aag --request pending[0] --grant grant[0] --trace t.vcd")
    assert waveform("t.vcd")["quaksmt.question.grant[0]"].items() >= {(0, 0), (4, 1)}
    run("top disk.nm --weight (queue-1)/2 --value Sup --engine explicit --trace t.vcd")
    changes = waveform("t.vcd")
    assert changes["quaksmt.state.queue"] == {0: 0, 3: 1, 6: 2, 9: 3, 12: 4}
    assert changes["quaksmt.question.queue_minus_1_over_2"] == {0: -0.5, 3: 0, 6: 0.5, 9: 1, 12: 1.5}


def test_the_columns_of_a_csv_trace_are_distinct(run):
    Path("m.nm").write_text("mdp module m step:[0..1]; action:[0..1]; [a] true -> (step'=1-step); endmodule")
    assert run("top m.nm --weight step --value LimSupAvg --trace t.csv").status == 0
    heading, *rows = csv.reader(Path("t.csv").read_text().splitlines())
    assert heading == ["step", "part", "action", "step (state)", "action (state)"]
    assert rows == [["0", "loop", "a", "0", "0"], ["1", "loop", "a", "1", "0"]]


def test_a_table_shows_only_the_signals_that_matter(run):
    Path("c.aag").write_text(BESIDE_A_COUNTER + "i0 ask\nl0 seen\nl1 tick[0]\nl2 tick[1]\n")
    assert run("top c.aag --weight seen --value Sup").out.splitlines()[1].split() == ["step", "ask", "seen"]
    Path("wide.aig").write_text("aig 3000 3000 0 0 0\n")
    assert run("top wide.aig --weight i7 --value Sup").out.splitlines()[1].split() == ["step", "i7"]
