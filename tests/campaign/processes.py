"""Waiting for what other processes do, however loaded the machine is."""

import time

import psutil

PATIENCE = 120


def eventually(condition):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.02)
    return value


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def pids_in(path):
    """The process numbers that jobs have written to `path`."""
    return [int(word) for word in path.read_text().split()] if path.exists() else []
