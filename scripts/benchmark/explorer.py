"""The explorer's page for Gauss: its size, and its time beside one translation."""

import json
import re
from collections.abc import Iterator

from measure import ROOT, Bench, Command, Figure, output_of, require_same_numbers, time_ratio


def figures(bench: Bench) -> Iterator[Figure]:
    source, page = ROOT / "fixtures/examples/gauss.adr", bench.scratch / "gauss.html"
    image = bench.scratch / "gauss.ural"
    ours: Command = [bench.adres, "explore", source, "-o", page]
    theirs: Command = [bench.adres, "translate", source, "--to", "ural", "-o", image]

    output_of(ours)
    output_of(theirs)
    data = re.findall(r'id="data">(.*?)</script>', page.read_text(encoding="utf-8"))[0]
    for machine in json.loads(data)["translation"]["machines"]:
        printed = machine["code"]["run"]["printed"]
        require_same_numbers(printed, output_of([bench.adres, "run", image]))

    yield Figure("The Gauss page: kilobytes", page.stat().st_size // 1000, 999)
    yield Figure("The Gauss page / Gauss to Ural code", time_ratio(ours, theirs, rounds=30), 10.0)
