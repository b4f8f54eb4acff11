"""The cost of fairness in a top value, and how `product` and `reduce` grow with their output."""

import time
from random import Random

import quaksmt as qs

FUNCTIONS = ("Inf", "Sup", "LimInf", "LimSup", "LimInfAvg", "DSum:2/3")


def text(transitions, *, is_fair=False):
    """Random targets and weights. One state in a hundred is final."""
    random, states = Random(0), transitions // 4
    lines = (
        f"{'ab'[line % 2]} : {random.randrange(1000)}, q{line // 4} -> q{random.randrange(states)}\n"
        for line in range(transitions)
    )
    return "".join(lines) + f"final: {' '.join(f'q{state}' for state in range(0, states, 100))}\n" * is_fair


def seconds(function, *arguments):
    """The least of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    return min(times), result


def loaded_top(content, function):
    return qs.top_value(qs.loads(content, function))


def transitions_of(build, automaton):
    return build(automaton)._tables.graph.edges


def main():
    plain, fair = text(10**6), text(10**6, is_fair=True)
    print("Load and top value at 10^6 transitions: plain, fair, ratio")
    for function in FUNCTIONS:
        without, within = (seconds(loaded_top, content, function)[0] for content in (plain, fair))
        print(f"{function:10}{without:6.2f} s{within:6.2f} s{within / without:6.2f}", flush=True)
    print("\nTransitions of the output, and time")
    clock = qs.Automaton([(x, q, q, (q + 1) % 3) for x in "ab" for q in range(3)], "LimInfAvg")
    builders = {"product": lambda a: qs.product(a, clock, "sum"), "reduce": qs.reduce}
    before = {}
    for size in 10**4, 10**5, 10**6, 10**7:
        automaton = qs.loads(text(size), "LimInfAvg")
        for name, build in builders.items():
            spent, edges = seconds(transitions_of, build, automaton)
            growth = f"{spent / before[name]:6.1f} times" if name in before else ""
            print(f"{name:10}{edges:12,}{spent:8.3f} s{growth}", flush=True)
            before[name] = spent


if __name__ == "__main__":
    main()
