"""The table of commands. A command's module is imported, and its parser built, only when it runs."""

from collections.abc import Sequence
from importlib import import_module
from os.path import isfile

from quaksmt import __version__
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.model.errors import InputError, quoted, suggestion

COMMANDS: dict[str, tuple[str, str]] = {
    # name: ("module.function" within this package, summary)
    "included": ("questions.included", "is A at most B on every word?"),
    "equivalent": ("questions.equivalent", "does A equal B on every word?"),
    "universal": ("questions.universal", "is A at least V on every word?"),
    "nonempty": ("questions.nonempty", "is A at least V on some word?"),
    "constant": ("questions.constant", "has A the same value on every word?"),
    "safe": ("questions.safe", "does A equal its safety closure?"),
    "live": ("questions.live", "can every prefix be continued to the top value?"),
    "verify": ("verify.verify", "do the properties of a circuit hold, or an LTL formula on a system?"),
    "eval": ("values.evaluate", "compute the value of a word: a stem, then a loop for ever"),
    "top": ("values.top", "compute the greatest value of any word or execution"),
    "bottom": ("values.bottom", "compute the least value of any word or execution"),
    "ratio": ("values.ratio", "compute the least c such that A is at most c times B on every word"),
    "tradeoff": ("tradeoff.tradeoff", "compute what A and B can reach together: their Pareto front"),
    "check": ("certificates.check", "check that a certificate proves a claim"),
    "monitor": ("monitor.monitor", "follow a trace, and show what its continuations can be worth"),
    "restrict": ("building.restrict", "write A on the words of a language only"),
    "ltl": ("building.ltl", "write the Büchi automaton of an LTL formula (needs Spot)"),
    "product": ("building.product", "write A and B in step, with their weights combined"),
    "reduce": ("building.reduce", "write an automaton with the same values and fewer states"),
    "determinize": ("building.determinize", "write a deterministic automaton with the same values"),
    "flatten": ("building.flatten", "write a nested automaton as a flat one"),
    "closure": ("automata.closure", "write the safety closure"),
    "decompose": ("automata.decompose", "write the safety closure and a live part, whose minimum is A"),
    "convert": ("automata.convert", "write an automaton in another format, or a system as an automaton"),
    "stats": ("automata.stats", "show the size and shape of an automaton or a system"),
    "draw": ("pictures.draw", "draw an automaton, and its best run on a word"),
    "encode": ("formulas.encode", "write the search for a counterexample as DIMACS, SMT-LIB or AIGER"),
    "generate": ("generate.generate", "write seeded random automata, with their list of cases"),
    "crosscheck": ("crosscheck.crosscheck", "compare the engines with the reference and the peers"),
    "campaign": ("campaign.campaign", "run many cases through several engines, and report on them"),
    "quak": ("quak.run", "take QuAK's command line, and print as QuAK does"),
}

_OVERVIEW = """\
usage: quaksmt COMMAND ARGUMENT...

Find the exact worst and best case of a circuit, a model or a quantitative automaton.

{commands}

`quaksmt COMMAND --help` describes a command, and `quaksmt --version` prints the version.
Exit status: 0 holds or done, 1 fails, 2 bad input, 3 unknown, 4 internal fault."""


def dispatch(words: Sequence[str]) -> int:
    """Run the command that `words` name."""
    match words:
        case []:
            raise InputError("no command was given; `quaksmt --help` lists them")
        case ["help", name, *_] if name in COMMANDS:
            return _run(name, ["--help"])
        case ["-h" | "--help" | "help", *_]:
            rows = (f"  {name:<13}{summary}" for name, (_, summary) in COMMANDS.items())
            print(_OVERVIEW.format(commands="\n".join(rows)))
        case ["--version", *_]:
            print(f"quaksmt {__version__}")
        case [flag, *rest] if flag.startswith("-") and not COMMANDS.keys().isdisjoint(rest):
            raise InputError(f"{quoted(flag)} comes before the command; put the command first")
        case [path, _, *_] if path not in COMMANDS and isfile(path):  # noqa: PTH113
            raise InputError(
                f"{quoted(path)} is a file, and no command; put the command first, or to keep QuAK's order "
                "write `quaksmt quak FILE ACTION...`"
            )
        case [name, *arguments]:
            return _run(name, arguments)
    return ExitStatus.OK


def _run(name: str, arguments: Sequence[str]) -> int:
    from quaksmt.formats.files import keeping_inputs

    if name not in COMMANDS:
        way_out = suggestion(name, [*COMMANDS, "--help", "--version"])
        raise InputError(f"there is no command {quoted(name)}; {way_out}")
    place, summary = COMMANDS[name]
    module, _, function = place.rpartition(".")
    command = getattr(import_module(f"quaksmt.cli.{module}"), function)
    with keeping_inputs():
        status: int = command(Parser(arguments, prog=f"quaksmt {name}", description=summary))
    return status
