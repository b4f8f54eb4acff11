"""Reading and writing automata."""

from quaksmt.formats.reading import load, loads

__all__ = ["load", "loads"]
