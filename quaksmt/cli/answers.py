"""Answers as text and as JSON."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import isinf
from typing import cast

from quaksmt.formats.decimals import rounded
from quaksmt.model.columns import aligned
from quaksmt.model.growing import GrowingWord, Word, letters_in
from quaksmt.model.numbers import Value, spell
from quaksmt.model.results import Extremum, Verdict, Witness
from quaksmt.model.work import checkpoint

Row = tuple[str, str]

_MOST_CALLS = 20
_CAUSES = {
    "starvation": "a request is never granted",
    "unbounded": "every request is granted, but after ever longer waits",
}


def print_table(rows: Sequence[Row]) -> None:
    print(aligned(rows))


def shown(value: Value, digits: int | None) -> str:
    """The exact value, and beside a fraction its decimal with so many `digits` after the point.

    >>> shown(Fraction(7, 3), 2), shown(Fraction(5, 2), 2), shown(Fraction(3), 2)
    ('7/3 ≈ 2.33', '5/2 = 2.50', '3')
    """
    if digits is None or isinstance(value, float) or value.denominator == 1:
        return spell(value)
    return f"{spell(value)} {'≈' if 10**digits % value.denominator else '='} {rounded(value, digits)}"


def answer_text(
    headline: str, answer: Verdict | Extremum, values: Sequence[tuple[str, Value]], digits: int | None
) -> str:
    """A line for the answer, and below it the witness with its named `values`, its atoms and its calls."""
    rows = list[Row]()
    if answer.index is not None:
        rows.append(("index", str(answer.index)))
    if isinstance(answer, Extremum) and answer.cause is not None:
        rows.append(("cause", f"{answer.cause}: {_CAUSES[answer.cause]}"))
    if (witness := answer.witness) is None:
        return f"{headline}\n{indented(aligned(rows))}" if rows else headline
    rows += [(name, shown(value, digits)) for name, value in (*values, *answer.atoms.items())]
    for child, start, end, value in answer.calls[:_MOST_CALLS]:
        ending = "ends as late as it likes" if end is None else f"ends at {end}"
        rows.append((f"call at {start}", f"child {child} {ending} and returns {shown(value, digits)}"))
    if len(answer.calls) > _MOST_CALLS:
        rows.append(("more calls", f"{len(answer.calls) - _MOST_CALLS}, which --json lists"))
    if isinstance(witness, Word):
        blocks = [aligned([("word", str(witness)), *rows, ("as flags", word_flags(witness))])]
    else:
        blocks = [aligned(rows), str(witness)]
    return "\n".join([headline, *(indented(block) for block in blocks if block)])


def indented(text: str) -> str:
    return "  " + text.replace("\n", "\n  ")


def word_flags(word: Word) -> str:
    """The arguments that give `word` to `quaksmt eval`, quoted for a shell."""
    from shlex import join

    if isinstance(word, GrowingWord):
        is_plain = all(name.split() == [name] and set(name).isdisjoint("(){") for name in letters_in(word))
        return join([f"--witness={word if is_plain else json_text(_word_record(word) or {})}"])
    flags = []
    for flag, letters in (("--stem", word.stem), ("--loop", word.loop)):
        if any(letter.startswith("-") for letter in letters):
            flags += [f"{flag}={letter}" for letter in letters]
        elif letters:
            flags += [flag, *letters]
    return join(flags)


def print_json(record: Mapping[str, object], digits: int | None = None) -> None:
    print(json_text(record, digits))


def json_text(record: Mapping[str, object], digits: int | None = None) -> str:
    """The record on one line. Values become strings, since JSON's numbers are neither exact nor infinite.

    With `digits`, the key "decimal" has them all again, rounded.
    """
    import json

    if digits is not None:
        decimals = {key: _decimals(entry, digits) for key, entry in record.items()}
        record = {**record, "decimal": {key: entry for key, entry in decimals.items() if entry}}
    return json.dumps(_with_spelt_infinities(record), default=spell)


def _decimals(entry: object, digits: int) -> object:
    if isinstance(entry, tuple):
        return [rounded(value, digits) for value in entry]
    is_value = isinstance(entry, Fraction) or (isinstance(entry, float) and isinf(entry))
    return rounded(cast(Value, entry), digits) if is_value else None


def _with_spelt_infinities(entry: object) -> object:
    if isinstance(entry, Mapping):
        checkpoint()
        return {key: _with_spelt_infinities(part) for key, part in entry.items()}
    if isinstance(entry, list | tuple):
        return list(map(_with_spelt_infinities, entry))
    return spell(entry) if isinstance(entry, float) and isinf(entry) else entry


def verdict_record(verdict: Verdict, seconds: float) -> dict[str, object]:
    return {
        "holds": verdict.holds,
        "witness": _word_record(verdict.witness),
        "values": verdict.values,
        "engine": verdict.engine,
        "reason": verdict.reason,
        "seconds": round(seconds, 6),
        **_details(verdict),
    }


def extremum_record(extremum: Extremum) -> dict[str, object]:
    record: dict[str, object] = {
        "value": extremum.value,
        "lower": extremum.lower,
        "upper": extremum.upper,
        "witness": _word_record(extremum.witness),
    }
    if extremum.values:
        record["values"] = extremum.values
    record |= _details(extremum)
    if extremum.value is None:
        record["reason"] = extremum.reason
    return record


def _details(answer: Verdict | Extremum) -> dict[str, object]:
    """The keys that only some answers have."""
    details = {
        "atoms": answer.atoms or None,
        "calls": [call._asdict() for call in answer.calls] or None,
        "index": answer.index,
        "cause": answer.cause if isinstance(answer, Extremum) else None,
    }
    return {key: detail for key, detail in details.items() if detail is not None}


def _word_record(word: Witness | None) -> Mapping[str, object] | None:
    from quaksmt.formats.witnesses import as_record

    return None if word is None else as_record(word)
