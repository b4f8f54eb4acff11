"""AIGER 1.9, binary and ASCII (Biere, Heljanko and Wieringa, 2011)."""

from quaksmt.formats.aiger.reader import is_aiger, read
from quaksmt.formats.aiger.writer import write
from quaksmt.model.circuits.design import Design

__all__ = ["Design", "is_aiger", "read", "write"]
