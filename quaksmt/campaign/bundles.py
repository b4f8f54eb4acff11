"""An input file with all that it names, so that an expression or a design can travel to a worker."""

import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from quaksmt.formats.expressions import MAX_LENGTH, quoted_texts
from quaksmt.formats.files import read_content, read_text
from quaksmt.formats.recognition import is_expression, suffix_of, system_format
from quaksmt.formats.verilog.sources import files_that_may_be_read
from quaksmt.model.errors import InputError

_VERILOG = ("v", "sv")
_FILE_IN_VERILOG = re.compile(r'(?:`include|\$readmem[bh]\s*\()\s*"([^"\n]+)"')
_BETWEEN_FILES = b"\0"
_LARGEST_EXPRESSION = 8 * MAX_LENGTH


class Bundle(NamedTuple):
    files: dict[Path, bytes]
    """The contents by absolute path. Unless the input is a folder, it comes first."""
    folder: Path | None = None
    """The input, if it is a folder of Verilog."""

    @staticmethod
    def read(path: Path) -> "Bundle":
        paths = [Path(os.path.normpath(path)) if _named_in(path) else path]
        seen = set(paths)
        for known in paths:
            paths += (new := [named for named in _named_in(known) if named not in seen])
            seen.update(new)
        files = {known: _content(known) for known in paths if not known.is_dir()}
        return Bundle(files, paths[0] if path.is_dir() else None)

    @property
    def digest(self) -> str:
        return f"sha256:{hashlib.sha256(_BETWEEN_FILES.join(self.files.values())).hexdigest()}"

    def unpack(self, target: Path) -> Path:
        """Write the files into a folder, with their names and relative places, and give the input's path."""
        source = self.folder or next(iter(self.files))
        root = os.path.commonpath([path.parent for path in (source, *self.files)])
        for path, content in self.files.items():
            (copy := target / path.relative_to(root)).parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        return target / source.relative_to(root)


def is_input(path: Path) -> bool:
    """Is this a file, or a folder with Verilog in it?"""
    names = (name for _, _, files in os.walk(path) for name in files)
    is_file = os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on an overlong name.)
    return is_file or any(suffix_of(name) in _VERILOG for name in names)


def names_system(path: Path) -> bool:
    """Is the input a system, or an expression that mentions one?"""
    with suppress(InputError):
        return path.is_dir() or any(
            system_format(read_content(file), str(file), None) for file in Bundle.read(path).files
        )
    return False


def _named_in(path: Path) -> list[Path]:
    """The inputs that an input names. A malformed one names none, and its job will say what is wrong."""
    with suppress(InputError, OSError):
        named: Iterable[Path | str] = ()
        if path.is_dir() or suffix_of(path.name) == "f":
            named = files_that_may_be_read(str(path))
        elif suffix_of(path.name) in (*_VERILOG, "vh", "svh"):
            named = (path.parent / name for name in _FILE_IN_VERILOG.findall(read_text(path)))
        elif path.stat().st_size < _LARGEST_EXPRESSION and is_expression(text := read_text(path), str(path)):
            named = (path.parent / name for name in quoted_texts(text) if name)
        return list(filter(is_input, dict.fromkeys(Path(os.path.normpath(name)) for name in named)))
    return []


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}); check its permissions") from None
