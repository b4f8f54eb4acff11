"""When an edge may be taken, as a circuit that is built once and copied to every position of a word.

The circuit's inputs are the bits of a letter and the choice of a threshold. Over propositions the bits are
the propositions. Named letters are numbered in binary, and a number past the end stands for the last letter.
So every assignment of the bits is a letter, and no letter is ever listed.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from quaksmt.encodings.cnf import FALSE, TRUE, Formula, batches
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.labels import Labels
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Model

Position = Sequence[int]
"""A copy of the circuit: at index g, which may be negative, the literal that says whether guard g holds."""


class Guards:
    """A guard is a literal of the circuit. All guards must be made before the first position is."""

    def __init__(self, alphabet: Alphabet, thresholds: int) -> None:
        self.alphabet = alphabet
        self._clauses: list[Sequence[int]] = []
        self.circuit = Formula(self._clauses.append)
        self._clauses.clear()  # every formula says for itself that TRUE is true
        self.among_first = [FALSE, *(self.circuit.variable() for _ in range(thresholds - 1)), TRUE]
        """At index n: is the chosen threshold one of the n lowest? These are the same at every position."""
        self._shared = self.circuit.variables
        width = (
            len(alphabet.propositions) if isinstance(alphabet, Labels) else (len(alphabet) - 1).bit_length()
        )
        self.bits = [self.circuit.variable() for _ in range(width)]
        self._gates: dict[frozenset[int], int] = {}
        self._of_labels: dict[tuple[int, ...], int] = {}

    def prepare(self, labels: Iterable[int]) -> Work[None]:
        """Get ready for guards on `labels`. Over propositions, each decision node becomes a gate."""
        if not isinstance(self.alphabet, Labels):
            return
        used = sorted(labels)
        nodes, roots = self.alphabet.decisions(used)
        gates = [FALSE, TRUE]
        for batch in batches(nodes):
            for proposition, low, high in batch:
                gates.append(self._decision(self.bits[proposition], gates[low], gates[high]))
            yield self.circuit.new_work()
        self._of_labels.update(((label,), gates[root]) for label, root in zip(used, roots, strict=True))

    def reading(self, labels: tuple[int, ...]) -> int:
        """The guard that one of `labels` admits the letter."""
        if labels not in self._of_labels:
            self._of_labels[labels] = self._union(labels)
        return self._of_labels[labels]

    def all_of(self, guards: Iterable[int]) -> int:
        """The guard that holds exactly when all of `guards` do."""
        inputs = frozenset(guards) - {TRUE}
        if FALSE in inputs or any(-guard in inputs for guard in inputs):
            return FALSE
        if len(inputs) <= 1:
            return next(iter(inputs), TRUE)
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.circuit.variable()
            self.circuit.add([gate, *(-guard for guard in inputs)])
            for guard in inputs:
                self.circuit.add((-gate, guard))
        return self._gates[inputs]

    def word(self, formula: Formula, length: int) -> Work[list[Position]]:
        """Put the choice of a threshold and `length` letters into `formula`, which must be new."""
        assert formula.variables == TRUE
        formula.variables = self._shared
        for fewer, more in pairwise(self.among_first[1:-1]):
            formula.add((-fewer, more))
        formula.heading("the letters, each followed by the gates of its guards")
        word = []
        for _ in range(length):
            word.append((yield from self._position(formula)))
        return word

    def spell(self, position: Position, model: Model) -> str:
        """The letter that `model` puts at `position`."""
        bits = [position[bit] in model for bit in self.bits]
        if isinstance(self.alphabet, Labels):
            return self.alphabet.valuation(bits)
        number = sum(bit << place for place, bit in enumerate(bits))
        return self.alphabet.example(min(number, len(self.alphabet) - 1))

    def _position(self, formula: Formula) -> Work[Position]:
        own = range(formula.variables + 1, formula.variables + 1 + self.circuit.variables - self._shared)
        formula.variables += len(own)
        variables = [*range(1, self._shared + 1), *own]
        position = [0, *variables, *(-variable for variable in reversed(variables))]
        yield formula.new_work(len(variables) // 4)
        for batch in batches(self._clauses):
            for clause in batch:
                formula.add([position[literal] for literal in clause])
            yield formula.new_work()
        return position

    def _decision(self, bit: int, low: int, high: int) -> int:
        if low == high:
            return low
        # With a constant child, one gate does for three.
        if TRUE in (low, high):
            return -self.all_of((-bit, -low) if high == TRUE else (bit, -high))
        return -self.all_of((-self.all_of((bit, high)), -self.all_of((-bit, low))))

    def _union(self, labels: tuple[int, ...]) -> int:
        is_named = not isinstance(self.alphabet, Labels)
        if is_named and len(labels) == 1:
            return self._numbered(labels[0])
        if is_named and 2 * len(labels) > len(self.alphabet):
            others = set(range(len(self.alphabet))).difference(labels)
            return self.all_of(-self.reading((label,)) for label in others)
        return -self.all_of(-self.reading((label,)) for label in labels)

    def _numbered(self, letter: int) -> int:
        """The guard that the bits number this letter."""
        digits = [bit if letter >> place & 1 else -bit for place, bit in enumerate(self.bits)]
        if letter < len(self.alphabet) - 1:
            # Many letters share each half of their digits.
            half = len(digits) // 2
            return self.all_of((self.all_of(digits[:half]), self.all_of(digits[half:])))
        at_least = TRUE
        for digit in digits:
            at_least = self.all_of((digit, at_least)) if digit > 0 else -self.all_of((digit, -at_least))
        return at_least
