"""CPU time and peak memory of loading plus the top value, and the monitor's letters a second.

Each figure has a process of its own. Arguments, if any, pick the value functions.
"""

import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path

import quaksmt as qs

VALUE_FUNCTIONS = ("Inf", "Sup", "LimInf", "LimSup", "LimInfAvg", "LimSupAvg", "DSum:2/3")
LETTERS = 10**6


def scattered(size, draw, targets=2, letters="ab", weights=1000):
    """Random targets and weights, with so many targets for each letter."""
    degree = len(letters) * targets
    for line in range(size):
        letter = letters[line % len(letters)]
        yield letter, draw.randrange(weights), line // degree, draw.randrange(size // degree)


def deterministic(size, draw):
    return scattered(size, draw, targets=1)


def few_weights(size, draw):
    return scattered(size, draw, targets=1, letters="abcd", weights=3)


def many_weights(size, draw):
    return scattered(size, draw, targets=1, weights=10**9)


def chain(size, draw):
    for state in range(size):
        yield "a", draw.randrange(1000), state, min(state + 1, size - 1)


def ring(size, draw):
    """One long cycle, with a light loop on each state."""
    for state in range(size // 2):
        yield "a", draw.randrange(1000), state, (state + 1) % (size // 2)
        yield "b", draw.randrange(490), state, state


def ridge(size, draw):
    """A path that can be walked both ways, whose cycles get better towards the middle."""
    states = size // 2
    for state in range(states):
        height = min(state, states - state)
        yield "a", height + states, state, min(state + 1, states - 1)
        yield "b", height, state, max(state - 1, 0)


def ladder(size, draw):
    """Two chains with the same weights, and a choice between them at every step: all runs tie."""
    rungs = size // 4
    for rung in range(rungs):
        weight, above = draw.randrange(1000), 2 * min(rung + 1, rungs - 1)
        for side, letter in (0, "a"), (0, "b"), (1, "a"), (1, "b"):
            yield letter, weight, 2 * rung + side, above + (letter == "b")


def write(path, shape, size):
    with path.open("w") as file:
        file.writelines("{} : {}, q{} -> q{}\n".format(*edge) for edge in shape(size, random.Random(0)))


def top(path, value_function):
    start = time.process_time()
    qs.top_value(qs.load(path, value_function))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    return f"{time.process_time() - start:6.2f} s {megabytes:4} MB"


def monitor(path, value_function):
    automaton, trace = qs.load(path, value_function), random.Random(0).choices("ab", k=LETTERS)
    watcher = qs.Monitor(automaton)
    start = time.process_time()
    for letter in trace:
        watcher.step(letter)
    stepped = time.process_time()
    watcher.feed(trace)
    step, feed = (LETTERS / 10**6 / seconds for seconds in (stepped - start, time.process_time() - stepped))
    return f"{step:6.1f} step {feed:4.1f} feed"


def table(title, measure, inputs, value_functions):
    print(f"\n{title:24}", *(f"{name:>21}" for name in value_functions))
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        path = Path(folder, "automaton.txt")
        for shape, size in inputs:
            write(path, shape, size)
            print(f"{shape.__name__:14}{size:10,}", end="")
            for name in value_functions:
                print(f" {fresh.submit(measure, path, name).result():>21}", end="", flush=True)
            print()


def main():
    value_functions = sys.argv[1:] or VALUE_FUNCTIONS
    shapes = scattered, deterministic, few_weights, many_weights, chain, ring, ridge, ladder
    table("Load and top value", top, product(shapes, (10**5, 10**6)), value_functions)
    table(
        "Million letters a second", monitor, [(deterministic, 100), (deterministic, 10**6)], value_functions
    )


if __name__ == "__main__":
    main()
