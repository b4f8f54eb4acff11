from collections import Counter

from quaksmt.campaign.cases import PROBLEMS
from quaksmt.campaign.crosscheck.claims import ask_reference
from quaksmt.campaign.crosscheck.sampling import FUNCTIONS, random_questions
from quaksmt.campaign.crosscheck.shrinking import shrink


def test_random_questions_are_varied_and_balanced():
    questions = list(random_questions(0, 200, PROBLEMS, FUNCTIONS, ["plain"]))
    pairs = [question.automata for question in questions if len(question.automata) == 2]
    assert {question.problem for question in questions} == set(PROBLEMS) - {"ratio"}
    assert {question.automata[0].value_function for question in questions} == set(FUNCTIONS)
    assert any(first.value_function != second.value_function for first, second in pairs)
    assert any(set(first.alphabet) != set(second.alphabet) for first, second in pairs)
    assert any(first.propositions for first, _ in pairs)
    statuses = Counter(ask_reference(question, timeout=60).status for question in questions)
    assert min(statuses["holds"], statuses["fails"]) >= 50


def test_shrinking_keeps_labels_over_propositions():
    def has_a_conjunction(question):
        return any("&" in transition.letter for transition in question.automata[0].transitions)

    question = next(filter(has_a_conjunction, random_questions(0, 200, ["top"], FUNCTIONS, ["plain"])))
    [small] = shrink(question, has_a_conjunction, seconds=60).automata
    assert small.propositions == question.automata[0].propositions
    assert len(small.transitions) <= 2 < len(question.automata[0].transitions)
