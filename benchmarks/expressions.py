"""The time of top values of expressions, and how it grows with the automata."""

import time
from random import Random

import quaksmt as qs
from quaksmt.campaign.generator import AutomatonShape, WeightRange, random_automaton, with_prophecy

TIMEOUT = 30


def three_costs(states, random):
    """One deterministic system, with three costs on its transitions."""
    system = random_automaton(random, AutomatonShape(states, 3, 1, deterministic=True), "Sup")
    p, q, r = (
        qs.Automaton([edge._replace(weight=random.randint(0, 20)) for edge in system.transitions], function)
        for function in ("LimInfAvg", "LimSupAvg", "LimSupAvg")
    )
    return qs.minimum(p, q, 20 - r)


def difference(states, random):
    """The second is the first with a tenth of its weights drawn again, and guesses two letters ahead."""
    first = random_automaton(
        random, AutomatonShape(states, weights=(weights := WeightRange(high=5))), "LimSup"
    )
    edges = [
        e._replace(weight=weights.draw(random)) if random.random() < 0.1 else e for e in first.transitions
    ]
    return first - with_prophecy(qs.Automaton(edges, "LimSup", domain=first.domain), 2)


def unrelated(states, random):
    first, second = (
        random_automaton(random, AutomatonShape(states, weights=WeightRange(high=5)), "LimSup")
        for _ in range(2)
    )
    return first - with_prophecy(second, 2)


def same_values(states, random):
    """The top value is 0, so every threshold needs a proof."""
    first = random_automaton(random, AutomatonShape(states, weights=WeightRange(high=5)), "LimSup")
    return first - with_prophecy(first, 2)


def main():
    for family, smallest in (three_costs, 2_000), (difference, 64), (unrelated, 64), (same_values, 64):
        for states in smallest, 3 * smallest, 10 * smallest:
            results = []
            for seed in range(3):
                expression, start = family(states, Random(seed)), time.perf_counter()
                best = qs.top_value(expression, timeout=TIMEOUT)
                results.append(f"{time.perf_counter() - start:7.2f} s" + " unknown" * (best.value is None))
            print(f"{family.__name__:12}{states:7}", *results, flush=True)


if __name__ == "__main__":
    main()
