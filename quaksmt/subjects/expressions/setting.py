"""Expressions made ready for a search: their atoms on one alphabet, and their values on a word."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from quaksmt.constructions.alignment import align, over_letters
from quaksmt.constructions.restriction import accepting
from quaksmt.graph.lasso import evaluate
from quaksmt.model.alphabet import Letters
from quaksmt.model.atom import are_same
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import Expression, named_atoms
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite
from quaksmt.model.objective import Objectives

Vector = Sequence[Fraction]
"""A value for each quantity."""


class Setting(Objectives):
    def __init__(self, expressions: Sequence[Expression]) -> None:
        super().__init__(expressions)
        self.expressions = expressions
        self._given = [*self.atoms, *self.languages]
        self._letters = _letters_for_propositions(self._given)
        self._values: dict[tuple[int, Word], Value] = {}

    @cached_property
    def aligned(self) -> list[Automaton]:
        """The atoms and then the languages, each over the union of all alphabets."""
        automata = list(map(self._readable, self._given))
        widest = automata[0]
        for automaton in automata[1:]:
            widest = align(widest, automaton)[0]
        return [align(widest, automaton)[1] for automaton in automata]

    @cached_property
    def filters(self) -> list[Automaton]:
        """Automata with acceptance. The words that count are those which all of them accept."""
        atoms, languages = self.aligned[: len(self.atoms)], self.aligned[len(self.atoms) :]
        return [atom for atom in atoms if atom.acceptance] + list(map(accepting, languages))

    def filters_of(self, expression: Expression) -> list[Automaton]:
        """Those of the `filters` that stem from a part of the expressions."""
        leaves = list(expression.leaves())
        sources = [(atom, False) for atom in self.atoms if atom.acceptance] + [
            (x, True) for x in self.languages
        ]
        return [
            kept
            for kept, (source, is_language) in zip(self.filters, sources, strict=True)
            if any(role == is_language and are_same(atom.automaton, source) for atom, role in leaves)
        ]

    def total(self, expression: Expression, word: Word) -> Value:
        """The value of a part of the expressions, as it is written."""
        for (automaton, *_), is_language in expression.leaves():
            if not self.admits(automaton, word) if is_language else self.value(automaton, word) == -inf:
                return -inf
        return expression.value(lambda automaton: finite(self.value(automaton, word)))

    def atom_values(self, word: Word) -> dict[str, Value]:
        return {name: self.value(atom, word) for name, atom in named_atoms(self.expressions).items()}

    @property
    def has_letters(self) -> bool:
        return bool(self.aligned[0].tables.alphabet.cover())

    def extremes(self) -> tuple[Vector, Vector]:
        """The least and the greatest value that each quantity could have."""
        ranges = [
            sorted(sign * self.atoms[atom].value_function.repeating(end) for end in self.atoms[atom].domain)
            for atom, sign, _ in self.quantities
        ]
        return [low for low, _ in ranges], [high for _, high in ranges]

    def value(self, automaton: Automaton, word: Word) -> Value:
        """Of an atom or a language, as it was given."""
        key = id(automaton), word
        if key not in self._values:
            self._values[key] = evaluate(self._readable(automaton), word)
        return self._values[key]

    def admits(self, language: Automaton, word: Word) -> bool:
        value = self.value(language, word)
        return value > -inf if language.acceptance else value == 1

    def vector_on(self, word: Word) -> Vector | None:
        """None if the word is rejected."""
        values = [value for atom in self.atoms if isinstance(value := self.value(atom, word), Fraction)]
        is_accepted = len(values) == len(self.atoms) and all(self.admits(x, word) for x in self.languages)
        return self.vector(values) if is_accepted else None

    def _readable(self, automaton: Automaton) -> Automaton:
        return automaton if self._letters is None else over_letters(automaton, self._letters)


def _letters_for_propositions(automata: Sequence[Automaton]) -> Letters | None:
    """All named letters, if some automata read those and others read propositions."""
    named = [automaton for automaton in automata if automaton.propositions is None]
    if len(named) in (0, len(automata)):
        return None
    return Letters(dict.fromkeys(letter for automaton in named for letter in automaton.alphabet))
