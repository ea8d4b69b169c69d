//! The functions that users write as Address subprograms.

use rustc_hash::FxHashMap;

use super::calls::Callee;
use super::{Resolver, all};
use crate::address::build::call;
use crate::address::library::{self, Shelf};
use crate::address::program::{DeclarationKind, Formula, FormulaKind, Label, Program};
use crate::base::diagnostics::{Sources, Span};
use crate::languages::phi::model::UserFunction;
use crate::languages::phi::syntax::fold;
use crate::languages::phi::syntax::tree::{Declaration, Library, Range, Variable};

const CONVENTION: &str =
    "a function's subprogram takes its inputs, and then an address for the answer";

impl<'f> Resolver<'f> {
    /// Links the subprograms as a program that calls each of them would, and then drops the calls.
    pub(super) fn declare_functions(&mut self, sources: &mut Sources, shelf: &mut impl Shelf) {
        let mut program = Program::default();
        for library in &self.file.libraries {
            program.header.declare(usage(library), library.span);
            let offered = offered(library, sources, shelf);
            for declaration in &library.functions {
                let function = self.user_function(declaration, &offered, &mut program);
                if function.as_ref().is_some_and(|it| self.repeats(declaration, it)) {
                    continue;
                }
                let callee = function.map(|function| {
                    let arguments = vec![0.into(); function.operand_widths.len() + 1];
                    program.lines.push(call(function.label, arguments).at(function.span).into());
                    self.model.user_functions.push(function);
                    Callee::User(self.model.user_functions.len() - 1)
                });
                let name = &declaration.head.name;
                if self.user_functions.insert(&name.key, callee).is_some() {
                    self.error::<()>(name.span, format!("`{name}` is defined twice"));
                }
            }
        }
        program.lines.push(Formula::from(FormulaKind::Stop).into());
        let calls = program.lines.len();
        match library::complete(&mut program, Span::NONE, sources, shelf) {
            Ok(()) => {
                program.lines.drain(..calls);
                self.model.subprograms = program;
            }
            Err(errors) => {
                let functions = &self.model.user_functions;
                self.found.extend(errors.into_iter().map(|error| {
                    match functions.iter().any(|function| function.span == error.span) {
                        true => error.with_note(CONVENTION),
                        false => error,
                    }
                }));
            }
        }
    }

    /// Files that also run apart each declare the functions that they share.
    fn repeats(&self, declaration: &Declaration, new: &UserFunction) -> bool {
        let known = self.user_functions.get(declaration.head.name.key.as_str());
        let Some(&Some(Callee::User(index))) = known else { return false };
        let old = &self.model.user_functions[index];
        (old.label, &old.operand_widths, old.width) == (new.label, &new.operand_widths, new.width)
    }

    fn user_function(
        &mut self,
        Declaration { head, result, label }: &Declaration,
        offered: &FxHashMap<String, String>,
        program: &mut Program,
    ) -> Option<UserFunction> {
        if head.number.is_some() {
            return self.error(head.span, "a function is declared without a number");
        }
        let operand_widths = all(head.arguments.iter().map(|argument| self.port(argument)));
        let (operand_widths, width) = operand_widths.zip(self.port(result))?;
        let label = label.as_ref().unwrap_or(&head.name);
        let text = offered.get(&label.text).or(offered.get(&label.key)).unwrap_or(&label.text);
        let label =
            text.parse().map_or_else(|_| Label::Name(program.names.intern(text)), Label::Number);
        let (name, span) = (head.name.to_string(), head.span.to(result.span));
        Some(UserFunction { name, label, operand_widths, width, span })
    }

    /// The width of an input or of the result.
    fn port(&mut self, port: &Variable) -> Option<u32> {
        port.range.map(Range::width).or_else(|| {
            self.error(port.span, format!("expected the bits of `{port}`, as in `{port}(0÷7)`"))
        })
    }
}

fn usage(library: &Library) -> DeclarationKind {
    DeclarationKind::Use { library: library.path.clone(), is_file: true }
}

/// The labels that a file offers: by their text, and by their folded text where that is free.
fn offered(
    library: &Library,
    sources: &mut Sources,
    shelf: &mut impl Shelf,
) -> FxHashMap<String, String> {
    let mut user = Program::default();
    user.header.declare(usage(library), library.span);
    let offers = library::offers_to(&user, sources, shelf);
    let labels = offers.iter().filter(|offer| offer.parameters.is_some()).map(|offer| &offer.name);
    let folded = labels.clone().map(|label| (fold(label), label.clone()));
    folded.chain(labels.map(|label| (label.clone(), label.clone()))).collect()
}
