"""No command writes over one of its inputs, however the two are named."""

import io
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.formats.files import TESTBENCH_HEADING, keeping_inputs, output_file


@pytest.mark.parametrize(
    "line",
    [
        "top server.txt --value Sup --certificate server.txt",
        "top server.txt --value Sup --certificate ../examples/server.txt",
        "top server.txt --value Sup --certificate link.svg",
        "top hard-link.txt --value Sup --certificate server.txt",
        "top - --value Sup --certificate server.txt",
        'top Sup("server.txt")+1 --certificate server.txt',
        "top budget.txt --value Sup --given fair.txt --certificate fair.txt",
        "included budget.txt server.txt --value Sup --certificate server.txt",
        "tradeoff server.txt served.txt --value Sup -o link.svg",
        "draw server.txt --to dot -o server.txt",
        "encode server.txt budget.txt --value Sup --length 2 --to dimacs -o server.txt",
        "closure server.txt --value Sup -o server.txt",
        "decompose server.txt other.txt server.txt --value Sup",
        "restrict server.txt fair.txt -o fair.txt",
        "product server.txt budget.txt --combine sum -o budget.txt",
        "quak server.txt non-empty Sup 1 witness-file server.txt",
        "quak server.txt safetyComponent Sup server.txt",
    ],
)
def test_an_input_is_not_overwritten(run, examples, monkeypatch, line):
    Path("link.svg").symlink_to("server.txt")
    Path("hard-link.txt").hardlink_to("server.txt")
    before = {path: path.read_bytes() for path in examples.rglob("*.*")}
    with Path("server.txt").open("rb") as redirected:
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(redirected))
        ended = run(line)
    assert ended.status == (1 if line.startswith("quak") else 2)
    assert "would overwrite this input" in ended.err
    assert {path: path.read_bytes() for path in examples.rglob("*.*")} == before


@pytest.mark.parametrize("command", ["convert", "reduce", "determinize"])
def test_a_command_that_keeps_the_values_works_in_place(run, command):
    before = qs.load("server.txt", "Sup")
    assert run(f"{command} server.txt --value Sup -o server.txt").status == 0
    assert qs.is_equivalent(qs.load("server.txt"), before).holds


def test_what_has_been_written_can_be_read(run):
    for _ in range(2):
        assert run("top server.txt --value Sup --certificate proof.json").status == 0
    assert run("quak server.txt safetyComponent Sup safe.txt isIncluded Sup safe.txt").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "convert lock.nm --weight inside --value Sup -o lock.nm",
        "convert lock.nm --weight inside --value Sup --to quak -o ../examples/lock.nm",
        "convert lock.nm --weight inside --value Sup -o link.txt",
        "convert link.txt --weight inside --value Sup -o hard-link.txt",
        'convert Sup("lock.nm",weight="inside") -o link.txt',
        "convert model.txt --weight inside --value Sup -o model.txt",
        "convert server.txt budget.txt --value Sup -o new.txt --second-output lock.nm",
        "reduce arbiter.aag --weight req --value Sup -o arbiter.aag",
        "determinize arbiter.aag --weight req --value Sup -o arbiter.aag",
        "encode arbiter.aag --weight req --value Sup --reach 1 -o arbiter.aag",
        "encode arbiter.aag --weight req --value Sup --reach 1 -o lock.nm",
        "top server.txt --value Sup --certificate lock.nm",
        "draw server.txt --to dot -o model.txt",
    ],
)
def test_the_source_of_a_system_is_not_overwritten(run, examples, line):
    Path("link.txt").symlink_to("lock.nm")
    Path("hard-link.txt").hardlink_to("lock.nm")
    Path("model.txt").write_text(Path("lock.nm").read_text())
    before = {path: path.read_bytes() for path in examples.rglob("*.*")}
    ended = run(line)
    assert (ended.status, "would overwrite" in ended.err) == (2, True)
    assert {path: path.read_bytes() for path in examples.rglob("*.*")} == before


@pytest.mark.parametrize("name", ["new.aig", "new.aag", "new.NM", "new.prism.gz", "new.aut", "new.sv"])
def test_an_automaton_does_not_get_the_name_of_a_system(run, name):
    ended = run(f"convert lock.nm --weight inside --value Sup -o {name}")
    assert (ended.status, "name of a system" in ended.err, Path(name).exists()) == (2, True, False)


def test_dump_keeps_the_source_of_a_system(examples):
    with pytest.raises(qs.QuaksmtError, match="source of a system"):
        qs.dump(qs.load("lock.nm").measure("inside", "Sup").automaton(), "lock.nm")


def test_an_encoding_replaces_that_of_an_earlier_run(run):
    for _ in range(2):
        assert run("encode lock.nm --weight inside --value Sup --reach 2 -o both.aig").status == 0


def test_a_testbench_may_replace_only_a_testbench(examples):
    Path("design.sv").write_text("package sizes; endpackage\n")
    with pytest.raises(qs.QuaksmtError, match="source of a system"):
        output_file("design.sv")
    Path("bench.sv").write_text(f"{TESTBENCH_HEADING}\nmodule bench;\nendmodule\n")
    with keeping_inputs():
        assert output_file("bench.sv") == "bench.sv"
