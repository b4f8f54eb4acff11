"""Seeded random circuits, and their meaning by truth tables."""

from functools import reduce
from operator import and_

from quaksmt.model.circuits.aig import TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch


class Functions:
    """A graph over a few variables. A set of valuations is an int with a bit for each."""

    def __init__(self, random, variables):
        self.random, self.aig, self.rows = random, Aig(), 1 << variables
        self.everything = (1 << self.rows) - 1
        self.variables = [self.aig.variable() for _ in range(variables)]
        self._tables = {0: 0}
        for place, variable in enumerate(self.variables):
            self._tables[variable] = int(
                ("1" * (1 << place) + "0" * (1 << place)) * (self.rows >> place + 1), 2
            )
        self._pool = list(self.variables)

    def literal(self):
        return self.random.choice(self._pool) ^ self.random.getrandbits(1)

    def gate(self, depth=2):
        if depth == 0:
            return self.literal()
        aig = self.aig
        operator, arity = self.random.choice(
            [(aig.both, 2), (aig.either, 2), (aig.differ, 2), (aig.select, 3)]
        )
        self._pool.append(operator(*(self.gate(self.random.randrange(depth)) for _ in range(arity))))
        return self._pool[-1]

    def table(self, literal):
        if (node := literal & ~1) not in self._tables:
            self._tables[node] = self.all(self.aig.operands(node))
        return self._tables[node] ^ (self.everything if literal & 1 else 0)

    def all(self, literals):
        return reduce(and_, map(self.table, literals), self.everything)

    def any(self, literals):
        return self.all(literal ^ 1 for literal in literals) ^ self.everything


class Machine(Functions):
    """A circuit of a counter, a shift register and random latches. The low bits of a row are its state."""

    def __init__(self, random, latches=7, inputs=2):
        super().__init__(random, latches + inputs)
        self.names, aig = self.variables[:latches], self.aig
        nexts, carry = [], self.gate(1)
        for name in self.names[: random.randrange(5)]:
            nexts.append(aig.differ(name, carry))
            carry = aig.both(name, carry)
        for place in range(len(nexts), latches):
            shifted = aig.select(self.literal(), self.names[place - 1], self.names[place])
            sticky = aig.either(self.names[place], aig.both(self.gate(), carry))
            nexts.append(random.choice([shifted, sticky, self.gate(), aig.both(self.gate(), self.gate())]))
        resets = random.choices([False, True, None], [8, 2, 1], k=latches)
        constraints = [aig.either(self.gate(), self.gate()) for _ in range(random.choice([0, 0, 1, 2]))]
        self.circuit = Circuit(aig, dict(zip(self.names, map(Latch, nexts, resets), strict=True)))
        self.circuit = self.circuit.extended(constraints=constraints)

    def rare(self, literals=4):
        names = self.random.sample(self.names, literals)
        cube = [name ^ self.random.getrandbits(1) for name in names]
        return self.aig.all([*cube, self.random.choice([TRUE, self.gate(1)])])

    def steps(self, circuit):
        """List the steps that paths take, as (row, source, target)."""
        allowed, states = self.all(circuit.constraints), 1 << len(self.names)
        nexts = list(map(self.table, circuit.nexts))
        resets = [name ^ (not reset) for name, (_, reset) in circuit.latches.items() if reset is not None]
        reached = [state for state in range(states) if self.all(resets) >> state & 1]
        seen, steps = set(reached), []
        for source in reached:
            for row in range(source, self.rows, states):
                if allowed >> row & 1:
                    target = sum((table >> row & 1) << place for place, table in enumerate(nexts))
                    steps.append((row, source, target))
                    if target not in seen:
                        seen.add(target)
                        reached.append(target)
        return steps

    def reaches(self, circuit, target):
        return any(self.table(target) >> row & 1 for row, _, _ in self.steps(circuit))

    def has_execution(self, circuit):
        """Keep the states that can reach each fairness literal among the kept ones, as Emerson and Lei do."""
        steps = self.steps(circuit)
        kept, before = {source for _, source, _ in steps}, None
        while kept != before:
            before = kept
            for fair in map(self.table, circuit.fairness or [TRUE]):
                good = {source for row, source, target in steps if fair >> row & 1 and target in kept}
                while more := {source for _, source, target in steps if target in good} - good:
                    good |= more
                kept = kept & good
        return bool(kept)


def values_along(circuit, trace, literal):
    """Replay a path, which must meet the constraints, and return the literal's value in each step."""
    steps = list(circuit.run(circuit.started(trace.initial), trace.stem, [literal, *circuit.constraints]))
    assert all(all(values[1:]) for values, _ in steps)
    return [values[0] for values, _ in steps]
