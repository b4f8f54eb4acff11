"""Every question, value function and engine answers to the scheduler.

The scheduler's clock is replaced by one that ticks with each look at it. So a search meets its deadline
after a fixed number of checkpoints, and one that has none is caught without measuring time.
"""

from fractions import Fraction
from functools import cache
from inspect import signature
from itertools import count
from random import Random
from types import SimpleNamespace

import pytest

import quaksmt as qs
from quaksmt.campaign.generator import AutomatonShape, WeightRange, raised, random_automaton, with_prophecy
from quaksmt.engines import options
from quaksmt.engines.scheduling import scheduler
from quaksmt.model.errors import UndecidedError, UnsupportedError
from tests.strategies import ALL

QUESTIONS = [name for name in qs.__all__ if name.startswith("is_") or name.endswith("_value")]
TICK = 0.25
LOOKS_TO_WIND_DOWN = 40


@cache
def subjects():
    """Two automata of nearly the same values, which no engine tells apart at a glance."""
    random, shape = Random(0), AutomatonShape(states=60, density=2, weights=WeightRange(high=Fraction(9)))
    smaller = random_automaton(random, shape, "Sup")
    return smaller, with_prophecy(raised(random, smaller, shape), 2)


def operands(question, function):
    smaller, bigger = (side.with_value_function(function) for side in subjects())
    names = [name for name in signature(question).parameters if name != "keywords"]
    return [bigger] if len(names) == 1 else [bigger, 3] if "threshold" in names else [smaller, bigger]


def ticking(monkeypatch):
    """Set a new clock, and return the count of the looks at it."""
    looks = count()
    clock = SimpleNamespace(monotonic=lambda: next(looks) * TICK)
    monkeypatch.setattr(options, "time", clock)
    monkeypatch.setattr(scheduler, "time", clock)
    return looks


@pytest.mark.parametrize("engine", options.ENGINES)
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_stops_soon_after_its_deadline(name, engine, monkeypatch):
    question = getattr(qs, name)
    for function in ALL:
        looks = ticking(monkeypatch)
        try:
            answer = question(*operands(question, function), engine=engine, timeout=1)
        except UnsupportedError:
            assert engine in ("sat", "symbolic")
            continue
        assert 1 < next(looks) < LOOKS_TO_WIND_DOWN, function
        if getattr(answer, "holds", True) is None or getattr(answer, "value", 0) is None:
            assert "timeout" in answer.reason, function


def accepting():
    return [qs.Automaton(side.transitions, "LimSupAvg", final=side.states[::2]) for side in subjects()]


def basic_expressions():
    smaller, bigger = (side.with_value_function("LimSup") for side in subjects())
    return smaller - bigger + smaller.with_value_function("LimInf"), bigger - smaller


def mean_expressions():
    smaller, bigger = (side.with_value_function("LimInfAvg") for side in subjects())
    return qs.minimum(smaller, bigger), smaller + bigger


def nested():
    parent = qs.Automaton([(x, w % 2, q, r) for x, w, q, r in subjects()[1].transitions], "Sup", final="all")
    steps = [
        (x, place, n, min(n + place, 30)) for n in range(30) for place, x in enumerate(parent.alphabet, 1)
    ]
    child = qs.Automaton(steps, "Sup", final=[30])
    return [qs.NestedAutomaton(parent, [child], f"LimInf/SumB:{bound}") for bound in (90, 99)]


def model():
    counters = "".join(
        f"module m{n} x{n} : [0..999]; [] true -> (x{n}'=mod(x{n}*7+1,1000)); endmodule\n" for n in range(4)
    )
    system = qs.loads(f"mdp\n{counters}")
    return system.measure("x0-x1+x2", "LimSupAvg"), system.measure("x3", "LimSupAvg")


def circuit():
    """A shift register of 60 latches."""
    latches = "".join(f"{2 * n + 4} {2 * n + 2}\n" for n in range(60))
    system = qs.loads(f"aag 61 1 60 0 0\n2\n{latches}")
    return system.measure("toggles", "LimSupAvg"), system.measure("l59", "LimSupAvg")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("make", [accepting, basic_expressions, mean_expressions, nested, model, circuit])
@pytest.mark.parametrize("timeout", [1, 3, 8])
def test_every_kind_of_subject_stops_soon_after_its_deadline(make, timeout, monkeypatch):
    first, second = make()
    alone, bounded, both = [first], [first, 3], [first, second]
    asked = {"top_value": alone, "bottom_value": alone, "is_constant": alone, "is_nonempty": bounded}
    asked |= {"is_universal": bounded, "is_included": both, "ratio": both, "tradeoff": both}
    cut_short = 0
    for name, arguments in asked.items():
        looks = ticking(monkeypatch)
        try:
            reason = getattr(getattr(qs, name)(*arguments, timeout=timeout), "reason", None)
        except (UndecidedError, UnsupportedError) as error:
            reason = str(error)
        cut_short += "timeout" in (reason or "")
        assert next(looks) < timeout / TICK + LOOKS_TO_WIND_DOWN, name
    assert cut_short >= 3
