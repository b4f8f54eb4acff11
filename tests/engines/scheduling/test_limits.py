"""Time and memory limits, on real processes. No test asserts a speed: `PATIENCE` only tells a hang."""

import os
import resource
import subprocess
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from quaksmt.engines.scheduling import memory
from tests.shared import CORPUS, needs_shared

PATIENCE = 12
LIMITS = CORPUS / "limits"
ONE = CORPUS / "traps" / "one.txt"
SCHEDULE = CORPUS / "quantitative" / "schedule-Sup-tight-64.A.txt"


def quaksmt(line, before=None):
    command = [sys.executable, "-m", "quaksmt", *line.split()]
    return subprocess.run(
        command, cwd=LIMITS, capture_output=True, text=True, timeout=PATIENCE, preexec_fn=before
    )


@needs_shared
@pytest.mark.parametrize(
    "line",
    [
        "included product-A.txt product-B.txt --value DSum:0.999999",
        "included witness-A.txt witness-B.txt --value DSum:0.99",
        "included memory-A.txt memory-B.txt --value LimInfAvg",
        "bottom close-weights.txt --value LimInfAvg",
    ],
)
def test_work_outside_a_search_heeds_the_timeout(line):
    ended = quaksmt(f"{line} --timeout 0.5")
    assert (ended.returncode, ended.stderr) in [(0, ""), (1, ""), (3, "")]


@needs_shared
def test_a_value_of_thousands_of_digits_is_printed():
    ended = quaksmt(f"top digits.txt --value DSum:0.{'9' * 30}")
    assert ended.returncode == 0
    assert len(ended.stdout.split()[0]) > 4300


def address_space(megabytes):
    return partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


@needs_shared
@pytest.mark.parametrize("megabytes", [90, 170, 300])
@pytest.mark.parametrize("engine", ["auto", "antichain", "sat", "symbolic", "smt"])
def test_a_limit_on_the_address_space_gives_an_answer_or_unknown(engine, megabytes):
    line = f"universal {SCHEDULE} 1 --value Sup --engine {engine} --timeout 0.7"
    ended = quaksmt(line, address_space(megabytes))
    assert ended.returncode in (0, 3), ended.stderr


@needs_shared
@pytest.mark.parametrize(
    ("line", "megabytes"),
    [
        *((f"tradeoff {ONE} {ONE} --value Sup -o {{}}/front.png", size) for size in (60, 120, 220)),
        *((f'top min(LimInfAvg("{ONE}"),1) --engine smt', size) for size in (35, 50)),
        (f"universal {CORPUS}/frontier/schedule-sup-tight-128.A.txt 1 --value Sup --engine smt", 300),
    ],
)
def test_a_library_that_lacks_address_space_gives_unknown(line, megabytes, tmp_path):
    ended = quaksmt(line.format(tmp_path), address_space(megabytes))
    assert ended.returncode == 3, ended.stderr
    assert "out of memory" in ended.stdout + ended.stderr


@pytest.fixture
def cgroup():
    """A cgroup of 100 MB, and within it one without a limit of its own."""
    for line in Path("/proc/self/cgroup").read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if controllers in ("memory", ""):
            outer = Path("/sys/fs/cgroup", controllers, path.lstrip("/"), f"quaksmt-test-{os.getpid()}")
            try:
                (outer / "inner").mkdir(parents=outer.parent.is_dir())
                with (outer / ("memory.limit_in_bytes" if controllers else "memory.max")).open("r+") as limit:
                    limit.write(str(100 << 20))
            except OSError:
                continue
            else:
                yield outer / "inner"
                return
            finally:
                for folder in outer / "inner", outer:
                    with suppress(OSError):
                        folder.rmdir()
    pytest.skip("no cgroup can be made here")


@needs_shared
def test_a_nested_cgroup_gives_unknown_and_no_kill(cgroup):
    line = f"universal {SCHEDULE} 1 --value Sup --engine antichain"
    ended = quaksmt(line, lambda: (cgroup / "cgroup.procs").write_text(str(os.getpid())))
    assert ended.returncode == 3
    assert "out of memory" in ended.stdout


@pytest.mark.parametrize("file", ["memory.max", "memory.high"])
def test_the_limits_of_version_2_count_in_every_ancestor_with_shared_memory(tmp_path, monkeypatch, file):
    (tmp_path / "cgroup").write_text("0::/job/step\n")
    (tmp_path / "mountinfo").write_text(f"30 25 0:26 / {tmp_path}/fs rw - cgroup2 cgroup2 rw\n")
    (tmp_path / "fs/job/step").mkdir(parents=True)
    (tmp_path / "fs/job/step/memory.max").write_text("max\n")
    (tmp_path / "fs/job/memory.max").write_text("9000\n")
    (tmp_path / "fs/job" / file).write_text("5000\n")
    (tmp_path / "fs/job/memory.stat").write_text("anon 100\nfile 4000\nshmem 200\nshmem_thp 0\n")
    monkeypatch.setattr(memory, "_cgroup_limits", partial(memory._cgroup_limits, str(tmp_path)))
    assert memory.memory_left() == 5000 - 100 - 200


ON_A_THREAD = """
import threading, time, quaksmt as qs
from tests.engines.problems import clause_checker, pigeonhole
hard = clause_checker(pigeonhole(8), "Sup")
def ask():
    time.sleep({delay})
    print(qs.is_universal(hard, 1, engine="{engine}", timeout={timeout}).holds)
threading.Thread(target=ask, daemon={daemon}).start()
time.sleep({lifetime})
"""


def python(script):
    root = Path(__file__).resolve().parents[3]
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=root, capture_output=True, text=True, timeout=PATIENCE
    )
    return ended.returncode, ended.stdout, ended.stderr


@pytest.mark.parametrize("engine", ["auto", "antichain", "sat", "smt"])
def test_python_exits_in_silence_while_a_daemon_thread_searches(engine):
    assert python(ON_A_THREAD.format(delay=0, engine=engine, timeout=100, daemon=True, lifetime=0.5)) == (
        0,
        "",
        "",
    )


def test_smt_works_on_a_thread_that_outlives_the_main_one():
    script = ON_A_THREAD.format(delay=0.2, engine="smt", timeout=0.7, daemon=False, lifetime=0)
    assert python(script) == (0, "None\n", "")
