"""Gates for Yosys's combinational cells. A word is a list of literals, with the least significant first."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import TypeVar

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.bits import are_equal, is_at_least
from quaksmt.model.work import checkpoint

Word = list[int]
_Item = TypeVar("_Item")


class Operators:
    """Where Verilog's result is `x`, each bit is a new variable from `unknown`."""

    def __init__(self, aig: Aig, unknown: Callable[[], int]) -> None:
        self._aig, self._unknown = aig, unknown

    def result(
        self, kind: str, ports: Mapping[str, Word], signs: tuple[bool, bool], width: int
    ) -> Word | None:
        """The output of a cell, or None if its kind is not known. `signs` says if A and B are signed."""
        a, b, is_signed = ports.get("A", []), ports.get("B", []), all(signs)
        match kind:
            case "$buf" | "$pos":
                return extended(a, width, signs[0])
            case "$not":
                return inverted(extended(a, width, signs[0]))
            case "$neg":
                return self._negated(extended(a, width, signs[0]))
            case "$bwmux":
                return list(map(self._aig.select, ports["S"], b, a))
            case "$tribuf":
                return self._unless(ports["EN"][0] ^ 1, a)
            case "$demux":
                values = range(1 << len(ports["S"]))
                lines = self.decoded(ports["S"], values)
                return [self._aig.both(lines.get(value, FALSE), bit) for value in values for bit in a]
            case "$shl" | "$sshl" | "$shr" | "$sshr" | "$shift" | "$shiftx":
                return self._shifted(kind, a, b, signs, width)
            case "$pow":
                return self._power(extended(a, max(width, len(a)), signs[0]), b, signs)[:width]
        size = max(len(a), len(b), width)
        word = self._arithmetic(kind, extended(a, size, is_signed), extended(b, size, is_signed), is_signed)
        if word is None and (truth := self._truth(kind, a, b, is_signed)) is not None:
            word = [truth]
        return None if word is None else extended(word, width, is_signed=False)

    def select(self, condition: int, then: Sequence[int], otherwise: Sequence[int]) -> Word:
        if condition in (TRUE, FALSE):
            return list(then if condition else otherwise)
        select = self._aig.select
        return [select(condition, mine, theirs) for mine, theirs in zip(then, otherwise, strict=True)]

    def chosen(self, index: Word, words: Mapping[int, Word], width: int) -> Word:
        """The word with this index, and `x` if there is none."""
        if is_constant(index):
            return words.get(constant_value(index)) or self._unknowns(width)
        level = {key: word for key, word in words.items() if 0 <= key < 1 << len(index)}
        missing = self._unknowns(width) if len(level) < 1 << len(index) else []
        for bit in index:
            checkpoint()
            level = {
                key: self.select(bit, level.get(2 * key + 1, missing), level.get(2 * key, missing))
                for key in dict.fromkeys(key // 2 for key in level)
            }
        return level.get(0, missing)

    def decoded(self, index: Word, values: range) -> dict[int, int]:
        """For each of the values that the index may have, the literal that says that it has it."""
        if is_constant(index):
            return {value: TRUE for value in [constant_value(index)] if value in values}
        values, lines = range(values.start, min(values.stop, 1 << len(index))), {0: TRUE}
        for place in reversed(range(len(index)) if values else ()):
            checkpoint()
            starts = range(values[0] >> place, (values[-1] >> place) + 1)
            lines = {start: self._aig.both(lines[start >> 1], index[place] ^ ~start & 1) for start in starts}
        return lines if values else {}

    def _arithmetic(self, kind: str, a: Word, b: Word, is_signed: bool) -> Word | None:
        aig = self._aig
        bitwise = {"$and": aig.both, "$or": aig.either, "$xor": aig.differ, "$xnor": aig.agree}
        match kind:
            case _ if kind in bitwise:
                return list(map(bitwise[kind], a, b))
            case "$add":
                return self._sum(a, b)
            case "$sub":
                return self._sum(a, inverted(b), TRUE)
            case "$mul":
                return self._product(a, b)
            case "$div" | "$mod":
                quotient, remainder = self._divided(a, b, is_signed)
                return self._unless(aig.any(b) ^ 1, quotient if kind == "$div" else remainder)
        return None

    def _truth(self, kind: str, a: Word, b: Word, is_signed: bool) -> int | None:
        aig = self._aig
        match kind:
            case "$reduce_and":
                return aig.all(a)
            case "$reduce_or" | "$reduce_bool" | "$logic_not":
                return aig.any(a) ^ (kind == "$logic_not")
            case "$reduce_xor" | "$reduce_xnor":
                return reduce(aig.differ, a, FALSE) ^ (kind == "$reduce_xnor")
            case "$logic_and":
                return aig.both(aig.any(a), aig.any(b))
            case "$logic_or":
                return aig.any(a + b)
        a, b = (extended(word, max(len(a), len(b)), is_signed) for word in (a, b))
        if is_signed and a:
            a[-1], b[-1] = a[-1] ^ 1, b[-1] ^ 1
        match kind:
            case "$eq" | "$eqx" | "$ne" | "$nex":
                return are_equal(aig, a, b) ^ kind.startswith("$ne")
            case "$ge" | "$lt":
                return is_at_least(aig, a, b) ^ (kind == "$lt")
            case "$le" | "$gt":
                return is_at_least(aig, b, a) ^ (kind == "$gt")
        return None

    def _sum(self, a: Word, b: Word, carry: int = FALSE) -> Word:
        aig, total = self._aig, []
        for mine, theirs in zip(a, b, strict=True):
            odd = aig.differ(mine, theirs)
            total.append(aig.differ(odd, carry))
            carry = aig.either(aig.both(mine, theirs), aig.both(odd, carry))
        return total

    def _negated(self, a: Word) -> Word:
        return self._sum([FALSE] * len(a), inverted(a), TRUE)

    def _product(self, a: Word, b: Word) -> Word:
        total = [FALSE] * len(a)
        for place, bit in enumerate(b):
            if bit != FALSE:
                checkpoint()
                row = [self._aig.both(bit, other) for other in a[: len(a) - place]]
                total[place:] = self._sum(total[place:], row)
        return total

    def _divided(self, a: Word, b: Word, is_signed: bool) -> tuple[Word, Word]:
        """Long division of the magnitudes. The quotient is rounded towards 0."""
        a_sign, b_sign = (a[-1], b[-1]) if is_signed else (FALSE, FALSE)
        rest, divisor = self._negated_if(a_sign, a), self._negated_if(b_sign, b)
        quotient = [FALSE] * len(a)
        for place in reversed(range(len(a))):
            checkpoint()
            upper = rest[place:]
            quotient[place] = fits = is_at_least(self._aig, upper, divisor)
            rest[place:] = self.select(fits, self._sum(upper, inverted(divisor[: len(upper)]), TRUE), upper)
            if is_constant(divisor):
                # What is left is less than the divisor. Saying so saves most gates, and all for `% 8`.
                end = min(place + (constant_value(divisor) - 1).bit_length(), len(a))
                rest[end:] = [FALSE] * (len(a) - end)
        return self._negated_if(self._aig.differ(a_sign, b_sign), quotient), self._negated_if(a_sign, rest)

    def _negated_if(self, condition: int, a: Word) -> Word:
        return list(a) if condition == FALSE else self.select(condition, self._negated(a), a)

    def _power(self, base: Word, exponent: Word, signs: tuple[bool, bool]) -> Word:
        aig, one = self._aig, extended([TRUE], len(base), is_signed=False)
        power, square = one, base
        for place, bit in enumerate(exponent):
            if bit != FALSE:
                power = self.select(bit, self._product(power, square), power)
            if any(exponent[place + 1 :]):
                square = self._product(square, square)
        # A negative power is 0, except that 1 and -1 keep theirs and 0 has none.
        is_negative = exponent[-1] if signs[1] else FALSE
        is_unit = aig.either(are_equal(aig, base, one), aig.all(base) if signs[0] else FALSE)
        power = self.select(aig.both(is_negative, is_unit ^ 1), [FALSE] * len(base), power)
        return self._unless(aig.both(is_negative, aig.any(base) ^ 1), power)

    def _shifted(self, kind: str, a: Word, amount: Word, signs: tuple[bool, bool], width: int) -> Word:
        if kind == "$shiftx":
            is_inside = self._shifted("$shift", [TRUE] * len(a), amount, (False, signs[1]), width)
            moved = self._shifted("$shift", a, amount, (False, signs[1]), width)
            return [self._unless(inside ^ 1, [bit])[0] for inside, bit in zip(is_inside, moved, strict=True)]
        a = extended(a, max(len(a), width), signs[0])
        if kind in ("$shl", "$sshl"):
            return self._lowered(a[:width][::-1], amount, FALSE, width)[::-1]
        down = self._lowered(a, amount, a[-1] if kind == "$sshr" and signs[0] else FALSE, width)
        if kind != "$shift" or not signs[1] or amount[-1] == FALSE:
            return down
        up = self._lowered(a[:width][::-1], self._negated(amount), FALSE, width)[::-1]
        return self.select(amount[-1], up, down)

    def _lowered(self, a: Word, amount: Word, fill: int, width: int) -> Word:
        """The `width` lowest bits after a shift to the right. Long strides go first, and leave fewer bits."""
        stages = min(len(amount), len(a).bit_length())
        for stage in reversed(range(stages)):
            checkpoint()
            needed = min(len(a), width + (1 << stage) - 1)
            moved = (a[1 << stage :] + [fill] * needed)[:needed]
            a = self.select(amount[stage], moved, a[:needed])
        return self.select(self._aig.any(amount[stages:]), [fill] * width, a[:width])

    def _unless(self, is_undefined: int, word: Word) -> Word:
        return word if is_undefined == FALSE else self.select(is_undefined, self._unknowns(len(word)), word)

    def _unknowns(self, width: int) -> Word:
        return [self._unknown() for _ in range(width)]


def extended(word: Word, width: int, is_signed: bool) -> Word:
    """Cut or padded to a width."""
    return word[:width] + [word[-1] if is_signed and word else FALSE] * (width - len(word))


def inverted(word: Word) -> Word:
    return [bit ^ 1 for bit in word]


def split(word: list[_Item], width: int) -> list[list[_Item]]:
    return [word[start : start + width] for start in range(0, len(word), width)]


def is_constant(word: Word) -> bool:
    return all(bit in (FALSE, TRUE) for bit in word)


def constant_value(word: Word) -> int:
    return sum(bit << place for place, bit in enumerate(word))
