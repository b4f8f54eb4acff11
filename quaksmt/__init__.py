"""Verify quantitative automata: automata that give each infinite word a number.

>>> import quaksmt as qs
>>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup")
>>> qs.is_universal(power, 2).holds, qs.is_universal(power, 3).holds
(True, False)
"""

from importlib import import_module as _import_module

__version__ = "0.1.0"

# A name is imported when it is first used, since start-up decides the time of most problems.
# `__init__.pyi` lists the same names for type checkers.
_HOMES = {
    "Automaton": "model.automaton",
    "Execution": "model.systems.execution",
    "Expression": "model.expression",
    "Extremum": "model.results",
    "GrowingWord": "model.growing",
    "Lasso": "model.lasso",
    "Monitor": "problems.monitor",
    "NestedAutomaton": "model.nested",
    "NestedMonitor": "problems.nested_monitor",
    "QuaksmtError": "model.errors",
    "Quantity": "model.systems.system",
    "System": "model.systems.system",
    "Verdict": "model.results",
    "bottom_value": "problems.questions",
    "check": "problems.certificates",
    "cheapest": "model.expression",
    "decompose": "subjects.automata.safety",
    "determinize": "problems.building",
    "dump": "problems.dumping",
    "dumps": "problems.dumping",
    "evaluate": "problems.questions",
    "flatten": "problems.building",
    "from_networkx": "formats.networks",
    "is_constant": "problems.questions",
    "is_equivalent": "problems.questions",
    "is_included": "problems.questions",
    "is_live": "problems.questions",
    "is_nonempty": "problems.questions",
    "is_safe": "problems.questions",
    "is_universal": "problems.questions",
    "load": "formats",
    "loads": "formats",
    "ltl": "problems.building",
    "maximum": "model.expression",
    "minimum": "model.expression",
    "product": "problems.building",
    "ratio": "problems.questions",
    "reduce": "problems.building",
    "restrict": "problems.building",
    "safety_closure": "subjects.automata.safety",
    "to_networkx": "formats.networks",
    "top_value": "problems.questions",
    "tradeoff": "problems.tradeoff",
    "verify": "problems.verification",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
