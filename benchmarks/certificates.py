"""Make and check a certificate for each `included` and `universal` case that holds, as whole processes.

python benchmarks/certificates.py CASES.csv...
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from quaksmt.campaign.cases import read_cases

MAKING, CHECKING = 30, 60


def timed(words, seconds):
    start = time.perf_counter()
    try:
        ended = subprocess.run(
            [sys.executable, "-m", "quaksmt", *words], capture_output=True, text=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        ended = subprocess.CompletedProcess(words, 3, "", f"over {seconds} s")
    return ended, time.perf_counter() - start


def measured(case, file):
    """Kilobytes and the two times, or why there is no certificate; None unless the case is known to hold."""
    claim = [case.problem, str(case.first), str(case.second), *[f"--value={case.value}"] * bool(case.value)]
    file.unlink(missing_ok=True)
    made, making = timed([*claim, f"--certificate={file}", f"--timeout={MAKING - 2}"], MAKING)
    if made.returncode and (made.returncode == 1 or not case.expected):
        return None
    if not file.exists():
        return made.stderr.strip()
    checked, checking = timed(["check", str(file), *claim], CHECKING)
    return (
        f"check: {checked.stdout}{checked.stderr}".strip()
        if checked.returncode
        else (file.stat().st_size / 1000, making, checking)
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        for path in sys.argv[1:]:
            cases = [
                c
                for c in read_cases(path)
                if c.problem in ("included", "universal") and c.expected in ("holds", "")
            ]
            rows, misses = [], 0
            for case in cases:
                row = measured(case, Path(folder, "certificate.json.gz"))
                if isinstance(row, str):
                    misses += 1
                    print(f"  {case.name}: {row}", flush=True)
                elif row:
                    rows.append(row)
            print(f"{Path(path).name}: {len(rows)} of {len(rows) + misses} certified")
            for title, column in zip(
                ("kB gzipped", "s to make", "s to check"), zip(*rows, strict=True), strict=False
            ):
                print(
                    f"  {title}: median {statistics.median(column):.1f}, greatest {max(column):.1f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
