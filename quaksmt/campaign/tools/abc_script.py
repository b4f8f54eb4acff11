"""Ask ABC how many outputs of circuit.aig can come true, by halving. Each implies those before it.

    python -I -S abc_script.py ABC safety|liveness

Line n of the file `answers`, counted from 0, is printed if n can. For liveness there is only one question:
whether there is a fair cycle.
"""

import subprocess
import sys


def main(program: str, kind: str) -> int:
    with open("answers") as file:
        answers = file.read().split()
    low, high = 0, len(answers) - 1
    while low < high:
        middle = (low + high + 1) // 2
        reduction = "l2s" if kind == "liveness" else f"cone -s -O {middle - 1}; strash"
        commands = f"read circuit.aig; {reduction}; pdr"
        output = subprocess.run([program, "-q", commands], capture_output=True, text=True, check=False).stdout
        if "was asserted" in output:
            low = middle
        elif "Property proved" in output:
            high = middle - 1
        else:
            print(output, file=sys.stderr)
            return 1
    print(answers[low])
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
