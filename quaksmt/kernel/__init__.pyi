from array import array
from collections.abc import Callable, Sequence
from enum import Enum, IntEnum
from fractions import Fraction
from typing import TypeAlias

# ---- core/ ----

_Acceptance: TypeAlias = tuple[Sequence[tuple[int, int]], Sequence[Sequence[int]], bool]
"""A condition, the sets that each value of marks stands for, and whether it rejects:
`model/acceptance.py`."""

class Graph:
    """Immutable edges (label, rank, source, target, marks). State 0 is initial, and a higher rank weighs
    more.

    A graph without marks is *plain*: every run accepts, and a missing edge leads to a sink. With marks and no
    other `acceptance` it has Büchi acceptance and no sink, and each mark is 0 or 1.
    """

    def __init__(
        self,
        states: int,
        labels: int,
        label: Sequence[int],
        rank: Sequence[int],
        source: Sequence[int],
        target: Sequence[int],
        marks: Sequence[int] | None = None,
        *,
        acceptance: _Acceptance | None = None,
    ) -> None: ...
    @property
    def states(self) -> int: ...
    @property
    def labels(self) -> int: ...
    @property
    def edges(self) -> int: ...
    @property
    def acceptance(self) -> _Acceptance: ...
    @property
    def rejects(self) -> bool: ...
    @property
    def is_plain(self) -> bool: ...
    @property
    def is_buchi(self) -> bool: ...
    def accepts_every_run(self) -> bool:
        """Is that plain from the condition or the marks alone?"""

    def columns(self) -> tuple[array[int], array[int], array[int], array[int]]:
        """A copy of the labels, ranks, sources and targets, in the order given."""

    def marks(self) -> array[int]: ...
    def out(self, state: int) -> list[tuple[int, int, int, int]]:
        """The (label, rank, target, marks) from `state`, by label. Of edges that differ only in rank, the
        best."""

    def dead_ends(self) -> array[int]:
        """The states without an edge."""

    def is_deterministic(self) -> bool:
        """Has no state two targets for one label?"""

    def missing_edges(self) -> int:
        """How many pairs of a state and a label have no edge."""

    def has_unequal_twins(self) -> bool:
        """Do two edges differ only in their rank or their marks?"""

    def relabelled(self, labels: int, new_label: Sequence[int]) -> Graph: ...
    def split(self, labels: int, new_labels: Sequence[Sequence[int]]) -> Graph:
        """With a copy of each edge for each of the labels that its own becomes."""

    def reranked(self, new_rank: Sequence[int]) -> Graph: ...
    def by_types(self) -> tuple[Graph, array[int], array[int]]:
        """With a rank for each pair of a rank and marks that occurs; and those ranks and marks."""

    def ranked_by_label(self, ranks: Sequence[int]) -> Graph: ...
    def with_ranks(self, ranks: Sequence[int]) -> Graph:
        """One for each edge."""

    def with_marks(self, marks: Sequence[int], acceptance: _Acceptance | None = None) -> Graph: ...
    def with_marks_as_ranks(self) -> Graph:
        """For Büchi acceptance: the plain graph that has the same words under LimSup."""

    def as_plain(self) -> Graph: ...
    def without_sink(self) -> Graph:
        """Under Büchi acceptance, with every edge marked."""

def call_at_checkpoints(check: Callable[[], None]) -> None:
    """Have long loops call `check` about twice a millisecond. What it raises ends them."""

def components(graph: Graph) -> array[int]:
    """The strongly connected component of each state. No edge leads to a higher number."""

class Subgraph:
    """Some of a graph's edges, by their places. The arguments and results are numbered as in that graph."""

    def __init__(self, whole: Graph, places: Sequence[int] | None = None) -> None:
        """By default all of them."""

    @property
    def graph(self) -> Graph:
        """Its labels are the places. Its states and ranks are its own."""

    @property
    def ranks(self) -> array[int]: ...
    def components(self) -> list[array[int]]:
        """The edges inside each that has any."""

    def walk(self, start: int, ends: Sequence[int], ranks: Sequence[int]) -> array[int]:
        """A shortest one whose last edge has one of these ends or ranks; empty if there is none."""

def labels_by_rank(graph: Graph, is_kept: Sequence[int]) -> array[int]: ...

class Status(Enum):
    RUNNING = 0
    PROVED = 1
    REFUTED = 2
    GAVE_UP = 3

class Job:
    """A search on a thread of its own, with a clock that counts its work in nominal microseconds."""

    def run_until(self, clock: int, may_lead: bool = True) -> Status | None:
        """How the search stood at `clock`; None if it did not get there within a moment."""

    def run_freely(self, waits: bool) -> bool:
        """Let it run to its end at its own pace. Has it ended, after a moment if it `waits`?"""

    def cancel(self) -> None: ...
    @property
    def clock(self) -> int: ...
    @property
    def size(self) -> int:
        """How many elements the search holds."""

    def witness(self) -> tuple[array[int], array[int]]:
        """The labels of the stem and of the loop, once REFUTED."""

# ---- text/ ----

class Flaw(Enum):
    SHAPE = 0
    SPACE = 1
    ARROWS = 2
    DECIMAL_COMMA = 3
    SPREADSHEET = 4
    SECOND_INITIAL = 5
    EARLY_STATE = 6
    STRAY_STATE = 7

class Listing:
    """The transitions of a text. Names and spellings of weights are numbered as they first appear."""

    @property
    def fault(self) -> tuple[Flaw, int, str] | None:
        """What stopped the scan, with the number and the text of the line."""

    @property
    def edges(self) -> int: ...
    def letters(self) -> list[str]: ...
    def states(self) -> list[str]: ...
    @property
    def finals(self) -> list[tuple[str, int]]:
        """What follows each "final:", and the number of its line."""

    def weight(self, number: int) -> tuple[str, int]:
        """A spelling, and the first line that has it."""

    def small_weights(self) -> list[tuple[int, int] | None]:
        """The ratio of each spelling that is a decimal or a fraction of at most 18 digits."""

    def ranked_weights(self) -> tuple[list[tuple[int, int]], array[int]] | None:
        """The distinct ratios in increasing order and the rank of each spelling, if all are small."""

    def graph(self, new_rank: Sequence[int]) -> Graph:
        """The edges, given a rank for each spelling; for a .ba, a rank for 0 and for 1."""

def scan_quak(text: str) -> Listing: ...
def scan_ba(text: str) -> Listing: ...

# ---- circuits/ ----

class Aig:
    """Variables and AND gates. A literal is twice its node, plus 1 if negated; 0 is false and 1 is true."""

    def __init__(self) -> None: ...
    @property
    def nodes(self) -> int: ...
    def variable(self) -> int: ...
    def both(self, left: int, right: int) -> int:
        """The conjunction. Equal gates are one node."""

    def operands(self, literal: int) -> tuple[int, int] | None:
        """Those of the literal's gate, the lesser first; None for a variable or a constant."""

    def cone(
        self, roots: Sequence[int], latches: Sequence[int], nexts: Sequence[int]
    ) -> tuple[array[int], array[int]]:
        """The variables and the gates, in order, that `roots` depend on. A latch depends on its next."""

class Netlist:
    """A copy of the functions `roots`. Its variables are `first`, and then the others that it needs."""

    def __init__(self, aig: Aig, roots: Sequence[int], first: Sequence[int]) -> None: ...
    @property
    def variables(self) -> array[int]: ...
    @property
    def nodes(self) -> int: ...
    def simulate(self, variables: Sequence[int]) -> list[int]:
        """The values of the roots. Each of the 64 bits of a value belongs to another valuation."""

    def evaluate(self, variables: bytes) -> bytes:
        """The values of the roots under one valuation. Each byte is 0 or 1."""

    def instantiate(self, aig: Aig, operands: Sequence[int]) -> array[int]:
        """The roots, built in `aig` with `operands` in place of the variables."""

class SequentialNetlist:
    """A netlist whose first variables are latches. Its roots are their next values, the constraint, and then
    the watched signals. A reset is 0 or 1, or -1 for a latch that has none."""

    def __init__(self, netlist: Netlist, resets: Sequence[int]) -> None: ...

class Cnf:
    """Clauses for the gates of one graph, made as they are needed."""

    def __init__(self, maps: bool) -> None: ...
    @property
    def variables(self) -> int: ...
    def define(self, aig: Aig, roots: Sequence[int]) -> Sequence[Sequence[int]]:
        """The clauses that are still lacking."""

    def literals(self, literals: Sequence[int]) -> array[int]:
        """As DIMACS writes them; 0 for one that has no variable."""

# ---- ic3/ ----

class CtgPolicy(Enum):
    """When IC3 blocks counterexamples to generalisation."""

    NEVER = 0
    WHEN_STUCK = 1
    ALWAYS = 2

class StepSolver:
    """IC3's solver and lifting alone, for their tests. The solver knows one step with its constraints."""

    def __init__(
        self, aig: Aig, latches: Sequence[int], nexts: Sequence[int], constraints: Sequence[int], /
    ) -> None: ...
    def add_clause(self, aig: Aig, clause: Sequence[int], /) -> None: ...
    def solve(
        self, aig: Aig, assumptions: Sequence[int], temporary: Sequence[int], /
    ) -> tuple[bool, array[int]]:
        """Is there a model? If so, also its literals of variables, which may be few. If not, a core."""

    def predecessor(self, aig: Aig, goal: int, /) -> tuple[array[int], array[int]] | None:
        """A cube whose states all meet the goal and the constraints, and the true inputs for that."""

class Ic3:
    """IC3 on a circuit that may grow. All literals are those of one graph.

    Until a job has been cancelled, which is also due after its end, only `safe_steps` may be used.
    """

    def __init__(self, policy: CtgPolicy, uses_signals: bool, /) -> None: ...
    def extend(
        self,
        aig: Aig,
        latches: Sequence[int],
        nexts: Sequence[int],
        resets: Sequence[int],
        constraints: Sequence[int],
        /,
    ) -> None:
        """Add latches and constraints. The `resets` are the literals of latches that hold at first."""

    def reach(self, aig: Aig, target: int, /) -> Job:
        """The job ends as REFUTED with a `path`, or as PROVED with an `invariant`."""

    @property
    def safe_steps(self) -> int:
        """No path of so many steps or fewer ends in the latest target."""

    def path(self) -> tuple[array[int], list[array[int]]]:
        """Literals that the initial state must have, and the true inputs of each step."""

    def invariant(self) -> list[array[int]]:
        """Cubes that no path leads into."""

class Rlive:
    """rlive on a circuit whose latch `has_accepted` says that the step before was accepting."""

    def __init__(
        self,
        policy: CtgPolicy,
        aig: Aig,
        latches: Sequence[int],
        nexts: Sequence[int],
        resets: Sequence[int],
        constraints: Sequence[int],
        has_accepted: int,
        /,
    ) -> None: ...
    def find_lasso(self) -> Job:
        """The job ends as REFUTED with a `path`, or as PROVED with `shoals`."""

    @property
    def legs(self) -> int: ...
    def path(self) -> tuple[array[int], list[array[int]]]:
        """As in `Ic3`. It ends in a state where it was before an accepting step."""

    def shoals(self) -> list[list[array[int]]]:
        """Sets of states, each as the cubes that it lacks, in the order in which they were found."""

class WaitRanking:
    """Bounds the sum of the weights of waiting steps in a row. For each of the `weights`, `waiting` has the
    literal of those steps."""

    def __init__(
        self,
        policy: CtgPolicy,
        aig: Aig,
        latches: Sequence[int],
        nexts: Sequence[int],
        resets: Sequence[int],
        constraints: Sequence[int],
        weights: Sequence[int],
        waiting: Sequence[int],
        /,
    ) -> None: ...
    def find_wait(self, length: int, /) -> Job:
        """The job ends as REFUTED with a `path`, as PROVED with `lemmas`, or gives up."""

    def path(self) -> tuple[array[int], list[array[int]]]:
        """As in `Ic3`. It ends with the wait."""

    def lemmas(self) -> list[tuple[int, array[int]]]:
        """Ranks and cubes. No path comes into a cube right after a wait as long as its rank."""

# ---- simplification/ ----

def constant_variables(circuit: SequentialNetlist) -> array[int]:
    """Literals of latches and inputs that are true in every step of every path."""

class EqualitySearch:
    """Finds signals that are equal in every step, and proves so by induction. It drops an equality that takes
    more `conflicts`."""

    def __init__(self, circuit: SequentialNetlist, conflicts: int) -> None: ...
    def advance(self, budget: int) -> int:
        """Work for about so long, and tell how long it was."""

    @property
    def is_done(self) -> bool: ...
    def equalities(self) -> tuple[array[int], array[int]]:
        """Variables and gates, and for each an equal literal. They include the constant variables."""

def replaced(aig: Aig, roots: Sequence[int], old: Sequence[int], new: Sequence[int]) -> array[int]:
    """`roots`, with each literal of `new` in place of the variable or gate in `old`."""

# ---- simulation/ ----

class Aim(Enum):
    """What an execution is worth: its greatest weight; the greatest sum of weights while it waits; or the
    mean, the greatest or the least weight on its loop."""

    PEAK = 0
    WAIT = 1
    LOOP_MEAN = 2
    LOOP_PEAK = 3
    LOOP_TROUGH = 4

class GuidedSimulation:
    """A search for executions of a high value. The circuit watches the literal that a request waits, one
    literal for each factor of the weight, and the fairness literals. A path is given by the latches that
    start true, and the inputs that are true in each step."""

    def __init__(
        self, circuit: SequentialNetlist, aim: Aim, constant: float, factors: Sequence[float], deepest: int
    ) -> None: ...
    def advance(self, budget: int) -> int:
        """Simulate for about so much work, and tell how much it was."""

    def follow(self, initial: Sequence[int], steps: Sequence[Sequence[int]]) -> None:
        """Go on from the end of this path next."""

    @property
    def path_score(self) -> float: ...
    def path(self) -> tuple[array[int], list[array[int]]]:
        """The best path so far, whether or not it begins an execution."""

    @property
    def lasso_value(self) -> float: ...
    def lasso(self) -> tuple[array[int], list[array[int]]]:
        """The best path so far whose last step closes a fair loop."""

# ---- certificates/ ----

class CircuitGraph:
    """The reachable states of a circuit, and its steps. State 0 stands for all initial states."""

    def __init__(self, netlist: Netlist, resets: Sequence[int]) -> None:
        """The roots are the next values, the constraint and the watched literals. The reset -1 is any
        value."""

    def extend(self, work: int) -> bool:
        """List more states. False if the steps of one are too complex, which ends the listing."""

    @property
    def is_whole(self) -> bool: ...
    @property
    def size(self) -> int:
        """The states so far."""

    @property
    def steps(self) -> int: ...
    def states(self) -> Sequence[Sequence[int]]:
        """The latches of each, as the bits of unsigned words."""

    def observations(self) -> Sequence[Sequence[int]]:
        """The distinct values of the watched literals, in the same form."""

    def columns(self) -> tuple[array[int], array[int], array[int]]:
        """The source, the target and the observation of each step, in the order of the sources."""

# ---- labels/ ----

class Formulas:
    """Immutable labels over numbered propositions, as decision nodes (proposition, low, high).

    False is node 0, true is node 1, and the others are numbered from 2, children first. Each label is a root,
    and tests the propositions in one of `orders`.
    """

    def __init__(
        self,
        propositions: int,
        nodes: Sequence[tuple[int, int, int]],
        roots: Sequence[int],
        orders: Sequence[Sequence[int]],
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def roots(self) -> array[int]: ...
    def decisions(self, labels: Sequence[int]) -> tuple[list[tuple[int, int, int]], array[int]]:
        """The nodes under `labels`, renumbered, and their roots."""

    def cubes(self, label: int) -> list[array[int]] | None:
        """The label as a disjunction of cubes, in which ~p negates p; None if that is long."""

    def example(self, label: int) -> array[int]:
        """A truth value for each proposition, such that the label holds."""

    def admitting(self, truth: Sequence[int]) -> tuple[array[int], int | None]:
        """The labels that hold if each proposition is false (0), true (1) or open (2).

        If one of them depends on an open proposition, no labels and that proposition.
        """

    def united(
        self, other: Formulas, renamed: Sequence[int], propositions: int
    ) -> tuple[Formulas, array[int]]:
        """One table for both, in which proposition p of `other` is `renamed[p]`, and the new labels."""

    def classes(self, graphs: Sequence[Graph]) -> tuple[Formulas, list[Graph]] | None:
        """The classes of letters that the graphs tell apart, and the graphs over them; None if too many."""

# ---- acceptance/ ----

class OverBudgetError(Exception):
    """Work on a general acceptance condition passes a limit, which the message names."""

def to_buchi(graph: Graph) -> tuple[Graph, array[int], array[int]]:
    """Under Büchi acceptance. Then, for each of its states, the state copied and which copy it is."""

def without_alternation(
    graph: Graph, starts: Sequence[int], conjunctions: Sequence[Sequence[int]], formulas: Formulas
) -> tuple[Graph, Formulas, list[array[int]]]:
    """A LimSup automaton with its labels, and for each of its states those that the branches are in."""

def accepting_run(graph: Graph) -> tuple[array[int], array[int]] | None:
    """The labels of its stem and of its loop, under any condition."""

# ---- hoa/ ----

class HoaAutomaton:
    """`kernel/hoa/reader.hpp` says what the ranks and the marks are."""

    @property
    def graph(self) -> Graph: ...
    @property
    def formulas(self) -> Formulas: ...
    @property
    def propositions(self) -> list[str]: ...
    @property
    def is_co_buchi(self) -> bool: ...
    @property
    def origins(self) -> array[int]:
        """The number of each state in the text; -1 for an added initial state."""

    @property
    def copies(self) -> array[int]:
        """Which copy of its origin each state is."""

    @property
    def names(self) -> list[tuple[int, str]]:
        """The names that the text gives, by origin."""

    @property
    def starts(self) -> array[int]: ...
    @property
    def conjunctions(self) -> list[array[int]]: ...
    @property
    def weights(self) -> list[tuple[str, int]]:
        """The spelling of each rank, and the offset of the byte where it first stands."""

    @property
    def value_functions(self) -> list[tuple[str, int]]: ...

def scan_labels(
    texts: Sequence[str], propositions: Sequence[str]
) -> tuple[Formulas, array[int]] | tuple[int, str, str, bool]:
    """Formulas over named propositions, and the label of each text, -1 if unsatisfiable. Or a fault, as for
    `scan_hoa`, with the place of the text for the line."""

def scan_hoa(text: str) -> HoaAutomaton | tuple[int, str, str, bool]:
    """The automaton, or a fault: its line, a message, the text for its "{}", and whether it is valid HOA."""

# ---- values/ ----

def with_sink(graph: Graph) -> Graph:
    """`graph` without its lesser parallel edges, with the sink as a last state, and with one edge to it
    from each state that misses a label."""

def walk(
    graph: Graph, state: int, letters: Sequence[int], admitting: Sequence[Sequence[int]]
) -> tuple[array[int], int]:
    """The ranks along the run from `state`, for as long as there is exactly one, and where it ends."""

def spread_sums(
    graph: Graph,
    sums: list[tuple[int, int | Fraction]],
    letters: Sequence[int],
    admitting: Sequence[Sequence[int]],
    gains: list[int | Fraction],
) -> tuple[list[tuple[int, int | Fraction]], int | Fraction]:
    """From states with a sum: each state after the letters with its greatest sum, and the greatest on the
    way. `gains` has what each rank adds."""

def spread_ranks(
    graph: Graph,
    ranks: Sequence[tuple[int, int]],
    letters: Sequence[int],
    admitting: Sequence[Sequence[int]],
    is_least: bool,
) -> tuple[list[tuple[int, int]], int]:
    """The same, where a run keeps its least rank, or else its greatest."""

def prolonged(graph: Graph) -> Graph:
    """`graph` with a loop of rank 0 and label `graph.labels` on each dead end, in place of the sink.

    The functions for sums take such a graph, and name an edge by its place in `columns()`.
    """

class Basic(Enum):
    INF = 0
    SUP = 1
    LIM_INF = 2
    LIM_SUP = 3

_Path: TypeAlias = tuple[array[int], array[int], array[int], array[int], array[int]]

class BestRuns:
    """The accepting runs of a plain or Büchi graph. A run is a stem, a loop and a detour, each as columns."""

    def __init__(self, graph: Graph) -> None: ...
    def is_useful(self, state: int) -> bool:
        """Does an accepting run start there?"""

    def best(self, kind: Basic) -> array[int]:
        """For each state, the best rank that an accepting run from it attains; -1 if there is none."""

    def some_run(self, start: int) -> tuple[_Path, _Path, _Path] | None:
        """An accepting lasso. Its detour is empty."""

    def run(self, kind: Basic, rank: int) -> tuple[_Path, _Path, _Path] | None:
        """One from state 0 that attains `rank` or more."""

    def run_with_detour(self, rank: int, weighted: Graph) -> tuple[_Path, _Path, _Path] | None:
        """A run whose loop keeps to `rank` or more. If no such loop has a mark, the detour has. Its edges
        come with the ranks that they have in `weighted`."""

    def recurring(self) -> Graph:
        """The same edges, with rank 0 in the components where no run accepts."""

    def useful(self) -> Graph:
        """The same states, with only the edges that lead to useful ones."""

def tight_edges(
    graph: Graph, weights: list[int] | list[Fraction]
) -> tuple[list[tuple[int | Fraction, int]], Graph]:
    """The floor and the components' greatest cycle means, increasing, each as (sum, length); and `graph`
    with the rank of its component's mean on each tight edge, and 0 on the others."""

FIXED_ONE: int

def shortlist(
    graph: Graph, rewards: Sequence[int], discounts: Sequence[int]
) -> tuple[array[int], array[int]]:
    """Under a discounted sum: the edge that looks best from each state, and all others that may be."""

def alike(graph: Graph, choice: Sequence[int]) -> array[int]:
    """A number for each state. Two share one if the chosen edges take the same ranks from both for ever."""

def longest_delay(
    graph: Graph, is_request: Sequence[int], is_grant: Sequence[int], weight: Sequence[int]
) -> tuple[int | None, array[int], array[int], array[int], array[int], array[int]] | None:
    """Given what each label means: the value, None if infinite, and the labels of the stem, the cycle, the
    rest's stem and loop, and the way back. See `kernel/values/delays.hpp`."""

class Word:
    """A lasso of letters, with the labels that admit each."""

    def __init__(
        self, letters: Sequence[int], loop_start: int, admitting: Sequence[Sequence[int]]
    ) -> None: ...

def rank_of_word(graph: Graph, kind: Basic, word: Word) -> int:
    """The rank of the word's value in a plain graph."""

def runs_on(graph: Graph, word: Word) -> tuple[Graph, array[int]]:
    """The product of any graph with a lasso of letters, and the state of `graph` in each of its states."""

# ---- constructions/ ----
# A function that takes formulas raises TooComplexError if they are too complex to combine.

class Product:
    """The reachable pairs of states of two graphs. Each pair of arrays says what a thing is in the two."""

    @property
    def graph(self) -> Graph:
        """A rank is the number of a pair of ranks."""

    @property
    def formulas(self) -> Formulas | None: ...
    @property
    def states(self) -> tuple[array[int], array[int]]: ...
    @property
    def ranks(self) -> tuple[array[int], array[int]]: ...

def product_over_letters(first: Graph, second: Graph, enough_edges: int) -> Product:
    """Once it has `enough_edges`, the states that are still to come get none."""

def product_over_formulas(first: Graph, second: Graph, formulas: Formulas, enough_edges: int) -> Product: ...
def completed_over_letters(graph: Graph) -> Graph:
    """If a state misses a letter, with the sink as a last state. The edges given keep their places."""

def completed_over_formulas(graph: Graph, formulas: Formulas) -> tuple[Graph, Formulas]: ...
def joined_edges(graph: Graph, formulas: Formulas) -> tuple[Graph, Formulas]:
    """One edge for all that differ only in their label."""

def has_overlap(graph: Graph, formulas: Formulas) -> bool:
    """Do two edges from one state admit the same letter?"""

def useful_part(graph: Graph, is_goal: Sequence[int], must_recur: bool) -> Graph:
    """The edges that are goals or lead to one. If goals `must_recur`, only those on a cycle count."""

def reduced(graph: Graph) -> tuple[Graph, array[int]]:
    """The quotient by simulation, and for each of its states the first that it stands for."""

# ---- games/ ----

class Resumable:
    """A computation that advances a little at a time, on the caller's thread."""

    def advance(self) -> int:
        """Work for a moment, and say for how many nominal microseconds."""

    @property
    def done(self) -> bool: ...

class Arena(Resumable):
    """The reachable pairs of states, sinks included. Distinct labels must have no letter in common."""

    def __init__(self, smaller: Graph, bigger: Graph) -> None: ...
    @property
    def size(self) -> int: ...

class GapSearch(Resumable):
    @property
    def size(self) -> int: ...
    def proved(self) -> bool: ...
    def trail(self) -> tuple[array[int], array[int]]:
        """The labels and states of the last run tried: once done, one that the bigger side cannot follow."""

class Game(Resumable):
    def won(self) -> bool:
        """Does the bigger automaton simulate the smaller?"""

    def gaps(self, lives: int) -> GapSearch:
        """Follow all runs of the bigger automaton at once. Lives count only for averages."""

def discounted_game(arena: Arena, smaller: list[int], bigger: list[int], p: list[int], q: list[int]) -> Game:
    """The game for these weights, by rank, and the discounts p/q, by label. Gaps are rounded down to
    integers."""

def mean_game(arena: Arena, smaller: list[int], bigger: list[int], reserve: int) -> Game:
    """The game in which the bigger side may lag behind by `reserve` times its greatest loss in a step."""

# ---- inclusion/ ----

def at_threshold(graph: Graph, kind: Basic, threshold: int) -> Graph:
    """The trimmed automaton of the same kind, with rank 1 for `threshold` and above, and 0 below."""

def as_buchi(graph: Graph, kind: Basic, threshold: int, cover: Sequence[int]) -> Graph:
    """The same words as a trimmed Büchi automaton. The labels of `cover` together admit every letter."""

class TooComplexError(Exception):
    """The labels have no common order in which their diagrams stay small."""

class CreditRules:
    """Weights by rank; bounds on a need, with the first credit between them; and the discount p/q."""

    def __init__(
        self,
        smaller: Sequence[int],
        bigger: Sequence[int],
        least: int = 0,
        start: int = 0,
        most: int = 0,
        p: int = 1,
        q: int = 1,
    ) -> None: ...

def weighted_simulation(
    smaller: Graph, bigger: Graph, rules: CreditRules, look_ahead: bool, formulas: Formulas | None = None
) -> Job:
    """Proves that each run of `smaller` is matched by one of `bigger` that never lacks credit."""

class Watching(Enum):
    LEVELS = 0
    SIMULATED = 1
    RENEWAL = 2

class WatchSearch:
    """See `inclusion/watches.hpp`. The rank 1 is a mark. With `nodes`, the labels are nodes of a diagram,
    in which each but false and true is a proposition and two children."""

    def __init__(
        self,
        smaller: Graph,
        bigger: Graph,
        propositions: int,
        nodes: Sequence[int] | None,
        watching: Watching,
    ) -> None: ...
    def start(self) -> Job: ...
    def table(
        self,
    ) -> tuple[list[tuple[int, int, array[int], array[int]]], list[array[int]], list[array[int]]]:
        """Once the job has proved it: the rows, the sets and the letters."""

class Comparison:
    """Inclusion between two automata, each cut at a threshold. Every method starts a search.

    Labels are disjoint, unless their `formulas` are given. Then a witness has, in place of each label, a 0 or
    a 1 for each proposition.
    """

    def __init__(
        self,
        smaller: tuple[Graph, Basic, int],
        bigger: tuple[Graph, Basic, int],
        formulas: Formulas | None = None,
    ) -> None: ...
    @property
    def bigger_is_safety(self) -> bool: ...
    @property
    def bigger_is_weak(self) -> bool: ...
    def decide_briefly(self, clock: int) -> tuple[Status, array[int], array[int]]:
        """Try the complement and a simulation, each up to `clock`, with no thread. Also the stem and loop."""

    def breakpoints(self) -> Job: ...
    def contexts(self) -> Job: ...
    def renewal(self) -> Job: ...
    def simulation(self) -> Job: ...
    def subsets(self) -> Job: ...
    def complement(self) -> Job: ...
    def beyond_simulation(self) -> Job: ...

# ---- nested/ ----

class Nest:
    """A parent whose ranks are the children to call, and the children side by side, each with its start."""

    def __init__(
        self,
        parent: Graph,
        is_final: Sequence[int],
        children: Graph,
        can_stop: Sequence[int],
        starts: Sequence[int],
    ) -> None: ...
    def greatest_gain(self, weights: Sequence[int], is_recurring: bool) -> int | None:
        """The most that a call returns in its product with the parent; None if there is no bound."""

    def pump(
        self, weights: Sequence[int], is_recurring: bool
    ) -> tuple[array[int], array[int], array[int]] | None:
        """The steps of a call before, on and after a cycle that gains."""

class Owing(Enum):
    ALL = 0
    ONE = 1
    ALMOST_ALL = 2
    INFINITELY_MANY = 3

class Charged(Enum):
    SUM = 0
    MIN = 1
    MAX = 2
    BOUNDED_SUM = 3

class Explored:
    """The moves found so far, each known by its place. A move takes one step of the parent."""

    ACCEPTING: int
    CALLS: int
    CROWDED: int
    OPEN_ENDED: int
    @property
    def states(self) -> int: ...
    def steps(self, places: Sequence[int]) -> array[int]: ...
    def flags(self, places: Sequence[int]) -> array[int]: ...
    def sources(self, places: Sequence[int]) -> array[int]: ...
    def targets(self, places: Sequence[int]) -> array[int]: ...
    def weights(self, places: Sequence[int]) -> list[int]: ...
    def recurring(self) -> array[int]:
        """The moves of the components that have an accepting cycle."""

    def useful(self) -> array[int]:
        """The moves that lead to those."""

    def accepts_within(self, flag: int) -> bool:
        """Is there an accepting cycle whose moves all have this flag?"""

    def accepting_lasso(self) -> tuple[array[int], array[int]] | None: ...
    def path(self, source: int, target: int) -> array[int]: ...
    def path_to_accepting(self, source: int) -> array[int]:
        """Up to an accepting move in the component of `source`."""

class LazyBuchi:
    """A Büchi automaton that is built on the fly."""

    def explore(self, budget: int) -> bool:
        """Look at so many more moves, and say whether the automaton is whole."""

    def explored(self) -> Explored: ...

class Obligations(LazyBuchi):
    """Calls that owe meet one of the demands, each a counter and its start, and never the `forbidden` one."""

    def __init__(
        self,
        nest: Nest,
        owing: Owing,
        counters: Sequence[tuple[Sequence[int], int, int, int]],
        demands: Sequence[tuple[int, int]],
        forbidden: tuple[int, int] | None,
        keeps_letters: bool,
    ) -> None: ...

class Charges(LazyBuchi):
    """Cycles weigh what their calls return, unless more than `crowd` calls share a state."""

    def __init__(
        self, nest: Nest, inner: Charged, weights: Sequence[int], bound: int, crowd: int
    ) -> None: ...

# ---- systems/ ----

class Operation(IntEnum):
    ADD = 0
    MULTIPLY = 1
    DIVIDE = 2
    MODULO = 3
    LEAST = 4
    GREATEST = 5
    LESS = 6
    AT_MOST = 7
    EQUAL = 8
    SELECT = 9
    PUSH = 10
    ASK = 11

class Machine:
    """Routines on registers, the first of which hold a state's variables."""

    def __init__(self, variables: int, oracle: Callable[[list[int]], int | None]) -> None: ...
    def allocate(self, value: int) -> int:
        """A new register."""

    def define(self, code: Sequence[int], results: Sequence[int]) -> int:
        """A new routine. An instruction is an operation, the register of its result, and three others."""

class Stepper:
    """The steps of a system, each with an observation."""

WIDEST_TESTED: int

_Command: TypeAlias = tuple[Sequence[tuple[int, int]], int, Sequence[tuple[int, int, Sequence[int]]]]

def commands_stepper(
    ranges: Sequence[tuple[int, int]],
    machine: Machine,
    observers: Sequence[tuple[int, int, int]],
    guesses: int,
    rules: Sequence[tuple[int, Sequence[Sequence[_Command]]]],
) -> Stepper:
    """`observers` has three routines for each action; see `Monitoring` in systems/commands.hpp."""

def transitions_stepper(
    ranges: Sequence[tuple[int, int]],
    machine: Machine,
    observers: Sequence[tuple[int, int, int]],
    guesses: int,
    sources: Sequence[int],
    actions: Sequence[int],
    targets: Sequence[int],
) -> Stepper: ...
def gates_stepper(netlist: Netlist, latches: int) -> Stepper:
    """The roots are the latches' next values, the constraint, and the bits of an observation."""

class StateSpace:
    """The states listed so far. A path has the variables and the choice of each step, and then its end."""

    def __init__(
        self,
        stepper: Stepper,
        boxes: Sequence[Sequence[tuple[int, int]]],
        keeps_steps: bool,
        worth: Callable[[list[int]], int] | None,
    ) -> None: ...
    def extend(self, steps: int) -> Job:
        """Goes on until there are so many steps. It is REFUTED by a fault. Ask nothing else meanwhile."""

    @property
    def states(self) -> int: ...
    @property
    def steps(self) -> int: ...
    @property
    def is_whole(self) -> bool: ...
    @property
    def least_total_work(self) -> int:
        """The work so far, and that for the states which wait. It may be asked while a job runs."""

    @property
    def has_deadlock(self) -> bool: ...
    def observations(self) -> Sequence[Sequence[int]]:
        """As unsigned words."""

    def labels(self) -> array[int]:
        """The observation of each label of the graph."""

    def graph(self, ranks: Sequence[int], marks: Sequence[int], acceptance: _Acceptance) -> Graph:
        """Both are by observation. A step with a negative mark is left out."""

    def follow(self, labels: Sequence[int]) -> Sequence[tuple[Sequence[int], array[int]]]: ...
    def path_to(self, observation: int) -> Sequence[tuple[Sequence[int], array[int]]]: ...
    def path_to_fault(self) -> Sequence[tuple[Sequence[int], array[int]]]: ...
