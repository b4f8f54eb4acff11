from contextlib import closing
from itertools import combinations, product

import pytest

from quaksmt.encodings.cnf import ClauseSet
from quaksmt.encodings.guards import Guards
from quaksmt.model.alphabet import Letters
from quaksmt.model.work import finish
from quaksmt.solvers.sat import Solver


@pytest.mark.parametrize("size", range(1, 8))
def test_any_bits_spell_a_letter_and_fix_its_guards(size):
    letters = Letters(map(str, range(size)))
    guards = Guards(letters, thresholds=1)
    subsets = [subset for count in range(1, size + 1) for subset in combinations(range(size), count)]
    guard_of = {subset: guards.reading(subset) for subset in subsets}
    spelt = set()
    with closing(Solver()) as solver:
        _, position = finish(guards.word(ClauseSet(solver.add), 2))
        for bits in product(*((position[bit], position[bit ^ 1]) for bit in guards.bits)):
            letter = int(guards.spell(position, finish(solver.solve(bits))))
            spelt.add(letter)
            for subset, guard in guard_of.items():
                assert finish(solver.solve([*bits, position[guard ^ (letter in subset)]])) is None
    assert spelt == set(range(size))
