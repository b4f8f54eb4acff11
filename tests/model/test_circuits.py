from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from quaksmt.kernel import Netlist
from quaksmt.model.circuits.aig import TRUE, Aig
from quaksmt.model.circuits.bits import in_unary
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.integer import Integer

ROWS = list(product((0, 1), repeat=6))
COLUMNS = [sum(row[place] << lane for lane, row in enumerate(ROWS)) for place in range(6)]
FORMS = st.tuples(st.integers(-9, 9), st.lists(st.tuples(st.integers(0, 13), st.integers(-4, 8)), max_size=5))


def six_variables():
    aig = Aig()
    return aig, [aig.variable() for _ in range(6)]


def table(aig, literal):
    lanes = Netlist(aig, [literal], range(2, 14, 2)).simulate(COLUMNS)[0]
    return [lanes >> lane & 1 for lane in range(64)]


def values(aig, constant, terms):
    columns = [[factor * bit for bit in table(aig, literal)] for literal, factor in terms]
    return [sum(parts) for parts in zip([constant] * 64, *columns, strict=True)]


@settings(max_examples=150)
@given(FORMS, FORMS, st.integers(0, 13))
def test_arithmetic_is_that_of_the_integers(first, second, condition):
    aig, _ = six_variables()
    xs, ys = values(aig, *first), values(aig, *second)
    x, y = Integer(aig, *first).within(min(xs), max(xs)), Integer(aig, *second)
    rows = list(zip(xs, ys, table(aig, condition), strict=True))
    for number, expected in [
        (x - y, [a - b for a, b, _ in rows]),
        (x * y, [a * b for a, b, _ in rows]),
        (x.maximum(y), [max(a, b) for a, b, _ in rows]),
        (x.minimum(y), [min(a, b) for a, b, _ in rows]),
        (x.where(condition, y), [a if c else b for a, b, c in rows]),
        (Integer.unsigned(aig, x.bits(3)), [a % 8 for a in xs]),
    ]:
        assert values(aig, number.constant, number.terms.items()) == expected
        assert number.low <= min(expected) and max(expected) <= number.high
    assert table(aig, x.at_least(y)) == [a >= b for a, b, _ in rows]
    assert table(aig, x.at_most(y)) == [a <= b for a, b, _ in rows]
    assert table(aig, x.equals(y)) == [a == b for a, b, _ in rows]


def test_the_sorter_counts():
    aig, variables = six_variables()
    for length in range(14):
        literals = (variables * 3)[:length]
        counts = values(aig, 0, [(literal, 1) for literal in literals])
        for place, literal in enumerate(in_unary(aig, literals)):
            assert table(aig, literal) == [count > place for count in counts]


def test_a_circuit_runs_and_is_cut_to_its_cone():
    aig, (enable, low, high, idle, *_) = six_variables()
    following = (Integer.unsigned(aig, [low, high]) + Integer.count(aig, [enable])).bits(2)
    circuit = Circuit(
        aig, {low: Latch(following[0], None), high: Latch(following[1]), idle: Latch(TRUE, True)}
    )
    assert list(circuit.cone([high]).latches) == [low, high]
    start = circuit.started(frozenset([low, high]))
    steps = [frozenset([enable]), frozenset(), frozenset([enable])]
    assert list(circuit.run(start, steps, [high])) == [
        ([False], {high, idle}),
        ([True], {high, idle}),
        ([True], {low, high, idle}),
    ]
