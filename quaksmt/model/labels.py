"""The alphabet of HOA: labels are formulas over atomic propositions, and letters are valuations.

The letters are never listed. Labels may overlap; `constructions.classes` makes them disjoint.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from quaksmt.kernel import Formulas
from quaksmt.model.alphabet import Alphabet, mixed_alphabets
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.valuations import read_valuation, spell_name

FALSE, TRUE = 0, 1
FIRST_NODE = 2

_OPEN = 2
_REMEMBERED_LETTERS = 1 << 14


class Decisions(NamedTuple):
    """Labels as shared decision nodes. FALSE is 0, TRUE is 1, and `nodes[i]` is node FIRST_NODE + i."""

    nodes: Sequence[tuple[int, int, int]]
    """(proposition, low, high): `high` where the proposition holds, else `low`. Children come first. No path
    tests a proposition twice, but two labels may test them in different orders."""
    roots: Sequence[int]
    """The node of each label. It may be TRUE, and is never FALSE."""


class Labels(Alphabet):
    """Satisfiable formulas. Either one of them is `t`, or they are `classes`: disjoint, and together true."""

    def __init__(self, propositions: Iterable[str], formulas: Formulas, *, classes: bool = False) -> None:
        self._propositions = tuple(propositions)
        self.formulas = formulas
        self.are_classes = classes

    @property
    def propositions(self) -> tuple[str, ...]:
        return self._propositions

    def __len__(self) -> int:
        return len(self.formulas)

    def decisions(self, labels: Iterable[int] | None = None) -> Decisions:
        """The given labels, by default all, in the form that solvers encode."""
        return Decisions(*self.formulas.decisions(list(range(len(self)) if labels is None else labels)))

    def valuation(self, truth: Iterable[object]) -> str:
        """The letter that gives the propositions these truth values, in their order."""
        pairs = zip(self._names, truth, strict=True)
        return "&".join(name if value else f"!{name}" for name, value in pairs) or "t"

    def spell(self, label: int) -> str:
        if short := self.short_formula(label, self._names):
            return short
        definitions, (root,) = self.definitions([label], self._names)
        return f"{root} where " + ", ".join(f"{alias} = {formula}" for alias, formula in definitions)

    def short_formula(self, label: int, names: Sequence[str]) -> str | None:
        """The label as a disjunction of conjunctions over `names`, unless that would be long."""
        cubes = self.formulas.cubes(label)
        if cubes is None:
            return None
        return " | ".join("&".join(names[p] if p >= 0 else f"!{names[~p]}" for p in c) or "t" for c in cubes)

    def definitions(
        self, labels: Iterable[int], names: Sequence[str]
    ) -> tuple[list[tuple[str, str]], list[str]]:
        """An (alias, formula) for each decision under `labels`, and the alias of each label."""
        nodes, roots = self.decisions(labels)
        aliases = ["f", "t", *(f"@{number}" for number in range(len(nodes)))]
        definitions = []
        for alias, (proposition, low, high) in zip(aliases[FIRST_NODE:], nodes, strict=True):
            cases = (names[proposition], high), (f"!{names[proposition]}", low)
            terms = (test if to == TRUE else f"{test}&{aliases[to]}" for test, to in cases if to != FALSE)
            definitions.append((alias, " | ".join(terms)))
        return definitions, [aliases[root] for root in roots]

    def example(self, label: int) -> str:
        return self.valuation(self.formulas.example(label))

    def admitting(self, letter: str) -> Sequence[int]:
        """The labels that a valuation satisfies. It may omit the propositions that do not matter."""
        return self._remembered(letter)

    def cover(self) -> Sequence[int]:
        return range(len(self)) if self.are_classes else (self.formulas.roots.index(TRUE),)

    def union(self, other: Alphabet) -> "tuple[Alphabet, array[int], array[int]]":
        if not isinstance(other, Labels):
            raise mixed_alphabets()
        number = {
            name: index for index, name in enumerate(dict.fromkeys(self.propositions + other.propositions))
        }
        renamed = [number[name] for name in other.propositions]
        formulas, labels = self.formulas.united(other.formulas, renamed, len(number))
        return Labels(number, formulas), labels[: len(self)], labels[len(self) :]

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "_remembered"}

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(map(spell_name, self.propositions))

    @cached_property
    def _remembered(self) -> Callable[[str], Sequence[int]]:
        return lru_cache(_REMEMBERED_LETTERS)(self._satisfied_by)

    def _satisfied_by(self, letter: str) -> Sequence[int]:
        truth = read_valuation(letter)
        labels, needed = self.formulas.admitting([int(truth.get(name, _OPEN)) for name in self.propositions])
        if needed is not None:
            name = quoted(self._names[needed])[1:-1]
            raise InputError(
                f"the letter {quoted(letter)} does not say whether {name} holds; add &{name} or &!{name}"
            )
        return labels
