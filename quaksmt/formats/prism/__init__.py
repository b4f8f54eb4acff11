"""PRISM's modelling language, after its manual (prismmodelchecker.org/manual)."""

from quaksmt.formats.prism.building import Constants, read

__all__ = ["Constants", "read"]
