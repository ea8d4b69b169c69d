//! The reader. Each builder is named after the rule of the grammar that it takes.

mod assumption;
mod condition;
mod draft;
mod expression;
mod formula;
mod header;
mod lines;
mod lone;
mod mentions;
mod overrides;
mod parse;
mod tables;
mod targets;

use rustc_hash::FxHashSet;

pub use draft::Draft;
pub use lone::read_expression;
pub use mentions::{Mention, Usage, as_label, is_keyword};
pub use overrides::override_header;
pub use tables::{fill_from_table, table_subject};

pub(super) use self::expression::{function, operation, sign_operation};
use self::lines::LogicalLine;
pub(super) use self::lines::{Lines, split};
pub(super) use self::parse::{Node, Rule, parse as parse_line, starts_header};
use crate::address::program::{self, Bounds, Line, Name, Program};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::{limits, parsing};

type Built<T> = Result<T, Diagnostic>;

/// Reads and validates the program in `text`, which lies at `span`.
pub fn read(text: &str, span: Span) -> Result<Program, Vec<Diagnostic>> {
    let program = parse(text, span)?;
    program::validate(&program)?;
    Ok(program)
}

/// Reads a program that is not yet whole, because a library or other data will be added to it.
pub fn parse(text: &str, span: Span) -> Result<Program, Vec<Diagnostic>> {
    let (program, errors) = salvage(text, span);
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// The lines of a text that can be read, and the errors of the others.
pub fn salvage(text: &str, span: Span) -> (Program, Vec<Diagnostic>) {
    let mut program = Program::default();
    let mut errors = Vec::new();
    let Lines { lines, closing, .. } = split(text, span, &mut errors);
    let mut reader = Reader::new(&mut program);
    for line in lines {
        errors.extend(reader.logical_line(line).err());
        if errors.len() >= limits::ERRORS || reader.repeated > limits::REPEATED {
            return (Program::default(), errors);
        }
    }
    program.closing = closing;
    program.header.takes_data = true;
    targets::resolve(&mut program);
    // A label that a library would have supplied is not missing.
    if !errors.is_empty() && !program.header.uses_libraries() {
        errors.extend(program::label_errors(&program));
    }
    errors.sort_by_key(|error| error.span);
    (program, errors)
}

struct Reader<'a> {
    program: &'a mut Program,
    /// The arrays for which `s_i` means `s_{i}`.
    indexed: FxHashSet<Name>,
    /// Where the logical line lies.
    line: Span,
    /// The size so far of the outermost expression or condition.
    operations: usize,
    /// The parts of expressions that `…; ⇒ b` and high ranks have stood for so far.
    repeated: usize,
    /// Where the relations of the current condition lie in the line, in order.
    relations: Vec<usize>,
    in_header: bool,
}

impl<'a> Reader<'a> {
    fn new(program: &'a mut Program) -> Self {
        let indexed =
            program.header.arrays().filter(|a| matches!(a.bounds, Bounds::Indexed { .. }));
        let indexed = indexed.map(|array| array.name).collect();
        Self {
            program,
            indexed,
            line: Span::NONE,
            operations: 0,
            repeated: 0,
            relations: Vec::new(),
            in_header: true,
        }
    }

    fn logical_line(&mut self, line: LogicalLine) -> Built<()> {
        let LogicalLine { text, span, comments, too_deep, tokens, longest_item } = line;
        self.line = span;
        if too_deep {
            return Err(parsing::too_deep(span).with_help("send a part of it to a cell first"));
        }
        self.in_header = self.in_header && starts_header(&text);
        let is_list = self.in_header && longest_item <= limits::FORMULA_LINE;
        let most = if is_list { limits::HEADER_LINE } else { limits::FORMULA_LINE };
        if tokens > most {
            let message = format!("this line has more than {most} words and signs");
            return Err(Diagnostic::error(span, message).with_help("split it"));
        }
        if self.in_header && parse::starts_assumption(&text) {
            let line = self.assumed(&text, comments)?;
            self.program.header.assumptions.push(line);
            return Ok(());
        }
        if self.in_header {
            let declarations = self.header_line(&text, comments)?;
            self.program.header.declarations.extend(declarations);
            return Ok(());
        }
        let mut line = Line { comments, ..Line::default() };
        let result = self.line(&text, &mut line);
        // A faulty line keeps its labels, so that jumps to them are not reported too.
        self.program.lines.push(line);
        result
    }

    fn line(&mut self, text: &str, line: &mut Line) -> Built<()> {
        let (nodes, result) = match parse::parse(Rule::line, text, self.line) {
            Ok(nodes) => (nodes, Ok(())),
            Err(_) if parse::starts_header(text) && !text.starts_with('\'') => {
                return Err(program::header_line_below_formulas(self.line));
            }
            Err(error) => (parse::parse(Rule::marks, text, self.line)?, Err(error)),
        };
        for node in nodes {
            match node.rule() {
                Rule::mark => line.labels.push(self.mark(node)?),
                Rule::formulas => line.formulas = self.formulas(node)?,
                _ => {}
            }
        }
        result
    }

    fn name(&mut self, node: &Node) -> Name {
        self.program.names.intern(&plain(node.as_str()))
    }
}

/// A name or several words as they are compared: `r₁` is `r1`, and one space parts the words.
pub(super) fn plain(text: &str) -> std::borrow::Cow<'_, str> {
    let is_subscript = |character: char| ('₀'..='₉').contains(&character);
    if !text.contains(|character: char| character == ' ' || is_subscript(character)) {
        return text.into();
    }
    let digit = |character: char| match is_subscript(character) {
        true => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        false => character,
    };
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().map(digit).collect()
}
