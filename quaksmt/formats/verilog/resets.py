"""Noticing the inputs that look like resets, and the warnings about them."""

import re
import warnings
from collections.abc import Collection, Sequence

from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.design import Design

_RESET = re.compile(
    r"(?:^|_)(?:[ahps]?|(?P<before>n)|sys|cpu)(?:rst|reset)(?P<after>_?[nbl]i?)?(?:_|$|\d|\[)"
)


def likely_resets(design: Design, ports: Sequence[int], asynchronous: Collection[int]) -> list[str]:
    """Those of the inputs `ports` that are `asynchronous` resets or are called like one, as `--reset` would
    name them. An input is taken to be active at the level that gives more latches a constant."""
    names = {literal: design.symbols["i", at] for at, literal in enumerate(design.inputs)}
    aig, nexts, resets = design.circuit.aig, design.circuit.nexts, []
    for port in ports:
        called = _RESET.search(re.sub("(?<=[a-z])(?=[A-Z])", "_", names[port]).lower())
        if port in asynchronous or port ^ 1 in asynchronous:
            resets.append(names[port] if port in asynchronous else f"!{names[port]}")
        elif called:
            low, high = (
                sum(x in (FALSE, TRUE) for x in aig.substituted(nexts, {port: level}))
                for level in (FALSE, TRUE)
            )
            is_low = low > high or (low == high and bool(called["before"] or called["after"]))
            if port in aig.cone(nexts, [], [])[0]:
                resets.append(f"!{names[port]}" if is_low else names[port])
    return resets


def warn_of_resets(likely: Sequence[str], given: Sequence[str], source: str) -> None:
    spelt = {re.sub(r"^[!~]\s*", "!", reset) for reset in given}
    for reset in likely:
        name, flag = reset.removeprefix("!"), f"--reset '{reset}'" if "!" in reset else f"--reset {reset}"
        if spelt.isdisjoint([name, f"!{name}"]):
            warnings.warn(
                f"{source}: {name} looks like a reset, but is a free input here, so the design may start in "
                f"any state and be reset at any time; give {flag}",
                stacklevel=1,
            )
        elif reset not in spelt:
            warnings.warn(
                f"{source}: {name} looks active {'low' if '!' in reset else 'high'}, so as it is given the "
                f"design stays in reset; give {flag}",
                stacklevel=1,
            )
