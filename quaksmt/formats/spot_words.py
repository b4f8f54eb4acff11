"""Words as Spot prints them: `a; cycle{b; c}`.

Over propositions a step is a disjunction of conjunctions, such as `(a & !b) | c`, or `1`. It stands for all
the valuations that satisfy it, and a witness of Spot's stays one whichever is taken at each step.
"""

import re
import warnings

from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.valuations import read_valuation, spell_name

_WORD = r"(?s)(?:(.*);)?\s*cycle\s*\{(.*)\}"
_STRING = r'"(?:\\.|[^\\"])*"'
_CONSTANTS = {"1": "t", "true": "t", "0": "f", "false": "f"}


def read(text: str, alphabet: Alphabet | None) -> Lasso | None:
    """The lasso that `text` spells in Spot's notation, or None if it is not in that notation."""
    if not (word := re.fullmatch(_WORD, text)):
        return None
    stem, loop = (_split(part, ";") if part and not part.isspace() else [] for part in word.groups())
    if "" in stem + loop:
        raise InputError(f"{quoted(text)} has an empty step; put one letter between each two semicolons")
    if alphabet is None or alphabet.propositions is None:
        return Lasso(*([_name(step, alphabet) for step in steps] for steps in (stem, loop)))
    letters = {step: _valuation(step, alphabet) for step in dict.fromkeys(stem + loop)}
    if chosen := [step for step, (_, is_a_choice) in letters.items() if is_a_choice]:
        warnings.warn(
            f"{quoted(chosen[0])} stands for several valuations, of which {letters[chosen[0]][0]} is taken",
            stacklevel=1,
        )
    return Lasso(*([letters[step][0] for step in steps] for steps in (stem, loop)))


def _split(text: str, separator: str) -> list[str]:
    """The parts of `text` between the separators that are outside of quotes."""
    cuts = [found.start() for found in re.finditer(f"{_STRING}|([{separator}])", text) if found[1]]
    return [text[start + 1 : end].strip() for start, end in zip([-1, *cuts], [*cuts, None], strict=True)]


def _name(step: str, alphabet: Alphabet | None) -> str:
    """The letter of a step, without the quotes that Spot puts around a name that is no identifier."""
    is_quoted = re.fullmatch(_STRING, step) and alphabet is not None and not alphabet.admitting(step)
    return step[1:-1] if is_quoted else step


def _valuation(step: str, alphabet: Alphabet) -> tuple[str, bool]:
    """A letter that satisfies `step`, and whether another might be read differently."""
    first, *others = _split(step, "|")
    conjunction = first[1:-1] if first.startswith("(") and first.endswith(")") else first
    letter = "&".join(map(_literal, _split(conjunction, "&")))
    truth = read_valuation(letter)
    try:
        alphabet.admitting(letter)
    except InputError:
        literals = (
            ("" if truth.get(name) else "!") + spell_name(name) for name in alphabet.propositions or ()
        )
        return "&".join(literals), True
    return letter, bool(others)


def _literal(text: str) -> str:
    sign, name = ("!", text[1:].strip()) if text.startswith("!") else ("", text)
    if name in _CONSTANTS:
        return sign + _CONSTANTS[name]
    return sign + (spell_name(name) if re.fullmatch(r"[\w.]+", name) else name)
