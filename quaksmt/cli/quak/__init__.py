"""`quaksmt quak`: QuAK's command line and QuAK's output, for scripts that were written against them."""

import sys

from quaksmt.cli.parser import Parser
from quaksmt.cli.quak.actions import carry_out
from quaksmt.cli.quak.usage import USAGE, read_invocation
from quaksmt.cli.status import ExitStatus
from quaksmt.model.errors import InputError

# QuAK's own exit statuses.
_BAD_FILE = 1
_BAD_USAGE = 255


def run(parser: Parser) -> int:
    if parser.words and parser.words[0] in ("-h", "--help"):
        print(USAGE)
        return ExitStatus.OK
    try:
        invocation = read_invocation(parser.words)
    except InputError as error:
        print(f"ERROR: {error}", USAGE, sep="\n", file=sys.stderr)
        return _BAD_USAGE
    try:
        return carry_out(invocation)
    except InputError as error:
        print(f"ERROR: {error}", file=sys.stderr)
        return _BAD_FILE
