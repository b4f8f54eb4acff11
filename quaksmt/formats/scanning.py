"""What the readers of QuAK text and of .ba share: the kernel's scan, and the words for its faults."""

from collections.abc import Callable

from quaksmt.kernel import Flaw, Listing
from quaksmt.model.errors import InputError, quoted

_CAUSES = {
    Flaw.SHAPE: 'is not a transition; write "{shape}", or start a title or a comment with #',
    Flaw.SPACE: 'has a space inside a name; write "{shape}" with _ for such spaces, and # before a comment',
    Flaw.ARROWS: 'has more than one plain arrow; write one "{shape}" on each line',
    Flaw.DECIMAL_COMMA: "has a comma in its weight; write decimals with a point, as in 2.5 and 1000",
    Flaw.SPREADSHEET: 'has quotes around it or a separator after it; write just "{shape}"',
    Flaw.SECOND_INITIAL: (
        "is a second initial state, and a .ba has only one; keep one, or start a title line with #"
    ),
    Flaw.EARLY_STATE: 'stands between transitions; write "{shape}", and list the accepting states last',
    Flaw.STRAY_STATE: (
        'is neither a transition "{shape}" nor a state of one; '
        "start a title or a comment with #, and put a state without transitions in [brackets]"
    ),
}


def scanned(scan: Callable[[str], Listing], text: str, source: str, shape: str) -> Listing:
    """What `scan` finds in `text`, whose transitions should have the given `shape`."""
    listing = scan(text.replace("−", "-"))
    if listing.fault:
        flaw, number, line = listing.fault
        raise InputError(f"{quoted(line)} {_CAUSES[flaw].format(shape=shape)}").at(source, number)
    return listing
