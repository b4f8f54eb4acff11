"""The problem that every engine solves, and the choice of the engine."""

from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

from quaksmt.constructions.alignment import align
from quaksmt.engines.basic.small import decide_if_small
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import run
from quaksmt.engines.search import Answer, Search
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.weights import ZERO_AND_ONE, Weights, rank_weights

_ONE = Fraction(1)


class Inclusion(NamedTuple):
    """Is smaller(w) ≤ bigger(w) on every word? Both are over one and the same alphabet."""

    smaller: Automaton
    bigger: Automaton
    thresholds: tuple[Fraction, ...] = ()
    """For the basic value functions: inclusion fails exactly when some word reaches one of these in the
    smaller automaton and not in the bigger. They increase, and all are above the bigger one's floor,
    unless it has acceptance."""

    @property
    def transitions(self) -> int:
        """How many both automata have together. Budgets grow with it."""
        return self.smaller._tables.graph.edges + self.bigger._tables.graph.edges

    @property
    def rejects_words(self) -> bool:
        return self.smaller.rejects or self.bigger.rejects

    def without_acceptance(self) -> "Inclusion":
        """The same problem, where a floor below all weights stands for -inf. The encodings take no other."""
        if not self.rejects_words:
            return self
        if not self.smaller.value_function.is_basic:
            raise UnsupportedError(
                f"there is no formula for {self.smaller.value_function} with acceptance, since a best "
                "accepting run need not be a lasso; use the engine auto or antichain"
            )
        from quaksmt.constructions.rejection import as_lim_sup

        floor = min(self.smaller.domain[0], self.bigger.domain[0]) - 1
        smaller, bigger = (as_lim_sup(side, floor) if side.rejects else side for side in self[:2])
        return Inclusion(smaller, bigger, self.thresholds)

    @staticmethod
    def of(smaller: Automaton, bigger: Automaton) -> "Inclusion":
        """The problem for two automata as users give them."""
        if smaller.value_function.is_basic and bigger.value_function.is_basic:
            thresholds = _thresholds(smaller._tables.weights, bigger._tables.weights, bigger.rejects)
            return Inclusion(*align(smaller, bigger), thresholds)
        if smaller.value_function != bigger.value_function:
            raise _incomparable(smaller, bigger)
        return Inclusion(*align(smaller, bigger))


def decide(smaller: Automaton, bigger: Automaton, options: Options) -> Answer:
    """Is smaller(w) ≤ bigger(w) on every word? The witness is not checked yet."""
    return run(search(smaller, bigger, options), options)


def search(smaller: Automaton, bigger: Automaton, options: Options) -> Search:
    """`decide`, as a search that can take turns with others."""
    if (isinstance(smaller, OmegaAutomaton) or isinstance(bigger, OmegaAutomaton)) and options.engine in (
        "auto",
        "antichain",
    ):
        from quaksmt.engines.basic.negation import by_negation

        if answer := by_negation(smaller, bigger):
            return answer
    inclusion = Inclusion.of(smaller, bigger)
    if not inclusion.smaller._tables.alphabet.cover():
        return Answer(True, options.engine)  # there is no word
    if (
        options.engine == "auto"
        and smaller.value_function.is_basic
        and (answer := decide_if_small(*inclusion))
    ):
        return answer
    return (yield from search_with(options.engine, inclusion, options))


def search_with(engine: str, inclusion: Inclusion, options: Options) -> Search:
    """Run one engine. It is imported at its first turn, since some take longer to import than to answer."""
    if engine == "reference":
        from quaksmt.engines import reference

        return (yield from reference.search(inclusion, options))
    if engine == "smt":
        from quaksmt.engines import smt

        return (yield from smt.search(inclusion.without_acceptance(), options))
    if not inclusion.smaller.value_function.is_basic:
        from quaksmt.engines.sums import plan

        return (yield from plan.search(inclusion, options))
    if engine == "sat":
        from quaksmt.engines.basic import sat

        return (yield from sat.search(inclusion.without_acceptance(), options))
    if engine == "symbolic":
        from quaksmt.engines.basic.symbolic import strides

        return (yield from strides.search(inclusion.without_acceptance(), options))
    from quaksmt.engines.basic import antichain, auto

    return (yield from (auto.search if engine == "auto" else antichain.search)(inclusion, options))


def _thresholds(smaller: Weights, bigger: Weights, bigger_rejects: bool) -> tuple[Fraction, ...]:
    """The smaller automaton's weights that need a check. Of those that cut the bigger one alike, the least
    says most."""
    if smaller is bigger is ZERO_AND_ONE and not bigger_rejects:
        return (_ONE,)
    _, ranks = rank_weights(smaller.ratios + bigger.ratios)
    bigger_ranks = ranks[len(smaller) :]
    least_for_cut: dict[int, int] = {}
    for rank in range(len(smaller)):
        least_for_cut.setdefault(bisect_left(bigger_ranks, ranks[rank]), rank)
    return tuple(smaller[rank] for cut, rank in least_for_cut.items() if cut > 0 or bigger_rejects)


def _incomparable(first: Automaton, second: Automaton) -> UnsupportedError:
    if first.value_function.is_discounted and second.value_function.is_discounted:
        reason = "no procedure is known that compares sums with different discounts"
    else:
        reason = "only Inf, Sup, LimInf and LimSup may be mixed"
    return UnsupportedError(
        f"{first.value_function} cannot be compared with {second.value_function}: {reason}; "
        "give both automata the same value function"
    )
