"""The word lengths at which an automaton is narrow.

If all cycles of a component have lengths that are multiples of p, the component falls into p layers, and each
position of a word meets only one of them. Formulas whose loops and strides keep to p are p times smaller.
"""

from collections import Counter, defaultdict
from math import gcd, lcm
from typing import NamedTuple

from quaksmt.encodings.cnf import batches
from quaksmt.encodings.machines import GuardedAutomaton
from quaksmt.model.work import Work


class Periodicity(NamedTuple):
    period: int
    """Common to the components with the most states; 1 if they have none."""
    depth: int
    """No state needs more letters than this to be reached."""


def periodicity(*machines: GuardedAutomaton) -> Work[Periodicity]:
    """Any answer would be sound: it only guides which formulas are tried."""
    states_by_period: Counter[int] = Counter()
    deepest = 1
    for machine in machines:
        depth, periods = yield from _measure(machine)
        states_by_period.update(periods[machine.component[state]] for state in depth)
        deepest = max(deepest, *depth.values())
    common = 1
    for period, _ in states_by_period.most_common():
        # A multiple of many periods could be far longer than any path worth looking at.
        if period and lcm(common, period) <= 2 * deepest:
            common = lcm(common, period)
    return Periodicity(common, deepest)


def _measure(machine: GuardedAutomaton) -> Work[tuple[dict[int, int], dict[int, int]]]:
    """The depth of each state, and the period of each component; 0 if it has no cycle."""
    component, depth = machine.component, {0: 0}
    periods: dict[int, int] = defaultdict(int)
    queue = [0]
    while queue:
        layer, queue = queue, []
        for batch in batches(layer):
            moves = [(state, target) for state in batch for _, target in machine.every(state)]
            for state, target in moves:
                if not 0 <= target < len(component):
                    continue
                if target not in depth:
                    depth[target] = depth[state] + 1
                    queue.append(target)
                elif component[state] == component[target]:
                    periods[component[state]] = gcd(
                        periods[component[state]], depth[state] + 1 - depth[target]
                    )
            yield 2 + len(moves)
    return depth, periods
