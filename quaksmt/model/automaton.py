"""The automaton."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.branching import Branching
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import Number
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.model.tables import Tables, Transition
from quaksmt.model.value_function import LIM_SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.model.acceptance import Acceptance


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

    _type, _noun = SubjectType.AUTOMATON, "an automaton"

    value_function: ValueFunction
    _tables: Tables
    """What the algorithms work on."""
    _given: Tables
    """What its file or its construction has. Only in an `OmegaAutomaton` are these not the `_tables`."""
    _branching: Branching | None = None
    """None unless it branches universally, as only an `OmegaAutomaton` can."""
    _conjuncts: tuple["Automaton", ...] = ()
    """If there are any, its words are those in all of these languages."""
    _origin = Origin()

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
        from quaksmt.model.tabulation import tabulated

        function = ValueFunction.parse(value_function)
        tables = tabulated(transitions, initial, domain, propositions)
        function.require_letters(tables.alphabet)
        built = from_tables(tables, function) if final is None else with_final(tables, function, final)
        vars(self).update(vars(built))

    @staticmethod
    def explore(
        initial: Hashable,
        moves: Callable[[Any], Iterable[tuple[str, Number, Hashable]]],
        value_function: ValueFunction | str,
        final: "Iterable[Hashable] | Callable[[Any], object] | None" = "all",
    ) -> "Automaton":
        """The states that `initial` leads to, where `moves(state)` yields each (letter, weight, target).

        With the `final` states "all", a word without a run is rejected. They may also be a list, or a
        function that picks them; with None there is a sink. The time is linear in the transitions.

        >>> def moves(jobs):
        ...     yield "come", jobs, min(jobs + 1, 3)
        ...     yield "serve", jobs, max(jobs - 1, 0)
        >>> Automaton.explore(0, moves, "Sup")
        <Automaton Sup: 4 states, 8 transitions>
        """
        from quaksmt.model.tabulation import explored

        function = ValueFunction.parse(value_function)
        tables = explored(initial, moves)
        function.require_letters(tables.alphabet)
        if final is None:
            return from_tables(tables, function)
        return with_final(tables, function, filter(final, tables.names) if callable(final) else final)

    @property
    def rejects(self) -> bool:
        """Whether it has acceptance, and so rejects a word without an accepting run. Else it has a sink."""
        return self._given.graph.rejects

    @property
    def acceptance(self) -> "Acceptance | None":
        """Which runs count. None if the automaton rejects no word."""
        from quaksmt.model.acceptance import Acceptance

        return Acceptance.of(self._given.graph) if self.rejects else None

    @property
    def _buchi(self) -> "Automaton":
        """The same runs, with Büchi acceptance if it has any acceptance. Generalised Büchi acceptance keeps
        an automaton deterministic, but a Fin may not."""
        return self._translated if self.rejects and not self._given.graph.is_buchi else self

    @cached_property
    def _translated(self) -> "Automaton":
        from quaksmt.model.translation import buchi_tables

        return from_tables(buchi_tables(self._given), self.value_function)

    @property
    def initial(self) -> Hashable:
        """The state in which every run starts."""
        return self._tables.names[0]

    @cached_property
    def states(self) -> tuple[Hashable, ...]:
        """The states, the initial one first, without the implicit sink."""
        return tuple(self._tables.names)

    @cached_property
    def alphabet(self) -> tuple[str, ...]:
        """The letters; for an automaton over propositions, its labels as formulas."""
        return self._tables.alphabet.spellings()

    @property
    def propositions(self) -> tuple[str, ...] | None:
        """The atomic propositions of a HOA automaton; None if the letters are names."""
        return self._given.alphabet.propositions

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """The edges, as (letter, weight, source, target). They are listed on first use; no question needs
        them."""
        letters, weights, states = self.alphabet, list(self._tables.weights), self.states
        return tuple(
            Transition(letters[label], weights[rank], states[source], states[target])
            for label, rank, source, target in zip(*self._tables.graph.columns(), strict=True)
        )

    @cached_property
    def final(self) -> frozenset[Hashable] | None:
        """The final states; None if no word is rejected, or if acceptance depends on the transitions."""
        from quaksmt.model.acceptance import final_states

        states = final_states(self._given.graph)
        return None if states is None else frozenset(map(self.states.__getitem__, states))

    @property
    def domain(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest of the weights and the declared bounds. The first is the floor."""
        weights = self._given.weights
        return weights[0], weights[-1]

    def with_value_function(self, value_function: ValueFunction | str) -> "Automaton":
        """The same transitions, valued another way. They are shared, not copied.

        >>> Automaton([("hi", 6, "q", "q")], "Sup").with_value_function("DSum:1/2").value_function
        <DSum:1/2>
        """
        function = ValueFunction.parse(value_function)
        function.require_letters(self._given.alphabet)
        return from_tables(self._given, function, vars(self).get("final"))

    def _names(self) -> Iterable[str]:
        if self._origin.formula:
            return ()
        return self.alphabet if self.propositions is None else self.propositions

    def __reduce__(self) -> tuple[object, ...]:
        return from_tables, (self._given, self.value_function, vars(self).get("final"), self._branching)

    def _identity(self) -> tuple[Hashable, ...]:
        """What two equal automata share, however their states and labels are numbered."""
        from quaksmt.model.acceptance import Acceptance, sets_of_edges

        graph, alphabet, weights, names = self._given
        branching = self._branching or Branching(len(names))
        ends = [frozenset(map(names.__getitem__, branching.states_at(end))) for end in range(graph.states)]
        letters = alphabet.spellings()
        meanings: tuple[Sequence[Hashable], ...] = letters, list(weights), names, ends
        columns = (map(of.__getitem__, column) for of, column in zip(meanings, graph.columns(), strict=True))
        edges = frozenset(zip(*columns, sets_of_edges(graph), strict=True))
        starts = map(ends.__getitem__, branching.starts)
        unused = () if isinstance(self, OmegaAutomaton) else letters
        acceptance = Acceptance.of(graph).condition, self.rejects
        sets = map(frozenset, (names, starts, unused))
        return self.value_function, self.domain, self.propositions, acceptance, edges, *sets

    def __repr__(self) -> str:
        states, graph = len(self._given.names), self._given.graph
        return f"<Automaton {self.value_function}: {states} states, {graph.edges} transitions>"


class OmegaAutomaton(Automaton):
    """An ω-automaton from a HOA file, with an Emerson-Lei condition or universal branching. A word has the
    value 1 if it is accepted, and else 0.

    Büchi and co-Büchi automata are not of this class, since LimSup and LimInf over the weights 0 and 1 say
    the same. Any other is translated to such a LimSup automaton when an algorithm first needs its `_tables`.
    """

    @cached_property
    def _tables(self) -> Tables:  # type: ignore[override]
        from quaksmt.model.translation import as_lim_sup_tables

        return as_lim_sup_tables(self._given, self._branching)

    def with_value_function(self, value_function: ValueFunction | str) -> Automaton:
        function = ValueFunction.parse(value_function)
        function.require_letters(self._given.alphabet)
        if function != LIM_SUP:
            kind = "universal branching" if self._branching else "this acceptance condition"
            raise UnsupportedError(
                f"an automaton with {kind} has no weights to value by {function}: its words have the "
                "value 1 if accepted and else 0; give no value function, or LimSup"
            )
        return self


def from_tables(
    tables: Tables,
    value_function: ValueFunction,
    final: frozenset[Hashable] | None = None,
    branching: Branching | None = None,
) -> Automaton:
    """How readers and constructions make an automaton, with no work per transition.

    The marks cannot tell whether a state without edges is `final`, which matters for a child.
    """
    if branching is None and (tables.graph.is_plain or tables.graph.rejects):
        automaton = Automaton.__new__(Automaton)
        vars(automaton).update(value_function=value_function, _given=tables, _tables=tables)
    else:
        automaton = OmegaAutomaton.__new__(OmegaAutomaton)
        vars(automaton).update(value_function=value_function, _given=tables, _branching=branching)
    if final is not None:
        vars(automaton)["final"] = final
    return automaton


def with_final(tables: Tables, function: ValueFunction, final: Iterable[Hashable]) -> Automaton:
    """Büchi acceptance on the states with these names, or on "all"."""
    from quaksmt.model.tabulation import marked

    graph, states = marked(tables, final)
    return from_tables(tables._replace(graph=graph), function, states)


def with_graph(automaton: Automaton, graph: Graph, alphabet: Alphabet | None = None) -> Automaton:
    """The same states and weights on other edges, and perhaps over another alphabet."""
    _, own, weights, names = automaton._tables
    return from_tables(
        Tables(graph, own if alphabet is None else alphabet, weights, names), automaton.value_function
    )


def with_origin(automaton: Automaton, origin: Origin) -> Automaton:
    """How a reader signs the automaton that it has just made."""
    vars(automaton)["_origin"] = origin
    return automaton


def as_flat(argument: object) -> Automaton:
    """Refuse, say, a file name or an expression where a flat automaton belongs."""
    if isinstance(argument, Automaton):
        return argument
    if isinstance(argument, Subject):
        raise UnsupportedError(
            f"here only a flat automaton will do, and not {argument._noun}; {argument._way_to_flat}"
        )
    raise InputError(f"{quoted(argument)} is not an Automaton; read a file with quaksmt.load first")


def require_automata(*arguments: object) -> None:
    for argument in arguments:
        as_flat(argument)
