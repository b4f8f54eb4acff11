from pathlib import Path

import pytest

import quaksmt as qs

PLAIN = "a : 1, q -> q\nb : 0, q -> q\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sub").mkdir()
    for name in ("p.txt", "sub/q.txt", "é #1.txt"):
        Path(name).write_text(PLAIN)
    Path("own.txt").write_text("a : 1, q -> q # value function: Sup\n")


@pytest.mark.parametrize(
    "text",
    [
        'LimSup("p.txt")',
        '"own.txt"',
        'min(3 - LimInfAvg("p.txt"), 2 * LimInfAvg("sub/q.txt") - 1)',
        'restrict(DSum("p.txt", 1/2) - (1/3 * "own.txt" + 1), Inf("é #1.txt"))',
        '-max(Inf("p.txt"), -1) / 2',
        'restrict(cheapest("own.txt"), 2 * Sup("p.txt") - 1 <= cheapest(LimSupAvg("p.txt")))',
        'DSum("p.txt", 1/2, factors={"a": 9/10, "b": 1/3})',
    ],
)
def test_text_prints_as_it_was_read(text):
    assert str(qs.loads(text)) == text


def test_numbers_are_exact_and_lines_break_anywhere():
    text = '# a -> b\r\n  0.1000000000000000000001 *   # "why\r\nlimsup(“p.txt”)\r\n − 1e-2'
    assert str(qs.loads(text)) == f'{10**21 + 1}/{10**22} * LimSup("p.txt") - 1/100'


def test_paths_start_from_the_file_that_has_them():
    Path("sub/inner.expr").write_text('Sup("q.txt") + 1')
    Path("outer.expr").write_text('2 * "sub/inner.expr"')
    assert str(qs.load("outer.expr")) == '2 * (Sup("sub/q.txt") + 1)'
    assert str(qs.load("p.txt", "Inf") - 1) == 'Inf("p.txt") - 1'


def test_a_given_value_function_serves_the_atoms_that_have_none():
    atoms = qs.loads('"p.txt" + "own.txt" + Inf("p.txt")', "LimSup").atoms
    assert [str(atom.value_function) for atom in atoms.values()] == ["LimSup", "Sup", "Inf"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('1 +\n  LimSupp("p.txt")', r"2:3: there is no function .*did you mean LimSup"),
        ('Inf("é #1.txt") + Inf("gone.txt")', "1:23: gone.txt: there is no such file"),
        ('1 + Inf("p.txt") * Sup("p.txt")', "1:5: two automata cannot be multiplied"),
        ('1 + "e.expr"', "1:5: e.expr includes itself"),
        ('Inf("p.txt") / (1 - 1)', "1:1: this divides by zero"),
        ('min(Inf("p.txt"), 1', "1:4: this bracket is never closed"),
        ('Inf("p.txt")) + (1', "1:13: this bracket closes nothing"),
        ('Inf("p.txt)', "1:5: this quote is never closed"),
        ('Inf("p.txt") +\n', "1:15: this is no expression"),
        ('Inf("p.txt"), 2', "1:15: a second expression"),
        ('2,5 * Inf("p.txt")', "1:2: a number cannot hold a comma"),
        ('min(Inf("p.txt"), 1,050)', "1:20: a number cannot hold a comma"),
        ('"p.txt"\n"p.txt"', "1:1: .* is not one quoted text"),
        ("Inf(p.txt)", "1:1: these are the wrong arguments"),
        ('DSum("p.txt", 2)', "1:15: give a discount"),
        ('DSum("p.txt", 1/2, factors={"a": 1})', "1:34: give a discount"),
        ('DSum("p.txt", 1/2, factors={"aa": 1/3})', '1:6: .* no letter; did you mean "a"'),
        ('DSum("p.txt", 1/2, factors={"a": 1/3, "a": 1/4})', "1:39: .* two factors"),
        ('DSum("p.txt", 1/2, factors=3)', "1:28: these are no factors"),
        ('DSum("p.txt", 1/2, factor={})', "1:20: .* did you mean factors"),
        ('restrict(Sup("p.txt"), Inf("p.txt") < 3)', "1:24: a constraint cannot be strict"),
        ('restrict(Sup("p.txt"), 1 <= Inf("p.txt") <= 3)', "1:24: a constraint is one comparison"),
        ('restrict(Sup("p.txt"), 1 <= 3)', "1:24: <= has no automaton"),
        ('cheapest(1 + Sup("p.txt"))', "1:1: cheapest chooses among the runs of one automaton"),
        ('"p.txt"', "1:1: p.txt names no value function"),
        ('Inf("p.txt") ** 2', "1:1: .* has no meaning here"),
        ('open("made", "w")', "1:1: there is no function"),
        ('__import__("os").mkdir("made")', "1:1: .* has no meaning here"),
        ("min(1, 2)", "1:1: this is only a number"),
        ("(" * 300 + 'Inf("p.txt")' + ")" * 300, "1:101: .* limit of 100"),
        ('Inf("p.txt")' + " + 1" * 20_000, "1:1: .* limit of 100"),
        (" + ".join(['Inf("p.txt")'] * 65), "1:1: .* limit of 64 atoms"),
    ],
    ids=lambda text: text[:30],
)
def test_errors_have_a_line_and_a_column(text, message):
    Path("e.expr").write_text(text)
    with pytest.raises(qs.QuaksmtError, match=f"^e.expr:{message}"):
        qs.load("e.expr")
    assert not Path("made").exists()


def test_a_longer_cycle_of_files_is_found():
    Path("one.expr").write_text('1 + "sub/two.expr"')
    Path("sub/two.expr").write_text('"../one.expr"')
    with pytest.raises(qs.QuaksmtError, match=r"^one.expr:1:5: sub/two.expr:1:1: .* includes itself"):
        qs.load("one.expr")


@pytest.mark.parametrize("text", ['f("x") : 1, q -> q', '"a" : 1, q -> q', "f(x)\na,f(x)->f(x)\nf(x)"])
def test_automata_with_brackets_and_quotes_are_no_expressions(text):
    assert isinstance(qs.loads(text, "LimSup"), qs.Automaton)


@pytest.mark.parametrize("factor", ["1e-3", "1E−3", "(.1e-2)", "0.0001e+1"])
def test_an_expression_may_start_with_an_exponent(factor):
    assert str(qs.loads(f'{factor} * Inf("p.txt")')) == '1/1000 * Inf("p.txt")'


@pytest.mark.parametrize(
    ("text", "column"),
    [('min("own.txt", 1,000)', 17), ('max(2,5 * "own.txt",\n1)', 6), ('min("own.txt",1,000)', 16)],
)
def test_a_comma_that_may_be_meant_as_part_of_a_number_is_named(text, column):
    with pytest.warns(UserWarning, match=f"<text>:1:{column}: this comma separates"):
        qs.loads(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ['min("own.txt",1,2)', 'min("own.txt", 1, 2)', 'min(max(1,2), "own.txt")'])
def test_other_commas_are_not(text):
    qs.loads(text)
