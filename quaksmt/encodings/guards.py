"""When an edge may be taken, as a circuit that is built once and copied to every position of a word.

The circuit's inputs are the bits of a letter and the choice of a threshold. Over propositions the bits are
the propositions. Named letters are numbered in binary, and a number past the end stands for the last letter.
So every assignment of the bits is a letter, and no letter is ever listed.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from quaksmt.encodings import cnf
from quaksmt.encodings.cnf import ClauseSet, batches
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.bits import constant_bits, is_at_least
from quaksmt.model.labels import Labels
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Model

Position = Sequence[int]
"""A copy of the circuit: at index g, the literal of the formula that says whether guard g holds."""

_LITERALS_PER_GATE = 7


class Guards:
    """A guard is a literal of `aig`. All guards must be made before the first position is."""

    def __init__(self, alphabet: Alphabet, thresholds: int = 1) -> None:
        self.alphabet, self.aig = alphabet, Aig()
        self.among_first = [FALSE, *(self.aig.variable() for _ in range(thresholds - 1)), TRUE]
        """At index n: is the chosen threshold one of the n lowest? These are the same at every position."""
        width = (
            len(alphabet.propositions) if isinstance(alphabet, Labels) else (len(alphabet) - 1).bit_length()
        )
        self.bits = [self.aig.variable() for _ in range(width)]
        self._of_labels: dict[tuple[int, ...], int] = {}
        self._account, self._counted = ClauseSet(len), self.aig.nodes

    def new_work(self, entries: int = 0) -> int:
        """As `ClauseSet.new_work`, for the gates that were made since the last call."""
        self._account.size += _LITERALS_PER_GATE * (self.aig.nodes - self._counted)
        self._counted = self.aig.nodes
        return self._account.new_work(entries)

    def prepare(self, labels: Iterable[int]) -> Work[None]:
        """Get ready for guards on `labels`. Over propositions, each decision node becomes a multiplexer."""
        if not isinstance(self.alphabet, Labels):
            return
        used = sorted(labels)
        nodes, roots = self.alphabet.decisions(used)
        gates = [FALSE, TRUE]
        for batch in batches(nodes):
            for proposition, low, high in batch:
                gates.append(self.aig.select(self.bits[proposition], gates[high], gates[low]))
            yield self.new_work()
        self._of_labels.update(((label,), gates[root]) for label, root in zip(used, roots, strict=True))

    def reading(self, labels: tuple[int, ...]) -> int:
        """The guard that one of `labels` admits the letter."""
        if labels not in self._of_labels:
            self._of_labels[labels] = self._union(labels)
        return self._of_labels[labels]

    def word(self, formula: ClauseSet, length: int) -> Work[list[Position]]:
        """Put the choice of a threshold and `length` letters into `formula`."""
        choice = [formula.variable() for _ in self.among_first[1:-1]]
        for fewer, more in pairwise(choice):
            formula.add((-fewer, more))
        formula.heading("the letters, each followed by the gates of its guards")
        word = []
        for _ in range(length):
            word.append((yield from self._position(formula, choice)))
        return word

    def letter(self, bits: Sequence[bool]) -> str:
        if isinstance(self.alphabet, Labels):
            return self.alphabet.valuation(bits)
        number = sum(bit << place for place, bit in enumerate(bits))
        return self.alphabet.example(min(number, len(self.alphabet) - 1))

    def spell(self, position: Position, model: Model) -> str:
        """The letter that `model` puts at `position`."""
        return self.letter([position[bit] in model for bit in self.bits])

    def _position(self, formula: ClauseSet, choice: Sequence[int]) -> Work[Position]:
        own = (formula.variable() for _ in range(self.aig.nodes - 1 - len(choice)))
        position = [literal for node in (cnf.FALSE, *choice, *own) for literal in (node, -node)]
        yield formula.new_work(len(position) // 8)
        for batch in batches(range(2, len(position), 2)):
            for gate in batch:
                if operands := self.aig.operands(gate):
                    output, left, right = position[gate], position[operands[0]], position[operands[1]]
                    for clause in (-output, left), (-output, right), (output, -left, -right):
                        formula.add(clause)
            yield formula.new_work()
        return position

    def _union(self, labels: tuple[int, ...]) -> int:
        is_named = not isinstance(self.alphabet, Labels)
        if is_named and len(labels) == 1:
            return self._numbered(labels[0])
        if is_named and 2 * len(labels) > len(self.alphabet):
            others = set(range(len(self.alphabet))).difference(labels)
            return self.aig.any(self.reading((label,)) for label in others) ^ 1
        return self.aig.any(self.reading((label,)) for label in labels)

    def _numbered(self, letter: int) -> int:
        """The guard that the bits number this letter."""
        if letter == len(self.alphabet) - 1:
            return is_at_least(self.aig, self.bits, constant_bits(letter))
        return self.aig.all(bit ^ (~letter >> place & 1) for place, bit in enumerate(self.bits))
