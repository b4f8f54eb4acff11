"""Small random circuits with redundancy, and all their steps by brute force."""

from itertools import combinations

from quaksmt.model.circuits.aig import FALSE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch


def redundant_circuit(random):
    """A circuit, its inputs and some signals. It has two copies of a machine, whose gates differ."""
    aig = Aig()
    inputs = [aig.variable() for _ in range(3)]
    size = random.randint(2, 4)
    resets = [random.choice([False, False, False, True, None]) for _ in range(size)]
    plan = [
        [(random.randrange(3 + size + gate), random.randrange(2)) for _ in range(3)] for gate in range(10)
    ]
    nexts = [random.choice([-1, *range(3, 13 + size)]) for _ in range(size)]
    latches, signals = {}, []
    for is_copy in (False, True):
        own = [aig.variable() for _ in range(size)]
        nodes = [*inputs, *(latch ^ is_copy for latch in own)]
        for operands in plan:
            a, b, c = (nodes[at] ^ sign for at, sign in operands)
            is_faulty = is_copy and random.random() < 0.03
            if is_copy:
                nodes.append(aig.either(aig.both(a, b), aig.both(a, c ^ is_faulty)))
            else:
                nodes.append(aig.both(a, aig.either(b, c)))
        for latch, reset, at in zip(own, resets, nexts, strict=True):
            following = FALSE if at < 0 else nodes[at]
            latches[latch] = Latch(following ^ is_copy, None if reset is None else reset ^ is_copy)
        signals += nodes[3:]
    constraints = [
        random.choice([inputs[0], inputs[1] ^ 1, aig.either(inputs[2], random.choice(signals))])
        for _ in range(random.randrange(3))
    ]
    if random.random() < 0.2:
        constraints.append(aig.agree(*random.sample(list(latches), 2)))
    return Circuit(aig, latches).extended(None, constraints), inputs, random.sample(signals, 4)


def subsets(items):
    return [frozenset(some) for size in range(len(items) + 1) for some in combinations(items, size)]


def reachable_steps(circuit, inputs, watched):
    """For each reachable state and each of its inputs that meet the constraints: `watched`, and the next
    state."""
    free = [name for name, latch in circuit.latches.items() if latch.reset is None]
    states = [circuit.started(chosen) for chosen in subsets(free)]
    steps, roots = {}, [circuit.aig.all(circuit.constraints), *watched]
    for state in states:
        for chosen in subsets(inputs):
            (is_allowed, *values), following = next(circuit.run(state, [chosen], roots))
            if is_allowed:
                steps[state, chosen] = values, following
                if following not in states:
                    states.append(following)
    return steps
