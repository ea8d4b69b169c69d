//! Properties of the reader, the printer and the formatter, on seeded random texts.

mod texts;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::format::meaning;
use super::{Printer, Spelling, format, latex, parse, salvage};
use crate::address::program::{self, Program};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;
use crate::tools::lint;

const SPELLINGS: [Spelling; 2] = [Spelling::Book, Spelling::Ascii];

fn span_of(text: &str) -> Span {
    Sources::default().add("text", text).span
}

fn parsed(text: &str) -> Program {
    parse(text, span_of(text)).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"))
}

fn formatted(text: &str, spelling: Option<Spelling>) -> String {
    format(text, span_of(text), spelling).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"))
}

/// Does all that `check` and `fmt` do with a text, and returns the diagnostics as they are shown.
fn examine(text: &str) -> Vec<String> {
    let mut sources = Sources::default();
    let span = sources.add("text", text).span;
    let (program, mut found) = salvage(text, span);
    if found.is_empty() {
        found.extend(program::validate(&program).err().into_iter().flatten());
        found.extend(lint::warnings(&program));
        found.extend(format(text, span, None).err().into_iter().flatten());
        found.extend(latex(&[("", text, span)]).err().into_iter().flatten());
    }
    found.extend(lint::warnings_of_fragment(&program));
    found.iter().map(|diagnostic| diagnostic.render(&sources, false)).collect()
}

/// A program with some stretches dropped, or replaced by others of its own.
fn mutated() -> impl Strategy<Value = String> {
    let edits = vec((any::<[Index; 2]>(), 0..4_usize, 0..6_usize), 1..4);
    (texts::program(), edits).prop_map(|(text, edits)| {
        let mut letters: Vec<_> = text.chars().collect();
        for (places, dropped, copied) in edits {
            let [to, from] = places.map(|place| place.index(letters.len() + 1));
            let copy: Vec<_> = letters[from..].iter().take(copied).copied().collect();
            letters.splice(to..letters.len().min(to + dropped), copy);
        }
        letters.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1963),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn print_then_read_is_the_identity(text in texts::program()) {
        let program = parsed(&text);
        for spelling in SPELLINGS {
            let printed = Printer::program(&program, spelling);
            let reread = parsed(&printed);
            prop_assert_eq!(&Printer::program(&reread, spelling), &printed);
            prop_assert!(meaning(reread) == meaning(program.clone()), "{}", printed);
        }
    }

    #[test]
    fn formatting_is_idempotent_and_keeps_comments_and_numbers(text in texts::program()) {
        for spelling in SPELLINGS {
            let once = formatted(&text, Some(spelling));
            prop_assert_eq!(&formatted(&once, Some(spelling)), &once);
            for kept in ["why", "beside", "above", "left", "0o17", "1.50", "1e-6"] {
                prop_assert_eq!(once.matches(kept).count(), text.matches(kept).count());
            }
        }
        let once = formatted(&text, None);
        prop_assert_eq!(formatted(&once, None), once);
    }

    #[test]
    fn the_ascii_spelling_has_other_characters_only_in_names(text in texts::program()) {
        let names = ["α", "π", "сумма", "Прямой ход"];
        let ascii = formatted(&text, Some(Spelling::Ascii));
        prop_assert!(names.iter().fold(ascii.clone(), |rest, name| rest.replace(name, "")).is_ascii(), "{}", ascii);
    }

    #[test]
    fn every_fault_of_any_text_is_reported_with_its_place(
        text in prop_oneof![
            1 => "(?s).{0,40}",
            2 => "[-a1PЦЗПЯ'`²⁻¹(){}\\[\\]|⇒→↓∅∘=<+/_.,;! \n]{0,30}",
            4 => mutated(),
        ],
    ) {
        for report in examine(&text) {
            prop_assert!(report.contains("┌─ text:"), "{}", report);
        }
    }
}

fn refusal(text: &str) -> String {
    let errors = limits::on_deep_stack(|| parse(text, span_of(text)).err()).unwrap();
    let Diagnostic { message, .. } = errors.expect("the text is refused").swap_remove(0);
    message
}

#[test]
fn repeated_sends_have_a_budget() {
    let text = format!("{}1 ⇒ b{}", "1 + ".repeat(3000), "; ⇒ c".repeat(3000));
    assert!(refusal(&text).starts_with("repeated sends and ranks"));
}

#[test]
fn a_long_line_and_a_long_text_are_refused_unparsed() {
    assert!(refusal(&"a;".repeat(limits::FORMULA_LINE)).ends_with("words and signs"));
    assert!(refusal(&"!\n".repeat(limits::LINES + 1)).starts_with("a program has at most"));
}

/// A grammar that read each level twice would never finish these.
#[test]
fn a_fault_deep_inside_calls_is_found() {
    for level in ["⁻¹a{sin(", "⁻¹a{apply(", "`-1`'sin(", "m_{|(", "`(√"] {
        assert_eq!(refusal(&format!("Пч {}?", level.repeat(60))), "unexpected `?`");
    }
}
