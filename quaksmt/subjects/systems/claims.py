"""Handing a system to the checker as gates. A certificate trusts this file, and all that makes the gates."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from quaksmt.checker.monitors import BuchiEdges, StepWeight
from quaksmt.checker.system_claims import Bound, Handshake
from quaksmt.constructions.threshold import accepted_words, as_buchi
from quaksmt.engines.certifying.claims import SystemClaim
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.systems.transition_system import Property
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import SUP
from quaksmt.subjects.systems.properties import observing
from quaksmt.subjects.systems.tasks import followed, observed_by

_WAY_OUT = "ask about its automaton(), which `quaksmt convert` writes"


def certifiable(subject: Subject) -> tuple[Quantity, Measure | Delay]:
    """The quantity and its valuation, or an error if the checker has no rule for it."""
    if not (isinstance(subject, Quantity) and isinstance(valuation := subject._valuation, Measure | Delay)):
        raise UnsupportedError(f"of a system, only one measure or delay has certificates; {_WAY_OUT}")
    if valuation.value_function.is_discounted:
        raise UnsupportedError(f"the checker has no rule for a discounted sum of a system; {_WAY_OUT}")
    if isinstance(valuation, Delay) and valuation.value_function.is_average:
        raise UnsupportedError("the checker has no rule for a mean delay; ask for the longest, under Sup")
    return subject, valuation


def bound_claim(subject: Subject, value: Value, *, is_ceiling: bool) -> SystemClaim:
    """The claim that no execution is worth more than `value`, or that none is worth less."""
    quantity, valuation = certifiable(subject)
    encoded, terms = _encoded(quantity)
    handshake = None
    if isinstance(valuation, Delay):
        if valuation.in_order and is_ceiling != (valuation.value_function == SUP):
            raise UnsupportedError(
                "in order, only the top under Sup and the bottom under Inf have certificates"
            )
        request, grant = (terms[role].numerator.at_least(1) for role in ("request", "grant"))
        handshake = Handshake(request, grant, valuation.in_order)
    bound = Bound(
        value,
        is_ceiling,
        str(valuation.value_function),
        _step_weight(terms["weight"]),
        handshake,
        encoded.circuit.fairness,
        [_buchi_edges(language, encoded) for language in quantity.system._assumptions],
    )
    return _claim(encoded, encoded.fault, bound)


def weight_unit(quantity: Quantity) -> Fraction:
    """A number of which every weight of the quantity is a whole multiple."""
    return Fraction(1, _encoded(quantity)[1]["weight"].denominator)


def safety_claim(system: System, properties: Sequence[Property]) -> SystemClaim:
    """The claim that no path violates one of these safety properties."""
    encoded = EncodedSystem(observing(system, properties))
    violations = [encoded.encoding.terms.condition(own.violation)[0] for own in properties if own.violation]
    assert len(violations) == len(properties)
    aig = encoded.circuit.aig
    return _claim(encoded, aig.either(aig.any(violations), encoded.fault), None)


def _encoded(quantity: Quantity) -> tuple[EncodedSystem, dict[str, EncodedTerm]]:
    """The system, and the terms of the quantity by their roles. A `[*]` reads an index that is chosen freely
    at the start."""
    observed = observed_by(quantity)
    terms = followed(quantity, observed)
    names = {role: WrittenTerm(f"the {role} of the claim", is_condition=role != "weight") for role in terms}
    encoded = EncodedSystem(observed.extended({names[role]: term for role, term in terms.items()}))
    return encoded, {role: encoded.numbers[name] for role, name in names.items()}


def _claim(encoded: EncodedSystem, forbidden: int, bound: Bound | None) -> SystemClaim:
    registers = [latch for latch in encoded.circuit.latches if latch not in encoded.encoding.circuit.latches]
    names = {**encoded.encoding.names(), **{latch: f"claim.term[{at}]" for at, latch in enumerate(registers)}}
    return SystemClaim(encoded.circuit, forbidden, bound, names, frozenset(registers))


def _step_weight(weight: EncodedTerm) -> StepWeight:
    number, denominator, _ = weight
    return StepWeight(
        Fraction(number.constant, denominator),
        {literal: Fraction(factor, denominator) for literal, factor in number.terms.items()},
        lambda value: number.at_least(floor(value * denominator) + 1),
        lambda value: number.at_least(ceil(value * denominator)) ^ 1,
    )


def _buchi_edges(language: Automaton, encoded: EncodedSystem) -> BuchiEdges:
    words = accepted_words(language) if language.rejects else as_buchi(language, Fraction(1))
    graph, guards = words._tables.graph, encoded.guards(words)
    return [
        [(guards[label], target, rank == 1) for label, rank, target, _ in graph.out(state)]
        for state in range(graph.states)
    ]
