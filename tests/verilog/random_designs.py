"""Seeded random modules with every operator, in which no value is `x` once the registers have been set."""

from random import Random
from typing import NamedTuple

UNARY = ["+", "-", "~", "!", "&", "|", "^", "~&", "~|", "~^"]
BINARY = ["+", "-", "*", "&", "|", "^", "~^", "<", "<=", ">", ">=", "==", "!=", "===", "!==", "&&", "||"]
SHIFTS = ["<<", ">>", "<<<", ">>>"]
WIDTHS = [1, 1, 2, 3, 3, 4, 5, 7, 8, 13, 33, 66]


class Vector(NamedTuple):
    name: str
    left: int
    right: int
    is_signed: bool

    @property
    def indices(self):
        return range(min(self.left, self.right), max(self.left, self.right) + 1)

    def __str__(self):
        return f"{'signed ' if self.is_signed else ''}[{self.left}:{self.right}] {self.name}"


class RandomDesign:
    """The module `random` has the reset `rst`, and an asynchronous one, `clear_n`, that may come any time."""

    def __init__(self, seed, size=6):
        self.random = Random(seed)
        self.edge = f"{self.random.choice(['posedge', 'posedge', 'negedge'])} clk"
        self.inputs = [self.vector(f"i{number}") for number in range(5)]
        registers = [self.vector(f"r{number}") for number in range(size)]
        self.readable = [*self.inputs, *registers]
        self.lines = [f"reg {register}{self.initialiser()};" for register in registers]
        for number in range(size):
            self.add_wire(f"w{number}")
            self.add_wire(f"v{number}")
            self.add_combinational(f"c{number}")
        for number in range(2):
            self.add_memory(f"m{number}")
        for register in registers:
            self.add_process(register)

    def __str__(self):
        ports = ", ".join(f"input {port}" for port in ["clk", "rst", "clear_n", *self.inputs])
        return "\n".join([f"module random({ports});", *self.lines, "endmodule", ""])

    def vector(self, name, widths=WIDTHS):
        lowest = self.random.choice([0, 0, 0, 1, 5, -2])
        ends = [lowest + self.random.choice(widths) - 1, lowest]
        return Vector(
            name, *(ends if self.random.random() < 0.75 else ends[::-1]), self.random.random() < 0.5
        )

    def initialiser(self):
        return self.random.choice(["", f" = {self.constant()}"])

    def constant(self):
        width = self.random.choice(WIDTHS)
        value = self.random.choice([0, 1, 2**width - 1, 2 ** (width - 1), self.random.getrandbits(width)])
        return f"{width}'{self.random.choice(['', 's'])}h{value:x}"

    def named(self, expression, widths):
        """A new wire that holds an expression."""
        wire = self.vector(f"t{len(self.lines)}", widths)
        self.lines.append(f"wire {wire} = {expression};")
        return wire.name

    def index(self):
        """It may be negative, or too large."""
        return self.named(self.random.choice(self.readable).name, [1, 2, 3, 4])

    def selection(self, vector):
        choose, indices = self.random.choice, vector.indices
        low, high = sorted([choose(indices), choose(indices)])
        return (
            f"{vector.name}[{high}:{low}]" if vector.left > vector.right else f"{vector.name}[{low}:{high}]"
        )

    def indexed_selection(self, vector):
        index, indices = self.index(), vector.indices
        width = self.random.randint(1, min(3, len(indices)))
        selector, first, last = self.random.choice(
            [
                (index, indices[0], indices[-1]),
                (f"{index} +: {width}", indices[0], indices[-width]),
                (f"{index} -: {width}", indices[width - 1], indices[-1]),
            ]
        )
        return f"({self.is_within(index, first, last)} ? {vector.name}[{selector}] : 1'b0)"

    @staticmethod
    def is_within(index, first, last):
        return f"(int'({index}) >= {first} && int'({index}) <= {last})"

    def expression(self, depth=2):
        choose, vector = self.random.choice, self.random.choice(self.readable)
        if depth == 0:
            return choose([vector.name] * 4 + [self.selection(vector), self.constant()])

        def operand():
            return self.expression(self.random.randrange(depth))

        def division():
            dividend, divisor = (self.named(operand(), WIDTHS[:-1]) for _ in range(2))
            divisor = choose([divisor, divisor, f"{choose('+-')}{self.random.randint(1, 9)}"])
            return self.named(f"{divisor} != 0 ? {dividend} {choose('/%')} {divisor} : 1'sb0", WIDTHS[:-1])

        def power():
            # The base is narrower than the result, since Icarus takes an unsigned one of all ones for -1.
            base, exponent = self.named(operand(), [2, 3, 4]), self.index()
            return self.named(f"{base} != 0 || {exponent} >= 0 ? {base} ** {exponent} : 1'sb0", [5, 8])

        return choose(
            [
                *[lambda: f"({operand()} {choose(BINARY)} {operand()})"] * 6,
                *[lambda: f"({choose(UNARY)}{operand()})"] * 2,
                *[lambda: f"({operand()} {choose(SHIFTS)} {self.index()})"] * 2,
                lambda: f"({operand()} {choose(SHIFTS)} {vector.name})",
                lambda: f"({operand()} ? {operand()} : {operand()})",
                lambda: f"{{{operand()}, {{2{{{operand()}}}}}}}",
                lambda: f"{choose(['$signed', '$unsigned'])}({operand()})",
                lambda: self.indexed_selection(vector),
                division,
                power,
            ]
        )()

    def statement(self, target, assignment, depth=2):
        choose = self.random.choice
        if depth == 0:
            part = choose([target.name, target.name, self.selection(target)])
            return f"{part} {assignment} {self.expression(1)};"

        def inner():
            return self.statement(target, assignment, self.random.randrange(depth))

        def case():
            keyword, digits = choose([("case", "01"), ("casez", "01?")])
            items = (f"2'b{choose(digits)}{choose(digits)}: {inner()}" for _ in range(3))
            default = choose(["", f"default: {inner()}"])
            return f"{keyword} ({self.named(self.expression(1), [2])}) {' '.join(items)} {default} endcase"

        return choose(
            [
                lambda: f"begin if ({self.expression(1)}) {inner()} end",
                lambda: f"begin if ({self.expression(1)}) {inner()} else {inner()} end",
                lambda: f"begin {inner()} {inner()} end",
                lambda: f"{target.name}[{self.index()}] {assignment} {self.expression(1)};",
                case,
            ]
        )()

    def add_wire(self, name):
        wire = self.vector(name)
        self.lines.append(f"wire {wire} = {self.expression(3)};")
        self.readable.append(wire)

    def add_combinational(self, name):
        """Reading `clear_n` wakes the process in a simulator, even if all else in it is constant."""
        variable = self.vector(name)
        body = f"{name} = {self.expression(1)} + clear_n; {self.statement(variable, '=')}"
        self.lines += [f"reg {variable};", f"always @* begin {body} end"]
        self.readable.append(variable)

    def add_memory(self, name):
        """Two ports write, perhaps out of range, or to the same word."""
        word, addresses = self.vector(name, [1, 3, 8]), self.vector(name, [2, 3, 4, 6, 8])
        self.lines.append(f"reg {word} [{addresses.left}:{addresses.right}];")
        # Icarus would wrap a narrow index around to a negative address.
        cast = "int'" if addresses.indices[0] < 0 else ""
        writes = [
            f"if ({self.expression(1)}) {name}[{cast}({self.index()})]{part} <= {self.expression(1)};"
            for part in ("", self.selection(word).removeprefix(name))
        ]
        self.lines.append(f"always @({self.edge}) begin {' '.join(writes)} end")
        address, read = self.index(), self.vector(f"{name}_read")
        is_valid = self.is_within(address, addresses.indices[0], addresses.indices[-1])
        self.lines.append(f"wire {read} = {is_valid} ? {name}[{address}] : 1'sb0;")
        self.readable.append(read)

    def add_process(self, register):
        reset, body = f"{register.name} <= {self.constant()};", self.statement(register, "<=")
        self.lines.append(
            self.random.choice(
                [
                    f"always @({self.edge}) {body}",
                    f"always @({self.edge}) if (rst) {reset} else {body}",
                    f"always @({self.edge} or posedge rst) if (rst) {reset} else {body}",
                    f"always @({self.edge} or negedge clear_n) if (!clear_n) {reset} else {body}",
                ]
            )
        )
