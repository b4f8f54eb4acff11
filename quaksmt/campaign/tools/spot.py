"""Spot as a peer. It knows Büchi automata, so a case becomes a list of inclusions, one for each weight.

Named letters are written in binary over fresh propositions. A code that is no letter's is on no edge of
any smaller automaton, the one for "all words" included, so it is in no counterexample.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.cases import COMPARISONS, THRESHOLDS, Case
from quaksmt.campaign.extras import missing
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess
from quaksmt.campaign.tools.tool import Command, last_line, load_aligned, printed_answer
from quaksmt.constructions.alignment import constant, level
from quaksmt.constructions.threshold import as_buchi
from quaksmt.formats.files import read_content
from quaksmt.formats.reading import read_document
from quaksmt.formats.recognition import format_of_text
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import spell
from quaksmt.model.question import Question
from quaksmt.model.value_function import LIM_SUP
from quaksmt.problems.dumping import dumps

_SCRIPT = Path(__file__).with_name("spot_script.py")
_ALGORITHMS = ("default", "forq")
"""Spot's two ways to decide an inclusion. Each wins on some inputs."""
_REFUSED = 2
_MAX_CONVERTED_EDGES = 50_000_000


class _BuchiPair(NamedTuple):
    """If a word reaches `threshold` in `smaller` and not in `bigger`, the case has this `answer`."""

    smaller: Automaton
    bigger: Automaton
    threshold: Fraction
    answer: str


class Spot(NamedTuple):
    python: Path | None = None
    """An interpreter that has another Spot than the one installed beside quaksmt."""

    def version(self) -> str:
        if self.python is not None:
            return _version_in(self.python)
        _packages()
        try:
            return f"Spot {metadata.version('spottl')}"
        except metadata.PackageNotFoundError:
            return "Spot, not from the package spottl"

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[Command]:
        plan = _copy_hoa(case, folder) or _convert(case, folder)
        (folder / "plan").write_text("\n".join(plan))
        if self.python is not None:
            return [[str(self.python), "-I", str(_SCRIPT), algorithm] for algorithm in _ALGORITHMS]
        return [
            [sys.executable, "-I", "-S", str(_SCRIPT), algorithm, _packages()] for algorithm in _ALGORITHMS
        ]

    def read(self, finished: FinishedProcess) -> Outcome | None:
        if finished.code == _REFUSED:
            return Outcome("unsupported", note=last_line(finished.stderr))
        return printed_answer(finished)


def _version_in(python: Path) -> str:
    try:
        asking = [str(python), "-I", "-c", "import spot; print(spot.version())"]
        printed = subprocess.run(asking, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise InputError(
            f"{quoted(python, 200)} is no Python that imports Spot; give --spot the bin/python of an "
            "environment that has it"
        ) from None
    return f"Spot {last_line(printed)}"


def _packages() -> str:
    """The folder that holds Spot, found without importing it."""
    spec = find_spec("spot")
    if spec is None or spec.origin is None:
        raise missing("Spot", "spot")
    return str(Path(spec.origin).parents[1])


def _copy_hoa(case: Case, folder: Path) -> list[str] | None:
    """The plan for two HOA files, which Spot gets as they are; None for any other case."""
    if case.problem not in COMPARISONS:
        return None
    texts = [text for text in map(read_content, case.files) if isinstance(text, str)]
    if [format_of_text(text, "") for text in texts] != ["hoa", "hoa"]:
        return None
    given = case.value, case.second_value or case.value
    # Weights, or another value function than the acceptance stands for, make it another question.
    for path, text, function in zip(case.files, texts, given, strict=True):
        if function or re.search(r"<\s*[-+.\d]", text):
            document = read_document(path, function)
            if document.value_function != document.implied:
                return None
    for name, text in zip(("a.hoa", "b.hoa"), texts, strict=True):
        (folder / name).write_text(text, encoding="utf-8")
    both_ways = ["b.hoa a.hoa fails"] if case.problem == Question.EQUIVALENT else []
    return ["a.hoa b.hoa fails", *both_ways, "holds"]


def _convert(case: Case, folder: Path) -> list[str]:
    """Write the Büchi automata of a case, and return the plan for `spot_script.py`."""
    if case.problem not in (*COMPARISONS, *THRESHOLDS, Question.TOP, Question.BOTTOM):
        raise UnsupportedError(f"Spot has no question like {case.problem}")
    automata = load_aligned(case)
    if not all(automaton.value_function.is_basic for automaton in automata):
        raise UnsupportedError("Spot has no averages and no discounted sums")
    inclusions, otherwise = _inclusions(case, *automata)
    if len(inclusions) * sum(automaton._tables.graph.edges for automaton in automata) > _MAX_CONVERTED_EDGES:
        raise UnsupportedError(f"one copy for each weight exceeds {_MAX_CONVERTED_EDGES:,} transitions")
    plan = []
    for number, inclusion in enumerate(inclusions):
        for side, automaton in (("a", inclusion.smaller), ("b", inclusion.bigger)):
            text = _hoa(as_buchi(automaton, inclusion.threshold))
            (folder / f"{side}{number}.hoa").write_text(text, encoding="utf-8")
        plan.append(f"a{number}.hoa b{number}.hoa {inclusion.answer}")
    return [*plan, otherwise]


def _inclusions(
    case: Case, first: Automaton, second: Automaton | None = None
) -> tuple[list[_BuchiPair], str]:
    """The inclusions that decide `case`, and its answer if they all hold."""
    if second is not None:
        both_ways = _at_each_weight(second, first) if case.problem == Question.EQUIVALENT else ()
        return [*_at_each_weight(first, second), *both_ways], "holds"

    def always(value: Fraction) -> Automaton:
        return constant(value, first._tables.alphabet, LIM_SUP)

    if isinstance(threshold := case.second, Fraction):
        if case.problem == Question.UNIVERSAL:
            return [_BuchiPair(level(first, threshold), first, threshold, "fails")], "holds"
        return [_BuchiPair(first, always(threshold - 1), threshold, "holds")], "fails"
    weights = list(first._tables.weights)
    lowest = spell(weights[0])
    is_accepted = _BuchiPair(first, always(weights[0] - 1), weights[0], lowest)
    if case.problem == Question.TOP:
        inclusions = [_BuchiPair(first, always(t - 1), t, spell(t)) for t in weights[:0:-1]]
        return ([*inclusions, is_accepted], "-inf") if first.rejects else (inclusions, lowest)
    inclusions = [_BuchiPair(level(first, t), first, t, spell(below)) for below, t in pairwise(weights)]
    highest = spell(weights[-1])
    return (
        ([*inclusions, is_accepted._replace(answer=highest)], "inf")
        if first.rejects
        else (inclusions, highest)
    )


def _at_each_weight(smaller: Automaton, bigger: Automaton) -> Iterator[_BuchiPair]:
    """One inclusion for each weight, from the highest down, where the automata are smallest."""
    floor, weights = -inf if bigger.rejects else bigger.domain[0], list(smaller._tables.weights)
    return (_BuchiPair(smaller, bigger, weight, "fails") for weight in reversed(weights) if weight > floor)


def _hoa(buchi: Automaton) -> str:
    if buchi.propositions is not None:
        return dumps(buchi, format="hoa")
    graph = buchi._tables.graph
    bits = max(graph.labels - 1, 1).bit_length()
    codes = _codes(bits)
    marks = [" {0}" if weight else "" for weight in buchi._tables.weights]
    lines = ["HOA: v1", f"States: {graph.states}", "Start: 0"]
    lines.append(f"AP: {bits}" + "".join(f' "p{bit}"' for bit in range(bits)))
    lines += ["acc-name: Buchi", "Acceptance: 1 Inf(0)", "--BODY--"]
    for state in range(graph.states):
        # Spot is several times slower if parallel edges are not joined.
        joined: dict[str, list[str]] = {}
        for label, rank, target, _ in graph.out(state):
            joined.setdefault(f"{target}{marks[rank]}", []).append(codes[label])
        lines += [f"State: {state}", *(f"[{'|'.join(letters)}] {end}" for end, letters in joined.items())]
    return "\n".join([*lines, "--END--\n"])


@cache
def _codes(bits: int) -> list[str]:
    return ["&".join(f"{bit}" if n >> bit & 1 else f"!{bit}" for bit in range(bits)) for n in range(2**bits)]
