"""Problems for the engines that run on a SAT solver."""

from functools import partial
from itertools import combinations

import pytest

import quaksmt as qs
from tests.shared import CORPUS, cases, vectors
from tests.strategies import BASIC


def basic_vectors():
    return [vector for vector in vectors("included", "universal") if vector["value"] in BASIC]


def ask(vector, **keywords):
    first = qs.loads(vector["first"], vector["value"])
    if vector["problem"] == "universal":
        return qs.is_universal(first, vector["threshold"], **keywords)
    return qs.is_included(first, qs.loads(vector["second"], vector["second_value"]), **keywords)


def schedules(part_of_name):
    """How to load each automaton of the schedule family, and whether it is universal at 1."""
    return [
        pytest.param(
            partial(qs.load, CORPUS / case["first"], case["value"]),
            case["expected"] == "holds",
            id=case["name"],
        )
        for case in cases("quantitative.csv")
        if case["name"].startswith("schedule/") and part_of_name in case["name"]
    ]


def pigeonhole(holes):
    """Unsatisfiable clauses, which take a solver exponentially long."""
    pigeons = [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    apart = [
        [-x, -y] for first, second in combinations(pigeons, 2) for x, y in zip(first, second, strict=True)
    ]
    return [list(pigeon) for pigeon in pigeons] + apart


def clause_checker(clauses, value_function, *, lead_in=0, repeat=True):
    """Reads assignments, a letter for each variable. It is universal at 1 if each falsifies some clause."""
    length = max(abs(literal) for clause in clauses for literal in clause)
    end = lead_in if repeat else "end"
    edges = [(letter, 0, wait, wait + 1) for wait in range(lead_in) for letter in "01"]
    edges += [(letter, 1, end, end) for letter in "01" if not repeat]
    for number, clause in enumerate(clauses):
        path = [lead_in, *((number, step) for step in range(1, length)), end]
        for variable in range(1, length + 1):
            weight = int(variable == length or value_function in ("Inf", "LimInf"))
            falsifying = "0" if variable in clause else "1" if -variable in clause else "01"
            edges += [(letter, weight, path[variable - 1], path[variable]) for letter in falsifying]
    return qs.Automaton(edges, value_function, initial=0, domain=(0, 1))
