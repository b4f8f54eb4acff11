"""Reading and writing automata."""

from quaksmt.formats.networks import from_networkx, to_networkx
from quaksmt.formats.reading import load, loads
from quaksmt.formats.writing import dump, dumps

__all__ = ["dump", "dumps", "from_networkx", "load", "loads", "to_networkx"]
