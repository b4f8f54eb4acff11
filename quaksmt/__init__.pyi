from quaksmt.formats import dump as dump
from quaksmt.formats import dumps as dumps
from quaksmt.formats import load as load
from quaksmt.formats import loads as loads
from quaksmt.formats.networks import from_networkx as from_networkx
from quaksmt.formats.networks import to_networkx as to_networkx
from quaksmt.graph.lasso import evaluate as evaluate
from quaksmt.model.automaton import Automaton as Automaton
from quaksmt.model.errors import QuaksmtError as QuaksmtError
from quaksmt.model.lasso import Lasso as Lasso
from quaksmt.model.results import Extremum as Extremum
from quaksmt.model.results import Verdict as Verdict
from quaksmt.problems.monitor import Monitor as Monitor
from quaksmt.problems.questions import bottom_value as bottom_value
from quaksmt.problems.questions import is_constant as is_constant
from quaksmt.problems.questions import is_equivalent as is_equivalent
from quaksmt.problems.questions import is_included as is_included
from quaksmt.problems.questions import is_live as is_live
from quaksmt.problems.questions import is_nonempty as is_nonempty
from quaksmt.problems.questions import is_safe as is_safe
from quaksmt.problems.questions import is_universal as is_universal
from quaksmt.problems.questions import top_value as top_value
from quaksmt.problems.safety import decompose as decompose
from quaksmt.problems.safety import safety_closure as safety_closure

__version__: str
