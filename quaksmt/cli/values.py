"""The commands that compute a number."""

import warnings
from collections.abc import Callable

import quaksmt as qs
from quaksmt.cli.answers import extremum_record, print_answer, print_json
from quaksmt.cli.arguments import add_json, add_search, search_keywords
from quaksmt.cli.inputs import add_automaton, load_automaton, name_of, require_one_reader
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import watching
from quaksmt.cli.status import Status
from quaksmt.cli.words import add_word, given_word
from quaksmt.model.errors import quoted
from quaksmt.model.numbers import spell


def evaluate(parser: Parser) -> Status:
    add_automaton(parser)
    add_word(parser)
    add_json(parser)
    arguments = parser.parse()
    if arguments.witness is None and not arguments.loop:
        parser.error("a word is required: --loop, or --witness")
    require_one_reader(arguments.first, arguments.witness)
    automaton = load_automaton(arguments)
    word = given_word(arguments, (automaton.written or automaton.tables).alphabet)
    assert word is not None
    value = qs.evaluate(automaton, word)
    if automaton.propositions is None:
        _warn_of_foreign_letters(automaton, word, name_of(arguments.first))
    if arguments.json:
        print_json({"value": value})
    else:
        print(spell(value))
    return Status.OK


def top(parser: Parser) -> Status:
    return _extremum(parser, qs.top_value)


def bottom(parser: Parser) -> Status:
    return _extremum(parser, qs.bottom_value)


def _extremum(parser: Parser, question: Callable[..., qs.Extremum]) -> Status:
    add_automaton(parser)
    add_json(parser)
    add_search(parser)
    arguments = parser.parse()
    with watching(arguments.verbose):
        extremum = question(load_automaton(arguments), **search_keywords(arguments))
    return _report(extremum, arguments.json)


def _warn_of_foreign_letters(automaton: qs.Automaton, word: qs.Lasso, name: str) -> None:
    """They have a meaning, since a witness may hold the other automaton's letters, but most are slips."""
    for letter in word.stem + word.loop:
        if not automaton.tables.alphabet.admitting(letter):
            warnings.warn(f"{name} has no letter {quoted(letter)}, so it leads to the sink", stacklevel=1)
            return


def _report(extremum: qs.Extremum, as_json: bool) -> Status:
    if as_json:
        print_json(extremum_record(extremum))
    elif extremum.value is None:
        bounds = f"between {spell(extremum.lower)} and {spell(extremum.upper)}"
        print_answer(f"unknown: {bounds}; {extremum.reason}", extremum.witness, [("value", extremum.upper)])
    else:
        print_answer(spell(extremum.value), extremum.witness)
    return Status.UNKNOWN if extremum.value is None else Status.OK
