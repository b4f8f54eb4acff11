"""Cross-checking many questions, and counting the outcomes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.cases import Case
from quaksmt.campaign.crosscheck.comparison import Setup, compare_answers
from quaksmt.campaign.crosscheck.saving import Saved, save
from quaksmt.campaign.question import LoadedCase, load_question
from quaksmt.model.errors import InputError

MAX_SAVED = 10
"""One fault may show on thousands of questions, and shrinking takes time."""


class Discrepancy(NamedTuple):
    name: str
    description: str
    saved: Saved | None


@dataclass
class Tally:
    questions: int = 0
    disagreements: int = 0
    unchecked_witnesses: int = 0
    statuses: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """How often each engine gave each status."""
    certified: Counter[str] = field(default_factory=Counter)
    certifiable: Counter[str] = field(default_factory=Counter)
    """How many answers of each engine could have a certificate, which is all but those to `eval`."""


def given_questions(cases: Iterable[Case]) -> Iterator[LoadedCase]:
    """Load the cases, skipping those whose files are refused as expected."""
    for case in cases:
        try:
            yield load_question(case)
        except InputError:
            if case.expected != "refused":
                raise


def crosscheck(
    questions: Iterable[LoadedCase], setup: Setup, out: Path, tally: Tally
) -> Iterator[Discrepancy]:
    """Yield each disagreement as it is found, and keep `tally` up to date."""
    for question in questions:
        claims, disagreement, unchecked = compare_answers(question, setup)
        tally.questions += 1
        tally.unchecked_witnesses += unchecked
        for engine, claim in claims.items():
            tally.statuses[engine][claim.status] += 1
            tally.certified[engine] += claim.is_certified
            tally.certifiable[engine] += question.problem != "eval" and claim.is_decided
        if disagreement:
            tally.disagreements += 1
            saved = save(question, disagreement, setup, out) if tally.disagreements <= MAX_SAVED else None
            yield Discrepancy(question.name, disagreement.description, saved)
