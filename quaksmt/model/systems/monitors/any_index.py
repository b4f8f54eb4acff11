"""The monitor of `[*]`: one index is chosen freely at the start, and then stays."""

from collections.abc import Sequence

from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Register, Term, Type, apply, number


def at_any_index(instances: Sequence[Sequence[Term]]) -> list[Term]:
    """The terms of the chosen instance. All instances have theirs in the same order."""
    index = Register(Type.INT, 0, (1 << (len(instances) - 1).bit_length()) - 1, initial=None)
    index.next = index
    tests = [apply(Operator.EQUAL, index, number(place)) for place in range(len(instances) - 1)]
    chosen = []
    for *terms, last in zip(*instances, strict=True):
        cases = (part for case in zip(tests, terms, strict=True) for part in case)
        is_shared = all(term is last for term in terms)
        chosen.append(last if is_shared else apply(Operator.CHOICE, *cases, last))
    return chosen
