"""Our own engines, run as a user runs them: through the command line."""

import json
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import quaksmt
from quaksmt.campaign.cases import EVAL, RATIO, VERIFY, Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess
from quaksmt.campaign.tools.tool import Command, last_line
from quaksmt.formats import executions
from quaksmt.formats.witnesses import from_record
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell
from quaksmt.model.question import Question

_BY_GRAPH_ALGORITHMS = (EVAL, Question.NONEMPTY, Question.TOP)
"""For automata, these problems have one algorithm, whatever the engine."""
_PROGRAM = (sys.executable, "-m", "quaksmt")
_CERTIFICATE, _UNCERTIFIED = "certificate.json", "no certificate was written: "
_REFUSED, _UNKNOWN = 2, 3
_ANSWERED = (0, 1, _UNKNOWN)


class OwnEngine(NamedTuple):
    engine: str

    def version(self) -> str:
        return f"quaksmt {quaksmt.__version__}"

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[Command]:
        has_engines = case.problem not in _BY_GRAPH_ALGORITHMS or _searches_a_system(case)
        if self.engine != "auto" and not has_engines:
            raise UnsupportedError(f"{case.problem} needs no search, so only the engine auto takes it")
        # Without a timeout, the lasso searches would stop at their default length.
        search = [] if case.problem == EVAL else [f"--engine={self.engine}", f"--timeout={seconds}"]
        return [[*_PROGRAM, *question_arguments(case), "--json", *search]]

    def certified(
        self, outcome: Outcome, case: Case, folder: Path, run: Callable[[Command], FinishedProcess]
    ) -> Outcome:
        """Make a certificate of an answer and check it. Each has a process of its own, which is not timed."""
        if case.problem == RATIO:
            return outcome._replace(certificate="none", note="the checker has no rule for ratios")
        if case.problem == VERIFY and outcome.status == "fails":
            return outcome._replace(certificate="none", note="a property that fails has a trace instead")
        made = run(
            [
                *_PROGRAM,
                *question_arguments(case),
                f"--engine={self.engine}",
                f"--certificate={_CERTIFICATE}",
            ]
        )
        if made.exceeded or made.code not in _ANSWERED or _UNCERTIFIED in made.stderr:
            cause = (
                made.exceeded
                or made.stderr.partition(_UNCERTIFIED)[2].partition("\n")[0]
                or last_line(made.stderr)
            )
            return outcome._replace(certificate="none", note=cause)
        outcome = outcome._replace(proof=(folder / _CERTIFICATE).read_bytes())
        answer = {"holds": [], "fails": ["--fails"]}.get(outcome.status, [f"--equals={outcome.value}"])
        checked = run([*_PROGRAM, "check", _CERTIFICATE, *question_arguments(case), *answer])
        if checked.exceeded:
            return outcome._replace(certificate="none", note=f"{checked.exceeded} in the check")
        if checked.code == _UNKNOWN:
            return outcome._replace(certificate="none", note=last_line(checked.stdout))
        if checked.code:
            return outcome._replace(certificate="rejected", note=last_line(checked.stdout or checked.stderr))
        return outcome._replace(certificate="checked")

    def read(self, finished: FinishedProcess) -> Outcome | None:
        if finished.code == _REFUSED:
            return Outcome("unsupported", note=last_line(finished.stderr).removeprefix("quaksmt: "))
        try:
            return _outcome(json.loads(finished.stdout)) if finished.code in _ANSWERED else None
        except ValueError:
            return None


def _searches_a_system(case: Case) -> bool:
    return case.problem != EVAL and case.has_system


def question_arguments(case: Case) -> list[str]:
    """The command and its arguments that state the question of a case."""
    words = [case.problem, *map(str, case.files)]
    if case.value is not None:
        words.append(f"--value={case.value}")
    if case.second_value is not None:
        words.append(f"--second-value={case.second_value}")
    words += case.flags.arguments()
    if isinstance(case.second, Fraction):
        words.append(spell(case.second))
    if isinstance(word := case.second, Lasso):
        words += [f"--stem={letter}" for letter in word.stem] + [f"--loop={letter}" for letter in word.loop]
    return words


def _outcome(answer: dict[str, Any]) -> Outcome:
    """Read the output of `--json`. An execution is not kept, since it may be far too large for a cell."""
    word = answer.get("witness")
    witness = None if not word or executions.is_record(word) else from_record(word)
    if answer.get("holds") is not None:
        return Outcome("holds" if answer["holds"] else "fails", witness=witness)
    if answer.get("value") is not None:
        return Outcome("value", answer["value"], witness)
    reason = answer.get("reason") or f"between {answer.get('lower')} and {answer.get('upper')}"
    if reason.startswith("out of memory"):
        return Outcome("memout", note=reason)
    return Outcome("timeout" if reason.startswith("timeout") else "unknown", note=reason)
