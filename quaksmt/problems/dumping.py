"""Writing a subject of any kind, or a certificate."""

from os.path import dirname

from quaksmt.formats.files import STANDARD_STREAM, FilePath, spelt, write_atomically
from quaksmt.formats.writing import format_for
from quaksmt.model.certificate import Certificate
from quaksmt.model.subject import Subject
from quaksmt.subjects.registry import kind_of


def dumps(automaton: Subject | Certificate, format: str | None = None) -> str:
    """The text of an automaton as "quak", "ba" or "hoa"; by default QuAK text, unless it is HOA.

    That takes a pass over the transitions. From propositions to .ba the letters are classes of valuations,
    which may be exponentially many; from letters to HOA each is a proposition that holds alone.

    >>> import quaksmt as qs
    >>> print(dumps(qs.Automaton([("lo", "5/2", "q", "q")], "Sup", domain=(0, 6))), end="")
    0 -- 6
    lo : 2.5, q -> q # value function: Sup
    """
    return _text(automaton, format, None)


def dump(
    automaton: Subject | Certificate,
    path: FilePath,
    format: str | None = None,
) -> None:
    """Like `dumps`, to a file, which is replaced whole or not at all. Its suffix is the default format.

    It takes as long as `dumps`, and then waits for the disk.

    >>> import quaksmt as qs
    >>> dump(qs.Automaton([("go", 1, "q", "q")], "LimSup", domain=(0, 1)), "always.ba")
    >>> print(open("always.ba").read(), end="")
    q
    go,q->q
    q
    """
    if isinstance(automaton, Certificate):
        from quaksmt.formats import certificates

        certificates.save(automaton, path)
        return
    folder = None if spelt(path) == STANDARD_STREAM else dirname(spelt(path))  # noqa: PTH120
    write_atomically(path, _text(automaton, format_for(path, format), folder))


def _text(written: Subject | Certificate, format: str | None, folder: str | None) -> str:
    if isinstance(written, Certificate):
        from quaksmt.formats import certificates

        return certificates.write(written)
    return kind_of(written).text(written, format, folder)
