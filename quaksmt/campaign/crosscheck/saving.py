"""A disagreement, shrunk and saved with the command that repeats it."""

import shlex
from itertools import count
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.crosscheck.panel import Disagreement, Panel, hear
from quaksmt.campaign.crosscheck.shrinking import shrink
from quaksmt.campaign.question import Question, write_questions
from quaksmt.formats.files import write_atomically

_SHRINKING_SECONDS = 60


class Saved(NamedTuple):
    question: Question
    description: str
    command: str


def save(question: Question, disagreement: Disagreement, panel: Panel, out: Path) -> Saved:
    """Shrink `question` while the engines at odds stay so, and write it to a new folder within `out`."""
    panel = panel._replace(engines=disagreement.engines)
    small = shrink(
        question, lambda simpler: hear(simpler, panel).disagreement is not None, _SHRINKING_SECONDS
    )
    if small is not question:
        disagreement = hear(small, panel).disagreement or disagreement
    folder = next(path for number in count(1) if not (path := out / str(number)).exists())
    cases = write_questions([small._replace(name=question.problem)], folder)
    command = _command(cases.absolute(), panel)
    write_atomically(folder / "repeat.sh", f"{command}\n")
    return Saved(small, disagreement.description, command)


def _command(cases: Path, panel: Panel) -> str:
    words = ["quaksmt", "crosscheck", str(cases), "--engines", ",".join(panel.engines)]
    words += ["--timeout", f"{panel.timeout:g}", "--max-length", str(panel.max_length)]
    words += ["--certify"] * panel.certifies
    if panel.quak is not None and "quak" in panel.engines:
        words += ["--quak", str(Path(panel.quak).absolute())]
    return shlex.join(words)
