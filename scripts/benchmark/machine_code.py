"""How many instructions tuned code executes. The counts are exact."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import ROOT, Bench, Command, Figure, output_of, require_same_numbers

SOURCES = ROOT / "fixtures/tuning"

# The book's own program (3.58) is not ours to ship.
BOOK_GAUSS = ROOT.parent / "shared/conformance/full/gauss-12.adr"

FOR_EACH_ELEMENT = [
    ("sum", ["ural", "kiev", "minsk"], 2),
    ("whole-sum", ["ural", "kiev", "minsk"], 2),
    ("horner", ["ural"], 3),
    ("until-negative", ["ural"], 5),
    ("transfer", ["ural"], 5),
]
FOR_GAUSS = {"ural": 60_000, "kiev": 40_000, "minsk": 6_000}


def instructions(run: Command, machine: str, *options: str) -> int:
    command: Command = [*run, "--via", machine, "-O2", "--stats", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    if "--tape" not in options:
        require_same_numbers(done.stdout, output_of(run))
    return int(re.findall(r"steps: (\d+)", done.stderr)[0])


def gauss(bench: Bench, source: Path) -> Iterator[Figure]:
    run: Command = [bench.adres, "run", source]
    for machine, most in FOR_GAUSS.items():
        yield Figure(f"{source.stem}, {machine}: instructions", instructions(run, machine), most)


def figures(bench: Bench) -> Iterator[Figure]:
    for name, machines, most in FOR_EACH_ELEMENT:
        run: Command = [bench.adres, "run", SOURCES / f"{name}.adr", "--set"]
        for machine in machines:
            few, many = (
                instructions([*run, f"n = {n}"], machine, "--reals", "fixed") for n in (4, 8)
            )
            yield Figure(f"{name}, {machine}: instructions for an element", (many - few) / 4, most)
    yield from gauss(bench, SOURCES / "elimination.adr")
    if BOOK_GAUSS.is_file():
        yield from gauss(bench, BOOK_GAUSS)
        printing = instructions([bench.adres, "run", BOOK_GAUSS], "minsk", "--tape")
        yield Figure("the same, with the results printed in decimal", printing, None)
