"""From the arguments of `Automaton` or `explore` to its tables, with a located error for each slip."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, compress
from operator import itemgetter
from typing import Any, NamedTuple

from quaksmt.kernel import Graph, scan_labels
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import Number, Ratio, exact
from quaksmt.model.tables import Tables, Transition
from quaksmt.model.weights import rank_weights

_Given = tuple[str, Number, Hashable, Hashable]


class _NumberedTransitions(NamedTuple):
    """The transitions, with their states numbered."""

    letters: Sequence[str]
    weights: Sequence[Number]
    sources: Sequence[int]
    targets: Sequence[int]
    names: Sequence[Hashable]


def tabulated(
    given: Iterable[_Given],
    initial: Hashable | None,
    domain: tuple[Number, Number] | None,
    propositions: Iterable[str] | None,
) -> Tables:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{quoted(given)} is not a list of transitions; read text with quaksmt.loads")
    bounds, transitions = _checked_domain(domain), list(given)
    propositions = list(propositions) if isinstance(propositions, Iterator) else propositions
    try:
        return _tables(_columns(transitions, initial), bounds, propositions)
    except (TypeError, ValueError, LookupError, InputError):
        # Only now is each transition looked at on its own, to find the slip.
        checked = [_checked(own, f"transition {place}") for place, own in enumerate(transitions, 1)]
    return _tables(_columns(checked, initial), bounds, propositions)


def explored(initial: Hashable, moves: Callable[[Any], Iterable[tuple[str, Number, Hashable]]]) -> Tables:
    """The states are numbered in breadth-first order."""
    if not callable(moves):
        raise InputError(f"{quoted(moves)} is no function; give one that yields (letter, weight, target)")
    _require_hashable(initial)
    number, names = {initial: 0}, [initial]
    letters, weights, sources, targets = list[str](), list[Number](), array("i"), array("i")
    for source, state in enumerate(names):
        if not isinstance(own := moves(state), Iterable):
            raise InputError(f"{_place(state)}: {quoted(own)} is no list; yield (letter, weight, target)")
        for move in own:
            try:
                letter, weight, target = move
                targets.append(found := number.setdefault(target, len(names)))
            except (TypeError, ValueError):
                raise InputError(
                    f"{_place(state)}: {quoted(move)} is malformed; yield (letter, weight, target) with a "
                    "hashable target, such as a tuple"
                ) from None
            if found == len(names):
                names.append(target)
            letters.append(letter)
            weights.append(weight)
            sources.append(source)
    try:
        return _tables(_NumberedTransitions(letters, weights, sources, targets, names), [], None)
    except (TypeError, InputError):
        for letter, weight, source in zip(letters, weights, sources, strict=True):
            _checked((letter, weight, 0, 0), _place(names[source]))
        raise


def _place(state: Hashable) -> str:
    return f"the moves of the state {quoted(state)}"


def _columns(transitions: Sequence[_Given], initial: Hashable | None) -> _NumberedTransitions:
    if set(map(len, transitions)) - {4}:
        raise ValueError
    letters, weights, sources, targets = (list(map(itemgetter(at), transitions)) for at in range(4))
    names = _states(chain.from_iterable(zip(sources, targets, strict=True)), initial)
    number = dict(zip(names, range(len(names)), strict=True)).__getitem__
    return _NumberedTransitions(
        letters, weights, array("i", map(number, sources)), array("i", map(number, targets)), names
    )


def _tables(
    given: _NumberedTransitions, bounds: list[Fraction], propositions: Iterable[str] | None
) -> Tables:
    if not all(issubclass(kind, str) for kind in set(map(type, given.letters))):
        raise TypeError
    alphabet, labels = (
        _named(given.letters) if propositions is None else _formulas(given.letters, propositions)
    )
    # By identity, since the float 0.1 means 1/10 and equals another fraction.
    distinct = dict(zip(map(id, given.weights), given.weights, strict=True))
    weights, ranks = rank_weights(list(map(_ratio, chain(distinct.values(), bounds))) or [(0, 1)])
    rank = dict(zip(distinct, ranks, strict=False)).__getitem__
    columns = [labels, array("i", map(rank, map(id, given.weights))), given.sources, given.targets]
    if min(labels, default=0) < 0:  # No letter takes an edge whose formula is unsatisfiable.
        columns = [list(compress(column, (label >= 0 for label in labels))) for column in columns]
    return Tables(Graph(len(given.names), len(alphabet), *columns), alphabet, weights, tuple(given.names))


def _ratio(weight: Number) -> Ratio:
    return (weight if isinstance(weight, int | Fraction) else _exact(weight)).as_integer_ratio()


_exact = lru_cache(4096, typed=True)(exact)


def marked(tables: Tables, final: Iterable[Hashable]) -> tuple[Graph, frozenset[Hashable]]:
    """The graph with a mark on each edge from a `final` state, and those states."""
    if isinstance(final, str) and final == "all":
        return tables.graph.without_sink(), frozenset(tables.names)
    if isinstance(final, str) or not isinstance(final, Iterable):
        raise InputError(f'{quoted(final)} is not a list of final states; write it like ["idle"], or "all"')
    number = {state: index for index, state in enumerate(tables.names)}
    is_final = bytearray(len(number))
    for state in final:
        if not isinstance(state, Hashable) or state not in number:
            way_out = nearest(str(state), map(str, tables.names))
            raise InputError(f"the final state {quoted(state)} is in no transition; {way_out}")
        is_final[number[state]] = 1
    graph = tables.graph.with_marks(array("i", map(is_final.__getitem__, tables.graph.columns()[2])))
    return graph, frozenset(compress(tables.names, is_final))


def _checked(transition: _Given, place: str) -> Transition:
    try:
        letter, weight, source, target = transition
        hash((source, target))
        if not isinstance(letter, str):
            raise InputError(f"the letter {quoted(letter)} is not a str; convert it with str()")
        return Transition(letter, exact(weight), source, target)
    except InputError as error:
        raise error.at(place) from None
    except (TypeError, ValueError):
        raise InputError(
            f"{place}: {quoted(transition)} is malformed; "
            "give (letter, weight, source, target) with hashable states"
        ) from None


def _checked_domain(domain: tuple[Number, Number] | None) -> list[Fraction]:
    if domain is None:
        return []
    bounds = [exact(bound, "bound") for bound in domain] if isinstance(domain, tuple | list) else []
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise InputError(f"the domain {quoted(domain)} is malformed; give (low, high) with low at most high")
    return bounds


def _states(ends: Iterable[Hashable], initial: Hashable | None) -> tuple[Hashable, ...]:
    """The initial one first."""
    _require_hashable(initial)
    states = dict.fromkeys(ends)
    if initial is None and not states:
        raise InputError("an automaton needs a state; give a transition, or `initial`")
    if states and initial is not None and initial not in states:
        raise InputError(f"the initial state {quoted(initial)} is in no transition; check its spelling")
    return tuple(states if initial is None else {initial: None} | states)


def _require_hashable(initial: Hashable) -> None:
    try:
        hash(initial)
    except TypeError:
        raise InputError(f"the initial state {quoted(initial)} is not hashable; give one state") from None


def _named(letters: Sequence[str]) -> tuple[Alphabet, Sequence[int]]:
    label = {letter: index for index, letter in enumerate(dict.fromkeys(letters))}
    return Letters(label), array("i", map(label.__getitem__, letters))


def _formulas(letters: Sequence[str], propositions: Iterable[str]) -> tuple[Alphabet, Sequence[int]]:
    is_list = isinstance(propositions, Iterable) and not isinstance(propositions, str)
    names = list(propositions) if is_list else []
    if not is_list or not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        raise InputError(
            f'{quoted(propositions)} is not a list of different propositions; write it like ["req", "ack"]'
        )
    texts = list(dict.fromkeys(letters))
    scanned = scan_labels(list(map(_encodable, texts)), list(map(_encodable, names)))
    if len(scanned) == 4:
        place, message, found, _ = scanned
        cause = f"in the formula {quoted(texts[place])}, {message.replace('{}', quoted(found), 1)}"
        raise InputError(cause).at(f"transition {letters.index(texts[place]) + 1}")
    formulas, labels = scanned
    label = dict(zip(texts, labels, strict=True))
    return Labels(names, formulas), list(map(label.__getitem__, letters))


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
