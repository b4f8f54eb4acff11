"""Formulas of linear temporal logic, which Spot translates in a process of its own."""

import re
import sys
from collections.abc import Container
from functools import cached_property, lru_cache
from importlib.util import find_spec
from pathlib import Path

from quaksmt.formats import processes
from quaksmt.formats.decoding import composed
from quaksmt.model.automaton import Automaton, OmegaAutomaton, Origin, with_origin
from quaksmt.model.errors import InputError, LimitError, UnsupportedError, quoted
from quaksmt.model.recasting import as_accepting
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP

_SCRIPT = Path(__file__).with_name("ltl_script.py")
_MALFORMED = 2
_OWN_WORDS = "[FGX]+|(?i:false|xor)"
# Spot repeats the formula after a prompt, underlines the fault, and then names it.
_COMPLAINT = r"\n {4}( *)\^+\n(.+)"


class Conjunction(Automaton):
    """The automaton of a formula, which may be huge, and so is made only when it is needed. `restrict` takes
    the automata of the conjuncts instead."""

    @cached_property
    def _given(self) -> Tables:  # type: ignore[override]
        return _translated(str(self._origin.formula), "whole")._tables

    @cached_property
    def _tables(self) -> Tables:  # type: ignore[override]
        return self._given

    @property
    def rejects(self) -> bool:
        return False

    @property
    def propositions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for part in self._conjuncts for name in part.propositions or ()))


def ltl(formula: str, names: Container[str] = ()) -> Automaton:
    """The automaton of `formula`, in which each word that is among `names` is that proposition."""
    if not isinstance(formula, str):
        raise InputError(f'{quoted(formula)} is not a formula; give a str such as "G F request"')
    # On one line, so that a complaint can point at a column.
    return _translated(with_quoted_names(re.sub(r"[\s\0]", " ", composed(formula)), names), "apart")


def with_quoted_names(formula: str, names: Container[str]) -> str:
    """The formula with quotes around the names that Spot would misread: those that start like an operator,
    and those with an index.

    >>> with_quoted_names('G !Fault & GF Xmit & Fp & X[2] req[0]', {"Fault", "GF", "Xmit", "X", "req"})
    'G !"Fault" & GF "Xmit" & Fp & X[2] "req[0]"'
    """

    def spelt(token: re.Match[str]) -> str:
        word, indices = token["word"], token["indices"]
        is_name = word and (word in names or token[0] in names) and not re.fullmatch(_OWN_WORDS, word)
        return f'"{token[0]}"' if is_name and (word[0] in "FGX" or indices) else token[0]

    return re.sub(r'"(?:[^"\\]|\\.)*"|(?P<word>[\w.]+)(?P<indices>(?:\[[0-9]+\])*)', spelt, formula)


@lru_cache(64)
def _translated(formula: str, way: str) -> Automaton:
    command = [sys.executable, "-I", "-S", str(_SCRIPT), _packages(), way]
    finished = processes.run(command, formula.encode(errors="replace"))
    status, output = finished.status, finished.output.decode(errors="replace")
    if status == 0:
        automaton, *others = parts = list(map(_read, output.split("\0")[:-1]))
        if others or isinstance(automaton, OmegaAutomaton):
            automaton = Conjunction.__new__(Conjunction)
            vars(automaton).update(value_function=LIM_SUP, _conjuncts=tuple(map(_rejecting, parts)))
        return with_origin(automaton, Origin(formula=formula))
    if status == _MALFORMED and (complaint := re.search(_COMPLAINT, output)):
        raise InputError(
            f"the formula {quoted(formula, 200)} does not parse at column {len(complaint[1]) + 1}: "
            f'{complaint[2].removeprefix("syntax error, ")}; write it like G(request -> F "x > 2")'
        )
    if finished.ran_out_of_memory or "memory" in finished.errors.lower():
        raise LimitError("out of memory", "Spot: translating the formula")
    cause = finished.complaint
    raise UnsupportedError(
        f"Spot could not translate {quoted(formula)}: {quoted(cause, 200)}; simplify it, or give an automaton"
    )


def _read(text: str) -> Automaton:
    from quaksmt.formats.hoa import reading

    automaton, function = reading.read(text, "Spot's translation")
    assert function is not None
    return automaton.with_value_function(function)


def _packages() -> str:
    """The folder that holds Spot, found without importing it."""
    spec = find_spec("spot")
    if spec is None or spec.origin is None:
        raise UnsupportedError(
            'LTL needs Spot, which is not installed; run pip install spottl, or pip install ".[spot]" in a '
            "clone of quaksmt, or give the formula's automaton as a HOA file"
        )
    return str(Path(spec.origin).parents[1])


def _rejecting(conjunct: Automaton) -> Automaton:
    """The conjunct as an automaton that rejects words, so that a product keeps its acceptance condition."""
    return as_accepting(conjunct) if isinstance(conjunct, OmegaAutomaton) else conjunct
