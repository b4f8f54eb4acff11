from itertools import chain, cycle, islice

import pytest
from hypothesis import given

from quaksmt import Lasso, QuaksmtError
from tests.strategies import lassos


def prefix(lasso):
    return tuple(islice(chain(lasso.stem, cycle(lasso.loop)), 40))


@given(lassos(max_size=6))
def test_the_shortest_spelling_is_the_same_word_and_no_spelling_is_shorter(lasso):
    shortest, word = lasso.shortest(), prefix(lasso)
    assert prefix(shortest) == word
    for length in range(1, len(shortest.stem) + len(shortest.loop)):
        assert all(prefix(Lasso(word[:cut], word[cut:length])) != word for cut in range(length))


@pytest.mark.parametrize("loop", [[], "hi", [1], None])
def test_a_loop_is_a_nonempty_list_of_letters(loop):
    with pytest.raises(QuaksmtError, match="loop"):
        Lasso(loop=loop)
