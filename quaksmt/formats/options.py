"""How to read a system: the keywords of `load` and of expressions, which are also flags and columns."""

import re
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple, TypedDict

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.numbers import Number

Constants = Mapping[str, Number | bool]


class ReadKeywords(TypedDict, total=False):
    constants: Constants | None
    top: str | None
    defines: Mapping[str, str | int | None] | Iterable[str] | None
    undefines: Iterable[str] | None
    reset: Iterable[str] | None
    reset_cycles: int | None
    ignore_properties: bool | None


class ReadOptions(NamedTuple):
    constants: Constants = MappingProxyType({})
    top: str = ""
    defines: Mapping[str, str] = MappingProxyType({})
    undefines: tuple[str, ...] = ()
    reset: tuple[str, ...] = ()
    """Inputs, each after a `!` if it is active low."""
    reset_cycles: int = 0
    """It is 0 if it is not given."""
    ignore_properties: bool = False

    @staticmethod
    def of(keywords: Mapping[str, object]) -> "ReadOptions":
        """Check what a user gave. One text will do for a list.

        >>> ReadOptions.of({"reset": "!rst_n", "defines": ["FAST", "N=4"], "top": None}).given()
        {'defines': {'FAST': '1', 'N': '4'}, 'reset': ('!rst_n',)}
        """
        if stray := [name for name in keywords if name not in ReadOptions._fields]:
            raise InputError(
                f"there is no keyword {quoted(stray[0])}; {suggestion(stray[0], ReadOptions._fields)}"
            )
        given = {name: value for name, value in keywords.items() if value is not None}
        constants, top, cycles = (
            given.get("constants", {}),
            given.get("top", ""),
            given.get("reset_cycles", 0),
        )
        if not isinstance(constants, Mapping):
            raise InputError(f'{quoted(constants)} are no constants; write them like {{"N": 4}}')
        if not isinstance(top, str):
            raise InputError(f"{quoted(top)} is no module; give its name")
        if type(cycles) is not int or ("reset_cycles" in given and cycles < 1):
            raise InputError(f"a reset cannot last {quoted(cycles)} cycles; give a whole number from 1 up")
        return ReadOptions(
            dict(constants),
            top.strip(),
            _macros(given.get("defines", ())),
            _names(given.get("undefines", ())),
            _names(given.get("reset", ())),
            cycles,
            bool(given.get("ignore_properties")),
        )

    def given(self) -> dict[str, object]:
        return {name: value for name, value in self._asdict().items() if value}

    def overridden_by(self, other: "ReadOptions") -> "ReadOptions":
        merged = {
            "constants": {**self.constants, **other.constants},
            "defines": {**self.defines, **other.defines},
        }
        return ReadOptions.of({**self.given(), **other.given(), **merged})

    def __reduce__(self) -> tuple[object, ...]:
        return ReadOptions.of, (self.given(),)


NO_OPTIONS = ReadOptions()


def flag_of(keyword: str) -> str:
    """What the command line calls a keyword, without the dashes in front."""
    return {"constants": "const", "defines": "define", "undefines": "undefine"}.get(
        keyword, keyword.replace("_", "-")
    )


def _texts(value: object) -> list[str]:
    items = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
    if stray := [item for item in items if not isinstance(item, str)]:
        raise InputError(f"{quoted(stray[0])} is no name; give a str, or a list of them")
    return [str(item) for item in items]


def _names(value: object) -> tuple[str, ...]:
    return tuple(name.strip() for text in _texts(value) for name in text.split(",") if name.strip())


def _macros(value: object) -> dict[str, str]:
    if isinstance(value, Mapping):
        value = [str(name) if x is None or x is True else f"{name}={x}" for name, x in value.items()]
    macros: dict[str, str] = {}
    for definition in _texts(value):
        name, is_given, text = definition.partition("=")
        name, text = name.strip(), text if is_given else "1"
        if not re.fullmatch(r"[A-Za-z_][\w$]*(?:\([\w, ]*\))?", name, re.ASCII) or re.search(
            "[\n\r\0]", text
        ):
            raise InputError(f"{quoted(definition)} defines no macro; write NAME or NAME=TEXT, on one line")
        if macros.setdefault(name, text) != text:
            raise InputError(f"the macro {name} is given two values; keep one")
    return macros
