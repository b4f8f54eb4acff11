"""The engine `explicit` for a task. It answers on ever larger parts of the system, and last on the whole."""

from fractions import Fraction
from functools import partial
from math import inf

from quaksmt import kernel
from quaksmt.constructions.completion import completed
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.explicit.exploration import Exploration
from quaksmt.engines.explicit.lowering import Lowering
from quaksmt.graph.delays import longest_delay, shortest_delay
from quaksmt.graph.top import best_runs_of, best_word
from quaksmt.model.alphabet import Letters, numbered
from quaksmt.model.atom import mirror_image
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.systems.observations import Observation
from quaksmt.model.systems.system import Delay, Measure
from quaksmt.model.systems.task import Task
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import SUP, ValueFunction
from quaksmt.model.work import Work, report

_STAGES = (1 << 12, 1 << 16, 1 << 19)
"""In steps. Later a look at a part would cost too much of the time that the whole may need."""
_STAGES_FOR_PEAKS = tuple(1 << power for power in range(21, 32))
_DIVE = 1 << 17
_DIVE_AFTER = 1 << 19
_WORK_PER_STEP = 0.2


def search(task: Task, bounds: Bounds) -> Work[None]:
    """Narrow the bounds. An automaton may be negated only if it is deterministic."""
    observed, objective = task.observed, task.objective
    # Where every step can be continued, a peak needs no graph.
    is_peak = (
        isinstance(objective, Measure)
        and objective.value_function == (SUP.negated() if task.is_negated else SUP)
        and observed.every_path_counts
        and not task.languages
    )
    offer_best = _offer_best_step if is_peak else _offer_best_run
    exploration = Exploration(observed, keeps_steps=not is_peak)
    for steps in *_STAGES, *(_STAGES_FOR_PEAKS if is_peak else ()), inf:
        known = exploration.space.steps
        yield from exploration.extend(steps)
        # The ceiling trusts the declared ranges, so first look for an update that leaves one.
        if steps >= _STAGES[-1] or not observed.source.may_leave_ranges:
            bounds.cap(_ceiling(task), EXPLICIT)
        # One state may have the steps of several stages.
        new_steps = exploration.space.steps - known
        if not is_peak and not exploration.space.is_whole:
            # Paid in advance, so that a solver that is nearly done need not wait for a look at a part.
            report(EXPLICIT, f"{exploration.space.states} states, {bounds}")
            yield int(_WORK_PER_STEP * new_steps) * exploration.handicap
        if new_steps or exploration.space.is_whole:
            offer_best(task, exploration, bounds)
        if exploration.space.is_whole:
            bounds.cap(bounds.lower, EXPLICIT)
            if bounds.threshold and not bounds.is_cleared:
                bounds.exclude(bounds.threshold, EXPLICIT)
            return
        report(EXPLICIT, f"{exploration.space.states} states, {bounds}")
        yield 0
        if steps == _DIVE_AFTER and isinstance(objective, Measure):
            # The states that the best steps lead to may lie far beyond all that can be explored in breadth.
            dive = Exploration(observed, keeps_steps=not is_peak, worth=partial(_worth, task))
            yield from dive.extend(_DIVE)
            offer_best(task, dive, bounds)
            yield 1


def _worth(task: Task, seen: Observation) -> Fraction:
    assert isinstance(task.objective, Measure)
    weight = seen.values[task.objective.weight]
    return -weight if task.is_negated else weight


def _ceiling(task: Task) -> Value:
    """The most that the objective can be worth, by the ranges of its weights alone."""
    objective = task.objective
    if isinstance(objective, Delay):
        return Fraction(0) if task.is_negated else inf
    span = objective.domain if isinstance(objective, Automaton) else task.observed.term(objective.weight).span
    if span is None:
        return inf
    low, high = objective.value_function.bounds(*map(Fraction, span))
    return -low if task.is_negated else high


def _offer_best_step(task: Task, exploration: Exploration, bounds: Bounds) -> None:
    worths = [_worth(task, seen) for seen in exploration.observations]
    if worths and bounds.would_gain(best := max(worths)):
        bounds.offer(best, exploration.path_to(worths.index(best)), EXPLICIT)


def _offer_best_run(task: Task, exploration: Exploration, bounds: Bounds) -> None:
    value, word = _best_run(task, exploration, bounds.threshold.value if bounds.threshold else inf)
    if word is None:
        bounds.offer(value, None, EXPLICIT)
    elif bounds.would_gain(value):
        execution = exploration.execution(word)
        bounds.offer(value, lambda: execution, EXPLICIT)


def _best_run(task: Task, exploration: Exploration, enough: Value) -> tuple[Value, Word | None]:
    if not exploration.observations:
        return -inf, None
    lowering, objective = Lowering(exploration.observations), task.objective
    if isinstance(objective, Delay):
        graph = on_explored(lowering.within(lowering.nothing(), task.languages), exploration)._tables.graph
        moments = list(map(lowering.moments(objective).__getitem__, exploration.space.labels()))
        if not task.is_negated:
            return longest_delay(graph, moments, enough)
        delay, word = shortest_delay(graph, moments)
        return -delay, word
    small = completed(lowering.flat(objective))
    signed = mirror_image(small) if task.is_negated else small
    both = on_explored(lowering.within(signed, task.languages), exploration)
    return best_word(best_runs_of(both), both._tables.alphabet, enough)


def on_explored(small: Automaton, exploration: Exploration, alphabet: Letters | None = None) -> Automaton:
    """An automaton over the observations, which needs no sink, in step with the listed part of the system.

    The result has Büchi acceptance and reads the exploration's labels, so each of its words is one execution.
    """
    space, (graph, _, weights, _) = exploration.space, small._buchi._tables
    observed, count = space.labels(), len(exploration.observations)
    graph = graph if graph.rejects else graph.without_sink()
    if graph.states == 1 and len(edges := graph.out(0)) == len({label for label, *_ in edges}):
        ranks, marks = [0] * count, [-1] * count
        for label, rank, _, mark in edges:
            ranks[label], marks[label] = rank, mark
        graph = space.graph(ranks, marks, graph.acceptance)
    else:
        labels: list[list[int]] = [[] for _ in range(count)]
        for label, observation in enumerate(observed):
            labels[observation].append(label)
        steps = space.graph([0] * count, [1] * count, graph.acceptance)
        both = kernel.product_over_letters(steps, graph.split(len(observed), labels), 1 << 62)
        graph = both.graph.reranked(both.ranks[1])
    function = small.value_function
    if function.own_factors:
        factors = function.factors_by_label(small._tables.alphabet)
        function = ValueFunction.discounted(
            function.usual_factor, {str(n): factors[x] for n, x in enumerate(observed)}
        )
    return from_tables(
        Tables(graph, alphabet or numbered(len(observed)), weights, range(graph.states)), function
    )._buchi
