"""Translate a formula with Spot. A script: Spot is GPL, and shares no process with quaksmt.

    python -I -S ltl_script.py PACKAGES

Spot is imported from the folder PACKAGES. The formula comes on standard input, and HOA goes to standard
output. If the formula does not parse, Spot's complaint goes there instead, and the status is 2.
"""

import signal
import sys

_SET_PARENT_DEATH_SIGNAL = 1


def main(packages: str) -> int:
    if sys.platform == "linux":  # A translation may take hours, and must not outlive its caller.
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    sys.path.append(packages)
    import spot

    parsed, complaint = spot.parse_infix_psl(sys.stdin.buffer.read().decode()), spot.ostringstream()
    if parsed.format_errors(complaint):
        sys.stdout.buffer.write(complaint.str().encode(errors="replace"))
        return 2
    # With a deterministic language, a deterministic automaton stays so, and more can be decided about it.
    automaton = spot.translate(parsed.f, "Buchi", "deterministic")
    # Spot forgets a proposition that does not matter, and so would hide that it is misspelt.
    for proposition in spot.atomic_prop_collect(parsed.f):
        automaton.register_ap(proposition)
    sys.stdout.buffer.write(automaton.to_str("hoa").encode())
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
