"""From bytes as people save them to plain text, within stated limits."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import partial
from io import BufferedIOBase, BytesIO
from itertools import chain

from quaksmt.model.errors import InputError

MAX_LINE = 16 * 2**20
"""Bytes in one line of a file that is read whole."""
MAX_UNPACKED = 128 * 2**20
"""Bytes that are read whole from gzip or a pipe, whose size nobody can see in advance."""

_CHUNK = 2**18
_GZIP = b"\x1f\x8b"
# UTF-32 comes first because its mark starts like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SPACES = "[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]"
_INVISIBLE = "[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
_LINE_ENDS = "[\u0085\u2028\u2029]"
_UNDECODED = "[\udc80-\udcff]+"
_PLAIN_BYTES = b"\t\n" + bytes(range(32, 127))
_CONTROLS = bytes(range(9)) + bytes(range(14, 32))


def whole_content(stream: BufferedIOBase, source: str, *, is_finite: bool) -> str | bytes:
    """All the text of `stream`, or its bytes if it is binary AIGER. Unlike a pipe, a file `is_finite`."""
    pieces, is_packed = _unpacked(stream, source)
    pieces = _within_limits(pieces, source, is_limited=is_packed or not is_finite)
    # What is no text shows at its start, and what is too large is refused before the slower decoding.
    head = _head(pieces)
    if _is_binary_aiger(head):
        return b"".join([head, *pieces])
    next(_decoded([head], source))
    whole = [head, *pieces]
    return (
        b"".join(whole).decode()
        if all(map(_needs_no_decoding, whole))
        else composed("".join(_decoded(whole, source)))
    )


def _is_binary_aiger(head: bytes) -> bool:
    return head.startswith(b"aig") and re.match(rb"aig[ \t]+\d+[ \t]+\d", head) is not None


def plain_content(given: str | bytes, source: str) -> str | bytes:
    """The plain text of a file's content in memory, or its bytes if it is binary AIGER."""
    data = given.encode(errors="backslashreplace") if isinstance(given, str) else given
    if len(data) <= MAX_LINE and _needs_no_decoding(data):
        return data.decode()
    return whole_content(BytesIO(data), source, is_finite=True)


def _needs_no_decoding(data: bytes) -> bool:
    return not data.translate(None, _PLAIN_BYTES)


def arriving_text(stream: BufferedIOBase, source: str) -> Iterator[str]:
    """The text of `stream` in pieces of bounded size, each as soon as it arrives."""
    return _decoded(_unpacked(stream, source)[0], source)


def composed(text: str) -> str:
    """One spelling for each accented letter, whichever the editor chose."""
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFC", text)


def is_plain(name: str) -> bool:
    """Does `name` survive being saved and read?"""
    return not re.search("[\0-\x08\n-\x1f\ud800-\udfff]", name) and composed(_plain(name)) == name


def _unpacked(stream: BufferedIOBase, source: str) -> tuple[Iterator[bytes], bool]:
    """The bytes of `stream`, and whether they were packed."""
    pieces: Iterator[bytes] = iter(partial(stream.read1, _CHUNK), b"")
    head = _head(pieces)
    pieces, is_packed = chain([head], pieces), head.startswith(_GZIP)
    return _gunzipped(pieces, source) if is_packed else pieces, is_packed


def _head(pieces: Iterator[bytes]) -> bytes:
    """The first bytes: enough to tell gzip and the encoding, and no more, since a pipe may be slow."""
    head = b""
    for piece in pieces:
        head += piece
        if len(head) >= 2 and not any(mark.startswith(head) for mark in _MARKS):
            break
    return head


def _gunzipped(pieces: Iterable[bytes], source: str) -> Iterator[bytes]:
    # Not gzip.GzipFile, which would wait for a pipe to fill its buffer.
    import zlib

    member = zlib.decompressobj(wbits=31)
    try:
        for piece in pieces:
            while piece := piece.lstrip(b"\0") if member.eof else piece:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                if data := member.decompress(piece, _CHUNK):
                    yield data
                piece = member.unused_data if member.eof else member.unconsumed_tail
        if member.eof:
            return
    except zlib.error:
        pass
    raise InputError(f"{source}: its gzip data is damaged or cut short; pack or fetch it again")


def _within_limits(pieces: Iterable[bytes], source: str, is_limited: bool) -> Iterator[bytes]:
    size = line_size = 0
    line = 1
    for piece in pieces:
        size += len(piece)
        ends = [at for end in b"\n\r" if (at := piece.find(end)) >= 0]
        line_size += min(ends, default=len(piece))
        if line_size > MAX_LINE:
            raise InputError(
                f"{source}:{line}: the line is longer than the limit of {MAX_LINE >> 20} MiB; "
                "break it up, or check that this is the right file"
            )
        if is_limited and size > MAX_UNPACKED:
            raise InputError(
                f"{source}: it is larger than the limit of {MAX_UNPACKED >> 20} MiB for gzip and pipes; "
                "unpack it into a plain file, which may have any size"
            )
        if ends:
            line_size = len(piece) - 1 - max(map(piece.rfind, b"\n\r"))
            line += piece.count(b"\n") or piece.count(b"\r")
        yield piece


def _decoded(pieces: Iterable[bytes], source: str) -> Iterator[str]:
    """The text of `pieces`, one by one. Lines end in "\\n", and odd spaces are plain ones."""
    pieces = iter(pieces)
    first = _head(pieces)
    encoding = _encoding(first)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    line, after_return = 1, False
    for piece in chain([first], pieces, [None]):
        try:
            raw = decoder.decode(piece or b"", final=piece is None)
        except UnicodeError:
            raise InputError(f"{source}: its {encoding.upper()} is damaged; save it again as UTF-8") from None
        # A "\r" ends its line at once, so that a pipe's reader never waits for the "\n" that may follow.
        text = _plain(raw.removeprefix("\n") if after_return else raw)
        after_return = raw.endswith("\r") if raw else after_return
        _require_text(text, source, line)
        line += text.count("\n")
        yield text


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero halves of its ASCII characters.
    even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(head[:512]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _plain(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\f", " ").replace("\v", " ").replace("\x1a", "")
    if text.isascii():
        return text
    text = re.sub(_UNDECODED, _as_windows_1252, text)
    return re.sub(_LINE_ENDS, "\n", re.sub(_SPACES, " ", re.sub(_INVISIBLE, "", text)))


def _as_windows_1252(undecoded: re.Match[str]) -> str:
    """Decode bytes that are not UTF-8. One that Windows-1252 lacks too becomes a NUL, which is refused."""
    return undecoded[0].encode(errors="surrogateescape").decode("cp1252", "replace").replace("\ufffd", "\0")


def _require_text(text: str, source: str, first_line: int) -> None:
    data = text.encode()
    if len(data.translate(None, _CONTROLS)) < len(data):
        at = min(at for control in _CONTROLS if (at := data.find(control)) >= 0)
        raise InputError(
            "this is not plain text; save it as UTF-8, and unpack any archive other than gzip"
        ).at(source, first_line + data.count(b"\n", 0, at))
