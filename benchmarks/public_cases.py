"""List the pairs of automata in checkouts of public benchmarks as a CASES.csv, each pair both ways.

    python benchmarks/public_cases.py FOLDER... > CASES.csv

Two files are a pair if their names differ only in a mark of the smaller and the bigger side.
"""

import csv
import re
import sys
from pathlib import Path

SIDES = (
    (r"A(?=\d*(\.[a-z]+)+$)", "B"),
    (r"sub(?=(\.[a-z]+)+$)", "sup"),
    (r"(?<=Abstraction)(\d+)\.ba$", r"\1.union.ba"),  # a program, and its modules that terminate
)
SUFFIXES = (".ba", ".hoa", ".autfilt")


def pairs(folder):
    for smaller in sorted(path for path in folder.rglob("*") if path.suffix in SUFFIXES):
        for mine, theirs in SIDES:
            name, found = re.subn(mine, theirs, smaller.name)
            if found and smaller.with_name(name).is_file():
                yield smaller, smaller.with_name(name)


def main():
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["name", "problem", "first", "second"])
    for folder in (Path(argument).resolve() for argument in sys.argv[1:]):
        if not (found := list(pairs(folder))):
            sys.exit(f"{folder}: there is no pair of automata below it; give the folder of a checkout")
        for smaller, bigger in found:
            name = f"{folder.name}/{smaller.relative_to(folder).as_posix()}"
            table.writerow([name, "included", smaller, bigger])
            table.writerow([f"{name}/reversed", "included", bigger, smaller])


if __name__ == "__main__":
    main()
