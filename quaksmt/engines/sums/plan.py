"""Which searches to run for averages and discounted sums, and for how long."""

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.engines.inclusion import Inclusion, search_with
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import explained, first_to_decide, limited, slowed, within
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums import games, lassos, local, product, tuning
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.graph.top import top
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.value_function import ValueFunction


def search(inclusion: Inclusion, options: Options) -> Search:
    """The engines `auto` and `antichain`. The second is the first without the searches for lassos."""
    if options.engine not in ("auto", "antichain"):
        raise UnsupportedError(
            f"the engine {options.engine} cannot add weights, so it serves only the basic value functions; "
            f"for {inclusion.smaller.value_function} use auto, antichain or smt"
        )
    if inclusion.rejects_words:
        from quaksmt.engines.sums import fair

        return (yield from fair.search(inclusion, options))
    try:
        smaller, bigger = over_classes(inclusion.smaller, inclusion.bigger)
    except TooManyClassesError as error:
        if (
            options.engine == "auto"
            and (answer := (yield from search_with("smt", inclusion, options))).holds is False
        ):
            return answer
        return Answer(None, options.engine, reason=str(error))
    if options.engine == "auto" and (bounded := _by_bounds(inclusion)):
        return bounded
    arena = WeightedArena(Inclusion(smaller, bigger))
    if bigger._tables.graph.is_deterministic():
        return (yield from _complete(arena, options))
    if bigger.value_function.is_integral:
        return (yield from local.before(_complete(arena, options), arena))
    why = why_undecided(smaller.value_function)
    return (yield from explained(local.before(_partial(arena, options), arena), options.engine, why))


def why_undecided(value_function: ValueFunction) -> str:
    if value_function.is_average:
        return f"the problem is undecidable for nondeterministic {value_function}"
    return f"no decision procedure is known for nondeterministic {value_function}, an open problem"


def patience(*automata: Automaton) -> int:
    """How long a search that might never end may work when there is no timeout."""
    return tuning.PATIENCE + tuning.PATIENCE_PER_TRANSITION * sum(
        automaton._tables.graph.edges for automaton in automata
    )


def _by_bounds(inclusion: Inclusion) -> Answer | None:
    """Does the best word of the smaller automaton settle the question?"""
    smaller, bigger, _ = inclusion
    best = top(smaller)
    if best.upper <= bigger.value_function.bounds(*bigger.domain)[0]:
        return Answer(True, "bounds")
    return Answer(False, "bounds", best.witness) if best.upper > top(bigger).upper else None


def _complete(arena: WeightedArena, options: Options) -> Search:
    bigger = arena.inclusion.bigger
    wants_gaps = options.engine == "antichain" and bigger.value_function.is_integral
    by_product = bigger._tables.graph.is_deterministic() and not wants_gaps
    procedure = product.search(*arena.inclusion[:2]) if by_product else games.gap_search(arena)
    if options.engine == "antichain":
        return procedure
    short_lassos = limited(tuning.ENUMERATION_WORK, lassos.enumeration(arena.inclusion, options.max_length))
    return first_to_decide(procedure, short_lassos)


def _partial(arena: WeightedArena, options: Options) -> Search:
    smaller, bigger, _ = arena.inclusion
    budget = patience(smaller, bigger)
    searches = [games.gap_search(arena)]
    if smaller.value_function.factors[-1] > tuning.SLOW_DISCOUNT:  # An average counts as the discount 1.
        searches.append(local.simulation(arena, tuning.LARGE_RESERVE))
    if options.deadline is None:
        searches = [limited(budget, proof) for proof in searches]
    if options.engine == "auto":
        refutation = _refutation(arena.inclusion, options)
        searches.append(slowed(2, limited(budget, refutation) if options.has_default_limits else refutation))
    return first_to_decide(*searches)


def _refutation(inclusion: Inclusion, options: Options) -> Search:
    """Trying the short lassos takes less time than starting Z3."""
    answer = yield from within(tuning.ENUMERATION_WORK, lassos.enumeration(inclusion, options.max_length))
    return answer or (yield from search_with("smt", inclusion, options))
