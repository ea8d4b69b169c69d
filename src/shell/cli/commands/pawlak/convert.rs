//! `adres pawlak convert` and `adres pawlak graft`.

use clap::Args;

use super::formula::{Values, Written, text_or_file};
use crate::languages::pawlak::{Formula, Notation, Order, Spelling};
use crate::shell::cli::session::{Done, Exit, Session};

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    written: Written,

    /// The notation, order and form to write, as in J2(Wbar), mu-J1(P), prefix or pi
    #[arg(long, value_name = "NOTATION")]
    to: Spelling,

    #[command(flatten)]
    values: Values,
}

pub fn convert(arguments: &Convert, session: &mut Session) -> Done {
    let Convert { written, to, values } = arguments;
    let batch = written.batch(values, session)?;
    for formula in &batch.formulas {
        // J4 has no order of its own to pass on.
        let has_order = formula.dialect.notation != Notation::Bracketed;
        let order = has_order.then_some(formula.dialect.order).or(written.spelling().order);
        let own = Spelling { form: None, notation: Some(formula.dialect.notation), order };
        // The book's J3 is prefix unless it says otherwise.
        let usual = (to.notation == Some(Notation::Lukasiewicz)).then_some(Order::W);
        let dialect =
            to.or(own).or(Spelling { order: usual, ..own }).dialect().map_err(Exit::call)?;
        session.print(&batch.convert(formula, dialect, to.form)?)?;
    }
    Ok(())
}

#[derive(Args)]
pub struct Graft {
    #[command(flatten)]
    scion: Written,

    /// The formula that takes it, in the same notation
    #[arg(value_name = "INTO", allow_hyphen_values = true)]
    stock: String,

    /// The datum that it replaces, by its name or by its number from 1 [default: the first]
    #[arg(long, value_name = "DATUM")]
    at: Option<String>,
}

pub fn graft(arguments: &Graft, session: &mut Session) -> Done {
    let scion = arguments.scion.read(session)?;
    let (text, span) = text_or_file(&arguments.stock, "<into>", session)?;
    let Formula { tree, dialect, form, .. } =
        Formula::read(&text, span, scion.dialect, Some(scion.form))?;
    let (data, at) = (tree.data(dialect), arguments.at.as_deref().unwrap_or("1"));
    let leaf = match at.parse::<usize>() {
        Ok(number) => data.get(number.wrapping_sub(1)),
        Err(_) => data.iter().find(|(_, datum)| datum.to_string() == at),
    };
    let &(leaf, _) = leaf.ok_or_else(|| Exit::call(format!("the formula has no datum {at}")))?;
    session.print(&(tree.graft(leaf, &scion.tree).write(dialect, form) + "\n"))
}
