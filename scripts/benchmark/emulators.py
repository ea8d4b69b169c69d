"""The Minsk emulator beside Martin Mareš's, and the Kiev and Ural emulators beside the Minsk."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import PROGRAMS, Bench, Command, Figure, output_of, require_same_numbers, time_ratio

LOOP = PROGRAMS / "loop.adr"
ROUNDS = 5


@dataclass(frozen=True)
class Run:
    image: Path
    command: Command
    paper: str
    steps: int


def prepare(bench: Bench, machine: str, ending: str) -> Run:
    image = bench.scratch / f"loop.{ending}"
    output_of([bench.adres, "translate", LOOP, "--to", machine, "-o", image])
    command: Command = [bench.adres, "run", image]
    report = json.loads(output_of([*command, "--json"]))
    return Run(image, command, output_of(command), report["statistics"]["steps"])


def beside_mares(minsk: Run, mares: Path) -> Figure:
    """His emulator runs our image, and so takes as many steps as ours."""
    theirs: Command = [mares.resolve(), "--english"]
    image = minsk.image.read_text(encoding="utf-8")
    their_paper, _, _ = output_of(theirs, image).partition("System stopped")
    require_same_numbers(minsk.paper, their_paper)
    ratio = time_ratio(minsk.command, theirs, ROUNDS, their_stdin=image)
    return Figure("a whole-number loop on our Minsk / on Mareš's", ratio, 1.0)


def figures(bench: Bench) -> Iterator[Figure]:
    minsk = prepare(bench, "minsk", "minsk")
    if bench.mares is None:
        print("emulators: the Minsk is not compared with Mareš's without --mares", file=sys.stderr)
    else:
        yield beside_mares(minsk, bench.mares)

    for machine, ending in [("kiev", "k41"), ("ural", "ural")]:
        run = prepare(bench, machine, ending)
        require_same_numbers(run.paper, minsk.paper)
        ratio = time_ratio(run.command, minsk.command, ROUNDS) * minsk.steps / run.steps
        yield Figure(f"an instruction on the {machine.title()} / on our Minsk", ratio, 2.0)
