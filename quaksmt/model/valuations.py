"""How a valuation of propositions is spelled: `a&!b&"x > 2"`, or `t` if there are none."""

import re

from quaksmt.model.errors import InputError, quoted

_LITERAL = r'(?s)\s*(!?)\s*(?:(\w+)|"((?:\\.|[^\\"])*+)")\s*(&(?!\Z)|\Z)'


def quote(name: str) -> str:
    """`name` as a string of HOA."""
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unquote(inside: str) -> str:
    """The name that is spelled so between its quotes."""
    return re.sub(r"(?s)\\(.)", r"\1", inside) if "\\" in inside else inside


def spell_name(name: str) -> str:
    return name if name.isascii() and name.isidentifier() and name not in ("t", "f") else quote(name)


def read_valuation(letter: str) -> dict[str, bool]:
    """The truth of each proposition that `letter` mentions."""
    literal = re.compile(_LITERAL)
    truth: dict[str, bool] = {}
    position = 0
    while match := literal.match(letter, position):
        negation, bare, inside, more = match.groups()
        name, value = bare or unquote(inside), not negation
        consistent = value == (bare == "t") if bare in ("t", "f") else value == truth.setdefault(name, value)
        if not consistent:
            raise InputError(
                f"the letter {quoted(letter)} contradicts itself at {quoted(name)}; give each proposition "
                "one value, and quote one that is called t or f"
            )
        if not more:
            return truth
        position = match.end()
    raise InputError(
        f'the letter {quoted(letter)} is not a valuation; write it like a&!b&"x > 2", '
        "or t if there are no propositions"
    )
