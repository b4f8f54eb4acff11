"""QuAK as a peer. It wants complete automata, plain names, and weights that a 32-bit float holds exactly."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess
from quaksmt.campaign.tools.tool import Command, load_aligned
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.question import Question

_ACTIONS: dict[str, str] = {
    Question.INCLUDED: "isIncluded",
    Question.EQUIVALENT: "isEquivalent",
    Question.UNIVERSAL: "universal",
    Question.NONEMPTY: "non-empty",
    Question.CONSTANT: "constant",
    Question.SAFE: "safe",
    Question.LIVE: "live",
}
_ANSWER = re.compile(r"^is\w+\(.*\) = ([01])$", re.MULTILINE)
_MAX_EXACT_FLOAT = 2**24


class Quak(NamedTuple):
    binary: Path

    def version(self) -> str:
        if not (self.binary.is_file() and os.access(self.binary, os.X_OK)):
            raise InputError(f"there is no program {quoted(self.binary, 200)}; give QuAK's binary to --quak")
        return f"QuAK, binary {hashlib.sha256(self.binary.read_bytes()).hexdigest()[:12]}"

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[Command]:
        if case.problem not in _ACTIONS:
            raise UnsupportedError(f"QuAK has no question like {case.problem}")
        automata = load_aligned(case)
        _require_supported(automata)
        thresholds = [case.second] if isinstance(case.second, Fraction) else []
        integers = _integers(automata, thresholds)
        files = ["a.txt", "b.txt"][: len(automata)]
        for name, automaton in zip(files, automata, strict=True):
            with (folder / name).open("w") as file:
                file.writelines(_lines(automaton, integers))
        operands = files[1:] + [str(integers[threshold]) for threshold in thresholds]
        function = str(automata[0].value_function)
        return [[str(self.binary), files[0], _ACTIONS[case.problem], function, *operands]]

    def read(self, finished: FinishedProcess) -> Outcome | None:
        if finished.code == 0 and (answer := _ANSWER.search(finished.stdout)):
            return Outcome("holds" if answer[1] == "1" else "fails")
        return None


def _require_supported(automata: Sequence[Automaton]) -> None:
    first, last = automata[0], automata[-1]
    if first.propositions is not None:
        raise UnsupportedError("QuAK does not read HOA")
    if first.rejects or last.rejects:
        raise UnsupportedError("QuAK has no final states")
    if first.value_function != last.value_function:
        raise UnsupportedError("QuAK compares automata under one value function only")
    if first.value_function.is_discounted:
        raise UnsupportedError("QuAK has no discounted sums")


def _integers(automata: Sequence[Automaton], thresholds: Sequence[Fraction]) -> dict[Fraction, int]:
    """Small integers that can stand for the weights: ranks where only order matters, else multiples."""
    weights = sorted({*thresholds}.union(*(automaton._tables.weights for automaton in automata)))
    if automata[0].value_function.is_basic:
        return {weight: rank for rank, weight in enumerate(weights)}
    scale = lcm(*(weight.denominator for weight in weights))
    if max(-weights[0], weights[-1]) * scale > _MAX_EXACT_FLOAT:
        raise UnsupportedError("QuAK's 32-bit floats cannot hold these weights exactly")
    return {weight: int(weight * scale) for weight in weights}


def _lines(automaton: Automaton, integers: Mapping[Fraction, int]) -> Iterator[str]:
    """The transitions, those of the initial state first, with a sink if any is missing."""
    graph, weights = automaton._tables.graph, [integers[weight] for weight in automaton._tables.weights]
    letters, needs_sink = range(graph.labels), False
    for state in range(graph.states):
        edges = graph.out(state)
        missing = sorted(set(letters).difference(label for label, *_ in edges))
        needs_sink = needs_sink or bool(missing)
        yield from (
            f"a{label} : {weights[rank]}, q{state} -> q{target}\n" for label, rank, target, _ in edges
        )
        yield from (f"a{label} : {weights[0]}, q{state} -> sink\n" for label in missing)
    if needs_sink:
        yield from (f"a{label} : {weights[0]}, sink -> sink\n" for label in letters)
