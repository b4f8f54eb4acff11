import gzip
import io
import os
import stat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quaksmt import QuaksmtError
from quaksmt.formats import decoding, words
from quaksmt.formats.files import read_pieces, read_text, read_words, write_atomically
from quaksmt.formats.words import batches


class Pipe(io.BufferedIOBase):
    """Standard input that delivers the given pieces, and keeps those that nobody has asked for."""

    def __init__(self, pieces):
        self.pieces, self.buffer = list(pieces), self

    def read1(self, size):
        return self.pieces.pop(0) if self.pieces else b""


@pytest.mark.parametrize("piece", [b"a\n", b"a ", b"a\r", "α\n".encode(), "a\n".encode("utf-16")])
def test_a_letter_is_delivered_before_more_is_read(piece, monkeypatch):
    monkeypatch.setattr("sys.stdin", pipe := Pipe([piece, b"later\n"]))
    assert len(next(batches(read_pieces("-"), "-"))) == 1
    assert pipe.pieces == [b"later\n"]


@given(
    st.lists(st.sampled_from(["a", "é", "#", " ", "\n", "\r\n", "\r", "\u00a0"]), max_size=15).map("".join),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.booleans(),
    st.integers(1, 5),
)
def test_words_do_not_depend_on_how_the_bytes_arrive(text, encoding, is_packed, size):
    lines = [line.lstrip() for line in ("x\n" + text).splitlines()]
    expected = [word for line in lines if line == "#" or not line.startswith("#") for word in line.split()]
    data = ("x\n" + text).encode(encoding)
    data = gzip.compress(data) if is_packed else data
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sys.stdin", Pipe(data[at : at + size] for at in range(0, len(data), size)))
        assert list(read_words("-")) == expected


def test_a_trace_may_have_endless_lines_and_comments_but_no_endless_letter(tmp_path):
    trace, size = tmp_path / "trace", 2 * words.MAX_LETTER
    trace.write_text("#" * size + "\n" + "abc " * (size // 4))
    assert sum(1 for _ in read_words(trace)) == size // 4
    trace.write_text("a" * size)
    with pytest.raises(QuaksmtError, match="limit"):
        list(read_words(trace))


def test_a_line_has_a_limit(tmp_path):
    (tmp_path / "long").write_bytes(b"\n\n" + b"x" * decoding.MAX_LINE)
    assert len(read_text(tmp_path / "long")) == decoding.MAX_LINE + 2
    (tmp_path / "long").write_bytes(b"\n\n" + b"x" * decoding.MAX_LINE + b"x\n")
    with pytest.raises(QuaksmtError, match=r"long:3: .*limit"):
        read_text(tmp_path / "long")


def test_gzip_and_pipes_have_a_limit_and_plain_files_none(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_UNPACKED", 99)
    monkeypatch.setattr("sys.stdin", Pipe([b"x\n"] * 50))
    for name in ("plain", "packed.gz"):
        write_atomically(tmp_path / name, "x\n" * 50)
    assert read_text(tmp_path / "plain") == "x\n" * 50
    for path in (tmp_path / "packed.gz", "-"):
        with pytest.raises(QuaksmtError, match="limit"):
            read_text(path)


@pytest.mark.parametrize(
    "data",
    [gzip.compress(b"text")[:-3], gzip.compress(b"text") + b"more", "ab".encode("utf-16")[:-1]],
    ids=["cut", "trailing", "half a character"],
)
def test_a_damaged_file_is_refused(data, tmp_path):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(QuaksmtError, match="damaged"):
        read_text(tmp_path / "file")


def test_a_bad_path_is_explained(tmp_path):
    for path, cause in ((tmp_path, "folder"), (tmp_path / "x", "no such"), ("a,p->q", "loads"), (3, "path")):
        with pytest.raises(QuaksmtError, match=cause):
            read_text(path)
    for path in (tmp_path, tmp_path / "absent" / "x", f"{tmp_path}/absent/"):
        with pytest.raises(QuaksmtError, match="cannot write"):
            write_atomically(path, "text")


def test_writing_keeps_links_and_permissions(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    write_atomically(link, "new")
    assert link.is_symlink() and file.read_text() == "new"
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (file := tmp_path / "file").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(QuaksmtError, match="No space"):
        write_atomically(file, "new")
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "old"


def test_streams_are_written_in_place(tmp_path, capfd):
    os.mkfifo(fifo := tmp_path / "fifo")
    with os.fdopen(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(fifo, b"through")
        assert reader.read() == b"through"
    write_atomically("/dev/stdout", "one ")
    write_atomically("-", "two")
    assert capfd.readouterr().out == "one two"
