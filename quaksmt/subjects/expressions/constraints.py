"""Constraints on basic atoms as languages, for a search that cannot heed them itself.

A basic quantity has finitely many values, and no rise breaks a constraint. So a word meets the constraints
exactly if it reaches one of the least lists of values that do.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from quaksmt.constructions.restriction import accepting
from quaksmt.constructions.threshold import as_buchi
from quaksmt.model.atom import mirror_image
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.objective import LinearTerm
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions.runs import without_lighter_twins
from quaksmt.subjects.expressions.setting import Setting


def ways_to_meet(constraints: tuple[LinearTerm, ...], setting: Setting) -> list[list[Automaton]]:
    """Lists of automata with acceptance. A word meets the constraints if all of some list accept it."""
    demand = LinearTerm(constraints=constraints)
    automata = {q: _as_automaton(q, setting) for q in demand.quantities()}
    values = [[Fraction(0)] for _ in setting.quantities]
    for q, automaton in automata.items():
        values[q] = list(automaton._tables.weights)
    return [
        [accepting(as_buchi(automata[q], values[q][place])) for q, place in enumerate(places) if place]
        for places in _least_places(demand, values)
    ]


def _least_places(demand: LinearTerm, values: Sequence[Sequence[Fraction]]) -> Iterator[tuple[int, ...]]:
    enough: set[tuple[int, ...]] = set()
    for places in product(*(range(len(own)) for own in values)):
        checkpoint()
        if demand.worth([own[place] for own, place in zip(values, places, strict=True)]) == 0:
            enough.add(places)
            if enough.isdisjoint(
                (*places[:q], place - 1, *places[q + 1 :]) for q, place in enumerate(places)
            ):
                yield places


def _as_automaton(quantity: int, setting: Setting) -> Automaton:
    """One that gives each word the value of the quantity."""
    atom, sign, _ = setting.quantities[quantity]
    if not setting.atoms[atom].value_function.is_basic:
        raise UnsupportedError(
            f"{setting.names[atom]} stands in a constraint, and where a question has a discounted sum only "
            "constraints on Inf, Sup, LimInf and LimSup are decided; subtract it as a penalty, or leave it "
            "out"
        )
    if sign > 0:
        return setting.aligned[atom]
    if reason := setting.why_inexact(atom):
        raise UnsupportedError(f"{reason}, in a constraint on a discounted sum; determinize it")
    return mirror_image(without_lighter_twins(setting.aligned[atom]))
