"""The tables and plots of a campaign, finished or not."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.extras import require
from quaksmt.campaign.manifest import read_manifest
from quaksmt.campaign.reporting.scores import DisputedCase, Scores
from quaksmt.campaign.reporting.tables import terminal
from quaksmt.campaign.results import read_results, writing_to
from quaksmt.campaign.tools import engine_names
from quaksmt.formats.files import FilePath, spelt, write_atomically
from quaksmt.model.errors import InputError, quoted, suggestion


class Report(NamedTuple):
    text: str
    """The disagreements and the table, for a terminal."""
    disagreements: list[DisputedCase]
    files: list[Path]
    """What has been written."""


def report(
    folder: FilePath,
    *,
    out: FilePath | None = None,
    engines: str | Sequence[str] | None = None,
    rename: Mapping[str, str] | None = None,
) -> Report:
    """Write the tables, the plots and the HTML page of the campaign in `folder`, there or into `out`.

    `engines` chooses and orders the engines. The scatter plots set the first against each other one.
    `rename` says what to call some of them, as in {"auto": "quaksmt"}.
    """
    source = Path(spelt(folder))
    manifest = read_manifest(source)
    known = list(manifest.engines)
    chosen = known if engines is None else engine_names(engines)
    if absent := [engine for engine in [*chosen, *(rename or ())] if engine not in known]:
        raise InputError(f"this campaign has no engine {quoted(absent[0])}; {suggestion(absent[0], known)}")
    scores = Scores(manifest, read_results(source, manifest), chosen, rename)
    require("matplotlib", "jinja2")
    from quaksmt.campaign.reporting.documents import documents

    target = source if out is None else Path(spelt(out))
    with writing_to(target):
        target.mkdir(parents=True, exist_ok=True)
    files = []
    for name, content in documents(scores, title=source.resolve().name):
        files.append(target / name)
        write_atomically(files[-1], content)
    return Report(terminal(scores), scores.disagreements, files)
