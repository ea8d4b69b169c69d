"""How the cost grows on programs in which many things meet: calls, jumps, live cells and states."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from measure import Bench, Command, Figure, output_of, require_same_numbers
from phi import quiet
from scaling import growth


def shared_exit(count: int) -> str:
    """A ring of subprograms that call one another, each with a parameter, and one `Я` for all."""
    subprograms = (
        f"f{n} ... ∅ → x{n}\nP{{x{n} > 0}} П f{(n + 1) % count} {{x{n} - 1}}\nПч x{n}; exit\n"
        for n in range(count)
    )
    return f"'k = 3\nП f0 {{'k}}; !\n{''.join(subprograms)}exit ... Я\n"


def live_cells(count: int) -> str:
    sends = (f"'k + {n % 100} ⇒ c{n}\n" for n in range(count))
    prints = (f"Пч 'c{n}\n" for n in range(count))
    return f"'k = 1\n{''.join(sends)}{''.join(prints)}"


def computed_jumps(count: int) -> str:
    """Each may reach every line. The first goes to the last."""
    return f"'k = {count}\n" + "⇓ 'k\n" * count + "Пч 1\n"


def returns(count: int) -> str:
    """One subprogram with so many calls, and so many returns."""
    calls = (f"П f {{{n % 10}}}\n" for n in range(count))
    exits = (f"P{{x = {n}}} Я\n" for n in range(count))
    return f"{''.join(calls)}Пч 1; !\nf ... ∅ → x\n{''.join(exits)}Я\n"


def registers(count: int) -> str:
    """A description with a register for each of its states."""
    transfers = (f"M{n}: СЛОЖЕНИЕ [R{n}, 1] → R{n + 1}(0÷3);\n" for n in range(count))
    return (
        "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА ПУСК, X(0÷3) КОНЕЦ МАССИВА\n"
        f"АЛГОРИТМ\nX → R0(0÷3);\n{''.join(transfers)}СТОП\nКОНЕЦ МАССИВА\n"
        f"ВЫХОДНЫЕ ПЕРЕМЕННЫЕ R{count} КОНЕЦ МАССИВА\n"
    )


class Shape(NamedTuple):
    name: str
    text: Callable[[int], str]
    size: int
    target: str
    ending: str = "adr"


SHAPES = [
    Shape("shared exit", shared_exit, 1_000, "three-address"),
    Shape("live cells", live_cells, 2_000, "simpoliz"),
    Shape("computed jumps", computed_jumps, 2_000, "simpoliz"),
    Shape("returns", returns, 1_000, "simpoliz"),
    Shape("Ф registers", registers, 2_000, "three-address", "phi"),
]


def checked_command(bench: Bench, shape: Shape, count: int) -> Command:
    """A translation whose result prints what its source does, or `verify` of a description."""
    source = bench.scratch / f"shape{count}.{shape.ending}"
    source.write_text(shape.text(count), encoding="utf-8")
    if shape.ending == "phi":
        return quiet([bench.adres, "verify", source, "--to", shape.target])
    ending = "simpoliz" if shape.target == "simpoliz" else "adr"
    result = bench.scratch / f"shape{count}-out.{ending}"
    command: Command = [bench.adres, "translate", source, "--to", shape.target, "-o", result]
    output_of(command)
    require_same_numbers(*(output_of([bench.adres, "run", file]) for file in (result, source)))
    return command


def figures(bench: Bench) -> Iterator[Figure]:
    for shape in SHAPES:
        shorter, longer = (checked_command(bench, shape, n * shape.size) for n in (1, 10))
        sizes = f"{10 * shape.size:,} / {shape.size:,}"
        yield from growth(f"{shape.name} to {shape.target}", sizes, shorter, longer)
