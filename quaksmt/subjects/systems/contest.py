"""Which engines work on a question, and their turns under `auto`."""

from collections.abc import Callable

from quaksmt.constructions.guards import has_one_run
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.listing import NAME, TooWideError
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import race, scheduled
from quaksmt.engines.search import Threshold
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.value_function import SUP
from quaksmt.model.work import Steps, Work, checkpoint


def is_single(subject: Subject, *, is_negated: bool = False) -> bool:
    """Is its top value that of the best run of one graph? All engines take those."""
    match subject:
        case Quantity(valuation=Measure()):
            return True
        case Quantity(valuation=Delay(value_function=function)):
            return function == SUP
        case Quantity(valuation=Automaton() as automaton):
            return not automaton.value_function.is_discounted and (not is_negated or has_one_run(automaton))
    return False


def refuse_solvers(options: Options) -> None:
    if options.engine not in ("auto", NAME):
        raise UnsupportedError(
            f"the engine {options.engine} takes one measure or longest delay of a system, or the inclusion "
            "of one in an automaton with a basic value function; use auto or explicit"
        )


def bounds_on(quantity: Quantity, observed: ObservedTerms, bounds: Bounds, options: Options) -> Bounds:
    """As close as the engines bring them."""

    def listing() -> Work[None]:
        from quaksmt.subjects.systems import explicit

        return explicit.search(quantity, observed, bounds)

    def solving() -> Work[None]:
        from quaksmt.subjects.systems.solving import Solving

        solvers = Solving(observed, options)
        return solvers.search(solvers.goal(quantity, is_negated=bounds.is_negated), bounds)

    contest(listing, solving, observed, options, lambda: bounds.is_settled, bounds.reasons)
    return bounds


def solve_inclusion(
    smaller: Quantity, bigger: Automaton, observed: ObservedTerms, options: Options, found: list[Bounds]
) -> Work[None]:
    """For each value of `bigger`: does an execution to which it gives no more exceed that in `smaller`?

    `found` ends up with the bounds of the first that does, or else of the last, or with none if one is open.
    """
    from quaksmt.model.circuits.aig import TRUE
    from quaksmt.subjects.systems.solving import Solving

    solvers, is_open, bounds = Solving(observed, options), False, Bounds()
    for value, circuit, falls in solvers.at_most(bigger):
        bounds = Bounds(threshold := Threshold(value, is_strict=True))
        if (
            falls != TRUE
            and options.engine != "sat"
            and (yield from solvers.never_comes_true(circuit, falls))
        ):
            bounds.exclude(threshold, "symbolic")
            continue
        with Steps(
            solvers.search(solvers.goal(smaller, is_negated=False, circuit=circuit, only_after=falls), bounds)
        ) as steps:
            for spent in steps:
                yield spent
                if bounds.is_settled:
                    break
        if bounds.is_cleared and bounds.witness:
            found.append(bounds)
            return
        is_open |= bounds.is_cleared is not False
    found += [] if is_open else [bounds]


def contest(
    listing: Callable[[], Work[None]],
    solving: Callable[[], Work[None]] | None,
    observed: ObservedTerms,
    options: Options,
    is_settled: Callable[[], object],
    reasons: list[str],
) -> None:
    """Run the engines that the options choose until the question `is_settled`. Else `reasons` gains why
    not."""

    def rival(start: Callable[[], Work[None]], delay: int = 0) -> Work[None]:
        yield delay
        try:
            yield from start()
        except MemoryError:
            reasons.append("out of memory")
        except TooWideError as error:
            reasons.append(str(error))
        except UnsupportedError as error:
            if not delay:
                raise
            reasons.append(str(error))

    if solving is None:
        refuse_solvers(options)
    if solving is None or options.engine != "auto":
        work = rival(listing if solving is None or options.engine == NAME else solving)
    else:
        work = race((1, rival(listing)), (1, rival(solving, observed.source.head_start)))
    try:
        with scheduled(options, grace=0), Steps(work) as steps:
            for _ in steps:
                if is_settled():
                    return
                checkpoint()
    except LimitError as error:
        reasons.insert(0, str(error))
