"""The nested automaton."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType

from quaksmt.kernel import TooComplexError, has_overlap, joined_edges
from quaksmt.model.automaton import Automaton, OmegaAutomaton, require_automata
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.labels import Labels
from quaksmt.model.nested_function import AnyFunction, Inner, NestedFunction
from quaksmt.model.numbers import spell
from quaksmt.model.subject import Subject, SubjectType


class Part:
    """The parent or a child, for code that follows one word through it."""

    def __init__(self, automaton: Automaton) -> None:
        self._tables = automaton._tables
        self._moves: dict[tuple[int, str], list[tuple[Fraction, int]]] = {}
        self.is_final = [automaton.final is None or state in automaton.final for state in automaton.states]
        self._edges: list[list[tuple[int, int, int]]] = [[] for _ in automaton.states]
        for label, rank, source, target in zip(*self._tables.graph.columns(), strict=True):
            self._edges[source].append((label, rank, target))

    def moves(self, state: int, letter: str) -> list[tuple[Fraction, int]]:
        """The weight and target of each edge from `state` on `letter`. State 0 is initial."""
        if (state, letter) not in self._moves:
            _, alphabet, weights, _ = self._tables
            admitting = set(alphabet.admitting(letter))
            steps = dict.fromkeys(
                (rank, target) for label, rank, target in self._edges[state] if label in admitting
            )
            self._moves[state, letter] = [(weights[rank], target) for rank, target in steps]
        return self._moves[state, letter]

    @cached_property
    def is_deterministic(self) -> bool:
        graph, alphabet, _, _ = self._tables
        if isinstance(alphabet, Labels) and not alphabet.are_classes:
            with suppress(TooComplexError):
                return not has_overlap(*joined_edges(graph.as_plain(), alphabet.formulas))
            return False
        return all(len(set(edges)) == len({label for label, _, _ in edges}) for edges in self._edges)

    @cached_property
    def stops_once(self) -> bool:
        """Can no run that has read a letter pass one final state and reach another?"""
        stops = {target for edges in self._edges for *_, target in edges if self.is_final[target]}
        later = [target for stop in stops for *_, target in self._edges[stop]]
        seen = set(later)
        for state in later:
            later += (fresh := {target for *_, target in self._edges[state]} - seen)
            seen |= fresh
        return not any(map(self.is_final.__getitem__, seen))


class NestedAutomaton(Subject):
    """An immutable automaton whose weights come from the *children* that it calls.

    A weight of the `parent` names the child to call, counted from 1, and 0 calls none. A child starts on the
    calling letter, and may stop in any of its final states. A run accepts if the parent is final and calls
    infinitely often, and every child stops. The value function is written "Outer/Inner". Those of the parts
    play no role, and the parent may have any acceptance, or none. All parts read named letters, or all read
    propositions. Building one takes a pass over the weights.

    >>> import quaksmt as qs
    >>> parent = qs.Automaton([("request", 1, "p", "p"), ("grant", 0, "p", "p")], "Sup")
    >>> waiting = qs.Automaton([("request", 1, "q", "q"), ("grant", 0, "q", "done")], "Sup", final=["done"])
    >>> response = NestedAutomaton(parent, [waiting], "LimSupAvg/SumPlus")
    >>> qs.evaluate(response, qs.Lasso(loop=["request", "request", "grant"]))
    Fraction(3, 2)
    """

    _type, _noun, _way_to_flat = SubjectType.NESTED, "a nested automaton", "flatten it"

    parent: Automaton
    children: Mapping[int, Automaton]
    value_function: NestedFunction

    def __init__(
        self,
        parent: Automaton,
        children: Iterable[Automaton | None] | Mapping[int, Automaton],
        value_function: AnyFunction | str,
    ) -> None:
        """`children` lists them from child 1 on, perhaps after None for the dummy; or it maps numbers to
        them."""
        function, numbered = NestedFunction.parse(value_function), _numbered(children)
        require_automata(parent, *numbered.values())
        if any((child.propositions is None) != (parent.propositions is None) for child in numbered.values()):
            raise UnsupportedError(
                "some parts read propositions and others named letters; give all the one or the other"
            )
        if isinstance(parent, OmegaAutomaton):
            raise UnsupportedError(
                "this parent only accepts or rejects, and has no weights to call a child by; give it some"
            )
        if parent.rejects and parent.final is None:
            from quaksmt.model.recasting import with_final_states

            parent = with_final_states(parent)
        for weight in used_weights(parent):
            check_call(weight, numbered)
        for number, child in numbered.items():
            check_child(number, child)
            for weight in used_weights(child):
                check_sign(weight, number, function)
        vars(self).update(parent=parent, children=MappingProxyType(numbered), value_function=function)

    @cached_property
    def alphabet(self) -> tuple[str, ...]:
        """The letters of all parts; over propositions, their labels as formulas."""
        return tuple(
            dict.fromkeys(x for part in (self.parent, *self.children.values()) for x in part.alphabet)
        )

    @property
    def propositions(self) -> tuple[str, ...] | None:
        """The propositions of the parent and all children; None if the letters are names."""
        names = (name for part in self._constituents() for name in part.propositions or ())
        return None if self.parent.propositions is None else tuple(dict.fromkeys(names))

    @cached_property
    def _parts(self) -> Mapping[int, Part]:
        """The children by their numbers, and the parent as number 0."""
        return {number: Part(part) for number, part in {0: self.parent, **self.children}.items()}

    @cached_property
    def _is_deterministic(self) -> bool:
        """Has no word two runs? So no child may have a choice of where to stop."""
        parent, *children = self._parts.values()
        return parent.is_deterministic and all(
            child.is_deterministic and child.stops_once for child in children
        )

    def with_value_function(self, value_function: AnyFunction | str) -> "NestedAutomaton":
        """The same parts, valued another way."""
        return NestedAutomaton(self.parent, self.children, value_function)

    def _identity(self) -> tuple[Hashable, ...]:
        parts = {0: self.parent, **self.children}.items()
        return self.value_function, frozenset(
            (
                number,
                part.initial,
                frozenset(part.transitions),
                frozenset(part.states) if part.final is None else part.final,
            )
            for number, part in parts
        )

    def __reduce__(self) -> tuple[object, ...]:
        return NestedAutomaton, (self.parent, dict(self.children), self.value_function)

    def _constituents(self) -> list[Automaton]:
        return [self.parent, *self.children.values()]

    def __repr__(self) -> str:
        children = "1 child" if len(self.children) == 1 else f"{len(self.children)} children"
        return f"<NestedAutomaton {self.value_function}: {len(self.parent.states)} states, {children}>"


def used_weights(part: Automaton) -> list[Fraction]:
    """The weights that some edge has, in increasing order."""
    return [part._tables.weights[rank] for rank in sorted(set(part._tables.graph.columns()[1]))]


def check_call(weight: Fraction, children: Collection[int]) -> None:
    if weight and weight not in children:
        known = ", ".join(map(str, [0, *sorted(children)][:20]))
        raise InputError(
            f"the parent calls child {spell(weight)}, which does not exist; add it, or call one of {known}"
        )


def check_child(number: int, child: Automaton) -> None:
    if not child.final:
        raise InputError(f"child {number} has no final state, so it never stops; give it one")


def check_sign(weight: Fraction, number: int, function: NestedFunction) -> None:
    if (function.inner is Inner.SUM_PLUS and weight < 0) or (
        function.inner is Inner.SUM_MINUS and weight > 0
    ):
        raise InputError(
            f"child {number} has the weight {spell(weight)}, which has the wrong sign for "
            f"{function.inner.value}; change it, or use SumB"
        )


def _numbered(children: Iterable[Automaton | None] | Mapping[int, Automaton]) -> dict[int, Automaton]:
    if not isinstance(children, Iterable) or isinstance(children, str):
        raise InputError(f"{quoted(children)} is not a list of children; write it like [child]")
    if isinstance(children, Mapping):
        pairs: list[tuple[int, Automaton | None]] = list(children.items())
    else:
        listed = list(children)
        pairs = list(enumerate(listed, 0 if listed and listed[0] is None else 1))
    numbered = {number: child for number, child in pairs if child is not None}
    for number in numbered:
        if not isinstance(number, int) or number < 1:
            raise InputError(f"{quoted(number)} is not the number of a child; count them from 1")
    return dict(sorted(numbered.items()))
