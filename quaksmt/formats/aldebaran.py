"""Aldebaran's .aut, in which CADP and mCRL2 write labelled transition systems."""

import re
from array import array

from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.systems.forms.table import TransitionTable
from quaksmt.model.systems.terms import Place
from quaksmt.model.systems.transition_system import FIRST_ACTION

MAX_STATES = 2**31 - 1

_NUMBER = r"[ \t]*+([0-9]{1,18})[ \t]*+"
_HEADER = rf"(?i)\s*+des[ \t]*+\({_NUMBER},{_NUMBER},{_NUMBER}\)[ \t]*+(?=\n|\Z)"
_TRANSITION = rf"(?m)^[ \t]*+\({_NUMBER},([^\n]*),{_NUMBER}\)[ \t]*+$"


def read(text: str, source: str) -> TransitionTable:
    if not (header := re.match(_HEADER, text)):
        place = Place(source, text, len(text) - len(text.lstrip()))
        raise place.error("the header is malformed; write des (initial state, transitions, states)")
    initial, promised, states = map(int, header.groups())
    start = Place(source, text, header.start(1))
    if states > MAX_STATES:
        raise start.error(
            f"there are more states than the limit of {MAX_STATES:,}; reduce it", UnsupportedError
        )
    if initial >= states:
        raise start.error(
            f"the initial state {initial} is not below the count of {states} states; mend either"
        )
    rows = re.findall(_TRANSITION, text)
    if len(rows) + 1 != text.count("\n", 0, len(text.rstrip())) + 1 - text.count("\n", 0, header.start(1)):
        _check_lines(text, source, header.end(), states)
    if len(rows) != promised:
        raise start.error(
            f"the header promises {promised} transitions, and the file has {len(rows)}; "
            "check that the file is whole, or mend the header"
        )
    sources, targets = ([int(row[column]) for row in rows] for column in (0, 2))
    labels = {written: _label(written) for written in dict.fromkeys(row[1] for row in rows)}
    if max(sources + targets, default=0) >= states or not all(labels.values()):
        _check_lines(text, source, header.end(), states)
    numbers = {label: at for at, label in enumerate(dict.fromkeys(labels.values()), FIRST_ACTION)}
    actions = [numbers[labels[row[1]]] for row in rows]
    return TransitionTable(
        states, initial, list(numbers), [array("i", x) for x in (sources, actions, targets)]
    )


def _label(written: str) -> str:
    """Empty if it is malformed. A second transition on the same line must not pass for part of a label."""
    label = written.strip()
    if re.search(r""",\s*[0-9]+\s*\)\s*\(\s*[0-9]+\s*,""", label):
        return ""
    if len(label) > 1 and label[0] in '"“„' and label[-1] in '"”“':
        return label[1:-1]
    return "" if label[:1] in '"“„' else label


def _check_lines(text: str, source: str, start: int, states: int) -> None:
    """Raises the error of the first bad line, if there is one."""
    transition = re.compile(_TRANSITION)
    for line in re.compile(r"\S[^\n]*").finditer(text, start):
        place = Place(source, text, line.start())
        if not (found := transition.match(line[0])) or not _label(found[2]):
            raise _malformed(place, line[0])
        if (state := max(int(found[1]), int(found[3]))) >= states:
            raise place.error(f"the state {state} is not below the header's count of {states}; mend either")


def _malformed(place: Place, line: str) -> InputError:
    return place.error(f'{quoted(line)} is no transition; write one on each line, like (0, "send", 1)')
