"""The test inputs in `../shared`, which a checkout may lack."""

import csv
import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
CORPUS = SHARED / "corpus"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def vectors(*problems):
    """The vectors that ask one of `problems`."""
    lines = (SHARED / "vectors.jsonl").read_text().splitlines()
    return [vector for vector in map(json.loads, lines) if vector["problem"] in problems]


def cases(suite):
    """The rows of a list such as "hoa.csv"; none if it is absent."""
    path = CORPUS / suite
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
