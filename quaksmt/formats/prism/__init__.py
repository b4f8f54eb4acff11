"""PRISM's modelling language, after its manual (prismmodelchecker.org/manual)."""

from quaksmt.formats.prism.building import read_system

__all__ = ["read_system"]
