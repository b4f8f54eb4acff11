"""CPU time and peak memory of loading large files, and of refusing those past a limit. One process each."""

import gzip
import random
import subprocess
import sys
import tempfile
from pathlib import Path

MEASURE = """
import resource, sys, time, quaksmt
start = time.process_time()
try:
    quaksmt.load(sys.argv[1], "LimSup")
    outcome = "loaded"
except quaksmt.QuaksmtError:
    outcome = "refused"
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
print(f"{outcome:8}{time.process_time() - start:6.2f} s {megabytes:5} MB")
"""


def transitions(size, states, template):
    draw = random.Random(0)
    for line in range(size):
        fields = {"digit": draw.randrange(10), "real": draw.random(), "target": draw.randrange(states)}
        yield template.format(source=line % states, **fields).encode()


def inputs():
    """The name of each input, how to open its file, and its pieces."""
    digits, reals = (f"a : {{{weight}}}, q{{source}} -> q{{target}}\n" for weight in ("digit", "real"))
    for size in (10**5, 10**6):
        yield f"{size:,} transitions", open, transitions(size, size // 10, digits)
        yield "  and as many states", open, transitions(size, size, digits)
        yield "  and as many weights", open, transitions(size, size, reals)
    yield ".ba of 200,000 transitions", open, transitions(200_000, 20_000, "{digit},[{source}]->[{target}]\n")
    yield "a line of 64 MiB", open, [b"a" * 2**20] * 64
    yield "gzip of 256 MiB", gzip.open, [b"a : 1, p1 -> p2\n" * 2**16] * 256
    yield "a weight of 1,000,000 digits", open, [b"a : ", b"1" * 10**6, b", p -> p"]
    yield "an exponent of 1,000,000,000", open, [b"a : 1e1000000000, p -> p"]


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        for name, opener, pieces in inputs():
            with opener(path, "wb") as file:
                file.writelines(pieces)
            print(f"{name:32}", end="", flush=True)
            subprocess.run([sys.executable, "-c", MEASURE, path], check=True)


if __name__ == "__main__":
    main()
