"""The bounded search for a counterexample, handed to an outside solver."""

import re
from operator import gt

from quaksmt.encodings.dimacs import Dimacs
from quaksmt.encodings.smt import SmtLassoFormula
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.search import Answer
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, InternalError, UnsupportedError
from quaksmt.model.results import Verdict
from quaksmt.subjects.automata.evidence import checked

LANGUAGES = ("dimacs", "smtlib")

_MAX_ASSERTIONS = 5_000_000


def encode(smaller: Automaton, bigger: Automaton, length: int, language: str | None = None) -> str:
    """A formula whose models are lassos, of at most `length` letters, on which `smaller` is higher.

    The language is by default DIMACS for the basic value functions, and SMT-LIB for the others.
    """
    inclusion = _bounded(smaller, bigger, length)
    if language == "dimacs" or (language is None and smaller.value_function.is_basic):
        return _dimacs(inclusion, length).text()
    return SmtLassoFormula(*inclusion).script(length)


def decode(
    smaller: Automaton, bigger: Automaton, length: int, output: str, language: str | None = None
) -> Verdict:
    """What a solver's `output` for that formula shows: a checked counterexample, or nothing."""
    inclusion = _bounded(smaller, bigger, length)
    reason = f"the solver found no counterexample up to length {length}"
    is_smtlib = re.search(r"(?m)^\s*\(", output) or not smaller.value_function.is_basic
    if language == "smtlib" or (language is None and is_smtlib):
        engine, witness = "smt", SmtLassoFormula(*inclusion).decode(length, output)
    else:
        formula = _dimacs(inclusion, length)
        engine, witness = "sat", formula.decode(output)
        reason += "" if formula.is_exhaustive else ", in the turns of the loop that the formula follows"
    if witness is None:
        return Verdict(holds=None, engine=engine, reason=reason)
    try:
        return checked(Answer(False, engine, witness), smaller, bigger, shows=gt)
    except InternalError:
        if engine == "sat":
            raise  # the model satisfies every clause, so the fault is ours
        raise InputError(
            "the model spells a word that is no counterexample; solve the formula for these very automata"
        ) from None


def _bounded(smaller: Automaton, bigger: Automaton, length: int) -> Inclusion:
    inclusion = Inclusion.of(smaller, bigger).without_acceptance()
    if not inclusion.smaller._tables.alphabet.cover():
        raise UnsupportedError("there is no letter, and so no word to look for; add a transition")
    graphs = inclusion.smaller._tables.graph, inclusion.bigger._tables.graph
    if length * sum(graph.edges + 2 * graph.states + 2 for graph in graphs) > _MAX_ASSERTIONS:
        raise UnsupportedError("the formula would have many millions of constraints; give a shorter length")
    return inclusion


def _dimacs(inclusion: Inclusion, length: int) -> Dimacs:
    if not inclusion.smaller.value_function.is_basic:
        raise UnsupportedError(
            f"{inclusion.smaller.value_function} needs arithmetic, which DIMACS lacks; write SMT-LIB instead"
        )
    return Dimacs(*inclusion, length)
