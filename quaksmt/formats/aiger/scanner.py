"""The lines and the packed numbers of an AIGER file, and errors that say where they are."""

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.work import checkpoint

_LONGEST_NUMBER = 30
_CUT_SHORT = "it is cut short or its header is wrong, so write or fetch it again"


class Scanner:
    def __init__(self, data: bytes, source: str) -> None:
        self._data, self._source = data, source
        self._at = self._start = 0
        self.line = 0
        """The number of the line that was read last."""
        self._counts_lines = True

    @property
    def remaining(self) -> int:
        """The number of bytes that have not been read."""
        return len(self._data) - self._at

    def error(self, problem: str, line: int | None = None) -> InputError:
        """An error at `line`, or at what was read last. From the binary gates on, the place is a byte."""
        if line is None and not self._counts_lines:
            return InputError(f"byte {self._start}: {problem}").at(self._source)
        return InputError(problem).at(self._source, line or self.line)

    def text(self, what: str, may_end_file: bool = False) -> bytes:
        """The next line. A number without its line break may have lost digits, so that is an error."""
        checkpoint()
        self._start, self.line = self._at, self.line + 1
        end = self._data.find(b"\n", self._at)
        if end < 0 and not may_end_file:
            where = "before the line break that closes" if self.remaining else "before"
            raise self.error(f"the file ends {where} {what}; {_CUT_SHORT}")
        self._at = len(self._data) if end < 0 else end + 1
        return self._data[self._start : self._at].rstrip(b"\r\n")

    def numbers(self, what: str, shape: str, counts: range, skip: int = 0) -> list[int]:
        """The numbers on the next line, after `skip` words. `shape` says what they should be."""
        line = self.text(what)
        words = line.split(None, counts.stop + skip)[skip:]
        if len(words) not in counts or not all(w.isdigit() and len(w) <= _LONGEST_NUMBER for w in words):
            found = quoted(line[:200].decode(errors="replace"))
            raise self.error(
                f"{what} should be {shape}, not {found}; correct the line or the header's counts"
            )
        return list(map(int, words))

    def packed(self, gate: int) -> int:
        """A number in groups of seven bits, the lowest first. Every byte but its last has the eighth set."""
        self._start, self._counts_lines = self._at, False
        number = 0
        for place, byte in enumerate(self._data[self._at : self._at + 5]):
            number |= (byte & 0x7F) << 7 * place
            if byte < 0x80:
                self._at += place + 1
                return number
        if self.remaining < 5:
            raise self.error(f"the file ends within gate {gate}; {_CUT_SHORT}")
        raise self.error(
            f"gate {gate} has an operand of over 32 bits; the file is damaged, so write it again"
        )

    def rest(self) -> bytes:
        return self._data[self._at :]
