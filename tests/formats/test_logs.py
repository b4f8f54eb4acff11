import pytest

import quaksmt as qs
from quaksmt.formats.logs import read_log

LETTERS = qs.loads("hi : 1, q -> q\nlo : 0, q -> q\né : 0, q -> q", "Sup").tables.alphabet
LABELS = qs.Automaton([("a | b", 1, 0, 0)], "Sup", propositions=["a", "b"]).tables.alphabet


@pytest.fixture
def read(tmp_path):
    def read(text, alphabet=LETTERS, name="log.csv", encoding="utf-8", column=None):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return [letter for batch in read_log(tmp_path / name, alphabet, column) for letter in batch]

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["log.csv", "log.txt"])
@pytest.mark.parametrize(
    "text",
    [
        "hi\né\nlo",
        "Letter\r\nhi\r\né\r\nlo\r\n",
        "time,load\n1,hi\n2,é\n\n3,lo\n,\n",
        "sep=;\ntime;event\n0,5;hi\n1,5;é\n2,5;lo",
        "1\thi\n2\té\n3\tlo\n",
        'Monday,\n\nnote,event\n"a, ""b""\nc","hi"\n5" disk, é \n,lo\n',
    ],
)
def test_a_column_of_letters(read, text, name, encoding):
    assert read(text, name=name, encoding=encoding) == ["hi", "é", "lo"]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,0\n0,1",
        "B;t;A\nFALSCH;1;WAHR\nVRAI;2;FAUX",
        "time\ta\tb\n1\tyes\tNo\n2\t0.0\t1.0",
        '"a","b"\n"T",F\nfalse,on',
    ],
)
def test_a_column_for_each_proposition(read, text):
    assert read(text, LABELS) == read(text, LABELS, "log") == ["a&!b", "!a&b"]


def test_a_column_may_be_named(read):
    assert read("before,after\nhi,lo", column="after") == ["lo"]


@pytest.mark.parametrize(
    ("text", "alphabet", "message"),
    [
        ("t,letter\n1,hi\n2,hii", LETTERS, r'csv:3: .* no letter "hii"; did you mean "hi"'),
        ("t,letter\n1,hi\n2,", LETTERS, r'csv:3: .* no letter ""'),
        ("hii\nlo", LETTERS, r'csv:2: "hii" above is no letter'),
        ("x,y\nhi,lo", LETTERS, "csv:2: several columns .* --column"),
        ("x,y\n1,2", LETTERS, "no column holds"),
        ('letter\n"hi\nlo', LETTERS, "quote is never closed"),
        ("a,c\n1,0", LABELS, 'no column for the proposition "b"'),
        ("a,b\n1,2", LABELS, 'csv:2: "2" is no truth value of "b"'),
        ("a,b\n1", LABELS, 'csv:2: "" is no truth value of "b"'),
        ("a,b,a\n1,0,0", LABELS, 'two columns "a"'),
    ],
)
def test_a_slip_is_located(read, text, alphabet, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        read(text, alphabet)
