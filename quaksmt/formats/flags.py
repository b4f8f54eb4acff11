"""What the flags of a command, or the columns of a list of cases, say about a system."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from quaksmt.model.errors import InputError, quoted

if TYPE_CHECKING:
    from quaksmt.model.nested_function import AnyFunction
    from quaksmt.model.systems.system import Quantity, System


def read_constants(texts: Iterable[str]) -> dict[str, str]:
    """The names and values that `--const` gives.

    >>> read_constants(["N=4, K=2", "fast=true", "MASK={2, 1}"])
    {'N': '4', 'K': '2', 'fast': 'true', 'MASK': '{2, 1}'}
    """
    constants: dict[str, str] = {}
    for text in texts:
        for definition in filter(str.strip, _between_commas(text)):
            name, _, value = map(str.strip, definition.partition("="))
            if not (name and value):
                raise InputError(f"{quoted(definition)} gives no constant a value; write them like N=4,p=0.5")
            if constants.setdefault(name, value) != value:
                raise InputError(f"the constant {quoted(name)} is given two values; keep one")
    return constants


def _between_commas(text: str) -> Iterator[str]:
    """The parts of a text between its commas. A comma within brackets or quotes separates nothing."""
    start = depth = 0
    for sign in re.finditer(r'"(?:\\.|[^"\\])*"|[][(){},]', text):
        if sign[0] in ("(", "[", "{"):
            depth += 1
        elif sign[0] in (")", "]", "}"):
            depth -= 1
        elif sign[0] == "," and depth <= 0:
            yield text[start : sign.start()]
            start = sign.end()
    yield text[start:]


def quantity_of(
    system: "System",
    function: "AnyFunction | str | None",
    weight: str | None,
    request: str | None,
    grant: str | None,
    *,
    in_order: bool = False,
) -> "Quantity":
    """The delay or the measure that these flags ask for."""
    if (request is None) != (grant is None):
        raise InputError("a delay goes from a request to a grant; give both")
    if request is not None and grant is not None:
        return system.delay(
            request, grant, "1" if weight is None else weight, str(function or "Sup"), in_order=in_order
        )
    if in_order:
        raise InputError("only a delay can be in order; give its request and its grant")
    if function is None:
        raise InputError(
            f"{system._origin.path or 'a system'}: say what to measure; add --value and --weight, as in "
            "--value Sup --weight x, or --request and --grant"
        )
    return system.measure(weight, str(function))


def under_conditions(system: "System", always: Iterable[str], often: Iterable[str]) -> "System":
    """The system under the conditions of --assume and of --fair."""
    for condition in always:
        system = system.assume(condition)
    for condition in often:
        system = system.fair(condition)
    return system
