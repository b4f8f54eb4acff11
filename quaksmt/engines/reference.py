"""The referee as an engine."""

from quaksmt import reference
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Search
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.work import report

_NAME = "reference"


def search(inclusion: Inclusion, options: Options) -> Search:
    """Decide the inclusion by the reference, which works in one piece and takes no turns."""
    report(_NAME, "searching")
    yield 0
    try:
        verdict = reference.is_included(inclusion.smaller, inclusion.bigger)
    except UnsupportedError as undecidable:
        return Answer(None, _NAME, reason=str(undecidable))
    return Answer(verdict.holds, _NAME, verdict.witness)
