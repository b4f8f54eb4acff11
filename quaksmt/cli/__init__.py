"""The command line: arguments in, text out.

A command is a function `(parser: Parser) -> Status` with a row in `commands.COMMANDS`. It declares its
arguments, calls `parser.parse()`, asks the library and prints. It raises `InputError` for bad input.
"""

from quaksmt.cli.entry import main

__all__ = ["main"]
