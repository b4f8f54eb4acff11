"""Translate a formula with Spot. A script: Spot is GPL, and shares no process with quaksmt.

    python -I -S ltl_script.py PACKAGES whole|apart

Spot is imported from the folder PACKAGES. The formula comes on standard input, and HOA goes to standard
output: one Büchi automaton; or, if the formula may come apart and has many terms of fairness, an automaton
with any acceptance for each conjunct. If the formula does not parse, Spot's complaint goes there instead, and
the status is 2.
"""

import re
import signal
import sys

_SET_PARENT_DEATH_SIGNAL = 1
_MOST_FAIRNESS_TERMS = 12
"""A Büchi automaton grows exponentially with them, and more so with pairs. While it is small it is kept,
since stored certificates name its states."""


def main(packages: str, way: str) -> int:
    if sys.platform == "linux":  # A translation may take hours, and must not outlive its caller.
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    sys.path.append(packages)
    import spot

    parsed, complaint = spot.parse_infix_psl(sys.stdin.buffer.read().decode()), spot.ostringstream()
    if parsed.format_errors(complaint):
        sys.stdout.buffer.write(complaint.str().encode(errors="replace"))
        return 2
    formula = parsed.f
    conjuncts = list(formula) if formula.kind() == spot.op_And else [formula]
    terms = [len(re.findall("GF|FG", re.sub('"[^"]*"', "", str(part)))) for part in conjuncts]
    is_apart = way == "apart" and sum(terms) + sum(own > 1 for own in terms) > _MOST_FAIRNESS_TERMS
    for part in conjuncts if is_apart else [formula]:
        # With a deterministic language, a deterministic automaton stays so, and more is decided about it.
        automaton = spot.translate(part, "generic" if is_apart else "Buchi", "deterministic")
        # Spot forgets a proposition that does not matter, and so would hide that it is misspelt.
        for proposition in spot.atomic_prop_collect(part):
            automaton.register_ap(proposition)
        sys.stdout.buffer.write(automaton.to_str("hoa").encode() + b"\0")
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
