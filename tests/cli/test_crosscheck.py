"""Wrong engines are planted, and must be caught."""

import shlex
from importlib.util import find_spec

import pytest

import quaksmt
from quaksmt import Extremum, Lasso, Verdict, load
from quaksmt.cli import main
from quaksmt.engines.basic import antichain
from quaksmt.engines.search import Answer

BASIC_INCLUSIONS = [
    "--kinds",
    "plain,conditions,accepted",
    "--problems",
    "included",
    "--values",
    "Inf,Sup,LimInf,LimSup",
    "--timeout",
    "60",
]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("quaksmt.campaign.crosscheck.run.MAX_SAVED", 1)


def given_case(tmp_path, problem, first, second="", expected=""):
    (tmp_path / "a.txt").write_text(first)
    (tmp_path / "list.csv").write_text(
        f"name,problem,value,first,second,expected\nmine,{problem},LimInfAvg,a.txt,{second},{expected}\n"
    )
    return ["crosscheck", "list.csv", "--engines", "auto"]


def test_the_engines_agree_with_the_reference(tmp_path, capsys):
    assert main(["crosscheck", "--count", "40"]) == 0
    assert capsys.readouterr().out.splitlines()[-1].startswith("questions: 40, disagreements: 0")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(find_spec("spot") is None, reason="Spot is not installed")
def test_spot_agrees(capsys):
    assert main(["crosscheck", "--count", "5", "--engines", "spot", *BASIC_INCLUSIONS]) == 0
    _, referee, spot, _ = capsys.readouterr().out.splitlines()
    assert spot.split()[1:] == referee.split()[2:]


def test_a_wrong_engine_is_caught_and_shrunk(tmp_path, monkeypatch, capsys):
    def blind_to_long_witnesses(inclusion, options):
        answer = yield from right(inclusion, options)
        word = answer.witness and answer.witness.shortest()
        return Answer(True, "antichain") if word and len(word.stem + word.loop) > 1 else answer

    right, out = antichain.search, tmp_path / "it's $HOME"
    with monkeypatch.context() as planted:
        planted.setattr(antichain, "search", blind_to_long_witnesses)
        words = ["--count", "40", "--engines", "sat,antichain", "--out", str(out), *BASIC_INCLUSIONS]
        assert main(["crosscheck", *words]) == 1
        assert "antichain says holds, and the reference says fails" in capsys.readouterr().out
        assert sum(load(path)._given.graph.edges for path in out.glob("1/*.[AB].*")) in range(2, 7)
        program, *repeat = shlex.split((out / "1" / "repeat.sh").read_text())
        assert (program, main(repeat)) == ("quaksmt", 1)
    assert main(repeat) == 0


def test_a_fault_is_a_disagreement(monkeypatch, capsys):
    monkeypatch.setattr(antichain, "search", lambda *_: 1 / 0)
    assert main(["crosscheck", "--count", "1", "--engines", "antichain", *BASIC_INCLUSIONS]) == 1
    assert "at 2 transitions: antichain raises ZeroDivisionError" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("witness", "values", "complaint"),
    [
        (None, (), "without a witness"),
        (Lasso(["b"], ["b"]), (0,), "shorter spelling"),
        (Lasso([], ["c"]), (0,), "leaves the alphabet"),
        (Lasso([], ["a"]), (0,), "gives 0 on the witness (a)^ω, and the reference gives 1"),
        (Lasso([], ["a"]), (1,), "does not show"),
    ],
)
def test_a_right_verdict_with_a_bad_witness_is_caught(
    witness, values, complaint, tmp_path, monkeypatch, capsys
):
    verdict = Verdict(holds=False, engine="auto", witness=witness, values=values)
    monkeypatch.setattr(quaksmt, "is_universal", lambda *_, **__: verdict)
    assert main(given_case(tmp_path, "universal", "a : 1, q -> q\nb : 0, q -> q", "1")) == 1
    assert complaint in capsys.readouterr().out


@pytest.mark.parametrize(
    ("problem", "second", "function", "answer"),
    [
        ("universal", "1", "is_universal", Verdict(holds=True, engine="auto")),
        ("bottom", "", "bottom_value", Extremum(lower=1, upper=2)),
    ],
)
def test_short_words_referee_the_undecidable(
    problem, second, function, answer, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(quaksmt, function, lambda *_, **__: answer)
    guessing = "a : 0, p -> p\na : 0, p -> q\na : 2, q -> q\nb : 0, p -> p"
    assert main(given_case(tmp_path, problem, guessing, second)) == 1
    assert "and the word (b)^ω says" in capsys.readouterr().out


@pytest.mark.parametrize(("expected", "status"), [("1", 0), ("2", 1), ("refused", 1)])
def test_the_expected_answer_is_compared_too(expected, status, tmp_path):
    assert main(given_case(tmp_path, "top", "a : 1, q -> q", expected=expected)) == status


@pytest.mark.parametrize(("expected", "status"), [("refused", 0), ("", 2)])
def test_a_broken_file_is_bad_input_unless_that_is_expected(expected, status, tmp_path):
    assert main(given_case(tmp_path, "top", "a : one, q -> q", expected=expected)) == status


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--engines auto,spto", "did you mean spot?"),
        ("--engines quak", "--quak"),
        ("--problems include", "did you mean included?"),
        ("list.csv --seed 0", "is for random cases"),
    ],
)
def test_bad_flags_are_refused(flags, complaint, capsys):
    assert main(["crosscheck", *flags.split()]) == 2
    assert complaint in capsys.readouterr().err
