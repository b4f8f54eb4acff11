"""Answer each case about a system, make its certificate and check that, each as a whole process.

python benchmarks/system_certificates.py CASES.csv [--only 'blocks/*'] [--certifaiger PROGRAM]

A case counts if it is answered within 10 s. Discounted sums and properties that fail are left out.
Certifaiger turns a model and its witness circuit into conditions, and ABC decides those.
"""

import argparse
import csv
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.cases import VERIFY, read_cases
from quaksmt.campaign.tools.own import question_arguments

ANSWERING, MAKING, CHECKING = 10, 30, 60
QUAKSMT = sys.executable, "-m", "quaksmt"


class Run(NamedTuple):
    status: int
    output: str
    seconds: float
    cpu_seconds: float


class Row(NamedTuple):
    kilobytes: float
    answered: Run
    made: Run
    checked: Run
    second_opinion: str


def run(words, limit):
    def cpu_seconds():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start, cpu_start = time.perf_counter(), cpu_seconds()
    try:
        ended = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=limit)
        status, output = ended.returncode, ended.stdout + ended.stderr
    except subprocess.TimeoutExpired:
        status, output = 3, f"over {limit} s"
    return Run(status, output.strip(), time.perf_counter() - start, cpu_seconds() - cpu_start)


def by_certifaiger(program, model, witness):
    conditions = witness.with_name("conditions.aig")
    if run([program, model, witness, conditions], CHECKING).status:
        return "rejects"
    decided = run(["berkeley-abc", "-c", f"read {conditions}; strash; orpos; iprove"], CHECKING).output
    return "accepts" if "UNSATISFIABLE" in decided else "rejects" if "SATISFIABLE" in decided else "undecided"


def measured(case, folder, arguments):
    """A row, or why there is no checked certificate. None if the case does not count."""
    claim, file = question_arguments(case), folder / ("proof.aig" if case.problem == VERIFY else "proof.json")
    question = [*QUAKSMT, *claim, f"--engine={arguments.engine}"]
    answered = run([*question, f"--timeout={ANSWERING}"], ANSWERING + 2)
    if answered.status > (0 if case.problem == VERIFY else 1):
        return None
    made = run([*question, f"--timeout={MAKING - 1}", f"--certificate={file}"], MAKING)
    if not file.exists():
        return made.output.splitlines()[-1]
    check = [*QUAKSMT, "check", file, *claim, *(["--fails"] if answered.status else [])]
    if (checked := run(check, CHECKING)).status:
        return f"check: {checked.output}"
    opinion = ""
    if arguments.certifaiger and case.problem == VERIFY:
        model = folder / "proof.model.aig"
        opinion = by_certifaiger(arguments.certifaiger, model if model.exists() else case.first, file)
    elif arguments.certifaiger and '"bound"' in file.read_text():
        run([*check, f"--export={folder}"], CHECKING)
        opinion = by_certifaiger(arguments.certifaiger, folder / "model.aig", folder / "witness.aig")
    return Row(file.stat().st_size / 1000, answered, made, checked, opinion)


def chosen_cases(arguments):
    with arguments.cases.open(newline="") as file:
        states = {row["name"]: int(row.get("states") or 0) for row in csv.DictReader(file)}
    for case in read_cases(arguments.cases, checkouts=arguments.checkouts):
        is_discounted = case.value is not None and case.value.is_discounted
        if is_discounted or (case.problem == VERIFY and case.expected == "fails"):
            continue
        is_named = any(fnmatch(case.name, pattern) for pattern in arguments.only)
        if is_named and states[case.name] < arguments.states_below:
            yield case


def summarize(rows, misses):
    print(f"{len(rows)} of {len(rows) + misses} certified and checked")
    columns = {
        "kB": [row.kilobytes for row in rows],
        "s to answer": [row.answered.seconds for row in rows],
        "s to answer and prove": [row.made.seconds for row in rows],
        "s of CPU to answer": [row.answered.cpu_seconds for row in rows],
        "s of CPU to answer and prove": [row.made.cpu_seconds for row in rows],
        "s to check": [row.checked.seconds for row in rows],
    }
    for title, column in columns.items() if rows else ():
        print(f"  {title}: median {statistics.median(column):.2f}, greatest {max(column):.2f}")
    if opinions := [row.second_opinion for row in rows if row.second_opinion]:
        counts = (f"{word} {opinions.count(word)}" for word in ("accepts", "rejects", "undecided"))
        print(f"  Certifaiger: {', '.join(counts)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="for the names of cases")
    parser.add_argument("--states-below", type=float, default=float("inf"), metavar="N")
    parser.add_argument("--checkouts", metavar="FOLDER", help="that holds the repositories which cases name")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--certifaiger", metavar="PROGRAM")
    arguments, rows, misses = parser.parse_args(), [], 0
    for case in chosen_cases(arguments):
        with tempfile.TemporaryDirectory() as folder:
            row = measured(case, Path(folder), arguments)
        if isinstance(row, str):
            misses += 1
            print(f"{case.name}: {row}", flush=True)
        elif row:
            rows.append(row)
            times = " ".join(f"{own.cpu_seconds:.2f}" for own in (row.answered, row.made, row.checked))
            print(f"{case.name}: {row.kilobytes:.0f} kB, CPU {times} {row.second_opinion}", flush=True)
    summarize(rows, misses)


if __name__ == "__main__":
    main()
