"""How long a translation takes, beside a C compiler on the same program."""

from collections.abc import Iterator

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
