"""From two automata and the name of an engine to an answer."""

from collections.abc import Callable
from importlib import import_module

from quaksmt.engines.driver import run
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Search
from quaksmt.model.automaton import Automaton

_FOR_ALL_VALUE_FUNCTIONS = ("smt", "reference")


def decide(smaller: Automaton, bigger: Automaton, options: Options) -> Answer:
    """Is smaller(w) ≤ bigger(w) on every word? The witness is not checked yet."""
    return run(search(smaller, bigger, options), options)


def search(smaller: Automaton, bigger: Automaton, options: Options) -> Search:
    """`decide`, as a search that can take turns with others."""
    inclusion = Inclusion.of(smaller, bigger)
    if not inclusion.smaller.tables.alphabet.cover():
        return Answer(True, options.engine)  # there is no word
    serves_it = smaller.value_function.is_basic or options.engine in _FOR_ALL_VALUE_FUNCTIONS
    return (yield from _engine(options.engine if serves_it else "quantitative")(inclusion, options))


def _engine(name: str) -> Callable[[Inclusion, Options], Search]:
    """Each engine is the `search` of the module with its name, imported when it is first asked for."""
    engine: Callable[[Inclusion, Options], Search] = import_module(f"quaksmt.engines.{name}").search
    return engine
