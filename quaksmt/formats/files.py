"""The one place that opens files: to read them however they were saved, and to write them safely."""

# Importing pathlib would cost more than reading most automata.
# ruff: noqa: PTH101, PTH105, PTH108, PTH110, PTH116, PTH118, PTH119, PTH120, PTH123
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from io import BufferedIOBase
from itertools import chain
from typing import cast

from quaksmt.formats.decoding import arriving_text, whole_content
from quaksmt.formats.recognition import suffix_of, system_format
from quaksmt.model.errors import InputError, quoted

FilePath = str | os.PathLike[str]

STANDARD_STREAM = "-"
_STANDARD_OUTPUT = (STANDARD_STREAM, "/dev/stdout")
TESTBENCH_HEADING = "// Written by quaksmt"
"""How a testbench begins. It is the only Verilog that an output may replace."""
_outputs: ContextVar[set[str]] = ContextVar("outputs")
"""The files that the running command has yet to write."""


def source_name(path: FilePath) -> str:
    """How messages refer to `path`."""
    name = spelt(path)
    if name == STANDARD_STREAM:
        return "<stdin>"
    return name if name.isprintable() and 0 < len(name) < 500 else quoted(name)


def spelt(path: FilePath) -> str:
    """The path as text. Refuses what is none."""
    if isinstance(path, str | bytes | os.PathLike) and "\0" not in (name := os.fsdecode(path)):
        return name
    raise InputError(f"{quoted(path)} is not the path of a file; give a str or a Path")


@contextmanager
def keeping_inputs() -> Iterator[None]:
    """In this block, a file that has been named as an `output_file` is refused as an input."""
    token = _outputs.set(set())
    try:
        yield
    finally:
        _outputs.reset(token)


def output_file(path: str) -> str:
    """The `type` of a command's argument that names a file to write.

    The refusal comes as the inputs are opened. So it precedes any search, and covers links, and the files
    that an expression names.
    """
    if path not in _STANDARD_OUTPUT:
        _outputs.get(set()).add(path)
        if suffix_of(path) not in ("aig", "aag"):  # An encoding or a proof may replace an earlier one.
            refuse_to_replace_system(path)
    return path


def refuse_to_replace_system(path: FilePath) -> None:
    """Raise `InputError` if `path` leads to the source of a system, which no output could stand in for."""
    name = spelt(path)
    try:
        if not _is_replaceable(name):
            return
        with open(name, "rb") as stream:
            content = whole_content(stream, name, is_finite=True)
    except (OSError, InputError):  # Then it is no system.
        return
    if isinstance(content, str) and content.startswith(TESTBENCH_HEADING):
        return
    is_verilog = bool(content) and suffix_of(os.path.realpath(name)) in ("v", "sv", "vh", "svh")
    if is_verilog or system_format(content, os.path.realpath(name), None):
        raise InputError(
            f"{source_name(name)}: writing it would overwrite the source of a system; write to another file"
        )


def refuse_if_output(path: str) -> None:
    """Refuse an input that an output would replace, where another process is to read that input."""
    if _outputs.get(set()) and os.path.isfile(path):  # noqa: PTH113
        with _opened(path):
            return


def _refuse_if_output(stream: BufferedIOBase, name: str) -> None:
    for output in _outputs.get(set()):
        with suppress(OSError):
            if _is_regular(stream) and os.path.samestat(os.fstat(stream.fileno()), os.stat(output)):
                raise InputError(
                    f"{source_name(name)}: writing {source_name(output)} would overwrite this input; "
                    "write to another file"
                )


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for "-", with plain spaces and line ends."""
    if isinstance(content := read_content(path), bytes):
        problem = "this is a circuit, and here only text will do; check that it is the right file"
        raise InputError(problem).at(source_name(path))
    return content


def read_content(path: FilePath) -> str | bytes:
    """The text of a file or of standard input, or its bytes if it is binary AIGER."""
    with _opened(path) as stream:
        return whole_content(stream, source_name(path), is_finite=_is_regular(stream))


def read_pieces(path: FilePath) -> Iterator[str]:
    """The text of a file, or of standard input for "-", in pieces as it arrives."""
    with _opened(path) as stream:
        yield from arriving_text(stream, source_name(path))


def read_words(path: FilePath) -> Iterator[str]:
    """The words of a file, each as soon as the space after it arrives."""
    from quaksmt.formats.words import batches

    return chain.from_iterable(batches(read_pieces(path), source_name(path)))


@contextmanager
def _opened(path: FilePath) -> Iterator[BufferedIOBase]:
    name = spelt(path)
    try:
        if name != STANDARD_STREAM:
            with open(name, "rb") as stream:
                _refuse_if_output(stream, name)
                yield stream
        elif hasattr(sys.stdin, "buffer"):
            _refuse_if_output(standard_input := cast(BufferedIOBase, sys.stdin.buffer), name)
            yield standard_input
        else:
            raise InputError("there is no standard input to read; give the path of a file")
    except OSError as error:
        raise InputError(f"{source_name(path)}: {_why_unreadable(name, error)}") from None


def _why_unreadable(name: str, error: OSError) -> str:
    if "->" in name or "\n" in name:
        return "there is no such file; read the text of an automaton with quaksmt.loads"
    if isinstance(error, FileNotFoundError):
        return "there is no such file; check the path"
    if isinstance(error, IsADirectoryError):
        return "this is a folder; give a file"
    return f"cannot read it ({error.strerror or error}); check the path and its permissions"


def _is_regular(stream: BufferedIOBase) -> bool:
    with suppress(OSError):
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    return False


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Replace a file whole or not at all, keeping its permissions and the links that lead to it.

    Text is written as UTF-8. What cannot be replaced, such as a pipe, a device or "-", gets it directly.
    """
    write_together([(path, content)])


def write_together(files: Iterable[tuple[FilePath, str | bytes]]) -> None:
    """Write each file atomically, and replace none before all have been written out."""
    drafts, streams = [], []
    with ExitStack() as stack:
        for path, content in files:
            name, data = spelt(path), _encoded(spelt(path), content)
            _outputs.get(set()).discard(name)
            with _writing(name):
                if _is_replaceable(name):
                    drafts.append((name, stack.enter_context(_draft(os.path.realpath(name), data))))
                else:
                    streams.append((name, data))
        for name, data in streams:
            with _writing(name):
                _write_directly(name, data)
        for name, draft in drafts:
            with _writing(name):
                os.replace(draft, os.path.realpath(name))


def _encoded(name: str, content: str | bytes) -> bytes:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if not name.endswith(".gz"):
        return data
    import gzip

    return gzip.compress(data, compresslevel=6, mtime=0)


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        place = "<stdout>" if name == STANDARD_STREAM else source_name(name)
        way_out = "create its folder first" if isinstance(error, FileNotFoundError) else "write it elsewhere"
        raise InputError(f"{place}: cannot write it ({error.strerror or error}); {way_out}") from None


def _is_replaceable(name: str) -> bool:
    # A path such as /dev/fd/3 names a file that somebody holds open, and a replacement would not reach them.
    if name in _STANDARD_OUTPUT or name.startswith(("/dev/fd/", "/dev/stderr", "/proc/")):
        return False
    try:
        return stat.S_ISREG(os.stat(name).st_mode)
    except FileNotFoundError:
        return bool(os.path.basename(name))


def _write_directly(name: str, data: bytes) -> None:
    if name not in _STANDARD_OUTPUT:
        with open(name, "ab") as stream:
            stream.write(data)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        print(data.decode(errors="replace"), end="")


@contextmanager
def _draft(target: str, data: bytes) -> Iterator[str]:
    """A finished file beside `target`, with its permissions. It is removed unless it has been renamed."""
    old = os.stat(target) if os.path.exists(target) else None
    if old:
        os.close(os.open(target, os.O_WRONLY))  # Renaming alone would override a read-only file.
    draft = os.path.join(os.path.dirname(target), f".quaksmt-{os.urandom(8).hex()}")
    try:
        with open(draft, "xb") as stream:
            if old:
                os.chmod(draft, stat.S_IMODE(old.st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        yield draft
    finally:
        with suppress(OSError):
            os.unlink(draft)
