//! At the edges of every format, a machine gives what the interpreter gives, or stops.

use super::{Machine, Panel};
use crate::address::syntax;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::interpreter;
use crate::passes::Optimisation;
use crate::passes::code::Reason;
use crate::pipeline::{Target, translated};

/// Each machine, with the bits of its mantissa and of its whole numbers.
const MACHINES: [(Machine, u32, u32); 3] =
    [(Machine::Ural, 28, 34), (Machine::Kiev, 32, 40), (Machine::Minsk, 28, 36)];

/// No case comes near it.
const STEPS: u64 = 10_000_000;

/// Tells whether the machine ran to the end. If it did not, it has met one of its limits.
#[track_caller]
fn runs_rightly(machine: Machine, text: &str) -> bool {
    let mut sources = Sources::default();
    let program = syntax::read(text, sources.add("edge.adr", text).span).unwrap();
    let expected = Record::of("", STEPS, |console| interpreter::run(&program, &sources, console));
    let expected = expected.into_result().unwrap();
    let image =
        translated(program, (Target::Machine(machine), Optimisation::None), None, "", &sources)
            .unwrap();
    let (image, panel) = (image.snapshot(), Panel::default());
    match Record::of("", STEPS, |console| image.run(&panel, console, &mut sources)).into_result() {
        Ok(actual) => assert_eq!(actual, expected, "{machine:?}:\n{text}"),
        Err(stop) => {
            assert!(Reason::is_limit(&stop), "{machine:?}: {stop}\n{text}");
            return false;
        }
    }
    true
}

/// Odd and even numbers on both sides of `2^(bits - 1)`, up to the last below `2^bits`.
fn below(bits: u32) -> [i64; 7] {
    let half = 1 << (bits - 1);
    [half - 1, half, half + 1, half + 2, 3 * half / 2 + 1, 2 * half - 2, 2 * half - 1]
}

#[test]
fn whole_values_held_as_reals_divide_exactly() {
    for (machine, mantissa, _) in MACHINES {
        for divisor in [1, 3, 255, 4095, 65537] {
            for edge in below(mantissa) {
                let multiple = edge / divisor * divisor;
                for x in [multiple - 1, multiple, edge] {
                    let text = format!(
                        "'x = {x}.0; 'y = {divisor}
                        Пч 'x div 'y; Пч 'x mod 'y; Пч -'x div 'y; Пч -'x mod 'y
                        Пч 'x div -'y; Пч 'x mod -'y; Пч -'x div -'y; Пч -'x mod -'y"
                    );
                    assert!(runs_rightly(machine, &text), "{text}");
                }
            }
        }
    }
}

#[test]
fn whole_values_held_as_reals_become_the_same_whole_numbers() {
    for (machine, mantissa, _) in MACHINES {
        for x in below(mantissa) {
            let text = format!(
                "'x = {x}.0; 'y = -{x}.0; 'n = {x}; 'v = 5, 6, 7
                Пч 'x ∧ 7; Пч 'x ∨ 2; Пч 'x сдвиг -1; Пч ((2 × 'n) : 2) ≅ 1
                'x ⇒ k; Пч '(v ⊕ 1 ⊕ ('k - 'n)); 'y ⇒ k; Пч '(v ⊕ 1 ⊕ ('k + 'n))"
            );
            assert!(runs_rightly(machine, &text), "{text}");
        }
    }
}

#[test]
fn a_real_that_may_have_been_rounded_stops_what_needs_its_last_digits() {
    for (machine, mantissa, _) in MACHINES {
        let x = (1_i64 << mantissa) + 3;
        for formula in ["'x ∧ 7", "'x div 2", "'x mod 2", "'x сдвиг 0", "entier('x)", "frac('x)"]
        {
            assert!(!runs_rightly(machine, &format!("'x = {x}.0\nПч {formula}")), "{formula}");
        }
        for formula in [format!("{x}.0 div 2"), format!("{} div 0.125", x / 4)] {
            assert!(!runs_rightly(machine, &format!("Пч {formula}")), "{formula}");
        }
        assert!(!runs_rightly(
            machine,
            &format!("'v = 0.5, 0; 'n = {x}\nresult v\n'n ⇒ v; Пч 'v mod 2")
        ));
    }
}

#[test]
fn a_whole_number_is_not_rounded_into_equality_with_a_real() {
    for (machine, mantissa, whole) in MACHINES {
        for x in [1_i64 << mantissa, -(1 << mantissa), 1_000_000_000, 1 << (whole - 1)] {
            for n in [x - 1, x, x + 1, x - 1000] {
                let program = |real: &str| {
                    let mut text = format!("'x = {x}.0; 'n = {n}\n");
                    for (index, sign) in ["=", "≠", "<", "≤", ">", "≥"].iter().enumerate() {
                        text +=
                            &format!("P{{'n {sign} {real}}} A{index}\nПч {index}\nA{index} ...\n");
                    }
                    text
                };
                assert!(runs_rightly(machine, &program(&format!("{x}.0"))), "{n} and {x}");
                assert!(runs_rightly(machine, &program("'x")) || n.abs_diff(x) == 1, "{n} and {x}");
            }
        }
    }
}

#[test]
fn whole_numbers_are_exact_to_the_end_of_the_word() {
    for (machine, _, whole) in MACHINES {
        for n in below(whole) {
            let header = format!("'n = {n}; 'm = -{n}; 'k = 255");
            let text = format!(
                "{header}\nПч 'm div 'k; Пч 'n mod 'k; Пч 'n ∧ 'k; Пч 'n + 'm; Пч 'n сдвиг -3"
            );
            assert!(runs_rightly(machine, &text), "{text}");
            for formula in ["'n + 'n", "'m - 'n", "2 × 'm", "'n сдвиг 1"] {
                let fits = 2 * n < 1 << whole;
                assert_eq!(runs_rightly(machine, &format!("{header}\nПч {formula}")), fits);
            }
        }
    }
}
