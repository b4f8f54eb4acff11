"""Whole answers about large PRISM models, beside the time that Storm takes only to list their states.

    python benchmarks/storm.py CASES.csv [--python PYTHON_WITH_STORMPY] [--least 100000]

The list needs a column `states`. Both sides are timed as whole processes, one at a time.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

LISTING = """
import sys, stormpy
program = stormpy.parse_prism_program(sys.argv[1])
if sys.argv[2]:
    program = stormpy.instantiate_constants(program, sys.argv[2])[0]
print(stormpy.build_model(program).nr_states)
"""
FLAGS = ("value", "weight", "request", "grant", "given-ltl", "const")


def timed(command, folder):
    """The seconds, the peak megabytes and the last line of output."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output.decode().splitlines()[-1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--python", default=sys.executable)
    parser.add_argument("--least", type=int, default=100_000)
    arguments = parser.parse_args()
    folder, storm, totals = arguments.cases.parent, {}, [0, 0]
    for row in csv.DictReader(arguments.cases.read_text().splitlines()):
        if int(row["states"]) < arguments.least:
            continue
        if (model := (row["first"], row["const"])) not in storm:
            storm[model] = timed([arguments.python, "-c", LISTING, *model], folder)
            assert storm[model][2] == row["states"], model
        flags = [f"--{flag}={row[flag]}" for flag in FLAGS if row[flag]]
        command = [sys.executable, "-m", "quaksmt", row["problem"], row["first"], *flags, "--json"]
        seconds, megabytes, answer = timed(command, folder)
        assert json.loads(answer)["value"] == row["expected"], row["name"]
        totals = [totals[0] + seconds, totals[1] + storm[model][0]]
        print(
            f"{row['name']:45} {seconds:6.2f} s {megabytes:5.0f} MB   Storm {storm[model][0]:6.2f} s",
            flush=True,
        )
    print(f"in all {totals[0]:.1f} s, and Storm {totals[1]:.1f} s: a share of {totals[0] / totals[1]:.2f}")


if __name__ == "__main__":
    main()
