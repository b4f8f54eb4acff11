"""The terms of a question as expressions of Verilog, for a testbench to evaluate on the design itself."""

import re
from functools import reduce

from quaksmt.model.circuits.signals import Signal, SignalTable
from quaksmt.model.errors import InputError
from quaksmt.model.systems.syntax import Syntax, Tokens

INSTANCE = "dut"
_ARITHMETIC = ("+", "*")
_COMPARISONS = {"=": "==", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_CONNECTIVES = {"&": "&&", "|": "||"}
_PLAIN_NAME = re.compile(r"[A-Za-z_][\w$]*(?:\[-?[0-9]+(?::-?[0-9]+)?\])*", re.ASCII)


class _UntranslatableError(Exception):
    """A term leaves the whole numbers, or names something that is no signal."""


class TermTranslator:
    """Every expression is signed, and is right if it is evaluated in `width` bits."""

    def __init__(self, table: SignalTable) -> None:
        self._table = table
        self.width = 2
        self.pasts: list[str] = []
        """The expression that each of the registers `past_0`, `past_1`, … remembers."""

    def translated(self, text: str) -> str | None:
        try:
            return self._sized(_syntax(text))[0]
        except (_UntranslatableError, InputError):
            return None

    def signals_in(self, text: str) -> dict[str, Signal]:
        """The signals that a term names."""
        try:
            names = [
                x.text.strip('"') for x in Tokens(text, "", is_term=True).all if x.kind in ("name", "quoted")
            ]
            found = {
                x: self._table.find(x) for x in names if self._table.declared_part(x) in self._table.signals
            }
        except InputError:
            return {}
        return {name: signal for name, signal in found.items() if signal}

    def _sized(self, syntax: Syntax) -> tuple[str, int]:
        """The expression, and a number of bits that holds it with its sign."""
        if syntax.operands:
            texts, widths = zip(*map(self._sized, syntax.operands), strict=True)
            operator = syntax.text if syntax.operator == "call" else syntax.operator
            width = sum(widths) if operator == "*" else max(widths) + len(widths)
            text = self._applied(operator, list(texts))
        else:
            text, width = self._leaf(syntax)
        self.width = max(self.width, width)
        return text, width

    def _leaf(self, leaf: Syntax) -> tuple[str, int]:
        name = leaf.text.replace(" ", "")
        if name.isdigit() or name in ("true", "false"):
            value = int(name) if name.isdigit() else int(name == "true")
        elif leaf.operator == "number" or (signal := self._table.find(name)) is None:
            raise _UntranslatableError
        elif self._table.declared_part(name) in self._table.signals:
            path = reference_to(name)
            return f"$signed({path})" if signal.shape.is_signed else _unsigned(path), len(signal.bits) + 1
        else:
            value = signal.value(signal.bits)
        return signed_literal(value), value.bit_length() + 1

    def _applied(self, operator: str, operands: list[str]) -> str:
        first, last = operands[0], operands[-1]
        # Adding ZERO makes a part as wide as the whole, where Verilog would size it by itself.
        conditions = [f"(ZERO + {operand} != ZERO)" for operand in operands]
        match operator:
            case "neg":
                return f"(-{first})"
            case "!":
                return _unsigned(f"!{conditions[0]}")
            case "=>":
                return _unsigned(f"!{conditions[0]} || {conditions[1]}")
            case "<=>":
                return _unsigned(" == ".join(conditions))
            case "?":
                branches = (
                    f"{conditions[at]} ? {operands[at + 1]} : " for at in range(0, len(operands) - 1, 2)
                )
                return f"({''.join(branches)}{last})"
            case "min" | "max":
                return reduce(lambda left, right: f"{operator}({left}, {right})", operands)
            case "past":
                if first not in self.pasts:
                    self.pasts.append(first)
                return f"past_{self.pasts.index(first)}"
            case _ if operator in _ARITHMETIC:
                return f"({f' {operator} '.join(operands)})"
            case _ if operator in _COMPARISONS:
                return _unsigned(f"ZERO + {first} {_COMPARISONS[operator]} {last}")
            case _ if operator in _CONNECTIVES:
                return _unsigned(f" {_CONNECTIVES[operator]} ".join(conditions))
        raise _UntranslatableError


def reference_to(name: str) -> str:
    """The hierarchical name by which a testbench reaches a signal."""
    return ".".join([INSTANCE, *map(identifier, name.split("."))])


def identifier(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else f"\\{name} "


def signed_literal(value: int) -> str:
    return f"(-{signed_literal(-value)})" if value < 0 else f"{value.bit_length() + 1}'sd{value}"


def _unsigned(expression: str) -> str:
    return f"$signed({{1'b0, {expression}}})"


def _syntax(text: str) -> Syntax:
    tokens = Tokens(text, "", is_term=True)
    syntax = tokens.expression()
    if tokens.peek().kind != "end":
        raise _UntranslatableError
    return syntax
