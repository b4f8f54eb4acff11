"""The only place that talks to PySAT and Z3."""
