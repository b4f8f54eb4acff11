"""Aldebaran's .aut, in which CADP and mCRL2 write labelled transition systems."""

import re
from array import array
from fractions import Fraction

from quaksmt.formats.options import ReadOptions
from quaksmt.model.errors import UnsupportedError, quoted
from quaksmt.model.systems.forms.table import TransitionTable
from quaksmt.model.systems.terms import Place
from quaksmt.model.systems.transition_system import FIRST_ACTION, NO_ACTION

MAX_STATES = 2**31 - 1

_NUMBER = r"[ \t]*+([0-9]{1,18})[ \t]*+"
_MORE_TARGETS = r"((?:[0-9]{1,200}[ \t]*+/[ \t]*+[0-9]{1,200}[ \t]++[0-9]{1,18}[ \t]*+)*+)"
"""mCRL2 writes a distribution as states with probabilities between them. The last state has the rest."""
_HEADER = rf"(?i)\s*+des[ \t]*+\({_NUMBER}{_MORE_TARGETS},{_NUMBER},{_NUMBER}\)[ \t]*+(?=\n|\Z)"
_TRANSITION = rf"(?m)^[ \t]*+\({_NUMBER},([^\n]*),{_NUMBER}{_MORE_TARGETS}\)[ \t]*+$"


def read_system(text: str, source: str, _options: ReadOptions) -> TransitionTable:
    """Read a file. One regular expression takes all lines, and only a fault is sought line by line."""
    if not (header := re.match(_HEADER, text)):
        place = Place(source, text, len(text) - len(text.lstrip()))
        raise place.error("the header is malformed; write des (initial state, transitions, states)")
    initial, promised, states = map(int, header.group(1, 3, 4))
    start = Place(source, text, header.start(1))
    if header[2]:
        raise start.error(
            "the initial state is a probability distribution; add a state with one transition to it",
            UnsupportedError,
        )
    if states > MAX_STATES:
        raise start.error(
            f"there are more states than the limit of {MAX_STATES:,}; reduce it", UnsupportedError
        )
    if initial >= states:
        raise start.error(
            f"the initial state {initial} is not below the count of {states} states; mend either"
        )
    rows = re.findall(_TRANSITION, text)
    has_other_lines = len(rows) != text.count("\n", header.end(), len(text.rstrip()))
    has_probabilities = any(row[3] for row in rows)
    if has_other_lines or has_probabilities:
        _check_lines(text, source, header.end(), states)
    if len(rows) != promised:
        raise start.error(
            f"the header promises {promised} transitions, and the file has {len(rows)}; "
            "check that the file is whole, or mend the header"
        )
    if has_probabilities:
        rows = [(*row[:2], state) for row in rows for state, p in _distribution(row[2], row[3]) if p > 0]
    sources, targets = ([int(row[column]) for row in rows] for column in (0, 2))
    labels = {written: _label(written) for written in dict.fromkeys(row[1] for row in rows)}
    if max(sources + targets, default=0) >= states or None in labels.values():
        _check_lines(text, source, header.end(), states)
    actions = list(dict.fromkeys(filter(None, labels.values())))
    numbers = {action: number for number, action in enumerate(actions, FIRST_ACTION)}
    number_of = {written: numbers[label] if label else NO_ACTION for written, label in labels.items()}
    columns = sources, [number_of[row[1]] for row in rows], targets
    table = TransitionTable(states, initial, actions, [array("i", column) for column in columns])
    table.has_probabilities = has_probabilities
    return table


def _distribution(first: str, more: str) -> list[tuple[int, Fraction]]:
    """The states of a target, each with its probability. Raises `ZeroDivisionError` for one such as 1/0."""
    numbers = [int(first), *map(int, re.findall("[0-9]+", more))]
    probabilities = list(map(Fraction, numbers[1::3], numbers[2::3]))
    return list(zip(numbers[::3], [*probabilities, Fraction(1 - sum(probabilities))], strict=True))


def _label(written: str) -> str | None:
    """The label without its quotes, or None if it is malformed."""
    label = written.strip()
    is_quoted = len(label) > 1 and label[0] in '"“„' and label[-1] in '"”“'
    if is_quoted and not re.search('["”“„]', label[1:-1]):
        return label[1:-1]
    # A second transition on the same line must not pass for part of a label.
    if re.search(r",[\s0-9/]+\)\s*\(\s*[0-9]+\s*,", label):
        return None
    if is_quoted:
        return label[1:-1]
    return None if not label or label[0] in '"“„' else label


def _check_lines(text: str, source: str, start: int, states: int) -> None:
    """Raise the error of the first bad line, if there is one."""
    transition = re.compile(_TRANSITION)
    for line in re.compile(r"\S[^\n]*").finditer(text, start):
        place = Place(source, text, line.start())
        if not (found := transition.match(line[0])) or _label(found[2]) is None:
            raise place.error(
                f'{quoted(line[0])} is no transition; write one on each line, like (0, "send", 1)'
            )
        try:
            targets, probabilities = zip(*_distribution(found[3], found[4]), strict=True)
        except ZeroDivisionError:
            raise place.error("a probability here divides by zero; write it like 1/2") from None
        if probabilities[-1] < 0:
            raise place.error("the probabilities here add up to more than 1; correct them")
        if (state := max(int(found[1]), *targets)) >= states:
            raise place.error(f"the state {state} is not below the header's count of {states}; mend either")
