"""A question about a system for other tools: as AIGER, or unrolled as DIMACS."""

from itertools import islice

from quaksmt import kernel
from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits.bounded import unrolled
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.goals import Measure, Query
from quaksmt.engines.circuits.search import CircuitSearch
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Threshold
from quaksmt.formats import aiger
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import Quantity
from quaksmt.model.work import finish
from quaksmt.subjects.systems.tasks import has_task, task_of


def encode(
    quantity: Subject, threshold: Threshold, language: str, length: int | None, *, is_negated: bool
) -> bytes:
    """Its answers are the executions that clear `threshold`. The language is "aig", "aag" or "dimacs"."""
    if not (isinstance(quantity, Quantity) and has_task(quantity, is_negated=is_negated)):
        raise UnsupportedError("only one quantity of a system has a circuit, and no mean of delays; give one")
    with scheduled(options := Options()):
        task = task_of(quantity, is_negated=is_negated)
        encoded = EncodedSystem(task.observed)
        finish(CircuitSearch(encoded, options).rule_out_faults())
        goal = encoded.goal(task)
        if isinstance(goal, Measure) and not goal.function.is_basic:
            raise UnsupportedError(
                f"no one circuit decides a threshold under {goal.function}; ask nonempty or universal"
            )
        queries = (
            goal.queries(threshold) if threshold.is_met_by(goal.ceiling) else [Query(goal.circuit, TRUE ^ 1)]
        )
        if language != "dimacs":
            return aiger.write(_design(queries, quantity), binary=language == "aig")
        if length is None:
            raise InputError("DIMACS holds only so many steps; give --length, or write .aig")
        return _dimacs(queries, length)


def _design(queries: list[Query], quantity: Quantity) -> Design:
    """A query is a bad state if a path settles it, and else a justice property. The constraints of a second
    query only bind inputs of its own."""
    circuits = [query.circuit if query.is_finite else query.as_fairness() for query in queries]
    whole = circuits[0]._replace(fairness=())
    for circuit in circuits[1:]:
        whole = whole.extended(circuit.latches, circuit.constraints)
    bad = tuple(query.target for query in queries if query.is_finite and query.target is not None)
    justice = tuple(
        own.fairness or (TRUE,) for query, own in zip(queries, circuits, strict=True) if not query.is_finite
    )
    inputs = quantity.system.source.encoding().named_inputs()
    symbols = {("i", place): name for place, name in enumerate(inputs)}
    return Design(whole, tuple(inputs.values()), bad=bad, justice=justice, symbols=symbols)


def _dimacs(queries: list[Query], length: int) -> bytes:
    unrolling, cnf = Unrolling(), kernel.Cnf(resolves=True)
    answer = unrolling.aig.any(
        literal for query in queries for literal in islice(unrolled(unrolling, query), length)
    )
    clauses = [*cnf.define(unrolling.aig, [answer]), cnf.literals([answer])]
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return "\n".join([f"p cnf {cnf.variables} {len(clauses)}", *lines, ""]).encode()
