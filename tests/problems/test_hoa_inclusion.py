"""Inclusion of automata over propositions."""

import pytest

import quaksmt as qs
from tests.hoa import fan, hoa, parity_aliases
from tests.shared import CORPUS, cases

FORTY = [f"p{number}" for number in range(40)]
CASES = [case for case in cases("hoa.csv") + cases("reports.csv") if case["first"].endswith(".hoa")]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_corpus(case):
    try:
        verdict = qs.is_included(qs.load(CORPUS / case["first"]), qs.load(CORPUS / case["second"]))
    except qs.QuaksmtError:
        assert case["expected"] == "refused"
    else:
        assert case["expected"] == ("holds" if verdict else "fails")


def always(*labels, names="ab", header=""):
    return qs.loads(
        hoa("State: 0 {0}\n" + "".join(f"[{x}] 0\n" for x in labels), names, header=f"Start: 0 {header}")
    )


def test_every_initial_state_counts():
    either = qs.loads(hoa("State: 0 {0} [0] 0 State: 1 {0} [1] 1", header="Start: 0 Start: 1"))
    assert qs.is_included(always("1"), either).holds
    assert not qs.is_included(either, always("0"))
    assert not qs.is_included(always("0|1"), either)


def test_no_initial_state_accepts_nothing():
    assert qs.is_equivalent(qs.loads(hoa("State: 0 {0} [t] 0", header="")), always()).holds


def test_a_false_label_closes_no_cycle():
    assert qs.is_equivalent(qs.loads(hoa("State: 0 [t] 0 [1&!1] 0 {0} [f] 0 {0}")), always()).holds


def test_labels_may_be_split_differently():
    assert qs.is_equivalent(always("0|1"), always("0&!1", "!0&1", "1&0")).holds


def test_propositions_match_by_name():
    assert qs.is_equivalent(always("0&!1", names="xy"), always("!0&1", names="yx")).holds


def test_a_proposition_that_a_file_lacks_is_free_in_it():
    assert qs.is_included(always("0&1"), always("0", names="b")).holds
    witness = qs.is_included(always("0", names="b"), always("0&1")).witness
    assert "b&!a" in witness.stem + witness.loop


def join(operator, parts):
    return operator.join(f"({part})" for part in parts)


STRICTLY_INCLUDED = {
    "cubes": lambda: (
        always(join("&", range(40)), names=FORTY),
        always(join("&", range(40)), join("&", (f"!{p}" for p in range(40))), names=FORTY[::-1]),
    ),
    "clauses": lambda: (
        always(join("&", (f"{p}|{p + 20}" for p in range(20))), names=FORTY),
        always(join("&", (f"{p}|{p + 20}|{(p + 1) % 20}" for p in range(20))), names=FORTY),
    ),
    "pairs": lambda: (
        always(join("&", range(40)), names=FORTY),
        always(join("|", (f"{p}&{p + 20}" for p in range(20))), names=FORTY),
    ),
    "parity": lambda: (
        always("@odd & 0", names=FORTY, header=parity_aliases(range(40))),
        always("@odd", names=FORTY, header=parity_aliases([p * 7 % 40 for p in range(40)])),
    ),
    "one loop for each": lambda: (always(*range(39), names=FORTY), always(*range(40), names=FORTY)),
}


@pytest.mark.parametrize("style", STRICTLY_INCLUDED)
def test_forty_propositions(style):
    smaller, bigger = STRICTLY_INCLUDED[style]()
    assert qs.is_included(smaller, bigger).holds
    witness = qs.is_included(bigger, smaller).witness
    assert (qs.evaluate(bigger, witness), qs.evaluate(smaller, witness)) == (1, 0)


def test_solvers_decide_what_has_too_many_classes():
    smaller, bigger = fan(range(39), FORTY), fan(range(40), FORTY)
    assert qs.is_included(smaller, bigger, engine="symbolic").holds
    assert qs.is_included(bigger, smaller, engine="symbolic").values == (1, 0)
