//! `adres pawlak check`.

use clap::Args;
use serde_json::json;

use super::formula::Written;
use crate::base::text::counted;
use crate::languages::Given;
use crate::languages::pawlak::machines::table::aligned;
use crate::languages::pawlak::{
    self, Batch, Dialect, Extent, Form, Formula, Notation, Order, Sign, Symbol, check_values, f,
    f_prime, k,
};
use crate::shell::cli::session::{Done, Exit, Session};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    written: Written,

    /// Count with F, F′ or K too, from this symbol, or from the symbol with this number
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    at: Option<String>,
}

pub fn check(arguments: &Check, session: &mut Session) -> Done {
    let (spelling, (text, span)) = (arguments.written.spelling(), arguments.written.text(session)?);
    let errors = match Batch::read(&text, span, spelling, &Given::default()) {
        Ok(batch) => {
            return batch.formulas.iter().try_for_each(|it| describe(it, arguments, session));
        }
        Err(errors) => errors,
    };
    if let Extent::Larger = Extent::of(&text, span, spelling) {
        let program = pawlak::read_program(&text, span, spelling, &Given::default())?;
        session.report(&[program.warnings(), program.doubts()].concat());
        return session.print("a valid larger program\n");
    }
    // The counter may well pass a text that is no tree, which is worth seeing.
    let dialect = spelling.dialect().map_err(Exit::call)?;
    let form = spelling.form.unwrap_or_else(|| Form::guess(&text, dialect.notation, false));
    if let Ok(symbols @ [_, ..]) = pawlak::symbols(&text, span, dialect.notation, form).as_deref() {
        show_check(symbols, dialect, session)?;
    }
    Err(errors.into())
}

fn describe(formula: &Formula, arguments: &Check, session: &mut Session) -> Done {
    let Formula { tree, dialect, form, symbols } = formula;
    // A final star or the outer brackets may have been left out, and the counters need them.
    let complete;
    let symbols = match symbols.len() == tree.layout(*dialect).len() {
        true => symbols,
        false => {
            complete = tree.symbols(*dialect);
            &complete
        }
    };
    show_check(symbols, *dialect, session)?;
    if let Some(at) = &arguments.at {
        follow(symbols, *dialect, at, session)?;
    }
    let count = tree.operation_count();
    let (operations, data) =
        (counted(count, "operation"), if count == 0 { "datum" } else { "data" });
    let name =
        if dialect.notation == Notation::Bracketed { "J4".to_owned() } else { dialect.to_string() };
    session.print(&format!("a tree in {form}-{name}: {operations}, {} {data}\n", count + 1))
}

fn show_check(symbols: &[Symbol], dialect: Dialect, session: &mut Session) -> Done {
    let name = match dialect.notation {
        Notation::Basic => "S1",
        Notation::ParenthesisFree | Notation::Lukasiewicz => "S2",
        Notation::Bracketed => "S3",
    };
    show(name, symbols, &check_values(symbols, dialect), session)
}

fn follow(symbols: &[Symbol], dialect: Dialect, at: &str, session: &mut Session) -> Done {
    let start = match at.parse::<usize>() {
        Ok(number) => Some(number.wrapping_sub(1)).filter(|&index| index < symbols.len()),
        Err(_) => symbols.iter().position(|symbol| symbol.to_string() == at),
    };
    let start = start.ok_or_else(|| Exit::call(format!("the formula has no symbol {at}")))?;
    let (name, values) = match (dialect.notation, dialect.order, &symbols[start].sign) {
        (Notation::Basic, Order::W, Sign::Operation(_)) => ("F", f(symbols, start)),
        (Notation::Lukasiewicz, Order::W, Sign::Operation(_)) => ("F′", f_prime(symbols, start)),
        (Notation::Bracketed, _, Sign::Open) => ("K", k(symbols, start)),
        _ => {
            return Err(Exit::call_with_help(
                format!("no function starts at `{}` in {dialect}", symbols[start]),
                "F starts at an operation of J1(W), F′ at one of prefix, and K at a `(` of J4",
            ));
        }
    };
    show(name, &symbols[start..start + values.len()], &values, session)
}

fn show(name: &str, symbols: &[Symbol], values: &[i64], session: &mut Session) -> Done {
    if session.json.is_some() {
        session.list("functions", json!({ "name": name, "values": values }));
    }
    let above = std::iter::once(String::new()).chain(symbols.iter().map(Symbol::to_string));
    let below = std::iter::once(name.to_owned()).chain(values.iter().map(i64::to_string));
    session.print(&(aligned(&[above.collect(), below.collect()], " ").join("\n") + "\n"))
}
