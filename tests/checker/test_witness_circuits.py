"""The rule for witness circuits: no small circuit proves a false claim, and each condition is needed."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quaksmt.checker.aiger import AigerCircuit, read_aiger
from quaksmt.checker.rejection import RejectedError
from quaksmt.checker.validity import Conjunctions
from quaksmt.checker.witness_circuits import check_witness, conditions, is_stratified, shared_variables

TESTS = {"reset", "transition", "safety", "base", "step", "no cycle"}


def is_safe(circuit):
    """From the definition, by listing all steps."""

    def values(variables):
        known = [0, *variables]
        for left, right in circuit.gates:
            known.append((known[left // 2] ^ left & 1) & (known[right // 2] ^ right & 1))
        return lambda literal: known[literal // 2] ^ literal & 1

    steps = [(x[circuit.inputs :], values(x)) for x in product((0, 1), repeat=circuit.first_gate - 1)]
    steps = [(state, value) for state, value in steps if all(map(value, circuit.constraints))]
    reached = {step for step in steps if step[0] == tuple(step[1](reset) for _, reset in circuit.latches)}
    for _ in range(1 << len(circuit.latches)):
        following = {tuple(value(literal) for literal, _ in circuit.latches) for _, value in reached}
        reached |= {step for step in steps if step[0] in following}
    return not any(value(bad) for _, value in reached for bad in circuit.bad)


def circuits(inputs, latches, *, has_constraint=True):
    """All that have no gate. Any literal may be a next value, a reset, the constraint or the bad state."""
    literals = range(2 * (1 + inputs + latches))
    for *rows, constraint, bad in product(
        *[list(product(literals, repeat=2))] * latches, literals if has_constraint else [1], literals
    ):
        yield AigerCircuit(inputs, rows, [], [constraint], [bad], {})


def paired(witness, model):
    """The witness circuit under each way to share its variables with the model."""
    own = range(1, witness.first_gate)
    for literals in product([None, *range(2, 2 * model.first_gate, 2)], repeat=len(own)):
        pairs = [f"{2 * x} {other}" for x, other in zip(own, literals, strict=True) if other]
        yield witness._replace(comment="\n".join([f"MAPPING {len(pairs)}", *pairs]))


class TruthTables(Conjunctions):
    """Decides implications without a solver, which makes the long listings quick."""

    ALL = (1 << 256) - 1
    COLUMNS = tuple(sum((row >> place & 1) << row for row in range(256)) for place in range(8))

    def __init__(self):
        super().__init__(lambda: None)
        self._tables, self._columns = [0], iter(self.COLUMNS)

    def _new(self, table):
        self._tables.append(table)
        return 2 * len(self._tables) - 2

    def _table(self, literal):
        return self._tables[literal // 2] ^ (self.ALL if literal & 1 else 0)

    def variable(self):
        return self._new(next(self._columns))

    def both(self, left, right):
        return self._new(self._table(left) & self._table(right))

    def implies(self, premises, conclusions):
        rows = self.ALL
        for literal in premises:
            rows &= self._table(literal)
        return all(rows & self._table(literal) == rows for literal in conclusions)


def failed_tests(formulas, model, witness):
    failed = set() if is_stratified(witness) else {"no cycle"}
    for name, (premises, conclusions, _) in conditions(formulas, model, witness).items():
        if not formulas.implies(premises, conclusions):
            failed.add(name)
    return failed


def needed_tests(models, witnesses, make_formulas):
    """The tests without which the rule would prove one of these false claims. It must prove none as it is."""
    needed = {}
    for model, unpaired in product(models, witnesses):
        for witness in paired(unpaired, model):
            failed = failed_tests(make_formulas(), model, witness)
            assert failed, (model, witness)
            if len(failed) == 1:
                needed.setdefault(*failed, (model, witness))
    for name, (model, witness) in needed.items():
        with pytest.raises(RejectedError, match=name.removeprefix("no ")):
            check_witness(model, witness)
    return set(needed)


RISES = AigerCircuit(0, [(1, 0)], [], [], [2], {})
FOLLOWS_ITS_INPUT = AigerCircuit(1, [(2, 0)], [], [], [4], {})
ENDS_WHEN_BAD = AigerCircuit(0, [(1, 0), (2, 0)], [], [5], [2], {})


def test_without_any_one_of_its_tests_the_rule_has_a_hole():
    assert needed_tests([RISES], list(circuits(0, 1)), lambda: Conjunctions(lambda: None)) == TESTS


@pytest.mark.slow
def test_no_circuit_with_one_latch_proves_a_false_claim_about_another():
    models = [model for model in circuits(0, 1) if not is_safe(model)]
    assert len(models) > 50
    assert needed_tests(models, list(circuits(0, 1)), TruthTables) == TESTS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "witnesses"),
    [
        (FOLLOWS_ITS_INPUT, lambda: circuits(1, 1)),
        (ENDS_WHEN_BAD, lambda: circuits(1, 1)),
        (RISES, lambda: circuits(0, 2, has_constraint=False)),
    ],
)
def test_no_circuit_with_two_variables_proves_a_false_claim(model, witnesses):
    assert not is_safe(model)
    assert needed_tests([model], list(witnesses()), TruthTables) >= TESTS - {"step"}


@st.composite
def circuits_with_gates(draw):
    inputs, latches, gates = draw(st.integers(0, 1)), draw(st.integers(0, 2)), list[tuple[int, int]]()

    def literal():
        return draw(st.integers(0, 2 * (inputs + latches + len(gates)) + 1))

    for _ in range(draw(st.integers(0, 4))):
        gates.append((literal(), literal()))
    rows = [(literal(), literal()) for _ in range(latches)]
    return AigerCircuit(inputs, rows, gates, [literal()] if draw(st.booleans()) else [], [literal()], {})


@given(circuits_with_gates(), st.data())
def test_the_solver_agrees_with_truth_tables(model, data):
    witness = model._replace(bad=[data.draw(st.integers(0, 2 * (model.first_gate + len(model.gates)) - 1))])
    failed = failed_tests(Conjunctions(lambda: None), model, witness)
    assert failed == failed_tests(TruthTables(), model, witness)
    assert failed or is_safe(model)


def test_variables_are_shared_by_name_by_literal_or_in_order():
    model = read_aiger(b"aag 3 1 2 0 0 1\n2\n4 2\n6 4\n6\ni0 go\nl0 seen\nl1 twice\n")
    body = b"aag 2 1 1 0 0 1\n2\n4 2\n4\n"
    assert shared_variables(model, read_aiger(body)) == {1: 2, 2: 4}
    assert shared_variables(model, read_aiger(body + b"l0 = 6\n")) == {2: 6}
    assert shared_variables(model, read_aiger(body + b"i0 = 2 gone\nl0 = 4 twice\n")) == {2: 6}
    assert shared_variables(model, read_aiger(body + b"c\nMAPPING 1\n5 6\n")) == {2: 7}
    with pytest.raises(RejectedError, match="not an input or a latch"):
        shared_variables(model, read_aiger(body + b"l0 = 8\n"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"aig 4000000000 4000000000 0 0 0\n", "more than"),
        (b"aig 5000000 5000000 0 0 0\n", "nothing reads"),
        (b"aig 900000 0 0 0 900000\n", "promises more"),
        (b"aag 1 0 0 0 1\n2 2 2\n", "depends on itself"),
        (b"aag 2 1 0 1 0\n2\n4\n", "never defined"),
        (b"aag 2 2 0 0 0\n2\n2\n", "defined twice"),
        (b"aig 2 1 0 0 1\n\x80", "cut short"),
        (b"aig 2 1 0 0 1\n\x00\x00", "come before"),
        (b"aag 1 1 0 0 0\n2\nl0 x\n", "does not have"),
        (b"aag 1 1 0 0 0\n-2\n", "not the numbers"),
    ],
)
def test_a_malformed_circuit_is_refused(data, cause):
    with pytest.raises(ValueError, match=cause):
        read_aiger(data)


def test_spaces_after_a_symbol_are_no_part_of_it():
    assert read_aiger(b"aag 1 1 0 0 0 \r\n2 \r\ni0 = 2 left  \r\n").symbols == {1: "= 2 left"}
