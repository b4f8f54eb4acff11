"""Ask Spot for inclusions until one fails. A script: Spot is GPL, and shares no process with quaksmt.

    python -I spot_script.py default|forq [PACKAGES]

Spot may be imported from the folder PACKAGES. Each line of the file `plan` is `SMALLER BIGGER ANSWER`: two
HOA files, and what to print if the first is not included in the second. The last line is printed otherwise.
"""

import sys


def main(algorithm: str, *packages: str) -> int:
    sys.path += packages
    import spot

    spot.containment_select_version(algorithm)
    with open("plan") as file:
        *questions, otherwise = map(str.split, file)
    for *files, answer in questions:
        try:
            [smaller], [bigger] = map(spot.automata, files)
        except (SyntaxError, ValueError) as error:
            print("Spot cannot read exactly one automaton:", *str(error).split(), file=sys.stderr)
            return 2
        try:
            included = spot.contains(bigger, smaller)
        except RuntimeError as error:
            print(*str(error).split(), file=sys.stderr)
            return 1
        if not included:
            print(answer)
            return 0
    print(*otherwise)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
