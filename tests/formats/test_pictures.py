import json
import shutil
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt.formats import dot, graphviz, witnesses
from quaksmt.model.alphabet import Letters
from tests.shared import EXAMPLES
from tests.strategies import lassos

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
LOOP = qs.Automaton([("a", 1, "p", "p")], "Sup")


def texts(svg):
    return {node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}


@needs_graphviz
def test_names_show_as_they_are():
    names = ['"]; x -> y; //', "back\\", "\\N\\G\\n", "<b>&amp;&#65;", "{a|b}", "状態", "a&!b"]
    automaton = qs.Automaton([(name, "1/3", name, "new\nline") for name in names], "Sup")
    shown = texts(graphviz.image(dot.write(automaton, ['"&lt;\\']), "svg"))
    assert shown == {*names, *(f"{name} : 1/3" for name in names), "new\\nline", '"&lt;\\'}


@needs_graphviz
def test_a_huge_label_is_cut_short():
    automaton = qs.Automaton([(f"letter{number}", 1, 0, 0) for number in range(3_000)], "Sup")
    assert "…" in texts(graphviz.image(dot.write(automaton), "svg"))


@needs_graphviz
def test_a_notebook_gets_a_picture_unless_it_is_huge():
    assert texts(LOOP._repr_mimebundle_(include=None)["image/svg+xml"]) == {"p", "a : 1", "Sup"}
    chain = qs.Automaton([("a", 1, state, state + 1) for state in range(500)], "Sup")
    assert chain._repr_mimebundle_() == {"text/plain": repr(chain)}


def test_display_needs_no_earlier_use_of_the_formats():
    script = "import quaksmt; print(quaksmt.Verdict(holds=True, engine='sat')._repr_mimebundle_())"
    assert b"<table>" in subprocess.check_output([sys.executable, "-c", script])


def test_without_graphviz_an_image_is_refused_and_a_notebook_gets_text(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert LOOP._repr_mimebundle_() == {"text/plain": repr(LOOP)}
    with pytest.raises(qs.QuaksmtError, match="install Graphviz"):
        graphviz.image(dot.write(LOOP), "png")


def test_a_notebook_gets_answers_as_escaped_tables():
    word, values = qs.Lasso([], ["<i>"]), (Fraction(1), Fraction(3, 2))
    table = qs.Verdict(holds=False, engine="sat", witness=word, values=values)._repr_mimebundle_()[
        "text/html"
    ]
    assert "(&lt;i&gt;)^ω" in table and "the second is higher by 1/2" in table
    bounds = qs.Extremum(lower=values[0], upper=values[1])
    assert "between 1 and 3/2" in bounds._repr_mimebundle_()["text/html"]


def test_a_notebook_names_the_port_the_cause_and_the_properties():
    wait = qs.load(EXAMPLES / "arbiter.aag").delay("req[*]", "req[*] & !req[*]")
    table = qs.top_value(wait)._repr_mimebundle_()["text/html"]
    assert "<th>index</th>" in table and "starvation" in table
    assert "property passed" in qs.verify(qs.load(EXAMPLES / "ring.aag"))._repr_mimebundle_()["text/html"]


@given(
    st.sampled_from([("a", "b"), ("(a)", "(b)", "c)")]).flatmap(
        lambda names: st.tuples(st.just(names), lassos(names))
    )
)
def test_a_printed_witness_reads_back(example):
    names, word = example
    record = json.dumps({"holds": False, "witness": {"stem": word.stem, "loop": word.loop}})
    for text in (str(word), f"fails: so it does\n  word   {word}\n  a.txt  3\n", record):
        assert witnesses.read(text, Letters(names)) == word


@pytest.mark.parametrize(
    "text", ['{"witness": null}', "{", '{"loop": "a"}', "holds", "a)^ω", "(a (a)^ω", "()^ω"]
)
def test_what_is_no_witness_is_refused(text):
    with pytest.raises(qs.QuaksmtError):
        witnesses.read(text, Letters(["a"]))
