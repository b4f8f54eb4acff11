"""Elaborating a design with slang, which asks for one file after another. It runs in the child process."""

from collections.abc import Iterator, Mapping
from typing import Any

import pyslang
from pyslang import Diags
from pyslang.ast import Compilation, CompilationFlags, CompilationOptions, SymbolKind
from pyslang.syntax import SyntaxKind

from quaksmt.formats.verilog.errors import AmbiguousTopError
from quaksmt.formats.verilog.parsing import SourceParser, Unit
from quaksmt.formats.verilog.sources import Sources
from quaksmt.model.errors import InputError, nearest, quoted

LENIENCIES = {
    "--allow-use-before-declare": CompilationFlags.AllowUseBeforeDeclare,
    "--allow-hierarchical-const": CompilationFlags.AllowHierarchicalConst,
    "--relax-enum-conversions": CompilationFlags.RelaxEnumConversions,
    "--allow-merging-ansi-ports": CompilationFlags.AllowMergingAnsiPorts,
}
"""What most tools accept though the standard does not, as Yosys and pyslang call it."""
_UNKNOWN = (Diags.UnknownModule, Diags.UnknownPackage, Diags.UnknownClassOrPackage, Diags.UnknownInterface)


class Hierarchy:
    """The top module with all that it instantiates."""

    def __init__(self, source: str, sources: Sources, parser: SourceParser) -> None:
        self._source, self._sources, self._parser = source, sources, parser
        self.units: dict[tuple[str, ...], Unit] = {}
        """Those that have been read, by their files."""
        self.chosen: dict[str, Any] = {}
        """The syntax of the definition that each name in use stands for."""
        if sources.files:
            self._read(*sources.files)

    def only_top(self) -> str:
        """The one module that nothing instantiates."""
        units = list(self.units.values()) or list(map(self._parser.unit, self._parser.readable_library()))
        modules, instantiated = set[str](), set[str]()
        for unit in units:
            for name, (definition, *_) in unit.definitions.items():
                if definition.kind == SyntaxKind.ModuleDeclaration:
                    modules.add(name)
                instantiated |= _instantiated_in(definition) - {name}
        tops = sorted(modules - instantiated)
        if len(tops) > 1:
            raise AmbiguousTopError(self._source, tops, sorted(modules & instantiated))
        if not tops:
            self._refuse_errors(x for unit in self.units.values() for x in unit.tree.diagnostics)
            raise InputError(f"{self._source}: no module in it could be the top; check that this is Verilog")
        return tops[0]

    def elaborated(self, top: str, parameters: Mapping[str, str]) -> Any:
        """The instance of the top module. Its `compilation` is kept, since it owns all symbols."""
        if not self._look_up(top):
            self._refuse_errors(x for unit in self.units.values() for x in unit.tree.diagnostics)
            raise InputError(f"{self._source}: there is no module {quoted(top)}; {self._nearest(top)}")
        while True:
            count, self.compilation = len(self.units), self._compilation(top, parameters)
            diagnostics = list(self.compilation.getAllDiagnostics())
            instances = list(self.compilation.getRoot().topInstances)
            used = {inner.definition.name: inner.definition for x in instances for inner in _instances(x)}
            for name in [*used, *(x.args[0] for x in diagnostics if x.code in _UNKNOWN)]:
                self._look_up(name)
            if len(self.units) == count:
                break
        if instances:
            self._require_parameters(instances[0], parameters)
        self._refuse_errors(iter(diagnostics))
        for name, definition in used.items():
            if name in self.chosen and definition.location != self.chosen[name].header.name.location:
                raise self._tie(name, [self.chosen[name], definition.syntax])
        return instances[0]

    def _read(self, *paths: str) -> Unit:
        return self.units.setdefault(paths, self._parser.unit(*paths))

    def _look_up(self, name: str) -> bool:
        """Choose the definition of a name, and read its file. The result says whether there is one."""
        if name not in self.chosen:
            parser = self._parser
            known = [x for unit in self.units.values() for x in unit.definitions.get(name, [])]
            paths = [] if known and self._sources.files else parser.files_called(name)
            paths = [path for path in paths if (path,) in self.units] or paths
            if not paths and not known:
                paths = parser.files_defining(name)
            found = [x for path in paths for x in parser.unit(path).definitions[name]] or known
            if len(found) > 1:
                raise self._tie(name, found)
            for path in paths:
                self._read(path)
            if found:
                self.chosen[name] = found[0]
        return name in self.chosen

    def _tie(self, name: str, definitions: list[Any]) -> InputError:
        places = ", ".join(self._parser.place(x.header.name.location) for x in definitions)
        return InputError(
            f"{self._source}: {quoted(name)} is defined more than once, at {places}; give a smaller folder, "
            "or a .f list with only one of them"
        )

    def _compilation(self, top: str, parameters: Mapping[str, str]) -> Any:
        options = CompilationOptions()
        options.topModules = {top}
        options.paramOverrides = [f"{name}={value}" for name, value in parameters.items()]
        options.defaultTimeScale = pyslang.TimeScale.fromString("1ns/1ns")
        for flag in LENIENCIES.values():
            options.flags |= flag
        compilation = Compilation(pyslang.Bag([options]))
        for unit in self.units.values():
            compilation.addSyntaxTree(unit.tree)
        return compilation

    def _require_parameters(self, top: Any, parameters: Mapping[str, str]) -> None:
        declared = {parameter.name: parameter for parameter in top.body.parameters}
        for name in parameters:
            if name not in declared:
                way_out = nearest(name, declared) if declared else "it has none, so give none"
                raise InputError(f"{self._source}: {top.name} has no parameter {quoted(name)}; {way_out}")
            if declared[name].isLocalParam or declared[name].kind != SymbolKind.Parameter:
                kind = "local" if declared[name].isLocalParam else "a type"
                raise InputError(
                    f"{self._parser.place(declared[name].location)}: the parameter {name} is {kind}, so it "
                    "cannot be set; set another, or change the source"
                )

    def _refuse_errors(self, diagnostics: Iterator[Any]) -> None:
        """Raise the first error. One of syntax comes first, since it causes others."""
        errors = [diagnostic for diagnostic in diagnostics if diagnostic.isError()]
        if not errors:
            return
        early = pyslang.DiagSubsystem.Lexer, pyslang.DiagSubsystem.Preprocessor, pyslang.DiagSubsystem.Parser
        error = min(errors, key=lambda x: x.code.getSubsystem() not in early)
        manager = self._parser.manager
        is_in_file = error.location != pyslang.SourceLocation.NoLocation and not manager.getFileName(
            manager.getFullyExpandedLoc(error.location)
        ).startswith(("<command", "<unnamed"))
        place = self._parser.place(error.location) if is_in_file else self._source
        raise InputError(
            f"{place}: {pyslang.DiagnosticEngine(manager).formatMessage(error)}; {self._way_out(error)}"
            if is_in_file or error.code == Diags.InvalidTopModule
            else f"{place}: {pyslang.DiagnosticEngine(manager).formatMessage(error)}; check --const"
        )

    def _way_out(self, error: Any) -> str:
        if error.code in _UNKNOWN:
            return self._nearest(error.args[0])
        if error.code == Diags.CouldNotOpenIncludeFile:
            return "give a folder that holds it too, or a .f list with +incdir+"
        if error.code == Diags.UnknownDirective:
            return "include the file that defines it, put that first in a .f list, or give --define"
        if error.code == Diags.InvalidTopModule:
            return "give each parameter that has no default with --const, or take another module"
        return "correct the source, or its parameters and macros"

    def _nearest(self, name: str) -> str:
        names = [*self._parser.mentions, *(name for x in self.units.values() for name in x.definitions)]
        guess, way_out = nearest(name, names), "give a folder or a .f list that holds its file too"
        return f"{way_out}; or {guess}" if guess.endswith("?") else way_out


def _instantiated_in(definition: Any) -> set[str]:
    names = set[str]()
    note = {SyntaxKind.HierarchyInstantiation: lambda node: names.add(node.type.valueText)}
    definition.visit(lookup_table=note)
    return names


def _instances(top: Any) -> list[Any]:
    """An instance and all within it. Of those that have the same body, only one is entered."""
    found, waiting = [], [top]
    while waiting:
        symbol = waiting.pop()
        if symbol.kind == SymbolKind.Instance:
            found.append(symbol)
            waiting += [] if symbol.canonicalBody else symbol.body
        elif is_nested_scope(symbol):
            waiting += symbol
    return found


def is_nested_scope(symbol: Any) -> bool:
    """Is it a block of a module that is part of the design, or an array of instances?"""
    if symbol.kind == SymbolKind.GenerateBlock:
        return not symbol.isUninstantiated
    return symbol.kind in (SymbolKind.GenerateBlockArray, SymbolKind.InstanceArray, SymbolKind.StatementBlock)
