"""How the cost of `-O2` grows with the length of a program."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from measure import Bench, Command, Figure, output_of, require_same_numbers

LINES = 10_000
ROUNDS = 3

HEADER = """\
n = 4
array a(1..n, 1..n) upper by columns, x(n), y(n)
'x = 0, 3, 1, 4, 1; 'total = 0
result total, y
"""

# Each section has its own labels, work cells and subprogram, and all share the arrays.
SECTION = """\
Ц{1 (1) n ⇒ i} filled#
Ц{1 (1) 'i ⇒ j}
('i × 'j + #) mod 7 ⇒ a_{'j,'i}
filled# ... Ц{1 (1) n ⇒ i} summed#
0 ⇒ s#
Ц{1 (1) 'i ⇒ k}
's# + '(x ⊕ 'k) ⇒ s#
n × 2 + # mod 5 ⇒ scale#
P{'s# > 'scale#} 's# - 'scale# ⇒ s# ↓ 's# + 'a_{1,'i} ⇒ s#
's# ⇒ y ⊕ 'i
summed# ... 1 ⇒ k
search# ... P{'k > n} found#
P{'(y ⊕ 'k) mod 3 = 0 ∧ 'k > 1} found#
'k + 1 ⇒ k; search#
found# ... П mix# {'k, total}
П mix# {'(y ⊕ n), total}
"""

SUBPROGRAM = """\
mix# ... ∅ → value, ∅ → out
P{value = 0} Я
('out × 3 + value) mod 1009 ⇒ out
Я
"""


def program(lines: int) -> str:
    numbers = [str(number) for number in range(lines // (SECTION + SUBPROGRAM).count("\n"))]
    sections = "".join(SECTION.replace("#", number) for number in numbers)
    subprograms = "".join(SUBPROGRAM.replace("#", number) for number in numbers)
    return f"{HEADER}{sections}!\n{subprograms}"


def cost(command: Command) -> tuple[float, int]:
    """The seconds, and the peak of resident memory."""
    start = time.perf_counter()
    with subprocess.Popen(command) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return time.perf_counter() - start, usage.ru_maxrss


def translation(bench: Bench, source: Path, result: Path) -> Command:
    return [bench.adres, "translate", source, "-O2", "--to", "three-address", "-o", result]


def figures(bench: Bench) -> Iterator[Figure]:
    files = []
    for lines in (LINES, 10 * LINES):
        source, result = bench.scratch / f"{lines}.adr", bench.scratch / f"{lines}-out.adr"
        source.write_text(program(lines), encoding="utf-8")
        files.append((source, result))

    # In turns, so that a busy moment hurts both alike.
    rounds = [[cost(translation(bench, *pair)) for pair in files] for _ in range(ROUNDS)]
    for pair in files:
        require_same_numbers(*(output_of([bench.adres, "run", file]) for file in pair))

    for index, what in enumerate(("time", "memory")):
        short, long = (min(costs[size][index] for costs in rounds) for size in (0, 1))
        yield Figure(f"-O2, {what}: {10 * LINES:,} lines / {LINES:,} lines", long / short, 12)
