"""`quaksmt crosscheck`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from quaksmt.campaign.cases import read_cases
from quaksmt.campaign.crosscheck import run
from quaksmt.campaign.crosscheck.claims import STATUSES
from quaksmt.campaign.crosscheck.comparison import Setup
from quaksmt.campaign.crosscheck.sampling import ALL_PROBLEMS, FUNCTIONS, KINDS, random_questions
from quaksmt.campaign.crosscheck.techniques import SWITCHED_OFF
from quaksmt.campaign.question import LoadedCase, automata_in
from quaksmt.campaign.tools import PEERS, find_tool
from quaksmt.cli.arguments import count, seconds, seed
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import showing_progress
from quaksmt.cli.status import ExitStatus
from quaksmt.engines.scheduling import observer
from quaksmt.model.errors import InputError, counted, quoted, suggestion
from quaksmt.model.value_function import LIM_SUP, ValueFunction

_ENGINES = "auto,antichain,sat,symbolic,smt,explicit"
_COUNT = 1000
_RANDOM_FLAGS = ("count", "seed", "problems", "values", "kinds")


def crosscheck(parser: Parser) -> ExitStatus:
    _add_arguments(parser)
    arguments = parser.parse()
    for engine in arguments.engines:
        if engine not in SWITCHED_OFF:
            find_tool(engine, arguments.quak).version()  # A missing peer is refused before the run.
    setup = Setup(
        arguments.engines,
        _timeout(arguments),
        arguments.max_length,
        arguments.quak,
        arguments.certify,
        arguments.max_work,
    )
    tally = run.Tally()
    findings = run.crosscheck(_announced(_questions(arguments)), setup, arguments.out, tally)
    try:
        while finding := _await(findings):
            _print_finding(finding)
    finally:
        if tally.questions:  # Also after Ctrl-C.
            _print_tally(tally, [e for e in setup.engines if setup.certifies and e not in PEERS])
    return ExitStatus.FAILS if tally.disagreements else ExitStatus.OK


def _add_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASES.csv", help="lists of cases (default: random ones)")
    add(
        "--engines",
        type=_engines,
        default=_ENGINES,
        metavar="E,…",
        help=f"also spot, quak, abc, techniques (default: {_ENGINES})",
    )
    add("--quak", metavar="PATH", help="QuAK's binary, for the engine quak")
    add("--timeout", type=seconds, metavar="S", help="for each answer (default: 10, or 1 for random cases)")
    add("--max-length", type=count, default=4, metavar="K", help="for the lasso searches (default: 4)")
    add("--max-work", type=count, metavar="N", help="for each answer about a system, in nominal microseconds")
    add("--certify", action="store_true", help="make and check a certificate for every answer")
    add("--out", type=Path, default="disagreements", metavar="DIR", help="(default: disagreements)")
    add = parser.add_argument_group("random cases").add_argument
    add("--count", type=count, metavar="N", help=f"how many (default: {_COUNT})")
    add("--seed", type=seed, metavar="N", help="the same seed gives the same cases (default: 0)")
    add("--problems", type=_problems, metavar="P,…", help="commands such as included,safe (default: all)")
    add("--values", type=_functions, metavar="VF,…", help="value functions (default: every kind)")
    add("--kinds", type=_kinds, metavar="K,…", help=f"of {', '.join(KINDS)} (default: all)")


def _names(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in text.split(",")))


def _engines(text: str) -> list[str]:
    return _names(",".join(",".join(SWITCHED_OFF) if name == "techniques" else name for name in _names(text)))


def _problems(text: str) -> list[str]:
    return _among(ALL_PROBLEMS, text, "problem")


def _kinds(text: str) -> list[str]:
    return _among(list(KINDS), text, "kind")


def _among(choices: Sequence[str], text: str, what: str) -> list[str]:
    for name in (names := _names(text)):
        if name not in choices:
            raise InputError(f"there is no {what} {quoted(name)}; {suggestion(name, choices)}")
    return names


def _functions(text: str) -> list[ValueFunction]:
    return list(map(ValueFunction.parse, _names(text)))


def _timeout(arguments: Namespace) -> float:
    """Random cases take milliseconds, but for the few undecidable ones that would use all the time given."""
    default = 10 if arguments.cases else 1
    return default if arguments.timeout is None else float(arguments.timeout)


def _questions(arguments: Namespace) -> Iterator[LoadedCase]:
    if not arguments.cases:
        problems, functions = arguments.problems or ALL_PROBLEMS, arguments.values or FUNCTIONS
        kinds = arguments.kinds or [kind for kind in KINDS if kind != "conditions" or LIM_SUP in functions]
        return random_questions(arguments.seed or 0, arguments.count or _COUNT, problems, functions, kinds)
    for flag in _RANDOM_FLAGS:
        if getattr(arguments, flag) is not None:
            raise InputError(f"--{flag} is for random cases; leave it out, or the list of cases")
    return run.given_questions(read_cases(*arguments.cases))


def _announced(questions: Iterable[LoadedCase]) -> Iterator[LoadedCase]:
    """Put each question's name on the progress line."""
    for question in questions:
        if tell := observer.get():
            tell("case", question.name)
        yield question


def _await(findings: Iterator[run.Discrepancy]) -> run.Discrepancy | None:
    """The progress line is erased before a finding is printed."""
    with showing_progress(verbose=False):
        return next(findings, None)


def _print_finding(finding: run.Discrepancy) -> None:
    print(f"{finding.name}: {finding.description}")
    if saved := finding.saved:
        size = sum(automaton._given.graph.edges for automaton in automata_in(saved.question.automata))
        is_of_system = any(subject._mentions_system for subject in saved.question.automata)
        print(f"  {'shrunk' if is_of_system else 'at ' + counted(size, 'transition')}: {saved.description}")
        print(f"  {saved.command}")
    sys.stdout.flush()


def _print_tally(tally: run.Tally, certifying: Sequence[str]) -> None:
    width = max(map(len, tally.statuses))
    print(f"{'':<{width}}" + "".join(f"{status:>{len(status) + 3}}" for status in STATUSES))
    for engine, counts in tally.statuses.items():
        print(f"{engine:<{width}}" + "".join(f"{counts[status]:>{len(status) + 3}}" for status in STATUSES))
    for engine in certifying:
        print(f"{engine}: {tally.certified[engine]} of {tally.certifiable[engine]} answers certified")
    unchecked = f", witnesses unchecked: {tally.unchecked_witnesses}" if tally.unchecked_witnesses else ""
    print(f"questions: {tally.questions}, disagreements: {tally.disagreements}{unchecked}")
