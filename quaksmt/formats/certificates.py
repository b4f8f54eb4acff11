"""Certificates as JSON, perhaps gzipped. They are untrusted input."""

import json
import zlib
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NoReturn

from quaksmt.formats.files import STANDARD_STREAM, FilePath, read_text, source_name, spelt
from quaksmt.model.certificate import FORMAT, Certificate
from quaksmt.model.errors import InputError, UnsupportedError

MAX_BYTES = 1 << 28
_CHUNK = 1 << 20
_MAX_PACKING = 200
"""How many times its size a gzipped one may unpack to. Real ones reach about ten."""


def write(certificate: Certificate) -> str:
    return json.dumps(certificate.content, separators=(",", ":")) + "\n"


def read(path: FilePath) -> Certificate:
    source = source_name(path)
    try:
        content = json.loads(_data(path, source), parse_float=_refuse, parse_constant=_refuse)
    except (ValueError, RecursionError, zlib.error) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{source}: this is no whole certificate ({str(error)[:100]}); write it again"
        ) from None
    shapes = {"quaksmt certificate": int, "question": str, "answer": str, "parts": list}
    if not isinstance(content, dict) or not all(
        isinstance(content.get(key), kind) for key, kind in shapes.items()
    ):
        raise InputError(f"{source}: this is no certificate; write one with --certificate FILE")
    if content["quaksmt certificate"] != FORMAT:
        raise UnsupportedError(f"{source}: its format is not that of this release; upgrade quaksmt")
    return Certificate(content=content)


def _data(path: FilePath, source: str) -> bytes:
    if spelt(path) == STANDARD_STREAM:
        return read_text(path).encode()
    try:
        with Path(spelt(path)).open("rb") as file:
            data = b"".join(islice(iter(partial(file.read, _CHUNK), b""), MAX_BYTES // _CHUNK + 1))
    except OSError as error:
        raise InputError(f"{source}: cannot read it ({error.strerror}); check its path") from None
    limit = MAX_BYTES
    if data.startswith(b"\x1f\x8b"):
        limit, unpacker = min(limit, _CHUNK + _MAX_PACKING * len(data)), zlib.decompressobj(wbits=31)
        if len(data := unpacker.decompress(data, limit + 1)) <= limit and not unpacker.eof:
            raise ValueError("its gzip data is cut short")
    if len(data) > limit:
        raise InputError(
            f"{source}: it passes the limit of {limit:,} bytes for its size; check that it is the right file"
        )
    return data


def _refuse(text: str) -> NoReturn:
    raise ValueError(f"{text[:20]} is not a whole number")
