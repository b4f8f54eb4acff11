"""Putting one question to several engines, and comparing their answers with those of the reference."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from math import inf
from typing import NamedTuple

from quaksmt import reference
from quaksmt.campaign.crosscheck.claims import ClaimedAnswer, ask_engine, ask_peer, ask_reference, stated
from quaksmt.campaign.crosscheck.techniques import SWITCHED_OFF, techniques_of
from quaksmt.campaign.crosscheck.witnesses import WitnessChecker
from quaksmt.campaign.question import LoadedCase
from quaksmt.campaign.tools import PEERS, find_tool
from quaksmt.engines.portfolio import work_limit
from quaksmt.model.errors import InputError, UnsupportedError

REFERENCE = "the reference"
_CASE_LIST = "the list"


class Setup(NamedTuple):
    """The engines and peers that are compared with the reference, and their limits."""

    engines: Sequence[str]
    timeout: float
    """Seconds for each answer, and for the check of each witness."""
    max_length: int
    quak: str | os.PathLike[str] | None = None
    certifies: bool = False
    max_work: int | None = None
    """Nominal microseconds for each engine on a question about a system."""


class Disagreement(NamedTuple):
    engines: tuple[str, ...]
    """The engines that must be run to see it."""
    description: str


class ComparedAnswers(NamedTuple):
    claims: dict[str, ClaimedAnswer]
    """By engine, with the reference's under `REFERENCE`."""
    disagreement: Disagreement | None
    unchecked: int
    """Witnesses that the reference could not evaluate, for want of time, for too many propositions, or since
    they are not lassos."""


def compare_answers(question: LoadedCase, setup: Setup) -> ComparedAnswers:
    """Ask the reference and each engine, check their witnesses, and report the first disagreement."""
    claims = {REFERENCE: ask_reference(question, setup.timeout)}
    claims |= {engine: _ask(engine, question, setup) for engine in setup.engines}
    checker = WitnessChecker(question)
    found, unchecked = list(_errors_and_refusals(question, claims)), 0
    for engine in claims:
        try:
            with reference.until(time.monotonic() + setup.timeout):
                needs_check = engine not in PEERS and (engine != REFERENCE or claims[engine].witness)
                fault = checker.find_fault(claims[engine]) if needs_check else None
        except (TimeoutError, UnsupportedError):
            fault, unchecked = None, unchecked + 1
        except InputError as error:
            fault = f"gives a witness that the reference refuses: {error}"
        if fault:
            found.append(((engine,), f"{engine} {fault}"))
    found += _contradictions(_other_claims(question, claims, checker, setup.timeout) | claims)
    if not found:
        return ComparedAnswers(claims, None, unchecked)
    parties, description = found[0]
    engines = tuple(engine for engine in setup.engines if engine in parties)
    return ComparedAnswers(claims, Disagreement(engines or tuple(setup.engines), description), unchecked)


def _ask(engine: str, question: LoadedCase, setup: Setup) -> ClaimedAnswer:
    if engine in PEERS:
        return ask_peer(question, find_tool(engine, setup.quak), setup.timeout)
    if engine in SWITCHED_OFF and not any(subject._mentions_system for subject in question.automata):
        return ClaimedAnswer("unsupported", note="a technique is for systems")
    with techniques_of(engine), work_limit(setup.max_work or inf):
        return ask_engine(
            question,
            engine="auto" if engine in SWITCHED_OFF else engine,
            timeout=setup.timeout,
            max_length=setup.max_length,
            certificate=setup.certifies,
        )


def _errors_and_refusals(
    question: LoadedCase, claims: dict[str, ClaimedAnswer]
) -> Iterator[tuple[tuple[str, ...], str]]:
    """Describe each engine of ours that raises an error, refuses a question that it should answer, or answers
    one that it should refuse."""
    for engine, claim in claims.items():
        if engine in PEERS:
            continue
        if claim.status == "error":
            yield (engine,), f"{engine} raises {claim.note}"
        elif engine == "auto" and claim.status == "unsupported" and claims[REFERENCE].is_decided:
            yield (engine,), f"{engine} refuses ({claim.note}), and {REFERENCE} says {claims[REFERENCE]}"
        elif question.expected == "refused" and claim.is_decided:
            yield (engine,), f"{engine} says {claim}, and {_CASE_LIST} expects a refusal"


def _other_claims(
    question: LoadedCase, claims: dict[str, ClaimedAnswer], checker: WitnessChecker, timeout: float
) -> dict[str, ClaimedAnswer]:
    """Collect the expected answer and, where the reference has none, what the shortest words show."""
    others = {}
    if question.expected not in ("", "refused"):
        others[_CASE_LIST] = stated(question.expected)
    if not claims[REFERENCE].is_decided and not any(claim.status == "fails" for claim in claims.values()):
        with suppress(TimeoutError, UnsupportedError), reference.until(time.monotonic() + timeout):
            claim = checker.short_word_claim()
            others[f"the word {claim.witness}"] = claim
    return others


def _contradictions(claims: dict[str, ClaimedAnswer]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Describe each pair of claims that contradict each other. Pairs with the reference come first, since
    they tell best who is wrong."""
    for one, other in sorted(
        combinations(claims, 2), key=lambda pair: (_CASE_LIST in pair, REFERENCE not in pair)
    ):
        if claims[one].contradicts(claims[other]):
            yield (one, other), f"{other} says {claims[other]}, and {one} says {claims[one]}"
