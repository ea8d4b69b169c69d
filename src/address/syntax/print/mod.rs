//! The printer. Whatever it prints reads back as the same program.

mod assumption;
mod expression;
mod formula;
mod header;

use std::mem::take;

use crate::address::program::{
    Comments, Condition, DeclarationKind, Expr, Formula, Line, Names, Program, Style, Trivia,
};
use crate::base::diagnostics::Span;

/// The two ways to write the signs of the language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// `'a ⊕ 1 ⇒ b`.
    #[default]
    Book,
    /// `'a + 1 => b`. Names keep their letters.
    Ascii,
}

/// Prints programs and their parts.
pub struct Printer<'a> {
    names: &'a Names,
    spelling: Spelling,
    /// The narrow styles write every operation with a sign between its operands.
    raises_exponents: bool,
    /// The era style leaves nothing to the order of binding.
    brackets_operations: bool,
    text: String,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names, spelling: Spelling) -> Self {
        Self {
            names,
            spelling,
            raises_exponents: spelling == Spelling::Book,
            brackets_operations: false,
            text: String::new(),
        }
    }

    /// A whole program.
    pub fn program(program: &Program, spelling: Spelling) -> String {
        let mut printer = Printer::for_header(program, spelling);
        printer.header(&program.header);
        printer.leave_header(program);
        let first_above = program.lines.first().map(|line| &line.comments.above);
        if !printer.text.is_empty()
            && first_above.is_some_and(|above| !above.contains(&Trivia::Blank))
        {
            printer.put("\n");
        }
        for line in &program.lines {
            printer.commented(&line.comments, |printer| printer.line(line));
        }
        printer.trivia(&program.closing);
        printer.text
    }

    /// Each line of a program, with the spans of its parts. Comments and the style are left out.
    pub fn rows(program: &Program, spelling: Spelling) -> Vec<(String, Vec<Span>)> {
        let mut printer = Printer::for_header(program, spelling);
        let mut rows = Vec::new();
        for line in program.header.declarations.chunk_by(|_, next| next.joined) {
            if line.iter().any(|each| !matches!(each.kind, DeclarationKind::Style(_))) {
                printer.header_line(line);
                rows.push((take(&mut printer.text), line.iter().map(|each| each.span).collect()));
            }
        }
        for line in &program.header.assumptions {
            printer.assumption(&line.assumption);
            rows.push((take(&mut printer.text), vec![line.span]));
        }
        printer.leave_header(program);
        for line in &program.lines {
            let mut spans = Vec::new();
            line.formulas.iter().for_each(|each| each.walk(&mut |part| spans.push(part.span)));
            if spans.is_empty() {
                spans.extend(line.labels.iter().map(|mark| mark.span));
            }
            printer.line(line);
            rows.push((take(&mut printer.text), spans));
        }
        rows
    }

    fn for_header(program: &'a Program, spelling: Spelling) -> Self {
        let mut printer = Self::new(&program.names, spelling);
        printer.raises_exponents &= program.header.style() == Style::Free;
        printer
    }

    fn leave_header(&mut self, program: &Program) {
        self.brackets_operations = program.header.style() == Style::Era;
    }

    pub fn show_formula(mut self, formula: &Formula) -> String {
        self.formula(formula);
        self.text
    }

    pub fn show_expression(mut self, expression: &Expr) -> String {
        self.expression(expression);
        self.text
    }

    pub fn show_condition(mut self, condition: &Condition) -> String {
        self.condition(condition);
        self.text
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Puts the one of two signs that the spelling calls for.
    fn sign(&mut self, book: &str, ascii: &str) {
        self.put(if self.spelling == Spelling::Book { book } else { ascii });
    }

    fn list<T>(&mut self, items: &[T], separator: &str, mut print: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            self.put(if index == 0 { "" } else { separator });
            print(self, item);
        }
    }

    fn line(&mut self, line: &Line) {
        self.list(&line.labels, " ", |printer, mark| {
            printer.label(mark.label);
            printer.put(" ...");
        });
        if !line.labels.is_empty() && !line.formulas.is_empty() {
            self.put(" ");
        }
        self.formulas(&line.formulas);
    }

    fn commented(&mut self, comments: &Comments, print: impl FnOnce(&mut Self)) {
        self.trivia(&comments.above);
        print(self);
        if let Some(comment) = &comments.beside {
            self.put("  ");
            self.comment(comment);
        }
        self.put("\n");
    }

    fn trivia(&mut self, trivia: &[Trivia]) {
        for item in trivia {
            match item {
                Trivia::Blank if self.text.is_empty() || self.text.ends_with("\n\n") => continue,
                Trivia::Blank => {}
                Trivia::Comment(comment) => self.comment(comment),
            }
            self.put("\n");
        }
    }

    fn comment(&mut self, comment: &str) {
        // A stray bracket would end a bracketed comment early, or never.
        let has_brackets = comment.contains(['[', ']']);
        if comment.contains('\n') || (self.spelling == Spelling::Book && !has_brackets) {
            self.text.extend(["[", comment, "]"]);
        } else {
            self.text.extend(["//", if comment.is_empty() { "" } else { " " }, comment]);
        }
    }
}
