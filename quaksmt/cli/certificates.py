"""`--certificate`, and `quaksmt check`."""

from argparse import Namespace

import quaksmt as qs
from quaksmt.cli.arguments import threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import Status
from quaksmt.cli.streams import complain
from quaksmt.formats.files import output_file
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import spell


def add_certificate(parser: Parser) -> None:
    parser.add_argument(
        "--certificate", type=_output, metavar="FILE", help="write a proof of the answer, for `quaksmt check`"
    )


def _output(path: str) -> str:
    if path == "-":
        raise InputError("standard output is for the answer; give a file")
    return output_file(path)


def save_certificate(answer: qs.Verdict | qs.Extremum, arguments: Namespace) -> None:
    if (path := getattr(arguments, "certificate", None)) is None:
        return
    if answer.certificate is None:
        complain(f"no certificate was written: {answer.uncertified or answer.reason}")
    else:
        qs.dump(answer.certificate, path)


def check(parser: Parser) -> Status:
    from quaksmt.formats import certificates
    from quaksmt.problems.certificates import OPERANDS

    parser.add_argument("certificate", metavar="FILE", help="the certificate")
    parser.add_argument(
        "question", choices=list(OPERANDS), metavar="CLAIM", help="a command, with its arguments"
    )
    parser.epilog = (
        "As in: check proof.json included A B --value Sup. Add --fails to claim that the answer is no, "
        "or --equals V to claim a top or bottom value."
    )
    parser.words, words = parser.words[:2], parser.words[2:]
    outer = parser.parse()
    shape, inner = OPERANDS[outer.question], Parser(words, prog=f"{parser.prog} FILE {outer.question}")
    (add_pair if shape == "AB" else add_automaton)(inner)
    if shape == "AV":
        inner.add_argument("threshold", type=threshold, metavar="V", help="a number")
    add_given(inner)
    if outer.question in ("top", "bottom"):
        inner.add_argument(
            "--equals", dest="answer", metavar="V", help="claim this value (default: the certificate's)"
        )
    else:
        inner.add_argument("--fails", dest="answer", action="store_false", help="claim that it fails")
    arguments = inner.parse()
    certificate, inputs = certificates.read(outer.certificate), Inputs(arguments)
    operands = (
        inputs.pair()
        if shape == "AB"
        else (inputs.first(), *[getattr(arguments, "threshold", 0)] * (shape == "AV"))
    )
    verdict = qs.check(certificate, outer.question, *operands, answer=arguments.answer)
    if not verdict.holds:
        is_opposite = arguments.answer is True and certificate.content["answer"] == "fails"
        print(f"rejected: {verdict.reason}" + "; add --fails to check that" * is_opposite)
        return Status.FAILS
    claim = f"is {spell(verdict.values[0])}" if verdict.values else "holds" if arguments.answer else "fails"
    print(f"proved: {outer.question} {claim}")
    return Status.OK
