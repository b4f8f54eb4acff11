from fractions import Fraction

import pytest

from quaksmt.campaign.cases import Case
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.tools import find_tool, solve
from quaksmt.model.errors import InputError
from quaksmt.model.value_function import ValueFunction
from tests.campaign.mocks import HOLDS, mock_quak
from tests.campaign.processes import PATIENCE


def ask(folder, script, problem="safe", value="Sup", first="a : 1, q -> q", second=None):
    (folder / "first").write_text(first)
    if isinstance(second, str):
        (folder / "second").write_text(second)
        second = folder / "second"
    case = Case("c", problem, folder / "first", second, ValueFunction.parse(value))
    return solve(find_tool("quak", mock_quak(folder, script)), case, JobLimits(PATIENCE))


def received(folder, *case):
    ask(folder, f'(echo "$@"; cat *.txt) > {folder}/received', *case)
    return (folder / "received").read_text().splitlines()


def test_automata_are_completed_and_their_weights_ranked(tmp_path):
    first, second = "x : 1.00000001, p -> p\ny : 1, p -> p", "y : 1.00000002, r -> r"
    assert received(tmp_path, "included", "Sup", first, second) == [
        "a.txt isIncluded Sup b.txt",
        *("a0 : 1, q0 -> q0", "a1 : 0, q0 -> q0"),
        *("a1 : 2, q0 -> q0", "a0 : 2, q0 -> sink", "a0 : 2, sink -> sink", "a1 : 2, sink -> sink"),
    ]


def test_averages_are_scaled_with_their_threshold(tmp_path):
    assert received(tmp_path, "nonempty", "LimInfAvg", "x : -1/3, p -> p", Fraction(1, 2)) == [
        "a.txt non-empty LimInfAvg 3",
        "a0 : -2, q0 -> q0",
    ]


@pytest.mark.parametrize(
    ("script", "status", "note"),
    [
        ("echo ---; echo 'isSafe(Sup) = 1'", "holds", ""),
        ("echo 'isUniversal(Inf, weight=1) = 0'", "fails", ""),
        ("echo 'isSafe(Sup) = 1'; kill -SEGV $$", "error", "Segmentation fault"),
        ("echo 'ERROR: usage' >&2; exit 255", "error", "exit status 255: ERROR: usage"),
        ("true", "error", "no answer"),
        ("echo 'what(): std::bad_alloc' >&2; kill -ABRT $$", "memout", "bad_alloc"),
    ],
)
def test_answers(tmp_path, script, status, note):
    outcome = ask(tmp_path, script)
    assert outcome.status == status
    assert note in outcome.note


@pytest.mark.parametrize("case", [("top",), ("safe", "DSum:1/2"), ("safe", "LimInfAvg", "a : 1e30, q -> q")])
def test_what_quak_cannot_take(tmp_path, case):
    assert ask(tmp_path, HOLDS, *case).status == "unsupported"


def test_a_missing_binary(tmp_path):
    with pytest.raises(InputError, match="--quak PATH"):
        find_tool("quak")
    with pytest.raises(InputError, match="there is no program"):
        find_tool("quak", tmp_path).version()
