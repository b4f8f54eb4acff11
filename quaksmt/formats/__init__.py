"""Reading and writing automata."""

from quaksmt.formats.networks import from_networkx, to_networkx
from quaksmt.formats.reading import load, loads
from quaksmt.formats.writing import dump, dumps
from quaksmt.model.automaton import Automaton
from quaksmt.model.results import Extremum, Verdict

__all__ = ["dump", "dumps", "from_networkx", "load", "loads", "to_networkx"]


def _mime_bundle(shown: Automaton | Verdict | Extremum, **_: object) -> dict[str, str]:
    from quaksmt.formats.notebook import bundle

    return bundle(shown)


# Jupyter looks for this method on the classes of the model, which must not know of formats.
for _class in (Automaton, Verdict, Extremum):
    _class._repr_mimebundle_ = _mime_bundle  # type: ignore[union-attr]
