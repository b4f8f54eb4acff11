"""A value function that overrides a file's acceptance changes its language, and says so."""

import pytest

import quaksmt as qs

HOA = 'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 {} --BODY-- State: 0 [{}] 0 {{0}} [{}] 0 --END--'
OFTEN, ALMOST_ALWAYS = HOA.format("Inf(0)", "0", "!0"), HOA.format("Fin(0)", "!0", "0")


@pytest.fixture(autouse=True)
def files(examples):
    (examples / "gf.hoa").write_text(OFTEN)
    (examples / "fg.hoa").write_text(ALMOST_ALWAYS)
    (examples / "a.ba").write_text("a,p->p\n")


@pytest.mark.parametrize(
    ("line", "status", "warning"),
    [
        ("included gf.hoa fg.hoa", 1, None),
        ("included gf.hoa fg.hoa --value LimSup", 0, "fg.hoa: LimSup overrides LimInf"),
        ("included gf.hoa fg.hoa --value LimSup --second-value LimInf", 1, None),
        ("top a.ba --value Sup", 0, "a.ba: Sup overrides LimSup"),
        ("top server.txt --value Sup", 0, None),
        ("quak gf.hoa isIncluded LimSup fg.hoa", 0, "fg.hoa: LimSup overrides LimInf"),
        ("quak fg.hoa safe LimSup", 0, "fg.hoa: LimSup overrides LimInf"),
        ("quak fg.hoa safe LimInf stats", 0, None),
    ],
)
def test_the_commands_warn(run, line, status, warning):
    ended = run(line)
    assert ended.status == status
    assert ended.err.startswith(f"quaksmt: warning: {warning}") if warning else not ended.err
    assert ended.err.count("\n") <= 1


def test_the_library_warns():
    with pytest.warns(UserWarning, match="LimSup overrides LimInf"):
        assert qs.is_equivalent(qs.loads(ALMOST_ALWAYS, "LimSup"), qs.loads(OFTEN))
