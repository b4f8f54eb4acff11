"""Boolean functions as an and-inverter graph.

A literal is an int, as in AIGER: 0 is false, 1 is true, and `literal ^ 1` is the negation.
"""

from collections.abc import Iterable, Mapping, Sequence

from quaksmt import kernel

FALSE, TRUE = 0, 1


class Aig(kernel.Aig):
    """It only grows, so a literal keeps its meaning, and circuits that derive from one another share it.

    >>> aig = Aig()
    >>> a, b = aig.variable(), aig.variable()
    >>> aig.either(a, b) == aig.both(b ^ 1, a ^ 1) ^ 1, aig.differ(a, a) == FALSE
    (True, True)
    """

    def either(self, left: int, right: int) -> int:
        return self.both(left ^ 1, right ^ 1) ^ 1

    def implies(self, premise: int, conclusion: int) -> int:
        return self.both(premise, conclusion ^ 1) ^ 1

    def differ(self, left: int, right: int) -> int:
        # With the signs taken out, a parity and its negation share their gates.
        sign, left, right = (left ^ right) & 1, left & ~1, right & ~1
        return self.both(self.both(left, right) ^ 1, self.either(left, right)) ^ sign

    def agree(self, left: int, right: int) -> int:
        return self.differ(left, right) ^ 1

    def select(self, condition: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        return self.either(self.both(condition, then), self.both(condition ^ 1, otherwise))

    def all(self, literals: Iterable[int]) -> int:
        """The conjunction, as a balanced tree."""
        level = list(literals) or [TRUE]
        while len(level) > 1:
            level = [*map(self.both, level[::2], level[1::2]), *level[len(level) & ~1 :]]
        return level[0]

    def any(self, literals: Iterable[int]) -> int:
        return self.all(literal ^ 1 for literal in literals) ^ 1

    def substituted(self, roots: Sequence[int], replacements: Mapping[int, int]) -> list[int]:
        """`roots`, with some variables replaced by other literals."""
        netlist = kernel.Netlist(self, roots, [])
        return list(netlist.instantiate(self, [replacements.get(old, old) for old in netlist.variables]))
