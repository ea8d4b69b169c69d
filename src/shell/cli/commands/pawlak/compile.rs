//! `adres pawlak compile`.

use std::path::PathBuf;

use clap::Args;

use super::engine::Data;
use super::formula::Written;
use super::larger::only_formula;
use crate::languages::pawlak::machines::{Hardware, Machine, Named, Scheme, Task};
use crate::languages::pawlak::{Extent, Spelling};
use crate::shell::cli::session::{Done, Exit, Session};

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    formula: Written,

    /// 0+0+1, 1+0+1, three-address, a class from AAA to BBB, or instructions
    #[arg(long, visible_alias = "machine", value_name = "CODE", value_parser = code)]
    to: Code,

    #[command(flatten)]
    data: Data,

    /// For 0+0+1 and 1+0+1, leave the first cells of the working memory to the program
    #[arg(long)]
    shared_memory: bool,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Code {
    Addressed(Scheme, Named),
    /// Those of the simplified form, as a μ1-machine finds them.
    Instructions,
}

fn code(text: &str) -> Result<Code, &'static str> {
    match text.parse() {
        Ok(named @ Named { machine: Machine::Coded(scheme), .. }) => {
            Ok(Code::Addressed(scheme, named))
        }
        _ if text == "instructions" => Ok(Code::Instructions),
        _ => Err("the codes are 0+0+1, 1+0+1, three-address, AAA to BBB, and instructions"),
    }
}

pub fn compile(arguments: &Compile, session: &mut Session) -> Done {
    let shares_memory = arguments.shared_memory;
    if shares_memory
        && !matches!(arguments.to, Code::Addressed(Scheme::Result | Scheme::ResultAndLeft, _))
    {
        return Err(Exit::call("`--shared-memory` applies only to 0+0+1 and 1+0+1"));
    }
    session.start("compiling the formula");
    let whole = arguments.formula.text(session)?;
    let mut supply = arguments.data.supply(session)?;
    let written = arguments.formula.spelling();
    let extent = Extent::of(&whole.0, whole.1, written);
    let ((text, span), spelling) = only_formula(whole, extent, written, &mut supply)?;
    let order = Spelling { order: arguments.formula.order, ..Spelling::default() };
    let hardware = Hardware::default();
    let task = |machine, wanted| Task {
        machine,
        text: &text,
        span,
        spelling,
        wanted,
        hardware,
        shares_memory,
    };
    let code = match arguments.to {
        Code::Addressed(scheme, named) => {
            task(named.machine, order.or(named.spelling)).compile(scheme, &mut supply)?
        }
        Code::Instructions => task(Machine::Mu1, order).instructions(&mut supply)?,
    };
    session.report(&supply.unread());
    session.deliver(arguments.output.as_deref().unwrap_or("-".as_ref()), &code)
}
