"""Having Yosys turn preprocessed text into a netlist of words. It runs in the child process."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from quaksmt.formats.verilog.elaboration import COMPLAINTS, NETLIST
from quaksmt.formats.verilog.hierarchy import LENIENCIES
from quaksmt.formats.verilog.netlist import MAY_MATCH_NOTHING

_OPTIONS = ("--no-proc", "--unroll-limit=1000000", "--error-limit=0", "--threads=1")
_OUT_OF_RANGE = ("-Wno-index-oob", "-Wno-range-oob", "-Wno-range-width-oob")
"""A read out of range is an `x`, and no error."""
_PASSES = ("proc_clean", "proc_rmdead", "proc_prune", "proc_init", "proc_mux", "proc_clean")
"""They turn processes into multiplexers. No pass optimises, since that may give an `x` a value."""
_ASSIGNMENT_OF_X = re.compile(r"(?m)^(?: +assign|  connect) .* [0-9]+'s?[01z]*x.*")
_CONSTANT = re.compile(r"(?<= )[0-9]+'s?[01xz]+")
_PARALLEL_CASE = re.compile(r"(?m)^ +attribute \\parallel_case .*\n")
"""Under it, a `unique` case with two matching items would do both. In a simulator the first wins."""
_FULL_CASE = re.compile(r"(?m)^( +)attribute \\full_case .*\n(?=(?:\1attribute .*\n)*\1switch )")


def synthesise(
    texts: Sequence[str], top: str, parameters: Mapping[str, str], folder: Path, *, keeps_memories: bool
) -> None:
    """Write the netlist into the folder. If Yosys has complaints, it writes those and ends the process."""
    from pyosys import libyosys

    def run(*words: object) -> None:
        """A command is a list of words, so nothing in a word can start another."""
        libyosys.Pass.call(design, list(map(str, words)))

    paths = [folder / f"{number}.sv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    options = [*_OPTIONS, *_OUT_OF_RANGE, *LENIENCIES, "--top", top, "--diag-json", folder / COMPLAINTS]
    for name, value in parameters.items():
        options += "-G", f"{name}={value}"
    if not keeps_memories:
        options.append("--no-implicit-memories")
    design, processes = libyosys.Design(), folder / "processes.il"
    run("read_slang", *reversed(paths), *options)
    run("write_rtlil", processes)
    plain = processes.read_text(encoding="latin-1")
    if (marked := _with_unknowns_marked(_PARALLEL_CASE.sub("", plain))) != plain:
        processes.write_text(marked, encoding="latin-1")
        run("design", "-reset")
        run("read_rtlil", processes)
    for name in _PASSES:
        run(name)
    run("write_json", folder / NETLIST)


def _with_unknowns_marked(rtlil: str) -> str:
    """Tell the source's unknown values from those that `proc_mux` will add.

    That pass gives a helper wire an `x` in each branch that does not use it. Those cannot matter, and as
    free inputs they would outnumber all others. So each `x` of the source becomes a `z`, which means the same
    to us. The pass adds one `x` that does matter, where a `unique` or `priority` case has no item that
    matches. Such a case gets an attribute, which its multiplexers inherit.
    """

    def with_z(assignment: re.Match[str]) -> str:
        return _CONSTANT.sub(lambda constant: constant[0].replace("x", "z"), assignment[0])

    def marked(attribute: re.Match[str]) -> str:
        text, indent, start = attribute.string, attribute[1], attribute.end()
        items = text[start : text.index(f"\n{indent}end", start) + 1]
        has_default = re.search(rf"\n{indent}  case *\n", items)
        return attribute[0] if has_default else f"{attribute[0]}{indent}attribute \\{MAY_MATCH_NOTHING} 1\n"

    return _FULL_CASE.sub(marked, _ASSIGNMENT_OF_X.sub(with_z, rtlil))
