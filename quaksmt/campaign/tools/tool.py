"""What every tool offers, and what the peers share."""

from pathlib import Path
from typing import Protocol

from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess
from quaksmt.campaign.question import load_subjects
from quaksmt.constructions.alignment import align
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError

_NOTE_LENGTH = 400

Command = list[str]


class Tool(Protocol):
    """A program that answers cases. It is pickled, and runs on the worker."""

    def version(self) -> str:
        """The program's name and version. Raises `InputError` if it is missing on this machine."""

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[Command]:
        """Write the program's input into `folder`, and return the commands to run there. Each answers the
        case by itself, and the fastest counts.

        Raises `InputError` if the program cannot take the case.
        """

    def read(self, finished: FinishedProcess) -> Outcome | None:
        """What the program said; None if that makes no sense."""


def load_aligned(case: Case) -> tuple[Automaton, ...]:
    """The one or two automata of `case`, over one alphabet."""
    automata = load_subjects(case)
    for subject in automata:
        if not isinstance(subject, Automaton):
            raise UnsupportedError(f"this tool takes only flat automata, and not {subject._noun}")
    return align(*automata) if len(automata) == 2 else automata


def printed_answer(finished: FinishedProcess) -> Outcome | None:
    """The outcome of a script that prints "holds", "fails" or a value."""
    if finished.code != 0 or not (answer := last_line(finished.stdout)):
        return None
    return Outcome(answer) if answer in ("holds", "fails") else Outcome("value", answer)


def last_line(output: str) -> str:
    return output.strip().rpartition("\n")[2][:_NOTE_LENGTH]
