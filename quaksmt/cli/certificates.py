"""`--certificate`, and `quaksmt check`."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial

import quaksmt as qs
from quaksmt.cli.arguments import add_timeout, threshold
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, add_pair
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain
from quaksmt.cli.systems import add_reading
from quaksmt.formats.files import output_file
from quaksmt.model.certificate import VERIFY
from quaksmt.model.errors import InputError, LimitError
from quaksmt.model.numbers import spell


def add_certificate(parser: Parser, *, may_be_aiger: bool = False) -> None:
    parser.add_argument(
        "--certificate",
        type=partial(_output, may_be_aiger=may_be_aiger),
        metavar="FILE",
        help="write a proof of the answer, for `quaksmt check`",
    )


def _output(path: str, *, may_be_aiger: bool) -> str:
    from quaksmt.formats import certificates

    if path == "-":
        raise InputError("standard output is for the answer; give a file")
    if not may_be_aiger:
        certificates.require_json_name(path)
    if certificates.is_for_aiger(path):
        output_file(certificates.model_path(path))
    return output_file(path)


def _export_folder(folder: str) -> str:
    for name in "model.aig", "model.aag", "witness.aig", "witness.aag":
        output_file(f"{folder}/{name}")
    return folder


def save_certificate(answer: qs.Verdict | qs.Extremum, arguments: Namespace) -> None:
    if (path := getattr(arguments, "certificate", None)) is None:
        return
    if answer.certificate is None:
        complain(f"no certificate was written: {answer.uncertified or answer.reason}")
        return
    from quaksmt.formats import certificates

    qs.dump(answer.certificate, path)
    if answer.certificate._model is not None and certificates.is_for_aiger(path):
        complain(f"note: the proof is about the circuit in {certificates.model_path(path)}")


def check(parser: Parser) -> ExitStatus:
    from quaksmt.formats import certificates
    from quaksmt.problems.certificates import OPERANDS

    parser.add_argument("certificate", metavar="FILE", help="the certificate")
    parser.add_argument(
        "question", choices=list(OPERANDS), metavar="CLAIM", help="a command, with its arguments"
    )
    _add_options(parser)
    parser.epilog = (
        "As in: check proof.json included A B --value Sup. Add --fails to claim that the answer is no, "
        "or --equals V to claim a top or bottom value."
    )
    claim_ends = next((at + 1 for at, word in enumerate(parser.words) if at and word in OPERANDS), 2)
    parser.words, words = parser.words[:claim_ends], parser.words[claim_ends:]
    outer = parser.parse()
    question, shape = outer.question, OPERANDS[outer.question]
    inner = _claim_parser(Parser(words, prog=f"{parser.prog} FILE {question}"), question, shape)
    arguments = inner.parse()
    certificate, inputs = certificates.read(outer.certificate), Inputs(arguments)
    try:
        operands = _operands(inputs, question, shape)
        verdict = qs.check(
            certificate,
            question,
            *operands,
            answer=arguments.answer,
            properties=getattr(arguments, "property", ()),
            export=arguments.export or outer.export,
            timeout=arguments.timeout or outer.timeout,
        )
    except LimitError as error:
        verdict = qs.Verdict(holds=None, engine="checker", reason=str(error))
    if verdict.holds is None:
        print(f"unknown: {verdict.reason}")
    elif not verdict.holds:
        is_opposite = arguments.answer is True and certificate.content["answer"] == "fails"
        print(f"rejected: {verdict.reason}{'; add --fails to check that' if is_opposite else ''}")
    elif verdict.values:
        print(f"proved: {question} is {spell(verdict.values[0])}")
    else:
        print(f"proved: {question} {'holds' if arguments.answer else 'fails'}")
    return ExitStatus.of(verdict.holds)


def _add_options(parser: Parser) -> None:
    """Add the flags of `check` itself, which may stand before the claim or in it."""
    parser.add_argument(
        "--export",
        type=_export_folder,
        metavar="FOLDER",
        help="write the two circuits of a proof about a system",
    )
    add_timeout(parser)


def _claim_parser(parser: Parser, question: str, shape: str) -> Parser:
    add = parser.add_argument
    if question == VERIFY:
        add("first", metavar="SYSTEM", help="the file of a system")
        parser.add_repeated("--property", "NAME", "claim only these of its properties")
        add_reading(parser)
    else:
        (add_pair if shape == "AB" else add_automaton)(parser)
    if shape == "AV":
        add("threshold", type=threshold, metavar="V", help="a number")
    add_given(parser)
    if question in ("top", "bottom"):
        add("--equals", dest="answer", metavar="V", help="claim this value (default: the certificate's)")
    else:
        add("--fails", dest="answer", action="store_false", help="claim that it fails")
    _add_options(parser)
    return parser


def _operands(inputs: Inputs, question: str, shape: str) -> Sequence[object]:
    if question == VERIFY:
        return [inputs.unmeasured()]
    if shape == "AB":
        return inputs.pair()
    return [inputs.first(), inputs.arguments.threshold] if shape == "AV" else [inputs.first()]
