import signal
import subprocess
import sys

import pytest

from quaksmt.campaign.process import JobLimits, run_limited
from tests.campaign.processes import PATIENCE, eventually, is_gone, pids_in

MEGABYTE = 2**20


def shell(script):
    return ["/bin/sh", "-c", script]


def python(script):
    return [sys.executable, "-I", "-S", "-c", script]


def test_output_and_status(tmp_path):
    finished = run_limited(shell("cat; echo out; echo err >&2; exit 3"), tmp_path, JobLimits(PATIENCE))
    assert (finished.exceeded, finished.code, finished.stdout, finished.stderr) == (None, 3, "out\n", "err\n")


def test_a_crash_and_a_missing_program(tmp_path):
    assert run_limited(shell("kill -SEGV $$"), tmp_path, JobLimits(PATIENCE)).code == -signal.SIGSEGV
    assert "cannot run" in run_limited([str(tmp_path / "absent")], tmp_path, JobLimits(PATIENCE)).stderr


def test_a_timeout_cannot_be_ignored(tmp_path):
    finished = run_limited(shell("trap '' TERM XCPU; sleep 1000"), tmp_path, JobLimits(0.2))
    assert finished.exceeded == "timeout"
    assert finished.seconds >= 0.2


def test_what_a_job_leaves_running_is_killed(tmp_path):
    finished = run_limited(shell("sleep 1000 & echo $!"), tmp_path, JobLimits(PATIENCE))
    eventually(lambda: is_gone(int(finished.stdout)))


def test_the_peak_is_the_jobs_own(tmp_path):
    ballast = b"x" * (150 * MEGABYTE)
    small = run_limited(shell("true"), tmp_path, JobLimits(PATIENCE))
    big = run_limited(python(f"b'x' * {60 * MEGABYTE}"), tmp_path, JobLimits(PATIENCE))
    assert small.memory < 15 * MEGABYTE < 60 * MEGABYTE < big.memory < 90 * MEGABYTE < len(ballast)


@pytest.mark.parametrize("wrapper", [[], shell('"$0" "$@"; true')])
def test_a_memory_hog_is_stopped(tmp_path, wrapper):
    hog = python(f"import time; hoard = b'x' * {80 * MEGABYTE}; time.sleep(1000)")
    assert run_limited(wrapper + hog, tmp_path, JobLimits(PATIENCE, 40 * MEGABYTE)).exceeded == "memout"


def test_idle_thread_stacks_are_not_memory(tmp_path):
    threads = python("import threading, time\nfor _ in range(8): threading.Timer(0.1, list).start()")
    finished = run_limited(threads, tmp_path, JobLimits(PATIENCE, 40 * MEGABYTE))
    assert (finished.exceeded, finished.code) == (None, 0)


def test_a_job_that_is_no_longer_wanted_is_killed(tmp_path):
    finished = run_limited(shell("sleep 1000"), tmp_path, JobLimits(1000), is_wanted=lambda: False)
    assert finished.code == -signal.SIGKILL


def test_a_job_dies_with_its_supervisor(tmp_path):
    with pytest.raises(ChildProcessError, match="lost its supervisor"):
        run_limited(shell("echo $$ > pids; kill -KILL $PPID; sleep 1000"), tmp_path, JobLimits(1000))
    eventually(lambda: is_gone(*pids_in(tmp_path / "pids")))


def test_nothing_outlives_a_killed_caller(tmp_path):
    folder, pids = tmp_path / "job", tmp_path / "pids"
    folder.mkdir()
    job = shell(f"sleep 1000 & echo $PPID $$ $! > {pids}; wait")
    script = (
        f"from quaksmt.campaign.process import *; run_limited({job}, Path({str(folder)!r}), JobLimits(1000))"
    )
    with subprocess.Popen([sys.executable, "-c", script]) as caller:
        family = eventually(lambda: pids_in(pids))
        caller.kill()
    eventually(lambda: all(map(is_gone, family)))
    assert not folder.exists()
