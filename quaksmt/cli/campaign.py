"""`quaksmt campaign run` and `quaksmt campaign report`."""

import shlex
import sys
from collections import Counter

from quaksmt import campaign as campaigns
from quaksmt.campaign.tools import PEERS
from quaksmt.cli.arguments import count, seconds
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.engines.options import ALL_ENGINES
from quaksmt.model.errors import InputError, quoted

_STEPS = {
    "run": "run every case through every engine, or resume doing so",
    "report": "print the table, and write it with the plots; exit 1 if answers disagree",
}


def campaign(parser: Parser) -> ExitStatus:
    listed = "; ".join(f"{step}: {summary}" for step, summary in _STEPS.items())
    parser.add_argument("step", choices=list(_STEPS), help=listed)
    parser.words, words = parser.words[:1], parser.words[1:]
    step = parser.parse().step
    inner = Parser(words, prog=f"{parser.prog} {step}", description=_STEPS[step])
    return _run(inner) if step == "run" else _report(inner)


def _run(parser: Parser) -> ExitStatus:
    parser.add_argument("cases", nargs="+", metavar="CASES.csv", help="one or more lists of cases")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--timeout", required=True, type=seconds, metavar="S", help="the seconds for each job"
    )
    parser.add_argument(
        "--memory", metavar="SIZE", help="the memory for each job, as in 8G (default: no limit)"
    )
    choices = ", ".join(ALL_ENGINES + PEERS)
    parser.add_argument("--engines", default="auto", metavar="E,...", help=f"of {choices} (default: auto)")
    parser.add_argument(
        "--only", action="append", metavar="PATTERN", help="only this family, or the cases whose names fit"
    )
    parser.add_argument("--checkouts", metavar="DIR", help="the folder with the repositories that cases name")
    parser.add_argument("--spot", metavar="PYTHON", help="a Python that has Spot (default: this one)")
    parser.add_argument("--quak", metavar="PATH", help="QuAK's binary, where the workers find it")
    parser.add_argument(
        "--certify", action="store_true", help="make, check and keep a certificate for every answer"
    )
    parser.add_argument("--workers", type=count, metavar="N", help="jobs at a time, here (default: 1)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    arguments = parser.parse()
    statuses = Counter(outcome.status for outcome in campaigns.run(**vars(arguments)).values())
    print(", ".join(f"{number} {status}" for status, number in sorted(statuses.items())))
    print(f"Next: quaksmt campaign report {shlex.quote(arguments.out)}", file=sys.stderr)
    return ExitStatus.OK


def _report(parser: Parser) -> ExitStatus:
    parser.add_argument("folder", metavar="DIR", help="the folder of a campaign, finished or not")
    parser.add_argument("--out", metavar="OTHER", help="the folder for the report (default: DIR)")
    parser.add_argument("--engines", metavar="E,...", help="which engines to show, in order (default: all)")
    parser.add_repeated("--rename", "E=NAME", "what to call an engine", _renaming)
    arguments = parser.parse()
    report = campaigns.report(
        arguments.folder, out=arguments.out, engines=arguments.engines, rename=dict(arguments.rename)
    )
    print(report.text, end="", flush=True)
    names = ", ".join(file.name for file in report.files)
    print(f"Wrote {names} in {report.files[0].parent}", file=sys.stderr)
    return ExitStatus.FAILS if report.disagreements else ExitStatus.OK


def _renaming(text: str) -> tuple[str, str]:
    engine, _, name = map(str.strip, text.partition("="))
    if not name:
        raise InputError(f"{quoted(text)} gives no name; write it like auto=quaksmt")
    return engine, name
