"""Run one target under atheris: python -m fuzz TARGET [libFuzzer's flags]. `make fuzz` lists them."""

import sys
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["quaksmt"]):
    import quaksmt.formats.aiger
    import quaksmt.formats.aldebaran
    import quaksmt.formats.hoa
    import quaksmt.formats.prism
    import quaksmt.problems.system_checks  # noqa: F401  (imported late by the package, which would go unobserved)
    from fuzz import kernel, parsers, provers

ROOT = Path(__file__).resolve().parents[1]
WITHOUT_SEEDS = {"kernel": kernel.check, "provers": provers.check}


def main(target, *flags):
    findings = ROOT / "build" / "findings" / target
    corpus = findings / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    arguments = [sys.argv[0], f"-artifact_prefix={findings}/", "-timeout=60", "-max_len=2048", *flags]
    if target in WITHOUT_SEEDS:
        check, folders = WITHOUT_SEEDS[target], [corpus]
    else:
        check, folders = partial(parsers.check, target), [corpus, parsers.SEEDS / target]
    # libFuzzer replays the files that it is given, and searches from folders.
    is_replay = any(not flag.startswith("-") for flag in flags)
    atheris.Setup(arguments if is_replay else [*arguments, *map(str, folders)], check)
    atheris.Fuzz()


main(*sys.argv[1:])
