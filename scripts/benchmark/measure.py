"""What the benchmarks share: running commands, checking answers and comparing times."""

import math
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(__file__).resolve().parent / "programs"

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Bench:
    adres: Path
    scratch: Path
    mares: Path | None


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    at_most: float | None

    def holds(self) -> bool:
        return self.at_most is None or self.value <= self.at_most

    def __str__(self) -> str:
        digits = "," if isinstance(self.value, int) else ".3g"
        measured = f"{self.what:<66} {self.value:>9{digits}}"
        if self.at_most is None:
            return measured
        return f"{measured}  at most {self.at_most:<6g} {'ok' if self.holds() else 'MISSED'}"


def output_of(command: Command, stdin: str = "") -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def require_installed(tool: str) -> None:
    """Installs the Debian package of the same name if the command is missing."""
    if shutil.which(tool):
        return
    if not shutil.which("apt-get"):
        sys.exit(f"the benchmark needs {tool}: install it first")
    print(f"installing {tool}", file=sys.stderr)
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    output_of([*apt, "update", "-qq"])
    output_of([*apt, "install", "-y", "-qq", tool])


def require_same_numbers(ours: str, theirs: str) -> None:
    """A time means nothing unless both sides did the same work."""
    left, right = (re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?", text) for text in (ours, theirs))
    same = len(left) == len(right) > 0 and all(
        math.isclose(float(a), float(b), rel_tol=1e-5, abs_tol=1e-5)
        for a, b in zip(left, right, strict=True)
    )
    if not same:
        sys.exit(f"the answers differ:\n{ours}\n{theirs}")


def seconds(command: Command, stdin: str = "") -> float:
    start = time.perf_counter()
    output_of(command, stdin)
    return time.perf_counter() - start


def time_ratio(ours: Command, theirs: Command, rounds: int, their_stdin: str = "") -> float:
    """The best time of each, taken in turns so that a busy moment hurts both alike."""
    times = [(seconds(ours), seconds(theirs, their_stdin)) for _ in range(rounds)]
    return min(our for our, _ in times) / min(their for _, their in times)
