"""Which files make up a design: one file, those of a `.f` list, or any in a folder."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from quaksmt.formats.files import read_text, source_name
from quaksmt.formats.recognition import suffix_of
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.work import checkpoint

SUFFIXES = (".v", ".sv")
_WORD = re.compile(
    r"""(?P<comment>//.*|\#.*|/\*(?s:.*?)\*/|\\$)|(?:"[^"\n]*"|'[^'\n]*'(?!\S)|\S)+""", re.MULTILINE
)
_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\}|\((\w+)\))")
_FOR_SIMULATORS = re.compile(r"-(?:sv|sverilog|full64|timescale=\S+)|\+v2k|\+librescan")
"""Options that are usual in a list, and do not change the design."""


@dataclass
class Sources:
    files: list[str] = field(default_factory=list)
    """These are read in this order, and the macros of each hold in the next."""
    library: list[str] = field(default_factory=list)
    """One of these is read when elaboration asks for something that it defines."""
    headers: list[str] = field(default_factory=list)
    """Where an included file is looked up by name, if no include folder has it."""
    include_folders: list[str] = field(default_factory=list)
    defines: dict[str, str] = field(default_factory=dict)
    lists: list[str] = field(default_factory=list)
    """The .f files that have been read."""


def is_list(path: str) -> bool:
    return suffix_of(path) == "f"


def files_that_may_be_read(path: str) -> list[str]:
    """The files of a source whose change could change the design, found without elaborating it."""
    sources = sources_at(path)
    folders = {*sources.include_folders, *(str(Path(file).parent) for file in sources.files)}
    nearby = [
        *sources.headers,
        *(str(x) for folder in folders for x in Path(folder).glob("*") if x.is_file()),
    ]
    headers = (file for file in nearby if suffix_of(file) in ("vh", "svh", "svi", "h", "inc", "hex", "mem"))
    return sorted({*sources.lists, *sources.files, *sources.library, *headers})


def sources_at(path: str) -> Sources:
    if Path(path).is_dir():
        everything = list(_files_below(path))
        library = [file for file in everything if file.lower().endswith(SUFFIXES)]
        if not library:
            raise InputError(f"{source_name(path)}: this is a folder with no .v or .sv file; give a file")
        return Sources(library=library, headers=everything)
    return _ListReader().sources(path) if is_list(path) else Sources(files=[path])


def _files_below(folder: str) -> Iterator[str]:
    """All files but the hidden ones. Links to folders are followed, each once."""
    visited = set()
    for parent, folders, files in os.walk(folder, followlinks=True):
        if (real := os.path.realpath(parent)) in visited:
            folders.clear()
            continue
        checkpoint()
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (Path(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from (str(path) for path in paths if path.is_file())


class _ListReader:
    def __init__(self) -> None:
        self._sources = Sources()
        self._library_folders: list[str] = []
        self._suffixes = list(SUFFIXES)
        self._seen: set[str] = set()
        self._words: list[tuple[str, str, int]] = []
        """What is left to read, with the next word last. Each has its list and its line."""

    def sources(self, path: str) -> Sources:
        self._open(path)
        while self._words:
            word, self._list, line = self._words.pop()
            try:
                self._read(word)
            except InputError as error:
                raise error.at(source_name(self._list), line) from None
        for folder in self._library_folders:
            files = sorted(file for file in Path(folder).iterdir() if file.suffix in self._suffixes)
            self._sources.library += filter(self._is_new, map(str, files))
        if not self._sources.files and not self._sources.library:
            raise InputError(f"{source_name(path)}: this list names no file; put one on each line")
        return self._sources

    def _open(self, path: str) -> None:
        if self._is_new(path):
            self._sources.lists.append(path)
            text = read_text(path)
            words = (found for found in _WORD.finditer(text) if not found["comment"])
            self._words += reversed([(x[0], path, text.count("\n", 0, x.start()) + 1) for x in words])

    def _read(self, word: str) -> None:
        sources = self._sources
        if word.startswith("+define+"):
            self._define(*re.findall(r'(?:"[^"]*"|[^+])+', word.removeprefix("+define+")))
        elif word.startswith("+incdir+"):
            sources.include_folders += map(self._folder, filter(None, word.split("+")[2:]))
        elif word.startswith("+libext+"):
            self._suffixes += word.split("+")[2:]
        elif word.startswith("-D"):
            self._define(word[2:] or self._argument(word))
        elif word.startswith("-I"):
            sources.include_folders.append(self._folder(word[2:] or self._argument(word)))
        elif word == "-y":
            self._library_folders.append(self._folder(self._argument(word)))
        elif word == "-v":
            sources.library += filter(self._is_new, [self._path(self._argument(word))])
        elif word in ("-f", "-F"):
            self._open(self._path(self._argument(word)))
        elif not word.startswith(("-", "+")):
            sources.files += filter(self._is_new, [self._path(word)])
        elif not _FOR_SIMULATORS.fullmatch(word):
            raise InputError(
                f"the option {quoted(word)} is not known; a list may have files, +incdir+, +define+, "
                "+libext+, -y, -v and -f"
            )

    def _define(self, *definitions: str) -> None:
        for name, is_given, value in (definition.partition("=") for definition in definitions):
            self._sources.defines[name] = value if is_given else "1"

    def _argument(self, option: str) -> str:
        if not self._words:
            raise InputError(f"nothing follows {option}; give its argument")
        return self._words.pop()[0]

    def _folder(self, word: str) -> str:
        if not Path(path := self._path(word)).is_dir():
            raise InputError(f"{quoted(word)} is no folder; give one")
        return path

    def _path(self, word: str) -> str:
        """Tools differ on whether a path starts at the list or at the working folder, so both are tried."""
        written = _VARIABLE.sub(_value_of_variable, word.strip("'").replace('"', "")).replace("\\", "/")
        places = os.path.normpath(Path(self._list).parent / written), written
        found = {os.path.realpath(path): path for path in places if os.path.exists(path)}  # noqa: PTH110
        if not found:
            raise InputError(
                f"there is no {quoted(written, 200)}, beside the list or in the working folder; check the "
                "path, and put it in quotes if it has spaces"
            )
        if len(found) > 1 and Path(written).is_file():
            raise InputError(
                f"{quoted(written)} is both beside the list and in the working folder; work in the list's "
                "folder, or write the whole path"
            )
        return next(iter(found.values()))

    def _is_new(self, path: str) -> bool:
        is_new = (real := os.path.realpath(path)) not in self._seen
        self._seen.add(real)
        return is_new


def _value_of_variable(found: re.Match[str]) -> str:
    name = found[1] or found[2] or found[3]
    if name not in os.environ:
        raise InputError(f"the environment variable {name} is not set; set it, or write the path out")
    return os.environ[name]
