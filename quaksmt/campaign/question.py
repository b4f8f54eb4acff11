"""A case held in memory, and how to write some as files with their CASES.csv."""

import csv
import io
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.cases import Case
from quaksmt.formats import load
from quaksmt.formats.files import write_atomically
from quaksmt.formats.reading import Loaded
from quaksmt.model.atom import Atom
from quaksmt.model.automaton import Automaton, Origin
from quaksmt.model.expression import Expression
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell
from quaksmt.problems.dumping import dump

_COLUMNS = ("name", "problem", "value", "first", "second", "second_value", "expected")


class Question(NamedTuple):
    name: str
    problem: str
    automata: tuple[Loaded, ...]
    """Or other subjects, such as expressions."""
    argument: Fraction | Lasso | None = None
    """The threshold, or the word of `eval`."""
    expected: str = ""
    case: Case | None = None
    """Where it was read from, if it was."""

    @property
    def is_flat(self) -> bool:
        return all(isinstance(subject, Automaton) for subject in self.automata)

    @property
    def operands(self) -> tuple[Automaton | Fraction | Lasso, ...]:
        """What the function for this problem is called with."""
        return self.automata if self.argument is None else (*self.automata, self.argument)


def parts_of(subjects: Iterable[Loaded]) -> list[Loaded]:
    """The flat automata that the subjects consist of."""
    return [part for subject in subjects for part in subject.constituents() or [subject]]


def load_question(case: Case) -> Question:
    functions = case.value, case.second_value or case.value
    automata = tuple(map(load, case.files, functions))
    argument = None if isinstance(case.second, Path) else case.second
    return Question(case.name, case.problem, automata, argument, case.expected, case)


def write_questions(questions: Iterable[Question], folder: Path) -> Path:
    """Write the automata, then their list, and return its path. The names must suit files."""
    folder.mkdir(parents=True, exist_ok=True)
    text = io.StringIO()
    table = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
    table.writeheader()
    for question in questions:
        table.writerow(_row(question, _write_automata(question, folder)))
    write_atomically(folder / "CASES.csv", text.getvalue())
    return folder / "CASES.csv"


def _write_automata(question: Question, folder: Path) -> list[str]:
    stem = question.name.replace("/", "-")
    return [
        _write(subject, f"{stem}.{side}", folder)
        for side, subject in zip("AB", question.automata, strict=False)
    ]


def _write(subject: Loaded, stem: str, folder: Path) -> str:
    """An expression's atoms get files of their own."""
    name = f"{stem}.{'txt' if getattr(subject, 'propositions', None) is None else 'hoa'}"
    if isinstance(subject, Expression):
        atoms = enumerate(dict.fromkeys(atom.automaton for atom, _ in subject.leaves()), 1)
        files = {atom: _write(atom, f"{stem}{number}", folder) for number, atom in atoms}
        text = subject.spelled(lambda atom: Atom(atom.automaton, Origin(files[atom.automaton])).spelled(0))
        write_atomically(folder / name, text + "\n")
    else:
        dump(subject, folder / name)
    return name


def _row(question: Question, files: list[str]) -> dict[str, str]:
    first, last = (getattr(question.automata[side], "value_function", "") for side in (0, -1))
    match question.argument:
        case Fraction() as threshold:
            second = spell(threshold)
        case Lasso() as word:
            second = f" {word}"  # The space keeps a spreadsheet from taking a letter for a formula.
        case None:
            second = "".join(files[1:])
    return {
        "name": question.name,
        "problem": question.problem,
        "value": str(first),
        "first": files[0],
        "second": second,
        "second_value": "" if last == first else str(last),
        "expected": question.expected,
    }
