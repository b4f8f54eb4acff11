"""The columns of a list of cases that stand for flags of the command line."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from quaksmt.formats.flags import read_constants
from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.model.errors import InputError, quoted

_SWITCHES = ("in_order", "ignore_properties")
REPEATABLE = ("assume", "fair", "property", "ltl", "reset", "define", "undefine")
_YES, _NO = ("yes", "y", "true", "1", "x"), ("", "no", "n", "false", "0")


class Flags(NamedTuple):
    """The cells for the flags of these names, which are about a system. An empty one is not given."""

    weight: str = ""
    request: str = ""
    grant: str = ""
    const: str = ""
    given_ltl: str = ""
    assume: str = ""
    fair: str = ""
    in_order: str = ""
    property: str = ""
    ltl: str = ""
    top: str = ""
    reset: str = ""
    reset_cycles: str = ""
    define: str = ""
    undefine: str = ""
    ignore_properties: str = ""

    def given(self) -> dict[str, str]:
        return {column: cell for column, cell in self._asdict().items() if cell}

    def read_options(self) -> ReadOptions:
        keywords = {
            "constants": read_constants([self.const]),
            "top": self.top,
            "defines": repeated(self.define),
            "undefines": repeated(self.undefine),
            "reset": repeated(self.reset),
            "reset_cycles": int(self.reset_cycles) if self.reset_cycles else None,
            "ignore_properties": bool(self.ignore_properties),
        }
        return ReadOptions.of(keywords)

    def arguments(self) -> list[str]:
        """The flags as words of a command line.

        >>> Flags(fair="a; b", in_order="yes").arguments()
        ['--fair=a', '--fair=b', '--in-order']
        """
        words = []
        for column, cell in self.given().items():
            if column in _SWITCHES:
                words.append(f"--{flag_of(column)}")
            else:
                values = repeated(cell) if column in REPEATABLE else [cell]
                words += (f"--{flag_of(column)}={value}" for value in values)
        return words


def read_flags(row: Mapping[str, str]) -> Flags:
    """The flags of a row, with each switch as "yes" or empty."""
    cells = {column: row.get(column, "") for column in Flags._fields}
    for column in _SWITCHES:
        if (answer := cells[column].lower()) not in _YES + _NO:
            raise InputError(f"{flag_of(column)} cannot be {quoted(cells[column])}; write yes or no")
        cells[column] = "yes" if answer in _YES else ""
    if not re.fullmatch("[0-9]{0,9}", cells["reset_cycles"]):
        raise InputError(f"reset-cycles cannot be {quoted(cells['reset_cycles'])}; write a number of cycles")
    return Flags(**cells)


def repeated(cell: str) -> list[str]:
    """The values of a flag that may repeat. Semicolons and line breaks separate them, except in quotes."""
    return [value for found in re.findall(r'(?:"[^"]*"|[^;\n])+', cell) if (value := found.strip())]
