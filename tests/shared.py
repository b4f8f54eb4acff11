"""The test inputs in `../shared`, and the tools, which a checkout may lack."""

import csv
import json
from importlib.util import find_spec
from pathlib import Path

import pytest

import quaksmt as qs

SHARED = Path(__file__).resolve().parents[2] / "shared"
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
CORPUS = SHARED / "corpus"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
needs_spot = pytest.mark.skipif(find_spec("spot") is None, reason="Spot is not installed")
needs_yosys = pytest.mark.skipif(find_spec("pyosys") is None, reason="pyosys is not installed")


def vectors(*problems, file="vectors.jsonl"):
    """The vectors that ask one of `problems`."""
    lines = (SHARED / file).read_text().splitlines()
    return [vector for vector in map(json.loads, lines) if vector["problem"] in problems]


def verdict_on(vector, **keywords):
    """The answer to a vector that asks "included" or "universal"."""
    first = qs.loads(vector["first"], vector["value"])
    if vector["problem"] == "included":
        return qs.is_included(first, qs.loads(vector["second"], vector["second_value"]), **keywords)
    return qs.is_universal(first, vector["threshold"], **keywords)


def cases(suite):
    """The rows of a list such as "hoa.csv"; none if it is absent."""
    path = CORPUS / suite
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
