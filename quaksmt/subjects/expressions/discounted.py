"""Discounted sums of one discount. A sum of them is the discounted sum of the summed weights.

So each branch of the objective is one automaton, the product of its atoms. If a nondeterministic atom counts
against, the product overrates it. Then "above the threshold" is the failure of an inclusion, of the atoms
that count for in those that count against; and under a discount 1/d the atom can be made deterministic.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from quaksmt.constructions.determinization import determinized
from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.engines.sums import has_exact_gaps
from quaksmt.graph.fair import fair_runs
from quaksmt.graph.top import word_of
from quaksmt.model.acceptance import Acceptance, Condition
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import finite
from quaksmt.model.objective import Choice, Term
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions.goals import Ascent
from quaksmt.subjects.expressions.runs import Runs, runs_weigh_alike
from quaksmt.subjects.expressions.setting import Setting

Multiples = Sequence[tuple[Fraction, Automaton]]

_NO_MARGIN = (
    "words come as close to the threshold as one likes, but none is known to reach it; move it a little"
)


def search(goal: Ascent, options: Options) -> None:
    setting, function = goal.setting, _common_function(goal.setting)
    goal.engine = "product"
    for branch in goal.term.branches():
        checkpoint()
        factors = _factors(branch, setting)
        # A branch may be a constant, and a product needs a factor.
        multiples = [(f, setting.aligned[atom]) for atom, f in (factors or {0: Fraction(0)}).items()]
        vague = [atom for atom, f in factors.items() if f < 0 and not runs_weigh_alike(setting.aligned[atom])]
        if not vague:
            _maximise(goal, _summed(multiples, branch.constant, setting.filters, function))
        elif goal.threshold and goal.threshold.is_strict:
            _compare(goal, multiples, branch.constant - finite(goal.threshold.height), function, options)
        elif has_exact_gaps(function) and not any(setting.aligned[atom].acceptance for atom in vague):
            exact = [(factor, determinized(atom) if factor < 0 else atom) for factor, atom in multiples]
            _maximise(goal, _summed(exact, branch.constant, setting.filters, function))
        else:
            reason = (
                f"{setting.names[vague[0]]} is nondeterministic and counts against the objective, an open "
                "problem"
            )
            _maximise(goal, _summed(multiples, branch.constant, setting.filters, function), reason)


def _common_function(setting: Setting) -> ValueFunction:
    functions = {setting.names[atom]: setting.atoms[atom].value_function for atom, *_ in setting.quantities}
    first = next(name for name, function in functions.items() if function.is_discounted)
    for name, function in functions.items():
        if function != functions[first]:
            raise UnsupportedError(
                f"no procedure is known that combines {name} with {first}; "
                "a discounted sum goes only with others of the same discount"
            )
    return functions[first]


def _factors(branch: Term, setting: Setting) -> Mapping[int, Fraction]:
    """The factor of each atom, with its sign."""
    factors: dict[int, Fraction] = {}
    for factor, part in branch.parts:
        if isinstance(part, Choice):
            name = setting.names[setting.quantities[Term(parts=((factor, part),)).quantities()[0]].atom]
            raise UnsupportedError(
                f"{name} stands under a min that counts for the objective, or a max that counts against, "
                "which is an open problem for discounted sums; ask about each operand on its own"
            )
        atom, sign, _ = setting.quantities[part]
        factors[atom] = factors.get(atom, 0) + sign * factor
    return {atom: factor for atom, factor in factors.items() if factor}


def _maximise(goal: Ascent, automaton: Automaton, why_inexact: str | None = None) -> None:
    best = fair_runs(automaton)
    supremum = best.value(0)
    if not isinstance(supremum, Fraction) or not goal.bar.is_cleared_by(supremum):
        return
    run = best.run()
    if run is None and goal.threshold and supremum > goal.threshold.height:
        run = best.run_above(finite(goal.threshold.height))
    if run is not None:
        goal.offer(word_of(run, automaton.tables.alphabet))
    if why_inexact is None and run is None and goal.threshold is None:
        goal.approach(supremum)
    elif why_inexact or run is None:
        goal.leave_open_up_to(supremum, why_inexact or _NO_MARGIN)


def _compare(
    goal: Ascent, multiples: Multiples, constant: Fraction, function: ValueFunction, options: Options
) -> None:
    """Look for a word on which the multiples and the constant add up to more than 0."""
    if goal.word is not None:
        return
    gains = [(factor, atom) for factor, atom in multiples if factor > 0]
    losses = [(-factor, atom) for factor, atom in multiples if factor < 0]
    nothing = [(Fraction(0), losses[0][1])] * (not gains)
    smaller = _summed([*gains, *nothing], constant, goal.setting.filters, function, keeps_plain=True)
    answer = decide(smaller, _summed(losses, Fraction(0), [], function, keeps_plain=True), options)
    goal.engine = answer.engine
    if answer.witness is not None:
        goal.offer(answer.witness)
    elif answer.holds is None:
        goal.leave_open_up_to(goal.unsearched, answer.reason or "an inclusion is unknown")


def _summed(
    multiples: Multiples,
    constant: Fraction,
    filters: Sequence[Automaton],
    function: ValueFunction,
    *,
    keeps_plain: bool = False,
) -> Automaton:
    """One run of each atom, on the words of `filters`. If all runs accept, `keeps_plain` leaves it at
    that."""
    runs = Runs([(atom, 1 if factor >= 0 else -1) for factor, atom in multiples], filters)
    types = range(max(runs.type, default=-1) + 1)
    totals = [constant * (1 - function.discount)] * max(len(types), 1)
    for (factor, _), own, ranks in zip(multiples, runs.weights, runs.ranks, strict=True):
        for type in types:
            checkpoint()
            totals[type] += abs(factor) * own[ranks[type]]
    weights, new_rank = rank_weights([total.as_integer_ratio() for total in totals])
    tables = Tables(runs.graph.reranked(new_rank), runs.alphabet, weights, range(runs.graph.states))
    if keeps_plain and not runs.marks:
        return from_tables(tables, function)
    condition = Condition.all_of([Condition.inf(number) for number in range(len(runs.marks))])
    marks = tuple(frozenset(n for n, is_marked in enumerate(runs.marks) if is_marked[type]) for type in types)
    return from_tables(tables, function, Acceptance(condition, marks, runs.type))
