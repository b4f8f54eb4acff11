import json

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
