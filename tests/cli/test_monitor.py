import json

import pytest


def test_a_line_for_each_letter(run):
    lines = run("monitor server.txt --value Sup morning.trace").out.splitlines()
    assert lines[:2] == ["1 quiet highest=8 lowest=1 average=1", "2 request highest=8 lowest=3 average=2"]
    assert lines[5:] == run("monitor server.txt morning.trace --value Sup --last").out.splitlines()


def test_lowest_is_searched_for_only_on_request_or_once(run, examples):
    (examples / "day").write_text("sun cloud")
    line = "monitor battery.txt day --value Inf --json"
    last = {"position": 2, "letter": "cloud", "highest": "-1", "average": "1"}
    assert json.loads(run(line).out.splitlines()[-1]) == last
    assert json.loads(run(f"{line} --lowest").out.splitlines()[-1]) == last | {"lowest": "-1"}
    assert json.loads(run(f"{line} --last").out) == last | {"lowest": "-1"}


def test_an_empty_trace_has_bounds_and_no_average(run, examples):
    (examples / "empty").write_text("")
    assert run("monitor server.txt empty --value Sup") == (0, "", "")
    assert run("monitor server.txt empty --value Sup --last") == (0, "0 highest=8 lowest=1\n", "")


def test_an_unknown_letter_ends_the_trace(run, examples):
    (examples / "slip").write_text("quiet reqest quiet")
    ended = run("monitor server.txt slip --value Sup")
    assert (ended.status, len(ended.out.splitlines())) == (2, 1)
    assert ended.err.startswith('quaksmt: slip: letter 2: the automaton has no letter "reqest"')


def test_a_log_in_csv_gives_csv(run):
    rows = run("monitor server.txt morning.csv --value Sup --csv --digits 2").out.splitlines()
    assert rows[0] == "position,letter,highest,lowest,average,highest_exact,lowest_exact,average_exact"
    assert rows[-1] == "4,quiet,8.00,5.00,2.75,'8,'5,'11/4"


@pytest.mark.parametrize(("flags", "lines"), [("", 4), ("--last", 1)])
def test_it_stops_once_the_threshold_is_out_of_reach(run, flags, lines):
    ended = run(f"monitor prompt.hoa grants.csv --threshold 1 {flags}")
    assert (ended.status, len(ended.out.splitlines())) == (1, lines)
    assert "out of reach after letter 4" in ended.err
    assert run(f"monitor eventual.hoa grants.csv --threshold 1 {flags}").status == 0


@pytest.mark.parametrize("before", [0, 1, 5, 4096, 5000])
@pytest.mark.parametrize("function", ["Inf", "LimSup", "DSum:1/2"])
def test_the_last_line_is_that_of_the_letter_that_puts_the_threshold_out_of_reach(
    run, examples, before, function
):
    (examples / "fork.txt").write_text(
        "a : 1, p -> p\na : 1, p -> q\na : 1, q -> p\nb : 0, p -> r\na : 0, r -> r"
    )
    (examples / "long").write_text("a " * before + "b" + " a" * 700)
    top = 2 if "DSum" in function else 1
    ended = run(f"monitor fork.txt long --value {function} --threshold {top} --last --json")
    assert (ended.status, json.loads(ended.out)["position"]) == (1, before + 1)
