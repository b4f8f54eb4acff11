"""From the arguments of `Automaton` to its tables, with a located error for each slip."""

from array import array
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import compress

from quaksmt.kernel import Graph, scan_labels
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, Tables, Transition, from_tables
from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import Number, exact
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import rank_weights


def tabulated(
    given: Iterable[tuple[str, Number, Hashable, Hashable]],
    initial: Hashable | None,
    domain: tuple[Number, Number] | None,
    propositions: Iterable[str] | None,
) -> Tables:
    transitions, bounds = _checked_transitions(given), _checked_domain(domain)
    names = _states(transitions, initial)
    number = {state: index for index, state in enumerate(names)}
    letters = [transition.letter for transition in transitions]
    alphabet, labels = _named(letters) if propositions is None else _formulas(letters, propositions)
    values = [transition.weight for transition in transitions] + bounds
    weights, ranks = rank_weights([value.as_integer_ratio() for value in values] or [(0, 1)])
    sources = [number[transition.source] for transition in transitions]
    targets = [number[transition.target] for transition in transitions]
    columns: list[Sequence[int]] = [labels, ranks[: len(transitions)], sources, targets]
    if min(labels, default=0) < 0:  # No letter takes an edge whose formula is unsatisfiable.
        columns = [list(compress(column, (label >= 0 for label in labels))) for column in columns]
    return Tables(Graph(len(names), len(alphabet), *columns), alphabet, weights, names)


def with_final(tables: Tables, function: ValueFunction, final: Iterable[Hashable]) -> Automaton:
    """Büchi acceptance on the states with these names, or on "all"."""
    if isinstance(final, str) and final == "all":
        return from_tables(
            tables._replace(graph=tables.graph.without_sink()), function, frozenset(tables.names)
        )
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
    return from_tables(tables._replace(graph=graph), function, frozenset(compress(tables.names, is_final)))


def _checked_transitions(transitions: Iterable[tuple[str, Number, Hashable, Hashable]]) -> list[Transition]:
    if isinstance(transitions, str) or not isinstance(transitions, Iterable):
        raise InputError(f"{quoted(transitions)} is not a list of transitions; read text with quaksmt.loads")
    checked = []
    for position, transition in enumerate(transitions, start=1):
        try:
            letter, weight, source, target = transition
            hash((source, target))
            if not isinstance(letter, str):
                raise InputError(f"the letter {quoted(letter)} is not a str; convert it with str()")
            checked.append(Transition(letter, exact(weight), source, target))
        except InputError as error:
            raise error.at(f"transition {position}") from None
        except (TypeError, ValueError):
            raise InputError(
                f"transition {position}: {quoted(transition)} is malformed; "
                "give (letter, weight, source, target) with hashable states"
            ) from None
    return checked


def _checked_domain(domain: tuple[Number, Number] | None) -> list[Fraction]:
    if domain is None:
        return []
    bounds = [exact(bound, "bound") for bound in domain] if isinstance(domain, tuple | list) else []
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise InputError(f"the domain {quoted(domain)} is malformed; give (low, high) with low at most high")
    return bounds


def _states(transitions: list[Transition], initial: Hashable | None) -> tuple[Hashable, ...]:
    """The initial one first."""
    if initial is None and not transitions:
        raise InputError("an automaton needs a state; give a transition, or `initial`")
    try:
        hash(initial)
    except TypeError:
        raise InputError(f"the initial state {quoted(initial)} is not hashable; give one state") from None
    ends = dict.fromkeys(state for transition in transitions for state in transition[2:])
    if transitions and initial is not None and initial not in ends:
        raise InputError(f"the initial state {quoted(initial)} is in no transition; check its spelling")
    return tuple(ends if initial is None else {initial: None} | ends)


def _named(letters: list[str]) -> tuple[Alphabet, list[int]]:
    label = {letter: index for index, letter in enumerate(dict.fromkeys(letters))}
    return Letters(label), list(map(label.__getitem__, letters))


def _formulas(letters: list[str], propositions: Iterable[str]) -> tuple[Alphabet, list[int]]:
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
