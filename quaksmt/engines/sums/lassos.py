"""Refuting an inclusion by evaluating likely words."""

from collections.abc import Iterable, Iterator
from itertools import count, product

from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.search import Answer, Search
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work, report

_NAME = "enumeration"


def enumeration(inclusion: Inclusion, max_length: int | None) -> Search:
    """Every lasso, the short ones first. The labels must be disjoint and cover all letters."""
    alphabet = inclusion.smaller._tables.alphabet
    letters = [alphabet.example(label) for label in alphabet.cover()]
    if len(letters) == 1:
        # There is only one word, so this time the lassos are a proof.
        witness = yield from first_refuting(inclusion, _lassos(letters, 1), _NAME, "one word")
        return Answer(witness is None, _NAME, witness)
    for length in count(1) if max_length is None else range(1, max_length + 1):
        witness = yield from first_refuting(inclusion, _lassos(letters, length), _NAME, _note(length - 1))
        if witness:
            return Answer(False, _NAME, witness, stats={"length": length})
    report(_NAME, _note(length))
    yield 0
    return Answer(None, _NAME, reason=_note(length))


def first_refuting(
    inclusion: Inclusion, candidates: Iterable[Lasso], engine: str, note: str
) -> Work[Lasso | None]:
    smaller, bigger, _ = inclusion
    for lasso in candidates:
        if evaluate(smaller, lasso) > evaluate(bigger, lasso):
            return lasso
        report(engine, note)
        yield evaluation_work(smaller, lasso) + evaluation_work(bigger, lasso)
    return None


def evaluation_work(automaton: Automaton, lasso: Lasso) -> int:
    graph = automaton._tables.graph
    pairs = (len(lasso.stem) + len(lasso.loop)) * (1 + graph.edges // graph.labels)
    return 80 + (2 * pairs if automaton.value_function.is_discounted else pairs // 2)


def _lassos(letters: list[str], length: int) -> Iterator[Lasso]:
    for start in range(length):
        for word in product(letters, repeat=length):
            if (lasso := Lasso(word[:start], word[start:])) == lasso.shortest():
                yield lasso


def _note(length: int) -> str:
    return f"no counterexample up to length {length}"
