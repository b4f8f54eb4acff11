"""Any bytes are refused in one line, or give an automaton that is written and read back unchanged."""

import random
import warnings
from contextlib import suppress
from pathlib import Path

from fuzz import certificates
from quaksmt import Automaton, NestedAutomaton, System, evaluate, top_value
from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.engines.options import Options
from quaksmt.formats import aiger, loads
from quaksmt.kernel import Netlist
from quaksmt.model.automaton import OmegaAutomaton, from_tables
from quaksmt.model.errors import QuaksmtError, UnsupportedError
from quaksmt.problems.dumping import dumps
from quaksmt.reference.interpreter import interpreter_of
from quaksmt.subjects.systems.facts import facts

SEEDS = Path(__file__).parent / "seeds"


def check_nested(data):
    functions = ["Sup/SumPlus", "LimInf/Min", "LimSupAvg/SumB:3", "Inf/SumMinus", "LimInfAvg/Max"]
    try:
        automaton = loads(data, functions[len(data) % len(functions)])
    except QuaksmtError as error:
        assert str(error).isprintable(), error
        return
    if isinstance(automaton, NestedAutomaton):
        with suppress(UnsupportedError):
            # A search checks its own witness, and raises if that does not stand up.
            best, again = (top_value(a, timeout=0.2) for a in (automaton, loads(dumps(automaton))))
            assert max(best.lower, again.lower) <= min(best.upper, again.upper)


def check_aiger(data):
    try:
        design = aiger.read(data)
    except QuaksmtError as error:
        assert str(error).startswith("<text>"), error
        assert str(error).isprintable(), error
        return
    # Writing renumbers the gates, after which more of them may merge.
    copies = [aiger.read(aiger.write(design, binary=binary)) for binary in (True, False)]
    assert behaviour(design) == behaviour(copies[0]) == behaviour(copies[1])


def check_system(format, data):
    """Where the listing ends soon, the interpreter finds as many states."""
    try:
        system = loads(data, format=format if len(data) % 4 else None)
        if isinstance(system, System):
            with warnings.catch_warnings(action="ignore"):
                states = facts(system, Options.of(timeout=0.05))["states"]
            assert not states or states > 50 or states == len(reachable(system))
    except QuaksmtError as error:
        assert str(error).isprintable(), error


def reachable(system):
    interpreter = interpreter_of(system._source)
    states = list(interpreter.initial_states())
    for state in states:
        states += {move.target for move in interpreter.moves(state)}.difference(states)
    return states


def behaviour(design):
    """What the file says, with each function as its values under 64 random valuations."""
    circuit = design.circuit
    sections = [
        circuit.nexts,
        design.outputs,
        design.bad,
        circuit.constraints,
        circuit.fairness,
        *design.justice,
    ]
    variables, choose = [*design.inputs, *circuit.latches], random.Random(0)
    valuations = [choose.getrandbits(64) for _ in variables]
    values = [Netlist(circuit.aig, roots, variables).simulate(valuations) for roots in sections]
    return values, [latch.reset for latch in circuit.latches.values()], design.symbols, design.comment


def check(format, data):
    if format in ("witness", "certificate"):
        (certificates.check_witness if format == "witness" else certificates.check_quantities)(data)
        return
    if format in ("prism", "aut"):
        check_system(format, data)
        return
    if format in ("nested", "aiger"):
        (check_nested if format == "nested" else check_aiger)(data)
        return
    try:
        # One input in four also tries the recognition of formats.
        given = "LimSup" if format == "quak" or b"<" in data else None
        automaton = loads(data, given, format if len(data) % 4 else None)
    except QuaksmtError as error:
        assert str(error).startswith("<text>"), error
        assert str(error).isprintable(), error
        return
    if not isinstance(automaton, Automaton):
        return
    with suppress(UnsupportedError):
        check_round_trip(automaton, dumps(automaton))
    if isinstance(automaton, OmegaAutomaton):
        with suppress(UnsupportedError):
            check_translation(automaton)
    elif automaton.propositions is not None:
        check_labels(automaton)
    elif format == "ba":
        with suppress(UnsupportedError):
            loads(dumps(automaton, "ba"), format="ba")


def check_round_trip(automaton, text):
    copy = loads(text)
    if isinstance(automaton, OmegaAutomaton) or copy.acceptance:
        assert top_value(copy).value == top_value(automaton).value
        return
    assert (copy.value_function, copy.domain[0]) == (automaton.value_function, automaton.domain[0])
    assert copy.propositions == automaton.propositions
    # Names of states may be respelled, and the sink may be written out.
    assert {edge.weight for edge in automaton.transitions} <= {edge.weight for edge in copy.transitions}
    assert copy._tables.graph.edges >= len(set(automaton.transitions))
    if automaton.propositions is not None:
        assert moves(copy) == moves(automaton)


def check_translation(automaton):
    """The Büchi automaton accepts some word if the automaton does, and the automaton accepts that word."""
    best = top_value(from_tables(automaton._tables, automaton.value_function))
    assert best.value == top_value(automaton).value == evaluate(automaton, best.witness)


def moves(automaton):
    return sorted(zip(*automaton._tables.graph.columns()[1:], strict=True))


def check_labels(automaton):
    labels = automaton._tables.alphabet
    for label in range(len(labels)):
        assert label in labels.admitting(labels.example(label))
    with suppress(TooManyClassesError):
        graph, classes, _, _ = over_classes(automaton)[0]._tables
        for number in range(min(len(classes), 16)):
            letter = classes.example(number)
            assert list(classes.admitting(letter)) == [number]
            assert best_moves(graph, [number]) == best_moves(
                automaton._tables.graph, labels.admitting(letter)
            )


def best_moves(graph, labels):
    edges = zip(*graph.columns(), strict=True)
    return dict(sorted(((source, target), rank) for label, rank, source, target in edges if label in labels))
