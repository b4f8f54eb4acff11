"""The referee as an engine."""

from quaksmt import reference
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Progress, Search
from quaksmt.model.errors import UnsupportedError

_NAME = "reference"


def search(inclusion: Inclusion, options: Options) -> Search:
    """It takes no turns with others, so it works in one piece and watches the deadline itself."""
    yield Progress(0, _NAME, "searching")
    try:
        with reference.until(options.deadline):
            witness = reference.counterexample(inclusion.smaller, inclusion.bigger)
    except TimeoutError:
        return Answer(None, _NAME, reason="timeout")
    except UnsupportedError as undecidable:
        return Answer(None, _NAME, reason=str(undecidable))
    return Answer(witness is None, _NAME, witness)
