"""The error that `stats` turns into a list of modules."""

from collections.abc import Sequence

from quaksmt.model.errors import InputError

_MOST_LISTED = 8


class AmbiguousTopError(InputError):
    """Several modules could be the top, since nothing instantiates them. The `others` may be chosen too."""

    def __init__(self, source: str, tops: Sequence[str], others: Sequence[str]) -> None:
        shown = ", ".join(tops[:_MOST_LISTED])
        if len(tops) > _MOST_LISTED:
            shown += ", and others that `quaksmt stats` lists"
        super().__init__(f"{source}: several modules could be the top; choose with --top from {shown}")
        self.source, self.tops, self.others = source, tops, others

    def __reduce__(self) -> tuple[object, ...]:
        return AmbiguousTopError, (self.source, self.tops, self.others)
