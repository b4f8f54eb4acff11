"""Small inclusions, settled by the kernel with no thread and no portfolio."""

from collections.abc import Sequence
from fractions import Fraction

from quaksmt import kernel
from quaksmt.constructions.threshold import cut
from quaksmt.engines.basic import tuning
from quaksmt.engines.search import Answer
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton
from quaksmt.model.labels import Labels
from quaksmt.model.lasso import Lasso


def decide_if_small(smaller: Automaton, bigger: Automaton, thresholds: Sequence[Fraction]) -> Answer | None:
    """Decide the inclusion of aligned automata at once. None if they are not small, or not easy."""
    if (
        len(thresholds) * (smaller._tables.graph.edges + bigger._tables.graph.edges)
        > tuning.SMALL_TRANSITIONS
    ):
        return None
    for threshold in reversed(thresholds):
        try:
            comparison = kernel.Comparison(
                cut(smaller, threshold), cut(bigger, threshold), formulas_of(smaller)
            )
        except kernel.TooComplexError:
            return None
        status, *word = comparison.decide_briefly(tuning.SMALL_WORK)
        if status is kernel.Status.REFUTED:
            return Answer(
                False, "antichain", Lasso(*(spelled(smaller._tables.alphabet, part) for part in word))
            )
        if status is not kernel.Status.PROVED:
            return None
    return Answer(True, "antichain")


def formulas_of(automaton: Automaton) -> kernel.Formulas | None:
    """The formulas of the automaton's labels, if they may overlap."""
    return _overlapping(automaton._tables.alphabet)


def spelled(alphabet: Alphabet, witness: Sequence[int]) -> list[str]:
    """The letters of a part of a comparison's witness: labels, or over formulas a truth value for each
    proposition."""
    if not (isinstance(alphabet, Labels) and _overlapping(alphabet)):
        return list(map(alphabet.example, witness))
    width = len(alphabet.propositions)
    return [alphabet.valuation(witness[at : at + width]) for at in range(0, len(witness), width)]


def _overlapping(alphabet: Alphabet) -> kernel.Formulas | None:
    """The labels, if they may overlap. Without propositions the only label is true."""
    if isinstance(alphabet, Labels) and alphabet.propositions and not alphabet.are_classes:
        return alphabet.formulas
    return None
