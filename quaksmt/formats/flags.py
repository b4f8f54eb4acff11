"""What the flags of a command, or the columns of a list of cases, say about a system."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from quaksmt.model.errors import InputError, quoted

if TYPE_CHECKING:
    from quaksmt.model.nested_function import AnyFunction
    from quaksmt.model.systems.system import Quantity, System


def read_constants(texts: Iterable[str]) -> dict[str, str]:
    """
    >>> read_constants(["N=4, K=2", "fast=true"])
    {'N': '4', 'K': '2', 'fast': 'true'}
    """
    constants: dict[str, str] = {}
    for text in texts:
        for definition in filter(str.strip, text.split(",")):
            name, _, value = map(str.strip, definition.partition("="))
            if not (name and value):
                raise InputError(f"{quoted(definition)} gives no constant a value; write them like N=4,p=0.5")
            if constants.setdefault(name, value) != value:
                raise InputError(f"the constant {quoted(name)} is given two values; keep one")
    return constants


def quantity_of(
    system: "System",
    function: "AnyFunction | str | None",
    weight: str | None,
    request: str | None,
    grant: str | None,
) -> "Quantity":
    if (request is None) != (grant is None):
        raise InputError("a delay goes from a request to a grant; give both")
    if request is not None and grant is not None:
        return system.delay(request, grant, "1" if weight is None else weight, str(function or "Sup"))
    if function is None:
        raise InputError(
            f"{system.origin.path or 'a system'}: say what to measure; add --value and --weight, as in "
            "--value Sup --weight x, or --request and --grant"
        )
    return system.measure(weight, str(function))
