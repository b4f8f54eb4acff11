"""The fuzzing targets hold on seeded random inputs."""

import random

import pytest

from fuzz import certificates, kernel, parsers, provers


def mutated(seed, choose):
    """`seed` with a few pieces replaced by others of it, or by any bytes."""
    for _ in range(choose.randrange(4)):
        at, start = choose.randrange(len(seed) + 1), choose.randrange(len(seed) + 1)
        piece = choose.choice([seed[start : start + choose.randrange(12)], choose.randbytes(1), b""])
        seed = seed[:at] + piece + seed[at + choose.randrange(4) :]
    return seed


@pytest.mark.parametrize("seed", sorted(parsers.SEEDS.glob("*/*")), ids=lambda path: path.name)
def test_a_parser_on_damaged_files(seed):
    choose = random.Random(seed.name)
    for _ in range(150):
        parsers.check(seed.parent.name, mutated(seed.read_bytes(), choose))


def test_the_kernel_on_random_calls():
    choose = random.Random(0)
    for _ in range(60):
        kernel.check(choose.randbytes(1000))


def test_the_provers_on_random_circuits():
    choose = random.Random(0)
    answers = [type(answer) for _ in range(40) for answer in provers.answers(choose.randbytes(400))]
    assert min(map(answers.count, set(answers))) > 20 and len(set(answers)) == 2


@pytest.mark.parametrize("entry", kernel.ENTRY_POINTS, ids=lambda entry: f"{entry[0]}.{entry[1].name}")
def test_the_kernel_target_gets_past_the_checks_of(entry):
    """A fuzzer whose every call is refused finds nothing."""
    choose = random.Random(0)
    assert any(kernel.Session(choose.randbytes(1000)).call(*entry) for _ in range(5000))


@pytest.mark.parametrize("seed", sorted(parsers.SEEDS.glob("witness/*")), ids=lambda path: path.name)
def test_an_undamaged_witness_circuit_is_a_proof(seed):
    assert certificates.proved(seed.read_bytes(), "verify", certificates.RING, properties="collision")


@pytest.mark.parametrize("seed", sorted(parsers.SEEDS.glob("certificate/*")), ids=lambda path: path.name)
def test_an_undamaged_certificate_is_a_proof(seed):
    claims = [(question, quantity) for question, quantity, _ in certificates.TRUE_VALUES]
    assert any(certificates.proved(seed.read_bytes(), *claim) for claim in claims)
