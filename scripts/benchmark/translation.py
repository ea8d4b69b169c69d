"""A short translation: its time beside a C compiler, and its length beside the book's."""

import re
from collections.abc import Iterator
from pathlib import Path

from measure import (
    PROGRAMS,
    ROOT,
    Bench,
    Command,
    Figure,
    output_of,
    require_installed,
    require_same_numbers,
    time_ratio,
)


def figures(bench: Bench) -> Iterator[Figure]:
    yield from gauss(bench)
    yield from address_function(bench)


def address_function(bench: Bench) -> Iterator[Figure]:
    """The targets are what the translator of Yushchenko's chapter V §2 gives for this shape."""
    source, result = PROGRAMS / "address-function.adr", bench.scratch / "address-function.adr"
    output_of([bench.adres, "translate", source, "--to", "three-address", "-o", result])
    require_same_numbers(*(output_of([bench.adres, "run", file]) for file in (source, result)))

    def cells(file: Path) -> list[str]:
        return re.findall(r"⇒ (\w+)", file.read_text(encoding="utf-8"))

    work_cells = set(cells(result)) - set(cells(source))
    yield Figure("An address function: three-address lines", len(cells(result)), 11)
    yield Figure("An address function: work cells", len(work_cells), 3)


def gauss(bench: Bench) -> Iterator[Figure]:
    require_installed("gcc")
    source = ROOT / "fixtures/examples/gauss.adr"
    image, assembly, binary = (bench.scratch / name for name in ("gauss.ural", "gauss.s", "gauss"))
    ours: Command = [bench.adres, "translate", source, "--to", "ural", "-o", image]
    theirs: Command = ["gcc", "-O1", "-S", PROGRAMS / "gauss.c", "-o", assembly]

    output_of(ours)
    output_of(theirs)
    output_of(["gcc", assembly, "-o", binary])
    require_same_numbers(output_of([bench.adres, "run", image]), output_of([binary]))

    yield Figure("Gauss to Ural code / gcc -O1 -S", time_ratio(ours, theirs, rounds=30), 1.0)
