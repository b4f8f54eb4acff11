"""The greatest value of a function of several machines' values on one word.

The function is a list of *minima* of linear *forms*, and means the greatest of them. A *demand* is such
a function that must be at least 0.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise, permutations, product
from math import inf
from operator import mul
from typing import NamedTuple

import networkx as nx

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import LIM_SUP, Kind
from quaksmt.reference import buchi, simplex
from quaksmt.reference.accepting import supremum
from quaksmt.reference.deadline import check_time
from quaksmt.reference.derived import determinised, negated
from quaksmt.reference.machine import ListedAutomaton, Move, State, edges, is_deterministic

Numbers = tuple[Fraction, ...]
Form = Numbers
"""A factor for each machine, and then a constant."""
Function = Sequence[Sequence[Form]]


class _JointEdge(NamedTuple):
    source: State
    weights: Numbers
    target: State


def greatest(
    function: Function,
    demand: Function,
    machines: Sequence[ListedAutomaton],
    filters: Sequence[ListedAutomaton],
) -> Value:
    """The supremum of `function` over the words that meet the `demand` and that the `filters` accept. Every
    machine with final states must be among the filters."""
    if all(machine.value_function.is_basic for machine in machines):
        return _by_trial(function, demand, machines, filters)
    every_form = [form for forms in (*function, *demand) for form in forms]
    is_against = [any(form[at] < 0 for form in every_form) for at in range(len(machines))]
    if any(machine.value_function.is_discounted for machine in machines):
        return _with_sums(function, demand, machines, filters, is_against)
    if any(against and not is_deterministic(m) for m, against in zip(machines, is_against, strict=True)):
        raise UnsupportedError("beside an average, an atom that counts against must be deterministic")
    cases = product(function, demand, set(_ends(machines, filters)))
    return max((_mixed(forms, floors, machines, *end) for forms, floors, end in cases), default=-inf)


def has_word(inside: Sequence[ListedAutomaton], outside: Sequence[ListedAutomaton]) -> bool:
    """Is there a word that each of `inside` accepts, and none of `outside`?"""

    def union(state: State, letter: str) -> list[Move]:
        sides = [(at, machine.initial) for at, machine in enumerate(outside)] if state is None else [state]
        return [(Fraction(0), (at, to)) for at, own in sides for _, to in outside[at].moves(own, letter)]

    smaller = _product(inside, lambda _: Fraction(0))._replace(value_function=LIM_SUP)
    bigger = ListedAutomaton(
        LIM_SUP, smaller.letters, None, union, lambda q: q is not None and _is_final(outside[q[0]], q[1])
    )
    return buchi.counterexample(smaller, bigger) is not None


def _is_final(machine: ListedAutomaton, state: State) -> bool:
    return machine.is_final is None or machine.is_final(state)


def _at(form: Form, values: Sequence[Fraction]) -> Fraction:
    return sum(map(mul, form, values), form[-1])


def _value_at(function: Function, values: Sequence[Fraction]) -> Fraction:
    return max(min((_at(form, values) for form in forms), default=Fraction(0)) for forms in function)


def _mentions(function: Function, places: Sequence[int]) -> bool:
    return any(form[at] for forms in function for form in forms for at in places)


def _weights(machine: ListedAutomaton) -> list[Fraction]:
    return sorted({edge.weight for edge in edges(machine)})


def _product(machines: Sequence[ListedAutomaton], weigh: Callable[[Numbers], Fraction]) -> ListedAutomaton:
    """The product of the machines, which awaits a final state of each in turn."""

    @cache
    def moves(state: tuple[tuple[State, ...], int], letter: str) -> list[Move]:
        sources, awaited = state[0], state[1] % len(machines)
        while awaited < len(machines) and _is_final(machines[awaited], sources[awaited]):
            awaited += 1
        choices = product(*(machine.moves(q, letter) for machine, q in zip(machines, sources, strict=True)))
        return [(weigh(tuple(w for w, _ in each)), (tuple(q for _, q in each), awaited)) for each in choices]

    start = tuple(machine.initial for machine in machines), 0
    return machines[0]._replace(initial=start, moves=moves, is_final=lambda state: state[1] == len(machines))


def _by_trial(
    function: Function,
    demand: Function,
    machines: Sequence[ListedAutomaton],
    filters: Sequence[ListedAutomaton],
) -> Value:
    """Try each list of values, from the best down: does a word reach them, and none of the next higher?"""
    weights = list(map(_weights, machines))
    reaching = cache(lambda at, weight: buchi.words_reaching(weight, machines[at]))
    allowed = (values for values in product(*weights) if _value_at(demand, values) >= 0)
    for values in sorted(allowed, key=partial(_value_at, function), reverse=True):
        inside = [reaching(at, value) for at, value in enumerate(values)]
        higher = (
            reaching(at, b) for at, own in enumerate(weights) for a, b in pairwise(own) if a == values[at]
        )
        if has_word([*inside, *(f for f in filters if all(f is not m for m in machines))], list(higher)):
            return _value_at(function, values)
    return -inf


def _with_sums(
    function: Function,
    demand: Function,
    machines: Sequence[ListedAutomaton],
    filters: Sequence[ListedAutomaton],
    is_against: Sequence[bool],
) -> Value:
    """Try each list of values of the basic machines that meets the demand, as one more set of filters."""
    sums = [at for at, machine in enumerate(machines) if not machine.value_function.is_basic]
    basic = [at for at in range(len(machines)) if at not in sums]
    if len({machines[at].value_function for at in sums}) > 1 or any(len(forms) > 1 for forms in function):
        raise UnsupportedError("no procedure is known for discounted sums under min, or of several kinds")
    if _mentions(function, basic) or _mentions(demand, sums):
        raise UnsupportedError("discounted sums go only in the objective, and all else only in constraints")
    if any(is_against[at] and not is_deterministic(machines[at]) for at in basic):
        raise UnsupportedError("beside a discounted sum, a constraint must be deterministic")
    exact = [determinised(machines[at]) if is_against[at] else machines[at] for at in sums]
    best: Value = -inf
    for values in product(*(_weights(m) if at in basic else [Fraction(0)] for at, m in enumerate(machines))):
        if _value_at(demand, values) >= 0:
            at_least = [buchi.words_reaching(values[at], machines[at]) for at in basic]
            at_most = [
                buchi.words_reaching(-values[at], negated(machines[at])) for at in basic if is_against[at]
            ]
            for (form,) in function:
                own = (*(form[at] for at in sums), form[-1])
                best = max(best, _discounted(own, exact, [*filters, *at_least, *at_most]))
    return best


def _discounted(form: Form, machines: Sequence[ListedAutomaton], filters: Sequence[ListedAutomaton]) -> Value:
    both = _product([*machines, *filters], lambda weights: _at(form, weights[: len(machines)]) - form[-1])
    return supremum(both) + form[-1]


def _product_edges(machines: Sequence[ListedAutomaton]) -> list[_JointEdge]:
    """The product, in which Inf and Sup weigh what they have come to so far."""
    extremes = [{Kind.INF: min, Kind.SUP: max}.get(machine.value_function.kind) for machine in machines]
    start = tuple((machine.initial, None) for machine in machines)
    states: list[State] = [start]
    steps, seen = [], {start}
    for source in states:
        for letter in machines[0].letters:
            check_time()
            choices = (
                [
                    (
                        now := extreme(weight, past) if extreme and past is not None else weight,
                        (to, extreme and now),
                    )
                    for weight, to in machine.moves(own, letter)
                ]
                for machine, extreme, (own, past) in zip(machines, extremes, source, strict=True)
            )
            for each in product(*choices):
                weights, target = zip(*each, strict=True)
                steps.append(_JointEdge(source, weights, target))
                if target not in seen:
                    seen.add(target)
                    states.append(target)
    return list(dict.fromkeys(steps))


def _ends(
    machines: Sequence[ListedAutomaton], filters: Sequence[ListedAutomaton]
) -> Iterator[tuple[Numbers, frozenset[Numbers]]]:
    """Where a run can end: the values of the basic machines, and the means of the simple cycles there."""
    every = [
        *machines,
        *(f._replace(value_function=LIM_SUP) for f in filters if all(f is not m for m in machines)),
    ]
    steps = _product_edges(every)
    basic = [at for at, machine in enumerate(machines) if machine.value_function.is_basic]
    extreme = {at: min if machines[at].value_function.kind is Kind.LIM_INF else max for at in basic}
    for values in product(*({step.weights[at] for step in steps} for at in basic)):
        level = dict(zip(basic, values, strict=True))
        kept = [s for s in steps if all(extreme[at](s.weights[at], level[at]) == level[at] for at in basic)]
        graph = nx.DiGraph([(step.source, step.target) for step in kept])
        for part in nx.strongly_connected_components(graph):
            inner = [step for step in kept if step.source in part and step.target in part]
            is_fair = all(any(_is_final(m, state[at][0]) for state in part) for at, m in enumerate(every))
            if inner and is_fair and all(any(s.weights[at] == level[at] for s in inner) for at in basic):
                yield tuple(level.get(at, Fraction(0)) for at in range(len(machines))), _cycle_means(inner)


def _cycle_means(steps: Sequence[_JointEdge]) -> frozenset[Numbers]:
    parallel: dict[tuple[State, State], list[Numbers]] = {}
    for source, weights, target in steps:
        parallel.setdefault((source, target), []).append(weights)
    means: set[Numbers] = set()
    for cycle in nx.simple_cycles(nx.DiGraph(list(parallel))):
        for each in product(*map(parallel.__getitem__, pairwise([*cycle, cycle[0]]))):
            check_time()
            means.add(tuple(Fraction(sum(column), len(cycle)) for column in zip(*each, strict=True)))
    return frozenset(means)


def _mixed(
    forms: Sequence[Form],
    floors: Sequence[Form],
    machines: Sequence[ListedAutomaton],
    levels: Numbers,
    means: frozenset[Numbers],
) -> Value:
    """The greatest minimum of `forms` in one component, where none of the `floors` is negative.

    The limit points of a run's running means can be any closed, connected part of the hull of the cycles
    (Alur, Degorre, Maler and Weiss, FoSSaCS 2009). So each average takes its value at a point of the hull,
    where it is no higher (LimInfAvg), or no lower, than at the points of the others. A point is the first
    cycle, plus shares of the steps from there to the others.
    """
    averages = [at for at, machine in enumerate(machines) if machine.value_function.is_average]
    first, *others = sorted(means)
    zero = Fraction(0)

    def row(factor: Callable[[int], dict[int, Fraction]], lift: int, bound: Fraction) -> list[Fraction]:
        """`factor` says, for each point, how much each of its coordinates counts. The minimum is the
        difference of the last two variables, and counts `lift` times."""
        shares = (
            sum((f * (mean[at] - first[at]) for at, f in factor(point).items()), zero)
            for point in averages
            for mean in others
        )
        return [*shares, Fraction(lift), Fraction(-lift), bound]

    start = [first[at] if at in averages else level for at, level in enumerate(levels)]
    rows = [
        [*(Fraction(own == point) for point in averages for _ in others), zero, zero, Fraction(1)]
        for own in averages
    ]
    rows += (row(partial(_against_own, form), 1, _at(form, start)) for form in forms)
    rows += (row(partial(_against_own, form), 0, _at(form, start)) for form in floors)
    for own, other in permutations(averages, 2):
        sign = 1 if machines[own].value_function.kind is Kind.LIM_INF_AVG else -1
        factors = defaultdict(dict, {own: {own: Fraction(sign)}, other: {own: Fraction(-sign)}})
        rows.append(row(factors.__getitem__, 0, zero))
    best = simplex.maximum([*[zero] * (len(rows[0]) - 3), Fraction(1), Fraction(-1)], rows)
    return -inf if best is None else best


def _against_own(form: Form, point: int) -> dict[int, Fraction]:
    return {point: -form[point]}
