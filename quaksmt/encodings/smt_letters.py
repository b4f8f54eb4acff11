"""The letter at one position of a lasso, as Boolean variables."""

from collections.abc import Sequence

from quaksmt.encodings.smt_terms import HERE, all_of, any_of, declaration, negated
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError
from quaksmt.model.labels import FIRST_NODE, Labels


def reads(label: int) -> str:
    """The name of the formula that says that `label` admits the letter."""
    return f"reads_{HERE}_{label}"


def _definition(name: str, formula: str) -> str:
    return f"(define-fun {name} () Bool {formula})\n"


class Numbered:
    """A named letter is its number, in binary."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self.bits = [f"bit_{HERE}_{bit}" for bit in range((len(alphabet) - 1).bit_length())]

    def legend(self) -> list[str]:
        names = (f"  letter {label}: {self._alphabet.spell(label)!a}" for label in range(len(self._alphabet)))
        return ["bit_i_b: bit b of the number of the letter at position i", *names]

    def commands(self) -> str:
        labels = range(len(self._alphabet))
        lines = [declaration(bit, "Bool") for bit in self.bits]
        lines += [_definition(reads(label), self._cube(label)) for label in labels]
        if len(labels) < 2 ** len(self.bits):
            lines.append(f"(assert {any_of(map(reads, labels))})\n")
        return "".join(lines)

    def letter(self, values: Sequence[bool]) -> str:
        label = sum(value << bit for bit, value in enumerate(values))
        if label >= len(self._alphabet):
            raise InputError(f"the model names letter {label}, which there is not; solve this very formula")
        return self._alphabet.example(label)

    def _cube(self, label: int) -> str:
        return all_of(name if label >> bit & 1 else negated(name) for bit, name in enumerate(self.bits))


class Valuations:
    """A letter over propositions has a bit for each, and a label is its decision diagram."""

    def __init__(self, alphabet: Labels) -> None:
        self._alphabet = alphabet
        self.bits = [f"bit_{HERE}_{bit}" for bit in range(len(alphabet.propositions))]

    def legend(self) -> list[str]:
        names = (f"  proposition {bit}: {name!a}" for bit, name in enumerate(self._alphabet.propositions))
        return ["bit_i_b: proposition b holds at position i", *names, "node_i_n: a part of some labels"]

    def commands(self) -> str:
        nodes, roots = self._alphabet.decisions()
        names = ["false", "true", *(f"node_{HERE}_{number}" for number in range(len(nodes)))]
        lines = [declaration(bit, "Bool") for bit in self.bits]
        for name, (bit, low, high) in zip(names[FIRST_NODE:], nodes, strict=True):
            # A definition would be expanded at each use, which nests as deep as there are propositions.
            lines.append(declaration(name, "Bool"))
            lines.append(f"(assert (= {name} (ite {self.bits[bit]} {names[high]} {names[low]})))\n")
        return "".join(lines + [_definition(reads(label), names[root]) for label, root in enumerate(roots)])

    def letter(self, values: Sequence[bool]) -> str:
        return self._alphabet.valuation(values)


def letters_of(alphabet: Alphabet) -> Numbered | Valuations:
    return Valuations(alphabet) if isinstance(alphabet, Labels) else Numbered(alphabet)
