"""How many random inclusions of nondeterministic averages and discounted sums are settled in time.

Half of the pairs are independent. In the other half the bigger automaton is the smaller one with weights
raised and transitions added, so there the inclusion must not fail.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from statistics import median

import quaksmt as qs
from quaksmt.campaign.generator import AutomatonShape, WeightRange, raised, random_automaton

TARGETS = {"LimInfAvg": 0.95, "DSum:2/3": 0.95, "DSum:1/2": 1.0}


def pairs(
    value_function: str, settings: argparse.Namespace
) -> Iterator[tuple[qs.Automaton, qs.Automaton, bool]]:
    """Each pair, and whether it is included by construction."""
    random = Random(f"{settings.seed} {value_function}")
    weights = WeightRange(step=settings.step)
    for number in range(settings.pairs):
        shape = AutomatonShape(random.randint(4, 16), settings.letters, settings.density, weights)
        smaller = random_automaton(random, shape, value_function)
        if number % 2:
            yield smaller, raised(random, smaller, shape), True
        else:
            other = shape._replace(states=random.randint(4, 16), density=settings.density + settings.denser)
            yield smaller, random_automaton(random, other, value_function), False


def measure(value_function: str, settings: argparse.Namespace) -> float:
    """Print one line of figures, and return the share that was settled."""
    outcomes, engines, seconds = Counter[bool | None](), Counter[str](), []
    for smaller, bigger, included in pairs(value_function, settings):
        start = time.perf_counter()
        verdict = qs.is_included(smaller, bigger, timeout=settings.timeout)
        seconds.append(time.perf_counter() - start)
        if included and verdict.holds is False:
            raise SystemExit(f"a wrong verdict for {value_function}: {verdict}")
        outcomes[verdict.holds] += 1
        engines[verdict.engine] += verdict.holds is not None
    by_engine = ", ".join(f"{engine} {count}" for engine, count in engines.most_common() if count)
    print(
        f"{value_function:10} holds {outcomes[True]:3}  fails {outcomes[False]:3}  "
        f"unknown {outcomes[None]:3}  median {median(seconds):.3f} s  "
        f"slowest {max(seconds):.3f} s  ({by_engine})",
        flush=True,
    )
    return 1 - outcomes[None] / settings.pairs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--value", nargs="+", default=list(TARGETS), help="value functions")
    parser.add_argument("--pairs", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--letters", type=int, default=2)
    parser.add_argument("--density", type=float, default=1.5, help="transitions per state and letter")
    parser.add_argument(
        "--denser", type=float, default=0, help="how many more an independent bigger side has"
    )
    parser.add_argument("--step", type=Fraction, default=Fraction(1), help="between the weights from 0 to 3")
    settings = parser.parse_args()
    missed = [name for name in settings.value if measure(name, settings) < TARGETS.get(name, 0)]
    if missed:
        print(f"below the target: {', '.join(missed)}")
    return bool(missed)


if __name__ == "__main__":
    raise SystemExit(main())
