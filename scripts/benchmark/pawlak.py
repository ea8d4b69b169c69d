"""How the time of `adres pawlak convert` grows with the formula, whatever the shape of its tree."""

from collections.abc import Callable, Iterator

from measure import Bench, Command, Figure, output_of
from scaling import least_costs

OPERATIONS = 100_000


def left_deep(operations: int) -> str:
    return "(" * operations + "a" + "-b)" * operations


def right_deep(operations: int) -> str:
    return "(a-" * operations + "b" + ")" * operations


def balanced(operations: int) -> str:
    if operations == 0:
        return "a"
    left = operations // 2
    return f"({balanced(left)}-{balanced(operations - 1 - left)})"


SHAPES: dict[str, Callable[[int], str]] = {
    "left-deep": left_deep,
    "right-deep": right_deep,
    "balanced": balanced,
}


def conversion(bench: Bench, formula: str, notation: str) -> Command:
    """A quiet command that converts a formula there and back, which must give the same text."""
    source = bench.scratch / f"{len(formula)}.pawlak"
    source.write_text(formula, encoding="utf-8")
    script = '"$0" pawlak convert "$1" --to "$2" | "$0" pawlak convert - --from "$2" --to J4'
    if output_of(["sh", "-c", script, bench.adres, source, notation]).strip() != formula:
        raise SystemExit(f"a formula does not come back from {notation}")
    return ["sh", "-c", f"{script} > /dev/null", bench.adres, source, notation]


def figures(bench: Bench) -> Iterator[Figure]:
    for name, shape in SHAPES.items():
        for notation in ("J1(P)", "postfix"):
            shorter = conversion(bench, shape(OPERATIONS), notation)
            longer = conversion(bench, shape(10 * OPERATIONS), notation)
            short, long = least_costs((shorter, 10), (longer, 1))
            what = f"{name} to {notation} and back: {10 * OPERATIONS:,} operations / {OPERATIONS:,}"
            yield Figure(what, long.seconds / short.seconds, 12)
