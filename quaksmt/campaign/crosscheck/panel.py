"""Putting one question to several engines, and finding fault with their answers."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from quaksmt import reference
from quaksmt.campaign.crosscheck.claims import Claim, ask_engine, ask_peer, ask_reference, stated
from quaksmt.campaign.crosscheck.witnesses import Examiner
from quaksmt.campaign.question import Question
from quaksmt.campaign.tools import PEERS, find_tool
from quaksmt.model.errors import UnsupportedError

REFEREE = "the reference"
_LIST = "the list"


class Panel(NamedTuple):
    """Who is asked beside the reference, and within what limits."""

    engines: Sequence[str]
    timeout: float
    """For each answer, and for the check of each witness."""
    max_length: int
    quak: str | os.PathLike[str] | None = None
    certifies: bool = False


class Disagreement(NamedTuple):
    engines: tuple[str, ...]
    """Those that it takes to see it."""
    description: str


class Hearing(NamedTuple):
    claims: dict[str, Claim]
    """By engine, with the reference's under `REFEREE`."""
    disagreement: Disagreement | None
    unchecked: int
    """Witnesses that the reference could not evaluate, for want of time, for too many propositions, or since
    they are not lassos."""


def hear(question: Question, panel: Panel) -> Hearing:
    claims = {REFEREE: ask_reference(question, panel.timeout)}
    claims |= {engine: _ask(engine, question, panel) for engine in panel.engines}
    examiner = Examiner(question)
    found, unchecked = list(_faults(question, claims)), 0
    for engine in claims:
        try:
            with reference.until(time.monotonic() + panel.timeout):
                owes_evidence = engine not in PEERS and (engine != REFEREE or claims[engine].witness)
                objection = examiner.objection(claims[engine]) if owes_evidence else None
        except (TimeoutError, UnsupportedError):
            objection, unchecked = None, unchecked + 1
        if objection:
            found.append(((engine,), f"{engine} {objection}"))
    found += _contradictions(_other_claims(question, claims, examiner, panel.timeout) | claims)
    if not found:
        return Hearing(claims, None, unchecked)
    parties, description = found[0]
    engines = tuple(engine for engine in panel.engines if engine in parties)
    return Hearing(claims, Disagreement(engines or tuple(panel.engines), description), unchecked)


def _ask(engine: str, question: Question, panel: Panel) -> Claim:
    if engine in PEERS:
        return ask_peer(question, find_tool(engine, panel.quak), panel.timeout)
    return ask_engine(
        question,
        engine=engine,
        timeout=panel.timeout,
        max_length=panel.max_length,
        certificate=panel.certifies,
    )


def _faults(question: Question, claims: dict[str, Claim]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Our own engines that break down, or that refuse what they should not, or the other way round."""
    for engine, claim in claims.items():
        if engine in PEERS:
            continue
        if claim.status == "error":
            yield (engine,), f"{engine} raises {claim.note}"
        elif engine == "auto" and claim.status == "unsupported" and _answers(claims[REFEREE]):
            yield (engine,), f"{engine} refuses ({claim.note}), and {REFEREE} says {claims[REFEREE]}"
        elif question.expected == "refused" and _answers(claim):
            yield (engine,), f"{engine} says {claim}, and {_LIST} expects a refusal"


def _other_claims(
    question: Question, claims: dict[str, Claim], examiner: Examiner, timeout: float
) -> dict[str, Claim]:
    """What else is known: the expected answer, and where the reference has none, what short words show."""
    others = {}
    if question.expected not in ("", "refused"):
        others[_LIST] = stated(question.expected)
    if not _answers(claims[REFEREE]) and not any(claim.status == "fails" for claim in claims.values()):
        with suppress(TimeoutError, UnsupportedError), reference.until(time.monotonic() + timeout):
            claim = examiner.short_word_claim()
            others[f"the word {claim.witness}"] = claim
    return others


def _contradictions(claims: dict[str, Claim]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Those with the reference first, since they tell best who is wrong."""
    for one, other in sorted(combinations(claims, 2), key=lambda pair: (_LIST in pair, REFEREE not in pair)):
        if claims[one].contradicts(claims[other]):
            yield (one, other), f"{other} says {claims[other]}, and {one} says {claims[one]}"


def _answers(claim: Claim) -> bool:
    return claim.status in ("holds", "fails", "value")
