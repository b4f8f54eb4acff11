"""No sequence of calls may crash the kernel.

The bytes choose the calls and their arguments. Both come from `kernel/__init__.pyi`, so a new entry point is
covered once it is declared. What a call returns is kept as an argument for later ones.
"""

import ast
import pickle
from array import array
from collections import defaultdict
from contextlib import suppress
from enum import Enum
from fractions import Fraction
from pathlib import Path

from fuzz.parsers import SEEDS
from quaksmt import kernel, loads
from quaksmt.model.systems.scope import observed_terms

REFUSALS = (ValueError, IndexError, TypeError, OverflowError, kernel.OverBudgetError, kernel.TooComplexError)
# Not the greatest ints that fit: a size of 2^31 is valid, and only uses up the memory.
ODD_NUMBERS = (-1, -2, -(2**31), 31, 32, 63, 64, 65, 1000, 2**31, 2**62, 2**63 - 1, -(2**63), 2**70)
TEXTS = [path.read_text(encoding="utf-8") for path in sorted(SEEDS.glob("*/*")) if path.suffix != ".aig"]
PROVERS = ("StepSolver", "Ic3", "Rlive", "WaitRanking")
MAX_CALLS = 24
JOB_CLOCK = 2000
TASK_TURNS = 3
MAX_MOVES = 200


def entry_points():
    """(class or None, declaration) for each function, method and property."""
    stub = ast.parse(Path(kernel.__file__).with_suffix(".pyi").read_text(encoding="utf-8"))
    scopes = [(None, stub)] + [(node.name, node) for node in stub.body if isinstance(node, ast.ClassDef)]
    return [
        (owner, node) for owner, scope in scopes for node in scope.body if isinstance(node, ast.FunctionDef)
    ]


# That one takes no data, and calling it would detach the scheduler.
ENTRY_POINTS = [entry for entry in entry_points() if entry[1].name != "call_at_checkpoints"]


class Session:
    def __init__(self, data):
        self.data = bytearray(reversed(data))
        self.kept = defaultdict(list)
        self.sizes = [0, 1, 2, 3]

    def below(self, bound):
        return self.data.pop() % bound if self.data else 0

    def pick(self, choices):
        return choices[self.below(len(choices))]

    def number(self):
        choice = self.below(16)
        return (
            self.pick(ODD_NUMBERS) if choice == 15 else self.pick(self.sizes) if choice > 11 else choice % 4
        )

    def graph(self):
        """A valid graph, which random columns seldom are."""
        states = 1 + self.below(8)
        labels = self.pick([2, *map(len, self.kept["Formulas"]), 1, 3]) or 1
        bounds = labels, self.pick((2, 4)), states, states
        edges = [[self.below(bound) for bound in bounds] for _ in range(self.below(24))]
        return kernel.Graph(states, labels, *([edge[column] for edge in edges] for column in range(4)))

    def marked_graph(self):
        graph, terms, depth = self.keep(self.graph()), [], 0
        for _ in range(self.below(8)):
            op = self.below(4)
            terms.append((op, self.below(depth + 1) if op >= 2 else self.below(6) - 2))
            depth += 1 - (terms[-1][1] if op >= 2 else 0)
        marks = [[self.below(4) for _ in range(self.below(3))] for _ in range(4)]
        of_edge = [self.below(4) for _ in range(graph.edges)]
        if self.below(2):
            return graph.with_marks([mark % 2 for mark in of_edge])
        return graph.with_marks(of_edge, ([*terms, (2 + self.below(2), depth)], marks, self.named("bool")))

    def nest(self):
        parent, children = self.graph(), self.graph()
        is_final = [self.below(3) > 0 for _ in range(parent.edges)]
        can_stop = [self.below(2) for _ in range(children.states)]
        return kernel.Nest(
            parent,
            list(map(int, is_final)),
            children,
            can_stop,
            [self.below(children.states) for _ in range(3)],
        )

    def obligations(self):
        """Arguments with small counters. One that is far from its goal is valid, and only uses up the
        time."""
        counters = [
            ([self.below(5) - 2 for _ in range(4)], -self.below(4), self.below(3), self.below(5))
            for _ in range(2)
        ]
        demands = [(self.below(2), self.below(3)) for _ in range(1 + self.below(2))]
        return (
            self.named("Nest"),
            self.named("Owing"),
            counters,
            demands,
            self.pick([None, (1, 0)]),
            self.named("bool"),
        )

    def state_space(self):
        """Random routines are nearly all refused, so this one has those of a model."""
        commands = "[] x < 3 -> (x' = x + 1); [] x > 1 -> (x' = 6 / x > 2 ? 0 : 4);"
        model = f"mdp module m x : [0..3]; {commands}\nendmodule"
        observed = observed_terms(loads(model).measure("x", "Sup"))
        stepper = observed.source.stepper(observed.terms, [], reads_actions=False, keeps_all_variables=False)
        space = kernel.StateSpace(stepper.kernel, stepper.initial, self.named("bool"), None)
        self.keep(stepper.kernel)
        (job := space.extend(self.below(9))).run_until(JOB_CLOCK)
        job.cancel()
        return space

    def gates(self):
        """A graph, the variables of its latches, and a function that picks one of its literals."""
        aig, latches = self.keep(kernel.Aig()), self.below(6)
        literals = [0, *(aig.variable() for _ in range(latches + self.below(4)))]

        def literal():
            return self.pick(literals) ^ self.below(2)

        for _ in range(self.below(20)):
            literals.append(aig.both(literal(), literal()))
        return aig, literals[1 : 1 + latches], literal

    def circuit(self):
        """A valid circuit, which watches some signals."""
        aig, latches, literal = self.gates()
        roots = [literal() for _ in range(len(latches) + 1 + self.below(6))]
        netlist = self.keep(kernel.Netlist(aig, roots, latches))
        return kernel.SequentialNetlist(netlist, [self.below(3) - 1 for _ in latches])

    def prover(self, name):
        """A prover of a valid circuit, which has worked on one question."""
        aig, latches, literal = self.gates()
        latches.append(aig.variable())
        nexts, constraints = [literal() for _ in latches], [literal() for _ in range(self.below(2))]
        circuit = aig, latches, nexts, [latch ^ 1 for latch in latches], constraints
        policy = self.named("CtgPolicy")
        if name == "StepSolver":
            return kernel.StepSolver(aig, latches, nexts, constraints)
        if name == "Ic3":
            (prover := kernel.Ic3(policy, self.named("bool"))).extend(*circuit)
            job = prover.reach(aig, literal())
        elif name == "Rlive":
            job = (prover := kernel.Rlive(policy, *circuit, latches[-1])).find_lasso()
        else:
            prover = kernel.WaitRanking(policy, *circuit, [self.below(3), 1], [literal(), literal()])
            job = prover.find_wait(1 + self.below(5))
        self.keep(job).cancel()
        return prover

    def text(self):
        text = self.pick(TEXTS)
        cut = self.below(256) * len(text) // 256
        return (
            text[:cut]
            + "".join(chr(self.below(256)) for _ in range(self.below(3)))
            + text[cut + self.below(3) :]
        )

    def value(self, annotation):
        match annotation:
            case ast.Constant(value=None):
                return None
            case ast.BinOp(left=left, right=right):
                return self.value(self.pick((left, right)))
            case ast.Subscript(value=ast.Name(id="tuple"), slice=ast.Tuple(elts=parts)):
                return tuple(map(self.value, parts))
            case ast.Subscript(value=ast.Name(id="Callable")):
                return lambda *arguments: len(arguments)
            case ast.Subscript(value=ast.Name(id=container), slice=item):
                return self.sequence(container, item)
            case ast.Name(id=name):
                return self.named(name)
        raise NotImplementedError(f"no values of {ast.unparse(annotation)}")

    def sequence(self, container, item):
        if container != "list" and ast.unparse(item) == "int" and self.kept["array"] and self.below(4) == 3:
            return self.pick(self.kept["array"])
        return [self.value(item) for _ in range(min(self.pick(self.sizes), 64))]

    def named(self, name):
        plain = {
            "int": self.number,
            "bool": lambda: bool(self.below(2)),
            "str": self.text,
            "_Acceptance": lambda: self.marked_graph().acceptance,
            "_Command": lambda: ([], -1, [(-1, self.number(), [self.number()])]),
            "StateSpace": self.state_space,
            "SequentialNetlist": self.circuit,
            "float": lambda: self.pick([self.number(), self.number(), 0.5, 1e308, float("nan")]),
            "bytes": lambda: self.text().encode(),
            "Fraction": lambda: Fraction(self.number(), 1 + self.below(7)),
        }
        if name in plain:
            return plain[name]()
        if issubclass(kind := getattr(kernel, name), Enum):
            return self.pick(list(kind))
        if heirs := [heir for heir in kind.__subclasses__() if heir.__module__ == kind.__module__]:
            return self.named(self.pick(heirs).__name__)
        if name == "Graph" and (not self.kept[name] or self.below(3) == 0):
            return self.keep(self.graph() if self.below(3) else self.marked_graph())
        if name in PROVERS and self.below(2):
            return self.keep(self.prover(name))
        if name == "Nest" and not self.kept[name]:
            return self.keep(self.nest())
        if not self.kept[name]:
            self.call(*self.pick(makers(name)))
        return self.pick(self.kept[name] or [None])

    def keep(self, result):
        self.kept[type(result).__name__].append(result)
        if isinstance(result, tuple | list):
            for part in result[:8]:
                self.keep(part)
        elif isinstance(result, kernel.Graph):
            self.sizes += [result.states, result.labels, result.edges]
        elif isinstance(result, array | kernel.Formulas):
            self.sizes.append(len(result))
        elif isinstance(result, kernel.HoaAutomaton):
            self.sizes.append(len(result.propositions))
            self.keep((result.formulas, result.graph))
        elif isinstance(result, kernel.Job):
            with suppress(*REFUSALS):
                result.run_until(JOB_CLOCK)
        elif isinstance(result, kernel.LazyBuchi):
            with suppress(*REFUSALS):
                result.explore(MAX_MOVES)
        elif isinstance(result, kernel.GuidedSimulation | kernel.EqualitySearch):
            result.advance(self.below(200))
        elif isinstance(result, kernel.Resumable):
            for _ in range(self.pick((TASK_TURNS, TASK_TURNS, TASK_TURNS, 0))):
                if not result.done:
                    result.advance()
        return result

    def call(self, owner, declaration):
        """Was the call answered?"""
        declared = declaration.args.posonlyargs + declaration.args.args
        parameters = [parameter for parameter in declared if parameter.arg != "self"]
        is_constructor = declaration.name == "__init__"
        receiver = kernel if owner is None or is_constructor else self.named(owner)
        if receiver is None:
            return False
        arguments = [self.value(parameter.annotation) for parameter in parameters]
        if declaration.name == "transitions_stepper":
            (machine := kernel.Machine(1, len)).define([], [])
            arguments = [
                [(0, 2)],
                machine,
                [(-1, 0, self.below(2) - 1)] * 2,
                0,
                *([self.below(3)] for _ in range(3)),
            ]
        elif declaration.name == "commands_stepper":
            (machine := kernel.Machine(2, len)).define([], [0])
            observers = [(self.below(2) - 1, 0, self.below(2) - 1) for _ in range(2)]
            arguments = [[(0, 2), (0, 1)], machine, observers, self.below(2), arguments[4]]
        elif owner == "StateSpace" and is_constructor:
            self.state_space()
            arguments[:2] = (
                self.pick(self.kept["Stepper"]),
                [[(self.below(3), self.below(5)), (0, 1)][: 1 + self.below(2)]],
            )
        elif owner == "WatchSearch" and is_constructor and self.below(4):
            graph = self.graph()
            arguments[:4] = graph, self.pick([graph, self.graph()]), 0, None
        elif owner == "WatchSearch" and declaration.name == "table":
            self.keep(receiver.start())
        elif owner in ("Rlive", "WaitRanking") and is_constructor and self.below(2):
            aig, latches, literal = self.gates()
            nexts, resets = [literal() for _ in latches], [latch ^ 1 for latch in latches]
            arguments[1:] = aig, latches, nexts, resets, [], self.pick([0, *latches])
        elif owner == "Obligations":
            arguments = self.obligations()
        elif owner == "GuidedSimulation" and declaration.name == "advance":
            arguments = [min(*arguments, JOB_CLOCK)]
        elif declaration.name == "evaluate" and owner == "Netlist" and self.below(4):
            arguments = [bytes(self.below(3) for _ in receiver.variables)]
        elif declaration.name == "explore":
            arguments = [min(*arguments, MAX_MOVES)]
        with suppress(*REFUSALS):
            member = getattr(receiver, owner if is_constructor else declaration.name)
            result = self.keep(member(*arguments) if callable(member) else member)
            if declaration.name == "extend" and owner == "StateSpace":  # Nobody may look while it grows.
                result.cancel()
            return True
        return False

    def run(self):
        for _ in range(MAX_CALLS):
            if self.data:
                self.call(*self.pick(ENTRY_POINTS))
        for job in self.kept["Job"]:
            job.cancel()
        # Whatever the kernel has made passes the checks that it applies to its input.
        pickle.loads(pickle.dumps(self.kept["Graph"] + self.kept["Formulas"]))


def makers(name):
    """The entry points that give a `name` without needing one."""
    source = "HoaAutomaton" if name == "Formulas" else name
    return [
        (owner, node)
        for owner, node in ENTRY_POINTS
        if ((owner, node.name) == (name, "__init__") or source in ast.unparse(node.returns))
        and (owner != name or node.name == "__init__")
        and name not in ast.unparse(node.args)
    ]


def check(data):
    Session(data).run()
