//! Named functions: which one a call means, through any renamings, and in which circuit.

use std::ops::RangeInclusive;

use super::library::{LIBRARY, MEMORY};
use super::scope::Argument;
use super::{Resolver, all};
use crate::base::diagnostics::{Diagnostic, Severity};
use crate::base::limits;
use crate::base::text::counted;
use crate::languages::phi::model::{Circuit, Function, Memory};
use crate::languages::phi::syntax::tree::{Algorithm, Call, Name, Renaming, numbered};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    /// An index into the [`LIBRARY`].
    BuiltIn(usize),
    User(usize),
}

/// A function with its arguments, whose widths are still to be checked.
pub struct Application<'f> {
    pub function: Function,
    pub arguments: Vec<Argument<'f>>,
    pub circuit: Option<usize>,
    pub part: Option<u32>,
    pub renaming: Option<String>,
}

impl<'f> Resolver<'f> {
    pub(super) fn declare_renamings(&mut self, algorithm: &'f Algorithm) {
        for renaming @ Renaming { new, meaning, .. } in &algorithm.renamings {
            if !self.is_function(meaning) && !self.is_damaged(&meaning.name) {
                let severity = Severity::Warning;
                self.warnings.push(Diagnostic { severity, ..unknown_function(&meaning.name) });
            }
            for (index, formal) in new.arguments.iter().enumerate() {
                if new.arguments[..index].iter().any(|it| it.name.key == formal.name.key) {
                    self.error::<()>(formal.span, format!("`{}` is listed twice", formal.name));
                }
            }
            if let Some(first) = self.scope.renamings.insert((&new.name.key, new.number), renaming)
            {
                let error = Diagnostic::error(new.span, format!("`{}` is defined twice", new.name));
                self.found.push(error.with_related(first.new.span, "the first definition"));
            }
        }
    }

    pub(super) fn is_function(&self, call: &Call) -> bool {
        self.renaming(call).is_some() || self.callee(&call.name).is_some()
    }

    pub(super) fn apply(
        &mut self,
        written: &Call,
        mut arguments: Vec<Argument<'f>>,
    ) -> Option<Application<'f>> {
        let renaming = self.renaming(written).map(|_| written.name.to_string());
        let (mut call, mut number, mut part) = (written, None, None);
        for _ in 0..=limits::PHI_RENAMINGS {
            let Some(renaming) = self.renaming(call) else {
                let number = number.or(call.number);
                let (function, circuit) = self.function(call, number, arguments.len())?;
                return Some(Application {
                    function,
                    arguments,
                    circuit: Some(circuit),
                    part,
                    renaming,
                });
            };
            // A number that is not the renaming's own asks for a circuit of its function.
            number = number.or(call.number.filter(|_| renaming.new.number.is_none()));
            part = part.or(renaming.part);
            arguments = self.substitute(renaming, call, &arguments)?;
            call = &renaming.meaning;
        }
        self.error(
            written.span,
            format!("this goes through more than {} renamings", limits::PHI_RENAMINGS),
        )
    }

    /// Only one that stands above the call counts, so that renamings make no circle.
    fn renaming(&self, call: &Call) -> Option<&'f Renaming> {
        let find = |number| self.scope.renamings.get(&(call.name.key.as_str(), number)).copied();
        let is_above = |renaming: &&Renaming| renaming.meaning.span.end <= call.span.start;
        find(call.number).filter(is_above).or_else(|| find(None).filter(is_above))
    }

    fn substitute(
        &mut self,
        renaming: &'f Renaming,
        call: &Call,
        given: &[Argument<'f>],
    ) -> Option<Vec<Argument<'f>>> {
        let formals = &renaming.new.arguments;
        self.count_inputs(call, formals.len()..=formals.len(), given.len())?;
        all(renaming.meaning.arguments.iter().map(|argument| {
            let Some(index) = formals.iter().position(|it| it.name.key == argument.name.key) else {
                return self.argument(argument);
            };
            let mut actual = given[index].clone();
            if let Some(range) = formals[index].range {
                actual.operand =
                    self.sized(actual.clone(), range.last + 1, "the renaming takes")?;
                actual.is_elastic = false;
            }
            self.select(actual, argument)
        }))
    }

    /// A user's function hides a built-in one. It is `Some(None)` if its declaration is wrong.
    fn callee(&self, name: &Name) -> Option<Option<Callee>> {
        let built_in = || LIBRARY.iter().position(|it| it.names.contains(&name.key.as_str()));
        let own = self.user_functions.get(name.key.as_str()).copied();
        own.or_else(|| Some(Some(Callee::BuiltIn(built_in()?))))
    }

    /// The function and its circuit.
    fn function(
        &mut self,
        call: &Call,
        number: Option<u32>,
        given: usize,
    ) -> Option<(Function, usize)> {
        let callee = match self.callee(&call.name) {
            Some(callee) => callee?,
            None if self.is_damaged(&call.name) => return None,
            None => return self.fail(unknown_function(&call.name)),
        };
        let (name, function, inputs) = match callee {
            Callee::BuiltIn(index) => {
                let built_in = &LIBRARY[index];
                (built_in.names[0].to_owned(), built_in.function, built_in.inputs.clone())
            }
            Callee::User(index) => {
                let own = &self.model.user_functions[index];
                let count = own.operand_widths.len();
                (own.name.clone(), Function::User(index), count..=count)
            }
        };
        self.count_inputs(call, inputs, given)?;
        let circuit = *self.circuits.entry((callee, number)).or_insert_with(|| {
            self.model.circuits.push(Circuit { name, number });
            self.model.circuits.len() - 1
        });
        let function = match function {
            Function::Read(_) if given == 1 => Function::Read(self.memory(number)),
            Function::Read(_) => Function::Write(self.memory(number)),
            other => other,
        };
        Some((function, circuit))
    }

    /// A new one has widths of 0, until a call tells them.
    fn memory(&mut self, number: Option<u32>) -> usize {
        *self.memories.entry(number).or_insert_with(|| {
            let name = numbered(MEMORY, number);
            self.model.memories.push(Memory {
                name,
                address_width: 0,
                width: 0,
                initial: Vec::new(),
            });
            self.model.memories.len() - 1
        })
    }

    fn count_inputs(
        &mut self,
        call: &Call,
        inputs: RangeInclusive<usize>,
        given: usize,
    ) -> Option<()> {
        let takes = match (*inputs.start(), *inputs.end()) {
            _ if inputs.contains(&given) => return Some(()),
            (least, most) if least == most => counted(least, "input"),
            (least, most) => format!("{least} to {most} inputs"),
        };
        self.error(call.span, format!("`{}` takes {takes}, and is given {given}", call.name))
    }
}

fn unknown_function(name: &Name) -> Diagnostic {
    let known: Vec<_> = LIBRARY.iter().map(|built_in| built_in.names[0]).collect();
    Diagnostic::error(name.span, format!("there is no function `{name}`"))
        .with_note(format!("the built-in functions are {}", known.join(", ")))
        .with_help(
            "write it as an Address subprogram, and declare it in a section `ФУНКЦИИ \"FILE.adr\"`",
        )
}
