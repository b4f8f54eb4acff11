"""Reading and writing automata, systems, expressions and their witnesses."""

from quaksmt.formats.reading import load, loads

__all__ = ["load", "loads"]
