"""Each way out that a message or the manual names about systems is followed here, and leads to an answer."""

import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.cli import main
from tests.shared import EXAMPLES, needs_spot

FILES = {
    "rewards.nm": "mdp module m x:[0..1]; [] true -> (x'=1); endmodule\n"
    'rewards "a" true : 1; endrewards rewards "b" true : 2; endrewards',
    "open.nm": "mdp const int N; module m x:[0..N]; [] x<N -> (x'=x+1); [] x=N -> true; endmodule",
    "wide.nm": "mdp module m x:[1..200]; y:[1..200]; [] true -> (x'=min(x+1,3)) & (y'=2); endmodule",
    "total.nm": "mdp module m x:[0..1]; [a] true -> (x'=0); [b] true -> (x'=1); endmodule",
    "gap.aag": "aag 2 2 0 0 0\n2\n4\ni0 d[0]\ni1 d[2]\n",
    "twice.aag": "aag 2 1 1 0 0\n2\n4 0\ni0 d\nl0 d\n",
}
WAIT = 'Sup("disk.nm", request="queue>0", grant="serve")'
POWER = 'LimSupAvg("disk.nm", weight="power")'
PEAK = "top arbiter.aag --value Sup --weight"
EAGER = "--given-ltl 'G(\"queue>0\" -> (wake | serve))'"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("disk.nm", "lock.nm", "arbiter.aag", "prompt.hoa"):
        Path(name).write_bytes((EXAMPLES / name).read_bytes())
    for name, text in FILES.items():
        Path(name).write_text(text)


def with_spot(*row):
    return pytest.param(*row, marks=needs_spot)


@pytest.mark.parametrize(
    ("line", "advice", "followed", "answer"),
    [
        ("top lock.nm", "--value Sup --weight x", "top lock.nm --value Sup --weight p", "2"),
        ("top lock.nm --request p=1", "give both", "top lock.nm --request p=1 --grant p=2", "4"),
        ("top lock.nm --value Sup", "--weight T", "top lock.nm --value Sup --weight inside", "1"),
        (
            "top rewards.nm --value Sup",
            "give one as the weight",
            "top rewards.nm --value Sup --weight b",
            "2",
        ),
        (
            "top open.nm --value Sup --weight x",
            "--const N=",
            "top open.nm --value Sup --weight x --const N=3",
            "3",
        ),
        (
            "top lock.nm --value Sup --weight insde",
            '"inside"',
            "top lock.nm --value Sup --weight inside",
            "1",
        ),
        ("top lock.nm --value Sup --weight p==1", "write =", "top lock.nm --value Sup --weight p=1", "1"),
        ("top lock.nm --request p --grant p=2", "as in x>0", "top lock.nm --request 'p>0' --grant p=2", "4"),
        with_spot(
            "top disk.nm --weight queue --value LimInf --given-ltl 'GF queue=0'",
            'as in G F "x=0"',
            "top disk.nm --weight queue --value LimInf --given-ltl 'G F \"queue=0\"'",
            "0",
        ),
        with_spot(
            "top disk.nm --weight queue --value LimSup --given-ltl 'G queue<3'",
            'F "x > 2"',
            "top disk.nm --weight queue --value LimSup --given-ltl 'G \"queue < 3\"'",
            "2",
        ),
        (
            "top disk.nm --value Sup --weight 'pow(queue+1,1/2)'",
            "round it with floor",
            "top disk.nm --value Sup --weight 'floor(pow(queue+1,1/2))'",
            "2",
        ),
        (
            "top lock.nm --request p=1 --grant p=2 --weight q-1",
            "max(0, …)",
            "top lock.nm --request p=1 --grant p=2 --weight 'max(0,q-1)'",
            "1",
        ),
        (
            "top lock.nm --request p=1 --grant p=2 --value LimSup",
            "LimSupAvg",
            "top lock.nm --request p=1 --grant p=1 --value LimSupAvg",
            "0",
        ),
        (
            "top gap.aag --value Sup --weight d",
            "add up the bits",
            "top gap.aag --value Sup --weight d[0]+4*d[2]",
            "5",
        ),
        ("top twice.aag --value Sup --weight d", "as in l0", "top twice.aag --value Sup --weight l0", "0"),
        (
            "top wide.nm --value Sup --weight x/y --engine symbolic",
            "use the engine explicit",
            "top wide.nm --value Sup --weight x/y --engine explicit",
            "3/2",
        ),
        (
            f"top '2 * {POWER}' --engine sat",
            "use auto or explicit",
            f"top '2 * {POWER}' --engine explicit",
            "7",
        ),
        (
            f"top '{POWER}' --weight queue",
            "put it into the expression",
            f"top '{POWER.replace('power', 'queue')}'",
            "4",
        ),
        with_spot(
            "convert disk.nm --request 'queue>0' --grant serve -o wait.txt",
            "--given-ltl",
            f"convert disk.nm --request 'queue>0' --grant serve -o wait.txt {EAGER}; top wait.txt",
            "1",
        ),
        (
            "convert lock.nm --request p=1 --grant p=1 --value LimSupAvg",
            "ask for its top value",
            "top lock.nm --request p=1 --grant p=1 --value LimSupAvg",
            "0",
        ),
        (
            f"ratio '{WAIT}' '1 + {POWER}'",
            "restrict(e, delay <= 20)",
            f"top 'restrict({WAIT}, {WAIT} <= 20)'",
            "20",
        ),
        (
            f"ratio '{WAIT}' 'Sup(\"disk.nm\", weight=\"1\")'",
            "restrict(e, delay <= 20)",
            f"ratio 'restrict({WAIT}, {WAIT} <= 20)' 'Sup(\"disk.nm\", weight=\"1\")'",
            "20",
        ),
        (
            "included lock.nm total.nm --value Sup --weight 0",
            "use `quaksmt convert`",
            "convert lock.nm --value Sup --weight 0 -o a.txt; "
            "convert total.nm --value Sup --weight 0 -o b.txt; included a.txt b.txt",
            "fails:",
        ),
        (
            "safe arbiter.aag --value Sup --weight req",
            "its top value",
            "top arbiter.aag --value Sup --weight req",
            "15",
        ),
        (
            "safe lock.nm --value Inf --weight p",
            "take every action",
            "safe total.nm --value Inf --weight x",
            "holds:",
        ),
        (
            "encode disk.nm --value LimSupAvg --reach 3 -o q.aig",
            "ask nonempty",
            "nonempty disk.nm 3 --value LimSupAvg",
            "holds:",
        ),
        (
            "encode disk.nm --value Sup --reach 3 -o q.cnf",
            "give --length",
            "encode disk.nm --value Sup --reach 3 --length 3 --to dimacs",
            "p",
        ),
        ("top disk.nm --value Sup --trace t.aiw", "write .csv", "top disk.nm --value Sup --trace t.csv", "4"),
        (
            "convert disk.nm --value Sup -o d.aig",
            ".txt",
            "convert disk.nm --value Sup -o d.txt; top d.txt",
            "4",
        ),
        (f"top 'cheapest({POWER})'", "games are not solved", f"bottom '{POWER}'", "0"),
    ],
)
def test_following_the_advice_of_a_command(line, advice, followed, answer, capsys):
    main(shlex.split(line))
    complaint = capsys.readouterr().err
    assert advice in complaint
    for command in followed.split("; "):
        assert main(shlex.split(command)) in (0, 1)
    out, err = capsys.readouterr()
    assert (out.split()[0], advice in err) == (answer, False)


@pytest.mark.parametrize(
    ("line", "slip", "advice", "mended", "answer"),
    [
        (f"{PEAK} {{}}", "req[7]", "[3:0]", "req[3]", "1"),
        (f"{PEAK} {{}}", "req[1:2]", "write req[2:1]", "req[2:1]", "3"),
        (f"{PEAK} {{}}", "toggles[*]", "write toggles", "toggles", "6"),
        (f"{PEAK} req[*]+{{}}", "token[*]", "write one of them out", "token[0]", "2"),
        (f"{PEAK} req --assume {{}}", "req", "compare it", "req>0", "15"),
        (f"{PEAK} req --assume {{}}", "req>15", '"req>15", so weaken that', "req>14", "15"),
        (f"{PEAK} {{}}", "past(1/req)", "put it around the names", "1/(past(req)+1)", "1"),
        ('top 2*Sup("arbiter.aag",weight="{}")', "req[*]", "as in req[0]", "req[0]", "2"),
        ("top lock.nm --value Sup --weight moves({})", "frist", 'did you mean "first"', "first", "1"),
        ("top lock.nm --request p=1 --grant p=2 --in-order {}", "--weight 2", "and no weight", "", "inf"),
        with_spot("verify lock.nm {}", "", "give a formula with --ltl", '--ltl G"p<3"', "holds:"),
    ],
)
def test_following_the_advice_on_a_term(line, slip, advice, mended, answer, capsys):
    main(line.format(slip).split())
    assert advice in capsys.readouterr().err
    assert main(line.format(mended).split()) == 0
    assert capsys.readouterr().out.split()[0] == answer


@pytest.mark.parametrize(
    ("habit", "advice", "followed", "top"),
    [
        ("$past(req)", "write past(x)", "past(req)", 5),
        ("req[0] |-> req[1]", "write a => b", "req[0] => req[1]", 0),
        ("req[0] |=> req[2]", "write past(a) => b", "past(req[0]) => req[2]", 1),
        ("~req[0]", "write !x", "!req[0]", 0),
        ("req = 4'b0101", "in decimal", "req = 5", 1),
        ("req = 0x5", "in decimal", "req = 5", 1),
        ("req % 3", "mod(a, b)", "mod(req, 3)", 2),
        ("req >> 2", "a slice", "req[3:2]", 1),
        ("|req", "x != 0", "req != 0", 1),
    ],
)
def test_a_term_in_the_syntax_of_verilog_gets_its_translation(habit, advice, followed, top):
    arbiter = qs.load("arbiter.aag").assume("req=5")
    with pytest.raises(qs.QuaksmtError, match=re.escape(advice)):
        arbiter.measure(habit, "Sup")
    assert qs.top_value(arbiter.measure(followed, "Sup")) == top


def test_a_power_of_signals_may_be_meant_as_an_exclusive_or():
    idle = qs.load("arbiter.aag").assume("req=0")
    with pytest.warns(UserWarning, match="write a != b for that, or pow"):
        assert qs.top_value(idle.measure("req[0] ^ req[1]", "Sup")) == 1
    tops = [qs.top_value(idle.measure(x, "Sup")) for x in ("req[0] != req[1]", "pow(req[0], 0)", "2^req")]
    assert tops == [0, 1, 1]


@pytest.mark.parametrize(
    ("line", "advice", "followed"),
    [
        ("prompt.hoa constant LimSup", "`quaksmt quak FILE ACTION...`", "quak prompt.hoa constant LimSup"),
        ("top prompt.hoa LimInf", "put --value before", "top prompt.hoa --value LimInf"),
        ("eval prompt.hoa !request&grant", "--stem or --loop", "eval prompt.hoa --loop !request&grant"),
    ],
)
def test_arguments_in_the_order_of_quak_get_a_way_out(line, advice, followed, capsys):
    assert (main(line.split()), advice in capsys.readouterr().err) == (2, True)
    assert main(followed.split()) == 0


@needs_spot
def test_a_delay_has_an_automaton_once_its_waits_are_short():
    wait = qs.load("disk.nm").delay("queue>0", "serve")
    with pytest.raises(qs.QuaksmtError, match=re.escape('ltl("G(request -> X grant)")')):
        wait.automaton()
    assert qs.top_value(qs.restrict(wait, qs.ltl('G("queue>0" -> X(serve | "queue=0"))')).automaton()) == 1


def test_a_monitor_spells_the_letter_of_a_dict():
    monitor = qs.Monitor(qs.load("prompt.hoa"))
    with pytest.raises(qs.QuaksmtError) as refusal:
        monitor.step({"request": True, "grant": False})
    monitor.feed([re.search('write "(.*)"', str(refusal.value))[1]] * 2)
    assert monitor.highest == 0


def test_the_manual_names_the_keywords_of_measure_and_delay():
    page, lock = (EXAMPLES.parent / "docs" / "systems.md").read_text(), qs.load("lock.nm")
    given = {"weight": "1", "value_function": "Sup", "request": "p=1", "grant": "p=2", "in_order": False}
    calls = re.findall(r"`system\.(measure|delay)\(([\w, ]+)\)`", page)
    tops = [
        qs.top_value(getattr(lock, name)(**{k: given[k] for k in keys.split(", ")})) for name, keys in calls
    ]
    assert tops == [1, 4]


def test_a_system_is_measured_before_it_is_asked_about():
    lock = qs.load("lock.nm")
    with pytest.raises(qs.QuaksmtError, match=re.escape('measure("x", "Sup")')):
        qs.top_value(lock)
    with pytest.raises(qs.QuaksmtError, match="dump a quantity of it"):
        qs.dumps(lock)
    assert qs.top_value(qs.loads(qs.dumps(lock.measure("p", "Sup")))) == 2


def test_an_endless_front_is_given_from_its_bounded_end(monkeypatch):
    monkeypatch.setattr("quaksmt.subjects.systems.general._MOST_CORNERS_UNASKED", 10, raising=False)
    with pytest.raises(qs.QuaksmtError, match="may have no end") as stop:
        qs.tradeoff(qs.loads(f"-{POWER}"), qs.loads(f"-{WAIT}"))
    points = [(-power, -wait) for ((power, wait, _),) in stop.value.partial]
    assert points[:3] == [(3, 0), (Fraction(8, 3), 1), (Fraction(13, 6), 2)]
    assert [wait for _, wait in points] == list(range(16))
