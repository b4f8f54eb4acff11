"""`verify`: the properties that a file states, or formulas that every execution must satisfy."""

import time
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Unpack

from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import InputError, LimitError, UnsupportedError, nearest, quoted
from quaksmt.model.results import PropertyResult, Verdict
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.system import System
from quaksmt.model.systems.transition_system import Property
from quaksmt.problems.asking import prepared, time_for_caveats, warn_of_witness
from quaksmt.subjects.systems.properties import Finding, decide
from quaksmt.subjects.systems.vacuity import why_no_execution


def verify(
    system: System,
    *,
    properties: str | Iterable[str] = (),
    ltl: str | Iterable[str] = (),
    **keywords: Unpack[Keywords],
) -> Verdict:
    """Do the file's own properties hold, or those of them that are named; or else all the `ltl` formulas?

    A bad state or an assertion fails if a finite path reaches it, and a justice property if an execution
    meets it. The verdict lists them in `properties`, and its witness is for the first that fails.

    >>> import quaksmt as qs
    >>> toggle = qs.loads("aag 1 0 1 0 0 2\\n2 3\\n2\\n0\\nb0 raised\\nb1 never\\n")
    >>> [(own.name, own.holds) for own in qs.verify(toggle).properties]
    [('raised', False), ('never', True)]
    """
    _require_system(system)
    start, (_, options) = time.monotonic(), prepared(keywords, system)
    names, formulas = _texts(properties, "property"), _texts(ltl, "formula")
    if names and formulas:
        raise InputError("formulas are checked in place of the file's properties; give one or the other")
    chosen: list[Property] = []
    if formulas:
        names, findings = formulas, [_checked_formula(system, formula, options) for formula in formulas]
    else:
        chosen = chosen_properties(system, names)
        with scheduled(options):
            names, findings = [own.name for own in chosen], decide(system, chosen, options)
    if any(finding.holds for finding in findings) and (formulas or system._conditions or system._assumptions):
        with suppress(LimitError, UnsupportedError), scheduled(time_for_caveats(options, start), grace=0):
            if why := why_no_execution(system):
                warnings.warn(why, stacklevel=2)
    verdict = _verdict(names, findings)
    warn_of_witness(verdict)
    if options.certifies:
        from quaksmt.problems.system_proofs import with_safety_certificate

        return with_safety_certificate(verdict, system, dict(zip(chosen, findings, strict=False)), options)
    return verdict


def _require_system(system: object) -> None:
    if not isinstance(system, System):
        raise InputError(
            f"{quoted(system)} is no system; verify takes a model or a circuit, as load reads it"
        )


def _texts(given: str | Iterable[str] | None, noun: str) -> list[str]:
    texts = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if strays := [text for text in texts if not isinstance(text, str) and text is not None]:
        raise InputError(f"{quoted(strays[0])} is no {noun}; give its text")
    return [text for text in dict.fromkeys(texts) if text is not None]


def chosen_properties(system: System, given: str | Iterable[str]) -> list[Property]:
    """The properties of the system that have these names, or all if none is given."""
    _require_system(system)
    stated, names = system._source.properties(), _texts(given, "property")
    if not stated:
        name = system._origin.path or "this system"
        raise InputError(f"{name} states no property; give a formula with --ltl, or ask for a value with top")
    known = [name for own in stated for name in (own.name, own.position) if name]
    for name in names:
        if name not in known:
            raise InputError(f"there is no property {quoted(name)}; {nearest(name, known)}")
    chosen = [own for own in stated if not names or own.name in names or own.position in names]
    if system._assumptions and not all(own.is_liveness for own in chosen):
        raise UnsupportedError(
            "a bad state is about finite paths, which a language does not restrict; assume a condition with "
            "--assume, or state the property with --ltl"
        )
    return chosen


def _checked_formula(system: System, formula: str, options: Options) -> Finding:
    from quaksmt.formats.ltl import ltl

    kind, _ = prepared({"engine": options.engine}, system)
    try:
        with scheduled(options):
            names = set(system._names())
            # It is first read as it stands, so that an error shows the user's own text.
            system._require_readable(ltl(formula, names))
            breaking = system._assuming(ltl(f"!({formula})", names)).measure("1", "LimSup")
            broken = kind.is_nonempty(breaking, Fraction(1), options)
    except LimitError as error:
        return Finding(None, options.engine, str(error))
    holds = None if broken.holds is None else not broken.holds
    assert isinstance(broken.witness, Execution | None)
    return Finding(holds, broken.engine, broken.reason, broken.witness)


def _verdict(names: Sequence[str], findings: Sequence[Finding]) -> Verdict:
    results = tuple(
        PropertyResult(name, own.holds, own.reason) for name, own in zip(names, findings, strict=True)
    )
    failing, unknown = ([own for own in findings if own.holds is holds] for holds in (False, None))
    holds, engine, reason, witness, _ = (failing or unknown or findings)[0]
    return Verdict(holds=holds, engine=engine, reason=reason, witness=witness, properties=results)
