"""The default engine: the cheap cases, then the antichain and the solvers in turns.

The kernel's searches run on threads of their own, so on two cores the antichain has one and the solvers
share the other. The solvers join late: most problems are over before PySAT could have been imported.
"""

from quaksmt.engines.basic import antichain, tuning
from quaksmt.engines.inclusion import Inclusion, search_with
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import slowed, staggered
from quaksmt.engines.search import Answer, Search


def search(inclusion: Inclusion, options: Options) -> Search:
    left = yield from antichain.begin(inclusion)
    if isinstance(left, Answer):
        return left
    return (yield from staggered({antichain.finish(left): 0, **_solvers(left, options)}))


def _solvers(inclusion: Inclusion, options: Options) -> dict[Search, int]:
    # The antichain's set-up alone takes about so long, and theirs far longer.
    set_up = inclusion.transitions
    return {
        slowed(factor, search_with(name, inclusion, options)): head_start + set_up
        for name, factor, head_start in tuning.SOLVERS
    }
