//! Why the machine stops early.

use super::super::object::Object;
use super::super::operation::Operation;
use super::super::profile::Profile;
use super::super::word::{Address, Word};
use crate::base::console::{Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Span};

/// A failure that has no position yet. The box keeps the results of the inner loop small.
#[derive(Debug)]
pub struct Fault(Box<Failure>);

impl<T: Into<Failure>> From<T> for Fault {
    fn from(failure: T) -> Self {
        Self(Box::new(failure.into()))
    }
}

fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Span::NONE, message)
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        error(message).into()
    }

    pub fn with_help(message: impl Into<String>, help: impl Into<String>) -> Self {
        error(message).with_help(help).into()
    }

    /// Of a limit that the wide profile lifts.
    pub fn limit(profile: Profile, message: impl Into<String>) -> Self {
        Diagnostic { help: profile.advice(), ..error(message) }.into()
    }

    pub fn at(self, span: Span, steps: u64) -> Failure {
        match *self.0 {
            Failure::Program(diagnostic) => Diagnostic { span, ..diagnostic }.into(),
            Failure::Stream(error) if Interrupted::caused(&error) => {
                Interrupted::at(span, steps).into()
            }
            stream => stream,
        }
    }

    #[cold]
    pub fn overflow(object: &Object, stack: &[Word]) -> Self {
        if object.profile == Profile::Wide {
            return Self::new(object.profile.overflow());
        }
        let values: Vec<_> = stack.iter().map(|&word| object.show(word)).collect();
        error(object.profile.overflow())
            .with_note(format!("from the bottom, the stack holds {}", values.join(" ")))
            .into()
    }

    #[cold]
    pub fn underflow(operation: Operation, depth: usize) -> Self {
        Self::new(operation.underflow(depth))
    }

    #[cold]
    pub fn mismatch(object: &Object, operation: Operation, wanted: &str, word: Word) -> Self {
        let kind = match word {
            Word::Integer(_) => "integer",
            Word::Real(_) => "real",
            Word::Boolean(_) => "boolean",
            Word::Address(_) => "address",
            _ => "syllable",
        };
        let (name, found) = (operation.name(), object.show(word));
        let error = error(format!("`{name}` needs {wanted}, and finds the {kind} `{found}`"));
        match (word, wanted) {
            (Word::Integer(_), "a real") => error.with_help("`1 FLOAT` makes a real of it"),
            (Word::Real(_), "an integer") => error.with_help("`ENTIER` makes an integer of it"),
            _ => error,
        }
        .into()
    }

    #[cold]
    pub fn jump(object: &Object, target: Address) -> Self {
        match object.owner(target) {
            Some(_) => Self::new(format!(
                "a jump to `{}`, which is a variable",
                object.show_address(target)
            )),
            None => Self::new("a jump to an address outside the program"),
        }
    }

    #[cold]
    pub fn integer_range(profile: Profile, operation: Operation, result: Option<i64>) -> Self {
        let result = result.map_or("a number".to_owned(), |integer| format!("{integer},"));
        let (name, largest) = (operation.name(), profile.largest_integer());
        Self::limit(profile, format!("integer overflow: `{name}` gives {result} beyond ±{largest}"))
    }

    #[cold]
    pub fn real_range(profile: Profile, operation: Operation) -> Self {
        let message = format!("overflow: `{}` gives too large a real", operation.name());
        Self::limit(profile, message)
    }
}
