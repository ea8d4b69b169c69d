"""Long programs of several shapes, each in the Address language and in C."""

import random
from dataclasses import dataclass
from string import Template

CELLS = 20

# gcc slows down more than in proportion as a function grows, so the C is cut into short ones.
LINES_IN_A_FUNCTION = 100

HEADER = (
    """\
n = 4
array a(1..n, 1..n) upper by columns, x(n), y(n)
'x = 0, 3, 1, 4, 1; 'total = 0
"""
    + "".join(f"'v{cell} = {cell + 1}\n" for cell in range(CELLS))
    + "result total, y, v0, v1\n"
)

C_HEADER = """\
#include <stdio.h>
#define A(i, j) a[(j) * ((j) - 1) / 2 + (i)]
long n = 4, a[11], x[5] = {0, 3, 1, 4, 1}, y[5], total;
""" + "".join(f"long v{cell} = {cell + 1};\n" for cell in range(CELLS))

C_RESULTS = """\
printf("%ld\\n", total);
for (long i = 0; i <= n; i++) printf("%ld\\n", y[i]);
printf("v0 = %ld\\nv1 = %ld\\n", v0, v1);
"""


@dataclass(frozen=True)
class Shape:
    """A section to repeat, and perhaps a subprogram for each.

    `$id` numbers the section. Each draws anew the cells `$p` to `$s`, and the number `$k`.
    """

    name: str
    section: str
    c_section: str
    subprogram: str = ""
    c_subprogram: str = ""

    def address(self, lines: int) -> str:
        sections = "".join(self._repeat(self.section, lines))
        return f"{HEADER}{sections}!\n{''.join(self._repeat(self.subprogram, lines))}"

    def c(self, lines: int) -> str:
        sections = self._repeat(self.c_section, lines)
        step = LINES_IN_A_FUNCTION // self.section.count("\n")
        starts = range(0, len(sections), step)
        parts = "".join(
            f"void part{at}(void) {{\n{''.join(sections[at : at + step])}}}\n" for at in starts
        )
        calls = "".join(f"part{at}();\n" for at in starts)
        subprograms = "".join(self._repeat(self.c_subprogram, lines))
        return f"{C_HEADER}{subprograms}{parts}int main(void) {{\n{calls}{C_RESULTS}}}\n"

    def _repeat(self, text: str, lines: int) -> list[str]:
        draw = random.Random(1963).randrange
        return [
            Template(text).substitute(
                {cell: f"v{draw(CELLS)}" for cell in "pqrs"}, id=number, k=draw(2, 99)
            )
            for number in range(lines // (self.section + self.subprogram).count("\n"))
        ]


SHAPES = [
    Shape(
        "mixed",
        """\
Ц{1 (1) n ⇒ i} filled$id
Ц{1 (1) 'i ⇒ j}
('i × 'j + $id) mod 7 ⇒ a_{'j,'i}
filled$id ... Ц{1 (1) n ⇒ i} summed$id
0 ⇒ s$id
Ц{1 (1) 'i ⇒ k}
's$id + '(x ⊕ 'k) ⇒ s$id
n × 2 + $id mod 5 ⇒ scale$id
P{'s$id > 'scale$id} 's$id - 'scale$id ⇒ s$id ↓ 's$id + 'a_{1,'i} ⇒ s$id
's$id ⇒ y ⊕ 'i
summed$id ... 1 ⇒ k
search$id ... P{'k > n} found$id
P{'(y ⊕ 'k) mod 3 = 0 ∧ 'k > 1} found$id
'k + 1 ⇒ k; search$id
found$id ... П mix$id {'k, total}
П mix$id {'(y ⊕ n), total}
""",
        """\
for (long i = 1; i <= n; i++)
    for (long j = 1; j <= i; j++) A(j, i) = (i * j + $id) % 7;
for (long i = 1; i <= n; i++) {
    long s = 0, scale = n * 2 + $id % 5;
    for (long k = 1; k <= i; k++) s += x[k];
    if (s > scale) s -= scale; else s += A(1, i);
    y[i] = s;
}
long k$id = 1;
while (k$id <= n && !(y[k$id] % 3 == 0 && k$id > 1)) k$id++;
mix$id(k$id, &total);
mix$id(y[n], &total);
""",
        """\
mix$id ... ∅ → value, ∅ → out
P{value = 0} Я
('out × 3 + value) mod 1009 ⇒ out
Я
""",
        """\
static void mix$id(long value, long *out) {
    if (value == 0) return;
    *out = (*out * 3 + value) % 1009;
}
""",
    ),
    Shape(
        "formulas",
        "('$p × $k + '$q + '$r) mod 1009 ⇒ $r\n",
        "$r = ($p * $k + $q + $r) % 1009;\n",
    ),
    Shape(
        "predicates",
        "P{'$p < '$q} '$r + $k ⇒ $s ↓ '$s - $k ⇒ $s\n",
        "if ($p < $q) $s = $r + $k; else $s -= $k;\n",
    ),
    Shape(
        "loops",
        "Ц{1 (1) n ⇒ i}\n('(y ⊕ 'i) + '$p × 'i + $k) mod 1009 ⇒ y ⊕ 'i\n'(y ⊕ n) ⇒ $q\n",
        "for (long i = 1; i <= n; i++) y[i] = (y[i] + $p * i + $k) % 1009;\n$q = y[n];\n",
    ),
    Shape(
        "subprograms",
        "П add$id {'$p, $q}\n",
        "add$id($p, &$q);\n",
        """\
add$id ... ∅ → count, ∅ → out
0 ⇒ s
Ц{1 (1) count mod 9 ⇒ i}
's + 'i × $k ⇒ s
('out + 's) mod 1009 ⇒ out; Я
""",
        """\
static void add$id(long count, long *out) {
    long s = 0;
    for (long i = 1; i <= count % 9; i++) s += i * $k;
    *out = (*out + s) % 1009;
}
""",
    ),
]
