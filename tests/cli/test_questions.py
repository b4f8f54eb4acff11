import json
import shlex

import pytest

from quaksmt.cli import main


@pytest.mark.parametrize(
    ("line", "status", "headline"),
    [
        ("included server.txt budget.txt", 0, "holds: server.txt is at most budget.txt on every word"),
        ("included server.txt lean-budget.txt", 1, "fails: server.txt is higher than lean-budget.txt by 2"),
        ("equivalent lean-budget.txt budget.txt", 1, "fails: budget.txt is higher than lean-budget.txt by 2"),
        ("equivalent budget.txt budget.txt", 0, "holds: budget.txt (A) equals budget.txt (B)"),
        ("included budget.txt budget.txt --second-value Inf", 1, "fails: budget.txt (A) is higher than"),
        ("universal battery.txt -1/2", 0, "holds: battery.txt is at least -1/2 on every word"),
        ("universal battery.txt -1e-3", 1, "fails: battery.txt is below -1/1000 on this word"),
        ("nonempty server.txt 8", 0, "holds: server.txt is at least 8 on this word"),
        ("nonempty server.txt 8.5", 1, "fails: server.txt is below 17/2 on every word"),
        ("constant server.txt", 1, "fails: server.txt is below its top value"),
        ("safe server.txt", 1, "fails: the closure is higher than server.txt by"),
        ("live server.txt", 0, "holds: every prefix can be continued"),
        ("included server.txt budget.txt --engine smt --max-length 2", 3, "unknown: "),
        ("included server.txt budget.txt --timeout 0", 3, "unknown: timeout"),
    ],
)
def test_text_and_json_give_the_same_answer(run, line, status, headline):
    text, as_json = run(f"{line} --value Sup"), run(f"{line} --value Sup --json")
    assert (text.status, text.err) == (as_json.status, as_json.err) == (status, "")
    assert text.out.startswith(headline)
    record = json.loads(as_json.out)
    assert list(record) == ["holds", "witness", "values", "engine", "reason", "seconds"]
    assert record["holds"] is {0: True, 1: False, 3: None}[status]
    assert [row.split()[-1] for row in text.out.splitlines()[2:-1]] == record["values"]


@pytest.mark.parametrize(
    "letter", ["a", "-v", "--", "-1|+2", "it's", "$(x)", "(a)^ω", "two words", "", "{A}"]
)
def test_eval_reads_a_witness_back(run, examples, capsys, letter):
    (examples / "a.ba").write_text(f"[p]\ngo,[p]->[q]\n{letter},[q]->[q]\n[q]\n", encoding="utf-8")
    flags = run("nonempty a.ba 1").out.partition("as flags")[2]
    assert main(["eval", "a.ba", *shlex.split(flags)]) == 0
    assert capsys.readouterr() == ("1\n", "")


def test_top_and_bottom(run):
    assert json.loads(run("top server.txt --value LimInf --json").out) == {
        "value": "8",
        "lower": "8",
        "upper": "8",
        "witness": {"stem": [], "loop": ["request"]},
    }
    assert run("bottom server.txt --value Sup").out.splitlines()[:2] == ["1", "  word      (quiet)^ω"]


def test_top_takes_the_flags_of_every_question(run):
    plain = "top server.txt --value Sup"
    assert run(f"{plain} --engine sat --timeout 5 --max-length 1") == (0, run(plain).out, "")


def test_an_undecided_bottom_value_gives_its_bounds(run):
    line = "bottom battery.txt --value LimSup --timeout 0"
    assert run(line).out.startswith("unknown: between -2 and ")
    ended = run(f"{line} --json")
    assert (ended.status, json.loads(ended.out)["value"]) == (3, None)


def test_a_value_of_any_size_is_printed(run, examples):
    (examples / "a.txt").write_text("a : 1e4000, q -> q\nb : 1e-4000, q -> q")
    ended = run("eval a.txt --value LimInfAvg --loop a b --json")
    assert json.loads(ended.out) == {"value": f"1{'0' * 7999}1/2{'0' * 4000}"}


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("included server.txt battery.txt --value Sup", "no letter in common"),
        ("eval server.txt --value Sup --loop quite", 'no letter "quite"'),
    ],
)
def test_a_likely_slip_gets_one_line_of_warning(run, line, warning):
    (complaint,) = run(line).err.splitlines()
    assert complaint.startswith("quaksmt: warning: ")
    assert warning in complaint


def test_verbose_logs_on_standard_error_alone(run):
    line = "included server.txt budget.txt --value Sup"
    verbose, quiet = run(f"{line} -v"), run(line)
    assert (verbose.out, quiet.err) == (quiet.out, "")
    assert "proved" in verbose.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("included server.txt budget.txt", "server.txt: the file names no value function; add --value"),
        ("draw server.txt --loop quiet", "server.txt: the file names no value function; add --value"),
        ("--value Sup safe server.txt", "put the command first"),
        ("safe absent.txt --value Sup", "absent.txt: there is no such file"),
        ("top morning.trace --value Sup", "morning.trace:1: "),
        ("included - - --value Sup", "standard input can be read only once"),
        ("monitor - --value Sup", "standard input can be read only once"),
        ("included prompt.hoa server.txt --value LimSup", "named letters"),
        ("included server.txt budget.txt --value Sup --second-value LimInfAvg", "LimInfAvg"),
        ("eval server.txt --value Sup --stem quiet", "required: --loop"),
        ("convert server.txt --to hao", '--to: there is no format "hao"; did you mean hoa?'),
        ("decompose server.txt part ./part --value Sup", "give two files"),
    ],
)
def test_bad_input_gets_one_message(run, line, message):
    ended = run(line)
    assert (ended.status, ended.out, ended.err.count("\n")) == (2, "", 1)
    assert message in ended.err
