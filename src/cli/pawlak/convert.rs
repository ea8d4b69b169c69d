//! `adres pawlak convert`.

use clap::Args;

use super::formula::Written;
use crate::cli::session::{Done, Exit, Session};
use crate::languages::pawlak::Spelling;

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    written: Written,

    /// The notation, order and form to write
    #[arg(long, value_name = "NOTATION")]
    to: Spelling,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn convert(arguments: &Convert, session: &mut Session) -> Done {
    let formula = arguments.written.read(session)?;
    let to = arguments.to.or(arguments.written.spelling());
    let text =
        formula.tree.write(to.dialect().map_err(Exit::call)?, to.form.unwrap_or(formula.form));
    session.print(&format!("{text}\n"))
}
