import json

import pytest

import quaksmt as qs


def test_stats_needs_no_value_function(run, examples):
    (examples / "a.txt").write_text("0 -- 9\na:1,p->q\na:1/2,p->p\nb:1,q->q\n")
    assert json.loads(run("stats a.txt --json").out) == {
        "format": "quak",
        "value_function": None,
        "states": 2,
        "initial": "p",
        "transitions": 3,
        "components": 2,
        "weights": 4,
        "domain": ["0", "9"],
        "letters": 2,
        "deterministic": False,
        "complete": False,
        "missing_transitions": 2,
        "missing": [{"state": "p", "letter": "b"}, {"state": "q", "letter": "a"}],
    }
    assert "deterministic  yes\ncomplete       yes\n" in run("stats server.txt").out
    assert json.loads(run("stats prompt.hoa --json").out)["propositions"] == 2


def test_convert_records_the_value_function(run):
    assert run("convert server.txt --value liminf -o copy.txt") == (0, "", "")
    assert qs.load("copy.txt") == qs.load("server.txt", "LimInf")
    assert qs.loads(run("convert server.txt").out, "Sup") == qs.load("server.txt", "Sup")


def test_closure_and_decompose_write_what_the_library_builds(run):
    closure, live = qs.decompose(qs.load("battery.txt", "LimSup"))
    assert run("closure battery.txt --value LimSup").out == qs.dumps(closure)
    assert run("decompose battery.txt c l --value LimSup") == (0, "", "")
    assert qs.is_equivalent(qs.load("c"), closure)
    assert qs.is_equivalent(qs.load("l"), live)


def test_a_refused_part_leaves_both_unwritten(run, examples):
    assert run("decompose server.txt c.txt l.ba --value LimSup").status == 2
    assert not (examples / "c.txt").exists()


def test_a_txt_file_may_hold_hoa(run):
    assert run("convert prompt.hoa -o copy.txt") == (0, "", "")
    assert qs.is_equivalent(qs.load("copy.txt"), qs.load("prompt.hoa"))


@pytest.mark.parametrize("live", ["absent/live.txt", "folder"])
def test_a_part_that_cannot_be_written_leaves_the_other_as_it_was(run, examples, live):
    (examples / "folder").mkdir()
    (examples / "c.txt").write_text("old")
    before = set(examples.iterdir())
    assert run(f"decompose server.txt c.txt {live} --value LimSup").status == 2
    assert (examples / "c.txt").read_text() == "old"
    assert set(examples.iterdir()) == before


@pytest.mark.parametrize("line", ["convert server.txt -o x.svg", "closure server.txt --value Sup -o x.PNG"])
def test_no_text_is_written_under_the_name_of_a_picture(run, examples, line):
    ended = run(line)
    assert ended.status == 2
    assert "quaksmt draw" in ended.err
    assert not list(examples.glob("x.*"))


def test_a_pair_goes_to_ba_and_back(run):
    assert run("convert prompt.hoa eventual.hoa -o p.ba --second-output e.ba") == (0, "", "")
    assert run("convert p.ba e.ba -o p.hoa --second-output e.hoa") == (0, "", "")
    for suffix in ("ba", "hoa"):
        assert run(f"included p.{suffix} e.{suffix}").status == 0
        assert run(f"included e.{suffix} p.{suffix}").status == 1
    assert "convert both at once" in run("convert prompt.hoa --to ba").err


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("eventual.hoa -o p.ba", "go together"),
        ("--second-output e.ba", "go together"),
        ("eventual.hoa -o p.ba --second-output e.hoa", "different formats"),
        ("eventual.hoa -o p.ba --second-output ./p.ba", "give two files"),
    ],
)
def test_a_pair_needs_two_outputs_of_one_format(run, flags, complaint):
    ended = run(f"convert prompt.hoa {flags}")
    assert ended.status == 2
    assert complaint in ended.err


def test_a_drawing_marks_the_accepting_states_of_a_ba(run, examples):
    (examples / "a.ba").write_text("[i]\na,[i]->[y]\na,[y]->[i]\n[y]\n")
    assert [line for line in run("draw a.ba").out.splitlines() if "peripheries" in line] == [
        '  1 [label="[y]", peripheries=2];'
    ]
    assert "peripheries" not in run("draw server.txt --value LimSup").out
