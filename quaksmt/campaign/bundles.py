"""An input file with all that it names, so that an expression can travel to a worker."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from quaksmt.formats.expressions import MAX_LENGTH, quoted_texts
from quaksmt.formats.files import read_content, read_text
from quaksmt.formats.recognition import is_expression, system_format
from quaksmt.model.errors import InputError

_BETWEEN_FILES = b"\0"
_LARGEST_EXPRESSION = 8 * MAX_LENGTH


class Bundle(NamedTuple):
    files: dict[Path, bytes]
    """By absolute path, the input itself first."""

    @staticmethod
    def read(path: Path) -> "Bundle":
        paths = [Path(os.path.normpath(path)) if _named_in(path) else path]
        for known in paths:
            paths += [named for named in _named_in(known) if named not in paths]
        return Bundle({known: _content(known) for known in paths})

    @property
    def digest(self) -> str:
        return f"sha256:{hashlib.sha256(_BETWEEN_FILES.join(self.files.values())).hexdigest()}"

    def unpack(self, folder: Path) -> Path:
        """Write the files into a folder, with their names and relative places, and give the input's path."""
        root = os.path.commonpath([path.parent for path in self.files])
        for path, content in self.files.items():
            (copy := folder / path.relative_to(root)).parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        return folder / next(iter(self.files)).relative_to(root)


def names_system(path: Path) -> bool:
    """Is the file a system, or an expression that mentions one?"""
    with suppress(InputError):
        return any(system_format(read_content(file), str(file), None) for file in Bundle.read(path).files)
    return False


def _named_in(path: Path) -> list[Path]:
    """The files that a file names. A malformed one names none, and its job will say what is wrong."""
    with suppress(InputError, OSError):
        if path.stat().st_size < _LARGEST_EXPRESSION and is_expression(text := read_text(path), str(path)):
            named = (Path(os.path.normpath(path.parent / name)) for name in quoted_texts(text))
            return list(dict.fromkeys(filter(os.path.isfile, named)))
    return []


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}); check its permissions") from None
