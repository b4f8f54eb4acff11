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
from quaksmt.campaign.generator import Scale, Shape, prophesying, raised, random_automaton
from quaksmt.engines import options
from quaksmt.engines.scheduling import scheduler
from quaksmt.model.errors import UnsupportedError
from tests.strategies import ALL

QUESTIONS = [name for name in qs.__all__ if name.startswith("is_") or name.endswith("_value")]
TICK = 0.25
LOOKS_TO_WIND_DOWN = 40


@cache
def subjects():
    """Two automata of nearly the same values, which no engine tells apart at a glance."""
    random, shape = Random(0), Shape(states=60, density=2, weights=Scale(high=Fraction(9)))
    smaller = random_automaton(random, shape, "Sup")
    return smaller, prophesying(raised(random, smaller, shape), 2)


def operands(question, function):
    smaller, bigger = (side.with_value_function(function) for side in subjects())
    names = [name for name in signature(question).parameters if name != "keywords"]
    return [bigger] if len(names) == 1 else [bigger, 3] if "threshold" in names else [smaller, bigger]


@pytest.mark.parametrize("engine", options.ENGINES)
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_stops_soon_after_its_deadline(name, engine, monkeypatch):
    question = getattr(qs, name)
    for function in ALL:
        looks = count()
        clock = SimpleNamespace(monotonic=lambda looks=looks: next(looks) * TICK)
        monkeypatch.setattr(options, "time", clock)
        monkeypatch.setattr(scheduler, "time", clock)
        try:
            answer = question(*operands(question, function), engine=engine, timeout=1)
        except UnsupportedError:
            assert engine in ("sat", "symbolic")
            continue
        assert 1 < next(looks) < LOOKS_TO_WIND_DOWN, function
        if getattr(answer, "holds", True) is None or getattr(answer, "value", 0) is None:
            assert "timeout" in answer.reason, function
