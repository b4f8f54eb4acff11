"""An automaton in an expression, and what it is called there."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from quaksmt.model.automaton import Automaton, Origin, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.model.tables import Tables
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import ValueFunction


class Atom(NamedTuple):
    automaton: Automaton
    origin: Origin
    is_bare: bool = False
    """Is it written as a path alone, since the file has its own value function?"""
    mirror_of: "Atom | None" = None
    """The atom `a`, if this one stands for minus `cheapest(a)`."""
    text: str | None = None
    """What it is called, if the automaton stands in for something else."""

    @property
    def has_text(self) -> bool:
        return self.text is not None or self.origin != Origin()

    def spelled(self, number: int) -> str:
        """The atom in the text of an expression. An automaton that comes from no file goes by its
        `number`."""
        path, _, formula = self.origin
        if self.text is not None:
            return self.text
        if formula is not None:
            return f"ltl({quote(formula)})"
        argument = f"#{number}" if path is None else quote(path)
        return argument if self.is_bare else call_text(self.automaton.value_function, argument)

    def mirrored(self) -> "Atom":
        return Atom(mirror_image(self.automaton), Origin(), mirror_of=self)


class Unlisted(Subject):
    """A system, or a quantity of one. In an expression it stands where an automaton will, once it is
    listed."""

    _type = SubjectType.SYSTEM

    @property
    def _has_runs(self) -> bool:
        """Does an automaton give the values, so that one execution may have several runs?"""
        return any(part._type is not SubjectType.SYSTEM for part in self._constituents())

    def _moved(self, move: Callable[[Origin], Origin]) -> "Unlisted":
        """This subject with another path to its file."""
        raise NotImplementedError

    def _spelled(self, name: Callable[[Atom], str], path: Callable[[Origin], str]) -> str:
        """This subject in the text of an expression, given what to call automata and its own file."""
        raise NotImplementedError

    def __str__(self) -> str:
        return self._spelled(lambda atom: atom.spelled(1), path_text)


def path_text(origin: Origin) -> str:
    return "#system" if origin.path is None else quote(origin.path)


def call_text(function: ValueFunction | str, argument: str, keywords: Mapping[str, str] = {}) -> str:
    """A function on a file, as in `DSum("a.txt", 1/2)`."""
    arguments = [argument]
    if isinstance(function, ValueFunction) and function.is_discounted:
        own = ", ".join(f"{quote(letter)}: {spell(factor)}" for letter, factor in function.own_factors)
        arguments.append(spell(function.usual_factor))
        if own:
            arguments.append(f"factors={{{own}}}")
        function = "DSum"
    return f"{function}({', '.join([*arguments, *map('='.join, keywords.items())])})"


def mirror_image(automaton: Automaton) -> Automaton:
    """The same runs with the opposite values, so that the best run here is the cheapest one there.

    The sink would offer every word the floor, the cheapest of all. So a missing transition ends a run.
    """
    graph, alphabet, weights, names = automaton._tables
    graph = (graph if graph.rejects else graph.without_sink()).reranked(range(len(weights))[::-1])
    return from_tables(Tables(graph, alphabet, weights.negated(), names), automaton.value_function.negated())


def are_same(one: Automaton, other: Automaton) -> bool:
    """A test of equality that is quick to say no, and may miss automata whose edges are in another order."""
    if one is other:
        return True
    mine, theirs = one._given, other._given
    return (
        (one.value_function, one._branching) == (other.value_function, other._branching)
        and (mine.graph.edges, mine.graph.acceptance) == (theirs.graph.edges, theirs.graph.acceptance)
        and (mine.graph.columns(), mine.graph.marks()) == (theirs.graph.columns(), theirs.graph.marks())
        and mine.weights.ratios == theirs.weights.ratios
        and one.propositions == other.propositions
        and mine.alphabet.spellings() == theirs.alphabet.spellings()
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
    if not (automaton._conjuncts or automaton.rejects):
        weights = automaton._given.weights
        if not automaton.value_function.is_basic or len(weights) > 2 or not {*weights} <= {0, 1}:
            raise UnsupportedError(
                "restrict needs a language, and this is none; give an automaton with acceptance, "
                "an LTL formula, or an Inf, Sup, LimInf or LimSup automaton with the weights 0 and 1"
            )
