import re
import shlex
import shutil
from fractions import Fraction
from itertools import product

import pytest

import quaksmt as qs
from quaksmt.cli import main
from quaksmt.cli.quak import actions, layout
from tests.shared import CORPUS, needs_shared

RULE = "----------\n"


def transcripts():
    page = CORPUS / "quak-cli.md"
    return re.findall(r"(?m)^\$ quak (.*)\n((?:(?!\$ |```).*\n)*)", page.read_text()) if page.exists() else []


def without_what_varies(output):
    return re.sub(r"\d+ ms", "some ms", re.sub(r"Witness: .*", "Witness:", output))


def read_word(text, alphabet):
    letter = "|".join(sorted(map(re.escape, alphabet), key=len, reverse=True))
    stem, loop = re.fullmatch(rf"((?:{letter})*)\(((?:{letter})+)\)", text).groups()
    return qs.Lasso(re.findall(letter, stem), re.findall(letter, loop))


def assert_refutes(word, path, action, value_function, second=None):
    first = qs.load(path, value_function)
    word = read_word(word, first.alphabet)
    if action == "safe":
        assert qs.evaluate(qs.safety_closure(first), word) > qs.evaluate(first, word)
    else:
        assert qs.evaluate(first, word) > qs.evaluate(qs.load(second, value_function), word)


@needs_shared
@pytest.mark.parametrize(("line", "expected"), transcripts(), ids=[line for line, _ in transcripts()])
def test_quaks_transcripts(line, expected, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(CORPUS / "samples", tmp_path / "samples"))
    words = shlex.split(line)
    assert main(["quak", *words]) == 0
    out, err = capsys.readouterr()
    assert (without_what_varies(out), err) == (without_what_varies(expected), "")
    for witness in re.findall("Witness: (.*)", out):
        assert_refutes(witness, *(word for word in words if not word.startswith("-")))


def test_a_witness_goes_to_its_file(run, examples):
    ended = run("quak -v server.txt isIncluded Sup lean-budget.txt witness-file w stats witness-file none")
    assert (ended.status, ended.err) == (0, "Witness written to : w\n")
    assert "Witness" not in ended.out
    assert_refutes((examples / "w").read_text()[:-1], "server.txt", "isIncluded", "Sup", "lean-budget.txt")
    assert not (examples / "none").exists()


def test_an_unknown_is_neither_0_nor_1(run, monkeypatch):
    unknown = qs.Verdict(holds=None, engine="smt", reason="too hard")
    monkeypatch.setitem(actions._QUESTIONS, "universal", ("isUniversal", lambda *_: unknown))
    ended = run("quak battery.txt universal LimInfAvg -1/2 empty Sup 4")
    assert ended.out.split(RULE)[1:3] == [
        "isUniversal(LimInfAvg, weight=-0.5) = unknown\n",
        "isEmpty(Sup, weight=4) = 1\n",
    ]
    assert ended.status == 3
    assert "too hard" in ended.err


@pytest.mark.parametrize(
    ("aggregate", "values"), [("Inf", "1 1 1 1 1 1"), ("Sup", "1 3 5 5 5 8"), ("Avg", "1 2 3 2.75 3.2 4")]
)
def test_a_trace_has_a_value_after_each_letter(run, aggregate, values):
    ended = run(f"quak server.txt monitor {aggregate} morning.trace eval {aggregate} morning.trace")
    assert re.findall(" -> (.*)", ended.out) == values.split()
    assert ended.out.endswith(f"eval({aggregate}) = {values.split()[-1]}\n{RULE}")


def test_the_components_are_those_of_the_decomposition(run, examples):
    actions = "decompose LimSup c l safetyComponent LimSup c2 livenessComponent LimSup l2"
    ended = run(f"quak -d server.txt {actions}")
    assert re.findall(r"(\w+) component automaton:\nautomaton", ended.out) == ["Safety", "Liveness"] * 2
    server = qs.load("server.txt", "LimSup")
    for closure, live in (("c", "l"), ("c2", "l2")):
        assert qs.is_equivalent(qs.load(closure), qs.safety_closure(server))
        assert qs.is_live(qs.load(live))
        for loop in product(server.alphabet, repeat=3):
            parts = [qs.evaluate(qs.load(part), qs.Lasso([], loop)) for part in (closure, live)]
            assert min(parts) == qs.evaluate(server, qs.Lasso([], loop))


def test_sizes_leave_out_unreachable_states_and_repeated_edges(run, examples):
    (examples / "a.txt").write_text("a:1,p->q\na:1,p->q\na:2,p->q\na:1,q->q\na:1,r->p\n")
    ended = run("quak a.txt stats dump")
    assert "Input automaton has 2 states and 3 edges.\n" in ended.out
    assert "\tSCCs (2):\n\t\tp\n\t\t\tq\n\tedges (3):\n" in ended.out


@pytest.mark.parametrize(
    "line",
    [
        "",
        "-v",
        "server.txt",
        "server.txt stat",
        "server.txt safe",
        "server.txt safe Max",
        "server.txt stats universal Inf high",
        "server.txt witness-file w",
        "server.txt monitor LimSup morning.trace",
    ],
)
def test_wrong_usage_gives_255_before_any_action(run, line):
    ended = run(f"quak {line}")
    assert (ended.status, ended.out) == (255, "")
    assert ended.err.startswith("ERROR: ")


def test_a_missing_file_gives_1(run):
    assert run("quak absent.txt stats") == (
        1,
        "",
        "ERROR: absent.txt: there is no such file; check the path\n",
    )


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("0", "0"),
        ("-4/3", "-1.33333"),
        ("1234567", "1.23457e+06"),
        ("1e-5", "1e-05"),
        ("25e999", "2.5e+1000"),
    ],
)
def test_numbers_are_printed_as_c_does(number, text):
    assert layout.number(Fraction(number)) == text
