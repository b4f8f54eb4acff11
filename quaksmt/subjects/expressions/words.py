"""From a mix of cycles to a word: a lasso where one is found, and else a growing word.

A lasso has a single flow, and its loop must hang together and serve the region's duties. Where the cycles do
not, a *tour* joins them. With some room above the threshold, enough turns of the cycles drown the tour. With
none, the tour must be part of an exact mix, which only the edges that lose nothing can offer.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import gcd, lcm

from quaksmt.encodings.flows import flows_for
from quaksmt.engines.search import Threshold
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.subjects.expressions import tuning
from quaksmt.subjects.expressions.mixes import CycleMixer, Flow, Mix
from quaksmt.subjects.expressions.regions import Region
from quaksmt.subjects.expressions.subgraph import Subgraph, Walk


def word_for(mix: Mix, mixer: CycleMixer, threshold: Threshold) -> Word:
    """A word with a run on which the branch of `mix` clears `threshold`, as the mix does."""
    runs = mixer.region.edges.runs
    if (loop := _loop(mix, mixer, threshold)) is not None:
        return Lasso(_stem(mixer.region, loop[0]), runs.letters(loop)).shortest()
    return growing_word(mixer.region, mix.flows)


def growing_word(region: Region, flows: Sequence[Flow]) -> GrowingWord:
    """A word with a phase for each flow. All phases start and end in the same state."""
    runs = region.edges.runs
    first = next(iter(flows[0]))[0]
    phases = []
    for flow in flows:
        turns = _whole_turns(flow)
        pieces = _tour(region, list(flow), runs.source[first])
        phases.append(tuple((tuple(runs.letters(walk)), turns.get(cycle, 0)) for walk, cycle in pieces))
    return GrowingWord(_stem(region, first), dict.fromkeys(phases))


def _loop(mix: Mix, mixer: CycleMixer, threshold: Threshold) -> Walk | None:
    branch, quantities = mix.branch, mixer.quantities
    single = flows_for(branch, quantities, is_single=True)
    mixers, known = [mixer], mix if len(mix.flows) == 1 else None
    while mixers:
        mixer = mixers.pop()
        best, known = known or mixer.best(branch, threshold, single), None
        if best is None or not threshold.is_met_by(best.value):
            continue
        for loop in _loops(best, mixer, threshold):
            value = mixer.mix([{loop: Fraction(1)}], branch).value
            # A tour leaves some duties to the cycles, and an exact mix may have dropped those.
            if threshold.is_met_by(value) and _can_loop(mixer.region, [loop]):
                return loop
        if mixer.tight is not None:
            smaller = (c for c in mixer.tight.components() if len(c.edges) < len(mixer.region.edges.edges))
            mixers += (CycleMixer(r, quantities, mixer.z3) for r in map(mixer.region.part, smaller) if r)
    return None


def _loops(mix: Mix, mixer: CycleMixer, threshold: Threshold) -> Iterator[Walk]:
    """Closed walks that should serve the duties, and come near the one flow of `mix`, the short ones
    first."""
    region, (flow,) = mixer.region, mix.flows
    for cycle in sorted(mixer.cycles, key=len):
        if _can_loop(region, [cycle]):
            yield cycle
    tour = () if _can_loop(region, list(flow)) else _joining(region, list(flow))
    exact = _whole_turns(flow)
    longest = max(tuning.LONGEST_LOOP, *map(len, flow))
    if mix.value > threshold.value:
        for length in (
            2**power for power in range(min(longest, _length(exact) if not tour else longest).bit_length())
        ):
            turns = {cycle: round(length * part / len(cycle)) for cycle, part in flow.items()}
            turns = {cycle: times for cycle, times in turns.items() if times}
            if turns:
                yield _circuit(
                    region, turns, () if _can_loop(region, list(turns)) else _joining(region, list(turns))
                )
    if not tour:
        if _length(exact) <= longest:
            yield _circuit(region, exact)
    elif isinstance(threshold.value, Fraction) and not threshold.is_strict:
        walks = list(dict.fromkeys([tour, *_touching(region, tour, list(mixer.cycles) + list(flow))]))
        joined = mixer.mixed(
            mix.branch, flows_for(mix.branch, mixer.quantities, is_single=True), walks, threshold.value
        )
        if joined and tour in joined.flows[0] and _length(turns := _whole_turns(joined.flows[0])) <= longest:
            yield _circuit(region, turns)


def _can_loop(region: Region, cycles: Sequence[Walk]) -> bool:
    edges = Subgraph(region.edges.runs, list(dict.fromkeys(chain(*cycles))))
    return region.part(edges) is not None and (len(cycles) == 1 or len(edges.components()) == 1)


def _touching(region: Region, walk: Walk, cycles: Sequence[Walk]) -> list[Walk]:
    source = region.edges.runs.source.__getitem__
    states = set(map(source, walk))
    return [cycle for cycle in cycles if not states.isdisjoint(map(source, cycle))]


def _joining(region: Region, cycles: Sequence[Walk]) -> Walk:
    """A closed walk that touches each cycle and serves each duty."""
    start = region.edges.runs.source[cycles[0][0]]
    return tuple(edge for walk, cycle in _tour(region, cycles, start) if not cycle for edge in walk)


def _tour(region: Region, cycles: Sequence[Walk], start: int) -> list[tuple[Walk, Walk]]:
    """A walk from `start` and back, round each cycle and past each duty. Each piece comes with the cycle that
    it is a rotation of, if any."""
    edges, runs = region.edges, region.edges.runs
    pieces: list[tuple[Walk, Walk]] = []
    state = start

    def go(walk: Walk) -> None:
        nonlocal state
        if walk:
            pieces.append((walk, ()))
            state = runs.target[walk[-1]]

    for cycle in cycles:
        states = [runs.source[edge] for edge in cycle]
        go(edges.path_to(state, states))
        turn = states.index(state)
        pieces.append((cycle[turn:] + cycle[:turn], cycle))
    for duty in region.duties:
        if duty.isdisjoint(runs.type[edge] for walk, _ in pieces for edge in walk):
            go(edges.path_to_type(state, duty))
    go(edges.path_to(state, [start]))
    return pieces


def _circuit(region: Region, turns: dict[Walk, int], tour: Walk = ()) -> Walk:
    """One closed walk through connected ones, each so many times (Hierholzer, 1873)."""
    runs = region.edges.runs
    unused: dict[int, list[int]] = {}
    for walk, times in (Counter(turns) + Counter([tour])).items():
        for edge in walk * times:
            unused.setdefault(runs.source[edge], []).append(edge)
    trail, backwards = [next(iter(unused.values())).pop()], []
    while trail:
        if leaving := unused[runs.target[trail[-1]]]:
            trail.append(leaving.pop())
        else:
            backwards.append(trail.pop())
    return tuple(reversed(backwards))


def _whole_turns(flow: Flow) -> dict[Walk, int]:
    """The least numbers of turns that give each cycle its share of the time."""
    rates = {cycle: part / len(cycle) for cycle, part in flow.items()}
    unit = Fraction(
        gcd(*(r.numerator for r in rates.values())), lcm(*(r.denominator for r in rates.values()))
    )
    return {cycle: int(rate / unit) for cycle, rate in rates.items()}


def _length(turns: dict[Walk, int]) -> int:
    return sum(len(cycle) * times for cycle, times in turns.items())


def _stem(region: Region, edge: int) -> list[str]:
    runs = region.edges.runs
    return runs.letters(Subgraph.whole(runs).path_to(0, [runs.source[edge]]))
