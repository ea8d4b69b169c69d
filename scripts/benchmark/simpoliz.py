"""A syllable of SIMPOLIZ beside an instruction of our Minsk emulator, on whole-number loops."""

import json
from collections.abc import Iterator

from emulators import ROUNDS, prepare
from measure import PROGRAMS, Bench, Command, Figure, output_of, require_same_numbers, time_ratio

LOOP = PROGRAMS / "loop.simpoliz"


def expected_sum() -> int:
    total = 0
    for _ in range(1000):
        for term in range(1, 1001):
            total += term - 1009 * (total + term >= 1009)
    return total


def figures(bench: Bench) -> Iterator[Figure]:
    minsk = prepare(bench, "minsk", "minsk")
    command: Command = [bench.adres, "simpoliz", "run", LOOP, "--show", "SUM"]
    require_same_numbers(output_of(command), str(expected_sum()))
    steps = json.loads(output_of([*command, "--json"]))["statistics"]["steps"]
    ratio = time_ratio(command, minsk.command, ROUNDS) * minsk.steps / steps
    yield Figure("a syllable of SIMPOLIZ / an instruction on our Minsk", ratio, 2.0)
