//! Data for a program, in the form that `--data` takes.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::address::program::{DeclarationKind, Expr, Label, Mapping, Name, Program};
use crate::address::syntax::{self, Printer, Spelling};
use crate::base::diagnostics::{Diagnostic, Sources};

/// Lines that override a header. With none, the header stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Data {
    pub settings: Vec<Setting>,
    /// Whether they are of other kinds than the header's, so that a translation may refuse them.
    pub is_strange: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// What stands before `=`, or a whole `array` line, which has no values.
    pub subject: String,
    pub values: Vec<Datum>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Whole(i64),
    Real(f64),
    /// A name, `∅`, or any other expression.
    Text(String),
}

impl Data {
    /// The constants and the initial mapping of a header.
    pub fn of(program: &Program) -> Self {
        let mut data = Self::written_in(program);
        data.keep_for(program);
        data
    }

    /// The lines that a header does not have already.
    pub fn changes_to(&self, program: &Program) -> Self {
        let (mut changes, own) = (self.clone(), Self::written_in(program).settings);
        let own: FxHashMap<_, _> = own.iter().map(|it| (&it.subject, &it.values)).collect();
        // A longer list overwrites the cells that later lines fill, so those lines stay too.
        let mut has_grown = false;
        changes.settings.retain(|it| {
            let former = own.get(&it.subject);
            let stays = former != Some(&&it.values) || has_grown && !it.is_constant();
            has_grown |= former.is_some_and(|former| former.len() < it.values.len());
            stays
        });
        changes
    }

    fn written_in(program: &Program) -> Self {
        let show = |value: &Expr| shown(value, program);
        let setting = |kind: &DeclarationKind| {
            let (subject, values) = match kind {
                DeclarationKind::Constant { name, value } => {
                    (program.names[*name].to_owned(), std::slice::from_ref(value))
                }
                DeclarationKind::Contents { address, values } => {
                    (show(&address.clone().contents()), &values[..])
                }
                _ => return None,
            };
            Some(Setting { subject, values: values.iter().map(show).map(Datum::from).collect() })
        };
        Self { settings: program.header.kinds().filter_map(setting).collect(), is_strange: false }
    }

    pub fn is_empty(&self) -> bool {
        self.settings.is_empty()
    }

    pub fn subtracts_names(&self) -> bool {
        let mut values = self.settings.iter().flat_map(|setting| &setting.values);
        values.any(|value| matches!(value, Datum::Text(text) if text.contains('⊖')))
    }

    /// Drops the lines that a program does not take.
    pub fn keep_for(&mut self, program: &Program) {
        if self.given_to(program).is_err() {
            let is_taken = |one: &Setting| {
                Self { settings: vec![one.clone()], is_strange: false }.given_to(program).is_ok()
            };
            self.settings.retain(is_taken);
        }
    }

    /// The program as `--data` would leave it.
    pub fn given_to<'a>(&self, program: &'a Program) -> Result<Cow<'a, Program>, Diagnostic> {
        let mut program = Cow::Borrowed(program);
        if !self.is_empty() {
            let mut sources = Sources::default();
            let file = sources.add("data", self.to_string());
            syntax::override_header(program.to_mut(), &file.text, file.span)
                .map_err(|mut errors| errors.swap_remove(0))?;
        }
        Ok(program)
    }

    /// Cuts the lists that are too long for the constants, if that makes the header valid.
    pub fn fitted(mut self, program: &Program) -> Option<(Self, Mapping)> {
        loop {
            let given = self.given_to(program).ok()?;
            let errors = match Mapping::of(&given) {
                Ok(mapping) => return Some((self, mapping)),
                Err(errors) => errors,
            };
            // An error about a list that is too long points at the first value too many.
            let (address, room) = given.header.kinds().find_map(|kind| {
                let DeclarationKind::Contents { address, values } = kind else { return None };
                Some((address, values.iter().position(|value| value.span == errors[0].span)?))
            })?;
            let subject = shown(&address.clone().contents(), &given);
            let setting = self.settings.iter_mut().find(|setting| setting.subject == subject)?;
            if !(1..setting.values.len()).contains(&room) {
                return None;
            }
            setting.values.truncate(room);
        }
    }
}

/// An expression of a program, as a line of data spells it.
pub fn shown(expression: &Expr, program: &Program) -> String {
    Printer::new(&program.names, Spelling::Book).show_expression(expression)
}

/// The labels of a program that are names, which data can hold.
pub fn named_labels(program: &Program) -> impl Iterator<Item = Name> {
    program.marks().filter_map(|(_, mark)| match mark.label {
        Label::Name(name) => Some(name),
        Label::Number(_) => None,
    })
}

impl Setting {
    pub fn array(item: String) -> Self {
        Self { subject: format!("array {item}"), values: Vec::new() }
    }

    pub fn is_constant(&self) -> bool {
        self.subject.starts_with(char::is_alphabetic) && !self.values.is_empty()
    }
}

impl From<String> for Datum {
    fn from(text: String) -> Self {
        // `inf` and `nan` are names.
        let real = text.parse().ok().filter(|real: &f64| real.is_finite());
        text.parse().ok().map(Self::Whole).or(real.map(Self::Real)).unwrap_or(Self::Text(text))
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => write!(formatter, "{whole}"),
            Self::Real(real) => write!(formatter, "{real:?}"),
            Self::Text(text) => formatter.write_str(text),
        }
    }
}

impl fmt::Display for Data {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.iter().try_for_each(|Setting { subject, values }| {
            let values: Vec<_> = values.iter().map(Datum::to_string).collect();
            let equals = if values.is_empty() { "" } else { " = " };
            writeln!(formatter, "{subject}{equals}{}", values.join(", "))
        })
    }
}
