"""A circuit as a system."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import TYPE_CHECKING

from quaksmt.model.circuits.circuit import Trace, Valuation
from quaksmt.model.circuits.design import Design
from quaksmt.model.circuits.module import TopModule
from quaksmt.model.circuits.reset import Reset, after_reset
from quaksmt.model.circuits.signals import SignalTable
from quaksmt.model.circuits.symbols import table_of_symbols
from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.systems.execution import Execution, Layout, Step
from quaksmt.model.systems.forms.signal_names import SignalNames, bit_term
from quaksmt.model.systems.terms import Term, variables_of
from quaksmt.model.systems.transition_system import Property, Stepper, TransitionSystem, Variable
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.model.systems.encoding import Encoding

_MOST_RECORDED_SIGNALS, _MOST_RECORDED_VALUES = 2**18, 2**21
"""A witness with more signals in one step, or more values in all, takes too long to build and to replay."""


class GateSystem(TransitionSystem):
    """Its variables are the latches. In a term, a variable is any signal, and its index is the literal."""

    design: Design
    head_start = 30_000
    """It is short, since inputs give a state many successors."""

    def __init__(
        self,
        design: Design,
        identity: Hashable,
        signals: SignalTable | None = None,
        module: TopModule | None = None,
    ) -> None:
        """Verilog brings its `signals` and its `module`. Otherwise the design's symbols name the signals."""
        self.design, self._identity, self.top_module = design, identity, module
        self.format = "verilog" if module else "aiger"
        self.reset: Reset | None = None
        self.at_power_up = self
        """The system before any reset."""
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
        self.signal_names = SignalNames(
            self._table_of_symbols if signals is None else lambda: signals,
            self._sections if signals is None else {},
            list(own.latches),
            own.nexts,
        )

    def after_reset(self, inputs: Sequence[str], cycles: int) -> "GateSystem":
        """The system that starts once these inputs have been active for some cycles, and then keeps them
        inactive. One that is active low has a `!` before its name."""
        active: dict[int, bool] = {}
        for text in inputs:
            literal = self._reset_literal(text)
            if active.setdefault(literal & ~1, not literal & 1) == bool(literal & 1):
                raise InputError(f"the reset {quoted(text)} is given at both levels; keep one")
        names = {literal: name for own in (self.inputs, self.latches) for name, literal in own.items()}
        own = self.signal_names.literals().difference(self.justice)
        design, reset, new = after_reset(self.design, names, active, cycles, own)
        identity = self._identity, frozenset(active.items()), cycles
        system = GateSystem(design, identity, module=self.top_module)
        new.update(zip(self.justice, system.justice, strict=True))
        system.signal_names, system.reset = self.signal_names.with_literals(new), reset
        system.at_power_up = self
        return system

    def _reset_literal(self, text: str) -> int:
        """The literal that is true during reset."""
        name = text.lstrip("!~").strip()
        if (signal := self.signal_names.signal(name)) is None:
            raise InputError(f"there is no input {quoted(name)} to reset with; {nearest(name, self.inputs)}")
        is_unknown = self.top_module is not None and signal.bits[0] in self.top_module.unknowns
        if len(signal.bits) > 1 or signal.bits[0] & ~1 not in self.design.inputs or is_unknown:
            raise InputError(f"{name} is no input of one bit, so it cannot be the reset; name one that is")
        return signal.bits[0] ^ text.startswith(("!", "~"))

    @property
    def identity(self) -> Hashable:
        return self._identity

    def names(self) -> Iterable[str]:
        return self.signal_names.all()

    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        return self.signal_names.meaning(name)

    def advice_on(self, unknown_name: str) -> str:
        return self.signal_names.advice_on(unknown_name)

    def indices(self, name: str) -> range | None:
        return self.signal_names.indices(name)

    def properties(self) -> Sequence[Property]:
        """Verilog's assertions. AIGER's bad states and justice properties, or in old files its outputs."""
        if module := self.top_module:
            bad = {self.design.symbols["b", at]: bit_term(x) for at, x in enumerate(self.design.bad)}
            return [Property(x, bad.get(x), unread=module.unsupported.get(x, "")) for x in module.places]
        properties = []
        for section in "bj" if self.design.bad or self.design.justice else "o":
            for position, literal in enumerate(self._sections[section]):
                name = self.design.symbols.get((section, position)) or f"{section}{position}"
                own = Property(name, bit_term(literal), section == "j", f"{section}{position}")
                if own.is_liveness:
                    own = own._replace(recurring=tuple(map(bit_term, self.design.justice[position])))
                properties.append(own)
        return properties

    def influencing(self, terms: Sequence[Term]) -> Sequence[str]:
        cone = self.circuit.cone(variables_of(*terms))
        names = {latch: name for name, latch in self.latches.items()}
        return [names.get(latch, "the rounds of a justice property") for latch in cone.latches]

    def aiger_file(self) -> tuple[bytes, Design] | None:
        if self.top_module is not None or self.reset is not None:
            return None
        assert isinstance(self._identity, bytes)
        return self._identity, self.design

    def facts(self) -> dict[str, object]:
        if self.top_module is not None:
            return self.top_module.facts(self.at_power_up.signal_names.table, self.latches)
        return {
            "variables": list(self.latches),
            "inputs": list(self.inputs),
            "outputs": list(self.outputs),
            "bad_states": len(self.design.bad),
            "constraints": len(self.design.circuit.constraints),
            "justice": len(self.design.justice),
            "fairness": len(self.design.circuit.fairness),
        }

    def layout(self, terms: Sequence[Term], execution: Execution) -> Layout:
        from quaksmt.model.systems.forms.gate_layout import layout_of

        return layout_of(self, variables_of(*terms), execution)

    def with_all_signals(self, execution: Execution) -> Execution:
        from quaksmt.model.systems.forms.gate_layout import with_all_signals

        return execution if self.top_module is None else with_all_signals(self, execution)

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

        return GateEncoding(self.circuit, self.inputs, self.latches, self.steps)

    def steps(self, trace: Trace, terms: Sequence[Term]) -> list[Step]:
        """The steps of a trace's stem, pump and loop. If all signals would be too many, they record only
        those that can influence the terms."""
        circuit, path = self.design.circuit, (*trace.stem, *trace.pump, *trace.loop)
        latches, inputs = self.latches, self.inputs
        signals = len(latches) + len(inputs)
        if signals > _MOST_RECORDED_SIGNALS or signals * len(path) > _MOST_RECORDED_VALUES:
            cone = self.cone_of(variables_of(*terms))
            latches, inputs = ({name: x for name, x in own.items() if x in cone} for own in (latches, inputs))
            circuit = circuit._replace(latches={x: circuit.latches[x] for x in latches.values()})
        first = circuit.packed(circuit.started(trace.initial))
        states = chain([first], (state for _, state in circuit.run_packed(first, path)))
        named_inputs = cache(
            lambda true: dict(zip(inputs, map(true.__contains__, inputs.values()), strict=True))
        )
        return [
            Step(dict(zip(latches, map(bool, state), strict=True)), None, named_inputs(true))
            for true, state in zip(path, states, strict=False)
        ]

    def path_of(self, execution: Execution) -> Trace:
        """The inverse of `steps`. All steps are in the stem."""

        def true_among(values: Mapping[str, int], literals: Mapping[str, int]) -> Valuation:
            checkpoint()
            return frozenset(literals[name] for name, value in values.items() if value and name in literals)

        steps = execution.steps()
        inputs = tuple(true_among(step.inputs, self.inputs) for step in steps)
        return Trace(true_among(steps[0].state, self.latches), inputs)

    def cone_of(self, literals: Iterable[int]) -> set[int]:
        """The inputs and latches that can influence the literals, or which paths are executions."""
        circuit = self.circuit
        roots = [*literals, *circuit.constraints, *circuit.fairness]
        return set(circuit.aig.cone(roots, list(circuit.latches), circuit.nexts)[0])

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

        return execution._with_steps(map(renamed, execution.steps())) if any(renamings) else execution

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
        literals = self._sections[section]
        if not self.design.symbols:
            return {f"{section}{position}": literal for position, literal in enumerate(literals)}
        columns: dict[str, int] = {}
        for position, literal in enumerate(literals):
            names = self.design.symbols.get((section, position), "").split()
            if len(names) > 1 and not (by_word or self._has_aliases):
                names = [self.design.symbols[section, position].strip()]
            name = next((name for name in names if name not in columns), f"{section}{position}")
            while name in columns:
                name += "′"
            columns[name] = literal
        return columns

    def _table_of_symbols(self) -> SignalTable:
        symbols = ((x, self._sections[section][at]) for (section, at), x in self.design.symbols.items())
        return table_of_symbols(symbols, set(self.design.outputs))
