import logging
import re

from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import run
from quaksmt.engines.search import Answer
from quaksmt.model.work import report


def search():
    report("sat", "length 1")
    yield 1
    report("antichain", "5 sets")
    yield 1
    return Answer(True, "antichain", stats={"sets": 7})


def test_a_search_logs_its_progress_and_its_end(caplog):
    with caplog.at_level(logging.DEBUG, "quaksmt"):
        assert run(search(), Options()).holds
    assert [(record.levelname, re.sub(r"^\S+ s: ", "", record.message)) for record in caplog.records] == [
        ("DEBUG", "sat: length 1"),
        ("DEBUG", "antichain: 5 sets"),
        ("INFO", "antichain: proved, sets 7"),
    ]
