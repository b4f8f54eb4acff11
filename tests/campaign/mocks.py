"""Stand-ins for QuAK's binary, and lists of cases for them."""

import csv

HOLDS = "echo 'isSafe(Sup) = 1'"


def mock_quak(folder, script=HOLDS):
    path = folder / "quak"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def write_cases(folder, rows):
    """A list of `rows` (name, problem, second, expected) that ask about one automaton."""
    (folder / "a.txt").write_text("a : 1, q -> q\nb : -5/2, q -> q\n")
    with (folder / "cases.csv").open("w", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["value", "first", "name", "problem", "second", "expected"])
        writer.writerows(["LimSup", "a.txt", *row] for row in rows)
    return folder / "cases.csv"
