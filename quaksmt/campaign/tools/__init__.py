"""The programs that a campaign runs: our own engines, and the peers. None of this needs Dask.

`solve(find_tool("spot"), case, JobLimits(seconds=10))` is the whole interface.
"""

import re
import signal
from collections.abc import Callable, Sequence
from pathlib import Path

from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess, JobLimits, run_limited, scratch_folder
from quaksmt.campaign.tools.abc import Abc
from quaksmt.campaign.tools.own import OwnEngine
from quaksmt.campaign.tools.quak import Quak
from quaksmt.campaign.tools.spot import Spot
from quaksmt.campaign.tools.tool import Command, Tool, last_line
from quaksmt.engines.options import ALL_ENGINES
from quaksmt.formats.files import FilePath, spelt
from quaksmt.model.errors import InputError, quoted, suggestion

PEERS = ("spot", "quak", "abc")

_OUT_OF_MEMORY = re.compile(r"out of memory|bad_alloc|MemoryError|cannot allocate memory", re.IGNORECASE)


def engine_names(engines: str | Sequence[str]) -> list[str]:
    """The distinct names in a list, or in a text like "auto,spot"."""
    listed = engines if isinstance(engines, list | tuple) else str(engines).split(",")
    if not (names := [name for entry in listed if (name := str(entry).strip())]):
        raise InputError("no engine was given; name some, as in auto,spot")
    return list(dict.fromkeys(names))


def find_tool(name: str, quak: FilePath | None = None, spot: FilePath | None = None) -> Tool:
    """The engine or peer called `name`. Its `version()` tells whether it is installed."""
    if name in ALL_ENGINES:
        return OwnEngine(name)
    if name == "spot":
        return Spot(None if spot is None else Path(spelt(spot)).absolute())
    if name == "abc":
        return Abc()
    if name != "quak":
        raise InputError(f"there is no engine {quoted(name)}; {suggestion(name, ALL_ENGINES + PEERS)}")
    if quak is None:
        raise InputError("the engine quak needs QuAK's binary; name it with --quak PATH")
    return Quak(Path(spelt(quak)).absolute())


def solve(tool: Tool, case: Case, limits: JobLimits) -> Outcome:
    """Convert the case for `tool`, run it within `limits`, and read its answer. Only the run is timed."""
    with scratch_folder() as folder:
        return solve_in(folder, tool, case, limits, is_wanted=lambda: True)


def solve_in(
    folder: Path, tool: Tool, case: Case, limits: JobLimits, is_wanted: Callable[[], bool]
) -> Outcome:
    """Like `solve`, with the `folder` and the `is_wanted` of `run_limited`."""
    try:
        first, *others = tool.prepare(case, folder, limits.seconds)
    except InputError as refusal:
        return Outcome("unsupported", note=str(refusal))
    best = _run(tool, first, folder, limits, is_wanted)
    for command in others:
        if not is_wanted():
            break
        # Another command matters only if it is faster.
        to_beat = best.seconds if best.answer and best.seconds else limits.seconds
        if (outcome := _run(tool, command, folder, limits._replace(seconds=to_beat), is_wanted)).answer:
            best = outcome
    return best


def _run(
    tool: Tool, command: Command, folder: Path, limits: JobLimits, is_wanted: Callable[[], bool]
) -> Outcome:
    finished = run_limited(command, folder, limits, is_wanted)
    outcome = Outcome(finished.exceeded) if finished.exceeded else tool.read(finished) or _failure(finished)
    return outcome._replace(seconds=round(finished.seconds, 4), memory_mb=round(finished.memory / 2**20, 1))


def _failure(finished: FinishedProcess) -> Outcome:
    if _OUT_OF_MEMORY.search(finished.stderr):
        return Outcome("memout", note=last_line(finished.stderr))
    ending = signal.strsignal(-finished.code) if finished.code < 0 else f"exit status {finished.code}"
    return Outcome("error", note=f"{ending}: {last_line(finished.stderr or finished.stdout) or 'no answer'}")
