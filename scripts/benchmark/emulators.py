"""The time for an instruction on each emulator, beside Martin Mareš's emulator of the Minsk-2."""

import json
import sys
from collections.abc import Iterator

from measure import PROGRAMS, Bench, Command, Figure, output_of, require_same_numbers, time_ratio

ENDINGS = {"minsk": "minsk", "kiev": "k41", "ural": "ural"}


def figures(bench: Bench) -> Iterator[Figure]:
    if bench.mares is None:
        print("emulators: not measured without --mares", file=sys.stderr)
        return

    images = {machine: bench.scratch / f"loop.{ending}" for machine, ending in ENDINGS.items()}
    for machine, image in images.items():
        output_of([bench.adres, "translate", PROGRAMS / "loop.adr", "--to", machine, "-o", image])
    theirs: Command = [bench.mares.resolve(), "--english"]
    their_image = images["minsk"].read_text(encoding="utf-8")
    their_paper, _, _ = output_of(theirs, their_image).partition("System stopped")

    steps = {}
    for machine, image in images.items():
        require_same_numbers(output_of([bench.adres, "run", image]), their_paper)
        report = json.loads(output_of([bench.adres, "run", image, "--json"]))
        steps[machine] = report["statistics"]["steps"]

    # His emulator runs our Minsk image, and so takes as many steps as ours.
    for machine, image in images.items():
        ratio = time_ratio([bench.adres, "run", image], theirs, rounds=5, their_stdin=their_image)
        per_instruction = ratio * steps["minsk"] / steps[machine]
        yield Figure(f"a {machine.title()} instruction / one of Mareš's", per_instruction, 3.0)
