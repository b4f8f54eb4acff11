"""Formats of other tools that are not read. Each is named, with the way from it to one that is."""

import re

from quaksmt.model.errors import UnsupportedError

_WITH_SPOT = "convert it to HOA with Spot, as in `autfilt FILE > FILE.hoa`"
_COMMENTS = r"(?:/\*.*?\*/\s*|#define[^\n]*\s*)*+"
_SAMPLE = 4096

_FOREIGN = [
    # (how a file may begin, which saves compiling patterns; the pattern; what it is; the way out)
    (
        ("<",),
        r"(?i)(?:<\?xml.*?\?>\s*|<!--.*?-->\s*)*+<structure(?:\s+[\w-]+=|\s*>\s*<)",
        "a GOAL file (GFF)",
        "open it in GOAL and save it in the Hanoi Omega-Automata format (HOA)",
    ),
    (
        ("never", "/*", "#define"),
        _COMMENTS + r"never\b\s*\w*\s*\{\s*(?:/\*|\w|\})",
        "a never claim of Spin",
        _WITH_SPOT,
    ),
    (("DRA", "DSA"), r"D[RS]A\s+v2\s+explicit\s", "an automaton in the format of ltl2dstar", _WITH_SPOT),
    (
        ("digraph",),
        r'digraph\b\s*(?:\w+|"[^"]*")?\s*\{\s',
        "a picture in Graphviz's DOT",
        "have the tool that drew it write HOA",
    ),
    (
        ("{",),
        r'(?s)\{.*"jani-version"',
        "a JANI model",
        "write it in PRISM's language, or have its tool export the states as Aldebaran's .aut",
    ),
    (
        ("MODULE", "--"),
        r"(?:--[^\n]*\s*)*+MODULE[ \t]+\w+\s*(?:[(\n]|--|VAR\b|\Z)",
        "an SMV model",
        "convert it to AIGER, as with smvtoaig or nuXmv's write_aiger_model",
    ),
    (
        (";", *"123456789"),
        r"(?:;[^\n]*\s*)*+[0-9]+[ \t]+sort[ \t]+(?:bitvec|array)[ \t]+[0-9]",
        "a word-level circuit in BTOR2",
        "convert it to AIGER, as with btor2aiger",
    ),
    (
        (".", "#"),
        r"(?:#[^\n]*\s*)*+\.(?:model|inputs|outputs)(?![^\n]*->)\s",
        "a netlist in BLIF",
        'convert it to AIGER, as in `abc -c "read FILE; strash; write_aiger -s FILE.aig"`',
    ),
    (
        ("",),
        r"(?s)(?:.*?[\n;}])?[ \t]*(?:active\s*(?:\[[^\]\n]*\]\s*)?)?(?:proctype\s+\w+\s*\(|init\s*\{\s)",
        "a Promela model",
        "write it in PRISM's language, or list its states as Aldebaran's .aut, as LTSmin does",
    ),
]


def refuse_foreign(text: str, source: str) -> None:
    start = text[:_SAMPLE].lstrip()
    if start.startswith("HOA:"):
        return
    for beginnings, pattern, what, way_out in _FOREIGN:
        is_possible = start.startswith(beginnings) and (beginnings[0] or "{" in start)
        if is_possible and re.match(pattern, start, re.DOTALL):
            raise UnsupportedError(f"{source}: this is {what}, which quaksmt does not read; {way_out}")
