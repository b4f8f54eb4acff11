"""A question about a system for other tools: as AIGER, or unrolled as DIMACS."""

from itertools import islice

from quaksmt import kernel
from quaksmt.encodings.systems.plain_safety import as_plain_safety
from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits.bounded import unrolled
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.goals import MeasureGoal, Query
from quaksmt.engines.circuits.search import CircuitSearch
from quaksmt.engines.options import Options
from quaksmt.engines.search import Threshold
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import Quantity
from quaksmt.model.work import finish, with_checkpoints
from quaksmt.subjects.systems.tasks import has_task, task_of


def as_design(quantity: Subject, threshold: Threshold, *, is_negated: bool, as_safety: bool) -> Design:
    """A circuit with a property that fails exactly if some execution clears the threshold.

    It is a plain safety circuit if a finite path settles that, or if `as_safety` asks for one.
    """
    queries = [query for query in _queries(quantity, threshold, is_negated) if not query.is_implied]
    assert isinstance(quantity, Quantity)
    design = _design(queries, quantity)
    return as_plain_safety(design) if as_safety or not design.justice else design


def as_dimacs(quantity: Subject, threshold: Threshold, length: int, *, is_negated: bool) -> str:
    """A formula whose models are the paths and lassos of at most `length` steps that clear the threshold."""
    unrolling, cnf = Unrolling(), kernel.Cnf(maps=True)
    queries = _queries(quantity, threshold, is_negated)
    answers = (literal for query in queries for literal in islice(unrolled(unrolling, query), length))
    answer = unrolling.aig.any(answers)
    clauses = [*cnf.define(unrolling.aig, [answer]), cnf.literals([answer])]
    lines = (" ".join(map(str, [*clause, 0])) for clause in with_checkpoints(clauses))
    return "\n".join([f"p cnf {cnf.variables} {len(clauses)}", *lines, ""])


def _queries(quantity: Subject, threshold: Threshold, is_negated: bool) -> list[Query]:
    if not (isinstance(quantity, Quantity) and has_task(quantity, is_negated=is_negated)):
        raise UnsupportedError("only one quantity of a system has a circuit, and no mean of delays; give one")
    task = task_of(quantity, is_negated=is_negated)
    encoded = EncodedSystem(task.observed)
    finish(CircuitSearch(encoded, Options()).rule_out_faults())
    goal = encoded.goal(task)
    if isinstance(goal, MeasureGoal) and not goal.function.is_basic:
        raise UnsupportedError(
            f"no one circuit decides a threshold under {goal.function}; ask nonempty or universal"
        )
    return goal.queries(threshold) if threshold.is_met_by(goal.ceiling) else [Query(goal.circuit, FALSE)]


def _design(queries: list[Query], quantity: Quantity) -> Design:
    """A query becomes a bad state if a path settles it, and else a justice property. The constraints of a
    second query only bind inputs of its own."""
    circuits = [query.circuit if query.is_finite else query.as_fairness() for query in queries]
    whole = circuits[0]._replace(fairness=())
    for circuit in circuits[1:]:
        whole = whole.extended(circuit.latches, circuit.constraints)
    bad = tuple(query.target for query in queries if query.is_finite and query.target is not None)
    justice = tuple(
        own.fairness or (TRUE,) for query, own in zip(queries, circuits, strict=True) if not query.is_finite
    )
    inputs = quantity.system._source.encoding().named_inputs()
    symbols = {("i", place): name for place, name in enumerate(inputs)}
    return Design(whole, tuple(inputs.values()), bad=bad, justice=justice, symbols=symbols)
