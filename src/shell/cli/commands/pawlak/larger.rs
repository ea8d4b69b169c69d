//! `adres pawlak run`, for a text that holds more than a formula.

use std::path::Path;

use super::engine::{Data, Watch};
use super::formula::given;
use crate::languages::Text;
use crate::languages::pawlak::machines::Supply;
use crate::languages::pawlak::machines::stores::Tape;
use crate::languages::pawlak::{self, Extent, Spelling};
use crate::shell::cli::session::{Done, Session};
use crate::shell::cli::source::{SET, is_table};

/// Whether the options ask for several passes: by a table, or by a tape that starts with `p`.
pub fn has_data_sets(data: &Data) -> bool {
    let is_marked =
        |data: &str| data.strip_prefix('p').is_some_and(|rest| rest.starts_with([',', ' ']));
    data.data.iter().any(|data| is_table(Path::new(data)) || is_marked(data))
}

/// The formula of a text, and its notation: the `named` one, unless the text says otherwise.
/// The text's data fill what the options leave open.
pub fn only_formula(
    (text, span): Text,
    extent: Extent,
    named: Spelling,
    supply: &mut Supply,
) -> Done<(Text, Spelling)> {
    let (formula, spelling, settings, tape) = match extent {
        Extent::Plain { formula, spelling, settings, tape } => (formula, spelling, settings, tape),
        Extent::Faulty(errors) => return Err(errors.into()),
        Extent::Bare | Extent::Larger => return Ok(((text, span), named)),
    };
    for (name, value) in settings {
        supply.settings.entry(name).or_insert(value);
    }
    if supply.tape.peek().is_none() {
        supply.tape = Tape::new(tape);
    }
    let range = (formula.start - span.start) as usize..(formula.end - span.start) as usize;
    Ok(((text[range].to_owned(), formula), spelling.or(named)))
}

pub fn run(
    (text, span): &Text,
    spelling: Spelling,
    data: &Data,
    start: Option<&str>,
    watch: &Watch,
    session: &mut Session,
) -> Done {
    let mut given = given(&data.data, &data.set, session)?;
    given.settings.extend(start.map(|start| session.argument(SET, &format!("start {start}"))));
    if !data.parameters.is_empty() {
        given
            .settings
            .insert(0, session.argument(SET, &format!("p {} d", data.parameters.join(" "))));
    }
    let program = pawlak::read_program(text, *span, spelling, &given)?;
    watch.run(session, |control| {
        let outcome = program.run(control.console, &mut Default::default());
        (outcome.result, vec![("steps", outcome.statistics.steps)])
    })?;
    session.report(&program.doubts());
    Ok(())
}
