"""What a listed state and a listed step cost, at a million states and at ten million.

Run `python benchmarks/listing.py`. The model has six or seven digits, each of which a step may move on.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from storm import timed

import quaksmt as qs


def model(digits):
    modules = (
        f"module m{n} x{n} : [0..9]; [] true -> (x{n}' = mod(x{n} + 1, 10));\nendmodule"
        for n in range(digits)
    )
    return "\n".join(["mdp", *modules, ""])


def main():
    with tempfile.TemporaryDirectory() as folder:

        def measured(line):
            seconds, megabytes, answer = timed(
                [sys.executable, "-m", "quaksmt", *line.split(), "--json"], folder
            )
            return seconds, megabytes * 2**20, json.loads(answer)

        Path(folder, "m.nm").write_text(model(1))
        idle = measured("stats m.nm")[1]
        for digits in 6, 7:
            Path(folder, "m.nm").write_text(model(digits))
            counting, alone, facts = measured("stats m.nm --timeout 600")
            total = "+".join(f"x{n}" for n in range(digits))
            answering, whole, _ = measured(f"top m.nm --weight {total} --value LimSupAvg --engine explicit")
            states = facts["states"]
            print(
                f"{states:,} states, {states * digits:,} steps: counted in {counting:.1f} s with "
                f"{(alone - idle) / states:.0f} bytes a state; a mean in {answering:.1f} s with "
                f"{(whole - alone) / states / digits:.0f} more bytes a step, {whole / 2**20:.0f} MB in all"
            )

    def moves(state):
        return ("a", state % 7, (state + 1) % 500_000), ("b", state % 5, state * 3 % 500_000)

    transitions = [(x, weight, state, to) for state in range(500_000) for x, weight, to in moves(state)]
    for name, build in (
        ("Automaton.explore", lambda: qs.Automaton.explore(0, moves, "Sup")),
        ("Automaton", lambda: qs.Automaton(transitions, "Sup")),
    ):
        start = time.perf_counter()
        build()
        print(f"{name}, 10^6 transitions: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
