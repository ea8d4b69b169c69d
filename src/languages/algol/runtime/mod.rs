//! What ALGOL programs need: arrays whose bounds a run decides, strings, Sharonov's words, and the
//! library of the Mathematisch Centrum. Routines are marked as in ADPL's. Those for words read the
//! program's own `spellings`.

use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};

pub fn program(has_words: bool, has_centre: bool) -> Result<Program, Vec<Diagnostic>> {
    const WORDS: &str = concat!(
        include_str!("word-storage.adr"),
        include_str!("word-functions.adr"),
        include_str!("word-relations.adr"),
        include_str!("word-shift.adr"),
        include_str!("word-addresses.adr"),
        include_str!("word-input-output.adr"),
    );
    const CENTRE: &str = concat!(
        include_str!("centre-numbers.adr"),
        include_str!("centre-symbols.adr"),
        include_str!("centre-printer.adr"),
    );
    let for_words = |text| if has_words { text } else { "" };
    let for_centre = |text| if has_centre { text } else { "" };
    let text = [
        include_str!("header.adr"),
        for_words(include_str!("word-header.adr")),
        for_centre(include_str!("centre-header.adr")),
        include_str!("arrays.adr"),
        include_str!("input-output.adr"),
        for_words(WORDS),
        for_centre(CENTRE),
    ]
    .concat();
    syntax::read(&text, Sources::default().add("runtime", text.as_str()).span)
}
