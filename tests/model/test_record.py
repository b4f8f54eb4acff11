import pickle
from fractions import Fraction

import pytest

from quaksmt import Extremum, Lasso, Verdict

WORD = Lasso(["a"], ["b"])
RECORDS = [
    WORD,
    Verdict(holds=False, engine="sat", witness=WORD, stats={"length": 2}),
    Extremum(lower=Fraction(1), upper=Fraction(2)),
]


@pytest.mark.parametrize("record", RECORDS)
def test_a_record_is_an_immutable_value(record):
    for twin in (pickle.loads(pickle.dumps(record)), eval(repr(record))):
        assert (twin, hash(twin)) == (record, hash(record))
    assert RECORDS.count(record) == 1
    with pytest.raises(AttributeError, match="immutable"):
        record.witness = None


def test_records_with_different_fields_differ():
    assert WORD._replace(stem=[]) == Lasso([], ["b"]) != WORD


@pytest.mark.parametrize("fields", [{"holds": True}, {"holds": True, "engine": "sat", "word": WORD}])
def test_missing_and_unknown_fields_are_refused(fields):
    with pytest.raises(TypeError, match="takes the keywords"):
        Verdict(**fields)
