"""Claims and invariants as AIGER files: the model, which a certificate trusts, and the witness circuit."""

from collections.abc import Mapping, Sequence
from urllib.parse import quote

from quaksmt.engines.certifying.claims import SafetyClaim
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.formats.aiger.writer import write
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.circuits.design import Design


def model_of(claim: SafetyClaim) -> Design:
    """The claim as a circuit with one bad state, whose inputs and latches have names that no other has."""
    inputs = _inputs(claim.circuit, [claim.bad])
    names, taken = dict[int, str](), set[str]()
    for variable in *inputs, *claim.circuit.latches:
        # Certifaiger gives a meaning to "=" and "<" in a symbol.
        name = quote(claim.names.get(variable, "unnamed"), safe="[]().$:*", errors="replace")
        names[variable] = name if name not in taken else f"{name}#{len(names)}"
        taken.add(name)
    return Design(claim.circuit, inputs, bad=(claim.bad,), symbols=_symbols(inputs, claim.circuit, names))


def witness_circuit(model: Design, invariant: Invariant, *, by_name: bool) -> bytes:
    """The witness circuit for a model, from an invariant of a circuit in the same graph.

    Its bad state is that the invariant fails. Each input and latch that the model has too says which literal
    it is there, and if it is to be matched `by_name`, what it is called.
    """
    aig = invariant.circuit.aig
    fails = aig.all(invariant.literals) ^ 1
    # Certifaiger compares fairness literals even if no property reads them, and true ones always pass.
    circuit = invariant.circuit._replace(fairness=(TRUE,) * len(model.circuit.fairness)).cone([fails])
    places = [("i", at) for at in range(len(model.inputs))] + [
        ("l", at) for at in range(len(model.circuit.latches))
    ]
    names = {
        variable: f"= {2 * number} {model.symbols[place]}" if by_name else f"= {2 * number}"
        for number, (variable, place) in enumerate(
            zip([*model.inputs, *model.circuit.latches], places, strict=True), 1
        )
    }
    inputs = _inputs(circuit, [fails])
    symbols = _symbols(inputs, circuit, names)
    return write(
        Design(circuit, inputs, bad=(fails,), symbols=symbols, comment="" if symbols else "MAPPING 0\n")
    )


def _inputs(circuit: Circuit, roots: Sequence[int]) -> tuple[int, ...]:
    variables, _ = circuit.aig.cone([*roots, *circuit.constraints, *circuit.nexts], [], [])
    return tuple(variable for variable in variables if variable not in circuit.latches)


def _symbols(inputs: Sequence[int], circuit: Circuit, names: Mapping[int, str]) -> dict[tuple[str, int], str]:
    sections = ("i", inputs), ("l", list(circuit.latches))
    return {(kind, at): names[x] for kind, own in sections for at, x in enumerate(own) if x in names}
