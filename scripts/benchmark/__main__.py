"""Measures adres beside its peers, and prints each figure with its target.

    python3 scripts/benchmark [NAME ...]

Every figure is a ratio or a count from one run. The status is 1 if one misses its target.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import algol
import editor
import emulators
import explorer
import interpreter
import machine_code
import pawlak
import phi
import scaling
import shapes
import simpoliz
import translation
from measure import ROOT, Bench, output_of

BENCHMARKS = {
    "code": machine_code.figures,
    "interpreter": interpreter.figures,
    "translation": translation.figures,
    "explorer": explorer.figures,
    "scaling": scaling.figures,
    "shapes": shapes.figures,
    "emulators": emulators.figures,
    "simpoliz": simpoliz.figures,
    "editor": editor.figures,
    "pawlak": pawlak.figures,
    "algol": algol.figures,
    "phi": phi.figures,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--adres", type=Path, help="a binary to measure, in place of a new build")
    parser.add_argument("--mares", type=Path, help="Mareš's Minsk emulator, for `emulators`")
    options = parser.parse_args()
    for name in set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {name}")
    if options.mares is not None and not options.mares.is_file():
        parser.error(f"there is no file {options.mares}")
    if options.adres is None:
        output_of(["cargo", "build", "--release", "--manifest-path", ROOT / "Cargo.toml"])

    missed = 0
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.adres or ROOT / "target/release/adres", Path(scratch), options.mares)
        for name in options.names or BENCHMARKS:
            for figure in BENCHMARKS[name](bench):
                print(figure, flush=True)
                missed += not figure.holds()
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
