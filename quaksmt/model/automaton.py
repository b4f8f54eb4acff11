"""The automaton."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.display import Displayable
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import Number, exact
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.model.weights import ZERO_AND_ONE, Weights, rank_weights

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


class Automaton(Arithmetic, Displayable):
    """An immutable automaton with exact weights.

    A word's value is the supremum, over its runs, of the value function of the run's weights. A missing
    transition leads to an implicit sink, and that step and all later ones weigh the *floor*: the least of
    the weights and of the declared `domain`. The initial state is by default the first source.
    Building one takes a pass over the transitions, and sorts the distinct weights.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", "5/2", "q", "q")], "LimInfAvg")
    >>> power.alphabet, power.domain
    (('hi', 'lo'), (Fraction(5, 2), Fraction(6, 1)))
    """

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
    ) -> None:
        vars(self).update(
            value_function=ValueFunction.parse(value_function),
            tables=_tabulate(_checked_transitions(transitions), initial, _checked_domain(domain)),
        )

    @cached_property
    def tables(self) -> Tables:
        """Not part of the public interface. A `written` automaton is translated at their first use."""
        from quaksmt.model.translation import buchi_tables

        assert self.written is not None
        return buchi_tables(self.written)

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
        return (self.written or self.tables).alphabet.propositions

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """Each (letter, weight, source, target). They are listed on first use; no question needs them."""
        letters, weights, states = self.alphabet, list(self.tables.weights), self.states
        return tuple(
            Transition(letters[label], weights[rank], states[source], states[target])
            for label, rank, source, target in zip(*self.tables.graph.columns(), strict=True)
        )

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
            return from_tables(self.tables, function, self.acceptance)
        if function != LIM_SUP:
            kind = "universal branching" if self.written.conjunctions else "this acceptance condition"
            raise UnsupportedError(
                f"an automaton with {kind} has no weights to value by {function}: its words have the "
                "value 1 if accepted and else 0; give no value function, or LimSup"
            )
        return self

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an Automaton is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an Automaton is immutable; build a new one")

    def __reduce__(self) -> tuple[object, ...]:
        if self.written:
            return from_written, (self.written,)
        return from_tables, (self.tables, self.value_function, self.acceptance)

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
        source = self.written or self.tables
        states, graph = len(source.names), source.graph
        return f"<Automaton {self.value_function}: {states} states, {graph.edges} transitions>"


def from_tables(
    tables: Tables, value_function: ValueFunction, acceptance: "Acceptance | None" = None
) -> Automaton:
    """How readers and constructions make an automaton, with no work per transition."""
    automaton = Automaton.__new__(Automaton)
    vars(automaton).update(value_function=value_function, tables=tables, acceptance=acceptance)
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


def require_automata(*arguments: object) -> None:
    """Refuse, say, a file name where an automaton belongs."""
    for argument in arguments:
        if not isinstance(argument, Automaton):
            raise InputError(f"{quoted(argument)} is not an Automaton; read a file with quaksmt.load first")


def _checked_transitions(transitions: Iterable[tuple[str, Number, Hashable, Hashable]]) -> list[Transition]:
    if isinstance(transitions, str) or not isinstance(transitions, Iterable):
        raise InputError(f"{quoted(transitions)} is not a list of transitions; read text with quaksmt.loads")
    checked = []
    for position, transition in enumerate(transitions, start=1):
        try:
            letter, weight, source, target = transition
            hash((source, target))
            if not isinstance(letter, str):
                raise InputError(f"the letter {quoted(letter)} is not a str; convert it with str()")
            checked.append(Transition(letter, exact(weight), source, target))
        except InputError as error:
            raise error.at(f"transition {position}") from None
        except (TypeError, ValueError):
            raise InputError(
                f"transition {position}: {quoted(transition)} is malformed; "
                "give (letter, weight, source, target) with hashable states"
            ) from None
    return checked


def _checked_domain(domain: tuple[Number, Number] | None) -> list[Fraction]:
    if domain is None:
        return []
    bounds = [exact(bound, "bound") for bound in domain] if isinstance(domain, tuple | list) else []
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise InputError(f"the domain {quoted(domain)} is malformed; give (low, high) with low at most high")
    return bounds


def _tabulate(transitions: list[Transition], initial: Hashable | None, bounds: list[Fraction]) -> Tables:
    if initial is None and not transitions:
        raise InputError("an automaton needs a state; give a transition, or `initial`")
    try:
        hash(initial)
    except TypeError:
        raise InputError(f"the initial state {quoted(initial)} is not hashable; give one state") from None
    ends = dict.fromkeys(state for transition in transitions for state in transition[2:])
    if transitions and initial is not None and initial not in ends:
        raise InputError(f"the initial state {quoted(initial)} is in no transition; check its spelling")
    names = tuple(ends if initial is None else {initial: None} | ends)
    number = {state: index for index, state in enumerate(names)}
    letters = Letters(dict.fromkeys(transition.letter for transition in transitions))
    values = [transition.weight for transition in transitions] + bounds
    weights, ranks = rank_weights([value.as_integer_ratio() for value in values] or [(0, 1)])
    graph = Graph(
        len(names),
        len(letters),
        [letters.admitting(transition.letter)[0] for transition in transitions],
        ranks[: len(transitions)],
        [number[transition.source] for transition in transitions],
        [number[transition.target] for transition in transitions],
    )
    return Tables(graph, letters, weights, names)
