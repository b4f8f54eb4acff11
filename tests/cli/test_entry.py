"""The command as a process: signals, streams and imports."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from subprocess import PIPE

import pytest

import quaksmt as qs
from quaksmt.cli.commands import COMMANDS

pytestmark = pytest.mark.usefixtures("examples")

FAILING = "included server.txt lean-budget.txt --value Sup"
ENDLESS = "included server.txt budget.txt --value Sup --timeout 60 --engine"


def start(line, **settings):
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, "encoding": "utf-8"}
    return subprocess.Popen([sys.executable, "-m", "quaksmt", *line.split()], **streams | settings)


def finish(process):
    out, err = process.communicate(timeout=60)
    return process.returncode, out, err


def test_the_version(run):
    assert run("--version") == (0, f"quaksmt {qs.__version__}\n", "")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(run, command):
    assert f"\n  {command} " in run("--help").out
    ended = run(f"{command} --help")
    assert ended.status == 0
    assert ended.out.lower().startswith(f"usage: quaksmt {command}")
    assert run(f"help {command}") == ended


def test_a_misspelt_command(run):
    assert run("include") == (2, "", 'quaksmt: there is no command "include"; did you mean included?\n')


def test_an_internal_fault_is_no_verdict(run, monkeypatch):
    monkeypatch.setattr(qs, "is_included", lambda *_, **__: 1 / 0)
    ended = run(FAILING)
    assert (ended.status, ended.out) == (4, "")
    assert re.fullmatch("quaksmt: internal fault: ZeroDivisionError.*\n", ended.err)


def test_running_out_of_memory_is_unknown(run, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr(qs, "is_included", exhaust)
    monkeypatch.setattr(qs, "top_value", exhaust)
    assert run(FAILING) == (3, "unknown: out of memory\n", "")
    assert run("top server.txt --value Sup") == (3, "unknown: between -inf and inf; out of memory\n", "")
    monkeypatch.setattr(qs, "evaluate", exhaust)
    assert run("eval server.txt --value Sup --loop quiet") == (3, "", "quaksmt: unknown: out of memory\n")


def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as closed:  # noqa: PTH123
        assert finish(start(FAILING, stdout=closed)) == (141, None, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("line", [FAILING, "convert server.txt"])
def test_a_full_disk_gives_one_line(line):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        status, _, err = finish(start(line, stdout=full))
    assert status == 2
    assert re.fullmatch("quaksmt: .*space left on device.*\n", err)


def test_an_ascii_terminal_gets_escapes():
    status, out, err = finish(start(FAILING, env=os.environ | {"PYTHONIOENCODING": "ascii"}))
    assert (status, err) == (1, "")
    assert "^\\u03c9" in out


@pytest.mark.parametrize("engine", ["sat", "smt"])
def test_ctrl_c_ends_a_search(engine):
    process = start(f"{ENDLESS} {engine} -v")
    assert engine in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    status, out, err = finish(process)
    assert (status, out) == (130, "")
    assert [line for line in err.splitlines() if " s: " not in line] == ["quaksmt: interrupted"]


def test_the_monitor_answers_each_letter_as_it_arrives():
    process = start("monitor server.txt --value Sup --json")
    for letter in ("quiet", "request"):
        print(letter, file=process.stdin, flush=True)
        assert f'"{letter}"' in process.stdout.readline()
    assert finish(process) == (0, "", "")


def test_progress_shows_on_a_terminal_and_is_erased():
    reader, terminal = os.openpty()
    process = start(f"{ENDLESS} smt", stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = os.read(reader, 1000)
    process.send_signal(signal.SIGINT)
    with suppress(OSError):
        while more := os.read(reader, 1000):
            shown += more
    os.close(reader)
    assert finish(process)[0] == 130
    assert re.match(rb"\r\x1b\[K[0-9.]+ s \| smt: ", shown)
    assert shown.endswith(b"\r\x1b[Kquaksmt: interrupted\r\n")


def test_a_piped_search_shows_no_progress(run):
    ended = run(f"{ENDLESS} smt --timeout 0.7")
    assert (ended.status, ended.err) == (3, "")


LIGHT = [
    FAILING,
    "included server.txt budget.txt --value Sup",
    "included server.txt budget.txt --value LimSup",
    "included prompt.hoa eventual.hoa",
    "universal server.txt 1 --value LimInf",
    "eval battery.txt --value LimInfAvg --loop sun",
    "top battery.txt --value LimInfAvg",
    "stats server.txt",
    "monitor server.txt morning.trace --value Sup",
    "quak server.txt constant Sup",
]
HEAVY = "networkx pysat z3 numpy distributed logging json gzip tempfile pathlib shutil inspect subprocess"


def test_light_commands_import_nothing_heavy():
    script = f"""
import sys
before = set(sys.modules)
from quaksmt.cli import main
for line in {LIGHT}:
    assert main(line.split()) in (0, 1)
    assert not (heavy := set({HEAVY.split()}) & (set(sys.modules) - before)), (line, heavy)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")
