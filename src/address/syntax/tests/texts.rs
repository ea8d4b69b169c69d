//! Random texts with every construct of the language, in a mixture of the spellings.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::address::program::{Operator, Relation};

type Texts = BoxedStrategy<String>;

/// One of `forms`, with each `$` filled from `part` and each `@` from `other`.
fn fill(forms: &[&'static str], part: Texts, other: Texts) -> Texts {
    let filled = move |form: &'static str| {
        let holes = form.matches(['$', '@']).map(|hole| if hole == "$" { &part } else { &other });
        holes.cloned().collect::<Vec<_>>().prop_map(move |mut parts| {
            parts.push(String::new());
            form.split(['$', '@']).zip(&parts).flat_map(|(text, part)| [text, part]).collect()
        })
    };
    select(forms.to_vec()).prop_flat_map(filled).boxed()
}

fn one_of(texts: impl IntoIterator<Item = &'static str>) -> Texts {
    select(texts.into_iter().collect::<Vec<_>>()).prop_map(str::to_owned).boxed()
}

fn words(text: &'static str) -> Texts {
    one_of(text.split(' '))
}

fn operator() -> Texts {
    one_of(Operator::SPELLINGS.iter().flat_map(|(_, spellings)| *spellings).copied())
}

fn relation() -> Texts {
    one_of(Relation::SPELLINGS.iter().flat_map(|(_, spellings)| *spellings).copied())
}

fn expression() -> Texts {
    let leaf = words(
        "0 2 7 0o17 1.50 1e-6 9223372036854775807 a α r₁ сумма m_i m_2 ∅ Nil op(+) op(≤) 'a ’b \
         ²a ''a \"a ‴a ¹²a `3`a `'n`a 'Read",
    );
    let grow = |inner: Texts| {
        let bracketed = [
            "(($) @ ($))",
            "($) @ ($)",
            "$ @ $",
            "$ @ $",
            "'($)",
            "²($)",
            "`($)`($)",
            "-$",
            "−($)",
            "¬$",
            "not ($)",
            "√$",
            "√($)",
            "ц.ч. $",
            "д.ч.($)",
            "sqrt($)",
            "abs($)",
            "|($)|",
            "tg($)",
            "atan($)",
            "sign($)",
            "$²",
            "($)⁻¹",
            "($)² ³",
            "m_{$, $}",
            "'($)_I",
            "'($)_{I}",
            "⁻¹($){$ ($) $}",
            "`-1`'a{$ ($) $}",
            "apply($, $, $)",
            "($ [why] @\n $)",
        ];
        fill(&bracketed, inner, operator())
    };
    leaf.prop_recursive(3, 12, 3, grow).boxed()
}

fn condition() -> Texts {
    let compare = fill(&["'($) @ ($)", "1 + ($) @ 'a"], expression(), relation());
    let forms = ["$ @ $", "($) @ ($)", "¬($)", "not $"];
    let grow = move |inner: Texts| fill(&forms, inner, words("∧ ∨ and or"));
    let inside = compare.prop_recursive(2, 4, 2, grow).boxed();
    fill(&["@{$}"], inside, words("P Р"))
}

fn transfer() -> Texts {
    let forms =
        ["!", "Я", "Ret", "ᗺ", "M", "5", "Прямой ход 2", "a∘b~3", "'($)", "⇓ $", "Rel $", "'a∘M"];
    fill(&forms, expression(), expression())
}

fn formulas() -> Texts {
    let forms = [
        "$ ⇒ $",
        "$=>$",
        "$ ⇒\n⇒ $",
        "1 + $ → $",
        "$ ⇒ $; ⇒ $",
        "$ ⇔ $",
        "$ <=> $",
        "Пч $",
        "print $",
        "$ ⇒ Печать",
        "П f {}",
        "Pg 'g {$, $}",
        "∅ → x",
        "Nil -> y, ∅ ⇒ z",
    ];
    let plain = fill(&forms, expression(), expression());
    let list = fill(&["$", "$; $", "$, $", "$; @", "@", "П f {1} @"], plain, transfer());
    let forms = ["@ $", "@ $ ↓ $", "@ ↓ $", "@ 1 ⇒ a | 2 ⇒ a; $", "1 ⇒ a, @ $"];
    list.prop_recursive(2, 4, 2, move |inner| fill(&forms, inner, condition())).boxed()
}

fn line() -> Texts {
    let forms =
        ["1 + $", "($)", "-($)", "$ ($) $", "$ ($)", "$ ($) @", "$, ∅ × 2", "$, 'a + ($), @"];
    let segment = fill(&forms, expression(), condition());
    let set = fill(&["$ ⇒ @", "$ → π", "$; $ => @"], segment, expression());
    let cycle = fill(&["Ц{$}", "L{$; $} M", "Ц{$} 5, @", "Ц{$}, @"], set, transfer());
    let substitution = fill(&["($) → ($)", "@ -> @"], expression(), operator());
    let replace = fill(&["З{$}", "R{$, $} M, a∘b", "З{$} M, 5, @"], substitution, transfer());
    let line = prop_oneof![4 => formulas(), 2 => cycle, 1 => replace].boxed();
    let forms = ["$", "$", "@ ... $", "@… @ ...", "$  // beside", "\n[above]\n$", "[left] $ ."];
    fill(&forms, line, one_of(["M", "5", "Прямой  ход 2", "a~b"]))
}

fn header_line() -> Texts {
    let forms = [
        "n = $",
        "'a = $; 'b = $",
        "'α = $, $,\n $",
        "'m_{1,2} = $",
        "'(α ⊕ 1) = $",
        "'100 = $",
        "array x($), s(*)",
        "array x($) at $",
        "array m(1..($), ($)..2) @",
        "part I = ($)..11",
        "result g, x ⊕ 1",
        "style one-address S1",
        "style restricted",
        "use linear, \"my.adr\"",
    ];
    let layouts =
        ["", "by rows", "by columns", "upper by rows", "upper by columns", "band 2", "band (n)"];
    fill(&forms, expression(), one_of(layouts))
}

fn assumption() -> Texts {
    let forms = [
        "style assumes that {m(1..($), ($)..2) @}",
        "style assumes that {x at $, y at 4}",
        "style assumes that {n = $}",
        "style assumes that {whole n, 'a, 0..*}",
        "style assumes that {'a, * != M, op(+), 1..4}",
    ];
    fill(&forms, expression(), one_of(["", "by columns", "band (n)"]))
}

/// A text with no syntax error. Its labels and names need not make sense.
pub fn program() -> impl Strategy<Value = String> {
    // Among other lines the printer moves the assumptions, which would renumber the names.
    let header = prop_oneof![4 => vec(header_line(), 0..3), 1 => vec(assumption(), 1..3)];
    let lines = (header, vec(line(), 0..4));
    lines.prop_map(|(header, lines)| [header, lines].concat().join("\n"))
}
