"""Engines by name. Each is the `search` of the module with its name."""

from collections.abc import Callable
from importlib import import_module

from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Search


def search_with(name: str, inclusion: Inclusion, options: Options) -> Search:
    """The engine is imported at its first turn, since some take longer to import than to answer."""
    search: Callable[[Inclusion, Options], Search] = import_module(f"quaksmt.engines.{name}").search
    return (yield from search(inclusion, options))
