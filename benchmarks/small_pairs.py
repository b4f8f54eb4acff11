"""Loading and comparing 300 small automata from LTL in one process, beside Spot.

The formulas are Spot's random ones. A third of the pairs are unrelated, a third are a formula and a weaker
one, and a third are two translations of one formula. Each automaton has 5 to 50 states.
"""

import statistics
import time
from itertools import count, islice

import spot

import quaksmt as qs

PAIRS = 300
REPEATS = 5


def pairs():
    formulas = iter(spot.randltl(4, tree_size=(15, 30), seed=0))
    for number in count():
        while True:
            first, other = next(formulas), next(formulas)
            second = (other, spot.formula.Or([first, other]), first)[number % 3]
            automata = (
                spot.translate(first, "Buchi"),
                spot.translate(second, "Buchi", "low" if number % 3 == 2 else "high"),
            )
            if all(5 <= automaton.num_states() <= 50 for automaton in automata):
                yield [automaton.to_str("hoa") + "\n" for automaton in automata]
                break


def measured(load, compare, texts):
    """The least times to load and to compare, in milliseconds, and the answer."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        automata = [load(text) for text in texts]
        loaded = time.perf_counter()
        answer = compare(*automata)
        times.append((1000 * (loaded - start), 1000 * (time.perf_counter() - loaded)))
    return *map(min, zip(*times, strict=True)), answer


def main():
    tools = {
        "quaksmt": (qs.loads, lambda smaller, bigger: qs.is_included(smaller, bigger).holds),
        "Spot": (spot.automaton, lambda smaller, bigger: spot.contains(bigger, smaller)),
    }
    rows = [[measured(*tool, texts) for tool in tools.values()] for texts in islice(pairs(), PAIRS)]
    assert all(ours[2] == theirs[2] for ours, theirs in rows)
    print(f"{sum(ours[2] for ours, _ in rows)} of {PAIRS} hold. Milliseconds:")
    print(f"{'':8}{'median load':>14}{'compare':>10}{'both':>8}{'mean':>8}")
    for name, results in zip(tools, zip(*rows, strict=True), strict=True):
        loads, comparisons, _ = zip(*results, strict=True)
        both = [load + comparison for load, comparison, _ in results]
        medians = map(statistics.median, (loads, comparisons, both))
        print("{:8}{:14.3f}{:10.3f}{:8.3f}{:8.3f}".format(name, *medians, statistics.mean(both)))


if __name__ == "__main__":
    main()
