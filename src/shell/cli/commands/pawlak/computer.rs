//! `adres pawlak computer`.

use std::path::PathBuf;

use clap::Args;

use super::engine::{Data, Watch};
use super::formula::formula_text;
use super::larger::only_formula;
use crate::base::diagnostics::Span;
use crate::languages::pawlak::computer::{self, DIRECT, INDIRECT, Load, assemble};
use crate::languages::pawlak::{Extent, Spelling};
use crate::shell::cli::session::{Done, Session};

#[derive(Args)]
pub struct Computer {
    /// A formula or the codes of its symbols, a file that holds it, or `-` for standard input
    #[arg(value_name = "FORMULA", allow_hyphen_values = true, required_unless_present_any = ["program", "source"])]
    formula: Option<String>,

    /// Its notation, if that is not postfix or J4
    #[arg(long, visible_alias = "notation", value_name = "NOTATION")]
    from: Option<Spelling>,

    #[command(flatten)]
    data: Data,

    /// Evaluate the formula so many times [default: until the data end]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    passes: Option<u64>,

    /// Use the interpreter with primed, indirect addresses
    #[arg(long)]
    indirect: bool,

    /// Run this program in place of the interpreter
    #[arg(long, value_name = "FILE", conflicts_with = "indirect")]
    program: Option<PathBuf>,

    /// Print the interpreter's text, and do not run
    #[arg(long, conflicts_with_all = ["program", "listing", "formula"])]
    source: bool,

    /// Print the memory as it is loaded, and do not run
    #[arg(long)]
    listing: bool,

    #[command(flatten)]
    watch: Watch,
}

pub fn computer(arguments: &Computer, session: &mut Session) -> Done {
    session.start("reading the formula");
    let (program, span) = match &arguments.program {
        Some(path) => session.read(path)?,
        None => ((if arguments.indirect { INDIRECT } else { DIRECT }).to_owned(), Span::NONE),
    };
    if arguments.source {
        return session.print(&program);
    }
    let mut supply = arguments.data.supply(session)?;
    supply.allows_symbols = arguments.listing;
    let load = match &arguments.formula {
        Some(formula) => {
            let whole = formula_text(formula, session)?;
            let named = arguments.from.unwrap_or_default();
            let extent = Extent::with_lambda(&whole.0, whole.1, named);
            let ((text, span), spelling) = only_formula(whole, extent, named, &mut supply)?;
            let load = Load::read((&text, span), spelling, &mut supply, arguments.passes)?;
            session.report(&supply.unread());
            load
        }
        None => Load::without_formula(&supply, arguments.passes),
    };
    let image = assemble((&program, span), &load)?;
    if arguments.listing {
        return session.print(&image.to_string());
    }
    let mut computer = computer::Computer::new(&image, load.input);
    arguments.watch.run(session, |control| {
        let result = computer.run(control);
        let closing = computer.closing_steps;
        let steps = control.steps.saturating_sub(closing);
        (
            result,
            vec![("steps", steps), ("closing steps", closing), ("words", image.words.len() as u64)],
        )
    })
}
