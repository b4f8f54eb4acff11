"""What each technique for systems is worth: the cases that `auto` loses without it.

    python benchmarks/techniques.py CASES.csv... [--only 'deep/*'] [--without rlive ...]

Each case is a whole process. One that is not solved with all techniques is not run again.
"""

import argparse
import subprocess
import sys
import time
from fnmatch import fnmatch
from pathlib import Path

from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.tools.own import question_arguments
from quaksmt.engines.circuits.techniques import Technique

COMMAND_WITHOUT = """
import runpy, sys
from quaksmt.engines.circuits.techniques import Technique, without
with without(map(Technique, sys.argv.pop(1).split())):
    runpy.run_module("quaksmt", run_name="__main__")
"""


def seconds_to_solve(case, technique, limit):
    """None if the case is not solved in time."""
    words = [sys.executable, "-c", COMMAND_WITHOUT, technique, *question_arguments(case)]
    start = time.perf_counter()
    try:
        status = subprocess.run(words, capture_output=True, timeout=limit).returncode
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start if status in (0, 1) else None


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="for the names of cases")
    parser.add_argument("--without", nargs="*", default=list(Technique), choices=list(Technique))
    parser.add_argument("--checkouts", metavar="FOLDER", help="that holds the repositories which cases name")
    parser.add_argument("--timeout", type=float, default=10)
    arguments, solved = parser.parse_args(), []
    for path in arguments.lists:
        for case in read_cases(path, checkouts=arguments.checkouts):
            if any(fnmatch(case.name, pattern) for pattern in arguments.only):
                seconds = seconds_to_solve(case, "", arguments.timeout)
                print(f"{case.name}: {'not solved' if seconds is None else f'{seconds:.1f} s'}", flush=True)
                if seconds is not None:
                    solved.append((case, seconds))
    print(f"with all: {len(solved)} solved in {sum(seconds for _, seconds in solved):.0f} s", flush=True)
    for technique in arguments.without:
        times = {case.name: seconds_to_solve(case, technique, arguments.timeout) for case, _ in solved}
        lost = [name for name, seconds in times.items() if seconds is None]
        total = sum(seconds or arguments.timeout for seconds in times.values())
        print(f"without {technique}: {total:.0f} s, {len(lost)} lost", *lost, flush=True)


if __name__ == "__main__":
    main()
