"""How a command ends."""

from enum import IntEnum


class ExitStatus(IntEnum):
    OK = 0
    """The property holds, or the value was computed."""
    FAILS = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    FAULT = 4
    # What a shell reports for SIGINT and SIGPIPE.
    INTERRUPTED = 130
    CLOSED_PIPE = 141

    @staticmethod
    def of(holds: bool | None) -> "ExitStatus":
        if holds is None:
            return ExitStatus.UNKNOWN
        return ExitStatus.OK if holds else ExitStatus.FAILS
