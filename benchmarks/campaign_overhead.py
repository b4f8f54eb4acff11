"""What a campaign of tiny cases costs on one worker, beside a shell loop over the same commands.

python benchmarks/campaign_overhead.py [CASES]
"""

import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.tools import find_tool

QUAKSMT = [sys.executable, "-m", "quaksmt"]
TIMEOUT = 10


def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main(count):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        seconds([*QUAKSMT, "generate", f"--out={folder}", f"--count={count}", "--states=3"])
        cases = folder / "CASES.csv"
        commands = [find_tool("auto").prepare(case, folder, TIMEOUT)[0] for case in read_cases(cases)]
        # Statuses 0 and 1 are answers; anything else would make the loop look fast.
        (folder / "loop.sh").write_text("".join(f"{shlex.join(c)}; [ $? -le 1 ] || exit\n" for c in commands))
        loop = seconds(["sh", folder / "loop.sh"])
        limits = [f"--timeout={TIMEOUT}", "--memory=8G", "--workers=1"]
        campaign = seconds([*QUAKSMT, "campaign", "run", cases, f"--out={folder}/results", *limits])
    print(f"{count} cases: loop {loop:.1f} s, campaign {campaign:.1f} s, ratio {campaign / loop:.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
