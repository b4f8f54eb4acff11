"""A proof by strides. The SAT solver finds a word that leads to none of the sets so far, and its set joins
them."""

from quaksmt.checker.evidence import Part
from quaksmt.checker.letters import Names
from quaksmt.checker.rejection import RejectedError
from quaksmt.checker.strides import MAX_SETS, escapes
from quaksmt.engines.proofs import tuning
from quaksmt.engines.proofs.listing import NumberedView, members
from quaksmt.model.work import Work

_WORK_PER_CONFLICT, _WORK_PER_CLAUSE = 30, 3


def by_strides(bigger: NumberedView) -> Work[Part | None]:
    """A stride should end where the automaton is narrow, as it is when all runs have come round."""
    if not isinstance(bigger.letters, Names):
        return None
    depth, layer, seen = 0, {0}, {0}
    while (
        layer := {e.target for state in layer for e in bigger.edges[state] if bigger.is_useful[e.target]}
        - seen
    ):
        depth, seen = depth + 1, seen | layer
        yield len(layer) + len(seen) // 20
    for stride in depth + 1, depth + 2:
        try:
            if part := (yield from _with_stride(bigger, stride)):
                return part
        except RejectedError:
            break
    return None


def _with_stride(bigger: NumberedView, stride: int) -> Work[Part | None]:
    sets = [[bigger.states[0]]]
    masks = [1]
    for mask in masks:
        while True:
            start = [bigger.states[state] for state in members(mask)]
            with escapes(bigger.view, start, stride, sets) as (solver, word):
                yield _WORK_PER_CLAUSE * solver.nof_clauses()
                solver.conf_budget(tuning.CONFLICTS_PER_TURN)
                while (is_escaped := solver.solve_limited()) is None:
                    yield _WORK_PER_CONFLICT * tuning.CONFLICTS_PER_TURN
                    solver.conf_budget(tuning.CONFLICTS_PER_TURN)
                true = set(solver.get_model() or ())
            if not is_escaped:
                break
            reached, marked = mask, 0
            for position in word:
                letter = next(bit for bit, variable in position.items() if variable in true)
                reached, just_marked = bigger.after(reached, letter)
                marked = just_marked | bigger.after(marked, letter)[0]
            if not marked or len(masks) == MAX_SETS:
                return None
            masks.append(marked)
            sets.append([bigger.states[state] for state in members(marked)])
    return {"part": "strides", "stride": stride, "sets": sets}
