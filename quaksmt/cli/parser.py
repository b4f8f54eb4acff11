"""`argparse`, with one-line errors, and with room for arguments that start with a dash."""

import re
from argparse import Action, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NoReturn

from quaksmt.model.errors import InputError, QuaksmtError, quoted, suggestion

# Asking for the terminal's width would import shutil and three compression libraries on every run.
_FORMATTER = partial(RawDescriptionHelpFormatter, width=100, max_help_position=28)

# `argparse` takes any word that starts with a dash for a flag. So a word such as -1/2 travels through it
# behind a character that no command line can hold.
_ESCAPE = "\0"

_STRAY_ARGUMENTS = {
    "--value": (r"(?i)(lim)?(inf|sup)(avg)?|dsum.*", "put --value before a value function"),
    "--top": (r".*\.s?v", "for a design in several files, give their folder or a .f list"),
    "--loop": (".*", "put --stem or --loop before letters"),
}
"""For a command with this flag, what an argument too many may look like, and the way out."""
_FLAGS_OF_OTHER_TOOLS = {"--const": "--param|-[GP]", "--define": "-D"}


class Arguments:
    """A place to declare arguments, as in `argparse`: a command, or a group in its help."""

    def __init__(self, add: Callable[..., Action], declared: list[Action]) -> None:
        self._add, self._declared = add, declared

    def add_argument(self, *names: str, **settings: Any) -> None:
        action = self._add(*names, **settings)
        action.type = partial(_convert, action, settings.get("type", str))
        self._declared.append(action)

    def add_repeated(self, flag: str, metavar: str, help: str, type: Callable[[str], object] = str) -> None:
        """Add a flag that may be given any number of times. Its value is a list."""
        self.add_argument(flag, action="append", default=[], type=type, metavar=metavar, help=help)


class Parser(Arguments):
    """The parser of one command, and the `words` that follow the command's name."""

    def __init__(self, words: Sequence[str] = (), **settings: Any) -> None:
        self._argparse = _Raising(allow_abbrev=False, formatter_class=_FORMATTER, add_help=False, **settings)
        super().__init__(self._argparse.add_argument, [])
        self.words, self.prog = words, self._argparse.prog
        self.epilog: str | None = None
        self.add_argument("-h", "--help", action="help", help="show this help message and exit")

    def add_argument_group(self, title: str) -> Arguments:
        return Arguments(self._argparse.add_argument_group(title).add_argument, self._declared)

    def add_mutually_exclusive_group(self, *, required: bool = False) -> Arguments:
        group = self._argparse.add_mutually_exclusive_group(required=required)
        return Arguments(group.add_argument, self._declared)

    def parse(self) -> Namespace:
        inner = self._argparse
        inner.epilog = self.epilog
        # Plain parsing would take an optional argument for absent if a flag comes before it.
        has_optional = any(action.nargs == "?" and not action.option_strings for action in self._declared)
        parse = inner.parse_known_intermixed_args if has_optional else inner.parse_known_args
        arguments, extra = parse(list(self._escaped_words()))
        if extra:
            self._refuse_extra(extra[0].removeprefix(_ESCAPE))
        return arguments

    def error(self, message: str) -> NoReturn:
        self._argparse.error(message)

    def _flags(self) -> list[str]:
        return [flag for action in self._declared for flag in action.option_strings]

    def _escaped_words(self) -> Iterator[str]:
        flags, words = self._flags(), iter(self.words)
        for word in words:
            flag, _, value = word.partition("=")
            if word == "--":
                yield word
                yield from (_ESCAPE + argument for argument in words)
            elif flag in flags:
                # Older versions of `argparse` lose the letter in `--loop=--`.
                yield f"{flag}={_ESCAPE}--" if value == "--" else word
            elif flag.startswith("--"):
                self._refuse_flag(flag)
            else:
                yield _ESCAPE + word

    def _refuse_extra(self, extra: str) -> NoReturn:
        for word in self.words:
            if word[:1] == "-" and word[1:2].isalpha() and word not in self._flags():
                self._refuse_flag(word)
        refusal = f"the argument {quoted(extra)} is one too many"
        for flag, (pattern, way_out) in _STRAY_ARGUMENTS.items():
            if flag in self._flags() and re.fullmatch(pattern, extra):
                self.error(f"{refusal}; {way_out}")
        self.error(refusal)

    def _refuse_flag(self, flag: str) -> NoReturn:
        long_flags = [known for known in self._flags() if known.startswith("--")]
        meant = (own for own, others in _FLAGS_OF_OTHER_TOOLS.items() if re.match(others, flag))
        way_out = suggestion(next((own for own in meant if own in long_flags), flag), long_flags)
        raise InputError(f"`{self.prog}` has no flag {quoted(flag)}; {way_out}")


class _Raising(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def _convert(action: Action, convert: Callable[[str], object], word: str) -> object:
    """The value of one word. It raises no `InputError`, since `argparse` rewords every `ValueError`."""
    flag = action.option_strings[-1] if action.option_strings else None
    try:
        value = convert(word.removeprefix(_ESCAPE))
    except InputError as error:
        raise QuaksmtError(str(error.at(flag) if flag else error)) from None
    if action.choices is not None and value not in action.choices:
        refusal = f"{flag} does not take" if flag else f"there is no {action.dest}"
        way_out = suggestion(str(value), [str(choice) for choice in action.choices])
        raise QuaksmtError(f"{refusal} {quoted(value)}; {way_out}")
    return value
