//! A formula on the command line or in a file.

use std::path::Path;

use clap::Args;

use crate::cli::files;
use crate::cli::session::{Done, Exit, Session};
use crate::languages::Text;
use crate::languages::pawlak::{Form, Formula, Order, Spelling};
use crate::text;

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
        text_or_file(&self.formula, "<formula>", session)
    }

    pub fn read(&self, session: &mut Session) -> Done<Formula> {
        let (spelling, (text, span)) = (self.spelling(), self.text(session)?);
        Ok(Formula::read(&text, span, spelling.dialect().map_err(Exit::call)?, spelling.form)?)
    }
}

/// The text of the file that an argument names, or else the argument itself under this `name`.
pub fn text_or_file(argument: &str, name: &str, session: &mut Session) -> Done<Text> {
    let path = Path::new(argument);
    let is_meant_as_file = path
        .extension()
        .is_some_and(|it| ["pawlak", "txt", "csv"].iter().any(|known| it == *known));
    if files::is_standard_stream(path) || is_meant_as_file || (path.exists() && !path.is_dir()) {
        return files::read(path, session);
    }
    let text = text::normalise(argument);
    let span = session.sources.add(name, text.as_str()).span;
    Ok((text, span))
}
