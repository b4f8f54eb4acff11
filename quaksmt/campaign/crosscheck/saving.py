"""A disagreement, shrunk and saved with the command that repeats it."""

import shlex
from itertools import count
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.crosscheck.comparison import Disagreement, Setup, compare_answers
from quaksmt.campaign.crosscheck.shrinking import shrink
from quaksmt.campaign.question import LoadedCase, write_questions
from quaksmt.formats.files import write_atomically

_SHRINKING_SECONDS = 60


class Saved(NamedTuple):
    question: LoadedCase
    description: str
    command: str


def save(question: LoadedCase, disagreement: Disagreement, setup: Setup, out: Path) -> Saved:
    """Shrink `question` as long as the same engines disagree, and write it to a new folder within `out`."""
    setup = setup._replace(engines=disagreement.engines)
    small = shrink(
        question, lambda simpler: compare_answers(simpler, setup).disagreement is not None, _SHRINKING_SECONDS
    )
    if small is not question:
        disagreement = compare_answers(small, setup).disagreement or disagreement
    folder = next(path for number in count(1) if not (path := out / str(number)).exists())
    cases = write_questions([small._replace(name=question.problem)], folder)
    command = _command(cases.absolute(), setup)
    write_atomically(folder / "repeat.sh", f"{command}\n")
    return Saved(small, disagreement.description, command)


def _command(cases: Path, setup: Setup) -> str:
    words = ["quaksmt", "crosscheck", str(cases), "--engines", ",".join(setup.engines)]
    words += ["--timeout", f"{setup.timeout:g}", "--max-length", str(setup.max_length)]
    if setup.max_work is not None:
        words += ["--max-work", str(setup.max_work)]
    if setup.certifies:
        words.append("--certify")
    if setup.quak is not None and "quak" in setup.engines:
        words += ["--quak", str(Path(setup.quak).absolute())]
    return shlex.join(words)
