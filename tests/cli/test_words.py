import pytest


@pytest.mark.parametrize("word", ["cloud (sun sun cloud)^ω", "cloud; cycle{sun; sun; cloud}"])
def test_eval_takes_a_whole_word(run, word):
    assert run("eval battery.txt --value LimInfAvg --witness", word) == (0, "4/3\n", "")


@pytest.mark.parametrize("flag", ["", "--json"])
def test_eval_takes_the_output_of_a_command(run, examples, flag):
    answer = run(f"included server.txt lean-budget.txt --value Sup {flag}").out
    (examples / "answer").write_text(answer, encoding="utf-8")
    assert run("eval lean-budget.txt --value Sup --witness answer").out == "6\n"


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [("", "required"), ("--stem sun", "required"), ("--witness (sun) --loop sun", "two words")],
)
def test_eval_needs_one_word(run, flags, complaint):
    ended = run(f"eval battery.txt --value Sup {flags}")
    assert ended.status == 2
    assert complaint in ended.err
