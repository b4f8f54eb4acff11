import gzip
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.formats.reading import read_document
from quaksmt.model.numbers import exact
from tests.shared import CORPUS, needs_shared

TEXT = "0 -- 9\nété : 2.5, p -> q\nb : 3, q -> p\n"
TEXT_AUTOMATON = qs.Automaton([("été", "5/2", "p", "q"), ("b", 3, "q", "p")], "Sup", domain=(0, 9))
BA = "[p 1]\nété,[p 1]->[q]\nb,[q]->[p 1]\n[q]\n"
BA_AUTOMATON = qs.Automaton([("été", 0, "[p 1]", "[q]"), ("b", 1, "[q]", "[p 1]")], "LimSup")

SAVINGS = {
    "clean": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "mixed encodings": lambda text: text.encode().replace("é".encode(), b"\xe9", 1),
    "returns": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "decomposed": lambda text: text.replace("é", "e\u0301").encode(),
    "indented": lambda text: text.replace("\n", "\t\n\n\t ").encode(),
    "comments": lambda text: ("# a : 1, x -> y\n" + text.replace("\n", " # a, b -> c\n#\n")).encode(),
    "unfinished": lambda text: text.rstrip().encode(),
    "paper": lambda text: text.replace("->", "→").replace("-", "−").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "gzip in parts": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_reads_the_same_however_it_is_saved_or_called(saving, tmp_path):
    for name, text, automaton in (("a.ba", TEXT, TEXT_AUTOMATON), ("a.txt", BA, BA_AUTOMATON)):
        (tmp_path / name).write_bytes(SAVINGS[saving](text))
        assert qs.load(tmp_path / name, automaton.value_function) == automaton


@pytest.mark.parametrize(
    ("line", "transition"),
    [
        ("a, 2: p -> q", ("a", 2, "p", "q")),
        ("a:2,p->q", ("a", 2, "p", "q")),
        ("+1|-2 : -1/2, (s0) -> [1_0][0]", ("+1|-2", Fraction(-1, 2), "(s0)", "[1_0][0]")),
        ("a : 0x40c00000, p -> q#note", ("a", 6, "p", "q")),
        ("a : –3, (0,1) -> x:y", ("a", -3, "(0,1)", "x:y")),
        ("→ : 1e-3, 状態 -> قف", ("→", Fraction(1, 1000), "状態", "قف")),
        ("a : .5, 5 -> 6", ("a", Fraction(1, 2), "5", "6")),
    ],
)
def test_spellings_of_a_transition(line, transition):
    assert qs.loads(line, "Inf").transitions == (transition,)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a : 2,5, p -> q", 1, "with a point"),
        ("a:2,5,p->q", 1, "with a point"),
        ("a, 2,5: p -> q", 1, "write 2.5 or 5/2"),
        ("a : 1, p -> q\n\nb : nan, q -> p", 3, "not a number"),
        ("a:x,p->q", 1, "not a number"),
        ("a : 1/0, p -> q", 1, "divides by zero"),
        ("a : 1e99999, p -> q", 1, "limit"),
        (f"a : {'7' * 9000}, p -> q", 1, "limit"),
        ("Power model\na : 1, p -> q", 1, "title"),
        ("p\na : 1, p -> q", 1, "not a transition"),
        ("a 1, p -> q\nb : 1, p -> q", 1, "not a transition"),
        ("a : 1, p -> q\nb : 1, p ->", 2, "not a transition"),
        ("a : 1, p -> q // note", 1, "space"),
        ("a : 1, p-->q", 1, "arrow"),
        ("a : 1, p->q->r", 1, "arrow"),
        ("a : 1, p -> q;", 1, "separator"),
        ('"a : 1, p -> q"', 1, "quotes"),
        ("low -- 3\na : 1, p -> q", 1, "not a number"),
        ("a : 1, p -> q\n\0", 2, "not plain text"),
        ("[x]\n[y]\nup,[x]->[y]", 2, "second initial"),
        ("Title\nup,[x]->[y]", 1, "title"),
        ("A title\nup,x->y", 1, "title"),
        ("up,x->y\nup,y>x", 2, "neither"),
        ("up,x->y\ny\nup,y->x", 2, "between transitions"),
        ("[x]\nup [x]->[y]", 2, "not a transition"),
        ("a 1, p -> q", 1, "letter : weight"),
        ("a, 1, p -> q", 1, "letter : weight"),
        ("0 -- 1\na, p -> q", 2, "letter : weight"),
        ("some words", 1, "not a transition"),
    ],
)
def test_a_doubtful_line_is_refused_with_its_number_and_cause(text, line, cause):
    with pytest.raises(qs.QuaksmtError, match=f"^<text>:{line}: .*{re.escape(cause)}"):
        qs.loads(text, "Sup")


@pytest.mark.parametrize("format", [None, "text", "ba"])
@pytest.mark.parametrize("text", ["", " \n", "# nothing\n"])
def test_an_empty_file_is_no_automaton(text, format):
    with pytest.raises(qs.QuaksmtError, match="there is no"):
        qs.loads(text, "Sup", format)


def test_the_value_function_comes_from_the_caller_or_else_a_comment(tmp_path):
    noted = "a : 1, p -> p # Value function: dsum:1/2\n"
    assert str(qs.loads(noted).value_function) == "DSum:1/2"
    assert str(qs.loads(noted, "inf").value_function) == "Inf"
    assert str(qs.loads(BA, "inf").value_function) == "Inf"
    with pytest.raises(qs.QuaksmtError, match=r":2: .* both"):
        qs.loads(noted + "# value function: Sup")
    (tmp_path / "bare").write_text(TEXT, encoding="utf-8")
    assert read_document(tmp_path / "bare").value_function is None
    with pytest.raises(qs.QuaksmtError, match=r"bare: .*--value"):
        qs.load(tmp_path / "bare")


def test_a_ba_without_accepting_lines_accepts_everywhere():
    automaton = qs.loads("tick,x->y\ntock,y->x")
    assert (automaton.initial, automaton.domain) == ("x", (0, 1))
    assert reference.evaluate(automaton, qs.Lasso([], ["tick", "tock"])) == 1
    assert reference.evaluate(automaton, qs.Lasso([], ["tick"])) == 0


@pytest.mark.parametrize("text", ["[off]", "[off]\n[off]", "[off]\ntick,[on]->[on]\n[on]"])
def test_a_ba_whose_initial_state_has_no_edges_is_empty(text):
    automaton = qs.loads(text)
    assert automaton.initial == "[off]"
    assert reference.counterexample(automaton, qs.loads("tick,x->x\ny")) is None


@pytest.mark.parametrize(
    ("text", "transition"),
    [
        ("#,p->p", ("#", 1, "p", "p")),
        (",p->p", ("", 1, "p", "p")),
        ("a b,[x:1, y]->[x:1, y]", ("a b", 1, "[x:1, y]", "[x:1, y]")),
        ("p\nx:1,p->p", ("x:1", 1, "p", "p")),
    ],
)
def test_odd_names_in_a_ba(text, transition):
    assert qs.loads(text).transitions == (transition,)


def test_a_declared_floor_values_a_letter_that_only_the_other_automaton_has():
    both, one = qs.loads("x : 4, s -> s\ny : 4, s -> s", "Inf"), "x : 4, s -> s\n"
    assert reference.counterexample(both, qs.loads(one, "Inf")) is None
    assert "y" in str(reference.counterexample(both, qs.loads(one + "3 -- 4", "Inf")))


def test_a_loop_of_unequal_weights_can_be_constant():
    assert reference.is_constant(qs.loads("x : 7, s -> t\nx : -7, t -> s", "LimSup")).holds


@pytest.mark.parametrize("higher", ["3.00001", "3.00000000000000001", f"3.{'0' * 40}1", "3000001e-6"])
def test_nearly_equal_weights_stay_apart(higher):
    assert qs.loads(f"x : {higher}, s -> s\ny : 3.0, s -> s", "Sup").domain == (3, Fraction(higher))


SPELLINGS = st.from_regex(
    r"[+-]?([019]{1,19}(/[19][09]{0,18})?|([019]{0,9}\.[019]{1,12}|[019]{1,18}\.?)([eE][+-]?[0-4]?[0-9])?)",
    fullmatch=True,
)


@given(st.lists(SPELLINGS, min_size=1, max_size=6))
def test_weights_are_read_and_ranked_exactly(spellings):
    automaton = qs.loads("".join(f"a : {spelling}, p -> p\n" for spelling in spellings), "Sup")
    values = list(map(Fraction, spellings))
    assert [transition.weight for transition in automaton.transitions] == values
    assert list(automaton._tables.weights) == sorted(set(values))


@given(st.text("01.eE+-/", min_size=1, max_size=6))
def test_the_kernel_accepts_no_weight_that_the_model_refuses(spelling):
    def outcome(read):
        try:
            return read()
        except qs.QuaksmtError:
            return None

    loaded = outcome(lambda: qs.loads(f"a : {spelling}, p -> p", "Sup").domain[0])
    assert loaded == outcome(lambda: exact(spelling))


PIECES = [*'a1p:,#-> \n\r\t[]"→−é\0;', "->", "--", "a : 1, p -> q\n", "a,p->q\n", "p\n", "\ufeff"]


@given(
    st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.binary(max_size=20),
    st.sampled_from([None, "quak", "ba"]),
)
def test_any_input_is_read_or_refused_in_one_line(text, format):
    try:
        automaton = qs.loads(text, "LimSup", format)
    except qs.QuaksmtError as error:
        assert str(error).startswith("<text>:") and str(error).isprintable()
    else:
        assert all(state and state == state.strip() and "->" not in state for state in automaton.states)


def test_many_names_keep_their_numbers():
    names = [f"{'long-prefix' * (state % 2)}{state}" for state in range(5_000)]
    lines = (f"a,{source}->{target}\n" for source, target in zip(names, names[1:] + names[:1], strict=True))
    assert qs.loads("".join(lines)).states == tuple(names)


@needs_shared
def test_the_published_files_load():
    for path in [*CORPUS.glob("samples/*.txt"), *CORPUS.glob("buchi/*/*.ba")]:
        assert qs.load(path, "LimSup")._tables.graph.edges == path.read_bytes().count(b"->")


def test_a_further_cell_is_not_taken_for_part_of_the_target():
    with pytest.raises(qs.QuaksmtError, match=r"<text>:2: .* a separator after it"):
        qs.loads("a : 1, p -> q\na : 2, q -> p,checked", "Sup")
    assert qs.loads("a : 1, p,q -> p,q\nb : 1, p,q -> (p,q)", "Sup").states == ("p,q", "(p,q)")
    dead_end = qs.Automaton([("a", 1, "p", "p,q")], "Sup")
    assert qs.is_equivalent(qs.loads(qs.dumps(dead_end)), dead_end)
