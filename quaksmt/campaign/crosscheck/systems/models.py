"""Small random PRISM models and Aldebaran files."""

from collections.abc import Sequence
from random import Random

from quaksmt.campaign.crosscheck.systems.terms import Vocabulary

_ACTIONS = ("a", "b", "")


def random_model(random: Random) -> tuple[str, Vocabulary]:
    """Draw the text of a model with up to three modules, of which the last may be a renamed copy."""
    written, has_copy = random.choice(((1, False), (2, False), (2, False), (1, True), (1, True), (2, True)))
    count = written + 1 if has_copy else written
    low = random.choice((0, 0, -1))
    high = low + random.randint(1, 3 if count < 3 else 2)
    has_flag, has_bits, has_init = random.random() < 0.4, random.random() < 0.4, random.random() < 0.15

    lines = [random.choice(("mdp", "mdp", "dtmc")), "const int K = 1;", f"const int L = {low} + K + K;"]
    variables = Vocabulary([f"x{n}" for n in range(count)], ["y0"] if has_bits else [])
    if has_flag:
        lines.append("global flag : bool;")
        variables = variables.extended(conditions=["flag"])
    lines.append(f"formula ready = {variables.extended(['K']).condition(random, 1)};")
    names = variables.extended(["K"], ["ready"])

    actions: list[list[str]] = []
    for n in range(written):
        actions.append(random.choices(_ACTIONS, k=random.randint(2, 4)))
        initial = "" if has_init else f" init {random.randint(low, high)}"
        lines += [f"module m{n}", f"  x{n} : [{low}..{high}]{initial};"]
        own_bits = ["y0"] if has_bits and n == 0 else []
        lines += [
            f"  {bit} : bool{'' if has_init else random.choice(('', ' init true'))};" for bit in own_bits
        ]
        for action in actions[n]:
            bits = [*own_bits, "flag"] if has_flag and not action else own_bits
            lines.append(f"  [{action}] {_command(random, names, f'x{n}', low, high, bits)};")
        lines.append("endmodule")
    if has_copy:
        renaming = _renaming(random, written, actions[0], has_bits=has_bits)
        lines.append(f"module m{written} = m0 [{', '.join(map('='.join, renaming.items()))}] endmodule")
        actions.append([renaming.get(action, action) for action in actions[0]])

    if random.random() < 0.4:
        used = sorted({action for own in actions for action in own if action})
        lines.append(f"system {_composition(random, [f'm{n}' for n in range(count)], used)} endsystem")
    if has_init:
        lines.append(f"init {variables.condition(random)} | x0 = 0 endinit")
    lines += [f'label "goal" = {names.condition(random)};', 'rewards "cost"']
    lines += [f"  {names.condition(random)} : {names.number(random)} / 2;", "  [] true : 1;", "endrewards"]
    return "\n".join([*lines, ""]), variables.extended(conditions=["ready", '"goal"', '"deadlock"'])


def _command(random: Random, names: Vocabulary, variable: str, low: int, high: int, bits: list[str]) -> str:
    """Draw a guard and its updates. They write `variable`, within its range, and some of the `bits`."""

    def update() -> str:
        value = random.choice([f"{variable} + 1", f"{variable} - K", names.number(random)])
        kept = random.choice([f"min(max({value}, {low}), {high})", f"mod({value}, {high - low + 1}) + {low}"])
        others = [f"({bit}' = {names.condition(random)})" for bit in bits if random.random() < 0.6]
        return " & ".join([f"({variable}' = {kept})", *others])

    share = random.choice(("0.5", "0.5", f"({names.condition(random, 0)} ? 0 : 1/4)"))
    updates = update() if random.random() < 0.6 else f"{share} : {update()} + 1 - {share} : {update()}"
    guard = random.choice(("true", names.condition(random), names.condition(random, 0)))
    return f"{guard} -> {updates}"


def _renaming(random: Random, copy: int, actions: Sequence[str], *, has_bits: bool) -> dict[str, str]:
    """Draw what the module with the number `copy` renames in the first, which has these `actions`."""
    renaming = {"x0": f"x{copy}"}
    if has_bits:
        renaming["y0"] = f"y{copy}"
    if random.random() < 0.6:
        renaming[f"x{copy}"] = "x0"
    if random.random() < 0.4:
        renaming["K"] = "L"
    for action in sorted(set(actions) - {""}):
        if (new := random.choice("abc")) != action:
            renaming[action] = new
    return renaming


def _composition(random: Random, modules: list[str], actions: Sequence[str]) -> str:
    """Draw a process-algebraic expression over all the `modules`."""

    def some_actions() -> str:
        return ", ".join(random.sample(actions, random.randint(1, min(len(actions), 2))))

    def decorated(process: str) -> str:
        if not actions or random.random() < 0.6:
            return process
        renamed = f"{process} {{{random.choice(actions)} <- {random.choice(actions)}}}"
        return f"({random.choice([renamed, f'{process} / {{{some_actions()}}}'])})"

    processes = list(map(decorated, modules))
    while len(processes) > 1:
        random.shuffle(processes)
        operator = random.choice(["||", "|||", f"|[{some_actions()}]|"]) if actions else "||"
        processes.append(decorated(f"({processes.pop()} {operator} {processes.pop()})"))
    return processes[0]


def random_table(random: Random) -> tuple[str, Vocabulary]:
    """Draw the text of an Aldebaran file. Some of its states may be deadlocks."""
    states = range(random.randint(2, 7))
    sources = [0, *random.choices(states, k=2 * len(states))]
    lines = [f'({source}, "{random.choice("abc")}", {random.choice(states)})' for source in sources]
    text = "\n".join([f"des (0, {len(lines)}, {len(states)})", *lines, ""])
    return text, Vocabulary(["state"], ["deadlock"])
