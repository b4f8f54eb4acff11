"""Reading QuAK's command line."""

import warnings
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from quaksmt.cli.arguments import threshold
from quaksmt.formats.files import output_file
from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.nested_function import NestedFunction
from quaksmt.model.value_function import ValueFunction

_FLAGS = ("-cputime", "-v", "-d", "-debug", "-print-witness")
_AGGREGATES = ("Inf", "Sup", "Avg")
_ACTIONS = {
    "stats": "",
    "dump": "",
    "empty": "VALF WEIGHT",
    "non-empty": "VALF WEIGHT",
    "universal": "VALF WEIGHT",
    "constant": "VALF",
    "safe": "VALF",
    "live": "VALF",
    "isIncluded": "VALF FILE",
    "isIncludedBool": "VALF FILE",
    "isEquivalent": "VALF FILE",
    "isEquivalentBool": "VALF FILE",
    "safetyComponent": "VALF OUTPUT",
    "livenessComponent": "VALF OUTPUT",
    "decompose": "VALF SAFETY-OUTPUT LIVENESS-OUTPUT",
    "eval": "Inf|Sup|Avg TRACE",
    "monitor": "Inf|Sup|Avg TRACE",
    "witness-file": "OUTPUT",
}

USAGE = "\n".join(
    [
        f"Usage: quaksmt quak {' '.join(f'[{flag}]' for flag in _FLAGS)} FILE ACTION...",
        "VALF is Inf, Sup, LimInf, LimSup, LimInfAvg, LimSupAvg or DSum:p/q, and an ACTION is one of",
        *(f"  {name} {operands}".rstrip() for name, operands in _ACTIONS.items()),
        "The last one stores the witness of the action before it.",
        "A nested automaton takes stats, dump, and: empty, non-empty or universal VALF FINVAL WEIGHT [BOUND]",
        "FINVAL is Max_f, Min_f, SumB (with a BOUND), SumPlus or SumMinus.",
    ]
)


class Action(NamedTuple):
    name: str
    operands: list[Any]
    witness_file: str | None = None


class Invocation(NamedTuple):
    flags: set[str]
    path: str
    actions: list[Action]


def read_invocation(words: Sequence[str]) -> Invocation:
    rest = deque(words)
    flags = _read_flags(rest)
    if not rest:
        raise InputError("no automaton was given")
    invocation = Invocation(flags, rest.popleft(), [])
    while rest:
        action = _read_action(rest)
        if action.name != "witness-file":
            invocation.actions.append(action)
        elif invocation.actions:
            invocation.actions[-1] = invocation.actions[-1]._replace(witness_file=action.operands[0])
        else:
            raise InputError("witness-file follows no action; put it after the one whose witness you want")
    if not invocation.actions:
        raise InputError("no action was given")
    return invocation


def _read_flags(rest: deque[str]) -> set[str]:
    flags = set()
    while rest and rest[0].startswith("-") and rest[0] != "-":
        flags.add(flag := rest.popleft())
        if flag not in _FLAGS:  # QuAK passes over it too, so a working script may hold one.
            warnings.warn(f"the flag {quoted(flag)} is ignored; {suggestion(flag, _FLAGS)}", stacklevel=1)
    return flags


def _read_action(rest: deque[str]) -> Action:
    if (name := rest.popleft()) not in _ACTIONS:
        raise InputError(f"there is no action {quoted(name)}; {suggestion(name, list(_ACTIONS))}")
    kinds = _ACTIONS[name].split()
    if kinds == ["VALF", "WEIGHT"] and len(rest) > 2 and rest[1][:1].isalpha():
        outer, inner, weight = rest.popleft(), rest.popleft(), threshold(rest.popleft())
        bound = threshold(rest.popleft()) if rest and not rest[0][:1].isalpha() else None
        suffix = f":{bound}" if inner.lower() == "sumb" and bound is not None else ""
        return Action(name, [NestedFunction.parse(f"{outer}/{inner}{suffix}"), weight])
    if len(rest) < len(kinds):
        raise InputError(f"{name} lacks an argument; write {name} {_ACTIONS[name]}")
    return Action(name, [_READERS.get(kind, str)(rest.popleft()) for kind in kinds])


def _aggregate(word: str) -> str:
    if (name := word.capitalize()) not in _AGGREGATES:
        raise InputError(f"a trace has no value under {quoted(word)}; {suggestion(word, _AGGREGATES)}")
    return name


_READERS: dict[str, Callable[[str], object]] = {
    "VALF": ValueFunction.parse,
    "WEIGHT": threshold,
    "Inf|Sup|Avg": _aggregate,
    **dict.fromkeys(("OUTPUT", "SAFETY-OUTPUT", "LIVENESS-OUTPUT"), output_file),
}
