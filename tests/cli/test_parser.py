from fractions import Fraction

import pytest

from quaksmt import QuaksmtError
from quaksmt.cli import arguments, words
from quaksmt.cli.parser import Parser


def parse(*line):
    parser = Parser(line, prog="quaksmt try")
    parser.add_argument("threshold", type=arguments.threshold)
    arguments.add_value(parser)
    words.add_word(parser)
    arguments.add_search(parser)
    return parser.parse()


@pytest.mark.parametrize(
    ("word", "number"), [("-1/2", "-1/2"), ("-1e-3", "-1/1000"), ("−1", "-1"), ("-.5", "-1/2"), ("+3", "3")]
)
def test_a_negative_threshold_is_an_argument(word, number):
    assert parse(word).threshold == parse("-v", "--", word).threshold == Fraction(number)


def test_letters_may_start_with_a_dash():
    parsed = parse("0", "--loop", "-x", "-1|+2", "-", "--loop=-v", "--loop=--", "--loop=--a", "-v")
    assert parsed.loop == ["-x", "-1|+2", "-", "-v", "--", "--a"]
    assert parsed.verbose


def test_a_flag_may_come_before_an_optional_argument():
    parser = Parser(["a.txt", "--value", "sup", "trace"])
    parser.add_argument("automaton")
    parser.add_argument("trace", nargs="?")
    arguments.add_value(parser)
    assert parser.parse().trace == "trace"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("0 --time 3", 'has no flag "--time"; did you mean --timeout?'),
        ("0 -value Sup", 'has no flag "-value"; did you mean --value?'),
        ("0 --value LimSub", '--value: there is no value function "LimSub"; did you mean LimSup?'),
        ("0 --engine SAT", '--engine does not take "SAT"; did you mean sat?'),
        ("0 --timeout -1", '--timeout: the time "-1" is negative'),
        ("0 --timeout nan", '--timeout: the time "nan" is not a number'),
        ("0 --max-length 0", '--max-length: "0" is not a count'),
        ("2,5", 'the threshold "2,5" is not a number; write 2.5 or 5/2'),
        ("0 1", 'the argument "1" is one too many'),
        ("", "required: threshold; see `quaksmt try --help`"),
    ],
)
def test_bad_usage_names_the_cause_and_the_way_out(words, message):
    with pytest.raises(QuaksmtError) as refusal:
        parse(*words.split())
    assert message in str(refusal.value)
