"""Certificates as JSON or as a witness circuit in AIGER, perhaps gzipped. They are untrusted input."""

import json
import re
import zlib
from base64 import b64decode, b64encode
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn

from quaksmt.formats.files import STANDARD_STREAM, FilePath, read_content, source_name, spelt, write_together
from quaksmt.model.certificate import FORMAT, VERIFY, Certificate
from quaksmt.model.errors import InputError, UnsupportedError

MAX_BYTES = 1 << 28
_CHUNK = 1 << 20
_AIGER_NAME = re.compile(r"(?is)(.*)\.a[ai]g(\.gz|)\Z")
_MAX_PACKING = 200
"""How many times its size a gzipped one may unpack to. Real ones reach about ten."""


def write(certificate: Certificate) -> str:
    return json.dumps(certificate.content, separators=(",", ":")) + "\n"


def of_parts(question: str, answer: str, parts: list[Any], model: bytes | None = None) -> Certificate:
    content = {"quaksmt certificate": FORMAT, "question": question, "answer": answer, "parts": parts}
    return Certificate(content=content, _model=model)


def of_witness_circuit(circuit: bytes, model: bytes | None = None) -> Certificate:
    """The certificate of safety properties that an AIGER file is."""
    return of_parts(VERIFY, "holds", [{"part": "witness", "circuit": b64encode(circuit).decode()}], model)


def is_for_aiger(path: FilePath) -> bool:
    return _AIGER_NAME.fullmatch(spelt(path)) is not None


def model_path(path: FilePath) -> str:
    """Where the model is written beside a witness circuit: proof.aig has proof.model.aig."""
    return _AIGER_NAME.sub(r"\1.model.aig\2", spelt(path))


def require_json_name(path: FilePath) -> None:
    """Refuse a name that promises a witness circuit alone, for a certificate that is more than that."""
    if is_for_aiger(path):
        raise InputError(f"{source_name(path)}: only the proof of verify is AIGER; end the name in .json")


def save(certificate: Certificate, path: FilePath) -> None:
    """Write JSON; or under the name of an AIGER file the witness circuit, and beside it any model."""
    if certificate.content["question"] != VERIFY:
        require_json_name(path)
    if not is_for_aiger(path):
        write_together([(path, write(certificate))])
        return
    circuit = b64decode(certificate.content["parts"][0]["circuit"])
    if spelt(path).lower().removesuffix(".gz").endswith(".aag"):
        from quaksmt.formats.aiger import reader, writer

        circuit = writer.write(reader.read(circuit), binary=False)
    files: list[tuple[FilePath, bytes]] = [(path, circuit)]
    if certificate._model is not None:
        files.append((model_path(path), certificate._model))
    write_together(files)


def read(path: FilePath) -> Certificate:
    source = source_name(path)
    try:
        if (data := _data(path, source)).startswith((b"aig ", b"aag ")):
            return of_witness_circuit(data)
        content = json.loads(data, parse_float=_refuse, parse_constant=_refuse)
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
        content = read_content(path)
        return content.encode() if isinstance(content, str) else content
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
