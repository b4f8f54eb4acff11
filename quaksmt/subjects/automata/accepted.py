"""What the questions about one automaton come to if it has acceptance. They range over the accepted words."""

from collections.abc import Iterator
from fractions import Fraction
from math import inf

from quaksmt import kernel
from quaksmt.constructions.classes import over_classes
from quaksmt.constructions.detours import with_detours
from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.threshold import accepted_words, boolean
from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer
from quaksmt.graph.best import Best
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.lasso import evaluate
from quaksmt.graph.levels import BestLevels
from quaksmt.graph.top import best_runs_of, top_of, word_of
from quaksmt.model.automaton import Automaton
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Verdict
from quaksmt.model.value_function import LIM_SUP, Kind
from quaksmt.subjects.automata.evidence import checked
from quaksmt.subjects.automata.inclusion import is_universal

_DETOURS = (4, 16)


def is_nonempty(automaton: Automaton, bound: Fraction) -> Verdict:
    best, alphabet = best_runs_of(automaton), automaton._tables.alphabet
    if best.value(0) < bound:
        return Verdict(holds=False, engine="graph")
    top = top_of(best, alphabet)
    if isinstance(top.witness, Lasso) or (top.witness and top.upper == bound):
        return Verdict(holds=True, engine="graph", witness=top.witness, values=(top.upper,))
    if top.upper > bound:
        word = word_of(best.run_above(bound), alphabet)
        return checked(Answer(True, "graph", word), automaton, shows=lambda value: value >= bound)
    assert isinstance(best, BestSums)
    return _meets_its_supremum(automaton, best)


def _meets_its_supremum(automaton: Automaton, best: BestSums) -> Verdict:
    """No accepting run has the top value. A word may still have it, as the supremum of many runs."""
    if has_one_run(automaton):
        return Verdict(holds=False, engine="graph")
    word = word_of(best.chosen_run(), automaton._tables.alphabet)
    if evaluate(automaton, word) == best.value(0):
        return Verdict(holds=True, engine="graph", witness=word, values=(best.value(0),))
    reason = (
        "accepting runs come as close to the threshold as one likes, but none reaches it; lower it a little"
    )
    return Verdict(holds=None, engine="graph", reason=reason)


def is_constant(automaton: Automaton, options: Options) -> Verdict:
    top = best_runs_of(automaton).value(0)
    if not isinstance(top, Fraction):
        return Verdict(holds=True, engine="graph")
    if not automaton.value_function.is_basic and not has_one_run(automaton):
        for words_at_top, proves in _words_at_top(automaton):
            answer = decide(accepted_words(automaton), words_at_top, options)
            if answer.holds is None or (answer.holds and proves):
                return checked(answer, shows=bool)
            if answer.witness and evaluate(automaton, answer.witness) < top:
                return checked(answer, automaton, shows=lambda value: -inf < value < top)
    return is_universal(automaton, top, options)


def _words_at_top(automaton: Automaton) -> Iterator[tuple[Automaton, bool]]:
    """Büchi automata for a sum, each with whether all its words have the top value."""
    best = best_runs_of(automaton)
    labels = range(best.sink_label)  # No accepting run takes the label of the sink.
    yield boolean(_with_best_accepting_run(best).relabelled(len(labels), labels), automaton, LIM_SUP), True
    if isinstance(best, BestLevels):
        (explicit,) = over_classes(automaton)
        means = best_runs_of(explicit)
        assert isinstance(means, BestLevels)
        yield with_detours(explicit, means, None), automaton.value_function.kind is Kind.LIM_SUP_AVG
        yield from ((with_detours(explicit, means, longest), True) for longest in _DETOURS)


def _with_best_accepting_run(best: Best) -> kernel.Graph:
    if isinstance(best, BestLevels):
        return kernel.as_buchi(best.graded, kernel.Basic.LIM_INF, best.level[0], [])
    assert isinstance(best, BestSums)
    return kernel.as_buchi(best.optimal, kernel.Basic.LIM_SUP, 0, [])
