import json


def test_nested_quaks_actions(run):
    ended = run(
        "quak prompt-response.txt non-empty LimSup Max_f 1 universal Sup SumB 2 10 non-empty Sup SumPlus 4"
    )
    assert ended.out.split("----------\n")[1:-1] == [
        "isNonEmpty(LimSup, Max_f, threshold=1) = 1\n",
        "isUniversal(Sup, SumB, threshold=2, bound=10) = 0\n",
        "isNonEmpty(Sup, SumPlus, threshold=4) = 0\n",
    ]
    assert run("quak response.txt non-empty Sup SumB 1").status == 255
    assert run("quak response.txt safe Sup").status == 1


def test_stats_draw_and_convert_need_no_value_function(run):
    assert json.loads(run("stats response.txt --json").out)["children"] == 1
    assert "subgraph cluster_1" in run("draw response.txt").out
    assert run("convert response.txt -o copy.txt").status == 0
    assert run("equivalent response.txt copy.txt --value Sup/SumB:3").status == 0


def test_a_flattened_automaton_is_a_flat_file(run):
    assert run("flatten response.txt --value LimSup/SumB:3 -o flat.txt").status == 0
    assert run("top flat.txt").out.startswith("3\n")
    assert run("flatten server.txt --value Sup").status == 2
    assert "only a flat automaton will do" in run("closure response.txt").err


def test_a_witness_has_its_calls_in_json(run):
    answer = json.loads(run("universal response.txt 2 --value Inf/SumPlus --json").out)
    assert answer["calls"][0] == {"child": 1, "start": 0, "end": 1, "value": "1"}


def test_a_monitor_stops_at_a_rejected_word(run, examples):
    (examples / "trace").write_text("request grant request idle idle idle grant")
    ended = run("monitor prompt-response.txt trace --value Sup/SumPlus")
    assert ended.out.splitlines()[2] == "3 request open=1 returned=1 value=1 age=1"
    assert (ended.status, ended.err) == (1, "quaksmt: the word is rejected after letter 6\n")
