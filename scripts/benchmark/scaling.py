"""What `-O2` costs on long programs: beside a C compiler, and as they grow.

The target, on every shape: at most 0.2 of the time of `gcc -O1 -S`, and at most 12 times the
instructions for ten times the lines. Growth is counted, since a time also grows with cache misses.
"""

import os
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from long_programs import SHAPES, Shape
from measure import Bench, Command, Figure, output_of, require_installed, require_same_numbers

LINES = 10_000
ROUNDS = 3
SHARE_OF_GCC = 0.2
TENFOLD_GROWTH = 12


class Cost(NamedTuple):
    """The processor's time, the system's share included, and the peak of resident memory."""

    seconds: float
    memory: int


def cost(command: Command) -> Cost:
    _, status, usage = os.wait4(os.posix_spawnp(command[0], tuple(command), os.environ), 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)


def mean_cost(command: Command, times: int) -> Cost:
    costs = [cost(command) for _ in range(times)]
    return Cost(sum(each.seconds for each in costs) / times, min(each.memory for each in costs))


def least_costs(*batches: tuple[Command, int]) -> list[Cost]:
    """In turns, so that a busy moment hurts all alike.

    A short command is repeated, since alone it could slip into a quiet moment and a long one not.
    """
    rounds = [[mean_cost(*batch) for batch in batches] for _ in range(ROUNDS)]
    return [
        Cost(min(each.seconds for each in costs), min(each.memory for each in costs))
        for costs in zip(*rounds, strict=True)
    ]


def instructions(command: Command) -> int:
    """Those of the command and its children, as Valgrind counts them whatever else is running."""
    require_installed("valgrind")
    with tempfile.TemporaryDirectory() as folder:
        counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--trace-children=yes"]
        output_of([*counter, f"--cachegrind-out-file={folder}/%p", *command])
        reports = b"".join(file.read_bytes() for file in Path(folder).iterdir())
    return sum(int(count) for count in re.findall(rb"^summary: (\d+)", reports, re.MULTILINE))


def growth(work: str, sizes: str, shorter: Command, longer: Command) -> Iterator[Figure]:
    """What ten times the input costs."""
    counts = instructions(longer) / instructions(shorter)
    yield Figure(f"{work}, instructions: {sizes}", counts, TENFOLD_GROWTH)
    memory = cost(longer).memory / cost(shorter).memory
    yield Figure(f"{work}, memory: {sizes}", memory, TENFOLD_GROWTH)


def translation(bench: Bench, shape: Shape, lines: int) -> tuple[Command, str]:
    """Our command, and the answer that both its source and its result print."""
    source, result = bench.scratch / f"{lines}.adr", bench.scratch / f"{lines}-out.adr"
    source.write_text(shape.address(lines), encoding="utf-8")
    command: Command = [bench.adres, "translate", source, "-O2", "--to=three-address", "-o", result]
    output_of(command)
    answer = output_of([bench.adres, "run", result])
    require_same_numbers(answer, output_of([bench.adres, "run", source]))
    return command, answer


def compilation(bench: Bench, shape: Shape, answer: str) -> Command:
    """The command of gcc, whose result must print our answer."""
    source, assembly, binary = (bench.scratch / name for name in ("long.c", "long.s", "long"))
    source.write_text(shape.c(LINES), encoding="utf-8")
    command: Command = ["gcc", "-O1", "-S", source, "-o", assembly]
    output_of(command)
    output_of(["gcc", assembly, "-o", binary])
    require_same_numbers(answer, output_of([binary]))
    return command


def figures(bench: Bench) -> Iterator[Figure]:
    require_installed("gcc")
    for shape in SHAPES:
        ours, answer = translation(bench, shape, LINES)
        longer, _ = translation(bench, shape, 10 * LINES)
        theirs = compilation(bench, shape, answer)
        short, gcc = least_costs((ours, 10), (theirs, 1))
        work, share = f"-O2, {shape.name}", short.seconds / gcc.seconds
        yield Figure(f"{work}: {LINES:,} lines / gcc -O1 -S", share, SHARE_OF_GCC)
        yield from growth(work, f"{10 * LINES:,} lines / {LINES:,}", ours, longer)
