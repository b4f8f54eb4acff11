"""Run one command under limits, and print what it cost. A script: see `process.py` for its caller.

    python -I -S supervisor.py FOLDER SECONDS BYTES COMMAND...

It stands between a worker and a job for two reasons. A process inherits its parent's peak memory, so a
job's own peak can be measured only below a small parent. And a worker that is killed cannot clean up,
whereas this process then sees its standard input close. It leads a process group, and ends by killing it.

Every job pays for its start-up, so it imports only what is built into the interpreter.
"""

import _thread
import os
import resource
import select
import sys
import time

_SIGKILL = 9
_POLL_SECONDS = 0.02
_STACKS_BYTES = 256 << 20
_ENDING = _thread.allocate_lock()
"""Held by the thread that ends the job."""


def main(folder: str, seconds: float, memory: int, command: list[str]) -> None:
    os.chdir(folder)
    ending = ["exit"]
    start = time.monotonic()
    if (job := os.fork()) == 0:
        _execute(command, seconds, memory)
    _thread.start_new_thread(_watch, (job, folder, start + seconds, memory, ending))
    # The job stays a zombie until its end is on the clock, and its number is not given to another.
    os.waitid(os.P_PID, job, os.WEXITED | os.WNOWAIT)
    elapsed = time.monotonic() - start
    _ENDING.acquire()
    _, status, usage = os.wait4(job, 0)
    print(ending[-1], os.waitstatus_to_exitcode(status), elapsed, usage.ru_maxrss * 1024, flush=True)


def _execute(command: list[str], seconds: float, memory: int) -> None:
    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(os.open("stdout", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 1)
        os.dup2(os.open("stderr", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
        _lower_limit(resource.RLIMIT_CORE, 0)
        # These two hold even if nobody watches. They are loose: the limit proper is on resident memory,
        # and the kernel would also count stacks and buffers that are never touched.
        _lower_limit(resource.RLIMIT_CPU, int(seconds + 2) * (os.cpu_count() or 1))
        if memory:
            _lower_limit(resource.RLIMIT_DATA, 2 * memory + _STACKS_BYTES)
        os.execv(command[0], command)
    except (OSError, ValueError) as error:
        os.write(2, f"cannot run {command[0]!a}: {error}\n".encode())
    finally:
        os._exit(127)


def _lower_limit(kind: int, limit: int) -> None:
    soft, _ = resource.getrlimit(kind)
    if soft == resource.RLIM_INFINITY or limit < soft:
        resource.setrlimit(kind, (limit, limit))


def _watch(job: int, folder: str, deadline: float, memory: int, ending: list[str]) -> None:
    while ending[-1] == "exit":
        left = deadline - time.monotonic()
        if left <= 0:
            ending.append("timeout")
        elif select.select([0], [], [], min(left, _POLL_SECONDS))[0]:
            ending.append("orphan")
        elif memory and _resident(job) > memory:
            ending.append("memout")
    with _ENDING:
        os.kill(job, _SIGKILL)
        if ending[-1] == "orphan":
            import shutil

            shutil.rmtree(folder, ignore_errors=True)


def _resident(job: int) -> int:
    """The bytes that the job and its descendants hold in memory."""
    pages, family = 0, [job]
    for member in family:
        try:
            with open(f"/proc/{member}/statm", "rb") as sizes:
                pages += int(sizes.read().split()[1])
            with open(f"/proc/{member}/task/{member}/children", "rb") as children:
                family += map(int, children.read().split())
        except OSError:
            continue
    return pages * resource.getpagesize()


if __name__ == "__main__":
    try:
        main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
    except Exception as fault:
        print("fault", repr(fault), flush=True)
    finally:
        os.killpg(os.getpid(), _SIGKILL)
