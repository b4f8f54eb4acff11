"""Small random PRISM models and circuits, with random terms, assumptions and automata that read them."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

from quaksmt.campaign.cases import OF_TWO
from quaksmt.campaign.crosscheck.variations import FORMULAS
from quaksmt.formats import loads
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import minimum
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import Quantity, System
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import LIM_SUP, SUP, ValueFunction

_ACTIONS = ("a", "b", "")


class _Names(NamedTuple):
    """What terms are made of."""

    numbers: Sequence[str]
    conditions: Sequence[str]

    def number(self, random: Random, depth: int = 2) -> str:
        """It is whole."""
        if not depth or random.random() < 0.35:
            return random.choice([*self.numbers, *self.numbers, "0", "1", "2"])
        x, y = (self.number(random, depth - 1) for _ in range(2))
        condition = self.condition(random, depth - 1)
        forms = [f"{x} + {y}", f"{x} - {y}", f"{x} * {y}", f"min({x}, {y})", f"max({x}, {y})", f"mod({x}, 3)"]
        forms += [f"floor({x} / 2)", f"ceil({x} / 3)", f"pow({x}, 2)", f"{condition} ? {x} : {y}"]
        return f"({random.choice(forms)})"

    def condition(self, random: Random, depth: int = 2) -> str:
        if self.conditions and random.random() < (0.3 if depth else 0.6):
            return random.choice(self.conditions)
        if not depth or random.random() < 0.5:
            sign = random.choice(("=", "=", "!=", "<", "<=", ">", ">="))
            return f"({random.choice(self.numbers)} {sign} {self.number(random, max(depth - 1, 0))})"
        p, q = (self.condition(random, depth - 1) for _ in range(2))
        return f"({random.choice([f'!{p}', f'{p} & {q}', f'{p} | {q}', f'{p} => {q}', f'{p} <=> {q}'])})"


def models(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    text, names = random_model(random)
    system = _read(text)
    conditions = [*names.conditions, '"goal"', '"deadlock"', *(f"[{x}]" for x in system.source.actions)]
    return _subjects(random, problem, functions, system, names._replace(conditions=conditions))


def circuits(random: Random, problem: str, functions: Sequence[ValueFunction]) -> tuple[Subject, ...]:
    text, names = random_circuit(random)
    return _subjects(random, problem, functions, _read(text), names)


def _read(text: str) -> System:
    system = loads(text)
    assert isinstance(system, System)
    return system


def random_model(random: Random) -> tuple[str, _Names]:
    modules = random.choice((1, 2, 2))
    ranges = {f"x{n}": (low := random.choice((0, 0, -1)), low + random.randint(1, 3)) for n in range(modules)}
    names = _Names(list(ranges), ["flag"] * (random.random() < 0.5))
    has_init = random.random() < 0.15
    lines = [random.choice(("mdp", "mdp", "dtmc")), *["global flag : bool;"] * len(names.conditions)]
    for name, (low, high) in ranges.items():
        initial = "" if has_init else f" init {random.randint(low, high)}"
        lines += [f"module m{name}", f"  {name} : [{low}..{high}]{initial};"]
        lines += [_command(random, names, name, low, high) for _ in range(random.randint(2, 4))]
        lines.append("endmodule")
    lines += [f"init {names.condition(random)} | x0 = 0 endinit"] * has_init
    lines += [f'label "goal" = {names.condition(random)};', 'rewards "cost"']
    lines += [f"  {names.condition(random)} : {names.number(random)} / 2;", "  [] true : 1;", "endrewards"]
    return "\n".join([*lines, ""]), names


def _command(random: Random, names: _Names, name: str, low: int, high: int) -> str:
    action = random.choice(_ACTIONS)

    def update() -> str:
        value = random.choice([f"{name} + 1", f"{name} - 1", names.number(random)])
        kept = random.choice([f"min(max({value}, {low}), {high})", f"mod({value}, {high - low + 1}) + {low}"])
        sets_flag = names.conditions and not action and random.random() < 0.6
        return f"({name}' = {kept})" + (f" & (flag' = {names.condition(random)})" if sets_flag else "")

    share = random.choice(("0.5", "0.5", f"({names.condition(random, 0)} ? 0 : 1/4)"))
    updates = update() if random.random() < 0.6 else f"{share} : {update()} + 1 - {share} : {update()}"
    guard = random.choice(("true", names.condition(random), names.condition(random, 0)))
    return f"  [{action}] {guard} -> {updates};"


def random_circuit(random: Random) -> tuple[str, _Names]:
    inputs, latches, gates = random.randint(1, 2), random.randint(1, 4), random.randint(2, 9)
    count = inputs + latches + gates

    def literal(below: int = count + 1) -> int:
        return random.randrange(2, 2 * below)

    constraints, justice, fairness = (int(random.random() < share) for share in (0.2, 0.3, 0.2))
    lines = [f"aag {count} {inputs} {latches} 2 {gates} 0 {constraints} {justice} {fairness}"]
    lines += [str(2 * n) for n in range(1, inputs + 1)]
    for n in range(inputs + 1, inputs + latches + 1):
        lines.append(f"{2 * n} {literal()} {random.choice((0, 0, 0, 1, 2 * n))}")
    lines += [str(literal()) for _ in range(2 + constraints)]
    lines += ["2", str(literal()), str(literal())] * justice + [str(literal())] * fairness
    lines += [f"{2 * n} {literal(n)} {literal(n)}" for n in range(inputs + latches + 1, count + 1)]
    lines += ["o0 out[0]", "o1 out[1]"]
    conditions = ["i0", "out[0]", *(f"l{n}" for n in range(latches)), *["j0"] * justice]
    return "\n".join([*lines, ""]), _Names(["out", "toggles"], conditions)


def _subjects(
    random: Random, problem: str, functions: Sequence[ValueFunction], system: System, names: _Names
) -> tuple[Subject, ...]:
    function, assumed = random.choice(functions), system
    if random.random() < 0.3:
        assumed = system.assuming(_reader(random, system, names, LIM_SUP, rejects=True))
    first = _measure(random, assumed, names, function)
    second = _measure(random, system, names, function)
    if problem == "ratio":
        return _squared(random, assumed, names, function), _squared(random, system, names, function)
    if problem in OF_TWO:
        if function.is_basic and problem == "included" and random.random() < 0.7:
            reading = random.choice([f for f in functions if f.is_basic])
            return first, _reader(random, system, names, reading, rejects=random.random() < 0.3)
        return first, random.choice([second, second + 2])
    if (chance := random.random()) < 0.25:
        return (_delay(random, assumed, names, function if function.is_average else SUP),)
    if chance < 0.35:
        return (Quantity(assumed, _reader(random, system, names, function, rejects=random.random() < 0.3)),)
    return (first,) if chance < 0.9 else (random.choice([first - second, minimum(first, second)]),)


def _measure(random: Random, system: System, names: _Names, function: ValueFunction) -> Quantity:
    terms = [
        names.number(random),
        names.number(random),
        names.condition(random),
        f"{names.number(random)} / 2",
    ]
    return system.measure(random.choice(terms + ["cost"] * (system.source.format == "prism")), function)


def _squared(random: Random, system: System, names: _Names, function: ValueFunction) -> Quantity:
    return system.measure(f"pow({names.number(random, 1)}, 2) + {random.choice((0, 1))}", function)


def _delay(random: Random, system: System, names: _Names, function: ValueFunction) -> Quantity:
    weight = random.choice(("1", "1", names.condition(random, 0), f"max({names.number(random, 1)}, 0) / 2"))
    return system.delay(names.condition(random, 1), names.condition(random, 1), weight, function)


def _reader(
    random: Random, system: System, names: _Names, function: ValueFunction, *, rejects: bool
) -> Automaton:
    """Over the system's actions, or over two of its conditions."""
    reads_actions = bool(system.source.actions) and random.random() < 0.4
    conditions = [f"{names.condition(random, 1)} | false", f"true & {names.condition(random, 1)}"]
    formulas = [formula.format(*map(quote, conditions)) for formula in random.sample(FORMULAS, 3)]
    letters = sorted({*system.source.letters}) if reads_actions else formulas
    states = range(random.choice((1, 2, 2)))
    transitions = [
        (letter, Fraction(random.randint(-1, 2)), source, random.choice(states))
        for source in states
        for letter in letters
        for _ in range(random.choice((1, 1, 1, 2) if function.is_basic else (1,)))
    ]
    final = random.sample(states, 1) if rejects else None
    return Automaton(transitions, function, final=final, propositions=None if reads_actions else conditions)
