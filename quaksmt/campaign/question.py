"""A case held in memory, and how to write some as files with their CASES.csv."""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from quaksmt.campaign.cases import VERIFY, Case
from quaksmt.campaign.flags import repeated
from quaksmt.formats.files import write_atomically
from quaksmt.formats.flags import quantity_of, under_conditions
from quaksmt.formats.reading import Loaded, read_subject, subject_of
from quaksmt.formats.rows import csv_text
from quaksmt.model.atom import Atom
from quaksmt.model.automaton import Automaton, Origin
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import spell
from quaksmt.model.question import Question
from quaksmt.model.subject import SubjectType
from quaksmt.model.systems.system import System
from quaksmt.model.valuations import quote
from quaksmt.problems.building import assuming, restrict
from quaksmt.problems.dumping import dump

_COLUMNS = ("name", "problem", "value", "first", "second", "second_value", "expected")


class LoadedCase(NamedTuple):
    name: str
    problem: str
    automata: tuple[Loaded, ...]
    """The automata, or other subjects, that the case is about."""
    argument: Fraction | Lasso | None = None
    """The threshold, or the word of `eval`."""
    expected: str = ""
    case: Case | None = None
    """The row that this was loaded from, if there is one."""

    @property
    def is_flat(self) -> bool:
        return all(isinstance(subject, Automaton) for subject in self.automata)

    @property
    def operands(self) -> tuple[Automaton | Fraction | Lasso, ...]:
        """What the function for this problem is called with."""
        return self.automata if self.argument is None else (*self.automata, self.argument)


def automata_in(subjects: Iterable[Loaded]) -> list[Automaton]:
    """The flat automata that the subjects consist of."""
    return [part for subject in subjects for part in subject._all_parts() if isinstance(part, Automaton)]


def load_subjects(case: Case) -> tuple[Loaded, ...]:
    """Read the subjects of a case as the command line would."""
    flags = case.flags
    if flags.property or flags.ltl:
        raise UnsupportedError("only campaigns take the columns property and ltl")
    subjects = []
    for path, function in zip(case.files, (case.value, case.second_value or case.value), strict=False):
        subject: Any = subject_of(read_subject(path, function, options=flags.read_options()))
        if isinstance(subject, System) and case.problem != VERIFY:
            terms = flags.weight or None, flags.request or None, flags.grant or None
            subject = quantity_of(subject, function, *terms, in_order=bool(flags.in_order))
        subjects.append(subject)
    first, *others = subjects
    if flags.given_ltl:
        first = assuming(first, flags.given_ltl)
    if flags.assume or flags.fair:
        system = next((part for part in first._all_parts() if isinstance(part, System)), None)
        if system is None:
            raise InputError("assume and fair are for a system, and the first file mentions none")
        executions: Any = under_conditions(
            system._without_assumptions(), *map(repeated, (flags.assume, flags.fair))
        )
        first = restrict(first, executions)
        if case.problem == Question.EQUIVALENT:
            others = [restrict(other, executions) for other in others]
    return first, *others


def load_question(case: Case) -> LoadedCase:
    argument = None if isinstance(case.second, Path) else case.second
    return LoadedCase(case.name, case.problem, load_subjects(case), argument, case.expected, case)


def write_questions(questions: Iterable[LoadedCase], folder: Path) -> Path:
    """Write the automata, then their list, and return its path. The names must suit files."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = [_row(question, _write_automata(question, folder)) for question in questions]
    write_atomically(folder / "CASES.csv", csv_text([_COLUMNS, *rows]))
    return folder / "CASES.csv"


def _write_automata(question: LoadedCase, folder: Path) -> list[str]:
    stem = question.name.replace("/", "-")
    return [
        _write(subject, f"{stem}.{side}", folder)
        for side, subject in zip("AB", question.automata, strict=False)
    ]


def _write(subject: Loaded, stem: str, folder: Path) -> str:
    """Write a subject, and return its file's name. Atoms and systems get files of their own."""
    reads_propositions = isinstance(subject, Automaton | NestedAutomaton) and subject.propositions is not None
    name = f"{stem}.{'hoa' if reads_propositions else 'txt'}"
    if subject._type not in (SubjectType.EXPRESSION, SubjectType.SYSTEM):
        dump(subject, folder / name)
        return name
    atoms = enumerate(dict.fromkeys(automata_in([subject])), 1)
    files = {atom: _write(atom, f"{stem}{number}", folder) for number, atom in atoms}
    model = ""
    for system in (part for part in subject._all_parts() if isinstance(part, System)):
        write_atomically(folder / (model := f"{stem}.{system._source.format}"), system._content)
    whole: Expression | System = subject if isinstance(subject, System) else Expression._of(subject)
    text = whole._spelled(
        lambda atom: Atom(atom.automaton, Origin(files[atom.automaton])).spelled(0), lambda _: quote(model)
    )
    write_atomically(folder / name, text + "\n")
    return name


def _row(question: LoadedCase, files: list[str]) -> list[str]:
    """The cells of a case, in the order of _COLUMNS."""
    first, last = (
        side.value_function if isinstance(side, Automaton | NestedAutomaton) else ""
        for side in (question.automata[0], question.automata[-1])
    )
    match question.argument:
        case Fraction() as threshold:
            second = spell(threshold)
        case Lasso() as word:
            second = f" {word}"  # The space keeps a spreadsheet from taking a letter for a formula.
        case None:
            second = "".join(files[1:])
    second_value = "" if last == first else str(last)
    return [question.name, question.problem, str(first), files[0], second, second_value, question.expected]
