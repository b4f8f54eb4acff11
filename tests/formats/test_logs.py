import pytest

import quaksmt as qs
from quaksmt.formats.logs import read_log

pytestmark = pytest.mark.filterwarnings("error")

LETTERS = qs.loads("hi : 1, q -> q\nlo : 0, q -> q\né : 0, q -> q", "Sup")._tables.alphabet
LABELS = qs.Automaton([("a | b", 1, 0, 0)], "Sup", propositions=["a", "b"])._tables.alphabet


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
        'time,event\n1,hi\n# paused, then resumed\n# 2,lo\n2,é\n# he said, "wait\n3,lo',
        "event,file\nhi,a\n#lo,b\né\nevent,file\nlo,hello, world",
        "Monday, again\nload,time (s)\nhi,1\né,2\nlo,3",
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
        "Log of a, b\ntime,a,b\n1,1,0\n2,0,1",
        "Signals, a, b\nb,a\n0,1\n1,0",
        "a,b,note\n1,0,hello, world\n0,1",
        "time,a,b,\n1,1,0,\n2,0,1,a note",
    ],
)
def test_a_column_for_each_proposition(read, text):
    assert read(text, LABELS) == read(text, LABELS, "log") == ["a&!b", "!a&b"]


@pytest.mark.parametrize("name", ["log.csv", "log"])
@pytest.mark.parametrize(
    "text",
    [
        "# a,b\n1.000000000000000000e+00,0.000000000000000000e+00\n0,1",
        "#a,b\n1,0\n0,1",
        "#,a,b\n1,1,0\n2,0,1",
        "# a, b\nb,a\n0,1\n1,0",
    ],
)
def test_a_header_may_be_a_comment(read, text, name):
    assert read(text, LABELS, name) == ["a&!b", "!a&b"]


@pytest.mark.parametrize(
    ("text", "column", "letters"),
    [
        ("before,after\nhi,lo", "after", ["lo"]),
        ("hi,a.txt,lo\nlo,1\nhi", "1", ["hi", "lo", "hi"]),
        ("2,hi,lo\n3,lo,lo", "2", ["hi", "lo"]),
        ("time,before,after\n1,hi,lo", "3", ["lo"]),
        ("0,1\nhi,lo", "1", ["lo"]),
    ],
)
def test_a_column_may_be_named_or_numbered(read, text, column, letters):
    assert read(text, column=column) == letters


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("zeit,last\n1,hi", '"last" above is taken for a heading'),
        ("id,event\n#1,hi", '"#1" is read as a cell'),
        ("last,event,next\nlo,hi", "the row has 2 cells but the header has 3"),
    ],
)
def test_a_guess_is_announced(read, text, warning):
    with pytest.warns(UserWarning, match=f"csv:2: {warning}"):
        assert read(text) == ["hi"]


@pytest.mark.parametrize(
    ("text", "alphabet", "message"),
    [
        ("t,letter\n1,hi\n2,hii", LETTERS, r'csv:3: .* no letter "hii"; did you mean "hi"'),
        ("t,letter\n1,hi\n2,", LETTERS, r'csv:3: .* no letter ""'),
        ("hii\nlo", LETTERS, r'csv:1: .* no letter "hii"; did you mean "hi"'),
        ("login,u1\nhi,f", LETTERS, r'csv:1: .* no letter "login"'),
        ("1,login\n2,hi", LETTERS, r'csv:1: .* no letter "login"'),
        ("1,\n2,hi", LETTERS, r'csv:1: .* no letter ""'),
        ("time,event\n1,input\n2,hi", LETTERS, r'csv:2: .* no letter "input"'),
        ("time,event\n0,5,hi", LETTERS, "csv:2: the row has 3 cells but the header has 2"),
        ("event,next\nlo,hi,lo", LETTERS, "csv:2: the row has 3 cells but the header has 2"),
        ("time,a,b\n0,0,1,0", LABELS, "csv:2: the row has 4 cells but the header has 3"),
        ("time,a,b,\n0,0,1,0", LABELS, "csv:2: the row has 4 cells but the header has 3"),
        ('"a","b"\n"1",0,0', LABELS, "csv:2: the row has 3 cells but the header has 2"),
        ('event,note\nhi,"one\nlo,two\nhi,"three"', LETTERS, "csv:2: a quote is not closed"),
        pytest.param('letter\n"' + "hi\n" * 40_000, LETTERS, "csv:2: a quote is never closed", id="long"),
        ("x,y\nhi,lo", LETTERS, "csv:2: several columns .* --column"),
        ("x,y\n1,2", LETTERS, "no column holds"),
        ('letter\n"hi\nlo', LETTERS, "quote is never closed"),
        ("a,c\n1,0", LABELS, 'no column for the proposition "b"'),
        ("a,b\n1,2", LABELS, 'csv:2: "2" is no truth value of "b"'),
        ("a,b\n1", LABELS, "csv:2: the row has 1 cell but the header has 2"),
        ("a,b,a\n1,0,0", LABELS, 'two columns "a"'),
    ],
)
def test_a_slip_is_located(read, text, alphabet, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        read(text, alphabet)
