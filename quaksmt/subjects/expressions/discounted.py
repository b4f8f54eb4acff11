"""Discounted sums of one discount. A sum of them is the discounted sum of the summed weights.

So each branch of the objective is one automaton, the product of its atoms. If a nondeterministic atom counts
against, the product overrates it. Then "above the threshold" is the failure of an inclusion, of the atoms
that count for in those that count against; and under a discount 1/d the atom can be made deterministic.

Constraints on basic atoms are met on a union of regular languages, and each of these is searched on its own.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from quaksmt.constructions import alignment
from quaksmt.constructions.determinization import determinized
from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.graph.top import best_runs_of, word_of
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.errors import InternalError, UnsupportedError
from quaksmt.model.numbers import finite
from quaksmt.model.objective import Choice, LinearTerm
from quaksmt.model.tables import Tables
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions.constraints import ways_to_meet
from quaksmt.subjects.expressions.goals import Ascent
from quaksmt.subjects.expressions.runs import Runs
from quaksmt.subjects.expressions.setting import Setting

Multiples = Sequence[tuple[Fraction, Automaton]]

_NO_MARGIN = (
    "words come as close to the threshold as one likes, but none is known to reach it; move it a little"
)


def search(goal: Ascent, options: Options) -> None:
    setting, objective = goal.setting, goal.term._replace(constraints=())
    ways = ways_to_meet(goal.term.constraints, setting)
    some_sum = _require_one_function(objective, setting)
    goal.bounds.engine = "product"
    for languages in ways:
        for branch in objective.branches():
            checkpoint()
            # A branch may be a constant, and a product needs a factor.
            factors = _factors(branch, setting) or {some_sum: Fraction(0)}
            _search_sum(goal, factors, branch.constant, [*setting.filters, *languages], options)


def _search_sum(
    goal: Ascent,
    factors: Mapping[int, Fraction],
    constant: Fraction,
    filters: Sequence[Automaton],
    options: Options,
) -> None:
    atoms = goal.setting.aligned
    multiples = [(factor, atoms[atom]) for atom, factor in factors.items()]
    vague = {atom: why for atom, f in factors.items() if f < 0 and (why := goal.setting.why_inexact(atom))}
    if not vague:
        _maximise(goal, _summed(multiples, constant, filters))
    elif goal.threshold and goal.threshold.is_strict:
        _compare(goal, multiples, constant - finite(goal.threshold.value), filters, options)
    elif all(atoms[atom].value_function.is_integral and not atoms[atom].rejects for atom in vague):
        exact = [
            (f, determinized(atoms[atom]) if atom in vague else atoms[atom]) for atom, f in factors.items()
        ]
        _maximise(goal, _summed(exact, constant, filters))
    else:
        _maximise(
            goal, _summed(multiples, constant, filters), f"{next(iter(vague.values()))}, an open problem"
        )


def _require_one_function(objective: LinearTerm, setting: Setting) -> int:
    """Return one of its atoms."""
    atoms = [setting.quantities[q].atom for q in objective.quantities()]
    first = next(atom for atom in atoms if setting.atoms[atom].value_function.is_discounted)
    for atom in atoms:
        if setting.atoms[atom].value_function != setting.atoms[first].value_function:
            raise UnsupportedError(
                f"no procedure is known that combines {setting.names[atom]} with {setting.names[first]}; "
                "a discounted sum goes only with others of the same discount"
            )
    return first


def _factors(branch: LinearTerm, setting: Setting) -> Mapping[int, Fraction]:
    """The factor of each atom, with its sign."""
    factors: dict[int, Fraction] = {}
    for factor, part in branch.parts:
        if isinstance(part, Choice):
            name = setting.names[setting.quantities[LinearTerm(parts=((factor, part),)).quantities()[0]].atom]
            raise UnsupportedError(
                f"{name} stands under a min that counts for the objective, or a max that counts against, "
                "which is an open problem for discounted sums; ask about each operand on its own"
            )
        atom, sign, _ = setting.quantities[part]
        factors[atom] = factors.get(atom, 0) + sign * factor
    return {atom: factor for atom, factor in factors.items() if factor}


def _maximise(goal: Ascent, automaton: Automaton, why_inexact: str | None = None) -> None:
    best = best_runs_of(automaton)
    supremum = best.value(0)
    if not isinstance(supremum, Fraction) or not goal.target.is_met_by(supremum):
        return
    is_attained = (run := best.run()) is not None
    if run is None and goal.threshold and supremum > goal.threshold.value:
        run = best.run_above(finite(goal.threshold.value))
    if run is not None:
        vector = goal.offer(word_of(run, automaton._tables.alphabet))
        if why_inexact is None and is_attained and goal.term.worth(vector) < supremum:
            raise InternalError("the word of the best run is worth less than that run")
    if why_inexact is None and run is None and goal.threshold is None:
        goal.bounds.offer(supremum, None)  # Words come as close as one likes.
    elif why_inexact or run is None:
        goal.leave_open_up_to(supremum, why_inexact or _NO_MARGIN)


def _compare(
    goal: Ascent, multiples: Multiples, constant: Fraction, filters: Sequence[Automaton], options: Options
) -> None:
    """Look for a word on which the multiples and the constant add up to more than 0."""
    if goal.bounds.witness is not None:
        return
    gains = [(factor, atom) for factor, atom in multiples if factor > 0]
    losses = [(-factor, atom) for factor, atom in multiples if factor < 0]
    smaller = _summed(gains or [(Fraction(0), losses[0][1])], constant, filters)
    answer = decide(smaller, _summed(losses, Fraction(0), []), options)
    goal.bounds.engine = answer.engine
    if answer.witness is not None:
        goal.offer(answer.witness)
    elif answer.holds is None:
        goal.leave_open_up_to(goal.unsearched, answer.reason or "an inclusion is unknown")


def _summed(multiples: Multiples, constant: Fraction, filters: Sequence[Automaton]) -> Automaton:
    """One run of each atom, on the words of `filters`."""
    function, alphabet = multiples[0][1].value_function, multiples[0][1]._tables.alphabet
    if constant:
        multiples = [*multiples, (Fraction(1), alignment.constant(constant, alphabet, function))]
    runs = Runs([(atom, 1 if factor >= 0 else -1) for factor, atom in multiples], filters)
    totals = [Fraction(0)] * max(len(runs.ranks[0]), 1)
    for (factor, _), own, ranks in zip(multiples, runs.weights, runs.ranks, strict=True):
        for type, rank in enumerate(ranks):
            checkpoint()
            totals[type] += abs(factor) * own[rank]
    weights, new_rank = rank_weights([total.as_integer_ratio() for total in totals])
    tables = Tables(runs.graph.reranked(new_rank), runs.alphabet, weights, range(runs.graph.states))
    return from_tables(tables, function)
