"""A real scheduler and two worker processes on loopback, and what happens when somebody is killed."""

import csv
import json
import signal
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest
from distributed import Client

from tests.campaign.mocks import HOLDS, mock_quak, write_cases
from tests.campaign.processes import PATIENCE, eventually, is_gone, pids_in

NAMES = [f"case{number:02}" for number in range(30)]
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


def start(stack, *words):
    process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *words], stdout=subprocess.DEVNULL))
    stack.callback(process.kill)
    return process


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and a function that tops the workers up to two and returns them."""
    folder = tmp_path_factory.mktemp("cluster")
    contact, workers = folder / "scheduler.json", []
    with ExitStack() as stack:
        start(stack, "distributed.cli.dask_scheduler", *LOOPBACK, "--port=0", f"--scheduler-file={contact}")
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        client = stack.enter_context(Client(address, timeout=PATIENCE, set_as_default=False))
        flags = [*LOOPBACK, "--nthreads=1", "--no-nanny", f"--local-directory={folder}"]

        def two_workers():
            workers[:] = [worker for worker in workers if worker.poll() is None]
            while len(workers) < 2:
                workers.append(start(stack, "distributed.cli.dask_worker", address, *flags))
            eventually(lambda: len(client.nthreads()) == 2)
            return workers

        yield address, two_workers


class Stalling:
    """A campaign whose jobs answer at once, except that after the first five they hang until `release`."""

    def __init__(self, folder, stack, *flags):
        self.folder, self.stack = folder, stack
        hang = f"sleep 1000 & echo $PPID $$ $! >> {folder}/pids; wait"
        stalls = f"[ ! -e {folder}/released -a $(wc -l < {folder}/calls) -ge 5 ]"
        (folder / "calls").touch()
        quak = mock_quak(folder, f"if {stalls}; then {hang}; fi; echo >> {folder}/calls; {HOLDS}")
        cases = write_cases(folder, [(name, "safe") for name in NAMES])
        self.words = [
            cases,
            f"--out={folder}/out",
            "--timeout=1000",
            "--engines=quak",
            f"--quak={quak}",
            *flags,
        ]

    def start(self):
        return start(self.stack, "quaksmt", "campaign", "run", *self.words)

    def two_hanging_jobs(self):
        """The supervisor, the shell and the sleeper of each."""
        eventually(lambda: len(pids_in(self.folder / "pids")) == 6 and len(self.rows()) >= 5)
        pids = pids_in(self.folder / "pids")
        return pids[:3], pids[3:]

    def release(self):
        (self.folder / "released").touch()

    def rows(self):
        path = self.folder / "out" / "results.csv"
        return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []

    def assert_every_row_once(self):
        assert sorted((row["name"], row["status"]) for row in self.rows()) == [
            (name, "holds") for name in NAMES
        ]


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.mark.parametrize("where", ["scheduler", "local"])
def test_a_killed_caller_leaves_no_job_and_resumes(tmp_path, stack, cluster, where):
    address, two_workers = cluster
    two_workers()
    campaign = Stalling(tmp_path, stack, f"--scheduler={address}" if where == "scheduler" else "--workers=2")
    caller = campaign.start()
    first, second = campaign.two_hanging_jobs()
    caller.kill()
    eventually(lambda: all(map(is_gone, first + second)))
    saved = campaign.rows()
    campaign.release()
    assert campaign.start().wait(PATIENCE) == 0
    campaign.assert_every_row_once()
    assert campaign.rows()[:5] == saved[:5]


def test_the_job_of_a_killed_worker_moves_to_the_other(tmp_path, stack, cluster):
    address, two_workers = cluster
    victim, _ = two_workers()
    campaign = Stalling(tmp_path, stack, f"--scheduler={address}")
    caller = campaign.start()
    jobs = campaign.two_hanging_jobs()
    doomed, spared = sorted(jobs, key=lambda pids: psutil.Process(pids[0]).ppid() != victim.pid)
    campaign.release()
    victim.kill()
    victim.wait()
    eventually(lambda: all(map(is_gone, doomed)))
    psutil.Process(spared[-1]).kill()  # Its shell then answers.
    assert caller.wait(PATIENCE) == 0
    campaign.assert_every_row_once()


def test_ctrl_c_stops_the_jobs_and_saves_no_row_for_them(tmp_path, stack):
    campaign = Stalling(tmp_path, stack, "--workers=2")
    caller = campaign.start()
    first, second = campaign.two_hanging_jobs()
    caller.send_signal(signal.SIGINT)
    assert caller.wait(PATIENCE) == 130
    eventually(lambda: all(map(is_gone, first + second)))
    assert {row["status"] for row in campaign.rows()} == {"holds"}


def test_a_lost_scheduler_gives_one_sentence(tmp_path, stack):
    contact = tmp_path / "scheduler.json"
    scheduler = start(
        stack, "distributed.cli.dask_scheduler", *LOOPBACK, "--port=0", f"--scheduler-file={contact}"
    )
    eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    flags = [*LOOPBACK, "--nthreads=2", "--no-nanny", f"--local-directory={tmp_path}"]
    start(stack, "distributed.cli.dask_worker", address, *flags)
    campaign = Stalling(tmp_path, stack, f"--scheduler={address}")
    command = [sys.executable, "-W", "ignore", "-m", "quaksmt", "campaign", "run", *campaign.words]
    caller = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
    stack.callback(caller.kill)
    campaign.two_hanging_jobs()
    scheduler.kill()
    *warnings, sentence = caller.communicate(timeout=PATIENCE)[1].splitlines()
    assert caller.returncode == 2
    assert sentence.startswith("quaksmt: the cluster failed")
    assert all("no worker yet" in line for line in warnings)
    assert {row["status"] for row in campaign.rows()} == {"holds"}
