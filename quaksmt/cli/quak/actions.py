"""Carrying out QuAK's actions."""

import sys
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

import quaksmt as qs
from quaksmt.cli.automata import write_parts
from quaksmt.cli.progress import showing_progress
from quaksmt.cli.quak import layout
from quaksmt.cli.quak.usage import Action, Invocation
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain
from quaksmt.formats import nested
from quaksmt.formats.files import read_text, read_words, source_name, write_atomically
from quaksmt.formats.reading import parse
from quaksmt.formats.recognition import is_nested
from quaksmt.model.errors import InputError, located
from quaksmt.model.nested_function import NestedFunction
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.problems.finite import FiniteMonitor

_RULE = "-" * 10


def carry_out(invocation: Invocation) -> ExitStatus:
    with _timed(invocation, "Cputime of building the automaton"):
        # Each action brings its own value function.
        text, source = read_text(invocation.path), source_name(invocation.path)
        kind = _NestedSession if is_nested(text) else _FlatSession
        session = kind(invocation, text, source)
    return session.run()


@contextmanager
def _timed(invocation: Invocation, caption: str) -> Iterator[None]:
    start = time.process_time()
    yield
    if "-cputime" in invocation.flags:
        print(f"{caption}: {int(1000 * (time.process_time() - start))} ms")


class _Session(ABC):
    """One automaton, and the actions on it."""

    def __init__(self, invocation: Invocation) -> None:
        self._invocation = invocation
        self._status = ExitStatus.OK

    def run(self) -> ExitStatus:
        for flag, name in ("-v", "stats"), ("-d", "dump"):
            if flag in self._invocation.flags:
                self._perform(Action(name, []))
        print(_RULE, flush=True)
        for action in self._invocation.actions:
            self._perform(action)
            print(_RULE, flush=True)
        return self._status

    @abstractmethod
    def _perform(self, action: Action) -> None: ...

    def _answer(self, action: Action, shown: str, *operands: object) -> None:
        """Ask the question of an action, and print its answer. The line has `shown` for its arguments."""
        title, question = _QUESTIONS[action.name.removesuffix("Bool")]
        with _timed(self._invocation, "Cputime"):
            with showing_progress(verbose=False):
                verdict = question(*operands)
            self._report(f"{title}({shown})", verdict, action)

    def _report(self, question: str, verdict: qs.Verdict, action: Action) -> None:
        if verdict.holds is None:
            print(f"{question} = unknown")
            complain(f"{question} is unknown: {verdict.reason}")
            self._status = ExitStatus.UNKNOWN
            return
        print(f"{question} = {int(not verdict.holds if action.name == 'empty' else verdict.holds)}")
        if verdict.witness is None:
            return
        if "-print-witness" in self._invocation.flags:
            print(f"Witness: {layout.word(verdict.witness)}")
        if action.witness_file is not None:
            write_atomically(action.witness_file, f"{layout.word(verdict.witness)}\n")
            if "-v" in self._invocation.flags:
                print(f"Witness written to : {action.witness_file}", file=sys.stderr)


class _NestedSession(_Session):
    def __init__(self, invocation: Invocation, text: str, source: str) -> None:
        super().__init__(invocation)
        self._text, self._source = text, source
        self._automaton = nested.read(text, source, "Sup/Max").content

    def _perform(self, action: Action) -> None:
        match action:
            case Action("stats"):
                print(layout.size(self._automaton.parent))
            case Action("dump"):
                for number, part in {0: self._automaton.parent, **self._automaton.children}.items():
                    _dump(part, f"child {number}" if number else self._invocation.path)
            case Action(_, [NestedFunction() as function, weight]):
                automaton = nested.read(self._text, self._source, function).content
                self._answer(action, layout.nested_question(function, weight), automaton, weight)
            case _:
                raise InputError(
                    f"{self._source} is a nested automaton; "
                    "write non-empty or universal VALF FINVAL WEIGHT [BOUND]"
                )


class _FlatSession(_Session):
    def __init__(self, invocation: Invocation, text: str, source: str) -> None:
        super().__init__(invocation)
        self._document = parse(text, source, LIM_SUP)
        self._automaton = self._document.automaton()

    def _perform(self, action: Action) -> None:
        match action.name:
            case "stats":
                print(layout.size(self._automaton))
            case "dump":
                _dump(self._automaton, self._invocation.path)
            case "safetyComponent" | "livenessComponent" | "decompose":
                with _timed(self._invocation, "Cputime"):
                    self._write_parts(action.name, *action.operands)
            case "eval":
                with _timed(self._invocation, "Cputime"):
                    self._evaluate(*action.operands)
            case "monitor":
                with _timed(self._invocation, "Cputime (incl. prints)"):
                    self._monitor(*action.operands)
            case _:
                self._ask(action)

    def _ask(self, action: Action) -> None:
        value_function, *operands = action.operands
        shown = ["bool", str(value_function)] if action.name.endswith("Bool") else [str(value_function)]
        match operands:
            case [Fraction() as weight]:
                shown.append(f"weight={layout.number(weight)}")
            case [str(path)]:
                operands = [self._load_second(path, value_function)]
        self._answer(action, ", ".join(shown), self._valued_by(value_function), *operands)

    def _valued_by(self, value_function: ValueFunction) -> qs.Automaton:
        automaton = self._automaton.with_value_function(value_function)
        self._document.warn_of_override(value_function)
        return automaton

    def _load_second(self, path: str, value_function: ValueFunction) -> qs.Automaton:
        with _timed(self._invocation, "Cputime of building the right-hand side automaton"):
            second = qs.load(path, value_function)
        if "-d" in self._invocation.flags:
            _dump(second, path)
        return second

    def _write_parts(self, name: str, value_function: ValueFunction, *paths: str) -> None:
        automaton = self._valued_by(value_function)
        if name == "safetyComponent":
            parts = {"Safety": qs.safety_closure(automaton)}
        else:
            closure, live = qs.decompose(automaton)
            parts = {"Safety": closure, "Liveness": live} if name == "decompose" else {"Liveness": live}
        if "-d" in self._invocation.flags:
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


_QUESTIONS: dict[str, tuple[str, Callable[..., qs.Verdict]]] = {
    # action: (its name in the output, the library's function)
    "empty": ("isEmpty", qs.is_nonempty),
    "non-empty": ("isNonEmpty", qs.is_nonempty),
    "universal": ("isUniversal", qs.is_universal),
    "constant": ("isConstant", qs.is_constant),
    "safe": ("isSafe", qs.is_safe),
    "live": ("isLive", qs.is_live),
    "isIncluded": ("isIncluded", qs.is_included),
    "isEquivalent": ("isEquivalent", qs.is_equivalent),
}


def _prefix_values(automaton: qs.Automaton, aggregate: str, trace: str) -> Iterator[tuple[str, Fraction]]:
    """Yield each letter of the file `trace`, with the value of the word up to it."""
    monitor = FiniteMonitor(automaton.with_value_function(aggregate.replace("Avg", "LimInfAvg")))
    for letter in read_words(trace):
        with located(source_name(trace)):
            monitor.step(letter)
        yield letter, monitor.earned


def _dump(automaton: qs.Automaton, title: str) -> None:
    print("\n".join(layout.dump(automaton, title)))
