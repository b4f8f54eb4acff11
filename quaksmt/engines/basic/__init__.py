"""Inclusion under Inf, Sup, LimInf and LimSup: three engines, and `auto`, their portfolio."""
