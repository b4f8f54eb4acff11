"""For each rule of the checker, a forged proof of a false claim that breaks this rule alone."""

import pytest

import quaksmt as qs
from quaksmt.checker import claims
from quaksmt.checker import strides as stride_rules
from quaksmt.checker.evidence import Evidence
from quaksmt.checker.rejection import RejectedError
from quaksmt.checker.views import views_of
from quaksmt.model.certificate import Certificate
from quaksmt.model.numbers import spell
from quaksmt.model.subject import Subject
from quaksmt.subjects.registry import kind_of


def automaton(lines, value="LimSup", final=None):
    """Each line is `letters weight source target`."""
    rows = (line.split() for line in lines.split(","))
    edges = [(letter, int(weight), *ends) for letters, weight, *ends in rows for letter in letters]
    return qs.Automaton(edges, value, domain=(0, max(1, *(edge[1] for edge in edges))), final=final)


ONE, ZERO, ON_A = "ab 1 p p", "ab 0 q q", "a 1 q q, b 0 q q"
STRANDED = "ab 0 q q, ab 1 g g"
"""No run reaches g."""
EVERY_OTHER = "ab 1 p r, ab 0 r p"
TEASING = "ab 0 q q, ab 1 q g, ab 0 g g"
"""At each step a new run gets one mark."""
LATER_ZERO = "a 1 q q, b 0 q z, ab 0 z z"
A, B, NO_LETTER = 0, 1, -1


def table(kind, smaller, bigger, sets, *rows):
    """A row is a state, a set, notes, and either steps or the row to which both letters lead."""
    named = {"watches": lambda state: [state, 0], "gaps": lambda state: state}[kind]
    rows = [[*row[:3], row[3] if isinstance(row[3], list) else [A, row[3], B, row[3]]] for row in rows]
    sides = {"smaller": list(map(named, smaller)), "bigger": list(map(named, bigger))}
    return {"part": kind, **sides, "letters": ["a", "b"], "sets": sets, "rows": rows}


def watches(*arguments):
    return [THRESHOLDS, table("watches", *arguments)]


def gaps(*arguments):
    return [table("gaps", *arguments)]


def strides(stride, *sets):
    return [THRESHOLDS, {"part": "strides", "stride": stride, "sets": [[[q, 0] for q in s] for s in sets]}]


def run(loop, stem=(), detour=()):
    return {"part": "run", "stem": list(stem), "loop": loop, "detour": list(detour)}


def word(loop, stem=""):
    return {"part": "word", "stem": list(stem), "loop": list(loop)}


def ceiling(value, *states):
    """Sound if no edge among `states` is heavier. Each row has a step to every row."""
    steps = [number for row in range(len(states)) for letter in (A, B) for number in (letter, row)]
    rows = ((state, 0, [0, "0"], steps) for state in range(len(states)))
    return [{"part": "ceiling", "value": value}, table("gaps", states, ["constant"], [[0]], *rows)]


THRESHOLDS = {"part": "thresholds"}
DIFFERENCE = {"part": "difference"}
ANY_WORD = {"part": "strides", "stride": 1, "sets": [["q"]]}
PAIR = [["p", "q"], 0]
NO_STEP = "has no valid step"
EMPTY, Q, G, BOTH = range(4)
SETS = [[], [0], [1], [0, 1]]

# name: the smaller automaton, the bigger one, the proof, and the failure
LIMSUP_INCLUSIONS = {
    "nothing": (ONE, ZERO, [], "needs gaps or thresholds"),
    "no table": (ONE, ZERO, [THRESHOLDS], "needs watches or strides"),
    "another kind of part": (ONE, ZERO, [word("a")], "needs gaps or thresholds"),
    "a start in the sink": (ONE, ZERO, watches([None], "q", SETS, (0, EMPTY, [0], 0)), "row 0 is not at"),
    "a start in a stranded state": (
        ONE,
        STRANDED,
        watches("p", "qg", SETS, (0, G, [0, G, EMPTY, 0], 0)),
        "row 0 holds more",
    ),
    "a jump to a stranded state": (
        ONE,
        STRANDED,
        watches("p", "qg", SETS, (0, Q, [1], 1), (0, G, [0, G, EMPTY, 0], 1)),
        NO_STEP,
    ),
    "a letter left out": (ONE, ON_A, watches("p", "q", SETS, (0, Q, [0, Q, EMPTY, 0], [A, 0])), NO_STEP),
    "a step to another state": (
        ONE,
        ZERO,
        watches(["p", None], "q", SETS, (0, Q, [1], 1), (1, Q, [0], 1)),
        NO_STEP,
    ),
    "an empty watch": (ONE, ZERO, watches("p", "q", SETS, (0, Q, [0, EMPTY, EMPTY, 0], 0)), "empty watch"),
    "a watch on a stranded state": (
        ONE,
        STRANDED,
        watches("p", "qg", SETS, (0, Q, [0, G, EMPTY, 0], 0)),
        "states that it lacks",
    ),
    "marks on runs that the row lacks": (
        ONE,
        "ab 0 q q, ab 1 q g, a 0 g q",
        watches("p", "qg", SETS, (0, Q, [0, Q, EMPTY, 1], [A, 1]), (0, Q, [0, Q, G, 0], [A, 0])),
        "states that it lacks",
    ),
    "a rising rank": (ONE, ZERO, watches("p", "q", SETS, (0, Q, [0], 1), (0, Q, [1], 0)), NO_STEP),
    "a mark without progress": (ONE, ZERO, watches("p", "q", SETS, (0, Q, [0], 0)), NO_STEP),
    "a renewal without marks": (ONE, ZERO, watches("p", "q", SETS, (0, Q, [0, Q, EMPTY, 0], 0)), NO_STEP),
    "a renewal that keeps its marks": (ONE, ZERO, watches("p", "q", SETS, (0, Q, [0, Q, Q, 0], 0)), NO_STEP),
    "marks from nowhere": (
        "ab 0 p r, ab 1 r p",
        ZERO,
        watches("pr", "q", SETS, (0, Q, [0, Q, EMPTY, 0], 1), (1, Q, [0, Q, Q, 0], 0)),
        NO_STEP,
    ),
    "a watch that changes its runs": (
        EVERY_OTHER,
        TEASING,
        watches("pr", "qg", SETS, (0, Q, [0, Q, EMPTY, 0], 1), (1, BOTH, [0, G, EMPTY, 0], 0)),
        NO_STEP,
    ),
    "a watch that is dropped": (
        "ab 1 p r, ab 0 r s, ab 0 s p",
        TEASING,
        watches(
            "prs", "qg", SETS, (0, Q, [0, Q, EMPTY, 0], 1), (1, BOTH, [0, G, EMPTY, 0], 2), (2, Q, [0], 0)
        ),
        NO_STEP,
    ),
    "a stride into the empty set": (ONE, ZERO, strides(1, "q", ""), "a set is empty"),
    "a stride from a stranded state": (ONE, STRANDED, strides(1, "g"), "the first is not"),
    "a stride without a mark": (ONE, ON_A, strides(1, "q"), "from set 0 to none"),
    "a stride into a dead end": (ONE, TEASING, strides(1, "q", "g"), "from set 1 to none"),
    "an endless stride": (ONE, ZERO, strides(10**12, "q"), "longer than the automaton"),
    "endless sets": (ONE, ZERO, strides(1, *"q" * 50), "too many sets"),
}

MEAN, SUM = "LimInfAvg", "DSum:1/2"
EVEN = gaps("p", "q", SETS, (0, Q, [0, "0"], 0))
FIRST_ONLY = gaps("pr", "q", SETS, (0, Q, [1, "0"], 1), (1, Q, [0, "0"], 1))


def pair(smaller, bigger, value):
    return automaton(smaller, value), automaton(bigger, value)


# name: the operands, the proof, and the failure
INCLUSIONS = {name: (pair(*row[:2], "LimSup"), *row[2:]) for name, row in LIMSUP_INCLUSIONS.items()} | {
    "a lighter edge": (pair(ONE, ZERO, "Sup"), EVEN, NO_STEP),
    "a growing lag": (pair(ONE, ZERO, MEAN), EVEN, NO_STEP),
    "a lag that the discount blows up": (
        pair("ab 1 p r, ab 0 r r", ZERO, SUM),
        gaps("pr", "q", SETS, (0, Q, [0, "0"], 1), (1, Q, [0, "-2"], 1)),
        NO_STEP,
    ),
    "a head start": (pair(ONE, ZERO, SUM), gaps("p", "q", SETS, (0, Q, [0, "2"], 0)), "starts with a lead"),
    "fresh gaps for ever": (
        pair(EVERY_OTHER, ZERO, MEAN),
        gaps("pr", "q", SETS, (0, Q, [1, "0"], 1), (1, Q, [0, "0"], 0)),
        NO_STEP,
    ),
    "fresh gaps for a sum": (pair("ab 1 p r, ab 0 r r", ZERO, SUM), FIRST_ONLY, NO_STEP),
    "fresh gaps for a peak": (pair("ab 1 p r, ab 0 r r", ZERO, "Sup"), FIRST_ONLY, NO_STEP),
    "idle for ever": (pair(ONE, ZERO, MEAN), gaps("p", "q", SETS, (0, Q, [0, None], 0)), NO_STEP),
    "a gap for one run of two": (
        pair(ONE, TEASING, "Inf"),
        gaps("p", "qg", SETS, (0, Q, [0, "0"], 1), (0, BOTH, [0, "0", "0"], 1)),
        NO_STEP,
    ),
    "thresholds for a mean": (
        pair("a 1 p p, b 0 p p", "a 0 q q, b 0 q q, a 1 g g", MEAN),
        [THRESHOLDS],
        "only basic",
    ),
    "gaps from a peak to a trough": (
        (automaton("a 1 p p, b 0 p p", "Sup"), automaton(ON_A, "Inf")),
        EVEN,
        "cannot be compared",
    ),
    "gaps beside a run that rejects": (
        (automaton(ONE), automaton("ab 1 q q, ab 0 q g, ab 0 g g", final=["g"])),
        [*EVEN, {"part": "strides", "stride": 2, "sets": [["q"], ["g"]]}],
        "infinite runs all accept",
    ),
    "a difference beside a rejected word": (
        (automaton(ONE, MEAN), automaton("ab 1 q q", MEAN, final=[])),
        [DIFFERENCE],
        "needs watches",
    ),
    "a positive difference": (
        pair(ONE, ZERO, MEAN),
        [DIFFERENCE, ANY_WORD, *ceiling("1", PAIR)],
        "may be positive",
    ),
    "a difference of peaks": (pair("a 1 p p, b 0 p p", ZERO, "Inf"), [DIFFERENCE], "only sums"),
    "a rejected word at the least weight": (
        (automaton("ab 0 p p"), automaton(ZERO, final=[])),
        [THRESHOLDS],
        "needs watches",
    ),
    "the lower of two thresholds": (
        pair("a 1 p p, b 2 p p", "a 0 q q, b 2 q q", "LimSup"),
        watches("p", "q", SETS, (0, Q, [0, Q, EMPTY, 0], 0)),
        NO_STEP,
    ),
}

ON_WORD = ["q", 0]
HOPEFUL_Q = [{"part": "hopeful", "states": ["q"]}, run([["0", "q"]])]

# name: the question, its operands, the false answer, the proof, and the failure
OTHERS = {
    "an edge that is not there": (
        "nonempty",
        (automaton(STRANDED), 1),
        True,
        [run([["1", "g"]], [["0", "g"]])],
        "no edge",
    ),
    "an edge made heavier": ("nonempty", (automaton(ZERO), 1), True, [run([["1", "q"]])], "no edge"),
    "no loop": (
        "nonempty",
        (automaton(TEASING, "Inf", []), 1),
        True,
        [run([], [["1", "g"]])],
        "does not close",
    ),
    "a word that ends": ("included", pair(ZERO, ZERO, "Sup"), False, [word("", "a")], "has no loop"),
    "a trough that is not live": ("live", (automaton(ON_A, "Inf"),), True, [], "needs ceiling"),
    "an open loop": ("nonempty", (automaton(TEASING), 1), True, [run([["1", "g"]])], "does not close"),
    "an open detour": (
        "nonempty",
        (automaton("ab 1 q q, ab 0 q g, ab 0 g g", MEAN, ["g"]), 1),
        True,
        [run([["1", "q"]], detour=[["0", "g"], ["0", "g"]])],
        "does not close",
    ),
    "a detour below a trough": (
        "nonempty",
        (automaton("ab 1 q q, ab 0 q g, ab 0 g q", "LimInf", ["g"]), 1),
        True,
        [run([["1", "q"]], detour=[["0", "g"], ["0", "q"]])],
        "only a mean",
    ),
    "a run that rejects": (
        "nonempty",
        (automaton(ONE, final=[]), 1),
        True,
        [run([["1", "p"]])],
        "does not accept",
    ),
    "a peak in the stem": (
        "nonempty",
        (automaton(TEASING), 1),
        True,
        [run([["0", "g"]], [["1", "g"]])],
        "wrong side",
    ),
    "a trough in the stem": (
        "nonempty",
        (automaton("ab 0 q g, ab 1 g g", "Inf"), 1),
        True,
        [run([["1", "g"]], [["0", "g"]])],
        "wrong side",
    ),
    "a ceiling at the threshold": ("nonempty", (automaton(ONE), 1), False, ceiling("1", "p"), "wrong side"),
    "a ceiling that is too low": ("nonempty", (automaton(ONE), 1), False, ceiling("0", "p"), NO_STEP),
    "a ceiling that no run reaches": (
        "top",
        (automaton(ZERO),),
        1,
        [*ceiling("1", "q"), run([["0", "q"]])],
        "below the bound",
    ),
    "another top value": (
        "top",
        (automaton(ZERO),),
        1,
        [*ceiling("0", "q"), run([["0", "q"]])],
        "the value is 0",
    ),
    "a tie": (
        "included",
        pair(ZERO, ZERO, "LimSup"),
        False,
        [word("a"), run([["0", ON_WORD]]), *ceiling("0", ON_WORD)],
        "not shown to be higher",
    ),
    "one direction of two": ("equivalent", pair("ab 0 p p", ON_A, "Sup"), True, EVEN, "needs gaps"),
    "a foreign letter": (
        "live",
        (automaton(ON_A),),
        False,
        [word("a", "c"), {"part": "ceiling", "value": "-inf"}, *gaps([ON_WORD], [], [[]], (0, 0, [0], []))],
        "foreign letter",
    ),
    "a prefix that loses nothing": (
        "live",
        (automaton(ON_A),),
        False,
        [word("a"), *ceiling("1", ON_WORD), run([["1", "q"]])],
        "not shown to lose",
    ),
    "a state without hope": (
        "live",
        (automaton(LATER_ZERO),),
        True,
        [
            *ceiling("1", "q", "z"),
            {"part": "hopeful", "states": ["z", "q"]},
            run([["0", "z"]]),
            THRESHOLDS,
            {"part": "strides", "stride": 1, "sets": [[["q", 1]], [["z", 1]]]},
        ],
        "too low",
    ),
    "a top that is too low": (
        "safe",
        (automaton(ON_A),),
        True,
        [
            {"part": "tops", "tops": [["q", "0"]]},
            *gaps([["start"], "q"], ["constant"], SETS, (0, Q, [0, "0"], 1), (1, Q, [0, "0"], 1)),
            *gaps("q", "q", SETS, (0, Q, [0, "0"], 0)),
        ],
        NO_STEP,
    ),
    "a trough that is not safe": ("safe", (automaton(ON_A, "Inf"),), False, [], "always safe"),
    "a word as high as its closure": (
        "safe",
        (automaton(ZERO),),
        False,
        [
            word("a"),
            {"part": "goal", "value": "0"},
            *HOPEFUL_Q,
            run([["1", ON_WORD]]),
            *ceiling("0", ON_WORD),
        ],
        "not below its closure",
    ),
    "a closure that loses hope": (
        "safe",
        (automaton(ZERO),),
        False,
        [
            word("a"),
            {"part": "goal", "value": "1"},
            {"part": "hopeful", "states": []},
            run([["0", ON_WORD]]),
            *ceiling("0", ON_WORD),
        ],
        "loses hope",
    ),
    "a constant below its ceiling": ("constant", (automaton(ON_A),), True, ceiling("1", "q"), "needs gaps"),
    "no word at all": (
        "bottom",
        (automaton(ZERO),),
        "inf",
        [{"part": "none"}, *ceiling("0", "q")],
        "may be accepted",
    ),
    "a lowest word with a better run": (
        "bottom",
        (automaton(ONE),),
        0,
        [{"part": "some"}, word("a"), run([["0", ["p", 0]]]), *ceiling("1", ["p", 0]), THRESHOLDS],
        "higher than its run",
    ),
    "a word that is not the lowest": (
        "bottom",
        (automaton(ON_A),),
        1,
        [{"part": "some"}, word("a"), run([["1", ON_WORD]]), *ceiling("1", ON_WORD)],
        "needs gaps",
    ),
    "two states of one name": (
        "nonempty",
        (qs.Automaton([("a", 0, 1, 1), ("a", 1, "1", "1")], "LimSup"), 1),
        True,
        [run([["1", "1"]])],
        "spelt alike",
    ),
}
PEAK, PEAK_ON_A = automaton(ZERO), automaton(ON_A)
SHARE, OTHER_SHARE = automaton(ON_A, "LimSupAvg"), automaton("a 0 p p, b 1 p p", "LimSupAvg")
ALONE, BOTH_SHARES = [["q"], 0], [["q", "p"], 0]
LATE = automaton(TEASING.replace("ab 0 g g", "ab 1 g g"), MEAN)


def exactly(value, state=ON_WORD):
    return [*ceiling(value, state), run([[value, state]])]


def ranks(*pairs):
    return {"part": "ranks", "ranks": list(pairs)}


def prices(shares, *lists):
    return {"part": "prices", "shares": shares, "prices": list(lists)}


def boxes(*sides):
    return {"part": "boxes", "boxes": [[side] for side in sides]}


def nowhere(expression, threshold, *rest):
    """The false claim that no word reaches `threshold`."""
    return "nonempty", (expression, threshold), False, *rest


EXPRESSIONS = {
    "no bound": nowhere(PEAK_ON_A + 0, 1, [], "needs boxes"),
    "a high value in no box": nowhere(PEAK_ON_A + 0, 1, [boxes()], "no box has the values 1"),
    "a box that ends too early": nowhere(PEAK_ON_A + 0, 1, [boxes([None, "1"])], "no box has"),
    "a box with words": nowhere(PEAK_ON_A + 0, 1, [boxes(["1", None])], "needs watches"),
    "no ranks": nowhere(SHARE + 0, 1, [ranks()], "has no rank"),
    "a state without a rank": nowhere(LATE + 0, 1, [ranks([ALONE, 0])], "missing or rises"),
    "a cycle through two ranks": nowhere(
        automaton(EVERY_OTHER, MEAN) + 0, 0, [ranks([[["p"], 0], 0], [[["r"], 0], 1])], "missing or rises"
    ),
    "shares of nothing": nowhere(SHARE + 0, 1, [ranks([ALONE, 0]), prices(["0"], ["0"])], "no weighted mean"),
    "a negative share": nowhere(
        qs.minimum(SHARE, 2), 1, [ranks([ALONE, 0]), prices(["2", "-1"], ["2"])], "no weighted mean"
    ),
    "prices that are too low": nowhere(
        SHARE + 0, 1, [ranks([ALONE, 0]), prices(["1"], ["0"])], "do not add up"
    ),
    "a bound at the threshold": nowhere(
        SHARE + 0, 1, [ranks([ALONE, 0]), prices(["1"], ["1"]), *ceiling("1", ["start"], ALONE)], "too high"
    ),
    "two superior means in one list": nowhere(
        SHARE + OTHER_SHARE, 2, [ranks([BOTH_SHARES, 0]), prices(["1"], ["1", "1"])], "cannot share"
    ),
    "a peak among means": nowhere(
        PEAK_ON_A + OTHER_SHARE, 2, [ranks([BOTH_SHARES, 0]), prices(["1"], ["1", "1"])], "cannot share"
    ),
    "a negated inferior mean": nowhere(
        SHARE - automaton("a 1 p p, b 0 p p", MEAN),
        1,
        [ranks([BOTH_SHARES, 0]), prices(["1"], ["1", "-1"])],
        "cannot share",
    ),
    "a word below the threshold": (
        "nonempty",
        (PEAK + 0, 1),
        True,
        [word("a"), *exactly("0")],
        "is below the threshold",
    ),
    "a word at the threshold": (
        "universal",
        (PEAK + 0, 0),
        False,
        [word("a"), *exactly("0")],
        "is not below",
    ),
    "an atom's lesser run": (
        "nonempty",
        (-automaton(ONE), 0),
        True,
        [word("a"), *ceiling("1", ["p", 0]), run([["0", ["p", 0]]])],
        "higher than its run",
    ),
    "a rejected word": (
        "universal",
        (automaton("b 1 q q", final="all") + automaton(ONE), 1),
        False,
        [word("a"), {"part": "ceiling", "value": "-inf"}, *gaps([ON_WORD], [], [[]], (0, 0, [0], []))],
        "is rejected",
    ),
    "a word that is not higher": (
        "included",
        (PEAK + 0, PEAK),
        False,
        [word("a"), *exactly("0") * 2],
        "not higher",
    ),
    "an inclusion without a bound": ("included", (PEAK + 1, PEAK), True, [], "needs boxes"),
    "an inclusion in fewer words": (
        "included",
        (PEAK + 0, automaton(ZERO, final=[]) + 9),
        True,
        [boxes()],
        "needs watches",
    ),
    "a floor without a bound": ("universal", (PEAK + 0, 1), True, [], "needs boxes"),
    "a top value that is merely reached": (
        "top",
        (PEAK_ON_A + 0,),
        0,
        [{"part": "some"}, word("b"), *exactly("0")],
        "needs boxes",
    ),
    "no accepted word": ("top", (PEAK + 0,), "-inf", [{"part": "none"}], "needs watches"),
    "a constant with lower words": (
        "constant",
        (PEAK_ON_A + 0,),
        True,
        [{"part": "some"}, word("a"), *exactly("1"), boxes()],
        "needs boxes",
    ),
    "a constant shown by one word": (
        "constant",
        (PEAK + 0,),
        False,
        [word("a"), *exactly("0")],
        "needs word",
    ),
}
OTHERS |= EXPRESSIONS
FORGERIES = {name: ("included", row[0], True, *row[1:]) for name, row in INCLUSIONS.items()} | OTHERS


def true_answer(question, operands):
    solver = kind_of(*(each for each in operands if isinstance(each, Subject))).referee()
    if question in ("top", "bottom"):
        return spell(getattr(solver, f"{question}_value")(*operands).value)
    return getattr(solver, f"is_{question}")(*operands).holds


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_by_its_rule(name):
    question, operands, answer, parts, failure = FORGERIES[name]
    spelt = {True: "holds", False: "fails"}[answer] if isinstance(answer, bool) else str(answer)
    verdict = qs.check(
        Certificate(content={"answer": spelt, "parts": parts}), question, *operands, answer=answer
    )
    assert verdict.holds is False
    assert failure in verdict.reason
    assert true_answer(question, operands) not in (answer, spelt, None)


def rejection(claim, automata, parts=()):
    """Of the checker alone, for operands that `check` would refuse first."""
    with pytest.raises(RejectedError) as raised:
        claim(Evidence(parts), True, *views_of(automata))
    return str(raised.value)


@pytest.mark.parametrize("claim", [claims.safe, claims.live])
def test_closures_are_only_of_automata_that_reject_nothing(claim):
    assert "rejects no word" in rejection(claim, [automaton(ONE, "Inf", final=[])])


@pytest.mark.parametrize("values", [("Sup", MEAN), (MEAN, "Sup")])
def test_thresholds_need_a_basic_function_on_each_side(values):
    assert "only basic" in rejection(claims.included, [automaton(ZERO, v) for v in values], [THRESHOLDS])


def test_the_checker_keeps_to_its_limits(monkeypatch):
    wide = qs.Automaton([("t", 1, "p", "p")], "Sup", propositions=[f"p{i}" for i in range(201)])
    assert "more than 200 propositions" in rejection(claims.safe, [wide])
    assert "no letter" in rejection(claims.safe, [qs.Automaton([], "Sup", initial="p")])
    monkeypatch.setattr(stride_rules, "MAX_CLAUSES", 2)
    assert "too long" in rejection(claims.included, pair(ONE, ONE, "LimSup"), strides(1, "p"))


def test_expressions_keep_to_one_discount_and_to_their_limits(monkeypatch):
    def reason(expression):
        return qs.check(
            Certificate(content={"answer": "fails", "parts": [boxes()]}),
            "nonempty",
            expression,
            1,
            answer=False,
        ).reason

    assert "different discounts" in reason(automaton(ONE, SUM) + SHARE)
    monkeypatch.setattr("quaksmt.checker.formulas.MAX_CASES", 1)
    assert "too many weights" in reason(PEAK_ON_A + 0)
    assert "too many cases" in reason(qs.minimum(PEAK, 1) + 1)
