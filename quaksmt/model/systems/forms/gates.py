"""A circuit as a system: what the names of its signals mean."""

import re
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.execution import Execution, Layout, Step
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Term, Type, VariableTerm, apply, number, variables_of
from quaksmt.model.systems.transition_system import Property, Stepper, TransitionSystem, Variable

if TYPE_CHECKING:
    from quaksmt.model.systems.encoding import Encoding

_BIT_OF_BUS = r"(?s)(.+)\[([0-9]{1,6})\]"


class GateSystem(TransitionSystem):
    """Its variables are the latches. In a term, a variable is any signal, and its index is the literal."""

    format = "aiger"
    design: Design
    head_start = 30_000
    """It is short, since inputs give a state many successors."""

    def __init__(self, design: Design, identity: Hashable) -> None:
        self.design, self._identity = design, identity
        self.circuit = design.circuit
        """With the latches that watch the justice properties."""
        self.justice: list[int] = []
        """For each justice property, the literal that all of its own have been true anew."""
        for literals in design.justice:
            self.circuit, is_met = self.circuit.with_rounds(literals)
            self.justice.append(is_met)
        own, self.always_continues = design.circuit, design.circuit.always_continues
        self._sections: dict[str, Sequence[int]] = {
            "i": design.inputs,
            "l": list(own.latches),
            "o": design.outputs,
            "b": design.bad,
            "c": own.constraints,
            "j": self.justice,
            "f": own.fairness,
        }
        self.inputs, self.latches, self.outputs = map(self._columns, "ilo")
        """The literal of each, under a name that no other of its section has."""
        self.variables = [Variable(name, 0, 1, is_boolean=True) for name in self.latches]

    @property
    def identity(self) -> Hashable:
        return self._identity

    def names(self) -> Iterable[str]:
        positions = (f"{section}{at}" for section, own in self._sections.items() for at in range(len(own)))
        return *self._named, *self._buses, "toggles", *positions

    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        if name in self._named:
            return _signal(self._literal(name))
        if name in self._buses:
            return self._bus(name)
        if name == "toggles":
            latches = self.design.circuit.latches.items()
            same = (
                apply(Operator.EQUAL, _signal(latch), _signal(following)) for latch, (following, _) in latches
            )
            return apply(Operator.SUM, number(0), *(apply(Operator.NOT, term) for term in same))
        if position := re.fullmatch("([ilobcjf])(0|[1-9][0-9]{0,8})", name):
            literals = self._sections[position[1]][int(position[2]) :]
            return _signal(literals[0]) if literals else None
        return None

    def advice_on(self, unknown_name: str) -> str:
        if self.design.symbols:
            return super().advice_on(unknown_name)
        return "the file names no signal; give a position, as in i0, l0 or o0 for an input, latch or output"

    def indices(self, name: str) -> range | None:
        # An array of structures, as in lane[1].count, has indices but is no bus.
        pattern = re.compile(rf"{re.escape(name)}\[([0-9]{{1,6}})\]")
        found = {int(index[1]) for known in self._named if (index := pattern.match(known))}
        return range(min(found), max(found) + 1) if found else None

    def properties(self) -> Sequence[Property]:
        """The bad states and the justice properties; or as in older AIGER files, else the outputs."""
        properties = []
        for section in "bj" if self.design.bad or self.design.justice else "o":
            for position, literal in enumerate(self._sections[section]):
                name = self.design.symbols.get((section, position)) or f"{section}{position}"
                properties.append(Property(name, _signal(literal), section == "j", f"{section}{position}"))
        return properties

    def influencing(self, terms: Sequence[Term]) -> Sequence[str]:
        cone = self.circuit.cone(variables_of(*terms))
        names = {latch: name for name, latch in self.latches.items()}
        return [names.get(latch, "the rounds of a justice property") for latch in cone.latches]

    def facts(self) -> dict[str, object]:
        counts = dict(
            zip(
                ("bad_states", "constraints", "justice", "fairness"),
                (len(self._sections[x]) for x in "bcjf"),
                strict=True,
            )
        )
        return {
            "variables": list(self.latches),
            "inputs": list(self.inputs),
            "outputs": list(self.outputs),
            **counts,
        }

    def layout(self, terms: Sequence[Term], execution: Execution) -> Layout:
        """The outputs that the terms name matter, and so do the inputs and latches in their cone."""
        circuit, named = self.circuit, variables_of(*terms)
        roots = [*named, *circuit.constraints, *circuit.fairness]
        cone = set(circuit.aig.cone(roots, list(circuit.latches), circuit.nexts)[0])
        focus = {name for own in (self.inputs, self.latches) for name, x in own.items() if x in cone}
        return Layout(focus=focus | {name for name, literal in self.outputs.items() if literal in named})

    def stepper(
        self,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        *,
        reads_actions: bool,
        keeps_all_variables: bool,
    ) -> Stepper:
        from quaksmt.model.systems.forms.gate_encoding import GateStepper

        kept = list(self.latches.values()) if keeps_all_variables else []
        return GateStepper(self.encoding(), terms, constraints, kept)

    def encoding(self) -> "Encoding":
        from quaksmt.model.systems.forms.gate_encoding import GateEncoding

        return GateEncoding(self.circuit, self.inputs, self.steps)

    def steps(self, trace: Trace) -> list[Step]:
        """The steps of a trace's stem, pump and loop, on the whole design."""
        circuit, inputs = self.design.circuit, (*trace.stem, *trace.pump, *trace.loop)
        first = circuit.started(trace.initial)
        states = [first, *(state for _, state in circuit.run(first, inputs))]
        return [
            Step(
                {name: x in state for name, x in self.latches.items()},
                inputs={name: x in true for name, x in self.inputs.items()},
            )
            for state, true in zip(states, inputs, strict=False)
        ]

    def with_current_names(self, execution: Execution) -> Execution:
        """An execution that was stored by an earlier release may call a signal by one word of its name."""
        if self._has_aliases:
            return execution
        first, renamings = execution.steps()[0], []
        for section, current, stored in ("l", self.latches, first.state), ("i", self.inputs, first.inputs):
            former = dict(zip(self._columns(section, by_word=True), current, strict=True))
            renamings.append({} if stored.keys() <= current.keys() else former)

        def renamed(step: Step) -> Step:
            state = {renamings[0].get(name, name): value for name, value in step.state.items()}
            inputs = {renamings[1].get(name, name): value for name, value in step.inputs.items()}
            return step._replace(state=state, inputs=inputs)

        return execution.with_steps(map(renamed, execution.steps())) if any(renamings) else execution

    @cached_property
    def _has_aliases(self) -> bool:
        """Is each word of a symbol a name of its own, as Yosys means it? Not if two signals share a word."""
        meanings: dict[tuple[str, str], int] = {}
        for (section, position), symbol in self.design.symbols.items():
            literal, words = self._sections[section][position], symbol.split()
            if len(words) > 1 and any(meanings.setdefault((section, x), literal) != literal for x in words):
                return False
        return True

    def _columns(self, section: str, *, by_word: bool = False) -> dict[str, int]:
        columns: dict[str, int] = {}
        for position, literal in enumerate(self._sections[section]):
            names = self.design.symbols.get((section, position), "").split()
            if len(names) > 1 and not (by_word or self._has_aliases):
                names = [self.design.symbols[section, position].strip()]
            name = next((name for name in names if name not in columns), f"{section}{position}")
            while name in columns:
                name += "′"
            columns[name] = literal
        return columns

    def _symbols(self) -> Iterator[tuple[str, int]]:
        """Yosys gives one signal several names, and writes !x for a latch that holds the opposite of x."""
        for (section, position), symbol in self.design.symbols.items():
            literal = self._sections[section][position]
            yield symbol, literal
            yield from ((name.removeprefix("!"), literal ^ name.startswith("!")) for name in symbol.split())

    @cached_property
    def _named(self) -> dict[str, dict[int, None]]:
        named: dict[str, dict[int, None]] = {}
        for name, literal in self._symbols():
            named.setdefault(name, {})[literal] = None
        return named

    def _literal(self, name: str) -> int:
        literals = list(self._named[name])
        chosen = next((literal for literal in literals if literal in self.design.outputs), literals[0])
        if len(literals) > 1:
            which = "the output" if chosen in self.design.outputs else "the first"
            warnings.warn(
                f"several signals are called {quoted(name)}, and {which} is taken; name another by its "
                "position, as in l0",
                stacklevel=1,
            )
        return chosen

    @cached_property
    def _buses(self) -> dict[str, dict[int, str]]:
        buses: dict[str, dict[int, str]] = {}
        for name in self._named:
            if (bit := re.fullmatch(_BIT_OF_BUS, name)) and " " not in name:
                buses.setdefault(bit[1], {})[int(bit[2])] = name
        return buses

    def _bus(self, name: str) -> Term:
        bits = self._buses[name]
        if (gap := next((place for place in range(max(bits)) if place not in bits), None)) is not None:
            raise InputError(
                f"there is {name}[{max(bits)}] but no {name}[{gap}], so {name} is no number; make it an "
                "output of the design, or add up the bits that you mean"
            )
        weighed = (
            apply(Operator.PRODUCT, number(1 << place), _signal(self._literal(bit)))
            for place, bit in bits.items()
        )
        return apply(Operator.SUM, *weighed)


def _signal(literal: int) -> Term:
    return VariableTerm(literal, Type.BOOL, (0, 1))
