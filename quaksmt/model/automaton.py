"""The automaton."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.kernel import Graph, with_marks
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import Number
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.model.weights import ZERO_AND_ONE, Weights

if TYPE_CHECKING:
    from quaksmt.model.acceptance import Acceptance
    from quaksmt.model.omega import OmegaAutomaton


class Transition(NamedTuple):
    letter: str
    weight: Fraction
    source: Hashable
    target: Hashable


class Tables(NamedTuple):
    """An automaton as the algorithms see it: a graph of numbers, and what the numbers stand for."""

    graph: Graph
    alphabet: Alphabet
    weights: Weights
    names: Sequence[Hashable]
    """The name of each state. State 0 is initial."""


class Origin(NamedTuple):
    """Where an automaton was read from, so that an expression can name it."""

    path: str | None = None
    """Its file, as the user spelt it."""
    file: str | None = None
    """The absolute path of that file."""
    formula: str | None = None
    """The LTL formula that it was translated from."""


class Automaton(Arithmetic, Subject):
    """An immutable automaton with exact weights.

    A word's value is the supremum, over its runs, of the value function of the run's weights. A missing
    transition leads to an implicit sink, and that step and all later ones weigh the *floor*: the least of
    the weights and of the declared `domain`. The initial state is by default the first source.

    With `final`, a list of states or "all", only the runs count that visit one of them for ever. There is
    no sink then, and a word without such a run is *rejected*: its value is `-math.inf`. With `propositions`,
    each letter is a formula over them, such as "req & !ack".

    Building one takes a pass over the transitions, and sorts the distinct weights.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", "5/2", "q", "q")], "LimInfAvg")
    >>> power.alphabet, power.domain
    (('hi', 'lo'), (Fraction(5, 2), Fraction(6, 1)))
    """

    kind, noun = "automata", "an automaton"

    value_function: ValueFunction
    acceptance: "Acceptance | None" = None
    """Which runs count, by the edges of `tables.graph`. None if the automaton rejects no word."""
    written: "OmegaAutomaton | None" = None
    """A Boolean automaton as its file has it, if that is no value function over 0 and 1 as it stands. It
    rejects nothing: a word that it does not accept has the value 0. Not part of the public interface."""
    origin = Origin()
    """Not part of the public interface, nor of what makes two automata equal."""

    def __init__(
        self,
        transitions: Iterable[tuple[str, Number, Hashable, Hashable]],
        value_function: ValueFunction | str,
        *,
        initial: Hashable | None = None,
        domain: tuple[Number, Number] | None = None,
        final: Iterable[Hashable] | None = None,
        propositions: Iterable[str] | None = None,
    ) -> None:
        from quaksmt.model.tabulation import tabulated, with_final

        function = ValueFunction.parse(value_function)
        tables = tabulated(transitions, initial, domain, propositions)
        vars(self).update(value_function=function, tables=tables, acceptance=None)
        if final is not None:
            vars(self).update(vars(with_final(tables, function, final)))

    @property
    def as_given(self) -> "Tables | OmegaAutomaton":
        """Not part of the public interface. The graph, alphabet and names, with no translation."""
        return self.written or self.tables

    @cached_property
    def tables(self) -> Tables:
        """Not part of the public interface. A `written` automaton is translated at their first use."""
        from quaksmt.model.translation import buchi_tables

        assert self.written is not None
        return buchi_tables(self.written)

    @cached_property
    def marked(self) -> Tables:
        """Not part of the public interface. For an automaton with acceptance: tables with the same accepting
        runs, whose graph has Büchi marks in its labels, as `kernel.with_marks` puts them."""
        from quaksmt.model.translation import with_buchi_acceptance

        buchi = with_buchi_acceptance(self)
        assert buchi.acceptance is not None
        return buchi.tables._replace(graph=with_marks(buchi.tables.graph, buchi.acceptance.of_edge))

    @property
    def initial(self) -> Hashable:
        """The state in which every run starts."""
        return self.tables.names[0]

    @cached_property
    def states(self) -> tuple[Hashable, ...]:
        """The states, the initial one first, without the implicit sink."""
        return tuple(self.tables.names)

    @cached_property
    def alphabet(self) -> tuple[str, ...]:
        """The letters; for an automaton over propositions, its labels as formulas."""
        alphabet = self.tables.alphabet
        return tuple(map(alphabet.spell, range(len(alphabet))))

    @property
    def propositions(self) -> tuple[str, ...] | None:
        """The atomic propositions of a HOA automaton; None if the letters are names."""
        return self.as_given.alphabet.propositions

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """Each (letter, weight, source, target). They are listed on first use; no question needs them."""
        letters, weights, states = self.alphabet, list(self.tables.weights), self.states
        return tuple(
            Transition(letters[label], weights[rank], states[source], states[target])
            for label, rank, source, target in zip(*self.tables.graph.columns(), strict=True)
        )

    @cached_property
    def final(self) -> frozenset[Hashable] | None:
        """The final states; None if no word is rejected, or if acceptance depends on the transitions."""
        if self.acceptance is None:
            return None
        states = self.acceptance.final_among(self.tables.graph.columns()[2])
        return None if states is None else frozenset(map(self.states.__getitem__, states))

    @property
    def domain(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest of the weights and the declared bounds. The first is the floor."""
        weights = ZERO_AND_ONE if self.written else self.tables.weights
        return weights[0], weights[-1]

    def with_value_function(self, value_function: ValueFunction | str) -> "Automaton":
        """The same transitions, valued another way. They are shared, not copied.

        >>> Automaton([("hi", 6, "q", "q")], "Sup").with_value_function("DSum:1/2").value_function
        <DSum:1/2>
        """
        function = ValueFunction.parse(value_function)
        if self.written is None:
            return from_tables(self.tables, function, self.acceptance, vars(self).get("final"))
        if function != LIM_SUP:
            kind = "universal branching" if self.written.conjunctions else "this acceptance condition"
            raise UnsupportedError(
                f"an automaton with {kind} has no weights to value by {function}: its words have the "
                "value 1 if accepted and else 0; give no value function, or LimSup"
            )
        return self

    def __reduce__(self) -> tuple[object, ...]:
        if self.written:
            return from_written, (self.written,)
        return from_tables, (self.tables, self.value_function, self.acceptance, vars(self).get("final"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Automaton) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[Hashable, ...]:
        if self.written:
            return (self.written.identity(),)
        parts: list[Hashable] = [*map(frozenset, (self.states, self.alphabet, self.transitions))]
        if self.acceptance:
            marked = zip(self.transitions, self.acceptance.marks(), strict=True)
            parts += self.acceptance.condition, frozenset(marked)
        return self.value_function, self.initial, self.domain, self.propositions, *parts

    def __repr__(self) -> str:
        states, graph = len(self.as_given.names), self.as_given.graph
        return f"<Automaton {self.value_function}: {states} states, {graph.edges} transitions>"


def from_tables(
    tables: Tables,
    value_function: ValueFunction,
    acceptance: "Acceptance | None" = None,
    final: frozenset[Hashable] | None = None,
) -> Automaton:
    """How readers and constructions make an automaton, with no work per transition.

    The acceptance cannot tell whether a state without edges is `final`, which matters for a child.
    """
    automaton = Automaton.__new__(Automaton)
    vars(automaton).update(value_function=value_function, tables=tables, acceptance=acceptance)
    if final is not None:
        vars(automaton)["final"] = final
    return automaton


def from_written(written: "OmegaAutomaton") -> Automaton:
    """The automaton that gives 1 to the words that `written` accepts, and 0 to the others."""
    automaton = Automaton.__new__(Automaton)
    vars(automaton).update(value_function=LIM_SUP, written=written)
    return automaton


def with_origin(automaton: Automaton, origin: Origin) -> Automaton:
    """How a reader signs the automaton that it has just made."""
    vars(automaton)["origin"] = origin
    return automaton


def as_flat(argument: object) -> Automaton:
    """Refuse, say, a file name or an expression where a flat automaton belongs."""
    if isinstance(argument, Automaton):
        return argument
    if isinstance(argument, Subject):
        raise UnsupportedError(
            f"here only a flat automaton will do, and not {argument.noun}; {argument.way_to_flat}"
        )
    raise InputError(f"{quoted(argument)} is not an Automaton; read a file with quaksmt.load first")


def require_automata(*arguments: object) -> None:
    for argument in arguments:
        as_flat(argument)
