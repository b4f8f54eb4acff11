"""Random AIGER circuits: tiny ones of arbitrary gates, and medium ones of the blocks that designs have."""

from random import Random

from quaksmt.campaign.crosscheck.systems.terms import Vocabulary
from quaksmt.formats import aiger
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.circuits.integer import Integer

_PORTS = ("in[*]", "out[*]")
MEDIUM_LATCHES = range(6, 15)
_MEDIUM_STATES = range(12, 128)
"""How many states of a medium circuit are reachable. The reference lists them all."""


def random_circuit(random: Random) -> tuple[str, Vocabulary]:
    """Draw the text of a circuit with up to four latches and nine gates."""
    inputs, latches, gates = 2, random.randint(1, 4), random.randint(2, 9)
    count = inputs + latches + gates

    def literal(below: int = count + 1) -> int:
        return random.randrange(2, 2 * below)

    bad, constraints, justice, fairness = (int(random.random() < share) for share in (0.5, 0.2, 0.3, 0.2))
    lines = [f"aag {count} {inputs} {latches} 2 {gates} {bad} {constraints} {justice} {fairness}"]
    lines += [str(2 * n) for n in range(1, inputs + 1)]
    for n in range(inputs + 1, inputs + latches + 1):
        lines.append(f"{2 * n} {literal()} {random.choice((0, 0, 0, 1, 2 * n))}")
    lines += [str(literal()) for _ in range(2 + bad + constraints)]
    if justice:
        lines += ["2", str(literal()), str(literal())]
    if fairness:
        lines.append(str(literal()))
    lines += [f"{2 * n} {literal(n)} {literal(n)}" for n in range(inputs + latches + 1, count + 1)]
    lines += ["i0 in[0]", "i1 in[1]", "o0 out[0]", "o1 out[1]"]
    conditions = ["i0", "out[0]", *(f"l{n}" for n in range(latches)), *(f"j{n}" for n in range(justice))]
    return "\n".join([*lines, ""]), Vocabulary(
        ["out", "toggles", "in[1:0]"], conditions, _PORTS, resets=["in[1]"]
    )


def random_medium_circuit(random: Random) -> tuple[str, Vocabulary]:
    """Draw the text of a circuit of counters, shift registers and small machines that control each other."""
    while True:
        blocks = _Blocks(random)
        latches = random.choice(MEDIUM_LATCHES)
        while len(blocks.latches) < latches:
            blocks.add_block()
        design = blocks.design()
        if len(blocks.latches) in MEDIUM_LATCHES and _count_states(design) in _MEDIUM_STATES:
            justice = [f"j{n}" for n in range(len(design.justice))]
            return aiger.write(design, binary=False).decode(), blocks.names.extended(conditions=justice)


def _count_states(design: Design) -> int:
    """Count the reachable states, regardless of constraints, and stop once they are too many."""
    circuit = design.circuit
    netlist = circuit.netlist()
    # Each bit of a simulated word stands for one valuation of the inputs.
    valuations = range(1 << len(design.inputs))
    columns = {x: sum(1 << v for v in valuations if v >> n & 1) for n, x in enumerate(design.inputs)}
    inputs = [columns[variable] for variable in netlist.variables[len(circuit.latches) :]]
    states = [tuple(bool(latch.reset) for latch in circuit.latches.values())]
    seen = set(states)
    for state in states:
        nexts = netlist.simulate([0xFFFF if is_true else 0 for is_true in state] + inputs)
        targets = {tuple(bool(word >> v & 1) for word in nexts) for v in valuations}
        states += targets - seen
        seen |= targets
        if len(states) >= _MEDIUM_STATES.stop:
            break
    return len(states)


class _Blocks:
    """A circuit under construction. Each block is controlled by the inputs and by the blocks before it."""

    def __init__(self, random: Random) -> None:
        self._random, self._aig = random, Aig()
        self._inputs = [self._aig.variable() for _ in range(random.choice((2, 2, 3)))]
        self._symbols = {("i", n): f"in[{n}]" for n in range(len(self._inputs))}
        self._events: list[int] = []
        """Literals that say something of a block, such as that a counter is full."""
        self._outputs: dict[str, int] = {}
        self.latches: dict[int, Latch] = {}
        self.names = Vocabulary(
            [], ["in[0]", "in[1]"], _PORTS, resets=["in[2]"] if len(self._inputs) > 2 else []
        )

    def add_block(self) -> None:
        blocks = [self._counter, self._counter, self._occupancy, self._shift_register, self._ring]
        blocks += [self._machine, self._pending, self._pending]
        if self.latches:
            blocks.append(self._duplicate)
        self._random.choice(blocks)()

    def design(self) -> Design:
        """Finish the circuit, with an output for each input, and with properties and constraints."""
        random, aig = self._random, self._aig

        def some(*counts: int) -> range:
            return range(random.choice(counts))

        self._outputs |= {f"out[{n}]": self._condition() for n in range(len(self._inputs))}
        self._symbols |= {("o", n): name for n, name in enumerate(self._outputs)}
        self.names = self.names.extended(["toggles"], ["out[0]", "out[1]"])
        # A constraint on an input shapes the steps. One on the state alone also leads to dead ends.
        constraints = [
            aig.implies(self._event(), self._input() if random.random() < 0.7 else self._event())
            for _ in some(0, 0, 1, 1, 2)
        ]
        fairness = [self._condition() for _ in some(0, 0, 0, 1, 2)]
        circuit = Circuit(aig, self.latches).extended(None, constraints, fairness)
        bad = [aig.all(self._event() for _ in some(2, 3)) for _ in some(0, 1, 2, 3)]
        justice = [tuple(self._condition() for _ in some(1, 2)) for _ in some(0, 0, 1, 2)]
        outputs = tuple(self._outputs.values())
        return Design(circuit, tuple(self._inputs), outputs, tuple(bad), tuple(justice), self._symbols)

    # ---- control signals ----

    def _input(self) -> int:
        return self._random.choice(self._inputs) ^ self._random.choice((0, 0, 1))

    def _event(self) -> int:
        if not self._events:
            return self._input()
        return self._random.choice(self._events) ^ self._random.choice((0, 0, 1))

    def _condition(self) -> int:
        event, input = self._event(), self._input()
        return self._random.choice(
            [event, input, self._aig.both(event, input), self._aig.either(event, self._event())]
        )

    # ---- blocks ----

    def _variables(self, count: int) -> list[int]:
        return [self._aig.variable() for _ in range(count)]

    def _register(self, kind: str, bits: list[int], nexts: list[int], start: int = 0) -> None:
        """Make latches of the `bits`, under one name. Now and then one has no initial value."""
        name = f"{kind}{len(self.latches)}"
        for n, (bit, following) in enumerate(zip(bits, nexts, strict=True)):
            self._symbols["l", len(self.latches)] = f"{name}[{n}]"
            self.latches[bit] = Latch(
                following, None if self._random.random() < 0.04 else bool(start >> n & 1)
            )
        self.names = self.names.extended([name], [f"{name}[{len(bits) - 1}]"])
        if len(bits) > 2:
            self.names = self.names.extended([f"{name}[{len(bits) - 1}:1]"])

    def _counter(self) -> None:
        """Add a counter with an enable and perhaps a clear, which wraps or saturates at some limit."""
        random, aig = self._random, self._aig
        value = Integer.unsigned(aig, bits := self._variables(random.randint(2, 5)))
        limit = random.randrange(1 << len(bits) - 1, 1 << len(bits))
        is_full = value.equals(limit)
        counted = Integer(aig, random.choice((0, 0, limit))).where(is_full, value + 1)
        following = counted.where(random.choice((TRUE, self._condition(), self._condition())), value)
        is_kept = random.choice((TRUE, self._condition()))
        self._register("count", bits, [aig.both(is_kept, bit) for bit in following.bits(len(bits))])
        self._events += [is_full, value.at_least(random.randint(1, limit))]

    def _occupancy(self) -> None:
        """Add the number of items in a queue."""
        aig = self._aig
        value = Integer.unsigned(aig, bits := self._variables(self._random.randint(2, 3)))
        is_full, is_empty = value.equals(self._random.randrange(2, 1 << len(bits))), value.equals(0)
        pushes, pops = aig.both(self._condition(), is_full ^ 1), aig.both(self._condition(), is_empty ^ 1)
        following = value + Integer(aig, 0, [(pushes, 1), (pops, -1)])
        self._register("items", bits, following.bits(len(bits)))
        self._events += [is_full, is_empty, pops]
        push, pop = f"push{len(self.latches)}", f"pop{len(self.latches)}"
        self._outputs |= {push: pushes, pop: pops}
        self.names = self.names._replace(queues=[*self.names.queues, (push, pop)])

    def _shift_register(self) -> None:
        bits = self._variables(self._random.randint(2, 4))
        feedback = self._aig.differ(bits[-1], bits[-2] ^ 1)
        self._shift("shift", bits, self._random.choice((self._condition(), self._condition(), feedback)), 0)

    def _ring(self) -> None:
        """Add a token that goes round, as in a round-robin arbiter."""
        bits = self._variables(self._random.randint(2, 4))
        self._shift("token", bits, bits[-1], 1)

    def _shift(self, kind: str, bits: list[int], entering: int, start: int) -> None:
        moves = self._random.choice((TRUE, self._condition()))
        nexts = [self._aig.select(moves, new, old) for new, old in zip([entering, *bits], bits, strict=False)]
        self._register(kind, bits, nexts, start)
        self._events += [bits[-1], self._aig.both(bits[0], bits[-1])]

    def _machine(self) -> None:
        """Add a state machine with a random table, in which each state tests one condition."""
        random, aig = self._random, self._aig
        value = Integer.unsigned(aig, bits := self._variables(random.randint(2, 3)))
        states = range(random.randint(3, 1 << len(bits)))
        nexts = [FALSE for _ in bits]
        for state in states:
            onward = Integer(aig, (state + 1) % len(states))
            target = onward.where(self._condition(), random.choice((state, random.choice(states))))
            pairs = zip(target.bits(len(bits)), nexts, strict=True)
            nexts = [aig.select(value.equals(state), new, old) for new, old in pairs]
        self._register("phase", bits, nexts)
        self._events += [value.equals(state) for state in random.sample(states, 2)]

    def _pending(self) -> None:
        """Add a flag that an input raises and an event lowers."""
        aig, (flag,) = self._aig, self._variables(1)
        self._register("pending", [flag], [aig.both(aig.either(flag, self._input()), self._event() ^ 1)])
        self._events.append(flag)

    def _duplicate(self) -> None:
        """Add a latch that mostly equals an earlier one, or its negation, for simplification to find."""
        aig, (twin,), negation = self._aig, self._variables(1), self._random.choice((0, 1))
        original, (following, reset) = self._random.choice(list(self.latches.items()))
        (copied,) = aig.substituted([following], {original: twin ^ negation})
        self._register("twin", [twin], [copied ^ negation], bool(reset) ^ negation)
        self._events += [twin, aig.differ(twin, original)]
