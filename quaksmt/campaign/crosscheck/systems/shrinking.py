"""Smaller variants of a question about a system. They are made of its text, as it would be saved."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.question import LoadedCase, load_question, write_questions
from quaksmt.formats import aiger
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.system import System

_Item = TypeVar("_Item")


def with_smaller_system(question: LoadedCase) -> Iterator[LoadedCase]:
    """Yield the question about each smaller system in which its terms still have a meaning."""
    parts = (part for subject in question.automata for part in subject._all_parts())
    system = next(part for part in parts if isinstance(part, System))
    with TemporaryDirectory(prefix="quaksmt-") as scratch:
        (case,) = read_cases(write_questions([question._replace(name="case")], Path(scratch)))
        for content in _smaller_contents(system):
            for path in Path(scratch).glob(f"*.{system._source.format}"):
                path.write_bytes(content)
            with suppress(InputError):
                with warnings.catch_warnings(action="ignore"):
                    subjects = load_question(case).automata
                yield question._replace(automata=subjects)


def _smaller_contents(system: System) -> Iterator[bytes]:
    if isinstance(system._source, GateSystem):
        design = system._source.at_power_up.design
        length = len(aiger.write(design, binary=False))
        contents = (aiger.write(smaller, binary=False) for smaller in _smaller_designs(design))
        return (content for content in contents if len(content) < length)
    content = system._content
    lines = (content.encode() if isinstance(content, str) else content).splitlines(keepends=True)
    return map(b"".join, _without_one(tuple(lines)))


def _smaller_designs(design: Design) -> Iterator[Design]:
    """Yield the design without one of its conditions or properties, or with a constant for a signal."""
    circuit = design.circuit
    for constraints in _without_one(circuit.constraints):
        yield design._replace(circuit=circuit._replace(constraints=constraints))
    for fairness in _without_one(circuit.fairness):
        yield design._replace(circuit=circuit._replace(fairness=fairness))
    yield from (design._replace(bad=bad) for bad in _without_one(design.bad))
    yield from (design._replace(justice=justice) for justice in _without_one(design.justice))
    for latch in reversed(list(circuit.latches)):
        for constant in FALSE, TRUE:
            latches = {**circuit.latches, latch: Latch(constant, bool(constant))}
            yield design._replace(circuit=circuit._replace(latches=latches))
    for at in range(len(design.outputs)):
        yield design._replace(outputs=(*design.outputs[:at], FALSE, *design.outputs[at + 1 :]))


def _without_one(items: tuple[_Item, ...]) -> Iterator[tuple[_Item, ...]]:
    return (items[:at] + items[at + 1 :] for at in range(len(items)))
