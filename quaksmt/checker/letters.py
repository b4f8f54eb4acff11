"""Sets of letters, called *guards*. Each is an int, and the empty one is 0."""

import re
from collections.abc import Sequence
from functools import cache, reduce

_TOKEN = r'"(?:\\.|[^"\\])*"|[^\s!&|,="]+|[!&|,=]'


class Names:
    """Named letters. A guard has a bit for each."""

    def __init__(self, names: Sequence[str]) -> None:
        self.bit = {name: 1 << place for place, name in enumerate(dict.fromkeys(names))}
        self.all = (1 << len(self.bit)) - 1

    def letter(self, spelt: str) -> int:
        """The guard of one letter, as a certificate spells it."""
        return self.bit.get(spelt, 0)

    def label(self, text: str, propositions: Sequence[str] | None) -> int:
        """Beside named letters, a formula admits the letter x if it holds when only x does."""
        if propositions is None:
            return self.bit[text]
        formulas = Valuations(propositions)
        guard = formulas.label(text, propositions)
        return sum(bit for name, bit in self.bit.items() if formulas.both(guard, formulas.letter([name])))

    def both(self, one: int, other: int) -> int:
        return one & other

    def either(self, one: int, other: int) -> int:
        return one | other

    def without(self, one: int, other: int) -> int:
        return one & ~other


class Valuations:
    """Valuations of propositions. A guard is a node of an ordered decision diagram (Bryant, 1986)."""

    all = 1

    def __init__(self, propositions: Sequence[str]) -> None:
        self.level = {name: level for level, name in enumerate(dict.fromkeys(propositions))}
        self.nodes = [(len(self.level), 0, 0), (len(self.level), 1, 1)]
        self._number: dict[tuple[int, int, int], int] = {}
        self._choose = cache(self._if_then_else)

    def letter(self, true: Sequence[str]) -> int:
        """The guard of the one valuation in which these propositions hold."""
        guard = 1
        for name, level in reversed(self.level.items()):
            guard = self._node(level, 0, guard) if name in true else self._node(level, guard, 0)
        return guard

    def label(self, text: str, propositions: Sequence[str] | None) -> int:
        """A disjunction of conjunctions, perhaps followed by `where @0 = …, @1 = …`."""
        main, *definitions = _split(re.findall(_TOKEN, text), ",")
        if "=" in main:
            main, definitions = main[:1], [main[2:], *definitions]
        aliases = {"t": 1, "f": 0}

        def literal(tokens: list[str]) -> int:
            word = tokens[-1]
            name = re.sub(r"\\(.)", r"\1", word[1:-1]) if word[0] == '"' else word
            guard = aliases[word] if word in aliases else self._node(self.level[name], 0, 1)
            return self.without(1, guard) if tokens[0] == "!" else guard

        for alias, _, *formula in [*definitions, ["", "=", *main]]:
            cubes = (
                reduce(self.both, map(literal, _split(cube, "&")[::-1])) for cube in _split(formula, "|")
            )
            aliases[alias] = reduce(self.either, cubes)
        return aliases[""]

    def both(self, one: int, other: int) -> int:
        return self._choose(one, other, 0)

    def either(self, one: int, other: int) -> int:
        return self._choose(one, 1, other)

    def without(self, one: int, other: int) -> int:
        return self._choose(other, 0, one)

    def _if_then_else(self, test: int, then: int, otherwise: int) -> int:
        """It recurses once for each proposition, of which there are at most `views.MAX_PROPOSITIONS`."""
        if test <= 1 or then == otherwise:
            return then if test else otherwise
        level = min(self.nodes[node][0] for node in (test, then, otherwise))
        halves = (self.nodes[n][1:] if self.nodes[n][0] == level else (n, n) for n in (test, then, otherwise))
        return self._node(level, *(self._choose(*half) for half in zip(*halves, strict=True)))

    def _node(self, level: int, low: int, high: int) -> int:
        if low != high and self._number.setdefault((level, low, high), len(self.nodes)) == len(self.nodes):
            self.nodes.append((level, low, high))
        return low if low == high else self._number[level, low, high]


Letters = Names | Valuations


def _split(tokens: list[str], separator: str) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for token in tokens:
        if token == separator:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
