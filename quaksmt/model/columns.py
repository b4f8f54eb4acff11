"""Text in columns."""

from collections.abc import Sequence


def aligned(lines: Sequence[Sequence[str]]) -> str:
    """The lines as text, with each cell below that of the line before."""
    widths = column_widths(lines)
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def column_widths(lines: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(len, column)) for column in zip(*lines, strict=True)]
