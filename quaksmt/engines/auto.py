"""The default engine: cheap cases first, then the others in turns."""

from quaksmt.engines import antichain
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Search


def search(inclusion: Inclusion, options: Options) -> Search:
    return (yield from antichain.search(inclusion, options))
