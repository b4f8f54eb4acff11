"""Stems: the minimal sets of states that the bigger automaton can be in, for each state of the smaller."""

from quaksmt.encodings.machines import WON, GuardedPair, Moves, buchi
from quaksmt.engines.basic.symbolic.antichain import Antichain, Attempt, Element
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work


def following(machines: GuardedPair) -> Moves:
    """The moves of the bigger automaton's runs that may yet accept. Under Sup, a good one leads to WON."""
    bigger = machines.bigger
    return bigger.every if bigger.kind is Kind.LIM_INF else buchi(bigger).every


def minimal_stems(machines: GuardedPair, attempt: Attempt, delay: int) -> Work[list[Element]]:
    """The minimal elements, or just one without facts if there is one.

    Both automata ignore the first `delay` letters, which shifts where the blocks end.
    """
    first = WON - delay if delay else 0
    with Antichain(attempt, _delayed(machines.smaller.every), _delayed(following(machines))) as stems:
        yield from stems.start([Element(first, frozenset([first]))])
        while (stem := (yield from stems.advance())) is not None:
            if not stem.facts:
                return [stem]
        return [stem for stem in stems if stem.state >= 0]


def _delayed(moves: Moves) -> Moves:
    """State WON - n waits for n letters, and then is the initial state."""
    return lambda state: moves(state) if state >= WON else [(TRUE, state + 1 if state + 1 < WON else 0)]
