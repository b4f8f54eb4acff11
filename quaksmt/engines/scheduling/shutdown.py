"""Ending the searches of daemon threads before Python exits.

Python kills such a thread wherever it next asks for the interpreter, which aborts the process if that is in
compiled code. So at exit each is told to stop at its next checkpoint, and is waited for.
"""

import atexit
import sys
import time
from _thread import get_ident

_MAX_WAIT = 5.0
_searching: set[int] = set()
_is_exiting = False


def enrol() -> bool:
    """Note that a question begins, if this is a daemon thread. Tells whether it is."""
    threading = sys.modules.get("threading")
    if threading is None or not threading.current_thread().daemon:
        return False
    if _is_exiting:
        raise SystemExit
    _searching.add(get_ident())
    return True


def withdraw() -> None:
    _searching.discard(get_ident())


def heed() -> None:
    """`SystemExit` ends a thread in silence."""
    if _is_exiting and get_ident() in _searching:
        raise SystemExit


@atexit.register
def _stop_all() -> None:
    global _is_exiting
    _is_exiting, give_up = True, time.monotonic() + _MAX_WAIT
    while _searching and time.monotonic() < give_up:
        time.sleep(0.01)
