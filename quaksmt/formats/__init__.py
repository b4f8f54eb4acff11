"""Reading and writing automata."""

from quaksmt.formats.reading import load, loads
from quaksmt.formats.writing import dump, dumps

__all__ = ["dump", "dumps", "load", "loads"]
