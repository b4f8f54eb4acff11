"""Running a campaign, or what is left of one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from fnmatch import fnmatchcase
from pathlib import Path

from quaksmt.campaign.bundles import Bundle
from quaksmt.campaign.cases import EVAL, Case, family, read_cases
from quaksmt.campaign.extras import require
from quaksmt.campaign.job import CampaignJob
from quaksmt.campaign.manifest import Manifest, describe_cases
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.results import JobKey, Journal, Results, open_journal
from quaksmt.campaign.tools import PEERS, engine_names, find_tool
from quaksmt.campaign.tools.tool import Tool
from quaksmt.formats.files import FilePath, spelt
from quaksmt.model.errors import InputError, quoted

_SIZE = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([KMGT])(?:i?B)?", re.IGNORECASE)
_MAX_SECONDS = 10**9
_SENSIBLE_BYTES = range(2**20, 2**60)


def run(
    cases: FilePath | list[FilePath],
    out: FilePath,
    *,
    timeout: float,
    memory: int | str | None = None,
    engines: str | Sequence[str] = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    quak: FilePath | None = None,
    spot: FilePath | None = None,
    certify: bool = False,
    only: str | Sequence[str] | None = None,
    checkouts: FilePath | None = None,
) -> Results:
    """Run every case of one or more CASES.csv through every engine, and save the rows in the folder `out`.

    Each job has `timeout` seconds and `memory`, in bytes or as a text like "8G". They run `workers` at a
    time on this machine (by default one), or on the Dask cluster whose `scheduler` has the given address.
    A job that already has a final row in `out` is not run again. With `certify`, each answer of our own
    engines gets a certificate, which is checked and kept. `only` picks cases by patterns for their names,
    such as "safety/*". `quak` is QuAK's binary, and `spot` a Python that has another Spot than this one.
    `checkouts` is the folder with the repositories that the lists name.
    Returns the outcomes by (name, engine).
    """
    limits = JobLimits(_seconds(timeout), None if memory is None else _bytes(memory))
    tools = {name: find_tool(name, quak, spot) for name in engine_names(engines)}
    _check_placement(workers, scheduler)
    listed = read_cases(
        *(cases if isinstance(cases, list | tuple) and cases else [cases]), checkouts=checkouts
    )
    if only is not None:
        listed = _matching(listed, only if isinstance(only, list | tuple) else [str(only)])
    folder = Path(spelt(out))
    require("distributed", "tqdm")
    certifiable = {case.name for case in listed if certify and case.problem != EVAL}

    def wants_again(key: JobKey, row: Outcome) -> bool:
        is_own = key.engine in tools and key.engine not in PEERS
        return bool(is_own and key.name in certifiable and row.answer and not row.certificate)

    from quaksmt.campaign import cluster

    with cluster.connect(scheduler, workers or 1) as client:
        versions, machines = cluster.survey_workers(client, tools)
        started = datetime.now(UTC).isoformat(timespec="seconds")
        manifest = Manifest(started, limits, versions, machines, describe_cases(listed))
        with open_journal(folder, manifest, wants_again) as journal:
            keys = {JobKey(case.name, engine) for case in listed for engine in tools}
            left = keys - journal.results.keys()
            outcomes = cluster.outcomes(client, _jobs(listed, tools, left, manifest, certifiable))
            _record(outcomes, journal, len(keys), len(left))
            return journal.results


def _matching(cases: Sequence[Case], patterns: Sequence[str]) -> list[Case]:
    """The cases whose name or family fits one of the patterns, each of which must fit some."""
    chosen: set[str] = set()
    for pattern in patterns or [""]:
        names = {
            case.name for case in cases if fnmatchcase(case.name, pattern) or family(case.name) == pattern
        }
        if not names:
            families = ", ".join(dict.fromkeys(family(case.name) for case in cases))
            raise InputError(f"no case fits {quoted(pattern)}; the families are {families}")
        chosen |= names
    return [case for case in cases if case.name in chosen]


def _jobs(
    cases: Sequence[Case],
    tools: Mapping[str, Tool],
    left: set[JobKey],
    manifest: Manifest,
    certified: set[str],
) -> Iterator[tuple[JobKey, CampaignJob]]:
    """The jobs that are left, case by case, so that a campaign that is cut short still compares engines."""
    for case in cases:
        for engine, tool in tools.items():
            if (key := JobKey(case.name, engine)) in left:
                contents, version = _contents(case, manifest), manifest.engines[engine]
                yield key, CampaignJob(tool, case, contents, manifest.limits, version, case.name in certified)


def _contents(case: Case, manifest: Manifest) -> tuple[Bundle, ...]:
    contents = tuple(map(Bundle.read, case.files))
    for column, path, content in zip(("first", "second"), case.files, contents, strict=False):
        if content.digest != manifest.cases[case.name][column]:
            raise InputError(f"{path}: it has changed while the campaign ran; restore it, and resume")
    return contents


def _record(outcomes: Iterator[tuple[JobKey, Outcome]], journal: Journal, total: int, left: int) -> None:
    from tqdm import tqdm

    # `disable=None` shows the bar on a terminal only.
    with tqdm(total=total, initial=total - left, unit="job", disable=None, dynamic_ncols=True) as bar:
        for key, outcome in outcomes:
            journal.append(key, outcome)
            bar.set_postfix_str(f"{key.engine}: {outcome.status}", refresh=False)
            bar.update()


def _seconds(timeout: float) -> float:
    if not (isinstance(timeout, int | float) and 0 < timeout <= _MAX_SECONDS):
        raise InputError(f"the timeout {quoted(timeout)} is not a limit; give seconds, more than 0")
    return float(timeout)


def _bytes(memory: int | str) -> int:
    size = memory
    if isinstance(memory, str) and (match := _SIZE.fullmatch(memory.strip())):
        size = int(float(match[1]) * 1024 ** ("KMGT".index(match[2].upper()) + 1))
    if not (isinstance(size, int) and size in _SENSIBLE_BYTES):
        raise InputError(f"the memory {quoted(memory)} is not a limit; give a size such as 500M or 8G")
    return size


def _check_placement(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and scheduler is not None:
        raise InputError("a scheduler brings its own workers; give it or a number of workers, not both")
    if workers is not None and not (isinstance(workers, int) and workers >= 1):
        raise InputError(f"{quoted(workers)} is not a number of workers; give 1 or more")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"{quoted(scheduler)} is not a scheduler's address; give one like tcp://HOST:8786")
