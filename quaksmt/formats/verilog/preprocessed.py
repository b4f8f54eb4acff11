"""The text that Yosys gets: the tokens that slang has parsed. It runs in the child process.

So Yosys sees no path, macro or include of the user's, and an assertion that it cannot take can be left out
even if a macro wrote it. Each token has a line of its own, and so has each assertion as a whole. The number
of a line in a complaint then leads back to the source.

A few things that Yosys refuses, and that have a plain meaning from cycle to cycle, are rewritten on the way.
"""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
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
_DECLARATIONS_FOR_CHECKS = (
    SyntaxKind.PropertyDeclaration,
    SyntaxKind.SequenceDeclaration,
    SyntaxKind.ClockingDeclaration,
    SyntaxKind.DefaultClockingReference,
)
"""Yosys refuses a design that has one. Without them, it refuses only the checks that use them."""
_DELAYS = (SyntaxKind.DelayControl, SyntaxKind.Delay3)
_DRIVERS = (SyntaxKind.ContinuousAssign, SyntaxKind.NetDeclaration, SyntaxKind.PrimitiveInstantiation)


class Preprocessed:
    def __init__(self, unit: Unit, chosen: Mapping[str, Any]) -> None:
        """Of the definitions with a name that is `chosen`, the others are left out."""
        self._chosen = chosen
        self._lines: list[str] = []
        self.locations: list[Any] = []
        """Where each line comes from."""
        self.checks: dict[int, tuple[str, Any]] = {}
        """The kind and the syntax of each assert, assume and cover, by the index of its line."""
        self._made_blocking: list[Any] = []
        """The locations of those `<=` in the current `initial` block that become `=`."""
        unit.tree.root.visit(self._add)

    def text(self, without: Container[int]) -> str:
        """The checks on the lines `without` become empty statements."""
        return "\n".join(";" if index in without else line for index, line in enumerate(self._lines))

    def _add(self, node: Any) -> Any:
        if isinstance(node, Token):
            self._add_token(node)
        elif node.kind in _DECLARATIONS_FOR_CHECKS or (node.kind in _DELAYS and _is_propagation_delay(node)):
            return VisitAction.Skip
        elif node.kind == SyntaxKind.InitialBlock:
            self._made_blocking = _unobserved_assignments(node)
        elif node.kind in _CHECKS:
            self.checks[len(self._lines)] = _CHECKS[node.kind], node
            self._add_line(_text_of_check(node), node.keyword.location)
            return VisitAction.Skip
        elif node.kind in DEFINITIONS:
            name = node.header.name
            if self._chosen.get(name.valueText, node).header.name.location != name.location:
                return VisitAction.Skip
        return VisitAction.Advance

    def _add_token(self, token: Any) -> None:
        text = token.rawText
        if text == "<=" and token.location in self._made_blocking:
            text = "="
        elif text == "wait":
            text = "#"  # Yosys refuses a delay, but would drop a `wait` with its statement.
        if text and self._lines and (self._lines[-1][-1], text) in _ATTRIBUTE_MARKS:
            self._lines[-1] += text
        elif text:
            for line in text.split("\n"):
                self._add_line(line or " ", token.location)

    def _add_line(self, text: str, location: Any) -> None:
        self._lines.append(text)
        self.locations.append(location)


def _is_propagation_delay(delay: Any) -> bool:
    """Does it only put off a value, as in `q <= #1 d`? Any other delay holds up its process."""
    if delay.parent.kind == SyntaxKind.TimingControlExpression:
        return bool(delay.parent.parent.kind == SyntaxKind.NonblockingAssignmentExpression)
    return delay.parent.kind in _DRIVERS


def _unobserved_assignments(block: Any) -> list[Any]:
    """The locations of the operators of a block's nonblocking assignments, if it names their targets nowhere
    else. Then it cannot tell them from blocking ones."""
    assignments: list[Any] = []
    block.visit(lookup_table={SyntaxKind.NonblockingAssignmentExpression: assignments.append})
    targets = Counter(assignment.left.getFirstToken().rawText for assignment in assignments)
    mentions = Counter(_text(block).split()) if assignments else {}
    if any(mentions.get(target) != count or target == "{" for target, count in targets.items()):
        return []
    return [assignment.operatorToken.location for assignment in assignments]


def _text_of_check(check: Any) -> str:
    """A check on one line, without its action. Yosys would overlook a default clock or `disable iff`."""
    label = f"{_text(check.label)} " if check.label else ""
    if not (specification := getattr(check, "propertySpec", None)):
        return f"{label}{check.keyword.rawText} {_text(check.expr)} ;"
    disable = _text(specification.disable) if specification.disable else _default_disable(check)
    clock = _text(specification.clocking) if specification.clocking else _default_clock(check)
    keyword = "assume" if check.kind == SyntaxKind.RestrictPropertyStatement else check.keyword.rawText
    return f"{label}{keyword} property ( {clock} {disable} {_text(specification.expr)} ) ;"


def _default_disable(check: Any) -> str:
    for member in _members_around(check):
        if member.kind == SyntaxKind.DefaultDisableDeclaration:
            return f"disable iff ( {_text(member.expr)} )"
    return ""


def _default_clock(check: Any) -> str:
    """A check within a process has that one's clock instead."""
    if check.parent.kind != SyntaxKind.ConcurrentAssertionMember:
        return ""
    members = list(_members_around(check))
    references = [x.name.valueText for x in members if x.kind == SyntaxKind.DefaultClockingReference]
    for block in (x for x in members if x.kind == SyntaxKind.ClockingDeclaration):
        if block.globalOrDefault.rawText == "default" or block.blockName.valueText in references[:1]:
            return f"@ {_text(block.event)}"
    return ""


def _members_around(node: Any) -> Iterator[Any]:
    """Those of the scopes that enclose a node, from the innermost."""
    while node := node.parent:
        for member in getattr(node, "members", []):
            yield from member.members if member.kind == SyntaxKind.GenerateRegion else [member]


def _text(node: Any) -> str:
    tokens: list[str] = []
    node.visit(lambda part: tokens.append(part.rawText) if isinstance(part, Token) else None)
    return " ".join(tokens).replace("\\\n", "")
