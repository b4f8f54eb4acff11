"""Verify quantitative automata: automata that give each infinite word a number."""

from quaksmt.formats import dump, dumps, from_networkx, load, loads, to_networkx
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import QuaksmtError
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Extremum, Verdict
from quaksmt.problems.inclusion import is_equivalent, is_included, is_universal

__version__ = "0.1.0"

__all__ = [
    "Automaton",
    "Extremum",
    "Lasso",
    "QuaksmtError",
    "Verdict",
    "dump",
    "dumps",
    "evaluate",
    "from_networkx",
    "is_equivalent",
    "is_included",
    "is_universal",
    "load",
    "loads",
    "to_networkx",
]
