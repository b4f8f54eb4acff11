"""Formulas of linear temporal logic, which Spot translates in a process of its own."""

import re
import subprocess
import sys
from contextlib import suppress
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from quaksmt.formats.decoding import composed
from quaksmt.model.automaton import Automaton, Origin, with_origin
from quaksmt.model.errors import InputError, LimitError, UnsupportedError, quoted
from quaksmt.model.work import checkpoint

_SCRIPT = Path(__file__).with_name("ltl_script.py")
_MALFORMED = 2
_KILLED = -9
_SECONDS_BETWEEN_CHECKS = 0.05
# Spot repeats the formula after a prompt, underlines the fault, and then names it.
_COMPLAINT = r"\n {4}( *)\^+\n(.+)"


def ltl(formula: str) -> Automaton:
    """The Büchi automaton of `formula`."""
    if not isinstance(formula, str):
        raise InputError(f'{quoted(formula)} is not a formula; give a str such as "G F request"')
    # On one line, so that a complaint can point at a column.
    return _translated(re.sub(r"[\s\0]", " ", composed(formula)))


@lru_cache(64)
def _translated(formula: str) -> Automaton:
    from quaksmt.formats.reading import loads

    status, output, errors = _run([sys.executable, "-I", "-S", str(_SCRIPT), _packages()], formula)
    if status == 0:
        return with_origin(loads(output, format="hoa"), Origin(formula=formula))
    if status == _MALFORMED and (complaint := re.search(_COMPLAINT, output)):
        raise InputError(
            f"the formula {quoted(formula, 200)} does not parse at column {len(complaint[1]) + 1}: "
            f'{complaint[2].removeprefix("syntax error, ")}; write it like G(request -> F "x > 2")'
        )
    if status == _KILLED or "bad_alloc" in errors or "memory" in errors.lower():
        raise LimitError("out of memory", "Spot: translating the formula")
    cause = errors.strip().rpartition("\n")[2] or f"status {status}"
    raise UnsupportedError(
        f"Spot could not translate {quoted(formula)}: {quoted(cause, 200)}; simplify it, or give an automaton"
    )


def _packages() -> str:
    """The folder that holds Spot, found without importing it."""
    spec = find_spec("spot")
    if spec is None or spec.origin is None:
        raise UnsupportedError(
            'LTL needs Spot, which is not installed; run pip install spottl, or pip install ".[spot]" in a '
            "clone of quaksmt, or give the formula's automaton as a HOA file"
        )
    return str(Path(spec.origin).parents[1])


def _run(command: list[str], text: str) -> tuple[int, str, str]:
    """The status and both outputs of `command`. At a limit it is ended."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            unsent: bytes | None = text.encode(errors="replace")
            while True:
                with suppress(subprocess.TimeoutExpired):
                    output, errors = process.communicate(unsent, _SECONDS_BETWEEN_CHECKS)
                    return (
                        process.returncode,
                        output.decode(errors="replace"),
                        errors.decode(errors="replace"),
                    )
                unsent = None
                checkpoint()
        finally:
            process.kill()
