"""The word that a command line gives, letter by letter or whole."""

from argparse import Namespace
from os.path import exists
from typing import Any

from quaksmt.cli.parser import Parser
from quaksmt.formats.files import STANDARD_STREAM, read_text, source_name
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, located
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Witness


def add_word(parser: Parser) -> None:
    parser.epilog = "Put the file before --stem and --loop, which take every argument that follows them."
    # The flags may repeat, so that a letter that looks like a flag can be given as `--loop=-v`.
    letters: dict[str, Any] = {"action": "extend", "metavar": "LETTER", "default": []}
    parser.add_argument("--stem", nargs="*", help="the letters that are read once", **letters)
    parser.add_argument("--loop", nargs="+", help="those that then repeat", **letters)
    parser.add_argument(
        "--witness",
        metavar="W",
        help='or a whole word, as in "lo (hi)^ω" or "lo; cycle{hi}", or a file with the output of a command',
    )


def given_word(arguments: Namespace, alphabet: Alphabet | None) -> Witness | None:
    given, has_letters = arguments.witness, arguments.stem or arguments.loop
    if given is None:
        return Lasso(arguments.stem, arguments.loop) if has_letters else None
    if has_letters:
        raise InputError("there are two words; give either --witness, or --stem and --loop")
    from quaksmt.formats import witnesses

    is_file = given == STANDARD_STREAM or exists(given)  # noqa: PTH110
    text, source = (read_text(given), source_name(given)) if is_file else (given, "--witness")
    with located(source):
        return witnesses.read(text, alphabet)
