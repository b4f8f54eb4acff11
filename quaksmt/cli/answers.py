"""Answers as text and as JSON."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell
from quaksmt.model.results import Extremum, Verdict

Row = tuple[str, str]


def print_table(rows: Sequence[Row], indent: str = "") -> None:
    width = max((len(name) for name, _ in rows), default=0)
    for name, entry in rows:
        print(f"{indent}{name:<{width}}  {entry}")


def print_answer(headline: str, witness: Lasso | None, values: Sequence[tuple[str, Fraction]] = ()) -> None:
    """A line for the answer, and below it the witness with its named `values`."""
    print(headline)
    if witness is not None:
        rows = [(name, spell(value)) for name, value in values]
        print_table([("word", str(witness)), *rows, ("as flags", lasso_flags(witness))], indent="  ")


def lasso_flags(word: Lasso) -> str:
    """The arguments that give `word` to `quaksmt eval`, quoted for a shell."""
    from shlex import join

    flags = []
    for flag, letters in (("--stem", word.stem), ("--loop", word.loop)):
        if any(letter.startswith("-") for letter in letters):
            flags += [f"{flag}={letter}" for letter in letters]
        elif letters:
            flags += [flag, *letters]
    return join(flags)


def print_json(record: Mapping[str, object]) -> None:
    """One line. Fractions become strings, since JSON's numbers are not exact."""
    import json

    print(json.dumps(record, default=spell))


def verdict_record(verdict: Verdict, seconds: float) -> dict[str, object]:
    return {
        "holds": verdict.holds,
        "witness": _lasso_record(verdict.witness),
        "values": verdict.values,
        "engine": verdict.engine,
        "reason": verdict.reason,
        "seconds": round(seconds, 6),
    }


def extremum_record(extremum: Extremum) -> dict[str, object]:
    record = {
        "value": extremum.value,
        "lower": extremum.lower,
        "upper": extremum.upper,
        "witness": _lasso_record(extremum.witness),
    }
    return {**record, "reason": extremum.reason} if extremum.value is None else {**record}


def _lasso_record(word: Lasso | None) -> dict[str, Sequence[str]] | None:
    return None if word is None else {"stem": word.stem, "loop": word.loop}
