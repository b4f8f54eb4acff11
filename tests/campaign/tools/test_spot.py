import sys
from fractions import Fraction
from importlib.util import find_spec

import pytest
from hypothesis import given, settings

from quaksmt import Automaton, dump, reference
from quaksmt.campaign.cases import Case
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.tools import find_tool, solve, spot
from quaksmt.model.errors import InputError
from tests.campaign.processes import PATIENCE
from tests.strategies import automata

pytestmark = pytest.mark.skipif(find_spec("spot") is None, reason="Spot is not installed")

HOA = 'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 {} --BODY-- State: 0 [0] 0 {{0}} [!0] 0 --END--\n'


def ask(folder, problem, first, second=None):
    def saved(name, operand):
        if isinstance(operand, Automaton):
            dump(operand, folder / name)
        elif isinstance(operand, str):
            (folder / name).write_text(operand)
        else:
            return operand
        return folder / name

    return solve(
        find_tool("spot"), Case("c", problem, saved("a", first), saved("b", second)), JobLimits(PATIENCE)
    )


@settings(max_examples=15)
@given(automata(letters="abc", max_states=2), automata(letters="abc", max_states=2))
def test_inclusion_agrees_with_the_reference(tmp_path_factory, smaller, bigger):
    expected = "fails" if reference.counterexample(smaller, bigger) else "holds"
    assert ask(tmp_path_factory.mktemp("spot"), "included", smaller, bigger).status == expected


@pytest.mark.parametrize(
    ("problem", "threshold", "answer"),
    [
        ("universal", Fraction(1), "holds"),  # Although the fourth binary code is no letter's.
        ("universal", Fraction(3, 2), "fails"),
        ("nonempty", Fraction(5, 2), "holds"),
        ("nonempty", Fraction(3), "fails"),
        ("top", None, "5/2"),
        ("bottom", None, "1"),
    ],
)
def test_questions_about_one_automaton(tmp_path, problem, threshold, answer):
    transitions = [("a", 1, "q", "q"), ("b", 2, "q", "q"), ("c", "5/2", "q", "q")]
    assert ask(tmp_path, problem, Automaton(transitions, "Inf", domain=(0, 4)), threshold).answer == answer


def test_hoa_is_passed_as_it_is(tmp_path):
    finitely, always = HOA.format("Fin(0)"), HOA.format("t")
    assert ask(tmp_path, "included", finitely, always).status == "holds"
    assert ask(tmp_path, "equivalent", finitely, always).status == "fails"
    assert ask(tmp_path, "included", finitely + always, always).status == "unsupported"


def test_what_spot_cannot_take(tmp_path):
    average = Automaton([("a", 1, "q", "q")], "LimInfAvg")
    assert "no averages" in ask(tmp_path, "included", average, average).note
    assert ask(tmp_path, "live", average.with_value_function("Sup")).status == "unsupported"


def test_a_missing_spot_names_its_extra(monkeypatch):
    assert find_tool("spot").version().startswith("Spot 2.")
    monkeypatch.setattr(spot, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r'pip install "\.\[spot\]"'):
        find_tool("spot").version()


def test_another_python_may_bring_its_spot(tmp_path):
    (tmp_path / "a").write_text(HOA.format("Inf(0)"))
    tool, case = find_tool("spot", spot=sys.executable), Case("c", "included", tmp_path / "a", tmp_path / "a")
    assert tool.version().startswith("Spot 2.")
    assert solve(tool, case, JobLimits(PATIENCE)).status == "holds"
    with pytest.raises(InputError, match="no Python that imports Spot"):
        find_tool("spot", spot=tmp_path / "a").version()


@pytest.mark.parametrize("failing", ["default", "forq"])
def test_the_better_algorithm_counts(failing, tmp_path):
    (tmp_path / "a").write_text(HOA.format("Inf(0)"))
    (mock := tmp_path / "python").write_text(f'#!/bin/sh\n[ "$3" != {failing} ] && echo holds\n')
    mock.chmod(0o755)
    case = Case("c", "included", tmp_path / "a", tmp_path / "a")
    assert solve(find_tool("spot", spot=mock), case, JobLimits(PATIENCE)).status == "holds"
