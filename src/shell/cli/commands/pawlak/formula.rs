//! A formula on the command line or in a file.

use std::path::Path;

use clap::Args;

use crate::base::text::Content;
use crate::languages::pawlak::{Batch, Form, Formula, Order, Spelling, is_extended};
use crate::languages::{Given, Text};
use crate::shell::cli::files;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::{SET, is_table};

#[derive(Args)]
pub struct Written {
    /// The formula itself, a file that holds it, or `-` for standard input
    #[arg(value_name = "FORMULA", allow_hyphen_values = true)]
    pub formula: String,

    /// Its notation, with its order and form, as in J1(P), mu-J2(Wbar) or postfix [default: J4]
    #[arg(long, visible_alias = "notation", value_name = "NOTATION")]
    pub from: Option<Spelling>,

    /// The order, where a notation names none: P, Pbar, W or Wbar
    #[arg(long, value_name = "ORDER")]
    pub order: Option<Order>,

    /// Its form, where its symbols do not tell: sigma, pi or mu
    #[arg(long, value_name = "FORM")]
    pub form: Option<Form>,
}

impl Written {
    pub fn spelling(&self) -> Spelling {
        self.from.unwrap_or_default().or(Spelling {
            form: self.form,
            notation: None,
            order: self.order,
        })
    }

    pub fn text(&self, session: &mut Session) -> Done<Text> {
        formula_text(&self.formula, session)
    }

    /// The formulas of the text, with the data that it and the options give.
    pub fn batch(&self, values: &Values, session: &mut Session) -> Done<Batch> {
        let (spelling, (text, span)) = (self.spelling(), self.text(session)?);
        if !text.contains("order") && !text.contains("notation") {
            spelling.dialect().map_err(Exit::call)?;
        }
        Ok(Batch::read(&text, span, spelling, &given(&values.data, &values.set, session)?)?)
    }

    pub fn read(&self, session: &mut Session) -> Done<Formula> {
        let (spelling, (text, span)) = (self.spelling(), self.text(session)?);
        Ok(Formula::read(&text, span, spelling.dialect().map_err(Exit::call)?, spelling.form)?)
    }
}

#[derive(Args)]
pub struct Values {
    /// The data tape, as in "3 4 5" or "a b c", or a file of such data or of settings
    #[arg(long, value_name = "DATA", allow_hyphen_values = true)]
    data: Vec<String>,

    /// Give a name its value, as in "a = 5"
    #[arg(long, value_name = "LINE")]
    set: Vec<String>,
}

/// What the options `--data` and `--set` give.
pub fn given(data: &[String], set: &[String], session: &mut Session) -> Done<Given> {
    let mut given = Given::default();
    for argument in data {
        match Path::new(argument) {
            path if is_table(path) => {
                given.tables.push((None, session.read_as(Content::Table, path)?))
            }
            _ => given.settings.push(text_or_file(argument, "--data", session)?),
        }
    }
    given.settings.extend(set.iter().map(|line| session.argument(SET, line)));
    Ok(given)
}

pub fn formula_text(argument: &str, session: &mut Session) -> Done<Text> {
    let text = text_or_file(argument, "<formula>", session)?;
    if is_extended(&text.0) {
        return Err(Exit::call_with_help(
            "this is a program for the extended machine, and not one of Pawlak's formulas",
            "`adres run`, `check` and `translate` take it",
        ));
    }
    Ok(text)
}

/// The text of the file that an argument names, or else the argument itself under this `name`.
pub fn text_or_file(argument: &str, name: &str, session: &mut Session) -> Done<Text> {
    let path = Path::new(argument);
    let is_meant_as_file = path
        .extension()
        .is_some_and(|it| ["pawlak", "txt", "csv"].iter().any(|known| it == *known));
    if files::is_standard_stream(path) || is_meant_as_file || (path.exists() && !path.is_dir()) {
        return session.read(path);
    }
    Ok(session.argument(name, argument))
}
