"""Any bytes, as a certificate about a system, are refused in one line or prove only what is true."""

import warnings
from fractions import Fraction
from pathlib import Path
from tempfile import NamedTemporaryFile

from quaksmt import check, load
from quaksmt.model.errors import QuaksmtError

EXAMPLES = Path(__file__).parents[1] / "examples"
RING, FIFO = load(EXAMPLES / "ring.aag"), load(EXAMPLES / "fifo.nm")
TRUE_VALUES = [
    ("top", FIFO.measure("count", "LimInfAvg"), Fraction(15, 2)),
    ("bottom", FIFO.measure("count", "LimSupAvg"), Fraction(1, 2)),
    ("bottom", FIFO.delay("[push]", "[pop]", value_function="Inf", in_order=True), 1),
]


def check_witness(data):
    """Of the ring's two properties, "collision" holds and "passed" fails."""
    proved(data, "verify", RING, properties="collision")
    assert not proved(data, "verify", RING, properties="passed")
    assert not proved(data, "verify", RING)


def check_quantities(data):
    for question, quantity, value in TRUE_VALUES:
        if verdict := proved(data, question, quantity):
            assert verdict.values == (value,)


def proved(data, *claim, **keywords):
    """The verdict if the bytes prove the claim, and otherwise None."""
    with NamedTemporaryFile() as file, warnings.catch_warnings(action="ignore"):
        Path(file.name).write_bytes(data)
        try:
            verdict = check(file.name, *claim, timeout=5, **keywords)
        except QuaksmtError as error:
            assert str(error).isprintable(), error
            return None
    assert verdict.holds or verdict.reason.isprintable(), verdict.reason
    return verdict if verdict.holds else None
