"""Expressions made ready for a search: their atoms on one alphabet, and their values on a word."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from quaksmt.constructions.alignment import align_all, over_letters
from quaksmt.constructions.rejection import plain_if_total
from quaksmt.constructions.restriction import accepting
from quaksmt.graph.lasso import evaluate
from quaksmt.model.alphabet import Letters
from quaksmt.model.atom import place_among
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import Expression, named_atoms
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite
from quaksmt.model.objective import Objectives, SignedAtom
from quaksmt.subjects.expressions.runs import Runs, runs_weigh_alike
from quaksmt.subjects.expressions.subgraph import Subgraph

Vector = Sequence[Fraction]
"""A value for each quantity."""


class Setting(Objectives):
    def __init__(self, expressions: Sequence[Expression]) -> None:
        super().__init__(expressions)
        self.expressions = expressions
        self._reading = _AlignedAtoms(self.atoms, self.languages)

    @property
    def aligned(self) -> list[Automaton]:
        """The atoms and then the languages, each over the union of all alphabets."""
        return self._reading.aligned

    @property
    def filters(self) -> list[Automaton]:
        """Automata with acceptance. The words that count are those which all of them accept."""
        return list(self._reading.filters.values())

    def filters_of(self, expression: Expression) -> list[Automaton]:
        """The `filters` that stem from this part of the expressions."""
        places = {
            len(self.atoms) + place_among(atom.automaton, self.languages)
            if is_language
            else place_among(atom.automaton, self.atoms)
            for atom, is_language in expression._without_cheapest._leaves()
        }
        return [kept for place, kept in self._reading.filters.items() if place in places]

    def runs(self) -> Subgraph:
        """The whole product of the quantities and the filters."""
        key, known = tuple(self.quantities), self._reading.products
        if key not in known:
            known.clear()
            runs = Runs([(self.aligned[atom], sign) for atom, sign, _ in key], self.filters)
            known[key] = Subgraph.whole(runs)
        return known[key]

    def why_inexact(self, atom: int) -> str | None:
        """Why a product may overrate a word if this atom counts against, or None if it cannot."""
        if runs_weigh_alike(self.aligned[atom]):
            return None
        side = "against" if self.signs[atom] > 0 else "for"
        return f"{self.names[atom]} is nondeterministic and counts {side} the objective"

    def total(self, expression: Expression, word: Word) -> Value:
        """The value of a part of the expressions, as it is written."""
        for (automaton, *_), is_language in expression._without_cheapest._leaves():
            if not self.admits(automaton, word) if is_language else self.value(automaton, word) == -inf:
                return -inf
        return expression._value(lambda automaton: finite(self.value(automaton, word)))

    def atom_values(self, word: Word) -> dict[str, Value]:
        atoms = named_atoms([Expression._of(whole)._without_cheapest for whole in self.expressions])
        values = {name: self.value(atom.automaton, word) for name, atom in atoms.items()}
        return {name: -x if atoms[name].mirror_of and x > -inf else x for name, x in values.items()}

    @property
    def has_letters(self) -> bool:
        return bool(self.aligned[0]._tables.alphabet.cover())

    def extremes(self) -> tuple[Vector, Vector]:
        """The least and the greatest value that each quantity could have."""
        ends = [
            self.atoms[atom].value_function.bounds(*self.atoms[atom].domain) for atom, *_ in self.quantities
        ]
        ranges = [sorted(q.sign * end for end in pair) for q, pair in zip(self.quantities, ends, strict=True)]
        return [low for low, _ in ranges], [high for _, high in ranges]

    def value(self, automaton: Automaton, word: Word) -> Value:
        """The value of an atom or a language, as it was given."""
        return self._reading.value(automaton, word)

    def admits(self, language: Automaton, word: Word) -> bool:
        value = self.value(language, word)
        return value > -inf if language.rejects else value == 1

    def vector_on(self, word: Word) -> Vector | None:
        """The value of each quantity on the word; None if the word is rejected."""
        values = [value for atom in self.atoms if isinstance(value := self.value(atom, word), Fraction)]
        is_accepted = len(values) == len(self.atoms) and all(self.admits(x, word) for x in self.languages)
        return self.vector(values) if is_accepted else None


class _AlignedAtoms:
    """How the automata read one word together. Settings that differ only in their aim share this work."""

    def __init__(self, atoms: Sequence[Automaton], languages: Sequence[Automaton]) -> None:
        self._given, self._atoms = [*atoms, *languages], len(atoms)
        self._letters = _letters_for_propositions(self._given)
        self._values: dict[tuple[int, Word], tuple[Value, Automaton]] = {}
        """Each holds on to its automaton, so that no other can get its id."""
        self.products: dict[tuple[SignedAtom, ...], Subgraph] = {}
        """The latest one."""

    @cached_property
    def aligned(self) -> list[Automaton]:
        aligned = align_all(list(map(self._readable, self._given)))
        return [*map(plain_if_total, aligned[: self._atoms]), *aligned[self._atoms :]]

    @cached_property
    def filters(self) -> dict[int, Automaton]:
        """The automata that must accept a word, by their places in `aligned`."""
        placed = enumerate(self.aligned)
        return {place: accepting(a) for place, a in placed if place >= self._atoms or a.rejects}

    def value(self, automaton: Automaton, word: Word) -> Value:
        if (key := (id(automaton), word)) not in self._values:
            self._values[key] = evaluate(self._readable(automaton), word), automaton
        return self._values[key][0]

    def _readable(self, automaton: Automaton) -> Automaton:
        return automaton if self._letters is None else over_letters(automaton, self._letters)


def _letters_for_propositions(automata: Sequence[Automaton]) -> Letters | None:
    """All named letters, if some automata read those and others read propositions."""
    named = [automaton for automaton in automata if automaton.propositions is None]
    if len(named) in (0, len(automata)):
        return None
    return Letters(dict.fromkeys(letter for automaton in named for letter in automaton.alphabet))
