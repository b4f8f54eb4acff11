"""`quaksmt verify`."""

import time
from functools import partial

import quaksmt as qs
from quaksmt.cli.answers import indented, json_text, verdict_record
from quaksmt.cli.asking import ask, deliver, parse_question, searching
from quaksmt.cli.inputs import Inputs
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import Status
from quaksmt.cli.systems import add_reading
from quaksmt.model.columns import aligned
from quaksmt.model.errors import LimitError, printable
from quaksmt.model.results import Verdict

_ANSWERS = {True: "holds", False: "fails", None: "unknown"}


def verify(parser: Parser) -> Status:
    add_verified(parser)
    inputs, start = Inputs(arguments := parse_question(parser, proves_safety=True)), time.perf_counter()
    try:
        with searching(arguments):
            question = partial(qs.verify, properties=arguments.property, ltl=arguments.ltl)
            verdict = ask(arguments, question, inputs.unmeasured())
    except LimitError as error:
        verdict = Verdict(holds=None, engine=arguments.engine, reason=str(error))

    def as_text(verdict: Verdict) -> str:
        if not arguments.json:
            return _text(verdict)
        properties = [own._asdict() for own in verdict.properties]
        return json_text({**verdict_record(verdict, time.perf_counter() - start), "properties": properties})

    deliver(verdict, inputs, as_text)
    return Status.of(verdict.holds)


def add_verified(parser: Parser) -> None:
    """Add the arguments that name a system, and the properties to check."""
    add = parser.add_argument
    add("first", metavar="FILE", help="a system, or - for standard input")
    add("--property", action="append", default=[], metavar="NAME", help="check only these of its properties")
    add("--ltl", action="append", default=[], metavar="FORMULA", help="check these instead (needs Spot)")
    add_reading(parser)


def _text(verdict: Verdict) -> str:
    """A headline, a line for each property, and the witness for the first that fails."""
    if not verdict.properties:
        return f"unknown: {verdict.reason}"
    alike = [own for own in verdict.properties if own.holds is verdict.holds]
    witness, rows = verdict.witness, []
    for own in verdict.properties:
        answer = _ANSWERS[own.holds]
        if own.holds is None:
            answer += f": {own.reason}"
        elif own is alike[0] and isinstance(witness, qs.Execution):
            answer += f" in step {len(witness.stem) - 1}" if witness.is_finite else " on the execution below"
        rows.append((printable(own.name), answer))
    noun = "property" if len(rows) == 1 else "properties"
    blocks = [f"{_ANSWERS[verdict.holds]}: {len(alike)} of {len(rows)} {noun}", indented(aligned(rows))]
    if isinstance(witness, qs.Execution):
        # Only the table, since a path to a bad state need not go on.
        blocks.append(indented(str(witness._table())))
    return "\n".join(blocks)
