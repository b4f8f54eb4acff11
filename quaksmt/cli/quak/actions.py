"""Carrying out QuAK's actions."""

import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

import quaksmt as qs
from quaksmt.cli.automata import write_parts
from quaksmt.cli.progress import watching
from quaksmt.cli.quak import layout
from quaksmt.cli.quak.usage import Action, Request
from quaksmt.cli.status import Status
from quaksmt.cli.streams import complain
from quaksmt.formats.files import read_words, source_name, write_atomically
from quaksmt.formats.reading import read_without_warning
from quaksmt.model.errors import InputError
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.problems.finite import FiniteMonitor

_RULE = "-" * 10


class Session:
    """One automaton, and the actions on it."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._status = Status.OK
        with self._timed("Cputime of building the automaton"):
            # Each action brings its own value function.
            self._document = read_without_warning(request.path, LIM_SUP)
            self._automaton = self._document.automaton()

    def run(self) -> Status:
        if "-v" in self._request.flags:
            print(layout.size(self._automaton))
        self._dump_if_asked(self._automaton, self._request.path)
        print(_RULE, flush=True)
        for action in self._request.actions:
            self._perform(action)
            print(_RULE, flush=True)
        return self._status

    def _perform(self, action: Action) -> None:
        match action.name:
            case "stats":
                print(layout.size(self._automaton))
            case "dump":
                _dump(self._automaton, self._request.path)
            case "safetyComponent" | "livenessComponent" | "decompose":
                with self._timed("Cputime"):
                    self._write_parts(action.name, *action.operands)
            case "eval":
                with self._timed("Cputime"):
                    self._evaluate(*action.operands)
            case "monitor":
                with self._timed("Cputime (incl. prints)"):
                    self._monitor(*action.operands)
            case _:
                self._ask(action)

    def _ask(self, action: Action) -> None:
        value_function, *operands = action.operands
        title, question = _QUESTIONS[action.name.removesuffix("Bool")]
        shown = ["bool", str(value_function)] if action.name.endswith("Bool") else [str(value_function)]
        match operands:
            case [Fraction() as weight]:
                shown.append(f"weight={layout.number(weight)}")
            case [str(path)]:
                operands = [self._load_second(path, value_function)]
        with self._timed("Cputime"):
            with watching(verbose=False):
                verdict = getattr(qs, question)(self._valued_by(value_function), *operands)
            self._report(f"{title}({', '.join(shown)})", verdict, action)

    def _valued_by(self, value_function: ValueFunction) -> qs.Automaton:
        automaton = self._automaton.with_value_function(value_function)
        self._document.warn_of_override(value_function)
        return automaton

    def _load_second(self, path: str, value_function: ValueFunction) -> qs.Automaton:
        with self._timed("Cputime of building the right-hand side automaton"):
            second = qs.load(path, value_function)
        self._dump_if_asked(second, path)
        return second

    def _report(self, question: str, verdict: qs.Verdict, action: Action) -> None:
        if verdict.holds is None:
            print(f"{question} = unknown")
            complain(f"{question} is unknown: {verdict.reason}")
            self._status = Status.UNKNOWN
            return
        print(f"{question} = {int(not verdict.holds if action.name == 'empty' else verdict.holds)}")
        if verdict.witness is None:
            return
        if "-print-witness" in self._request.flags:
            print(f"Witness: {layout.word(verdict.witness)}")
        if action.witness_file is not None:
            write_atomically(action.witness_file, f"{layout.word(verdict.witness)}\n")
            if "-v" in self._request.flags:
                print(f"Witness written to : {action.witness_file}", file=sys.stderr)

    def _write_parts(self, name: str, value_function: ValueFunction, *paths: str) -> None:
        automaton = self._valued_by(value_function)
        if name == "safetyComponent":
            parts = {"Safety": qs.safety_closure(automaton)}
        else:
            closure, live = qs.decompose(automaton)
            parts = {"Safety": closure, "Liveness": live} if name == "decompose" else {"Liveness": live}
        if "-d" in self._request.flags:
            for (kind, part), path in zip(parts.items(), paths, strict=True):
                print(f"{kind} component automaton:")
                _dump(part, path)
        write_parts(list(parts.values()), paths)

    def _monitor(self, aggregate: str, trace: str) -> None:
        print(f"monitor({aggregate}) =")
        for letter, value in _prefix_values(self._automaton, aggregate, trace):
            print(f"{letter} -> {layout.number(value)}", flush=True)

    def _evaluate(self, aggregate: str, trace: str) -> None:
        if not (last := deque(_prefix_values(self._automaton, aggregate, trace), maxlen=1)):
            raise InputError("an empty trace has no value; give it at least one letter").at(
                source_name(trace)
            )
        print(f"eval({aggregate}) = {layout.number(last[0][1])}")

    def _dump_if_asked(self, automaton: qs.Automaton, title: str) -> None:
        if "-d" in self._request.flags:
            _dump(automaton, title)

    @contextmanager
    def _timed(self, caption: str) -> Iterator[None]:
        start = time.process_time()
        yield
        if "-cputime" in self._request.flags:
            print(f"{caption}: {int(1000 * (time.process_time() - start))} ms")


_QUESTIONS = {
    # action: (its name in the output, the library's function)
    "empty": ("isEmpty", "is_nonempty"),
    "non-empty": ("isNonEmpty", "is_nonempty"),
    "universal": ("isUniversal", "is_universal"),
    "constant": ("isConstant", "is_constant"),
    "safe": ("isSafe", "is_safe"),
    "live": ("isLive", "is_live"),
    "isIncluded": ("isIncluded", "is_included"),
    "isEquivalent": ("isEquivalent", "is_equivalent"),
}


def _prefix_values(automaton: qs.Automaton, aggregate: str, trace: str) -> Iterator[tuple[str, Fraction]]:
    """Each letter of the file `trace`, with the value of the word up to it."""
    monitor = FiniteMonitor(automaton.with_value_function(aggregate.replace("Avg", "LimInfAvg")))
    for letter in read_words(trace):
        try:
            monitor.step(letter)
        except InputError as error:
            raise error.at(source_name(trace)) from None
        yield letter, monitor.earned


def _dump(automaton: qs.Automaton, title: str) -> None:
    print("\n".join(layout.dump(automaton, title)))
