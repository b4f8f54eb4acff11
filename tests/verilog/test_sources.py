"""Files, lists and folders, with their modules, parameters and macros; and what `stats` says of them."""

import json
import pickle
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.formats.verilog.sources import sources_at
from quaksmt.model.errors import InputError
from tests.shared import EXAMPLES, needs_yosys
from tests.verilog.tools import extremes, loaded, slow_but_first, write

TREE = {
    "rtl/top.sv": '`include "make.svh"\nmodule top #(N = 1) (output [7:0] y); `MAKE(leaf) endmodule',
    "rtl/inc/make.svh": "`define MAKE(name) name #(N + sizes::MORE) u(y);",
    "rtl/lib/leaf.v": "module leaf #(parameter N = 0) (output [7:0] y); assign y = N; endmodule",
    "rtl/packages.sv": "package sizes; localparam MORE = 10; endpackage",
    "rtl/old.v": "module leaf(output [7:0] y); assign y = 99; endmodule",
    "rtl/broken.sv": "module broken(; endmodule",
}


@needs_yosys
def test_a_folder_is_searched_by_name_and_left_as_it_is(folder):
    write(TREE)
    before = set(folder.rglob("*"))
    system = qs.load("rtl", top="top", constants={"N": "2 ** 3"})
    assert set(folder.rglob("*")) == before
    Path("rtl/top.sv").unlink()
    assert extremes(system) == extremes(pickle.loads(pickle.dumps(system))) == (18, 18)


@needs_yosys
@pytest.mark.slow
def test_a_list_gives_files_and_folders():
    write(
        TREE | {"rtl/all.f": "+incdir+inc // headers\n-f more.f\ntop.sv -y lib", "rtl/more.f": "packages.sv"}
    )
    assert extremes(qs.load("rtl/all.f")) == (11, 11)


def test_the_words_of_a_list(monkeypatch):
    monkeypatch.setenv("ROOT", "rtl")
    text = (
        '# note\n-sv +define+A+B="x+y" -DC=2 /* no.v\n*/ "a b.v" $(ROOT)/top.sv \\\n -v rtl\\old.v -f all.f'
    )
    write(TREE | {"a b.v": "", "all.f": text})
    sources = sources_at("all.f")
    assert (sources.files, sources.library) == (["a b.v", "rtl/top.sv"], ["rtl/old.v"])
    assert sources.defines == {"A": "1", "B": '"x+y"', "C": "2"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a.v\nb.v", 'all.f:2: there is no "b.v"'),
        ("a.v -y", "all.f:1: nothing follows -y"),
        ("+incdir+a.v", "is no folder"),
        ("--fast a.v", 'the option "--fast" is not known'),
        ("$NO_SUCH_VARIABLE/a.v", "NO_SUCH_VARIABLE is not set"),
        ("// empty", "names no file"),
        ("a\0.v", "all.f"),
    ],
)
def test_a_wrong_list(text, message):
    write({"a.v": "", "all.f": text})
    with pytest.raises(InputError, match=message):
        sources_at("all.f")


MISTAKES = {
    "syntax": (
        {"rtl/lib/leaf.v": "module leaf;\n  wire = 1;\nendmodule"},
        {},
        r"rtl/lib/leaf.v:2:8: expected",
    ),
    "top": ({}, {"top": "tpo"}, 'no module "tpo".* did you mean "top"'),
    "module": ({"rtl/top.sv": "module top;\nlaef u(); endmodule"}, {}, 'top.sv:2:1: .*did you mean "leaf"'),
    "parameter": ({}, {"constants": {"NN": 1}}, 'no parameter "NN"; did you mean "N"'),
    "value": ({}, {"constants": {"N": "1; shell ls"}}, "check --const"),
    "tie": (
        {"rtl/p.sv": TREE["rtl/packages.sv"]},
        {},
        "more than once, at rtl/p.sv:1:9, rtl/packages.sv:1:9",
    ),
    "headers": ({"rtl/x/make.svh": ""}, {}, '"make.svh" could be any of'),
}


@needs_yosys
@pytest.mark.parametrize(("files", "keywords", "message"), slow_but_first(MISTAKES))
def test_a_mistake_gets_its_place_and_a_way_out(files, keywords, message):
    write(TREE | files)
    with pytest.raises(InputError, match=message):
        qs.load("rtl", **{"top": "top"} | keywords)


@needs_yosys
@pytest.mark.slow
def test_macros():
    body = "assign y = `N\n`ifdef FORMAL\n+ 10\n`endif\n`ifdef SYNTHESIS\n+ 100\n`endif\n;"
    assert extremes(loaded(body, defines={"N": "1 + 1"}, undefines="SYNTHESIS")) == (12, 12)


@needs_yosys
@pytest.mark.slow
def test_paths_macros_and_names_stay_text(folder):
    odd = "-a b; !touch 'hit' \"$(x)\" #"
    source = r"""module m #(parameter S = "") (output [7:0] y, output \q;"r );
        assign y = S == `TEXT, \q;"r = 1; endmodule"""
    write({f"{odd}/{odd}.sv": source})
    text = '"x; !touch hit # y"'
    system = qs.load(odd, constants={"S": text}, defines={"TEXT": text})
    assert extremes(system) == (1, 1)
    assert [path.name for path in folder.iterdir()] == [odd]


@needs_yosys
def test_stats_describes_a_module(run):
    facts = json.loads(run("stats --json --const PORTS=3", str(EXAMPLES / "rtl")).out)
    expected = {
        "top": "arbiter",
        "parameters": {"PORTS": "3"},
        "inputs": ["clk", "rst", "req[2:0]"],
        "outputs": ["gnt[2:0]"],
        "registers": ["first[1:0]"],
        "clock": "clk",
        "likely_resets": ["rst"],
        "properties": ["one_grant"],
    }
    assert {key: facts[key] for key in expected} == expected


@needs_yosys
@pytest.mark.slow
def test_stats_lists_the_modules_that_a_question_must_choose_from(run):
    write({"two.v": "module a; c u(); endmodule module b; endmodule module c; endmodule"})
    assert run("stats two.v")[:2] == (0, "format         verilog\npossible tops  a, b\nother modules  c\n")
    ended = run("top two.v --weight 1 --value Sup")
    assert ended.status == 2
    assert "choose with --top from a, b" in ended.err
