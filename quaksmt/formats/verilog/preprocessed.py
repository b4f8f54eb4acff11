"""The text that Yosys gets: the tokens that slang has parsed. It runs in the child process.

So Yosys sees no path, macro or include of the user's, and an assertion that it cannot take can be left out
even if a macro wrote it. Each token has a line of its own, and so has each assertion as a whole. The number
of a line in a complaint then leads back to the source.
"""

from collections.abc import Container, Mapping
from typing import Any

from pyslang.ast import VisitAction
from pyslang.parsing import Token
from pyslang.syntax import SyntaxKind

from quaksmt.formats.verilog.parsing import DEFINITIONS, Unit

_CHECKS = {
    SyntaxKind.AssertPropertyStatement: "assert",
    SyntaxKind.ImmediateAssertStatement: "assert",
    SyntaxKind.AssumePropertyStatement: "assume",
    SyntaxKind.ImmediateAssumeStatement: "assume",
    SyntaxKind.RestrictPropertyStatement: "assume",
    SyntaxKind.CoverPropertyStatement: "cover",
    SyntaxKind.CoverSequenceStatement: "cover",
    SyntaxKind.ImmediateCoverStatement: "cover",
}
_ATTRIBUTE_MARKS = (("(", "*"), ("*", ")"))
"""No space may come between these."""


class Preprocessed:
    def __init__(self, unit: Unit, chosen: Mapping[str, Any]) -> None:
        """Of the definitions with a name that is `chosen`, the others are left out."""
        self._chosen = chosen
        self._lines: list[str] = []
        self.locations: list[Any] = []
        """Where each line comes from."""
        self.checks: dict[int, tuple[str, Any]] = {}
        """The kind and the syntax of each assert, assume and cover, by the index of its line."""
        unit.tree.root.visit(self._add)

    def text(self, without: Container[int]) -> str:
        """The checks on the lines `without` become empty statements."""
        return "\n".join(";" if index in without else line for index, line in enumerate(self._lines))

    def _add(self, node: Any) -> Any:
        if isinstance(node, Token):
            if (text := node.rawText) and self._lines and (self._lines[-1][-1], text) in _ATTRIBUTE_MARKS:
                self._lines[-1] += text
            elif text:
                for line in text.split("\n"):
                    self._add_line(line or " ", node.location)
        elif node.kind in _CHECKS:
            self.checks[len(self._lines)] = _CHECKS[node.kind], node
            self._add_line(_text_of_check(node), node.keyword.location)
            return VisitAction.Skip
        elif node.kind in DEFINITIONS:
            name = node.header.name
            if self._chosen.get(name.valueText, node).header.name.location != name.location:
                return VisitAction.Skip
        return VisitAction.Advance

    def _add_line(self, text: str, location: Any) -> None:
        self._lines.append(text)
        self.locations.append(location)


def _text_of_check(check: Any) -> str:
    """A check on one line, without its messages. Yosys would overlook a `default disable iff`."""
    label = f"{_text(check.label)} " if check.label else ""
    if not (specification := getattr(check, "propertySpec", None)):
        return f"{label}{check.keyword.rawText} {_text(check.expr)} ;"
    disable = _text(specification.disable) if specification.disable else _default_disable(check)
    clock = _text(specification.clocking) if specification.clocking else ""
    keyword = "assume" if check.kind == SyntaxKind.RestrictPropertyStatement else check.keyword.rawText
    return f"{label}{keyword} property ( {clock} {disable} {_text(specification.expr)} ) ;"


def _default_disable(node: Any) -> str:
    while node := node.parent:
        members = list(getattr(node, "members", []))
        members += [inner for x in members if x.kind == SyntaxKind.GenerateRegion for inner in x.members]
        for member in members:
            if member.kind == SyntaxKind.DefaultDisableDeclaration:
                return f"disable iff ( {_text(member.expr)} )"
    return ""


def _text(node: Any) -> str:
    tokens: list[str] = []
    node.visit(lambda part: tokens.append(part.rawText) if isinstance(part, Token) else None)
    return " ".join(tokens).replace("\\\n", "")
