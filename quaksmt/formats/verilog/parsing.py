"""Parsing files with slang, and finding the file that defines a name. It runs in the child process."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import pyslang
from pyslang.parsing import LexerOptions, PreprocessorOptions
from pyslang.syntax import CommentHandler, SyntaxKind, SyntaxTree

from quaksmt.formats.files import read_text
from quaksmt.formats.verilog.sources import Sources
from quaksmt.model.errors import InputError, quoted

DEFINITIONS = (
    SyntaxKind.ModuleDeclaration,
    SyntaxKind.InterfaceDeclaration,
    SyntaxKind.PackageDeclaration,
    SyntaxKind.ProgramDeclaration,
)
_DECLARED = re.compile(
    r"\b(?:(?:macro)?module|interface|package|program)(?=(?:\s|//.*|/\*(?s:.*?)\*/|automatic\b|static\b)+"
    r"([\w$]+))"
)
"""It only narrows the search. Whether a file defines a name is up to slang."""
_VENDORS = ("pragma", "synopsys", "synthesis", "xilinx")
_HIDING = {"translate_off": "translate_on", "synthesis_off": "synthesis_on"}
"""The comments of those vendors that hide code from synthesis. slang keeps no copy of these strings."""


class Unit(NamedTuple):
    """A compilation unit: a file of the library, or all the files that a list names."""

    tree: Any
    definitions: Mapping[str, list[Any]]
    """The syntax of its modules, interfaces and packages, by name."""


class SourceParser:
    def __init__(self, sources: Sources, defines: Mapping[str, str], text: str | None) -> None:
        """`text` is that of the only file, if it has been read already."""
        self._sources, self._defines = sources, defines
        self._texts = {} if text is None else {sources.files[0]: text}
        self._buffers: dict[str, Any] = {}
        self._units: dict[tuple[str, ...], Unit] = {}
        self.manager = pyslang.SourceManager()
        self.manager.setDisableProximatePaths(True)
        self.include_folders = list(sources.include_folders)
        """With those that the search by name has added."""

    def unit(self, *paths: str) -> Unit:
        if paths not in self._units:
            tree, definitions = self._tree(paths), dict[str, list[Any]]()
            for member in getattr(tree.root, "members", [tree.root]):
                if member.kind in DEFINITIONS:
                    definitions.setdefault(member.header.name.valueText, []).append(member)
            self._units[paths] = Unit(tree, definitions)
        return self._units[paths]

    def files_called(self, name: str) -> list[str]:
        """The files of the library that have this name, and define it."""
        return [path for path in self._by_stem.get(name, []) if name in self.unit(path).definitions]

    def files_defining(self, name: str) -> list[str]:
        return [path for path in self.mentions.get(name, []) if name in self.unit(path).definitions]

    @cached_property
    def mentions(self) -> dict[str, list[str]]:
        """For each name, the files of the library that seem to define it."""
        files: dict[str, list[str]] = {}
        for path in self.readable_library():
            for name in dict.fromkeys(_DECLARED.findall(self._text(path))):
                files.setdefault(name, []).append(path)
        return files

    def readable_library(self) -> list[str]:
        """A file that is no text does no harm, unless it is asked for by its name."""
        for path in self._sources.library:
            with suppress(InputError):
                self._text(path)
        return [path for path in self._sources.library if path in self._texts]

    def place(self, location: Any) -> str:
        """File, line and column. For the text of a macro they are those of its use."""
        manager = self.manager
        at = manager.getFullyExpandedLoc(location)
        return f"{manager.getFileName(at)}:{manager.getLineNumber(at)}:{manager.getColumnNumber(at)}"

    def included(self, unit: Unit) -> list[str]:
        """The files that a unit includes. One that was found by its name must be the only one so called."""
        paths = []
        for directive in unit.tree.getIncludeDirectives():
            if directive.buffer:
                paths.append(path := str(self.manager.getFullPath(directive.buffer.id)))
                location = directive.syntax.sourceRange.start
                includer = self.manager.getFullPath(self.manager.getFullyExpandedLoc(location).buffer)
                if not Path(includer).parent.joinpath(directive.path).exists():
                    self._require_one(directive.path, location, [path, *self._headers(directive.path)])
        return paths

    def _require_one(self, name: str, location: Any, paths: Iterable[str]) -> None:
        distinct = {os.path.realpath(path): path for path in paths}
        if len({Path(path).read_bytes() for path in distinct}) > 1:
            raise InputError(
                f"{self.place(location)}: {quoted(name)} could be any of {', '.join(distinct.values())}; "
                "give a smaller folder, or a .f list with +incdir+"
            )

    def _tree(self, paths: tuple[str, ...]) -> Any:
        while True:
            tree = SyntaxTree.fromBuffers(list(map(self._buffer, paths)), self.manager, self._options())
            missing = (x.args[0] for x in tree.diagnostics if x.code == pyslang.Diags.CouldNotOpenIncludeFile)
            folders = (path.removesuffix(name) or "." for name in missing for path in self._headers(name))
            if (folder := next((x for x in folders if x not in self.include_folders), None)) is None:
                return tree
            self.include_folders.append(folder)

    def _headers(self, name: str) -> list[str]:
        return [path for path in self._sources.headers if f"/{path}".endswith(f"/{name}")]

    def _options(self) -> Any:
        lexer, preprocessor = LexerOptions(), PreprocessorOptions()
        hiding = {off: CommentHandler(CommentHandler.Kind.TranslateOff, on) for off, on in _HIDING.items()}
        lexer.commentHandlers = dict.fromkeys(_VENDORS, hiding)
        preprocessor.predefines = [f"{name}={value}" for name, value in self._defines.items()]
        preprocessor.predefineSource = "--define"
        preprocessor.additionalIncludePaths = [Path(folder) for folder in self.include_folders]
        return pyslang.Bag([lexer, preprocessor])

    def _buffer(self, path: str) -> Any:
        if path not in self._buffers:
            if self.manager.isCached(Path(path).resolve()):  # Another file has included it.
                self._buffers[path] = self.manager.readSource(path)
            else:
                self._buffers[path] = self.manager.assignText(path, self._text(path) + "\n")
        return self._buffers[path]

    def _text(self, path: str) -> str:
        if path not in self._texts:
            self._texts[path] = read_text(path)
        return self._texts[path]

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        files: dict[str, list[str]] = {}
        for path in self._sources.library:
            files.setdefault(Path(path).stem, []).append(path)
        return files
