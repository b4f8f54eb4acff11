from fractions import Fraction

import pytest

from quaksmt import Lasso
from quaksmt.campaign.cases import Case, read_cases
from quaksmt.model.errors import InputError
from quaksmt.model.value_function import INF, LIM_SUP, SUP
from tests.shared import CORPUS, cases, needs_shared

HEADER = "name,problem,value,first,second,expected\n"
PLAIN = HEADER + "é/one,included,LimSup,a.txt,in/b.txt,holds\ntwo,universal,Inf,a.txt,2.5,\n"


@pytest.fixture
def read(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("a.txt", "in/b.txt"):
        (tmp_path / name).write_text("a : 1, q -> q\n")

    def read(content):
        (tmp_path / "cases.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_cases(tmp_path / "cases.csv")

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace("2.5", "2,5"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "My cases,,,,,\n\n" + PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\n,,,,,\n\n"),
        PLAIN.replace(HEADER, HEADER.title()).replace("included", "Included").replace("holds", "HOLDS"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("in/b", "in\\b"),
        PLAIN.replace("expected", "expected,comment"),
        "".join('"' + line.replace(",", '";"') + '"\n' for line in PLAIN.splitlines()),
    ],
)
def test_however_it_was_saved(read, tmp_path, content):
    assert read(content) == [
        Case("é/one", "included", tmp_path / "a.txt", tmp_path / "in/b.txt", LIM_SUP, expected="holds"),
        Case("two", "universal", tmp_path / "a.txt", Fraction(5, 2), INF),
    ]


def test_values_words_and_second_value_functions(read):
    top, word, mixed = read(
        "name,problem,first,second,Second value,expected\n"
        "t,top,a.txt,,,2.50\nw,eval,a.txt,a (b c)^ω,,-1\nm,equivalent,a.txt,a.txt,sup,refused\n"
    )
    assert (top.expected, word.expected, mixed.expected) == ("5/2", "-1", "refused")
    assert word.second == Lasso(["a"], ["b", "c"])
    assert mixed.second_value == SUP


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("x,inclded,Sup,a.txt,a.txt,", "did you mean included"),
        ("x,included,Sup,a.txt,,", "needs another automaton"),
        ("x,included,Sup,a.txt,c.txt,", 'no file "c.txt"'),
        ("x,included,Sup,a.txt,in,", 'no file "in"'),
        ("x,top,Sup," + "a" * 5000, "no file"),
        ("x,universal,Sup,a.txt,high,", "not a number"),
        ("x,universal,Sup,a.txt,2,5,holds", "more cells"),
        ("x,safe,Sup,a.txt,3,", 'leave "second" empty'),
        ("x,safe,Mean,a.txt,,", "no value function"),
        ("x,safe,Sup,a.txt,,3", "cannot be expected"),
        ("x,top,Sup,a.txt,,holds", "not a number"),
        ("x,eval,Sup,a.txt,a b,", "not a word"),
        (",safe,Sup,a.txt,,", '"name" is empty'),
        ('"x\ny",safe,Sup,a.txt,,', "control character"),
        ("two,safe,Sup,a.txt,,", "taken at .*cases.csv:3"),
    ],
)
def test_a_bad_row_is_named(read, row, complaint):
    with pytest.raises(InputError, match=f"cases.csv:5: .*{complaint}"):
        read(f"{PLAIN}\n{row}\n")


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "no header"),
        (HEADER, "no case"),
        (PLAIN.replace("expected", "expeted"), ":1: .*did you mean expected"),
        (PLAIN.replace("first", "file"), ':1: there is no column "first"'),
        (PLAIN.replace("second", "first"), ":1: there are two columns"),
        (PLAIN.replace(",", ";").replace("2.5", "2,500"), ":3: .*not a number"),
    ],
)
def test_a_bad_list_is_refused(read, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(content)


@needs_shared
def test_the_corpus_reads_as_one_campaign():
    suites = ["quantitative.csv", "buchi.csv", "hoa.csv", "reports.csv"]
    names = [case.name for case in read_cases(*(CORPUS / suite for suite in suites))]
    assert names == [row["name"] for suite in suites for row in cases(suite)]


def test_columns_become_flags_of_a_system_only(tmp_path):
    (tmp_path / "c.aag").write_text("aag 0 0 0 0 0\n")
    (tmp_path / "a.txt").write_text("a : 1, q -> q")
    (tmp_path / "list.csv").write_text(
        "name,problem,first,Fair,fair,In-Order,ignore properties,reset\n"
        'circuit,top,c.aag,"a; ""b;c""",d,TRUE,no,!rst\n'
        "automaton,top,a.txt,quite,,perhaps,,\n"
    )
    circuit, automaton = read_cases(tmp_path / "list.csv")
    assert circuit.flags.arguments() == ["--fair=a", '--fair="b;c"', "--fair=d", "--in-order", "--reset=!rst"]
    assert automaton.flags.arguments() == []
    (tmp_path / "list.csv").write_text("name,problem,first,in-order\ncircuit,top,c.aag,perhaps\n")
    with pytest.raises(InputError, match=r"list\.csv:2: in-order .* yes or no"):
        read_cases(tmp_path / "list.csv")


@pytest.mark.parametrize("clone", ["owner/blocks", "blocks"])
def test_a_repository_is_found_among_the_checkouts(clone, tmp_path):
    (folder := tmp_path / "checkouts" / clone).mkdir(parents=True)
    (folder / "block.sv").touch()
    (tmp_path / "list.csv").write_text("name,problem,first\nc,verify,owner/blocks\n")
    assert read_cases(tmp_path / "list.csv", checkouts=tmp_path / "checkouts")[0].first == folder
    with pytest.raises(InputError, match="--checkouts"):
        read_cases(tmp_path / "list.csv")


@pytest.mark.parametrize(
    ("column", "warning"),
    [
        ("asume", "did you mean assume"),
        ("Assumptions", "did you mean assume"),
        ("fairness", "did you mean fair"),
        ("inorder", "did you mean in-order"),
        ("weight", "only the last"),
    ],
)
def test_a_column_that_seems_meant_as_a_flag_is_not_ignored_in_silence(column, warning, read, tmp_path):
    (tmp_path / "c.aag").write_text("aag 0 0 0 0 0\n")
    rows = ["automaton,top,a.txt,1,1,x", "one,top,c.aag,1,1,x", "two,top,c.aag,1,1,x"]
    with pytest.warns(UserWarning, match=rf"cases\.csv:3: .*{warning}") as given:
        read("\n".join([f"name,problem,first,weight,{column},result", *rows]))
    assert len(given) == 1
