"""PRISM's syntax for expressions, in which both models and the terms of a question are written."""

import re
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.terms import MAX_NESTING, Place, too_deep

_COMMON = r"""
    (?P<number>(?:[0-9]*\.)?[0-9]+(?:[eE][-+]?[0-9]+)?)
    | (?P<quoted>["“„][^"“”\n]*["“”])
    | (?P<sign><=>|=>|->|<=|>=|!=|\.\.|[-+*/^<>=!&|?:;,()\[\]{}'’′−≤≥≠→⇒⇔])
    | (?P<other>\S)
"""
_OF_MODELS = r"(?P<comment>//[^\n]*|/\*(?s:.*?)\*/) | (?P<name>[^\W\d]\w*) |" + _COMMON
_SUBSCRIPT = r"\[[ ]*(?:-?[0-9]+(?:[ ]*:[ ]*-?[0-9]+)?|\*)[ ]*\]"
_OF_TERMS = (
    rf"""(?P<action>\[(?:"[^"]*"|[^\]"])*\]) | (?P<name>[^\W\d](?:[\w.$]|{_SUBSCRIPT})*) |""" + _COMMON
)
_TYPESET = {"’": "'", "′": "'", "−": "-", "≤": "<=", "≥": ">=", "≠": "!=", "→": "->", "⇒": "=>", "⇔": "<=>"}

_LEVELS = ["?", "=>", "<=>", "|", "&", "!", "= !=", "< <= > >=", "+ -", "* /", "^", "neg"]
_BINDING = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_DOUBLED = {"&": "&&", "|": "||", "=": "=="}
_VERILOG_HABITS = {
    r"\$(?:past|rose|fell|stable|changed)\b": "write past(x) for the value of x in the step before",
    r"(?<=\|)=>": "write past(a) => b for a |=> b",
    r"->": "write a => b for an implication",
    r"~": "write !x to negate a condition",
    r"'[sS]?[bodhBODH]|(?<=\b0)[xb]\w": "write the number in decimal, as in 3 for 2'b11",
    r"%": "write mod(a, b) for a remainder",
    r"(?<=<)<|(?<=>)>": "write a slice such as x[7:2], or multiply by a power of 2",
    r"[&|]": "write x != 0 to ask whether any bit of x is set",
}
"""Where a term stops making sense at one of these patterns, the way out for those who think in Verilog."""


class Token(NamedTuple):
    kind: str
    text: str
    offset: int


class Syntax(NamedTuple):
    """An expression as it is written. A chain such as `a + b - c` is one node, whatever its length."""

    operator: str
    """A sign, or "neg" or "call"; or the kind of a token, for a leaf."""
    place: Place
    operands: tuple["Syntax", ...] = ()
    text: str = ""


class Tokens:
    """A text, and how far it has been read."""

    def __init__(self, text: str, source: str, *, is_term: bool = False) -> None:
        self._start = Place(source, text, 0, has_lines=not is_term)
        self.all = [
            Token(kind, _TYPESET.get(found[0], found[0]), found.start())
            for found in re.finditer(_OF_TERMS if is_term else _OF_MODELS, text, re.VERBOSE)
            if (kind := found.lastgroup or "") != "comment"
        ]
        self.all.append(Token("end", "", len(text.rstrip())))
        self._at = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.all[min(self._at + ahead, len(self.all) - 1)]

    @property
    def place(self) -> Place:
        source, text, _, has_lines = self._start
        return Place(source, text, self.all[self._at].offset, has_lines)

    def take(self) -> Token:
        token = self.all[self._at]
        self._at += token.kind != "end"
        return token

    def accept(self, *texts: str) -> bool:
        """Take the next tokens if they are these."""
        is_there = all(self.peek(ahead).text == text for ahead, text in enumerate(texts))
        if is_there:
            self._at += len(texts)
        return is_there

    def expect(self, text: str, where: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f'write "{text}" {where}')

    def unexpected(self, way_out: str) -> InputError:
        token = self.peek()
        found = (
            "the text ends too early" if token.kind == "end" else f"{quoted(token.text)} is not expected here"
        )
        if token.text in ('"', "“", "„"):
            found, way_out = "this quote is not closed", "close it on the same line"
        elif not self._start.has_lines:
            for habit, advice in _VERILOG_HABITS.items():
                if re.compile(habit).match(self._start.text, token.offset):
                    return self.place.error(f"{found}; {advice}")
        return self.place.error(f"{found}; {way_out}")

    def expression(self, binding: int = 0, depth: int = 0) -> Syntax:
        """The longest expression from here whose operators bind at least so tightly."""
        left = self._operand(depth + 1)
        while (
            (sign := self.peek().text) in _BINDING and sign not in ("!", "neg") and _BINDING[sign] >= binding
        ):
            level, place, operands = _BINDING[sign], self.place, [left]
            if sign == "?":
                while self.accept("?"):
                    operands.append(self.expression(0, depth + 1))
                    self.expect(":", "between the two values of a condition, as in c ? a : b")
                    operands.append(self.expression(level + 1, depth + 1))
            elif sign in ("+", "-"):
                while self.peek().text in ("+", "-"):
                    at, is_added = self.place, self.take().text == "+"
                    right = self.expression(level + 1, depth + 1)
                    operands.append(right if is_added else Syntax("neg", at, (right,)))
                sign = "+"
            else:
                while self.accept(sign):
                    if sign in _DOUBLED and self.peek().text == sign:
                        raise place.error(f"there is no operator {_DOUBLED[sign]}; write {sign}")
                    operands.append(self.expression(level + (sign not in ("=>", "^")), depth + 1))
                    if sign not in ("&", "|", "*"):
                        break
            left = Syntax(sign, place, tuple(operands))
        return left

    def _operand(self, depth: int) -> Syntax:
        place, (kind, text, _) = self.place, self.peek()
        if depth > MAX_NESTING:
            raise too_deep(place)
        if kind not in ("number", "quoted", "name", "action") and text not in ("(", "!", "-"):
            raise self.unexpected("write a number, a name or an expression in brackets")
        self.take()
        if text == "(":
            inner = self.expression(0, depth)
            self.expect(")", "to close the bracket")
            return inner
        if text in ("!", "-"):
            sign = "!" if text == "!" else "neg"
            return Syntax(sign, place, (self.expression(_BINDING[sign], depth),))
        if kind == "name" and self.accept("("):
            if text == "func":
                text = self.take().text
                self.expect(",", "after the name of the function, as in func(min, x, y)")
            arguments = [self.expression(0, depth)]
            while self.accept(","):
                arguments.append(self.expression(0, depth))
            self.expect(")", f"after the arguments of {text}")
            return Syntax("call", place, tuple(arguments), text)
        return Syntax(kind, place, text=text[1:-1] if kind in ("quoted", "action") else text)
