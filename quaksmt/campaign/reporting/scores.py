"""From rows to what a report says: who disagrees, and who solved how much."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from quaksmt.campaign.cases import family
from quaksmt.campaign.manifest import Manifest
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.results import JobKey, Results
from quaksmt.campaign.tools import PEERS

NOT_RUN = Outcome("not run")


class DisputedCase(NamedTuple):
    name: str
    expected: str
    answers: Mapping[str, str]
    """The answer of each engine that gave one."""

    @property
    def claims(self) -> str:
        expected = [f"expected {self.expected}"] if self.expected else []
        return ", ".join(expected + [f"{engine} says {answer}" for engine, answer in self.answers.items()])


class Score(NamedTuple):
    solved: int
    wrong: int
    seconds: float
    """The total time, in which an unsolved case counts at the limit."""


class FamilyScores(NamedTuple):
    family: str
    cases: int
    scores: Sequence[Score]
    """The score of each engine."""

    def is_best(self, score: Score) -> bool:
        """Has no engine solved more, or as many in less time?"""
        best = max(self.scores, key=lambda other: (other.solved, -other.seconds))
        return len(self.scores) > 1 and score.solved > 0 and score == best


class Scores:
    """The results of `engines`, judged.

    An answer is *wrong* if another was expected. Where nothing is expected and the engines disagree, none
    is wrong and none has solved the case. That a case must be refused is a demand on our own engines only,
    so such a case can be wrong, but is not among those to solve.
    """

    def __init__(
        self,
        manifest: Manifest,
        results: Results,
        engines: Sequence[str],
        names: Mapping[str, str] | None = None,
    ) -> None:
        self.title = {engine: (names or {}).get(engine, engine) for engine in engines}
        """What the report calls each engine."""
        self.manifest, self.engines, self._results = manifest, engines, results
        self.expected = {name: case["expected"] for name, case in manifest.cases.items()}
        self.to_solve = [name for name, expected in self.expected.items() if expected != "refused"]

    def outcome(self, name: str, engine: str) -> Outcome:
        return self._results.get(JobKey(name, engine), NOT_RUN)

    def is_wrong(self, name: str, engine: str) -> bool:
        expected, answer = self.expected[name], self.outcome(name, engine).answer
        if expected == "refused" and engine in PEERS:
            return False
        return bool(expected and answer and answer != expected)

    def time_to_solve(self, name: str, engine: str) -> float | None:
        """The engine's seconds on a case, or None if it has not solved it."""
        outcome, expected = self.outcome(name, engine), self.expected[name]
        is_right = (
            outcome.answer == expected if expected else set(self._answers(name).values()) == {outcome.answer}
        )
        return outcome.seconds if is_right else None

    @cached_property
    def disagreements(self) -> list[DisputedCase]:
        found = []
        for name, expected in self.expected.items():
            answers = self._answers(name)
            if any(self.outcome(name, engine).certificate == "rejected" for engine in answers):
                found.append(DisputedCase(name, expected, {**answers, "the checker": "rejected"}))
                continue
            if len(set(answers.values())) > 1 or any(self.is_wrong(name, engine) for engine in answers):
                found.append(DisputedCase(name, expected, answers))
        return found

    @cached_property
    def lines(self) -> list[FamilyScores]:
        """The lines of the table: one for each family, and then the total."""
        families: dict[str, list[str]] = {}
        for name in self.expected:
            families.setdefault(family(name), []).append(name)
        return [self._line(*entry) for entry in (*families.items(), ("total", list(self.expected)))]

    def unanswered(self, engine: str) -> str:
        """How the cases to solve that have no answer ended, such as "3 timeout, 1 error"."""
        outcomes = (self.outcome(name, engine) for name in self.to_solve)
        counts = Counter(outcome.status for outcome in outcomes if outcome.answer is None)
        return ", ".join(f"{count} {status}" for status, count in counts.most_common())

    @property
    def caption(self) -> list[str]:
        lines = [f"Each job had {self.manifest.limits}. Times count an unsolved case at the limit."]
        if refused := len(self.expected) - len(self.to_solve):
            lines.append(f"Cases that must be refused ({refused}) count only when wrong.")
        if missing := sum(self.outcome(n, e) is NOT_RUN for n in self.expected for e in self.engines):
            lines.append(f"The campaign is unfinished: jobs that have not run ({missing}) count as unsolved.")
        for engine in self.engines:
            if counts := Counter(
                filter(None, (self.outcome(name, engine).certificate for name in self.expected))
            ):
                share = f"{counts['checked']} of {counts.total()} ({counts['checked'] / counts.total():.0%})"
                lines.append(f"Answers of {engine} with a checked certificate: {share}.")
        return lines

    def _answers(self, name: str) -> dict[str, str]:
        return {engine: answer for engine in self.engines if (answer := self.outcome(name, engine).answer)}

    def _line(self, title: str, names: Sequence[str]) -> FamilyScores:
        to_solve = [name for name in names if self.expected[name] != "refused"]
        scores = []
        for engine in self.engines:
            times = [time for name in to_solve if (time := self.time_to_solve(name, engine)) is not None]
            seconds = sum(times) + (len(to_solve) - len(times)) * self.manifest.limits.seconds
            scores.append(Score(len(times), sum(self.is_wrong(name, engine) for name in names), seconds))
        return FamilyScores(title, len(to_solve), scores)
