"""An automaton in an expression, and what it is called there."""

from typing import NamedTuple

from quaksmt.model.automaton import Automaton, Origin
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.model.valuations import quote


class Atom(NamedTuple):
    automaton: Automaton
    origin: Origin
    is_bare: bool = False
    """Is it written as a path alone, since the file has its own value function?"""

    @property
    def has_text(self) -> bool:
        return self.origin != Origin()

    def spelled(self, number: int) -> str:
        """As the text format has it. An automaton that comes from no file goes by its `number`."""
        path, _, formula = self.origin
        if formula is not None:
            return f"ltl({quote(formula)})"
        argument = f"#{number}" if path is None else quote(path)
        function = self.automaton.value_function
        if self.is_bare:
            return argument
        if function.is_discounted:
            return f"DSum({argument}, {spell(function.discount)})"
        return f"{function}({argument})"


def are_same(one: Automaton, other: Automaton) -> bool:
    """A test of equality that is quick to say no, and may miss automata whose edges are in another order."""
    if one is other or one.written or other.written:
        return one is other or one.written == other.written
    if one.value_function != other.value_function or one.acceptance != other.acceptance:
        return False
    mine, theirs = one.tables, other.tables
    return (
        mine.graph.columns() == theirs.graph.columns()
        and mine.weights.ratios == theirs.weights.ratios
        and (one.propositions, one.alphabet) == (other.propositions, other.alphabet)
    )


def place_among(automaton: Automaton, known: list[Automaton]) -> int:
    """Where `automaton` stands among the `known` ones, which it joins if it is new."""
    for place, other in enumerate(known):
        if are_same(automaton, other):
            return place
    known.append(automaton)
    return len(known) - 1


def require_language(automaton: Automaton) -> None:
    """A language is the words that an automaton with acceptance accepts, or else those of value 1."""
    if automaton.acceptance is None and automaton.written is None:
        weights = automaton.tables.weights
        if not automaton.value_function.is_basic or len(weights) > 2 or not {*weights} <= {0, 1}:
            raise UnsupportedError(
                "restrict needs a language, and this is none; give an automaton with acceptance, "
                "an LTL formula, or an Inf, Sup, LimInf or LimSup automaton with the weights 0 and 1"
            )
