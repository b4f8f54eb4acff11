"""The letter at one position of a lasso, and the circuit of its guards, in SMT-LIB."""

from quaksmt.encodings.guards import Guards
from quaksmt.encodings.smt_terms import HERE, declaration, negated
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.work import finish


def reads(label: int) -> str:
    """The name of the formula that says that `label` admits the letter."""
    return f"reads_{HERE}_{label}"


class LetterFormula:
    def __init__(self, alphabet: Alphabet) -> None:
        self.guards = Guards(alphabet)
        self.bits = [f"bit_{HERE}_{place}" for place in range(len(self.guards.bits))]

    def legend(self) -> list[str]:
        alphabet = self.guards.alphabet
        if alphabet.propositions is None:
            names = (f"  letter {label}: {name!a}" for label, name in enumerate(alphabet.spellings()))
            return ["bit_i_b: bit b of the number of the letter at position i", *names]
        names = (f"  proposition {bit}: {name!a}" for bit, name in enumerate(alphabet.propositions))
        return ["bit_i_b: proposition b holds at position i", *names, "node_i_n: a part of some labels"]

    def commands(self) -> str:
        aig, labels = self.guards.aig, range(len(self.guards.alphabet))
        finish(self.guards.prepare(labels))
        roots = [self.guards.reading((label,)) for label in labels]
        nodes = ["false", *self.bits, *(f"node_{HERE}_{n}" for n in range(1 + len(self.bits), aig.nodes))]
        term = [text for name in nodes for text in (name, negated(name))]
        # A defined gate would be expanded at each use, which nests as deep as there are propositions.
        lines = [declaration(name, "Bool") for name in nodes[1:]]
        for gate in range(2, len(term), 2):
            if operands := aig.operands(gate):
                lines.append(f"(assert (= {term[gate]} (and {term[operands[0]]} {term[operands[1]]})))\n")
        lines += (f"(define-fun {reads(label)} () Bool {term[root]})\n" for label, root in enumerate(roots))
        return "".join(lines)
