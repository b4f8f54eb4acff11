"""The text of an expression. Python's parser finds its structure, and nothing in it is ever run.

restrict(min(3 - LimInfAvg("power.txt"), 2 * "rate.hoa" - 1), ltl("G F request"))   # a comment
"""

# Importing pathlib would cost more than reading most expressions.
# ruff: noqa: PTH118, PTH120
import ast
import os
import re
import warnings
from bisect import bisect
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from fractions import Fraction
from itertools import accumulate
from typing import Any

from quaksmt.formats.files import source_name
from quaksmt.formats.options import NO_OPTIONS, ReadOptions
from quaksmt.model.atom import Atom, Unlisted, path_text
from quaksmt.model.automaton import Automaton, Origin, with_origin
from quaksmt.model.errors import InputError, UnsupportedError, located, quoted, suggestion
from quaksmt.model.expression import MAX_NESTING, Expression, Operand, calculate, too_deep
from quaksmt.model.numbers import MAX_DIGITS, exact
from quaksmt.model.value_function import Kind, ValueFunction

MAX_LENGTH = 100_000
"""Characters in the text of one expression."""
MAX_INCLUDES = 16
"""Files of expressions, each of which names the next."""

_Content = Automaton | Expression | Unlisted
ReadFile = Callable[[str, ValueFunction | None, tuple[str, ...], ReadOptions], _Content]
"""Reads a file by a value function, or by its own. It also gets the files that are being read, and
the options for a system."""

_FUNCTIONS = {
    name.lower(): name
    for name in ("min", "max", "restrict", "cheapest", "ltl", "system", *(k.value for k in Kind))
}
_TERMS = ["weight", "request", "grant"]
_OF_SYSTEMS = [*ReadOptions._fields, "assume", "fair"]
_KEYWORDS = {"system": _OF_SYSTEMS, **{kind.value: [*_TERMS, "in_order", *_OF_SYSTEMS] for kind in Kind}}
_KEYWORDS["DSum"].append("factors")
"""The keywords that each function takes."""
_COMPARISONS = {ast.LtE: "<=", ast.GtE: ">=", ast.Lt: "<", ast.Gt: ">"}
_BINARY = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_STRING_OR_COMMENT = r"""#.*|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'|[“”„][^“”\n]*[“”]|‘[^’\n]*’"""
_GRAMMAR = 'write numbers and atoms such as LimSup("a.txt"), joined by +, -, *, min, max and restrict'
_COMMA_IN_NUMBER = re.compile(r"(?<=\d),\d")
_NUMBERS = "write numbers like 1000 and 2.5"
_MAX_BITS = 8 * MAX_DIGITS


def read(
    text: str, source: str, path: str | None, read_file: ReadFile, reading: tuple[str, ...]
) -> Expression | Unlisted:
    """The expression in `text`, or the one system or quantity of a system that it names. `path` is the file
    that holds the text, if any, and the files `reading` include that one."""
    if path is not None:
        reading += (os.path.realpath(path),)
    return _ExpressionReader(text, source, os.path.dirname(path or ""), read_file, reading).expression()


def write(expression: Expression, folder: str | None = None) -> str:
    """The text of an expression. Its paths start from `folder`, or else are as they were given."""

    def name(atom: Atom) -> str:
        if not atom.has_text:
            raise UnsupportedError(
                f"the atom {atom.automaton!r} comes from no file, so the text cannot name it; "
                "dump it and load it first, or pickle the expression"
            )
        return atom._replace(origin=seen_from_folder(atom.origin)).spelled(0)

    def seen_from_folder(origin: Origin) -> Origin:
        if folder is None or origin.file is None:
            return origin
        return origin._replace(path=os.path.relpath(origin.file, os.path.realpath(folder)))

    def path(origin: Origin) -> str:
        if origin.path is None:
            raise UnsupportedError(
                "the system comes from no file, so the text cannot name it; load it from one"
            )
        return path_text(seen_from_folder(origin))

    return expression._spelled(name, path) + "\n"


def quoted_texts(text: str) -> list[str]:
    """The paths and formulas in an expression, found without reading any file."""
    return [_unquoted(found) for found in re.findall(_STRING_OR_COMMENT, text) if found[0] != "#"]


def _unquoted(segment: str) -> str:
    """The text between quotes. A backslash escapes only a quote or itself, so Windows paths can be pasted."""
    return re.sub(r"""\\([\\"'])""", r"\1", segment[1:-1])


class _ExpressionReader:
    def __init__(
        self, text: str, source: str, folder: str, read_file: ReadFile, reading: tuple[str, ...]
    ) -> None:
        self._text, self._source, self._folder = text, source, folder
        self._read_file, self._reading = read_file, reading
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._files: dict[tuple[object, ...], _Content] = {}

    def expression(self) -> Expression | Unlisted:
        root = self._parsed()
        operand = self._operand(root, 0)
        with self._at(root):
            if isinstance(operand, Fraction):
                raise InputError('this is only a number; name an automaton, as in LimSup("a.txt")')
            return Expression("atom", operand) if isinstance(operand, Atom) else operand

    # ---- the text ----

    def _parsed(self) -> ast.expr:
        if len(self._text) > MAX_LENGTH:
            raise self._error(
                MAX_LENGTH, f"the expression goes on beyond the limit of {MAX_LENGTH} characters"
            )
        skeleton = self._plain = self._skeleton()
        try:
            with warnings.catch_warnings(action="ignore"):
                # The brackets let lines break anywhere. They are on lines of their own, to move no column.
                root = ast.parse(f"[\n{skeleton}\n]", mode="eval").body
        except SyntaxError as error:
            line = min(max((error.lineno or 0) - 2, 0), len(self._line_starts) - 2)
            place = min(self._line_starts[line] + max(error.offset or 1, 1) - 1, len(skeleton.rstrip()))
            if (error.lineno or 0) > len(self._line_starts):
                place = len(skeleton.rstrip())
            self._refuse_comma_in_number(re.search(r"(?<=\d),0\d", skeleton))
            raise self._error(place, f"this is no expression; {_GRAMMAR}") from None
        except (RecursionError, MemoryError):
            raise self._error(0, str(too_deep())) from None
        if not isinstance(root, ast.List) or not root.elts:
            raise self._error(0, f"there is no expression; {_GRAMMAR}")
        if len(root.elts) > 1:
            self._refuse_comma_in_number(_COMMA_IN_NUMBER.match(skeleton, self._commas(root.elts)[0]))
            raise self._error(root.elts[1], "a second expression starts; keep one to a file")
        return root.elts[0]

    def _skeleton(self) -> str:
        """The text in ASCII, of the same length, with comments blanked and strings filled with x."""

        def masked(match: re.Match[str]) -> str:
            return " " * len(match[0]) if match[0][0] == "#" else f'"{"x" * (len(match[0]) - 2)}"'

        plain = re.sub(_STRING_OR_COMMENT, masked, self._text).translate(str.maketrans("−–×·", "--**"))
        opened: list[int] = []
        for match in re.finditer(r'"x*"|[^\w\s.,+\-*/<>={}:]', plain, re.ASCII):
            if match[0] in ("(", "["):
                opened.append(match.start())
                if len(opened) > MAX_NESTING:
                    raise self._error(match.start(), str(too_deep()))
            elif match[0] in (")", "]") and opened:
                opened.pop()
            elif match[0] in (")", "]"):
                raise self._error(match.start(), "this bracket closes nothing; remove it")
            elif match[0] in "\"'“”„‘":
                raise self._error(match.start(), "this quote is never closed; close it on the same line")
            elif match[0] in "≤≥":
                raise self._error(match.start(), f"write {'<=' if match[0] == '≤' else '>='} for {match[0]}")
            elif len(match[0]) == 1:
                raise self._error(match.start(), f"{quoted(match[0])} has no meaning here; {_GRAMMAR}")
        if opened:
            raise self._error(opened[-1], "this bracket is never closed; close it")
        return plain

    def _commas(self, arguments: list[ast.expr]) -> list[int]:
        """The offsets of the commas between these arguments."""
        return [self._plain.rindex(",", 0, self._start(argument)) for argument in arguments[1:]]

    def _refuse_comma_in_number(self, comma: re.Match[str] | None) -> None:
        if comma:
            raise self._error(comma.start(), f"a number cannot hold a comma; {_NUMBERS}")

    def _warn_of_commas_in_numbers(self, arguments: list[ast.expr]) -> None:
        """Warn of min(a, 1,000), where only the commas with a space after them are meant to separate."""
        commas = self._commas(arguments)
        is_spaced = any(self._plain[comma + 1].isspace() for comma in commas)
        for comma in commas:
            has_zeros = self._plain.startswith("00", comma + 1)
            if _COMMA_IN_NUMBER.match(self._plain, comma) and (is_spaced or has_zeros):
                warnings.warn(
                    f"{self._place(comma)}: this comma separates two arguments, though it stands between "
                    f"digits; put a space after it, or {_NUMBERS}",
                    stacklevel=1,
                )

    def _start(self, node: ast.expr | ast.keyword) -> int:
        return self._line_starts[node.lineno - 2] + node.col_offset

    def _segment(self, node: ast.expr) -> str:
        assert node.end_lineno is not None and node.end_col_offset is not None
        return self._text[self._start(node) : self._line_starts[node.end_lineno - 2] + node.end_col_offset]

    def _place(self, offset: int) -> str:
        line = bisect(self._line_starts, min(offset, len(self._text))) - 1
        return f"{self._source}:{line + 1}:{offset - self._line_starts[line] + 1}"

    def _error(self, where: int | ast.expr | ast.keyword, message: str) -> InputError:
        """An error at an offset, or at the start of a node."""
        return InputError(message).at(self._place(where if isinstance(where, int) else self._start(where)))

    def _at(self, node: ast.expr) -> AbstractContextManager[None]:
        """Give each error that is raised in this block the place of `node`."""
        return located(self._place(self._start(node)))

    # ---- the structure ----

    def _operand(self, node: ast.expr, depth: int) -> Operand:
        match node:
            case _ if depth > MAX_NESTING:
                raise self._error(node, str(too_deep()))
            case ast.Constant(value=str()):
                return self._file(node, None)
            case ast.Constant(value=int() | float()):
                with self._at(node):
                    return exact(self._segment(node).replace("−", "-"), "number")
            case ast.UnaryOp(op=ast.UAdd()):
                return self._operand(node.operand, depth + 1)
            case ast.UnaryOp(op=ast.USub()):
                return self._applied(node, "-", [node.operand], depth)
            case ast.BinOp() if type(node.op) in _BINARY:
                return self._applied(node, _BINARY[type(node.op)], [node.left, node.right], depth)
            case ast.Compare(ops=[sign], comparators=[right]) if type(sign) in _COMPARISONS:
                return self._applied(node, _COMPARISONS[type(sign)], [node.left, right], depth)
            case ast.Compare():
                raise self._error(
                    node,
                    "a constraint is one comparison, by <= or >=; for two, write "
                    "restrict(restrict(e, f >= 1), f <= 3)",
                )
            case ast.Call(func=ast.Name(id=name)):
                return self._call(node, name, depth)
        raise self._error(node, f"{quoted(self._segment(node))} has no meaning here; {_GRAMMAR}")

    def _applied(self, node: ast.expr, operator: str, arguments: list[ast.expr], depth: int) -> Operand:
        operands = [self._operand(argument, depth + 1) for argument in arguments]
        numbers = [operand for operand in operands if isinstance(operand, Fraction)]
        with self._at(node):
            if operator == "restrict" and (quantity := _on_executions(*operands)):
                return quantity
            if len(numbers) < len(operands) or operator not in ("min", "max", *_BINARY.values()):
                return Expression(operator, *operands)
            number = calculate(operator, numbers)
            if max(map(int.bit_length, number.as_integer_ratio())) > _MAX_BITS:
                raise InputError("this number is too long; round it, or rescale the expression")
            return number

    def _call(self, node: ast.Call, name: str, depth: int) -> Operand:
        self._warn_of_commas_in_numbers(node.args)
        if (function := _FUNCTIONS.get(name.lower())) is None:
            way_out = suggestion(name, list(_FUNCTIONS.values()))
            raise self._error(node, f"there is no function {quoted(name)}; {way_out}")
        keywords = self._keywords(node, function)
        match function, node.args:
            case ("min" | "max", [_, *_]) | ("restrict", [_, _]) | ("cheapest", [_]):
                return self._applied(node, function, node.args, depth)
            case "ltl", [ast.Constant(value=str()) as text]:
                from quaksmt.formats.ltl import ltl

                formula = self._string(text)
                with self._at(text):
                    return Atom(ltl(formula), Origin(formula=formula))
            case "DSum", [ast.Constant(value=str()) as path, discount]:
                usual, own = self._factor(discount, depth), self._factors(keywords.get("factors"), depth)
                return self._valued(path, ValueFunction.discounted(usual, own), keywords)
            case "system", [ast.Constant(value=str()) as path]:
                if isinstance(system := self._file(path, None, self._options(keywords)), Unlisted):
                    return self._under_conditions(system, keywords)
            case _, [ast.Constant(value=str()) as path] if function not in ("restrict", "DSum"):
                return self._valued(path, ValueFunction.parse(function), keywords)
        raise self._error(node, f"these are the wrong arguments; write {_usage(function)}")

    def _valued(self, path: ast.expr, function: ValueFunction, keywords: Mapping[str, ast.expr]) -> Operand:
        content = self._file(path, function, self._options(keywords))
        terms = [self._string(keywords[name]) if name in keywords else None for name in _TERMS]
        in_order = "in_order" in keywords and self._truth(keywords["in_order"])
        if isinstance(content, Unlisted):
            content = self._under_conditions(content, keywords)
        with self._at(path):
            if isinstance(content, Unlisted):
                from quaksmt.formats.flags import quantity_of

                return quantity_of(content, function, *terms, in_order=in_order)  # type: ignore[arg-type]
            if stray := [name for name in keywords if name != "factors"]:
                raise InputError(f"this is an automaton, and {stray[0]} is for a system; leave it out")
        return content

    def _options(self, keywords: Mapping[str, ast.expr]) -> ReadOptions:
        options = NO_OPTIONS
        for name in ReadOptions._fields:
            if (node := keywords.get(name)) is not None:
                value = self._option(name, node)
                with self._at(node):
                    options = options.overridden_by(ReadOptions.of({name: value}))
        return options

    def _option(self, name: str, node: ast.expr) -> object:
        match node:
            case ast.Dict(keys, values) if name in ("constants", "defines") and None not in keys:
                return dict(
                    zip(map(self._string, filter(None, keys)), map(self._value_text, values), strict=True)
                )
            case _ if name == "constants":
                raise self._error(node, 'these are no constants; write them like {"N": 4}')
            case ast.List(items) | ast.Tuple(items):
                return list(map(self._string, items))
            case _ if name == "ignore_properties":
                return self._truth(node)
            case ast.Constant(int(number)):
                return number
        return self._string(node)

    def _value_text(self, node: ast.expr) -> str:
        """A value as it is written, without any quotes around it."""
        is_quoted = isinstance(node, ast.Constant) and isinstance(node.value, str)
        return self._string(node) if is_quoted else self._segment(node).replace("−", "-")

    def _under_conditions(self, system: Unlisted, keywords: Mapping[str, ast.expr]) -> Unlisted:
        """The system under `assume=` and `fair=`, each of which is a condition or a list of them."""
        from quaksmt.model.systems.system import System

        for keyword, restricted in ("assume", System.assume), ("fair", System.fair):
            if (node := keywords.get(keyword)) is not None:
                for item in node.elts if isinstance(node, ast.List | ast.Tuple) else [node]:
                    condition = self._string(item)
                    with self._at(item):
                        if not isinstance(system, System):
                            raise InputError(f"{keyword} is for the file of a system; leave it out")
                        system = restricted(system, condition)
        return system

    def _truth(self, node: ast.expr) -> bool:
        if (word := self._segment(node).lower()) not in ("true", "false"):
            raise self._error(node, f"{quoted(word)} is no truth value; write true or false")
        return word == "true"

    def _keywords(self, node: ast.Call, function: str) -> dict[str, ast.expr]:
        known, given = _KEYWORDS.get(function, []), {}
        for keyword in node.keywords:
            name = keyword.arg or "**"
            if name not in known:
                way_out = suggestion(name, known) if known else f"write {_usage(function)}"
                raise self._error(keyword, f"{function} has no keyword {quoted(name)}; {way_out}")
            if name in given:
                raise self._error(keyword, f"{name} is given twice; keep one")
            given[name] = keyword.value
        return given

    def _factor(self, node: ast.expr, depth: int) -> Fraction:
        number = self._operand(node, depth + 1)
        if not isinstance(number, Fraction) or not 0 < number < 1:
            raise self._error(node, "give a discount strictly between 0 and 1")
        return number

    def _factors(self, node: ast.expr | None, depth: int) -> dict[str, Fraction]:
        if node is None:
            return {}
        if not isinstance(node, ast.Dict) or None in node.keys:
            raise self._error(node, 'these are no factors; write them like {"idle": 9/10}')
        factors: dict[str, Fraction] = {}
        for key, factor in zip(filter(None, node.keys), node.values, strict=True):
            if (letter := self._string(key)) in factors:
                raise self._error(key, f"the letter {quoted(letter)} has two factors; keep one")
            factors[letter] = self._factor(factor, depth)
        return factors

    def _string(self, node: ast.expr) -> str:
        segment = self._segment(node)
        if not re.fullmatch(_STRING_OR_COMMENT, segment):
            raise self._error(node, f"{quoted(segment)} is not one quoted text; {_GRAMMAR}")
        return _unquoted(segment)

    def _file(
        self, node: ast.expr, function: ValueFunction | None, options: ReadOptions = NO_OPTIONS
    ) -> Atom | Expression | Unlisted:
        path = self._string(node)
        # A file called "-" is not standard input.
        joined = os.path.join(self._folder or ("." if path == "-" else ""), path)
        file = os.path.realpath(joined)
        with self._at(node):
            if file in self._reading:
                raise InputError(f"{source_name(joined)} includes itself; break the cycle")
            if len(self._reading) > MAX_INCLUDES:
                raise UnsupportedError(f"files include each other deeper than the limit of {MAX_INCLUDES}")
            if (key := (file, function, repr(options.given()))) not in self._files:
                self._files[key] = self._read_file(joined, function, self._reading, options)
            content = self._files[key]
            if not content._has_values and isinstance(content, Unlisted):
                return content._moved(lambda _: Origin(path, file))
            if isinstance(content, Automaton):
                return Atom(content, Origin(path, file), is_bare=function is None)
            if function is not None:
                raise InputError(f"{source_name(joined)} is an expression; write its path without {function}")
        return _moved(content, os.path.dirname(path))


def _usage(function: str) -> str:
    return {
        "min": "min(a, b, …)",
        "max": "max(a, b, …)",
        "restrict": "restrict(a, language) or restrict(a, b <= 3)",
        "cheapest": 'cheapest(LimSupAvg("a.txt"))',
        "ltl": 'ltl("G F a")',
        "system": 'system("m.nm", constants={"N": 4})',
        "DSum": 'DSum("a.txt", 1/2)',
    }.get(function, f'{function}("a.txt")')


def _on_executions(subject: Operand, language: Operand) -> Unlisted | None:
    """A restriction that makes a quantity of a system, or a system. The solvers take no other expression."""
    if not (isinstance(subject, Atom | Unlisted) and isinstance(language, Atom | Unlisted)):
        return None
    if (isinstance(subject, Atom) and isinstance(language, Atom)) or (
        isinstance(language, Unlisted) and language._has_values
    ):
        return None
    from quaksmt.model.systems.system import on_executions

    parts: list[Any] = [
        with_origin(x.automaton, x.origin) if isinstance(x, Atom) else x for x in (subject, language)
    ]
    if formula := isinstance(language, Atom) and language.origin.formula:
        from quaksmt.formats.ltl import ltl

        parts[1] = ltl(formula, {name for part in parts[0]._all_parts() for name in part._names()})
    return on_executions(*parts)


def _moved(included: Expression | Unlisted, folder: str) -> Expression | Unlisted:
    """An included expression, with its paths as the including one would write them."""

    def moved(origin: Origin) -> Origin:
        return origin if origin.path is None else origin._replace(path=os.path.join(folder, origin.path))

    if isinstance(included, Unlisted):
        return included._moved(moved)
    return included._substituted(lambda atom: atom._replace(origin=moved(atom.origin)), moved)
