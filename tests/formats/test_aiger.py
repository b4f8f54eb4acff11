import pytest

import quaksmt as qs
from fuzz.parsers import SEEDS, check_aiger
from quaksmt.formats import aiger
from quaksmt.model.errors import InputError
from quaksmt.model.systems.execution import Step
from tests.shared import CORPUS, needs_shared

SECTIONS = (SEEDS / "aiger" / "sections.aag").read_bytes()


def test_every_section_is_read():
    design = aiger.read(SECTIONS)
    circuit, (request, other) = design.circuit, design.inputs
    first, phase, free = circuit.latches
    waits = circuit.aig.both(request, first ^ 1)
    served = circuit.aig.both(waits ^ 1, other)
    assert list(circuit.latches.values()) == [(served, False), (phase ^ 1, True), (waits, None)]
    assert (design.outputs, design.bad) == ((circuit.aig.both(served, free ^ 1),), (served,))
    assert (circuit.constraints, circuit.fairness) == ((request ^ 1,), (other,))
    assert design.justice == ((first, phase ^ 1),)
    assert design.symbols == {("i", 0): "request", ("l", 1): "phase", ("j", 0): "served"}
    assert design.comment == "every section, with gates out of order\n"


def test_the_half_adder_of_the_specification_in_binary():
    text = b"aag 5 2 0 2 3\n2\n4\n10\n6\n6 4 2\n8 5 3\n10 9 7\n"
    assert aiger.write(aiger.read(text)) == b"aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02"


def test_a_long_chain_in_reverse_order():
    gates = [f"{2 * gate} {2 * gate + 3} 2" for gate in range(3, 3000)] + ["6000 4 2"]
    text = "\n".join(["aag 3000 2 0 1 2998", "2", "4", "6", *gates, ""])
    assert aiger.read(text.encode()).circuit.aig.nodes == 3001


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", ":1: an AIGER file starts with"),
        (b"aig 1000000000000 0 0 0 1000000000000\n", ":1: the header promises 1000000000000 gates"),
        (b"aig 1000000000000 1000000000000 0 0 0\n", ":1: 1000000000000 inputs are over the limit"),
        (b"aig 3 1 0 0 0\n", ":1: the header has 3 variables, but 1"),
        (b"aag 1 1 0\n2\n", ":1: the header should be"),
        (b"aag 9 1 0 1 0\n12\n12", ":3: the file ends before the line break that closes output 0"),
        (b"aag 1 1 0 1 0\n2\n4\n", ":3: the literal 4 is beyond"),
        (b"aag 2 1 0 1 0\n2\n4\n", ":3: the literal 4 is never defined"),
        (b"aag 2 2 0 0 0\n2\n2\n", ":3: the literal 2 is defined twice"),
        (b"aag 1 1 0 0 0\n3\n", ":2: the literal 3 cannot be defined"),
        (b"aag 2 1 1 0 0\n2\n4 2 2\n", ":3: latch 0 has the reset 2"),
        (b"aag 2 0 0 0 2\n2 4 1\n4 2 1\n", ":3: the gate 4 depends on itself"),
        (b"aag 0 0 0 0 0 0 0 1\n99999999999\n", ":3: the file ends before justice property 0, literal 0"),
        (b"aig 2 1 0 0 1\n\x02\x81", ": byte 15: the file ends within gate 0"),
        (b"aig 2 1 0 0 1\n\x02\x03", ": byte 15: gate 0 has an operand that does not come before it"),
        (b"aag 1 1 0 0 0\n2\ni1 x\n", ":3: there is no input 1 to name"),
        (b"aag 2 1 0 0 0\n2\n4 2 2\n", ':3: "4 2 2" is neither a symbol'),
    ],
)
def test_an_error_has_its_place_and_cause(data, message):
    with pytest.raises(InputError) as error:
        aiger.read(data, "x")
    assert str(error.value).startswith(f"x{message}")


@needs_shared
@pytest.mark.parametrize("name", ["arbiter-5", "cudmei6", "hanoi4", "rgraph-auto"])
def test_a_public_circuit_survives_writing(name):
    data = (CORPUS / "circuits" / f"{name}.aig").read_bytes()
    assert aiger.is_aiger(data) and aiger.read(data).circuit.latches
    check_aiger(data)


def test_a_tab_may_follow_the_position_of_a_symbol():
    assert aiger.read(b"aag 1 1 0 0 0\n2\ni0\treq\n").symbols == {("i", 0): "req"}


def test_a_reset_function_is_refused_by_name():
    with pytest.raises(qs.QuaksmtError, match=r":3: .*function of another signal"):
        qs.loads("aag 2 0 2 0 0\n2 2 2\n4 4 2\n")


def test_a_circuit_without_symbols_offers_positions():
    with pytest.raises(qs.QuaksmtError, match="i0, l0 or o0"):
        qs.loads("aag 1 1 0 0 0\n2\n").measure("goes", "Sup")


def test_a_name_with_spaces_is_whole_unless_its_words_are_aliases():
    circuit = "aag 2 2 0 0 0\n2\n4\ni0 {}\ni1 {}\n"
    aliased, spaced = (qs.loads(circuit.format(first, "req b")) for first in ("a top.a", "req a"))
    assert list(qs.top_value(aliased.measure("a+b", "Sup")).witness.stem[0].inputs) == ["a", "req"]
    both = spaced.measure('"req a" + 2 * "req b"', "LimSup")
    assert list(qs.top_value(both).witness.loop[0].inputs) == ["req a", "req b"]
    for stored in ({"req": False, "b": True}, {"req a": False, "req b": True}):
        assert qs.evaluate(both, qs.Execution(loop=[Step({}, inputs=stored)])) == 2
