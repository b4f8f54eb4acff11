"""From two automata and the name of an engine to an answer."""

from quaksmt.engines.driver import run
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.registry import search_with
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
    return (yield from search_with(options.engine if serves_it else "quantitative", inclusion, options))
