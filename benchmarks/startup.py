"""How much longer than an idle interpreter the command takes on small files.

Run `python benchmarks/startup.py` on a quiet machine, after `make build`.
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
RUNS = 21
LINES = [
    "--version",
    "included server.txt budget.txt --value Sup",
    "included server.txt budget.txt --value LimSup --json",
    "included prompt.hoa eventual.hoa",
]


def milliseconds(command: list[str]) -> float:
    start = time.perf_counter()
    ended = subprocess.run(command, cwd=EXAMPLES, stdout=subprocess.DEVNULL)
    if ended.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)} gave no answer")
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    quaksmt = str(Path(sys.executable).with_name("quaksmt"))
    idle = median(milliseconds([sys.executable, "-c", "pass"]) for _ in range(RUNS))
    print(f"{idle:6.1f} ms  python -c pass")
    for line in LINES:
        taken = median(milliseconds([quaksmt, *line.split()]) for _ in range(RUNS))
        print(f"{taken - idle:+6.1f} ms  quaksmt {line}")


if __name__ == "__main__":
    main()
