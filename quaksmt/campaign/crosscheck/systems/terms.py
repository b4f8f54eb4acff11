"""Random terms, in the syntax of PRISM."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple


class Vocabulary(NamedTuple):
    """The integer and the Boolean names that terms are made of."""

    numbers: Sequence[str]
    conditions: Sequence[str]
    ports: Sequence[str] = ()
    """Conditions with a `[*]`, all of the same range."""
    queues: Sequence[tuple[str, str]] = ()
    """The conditions that an item enters and that one leaves, for each queue."""
    resets: Sequence[str] = ()
    """The inputs that may serve as a reset."""
    share_of_past: float = 0

    def number(self, random: Random, depth: int = 2) -> str:
        """Draw an integer term with at most `depth` operators within each other."""
        if random.random() < self.share_of_past / 3:
            x, y = self.number(random, 0), self.number(random, 0)
            return f"past({random.choice([x, x, f'{x} - {y}'])})"
        if not depth or random.random() < 0.35:
            return random.choice([*self.numbers, *self.numbers, "0", "1", "2"])
        x, y = (self.number(random, depth - 1) for _ in range(2))
        condition = self.condition(random, depth - 1)
        forms = [f"{x} + {y}", f"{x} - {y}", f"{x} * {y}", f"min({x}, {y})", f"max({x}, {y})", f"mod({x}, 3)"]
        forms += [f"floor({x} / 2)", f"ceil({x} / 3)", f"round({x} / 2)", f"pow({x}, 2)", f"-{x}"]
        forms += [f"{condition} ? {x} : {y}"]
        return f"({random.choice(forms)})"

    def condition(self, random: Random, depth: int = 2) -> str:
        """Draw a Boolean term with at most `depth` operators within each other, besides a comparison."""
        if random.random() < self.share_of_past:
            return f"past({self.condition(random, max(depth - 1, 0))})"
        if self.conditions and random.random() < (0.3 if depth else 0.6):
            return random.choice(self.conditions)
        if not depth or random.random() < 0.5:
            sign = random.choice(("=", "=", "!=", "<", "<=", ">", ">="))
            return f"({random.choice(self.numbers)} {sign} {self.number(random, max(depth - 1, 0))})"
        p, q = (self.condition(random, depth - 1) for _ in range(2))
        return f"({random.choice([f'!{p}', f'{p} & {q}', f'{p} | {q}', f'{p} => {q}', f'{p} <=> {q}'])})"

    def extended(self, numbers: Sequence[str] = (), conditions: Sequence[str] = ()) -> "Vocabulary":
        return self._replace(numbers=[*self.numbers, *numbers], conditions=[*self.conditions, *conditions])
