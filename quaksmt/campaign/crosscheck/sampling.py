"""Small random questions, as varied as we can make them, and about as likely to hold as to fail."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from random import Random
from typing import NamedTuple

from quaksmt import reference
from quaksmt.campaign.cases import COMPARISONS, PROBLEMS, THRESHOLDS, VERIFY
from quaksmt.campaign.crosscheck import conditions, systems, variations
from quaksmt.campaign.crosscheck.costs import costs
from quaksmt.campaign.crosscheck.expressions import expressions
from quaksmt.campaign.crosscheck.nested import nested
from quaksmt.campaign.generator import (
    AutomatonShape,
    WeightRange,
    raised,
    random_automaton,
    random_word,
    with_prophecy,
)
from quaksmt.campaign.question import LoadedCase, automata_in
from quaksmt.formats import loads
from quaksmt.formats.reading import Loaded
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import LIM_INF, LIM_SUP, ValueFunction
from quaksmt.problems.dumping import dumps
from quaksmt.subjects.registry import kind_of

_BASIC = ("Inf", "Sup", "LimInf", "LimSup")
_OTHERS = ("LimInfAvg", "LimSupAvg", "DSum:1/2", "DSum:1/3", "DSum:2/3")
FUNCTIONS = tuple(map(ValueFunction.parse, 2 * _BASIC + ("LimInf", "LimSup") + _OTHERS))
"""Those with the harder algorithms are listed more than once."""

ALL_PROBLEMS = (*PROBLEMS, VERIFY)

_SHARES = dict.fromkeys(PROBLEMS, 1.0) | {"included": 7, "universal": 3, "ratio": 0, VERIFY: 0}
_SHARES |= dict.fromkeys(("equivalent", "constant", "safe", "live", "bottom"), 2)
"""How often each problem is asked of a flat automaton."""
_OTHER_SHARES = _SHARES | {"top": 3, "nonempty": 2, "universal": 2, "included": 2, "equivalent": 1}
_OTHER_SHARES |= {"constant": 1, "safe": 0, "live": 0}
_COST_SHARES = _OTHER_SHARES | {"ratio": 4}
_SYSTEM_SHARES = _OTHER_SHARES | {"top": 5, "bottom": 4, "eval": 0, "ratio": 1}
_CIRCUIT_SHARES = _SYSTEM_SHARES | {VERIFY: 2}
_SOLVER_SHARES = _CIRCUIT_SHARES | {"included": 0.5, "equivalent": 0, "constant": 0, "ratio": 0}
_BINARY = WeightRange(Fraction(0), Fraction(1))
_COARSE_SCALES = (
    _BINARY,
    WeightRange(Fraction(0), Fraction(2)),
    WeightRange(Fraction(1), Fraction(3)),
    WeightRange(Fraction(-2), Fraction(1)),
    WeightRange(Fraction(-1, 3), Fraction(2, 3), Fraction(1, 3)),
    WeightRange(Fraction(1), Fraction("1.00002"), Fraction("0.00001")),  # Nearly equal as 32-bit floats.
    WeightRange(Fraction(-(10**30)), Fraction(10**30), Fraction(10**30)),  # Beyond 64 bits.
)
_FINE_SCALE = WeightRange(Fraction(-1), Fraction(1), Fraction(1, 20))
_NUDGE = Fraction(1, 10**9)
_MOST_DRAWS = 10


def random_questions(
    seed: int, count: int, problems: Sequence[str], functions: Sequence[ValueFunction], kinds: Sequence[str]
) -> Iterator[LoadedCase]:
    """Draw `count` questions, of the `kinds` in turn. Each depends only on the seed and on its own number."""
    if not (kinds := [kind for kind in kinds if any(map(KINDS[kind].shares.__getitem__, problems))]):
        raise InputError("these problems are asked of none of these kinds; leave out --kinds")
    for number in range(1, count + 1):
        random = Random(f"{seed}/{number}")
        draw, shares = KINDS[kinds[(number - 1) % len(kinds)]]
        [problem] = random.choices(problems, list(map(shares.__getitem__, problems)))
        automata = _supported(partial(draw, random, problem, functions))
        yield LoadedCase(f"seed-{seed}/{number}", problem, automata, _argument(random, problem, automata[0]))


def _supported(draw: Callable[[], tuple[Loaded, ...]]) -> tuple[Loaded, ...]:
    """Draw again if a term is refused where it is written, as is the past of a power."""
    for _ in range(_MOST_DRAWS):
        with suppress(UnsupportedError):
            return draw()
    return draw()


def _accepted(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Automaton, ...]:
    """Draw weighted automata with final states, or with any acceptance condition of HOA."""
    automata = _named(random, problem, functions, largest=3)
    if random.random() < 0.25:
        return conditions.weighted(random, automata)
    return tuple(loads(dumps(automaton)) for automaton in conditions.with_final_states(random, automata))


def _conditions(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Automaton, ...]:
    return conditions.boolean(random, 2 if problem in COMPARISONS else 1)


def _named(
    random: Random, problem: str, functions: Sequence[ValueFunction], largest: int
) -> tuple[Automaton, ...]:
    while True:
        automata = _plain(random, problem, functions)
        if automata[0].propositions is None and len(automata[0].states) <= largest:
            return automata


def _plain(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Automaton, ...]:
    function = random.choice(functions)
    is_hoa = function in (LIM_INF, LIM_SUP) and random.random() < 0.25
    shape = _shape(random, function)
    shape = shape._replace(weights=_BINARY, letters=shape.letters + 1) if is_hoa else shape
    automata = [_automaton(random, shape, function)]
    if problem in COMPARISONS:
        automata.append(_partner(random, automata[0], shape, problem))
        kinds = [other for other in functions if (other in (LIM_INF, LIM_SUP) if is_hoa else other.is_basic)]
        if function.is_basic and random.random() < 0.25:
            automata[1] = automata[1].with_value_function(random.choice(kinds))
    if is_hoa:
        return variations.over_propositions(random, automata)
    # As read from a file, so that a saved disagreement has its states and letters in the same order.
    return tuple(loads(dumps(variations.with_any_domain(random, automaton))) for automaton in automata)


def _shape(random: Random, function: ValueFunction) -> AutomatonShape:
    # Fine weights would give a discounted sum too many gaps for the reference.
    scales = _COARSE_SCALES if function.is_discounted else (*_COARSE_SCALES, _FINE_SCALE)
    density = random.choice((0.7, 0.9, 1.2, 1.2, 1.5, 1.5, 2))
    deterministic = random.random() < (0.2 if function.is_basic else 0.35)
    # Five states with few choices would give it too many profiles.
    largest = 5 if density >= 1.5 and not deterministic else 4
    states = random.choice((1, 2, 2, 3, 3, 3, 4, 4, largest))
    letters = random.choice((1, 2, 2, 2, 2, 3, 3) if states <= 3 else (1, 2, 2, 2, 2))
    return AutomatonShape(states, letters, density, random.choice(scales), deterministic)


def _automaton(random: Random, shape: AutomatonShape, function: ValueFunction) -> Automaton:
    automaton = random_automaton(random, shape, function)
    if random.random() < 0.4:
        automaton = variations.layered(random, automaton)
    if random.random() < 0.2:
        automaton = variations.with_gap(random, automaton)
    if random.random() < 0.3:  # High weights make it likelier to be universal, constant or live.
        automaton = raised(random, automaton, shape)
    return automaton


def _partner(random: Random, first: Automaton, shape: AutomatonShape, problem: str) -> Automaton:
    """Draw the second automaton of a comparison: an unrelated one, or one that is above or equal to `first`,
    or nearly so."""
    function = first.value_function
    if random.random() < 0.35:
        weights = shape.weights if random.random() < 0.8 or function.is_discounted else _BINARY
        return _automaton(random, _shape(random, function)._replace(weights=weights), function)
    second = first
    if shape.states * shape.letters <= 6 and random.random() < 0.5:
        second = with_prophecy(second, 1)
    elif random.random() < 0.5:
        second = variations.with_split_state(random, second)
    if random.random() < (0.7 if problem == "included" else 0.2):
        second = raised(random, second, shape)
    if random.random() < 0.5:
        second = variations.with_gap(random, second)
    return second


def _argument(random: Random, problem: str, subject: Loaded) -> Fraction | Lasso | None:
    if subject._mentions_system:
        return _near_extreme(random, problem, subject) if problem in THRESHOLDS else None
    automaton, *others = automata_in([subject])
    letters = reference.letters_of(automaton, *others)
    if problem == "eval":
        is_foreign = automaton.propositions is None and random.random() < 0.1
        return random_word(random, [*letters, "foreign"] if is_foreign else letters, 4)
    if problem not in THRESHOLDS:
        return None
    # The extreme of a few words is often the true one, where mistakes show.
    values = [kind_of(subject).referee().evaluate(subject, random_word(random, letters, 2)) for _ in range(5)]
    finite = [value for value in values if isinstance(value, Fraction)] or [automaton.domain[0]]
    extreme = min(finite) if problem == "universal" else max(finite)
    return extreme + random.choice((0, 0, 0, -_NUDGE, _NUDGE, _NUDGE))


def _near_extreme(random: Random, problem: str, subject: Loaded) -> Fraction:
    """Draw a threshold at or next to the extreme value of a system's quantity, where the answer changes."""
    referee = kind_of(subject).referee()
    with suppress(TimeoutError, UnsupportedError), reference.until(time.monotonic() + 1):
        extremum = (referee.bottom_value if problem == "universal" else referee.top_value)(subject)
        if isinstance(extremum.value, Fraction):
            return extremum.value + random.choice((0, 0, -_NUDGE, _NUDGE))
    return Fraction(random.randint(0, 3))


class _QuestionKind(NamedTuple):
    draw: Callable[[Random, str, Sequence[ValueFunction]], tuple[Loaded, ...]]
    shares: Mapping[str, float]


KINDS = {
    "plain": _QuestionKind(_plain, _SHARES),
    "conditions": _QuestionKind(_conditions, _SHARES),
    "accepted": _QuestionKind(_accepted, _SHARES),
    "expressions": _QuestionKind(expressions, _OTHER_SHARES),
    "nested": _QuestionKind(nested, _OTHER_SHARES),
    "costs": _QuestionKind(costs, _COST_SHARES),
    "models": _QuestionKind(systems.models, _SYSTEM_SHARES),
    "circuits": _QuestionKind(systems.circuits, _CIRCUIT_SHARES),
    "medium": _QuestionKind(systems.medium_circuits, _SOLVER_SHARES | {VERIFY: 4}),
    "tables": _QuestionKind(systems.tables, _SYSTEM_SHARES),
    "protocols": _QuestionKind(systems.protocols, _SOLVER_SHARES),
}
