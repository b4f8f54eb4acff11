"""The questions about nested automata, by flattening. They give no witnesses.

Each call guesses a value that it will reach, and its run. A sum is cut off at a cap, beyond which it makes no
difference to a threshold; an extreme value that touches the cap is left undecided.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import inf, lcm
from typing import NamedTuple

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Number, Value, exact
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.value_function import LIM_INF, LIM_SUP, Kind, ValueFunction
from quaksmt.reference import buchi, questions
from quaksmt.reference.accepting import supremum
from quaksmt.reference.deadline import check_time
from quaksmt.reference.derived import constant
from quaksmt.reference.machine import ListedAutomaton, Move, State, machine_of
from quaksmt.reference.referee import extremum, verdict

Subject = NestedAutomaton | Automaton

_CAP = 4
"""Where sums are cut off, in multiples of the greatest weight."""
_SILENT = Fraction(1, 10**9 + 7)
"""Stands for the weight of a silent step, until the outer function has its say."""


class _OpenCall(NamedTuple):
    child: int
    state: State
    guess: Fraction | None
    """The value that the call must reach; None if it only has to stop."""
    so_far: tuple[Fraction, bool] | None = None
    """Its value, and whether that is final since it has passed the bound."""


def evaluate(automaton: Subject, word: Word) -> Value:
    if isinstance(automaton, Automaton):
        return questions.evaluate(automaton, word)
    if not isinstance(word, Lasso):
        raise UnsupportedError("the reference evaluates only lassos")
    letters, parent = word.stem + word.loop, automaton.parent
    following = [*range(1, len(letters)), len(word.stem)]
    # A sum gets so far only by a cycle, which it can then repeat at will if it gains.
    cap = (
        _heaviest(automaton)
        * len(letters)
        * max((len(child.states) for child in automaton.children.values()), default=1)
        + 1
    )
    flat = _Flattening(automaton, cap)

    @cache
    def best(child: int, start: int) -> Fraction | None:
        seen = {(_OpenCall(child, automaton.children[child].initial, cap), start)}
        waiting, values = list(seen), []
        for call, at in waiting:
            for later in flat.steps(call, letters[at]):
                if later.so_far and flat.can_stop(later):
                    values.append(later.so_far[0])
                if (later, following[at]) not in seen:
                    seen.add((later, following[at]))
                    waiting.append((later, following[at]))
        return max(values, default=None)

    def moves(state: tuple[State, int], _letter: str) -> list[Move]:
        found = (
            (best(int(child), state[1]) if child else _SILENT, to)
            for child, to in flat.moves(0, state[0], letters[state[1]])
        )
        return [(value, (to, following[state[1]])) for value, to in found if value is not None]

    outer = automaton.value_function.outer
    machine = ListedAutomaton(
        outer, ["next"], (parent.initial, 0), moves, lambda state: _is_final(parent, state[0])
    )
    value = supremum(_without_silence(machine))
    if automaton.value_function.inner is Inner.SUM_PLUS:
        peak = (
            supremum(_without_silence(machine._replace(value_function=LIM_SUP)))
            if outer.is_average
            else value
        )
        return inf if peak == cap else value
    return value


def top_value(automaton: NestedAutomaton) -> Extremum:
    outer, inner, _ = automaton.value_function
    # A mean is right only if no single call touches the cap. Where one does, these raise an error.
    if outer.is_average and inner is Inner.SUM_PLUS:
        _top(automaton, LIM_SUP)
    elif outer.is_average and inner is Inner.SUM_MINUS:
        _top(
            _negated(automaton.with_value_function(automaton.value_function._replace(outer=LIM_INF))), LIM_SUP
        )
    return extremum(_top(automaton, outer))


def bottom_value(automaton: NestedAutomaton) -> Extremum:
    if automaton.value_function.outer.is_average:
        if not automaton._is_deterministic:
            raise UnsupportedError("this is undecidable for a mean of a nondeterministic nested automaton")
        return extremum(-top_value(_negated(automaton)).upper)
    flat = _Flattening(automaton, _CAP * _heaviest(automaton))
    if supremum(flat.machine(flat.values[:1])) == -inf:
        return extremum(inf)
    reached_by_all = (value for value in reversed(flat.values[1:]) if is_universal(automaton, value))
    return extremum(flat.uncapped(next(reached_by_all, flat.values[0])))


def is_nonempty(automaton: NestedAutomaton, threshold: Number) -> Verdict:
    bound = exact(threshold, "threshold")
    if automaton.value_function.outer.is_average:
        return verdict(top_value(automaton).upper >= bound)
    return verdict(supremum(_at_threshold(automaton, bound)) >= bound)


def is_universal(automaton: NestedAutomaton, threshold: Number) -> Verdict:
    bound = exact(threshold, "threshold")
    if automaton.value_function.outer.is_average:
        return verdict(bottom_value(automaton).lower >= bound)
    flat = _Flattening(automaton, abs(bound) + 1)
    accepted = constant(bound, flat.machine([bound - 1]))
    return verdict(buchi.counterexample(accepted, _at_threshold(automaton, bound)) is None)


def is_constant(automaton: NestedAutomaton) -> Verdict:
    return verdict(top_value(automaton).upper <= bottom_value(automaton).lower)


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    letters = list(dict.fromkeys(smaller.alphabet + bigger.alphabet))
    return verdict(buchi.counterexample(_flat(smaller, letters), _flat(bigger, letters)) is None)


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return verdict(bool(is_included(first, second) and is_included(second, first)))


def _flat(automaton: Subject, letters: Sequence[str]) -> ListedAutomaton:
    if isinstance(automaton, Automaton) and automaton.value_function.is_basic:
        return machine_of(automaton, letters)
    if isinstance(automaton, Automaton) or not (
        automaton.value_function.has_finitely_many_values and automaton.value_function.outer.is_basic
    ):
        raise UnsupportedError("the reference compares only basic outer functions over finitely many values")
    flat = _Flattening(automaton, Fraction(0))
    return flat.machine(flat.values)._replace(letters=letters)


def _top(automaton: NestedAutomaton, outer: ValueFunction) -> Value:
    flat = _Flattening(automaton, _CAP * _heaviest(automaton))
    if outer.is_average:
        return supremum(_without_silence(flat.machine(flat.values, silence=_SILENT)))
    reached = (
        v for v in reversed(flat.values) if supremum(flat.machine([flat.values[0], v], outer=outer)) >= v
    )
    return flat.uncapped(next(reached, -inf))


def _at_threshold(automaton: NestedAutomaton, bound: Fraction) -> ListedAutomaton:
    return _Flattening(automaton, abs(bound) + 1).machine([bound - 1, bound])


def _heaviest(automaton: NestedAutomaton) -> Fraction:
    weights = (abs(edge.weight) for child in automaton.children.values() for edge in child.transitions)
    return max(weights, default=Fraction(0)) or Fraction(1)


def _is_final(part: Automaton, state: State) -> bool:
    return part.final is None or state in part.final


def _negated(automaton: NestedAutomaton) -> NestedAutomaton:
    outer, inner, bound = automaton.value_function
    names = {"Min": "Max", "Max": "Min", "SumPlus": "SumMinus", "SumMinus": "SumPlus"}
    children = {
        number: Automaton(
            [(x, -w, p, q) for x, w, p, q in c.transitions], "Sup", initial=c.initial, final=c.final
        )
        for number, c in automaton.children.items()
    }
    return NestedAutomaton(
        automaton.parent, children, f"{outer.negated()}/{names.get(inner.value, f'SumB:{bound}')}"
    )


def _without_silence(machine: ListedAutomaton) -> ListedAutomaton:
    """A machine of one letter, whose moves are the calls, each with the silent steps before it."""
    is_final = machine.is_final
    assert is_final is not None

    @cache
    def moves(state: tuple[State, bool], _letter: str) -> list[Move]:
        quiet = [(state[0], is_final(state[0]))]
        found: set[Move] = set()
        for source, has_been_final in quiet:
            check_time()
            for weight, target in (
                move for letter in machine.letters for move in machine.moves(source, letter)
            ):
                if weight != _SILENT:
                    found.add((weight, (target, has_been_final)))
                elif (later := (target, has_been_final or is_final(target))) not in quiet:
                    quiet.append(later)
        return list(found)

    return ListedAutomaton(
        machine.value_function, ["call"], (machine.initial, False), moves, lambda state: state[1]
    )


class _Flattening:
    """Turns a nested automaton into flat machines, whose states hold the open calls."""

    def __init__(self, automaton: NestedAutomaton, cap: Fraction) -> None:
        self._automaton, self._function = automaton, automaton.value_function
        self._cap = self._function.bound if self._function.inner is Inner.SUM_B else cap
        self._parts = {0: automaton.parent, **automaton.children}
        self.moves, self._futures = cache(self._moves), cache(self._search_futures)
        self._can_reach_guess = cache(self._search_way_to_guess)

    def _moves(self, part: int, state: State, letter: str) -> list[Move]:
        return [(w, to) for x, w, at, to in self._parts[part].transitions if x == letter and at == state]

    @property
    def values(self) -> list[Fraction]:
        weights = sorted(
            {edge.weight for child in self._automaton.children.values() for edge in child.transitions}
        )
        if self._function.inner in (Inner.MIN, Inner.MAX):
            return weights or [Fraction(0)]
        unit = lcm(self._cap.denominator, *(weight.denominator for weight in weights))
        steps = int(self._cap * unit)
        low = 0 if self._function.inner is Inner.SUM_PLUS else -steps
        high = 0 if self._function.inner is Inner.SUM_MINUS else steps
        return [Fraction(step, unit) for step in range(low, high + 1)]

    def uncapped(self, value: Value) -> Value:
        if not self._function.has_finitely_many_values and abs(value) == self._cap:
            raise UnsupportedError("the reference does not follow sums so far")
        return value

    def can_stop(self, call: _OpenCall) -> bool:
        return _is_final(self._parts[call.child], call.state)

    def steps(self, call: _OpenCall, letter: str) -> Iterator[_OpenCall]:
        check_time()
        for weight, target in self.moves(call.child, call.state, letter):
            yield call._replace(
                state=target, so_far=None if call.guess is None else self._after(call.so_far, weight)
            )

    def _after(self, so_far: tuple[Fraction, bool] | None, weight: Fraction) -> tuple[Fraction, bool]:
        if self._function.inner in (Inner.MIN, Inner.MAX):
            extreme = min if self._function.inner is Inner.MIN else max
            return (extreme(weight, so_far[0]) if so_far else weight), False
        if so_far and so_far[1]:
            return so_far
        total = weight + (so_far[0] if so_far else 0)
        return min(max(total, -self._cap), self._cap), abs(total) > self._cap

    def _has_reached_guess(self, call: _OpenCall) -> bool:
        return self.can_stop(call) and (
            call.guess is None or (call.so_far is not None and call.so_far[0] >= call.guess)
        )

    def _search_way_to_guess(self, call: _OpenCall) -> bool:
        reached = [call]
        for known in reached:
            steps = (later for letter in self._automaton.alphabet for later in self.steps(known, letter))
            reached += dict.fromkeys(later for later in steps if later not in reached)
        return any(map(self._has_reached_guess, reached))

    def _search_futures(self, calls: frozenset[_OpenCall], letter: str) -> set[frozenset[_OpenCall]]:
        """The sets of calls that can be open after `letter`. A call stops once it has reached its guess."""

        def choices(call: _OpenCall) -> Iterator[_OpenCall | None]:
            for later in self.steps(call, letter):
                if self._has_reached_guess(later) or self._can_reach_guess(later):
                    yield None if self._has_reached_guess(later) else later

        return {frozenset(filter(None, each)) for each in product(*(set(choices(call)) for call in calls))}

    def machine(
        self, guesses: Sequence[Fraction], silence: Fraction | None = None, outer: ValueFunction | None = None
    ) -> ListedAutomaton:
        """The flat machine in which each call weighs one of the `guesses`, and must reach it unless it is the
        first. A state is final when, since the last final one, the parent has called and been final, and the
        calls that were open then have stopped."""
        outer, parent = outer or self._function.outer, self._parts[0]
        silence = silence or guesses[-1 if outer.kind in (Kind.INF, Kind.LIM_INF) else 0]

        def is_final(state: State) -> bool:
            _, old, _, has_called, has_been_final = state
            return bool(has_called and has_been_final and not old)

        @cache
        def moves(state: State, letter: str) -> list[Move]:
            source, old, young, has_called, has_been_final = state
            if is_final(state):
                old, young, has_called, has_been_final = young, frozenset(), False, False
            found = []
            for child, target in self.moves(0, source, letter):
                flags = has_called or bool(child), has_been_final or _is_final(parent, source)
                for guess in guesses if child else [silence]:
                    promise = None if guess == guesses[0] else guess
                    new = [_OpenCall(int(child), self._parts[int(child)].initial, promise)] if child else []
                    for older, younger in product(
                        self._futures(old, letter), self._futures(young.union(new), letter)
                    ):
                        found.append((guess, (target, older, younger - older, *flags)))
            return found

        start: State = parent.initial, frozenset(), frozenset(), False, False
        return ListedAutomaton(outer, self._automaton.alphabet, start, moves, is_final)
