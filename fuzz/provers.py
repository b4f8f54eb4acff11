"""The kernel's IC3, ranking of waits and rlive are right about every small circuit.

The bytes choose the circuit and the questions. No reference is needed: a path is replayed, and an invariant
is checked by another solver.
"""

from fractions import Fraction

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import DelayGoal
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.rlive import by_rlive
from quaksmt.engines.circuits.simplification import UNSIMPLIFIED
from quaksmt.engines.circuits.waits import WaitProver
from quaksmt.engines.scheduling import Priority, within
from quaksmt.engines.search import Threshold
from quaksmt.model.circuits.aig import FALSE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.work import finish

MOST_WORK = 50_000


class DrawnCircuit:
    def __init__(self, data):
        self.data, self.aig = bytearray(reversed(data)), Aig()
        names = [self.aig.variable() for _ in range(1 + self.below(14))]
        self.literals = [FALSE, *names, *(self.aig.variable() for _ in range(self.below(4)))]
        for _ in range(self.below(60)):
            gate = self.pick([self.aig.both, self.aig.both, self.aig.differ])
            self.literals.append(gate(self.literal(), self.literal()))
        latches = {name: Latch(self.literal(), self.pick([False, False, True, None])) for name in names}
        self.circuit = Circuit(self.aig, latches)

    def below(self, bound):
        return self.data.pop() % bound if self.data else 0

    def pick(self, choices):
        return choices[self.below(len(choices))]

    def literal(self):
        return self.pick(self.literals) ^ self.below(2)

    def condition(self):
        return self.aig.all([self.literal() for _ in range(1 + self.below(4))])


def last_value(circuit, path, literal):
    """Replay a path, which must meet the constraints."""
    steps = list(circuit.run(circuit.started(path.initial), path.stem, [literal, *circuit.constraints]))
    assert all(all(values[1:]) for values, _ in steps)
    return steps[-1][0][0]


def check_waits(drawn, circuit):
    weight = Integer.unsigned(circuit.aig, [drawn.literal(), drawn.condition()])
    goal = DelayGoal(circuit, EncodedTerm(weight, 1), drawn.condition(), drawn.condition())
    prover = WaitProver(goal, UNSIMPLIFIED)
    for _ in range(drawn.below(3)):
        query = goal.queries(Threshold(Fraction(1 + drawn.below(20))))[0]
        answer = finish(within(MOST_WORK, prover.reach(query)))
        assert not isinstance(answer, Trace) or last_value(query.circuit, answer, query.target)


def answers(data):
    """One instance of IC3 gets several questions, so that it also works with lemmas from earlier ones."""
    drawn = DrawnCircuit(data)
    circuit, ic3 = drawn.circuit, Ic3(drawn.pick(tuning.IC3_VARIANTS), Priority.FIRST)
    for _ in range(1 + drawn.below(4)):
        if drawn.below(3) == 2:
            circuit = circuit.extended(constraints=[drawn.condition() ^ 1])
        target = drawn.condition()
        answer = finish(within(MOST_WORK, ic3.reach(circuit, target)))
        if isinstance(answer, Invariant):
            finish(check_invariant(answer))
        assert not isinstance(answer, Trace) or last_value(circuit, answer, target)
        yield answer
    check_waits(drawn, circuit)
    circuit = circuit.extended(fairness=[drawn.condition() for _ in range(drawn.below(3))])
    answer = finish(within(MOST_WORK, by_rlive(circuit, UNSIMPLIFIED)))
    if isinstance(answer, Trace):
        last_value(circuit, answer, FALSE)
        assert circuit.has_fair_cycle_on(answer)
    yield answer


def check(data):
    list(answers(data))
