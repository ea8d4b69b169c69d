"""The time of `run` beside Lua 5.4 and C, and its memory for a cell."""

import os
import statistics
import subprocess
import sys
from collections.abc import Iterator

from measure import (
    PROGRAMS,
    Bench,
    Command,
    Figure,
    output_of,
    require_installed,
    require_same_numbers,
    seconds,
)

ALGORITHMS = ("sieve", "product", "elimination", "list", "calls")
ROUNDS = 5

CELLS = 10_000_000
FIXED_BYTES = 20_000_000

# Each header gives `s` the cells that FILL writes.
FILL = "Ц{1 (1) n ⇒ i}\n'i ⇒ s ⊕ 'i\n"
HEADERS = {
    "a declared array": "array s(n)",
    "a sequence with no extent": "",
    "array s(*)": "array s(*)",
    "concrete addresses": "s = 1000000000",
    "an array that is a result": "array s(1..n : 10, 1..10)\nresult s",
}


def figures(bench: Bench) -> Iterator[Figure]:
    require_installed("lua5.4")
    require_installed("gcc")
    ratios = []
    for name in ALGORITHMS:
        ours, lua, c = best_times(bench, name)
        ratios.append(ours / lua)
        yield Figure(f"run {name}.adr / Lua 5.4", ours / lua, 1.5)
        yield Figure(f"run {name}.adr / gcc -O2", ours / c, None)
    yield Figure("run / Lua 5.4, geometric mean", statistics.geometric_mean(ratios), 1.0)

    for what, header in HEADERS.items():
        source = bench.scratch / "cells.adr"
        source.write_text(f"n = {CELLS}\n{header}\n{FILL}", encoding="utf-8")
        per_cell = (peak_bytes([bench.adres, "run", source]) - FIXED_BYTES) / CELLS
        yield Figure(f"bytes for a cell, past 20 MB: {what}", per_cell, 16)


def best_times(bench: Bench, name: str) -> list[float]:
    """Of adres, Lua and C, taken in turns so that a busy moment hurts all alike."""
    binary = bench.scratch / name
    output_of(["gcc", "-O2", PROGRAMS / f"{name}.c", "-o", binary])
    ours: Command = [bench.adres, "run", PROGRAMS / f"{name}.adr"]
    peers: list[Command] = [["lua5.4", PROGRAMS / f"{name}.lua"], [binary]]
    answer = output_of(ours)
    for peer in peers:
        require_same_numbers(answer, output_of(peer))
    rounds = [[seconds(command) for command in (ours, *peers)] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def peak_bytes(command: Command) -> int:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
