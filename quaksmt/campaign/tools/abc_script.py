"""Ask ABC questions about circuits, each with two of its scripts at once, until one of them answers.

    python -I -S abc_script.py ABC in-turn|halving

Each line of the file `plan` is `safety FILE OUTPUT ANSWER`, which asks whether that output can come true, or
`liveness FILE 0 ANSWER`, which asks for a fair cycle. The answer of the first line with a counterexample is
printed, or else the last line. With `halving`, a counterexample for one line implies one for all later lines.
"""

import os
import re
import subprocess
import sys
from bisect import bisect_left

_PDR = "dc2; scorr; dc2; pdr -nct"
_SCRIPTS = {"safety": (_PDR, "dprove"), "liveness": (f"l2s; {_PDR}", "l2s; bmc3")}


def main(program: str, order: str) -> None:
    with open("plan") as file:
        *questions, otherwise = map(str.split, file)

    def is_refuted(question: list[str]) -> bool:
        kind, circuit, output, _ = question
        reading = f"read {circuit}; cone -s -O {output}; strash" if order == "halving" else f"read {circuit}"
        return has_counterexample(program, [f"{reading}; {script}" for script in _SCRIPTS[kind]])

    if order == "halving":
        first = bisect_left(questions, True, key=is_refuted)
    else:
        first = next((at for at, question in enumerate(questions) if is_refuted(question)), len(questions))
    print([*questions, otherwise][first][-1])


def has_counterexample(program: str, scripts: list[str]) -> bool:
    """Run the scripts at once. The first that decides ends the others, and if none does, this program."""
    running = {}
    for number, script in enumerate(scripts):
        with open(f"{number}.log", "w") as log:
            process = subprocess.Popen([program, "-q", f"{script}; print_status"], stdout=log, stderr=log)
        running[process.pid] = process, log.name
    while running:
        _, name = running.pop(os.wait()[0])
        with open(name, errors="replace") as log:
            printed = log.read()
        if status := re.search(r"(?m)^Status = ([01]) ", printed):
            for other, _ in running.values():
                other.kill()
                other.wait()
            return status[1] == "0"
        print(printed, file=sys.stderr)
    sys.exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
