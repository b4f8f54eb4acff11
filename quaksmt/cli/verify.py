"""`quaksmt verify`."""

import time
from functools import partial

import quaksmt as qs
from quaksmt.cli.answers import indented, json_text, verdict_record
from quaksmt.cli.asking import ask, deliver, parse_question
from quaksmt.cli.inputs import Inputs
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.systems import add_reading
from quaksmt.model.columns import aligned
from quaksmt.model.errors import printable
from quaksmt.model.results import ANSWER_WORDS, Verdict


def verify(parser: Parser) -> ExitStatus:
    parser.add_argument("first", metavar="FILE", help="a system, or - for standard input")
    parser.add_repeated("--property", "NAME", "check only these of its properties")
    parser.add_repeated("--ltl", "FORMULA", "check these instead (needs Spot)")
    add_reading(parser)
    inputs, start = Inputs(arguments := parse_question(parser, proves_safety=True)), time.perf_counter()
    question = partial(qs.verify, properties=arguments.property, ltl=arguments.ltl)
    unknown = Verdict(holds=None, engine=arguments.engine)
    verdict = ask(question, lambda: [inputs.unmeasured()], arguments, unknown)

    def as_text(verdict: Verdict) -> str:
        if not arguments.json:
            return _text(verdict)
        properties = [own._asdict() for own in verdict.properties]
        return json_text({**verdict_record(verdict, time.perf_counter() - start), "properties": properties})

    deliver(verdict, inputs, as_text)
    return ExitStatus.of(verdict.holds)


def _text(verdict: Verdict) -> str:
    """A headline, a line for each property, and the witness for the first that fails."""
    if not verdict.properties:
        return f"unknown: {verdict.reason}"
    alike = [own for own in verdict.properties if own.holds is verdict.holds]
    witness, rows = verdict.witness, []
    for own in verdict.properties:
        answer = ANSWER_WORDS[own.holds]
        if own.holds is None:
            answer += f": {own.reason}"
        elif own is alike[0] and isinstance(witness, qs.Execution):
            answer += f" in step {len(witness.stem) - 1}" if witness.is_finite else " on the execution below"
        rows.append((printable(own.name), answer))
    noun = "property" if len(rows) == 1 else "properties"
    blocks = [f"{ANSWER_WORDS[verdict.holds]}: {len(alike)} of {len(rows)} {noun}", indented(aligned(rows))]
    if isinstance(witness, qs.Execution):
        # Only the table, since a path to a bad state need not go on.
        blocks.append(indented(str(witness._table())))
    return "\n".join(blocks)
