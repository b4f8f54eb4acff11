"""`argparse`, with one-line errors, and with room for arguments that start with a dash."""

from argparse import Action, ArgumentError, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NoReturn

from quaksmt.model.errors import InputError, quoted, suggestion

# Asking for the terminal's width would import shutil and three compression libraries on every run.
_FORMATTER = partial(RawDescriptionHelpFormatter, width=100, max_help_position=28)


class Parser(ArgumentParser):
    """The parser of one command, and the `words` that follow the command's name."""

    def __init__(self, words: Sequence[str] = (), **settings: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=_FORMATTER, **settings)
        self.words = words

    def parse(self) -> Namespace:
        # Plain parsing would take an optional argument for absent if a flag comes before it.
        has_optional = any(action.nargs == "?" for action in self._get_positional_actions())
        parse = self.parse_known_intermixed_args if has_optional else self.parse_known_args
        arguments, extra = parse(self.words)
        if extra:
            self._refuse_extra(extra[0])
        return arguments

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def _parse_optional(self, word: str) -> Any:
        """A word such as -1/2 or -x is an argument, unless it is a declared flag."""
        flag = word.partition("=")[0]
        if flag in self._option_string_actions or self._subparsers is not None:
            return super()._parse_optional(word)
        if flag.startswith("--"):
            self._refuse_flag(flag)
        return None

    def _get_values(self, action: Action, words: list[str]) -> Any:
        """Older versions of `argparse` lose the letter in `--loop=--`."""
        if action.option_strings and action.nargs in ("*", "+") and words == ["--"]:
            return [self._get_value(action, "--")]
        return super()._get_values(action, words)

    def _get_value(self, action: Action, word: str) -> Any:
        """Keep the message of a `type` that raises `InputError`, which `argparse` would replace."""
        try:
            return super()._get_value(action, word)
        except ArgumentError as error:
            if not isinstance(cause := error.__context__, InputError):
                raise
            raise cause.at(action.option_strings[-1]) if action.option_strings else cause from None

    def _check_value(self, action: Action, value: object) -> None:
        choices: Iterable[object] | None = action.choices
        if choices is not None and value not in choices:
            name = action.option_strings[-1] if action.option_strings else f"`{self.prog}`"
            way_out = suggestion(str(value), [str(choice) for choice in choices])
            raise InputError(f"{name} does not take {quoted(value)}; {way_out}")

    def _refuse_extra(self, extra: str) -> NoReturn:
        for word in self.words:
            if word[:1] == "-" and word[1:2].isalpha() and word not in self._option_string_actions:
                self._refuse_flag(word)
        self.error(f"the argument {quoted(extra)} is one too many")

    def _refuse_flag(self, flag: str) -> NoReturn:
        flags = [known for known in self._option_string_actions if known.startswith("--")]
        raise InputError(f"`{self.prog}` has no flag {quoted(flag)}; {suggestion(flag, flags)}")
