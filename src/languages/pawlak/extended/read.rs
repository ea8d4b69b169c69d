//! From text to statements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{Action, Instruction, Operand, REVERSED, Statement};
use super::{ANNOUNCEMENT, Code, VERSION, formulas};
use crate::address::program::{self, Expr, ExprKind, Label, Mark, Names};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::{limits, parsing};
use crate::languages::Given;
use crate::languages::pawlak::grammar::Rule;

type Read<T> = Result<T, Diagnostic>;

pub fn is_announced_by(text: &str) -> bool {
    let first = text.lines().find(|line| !is_line(line, ""));
    first.is_some_and(|line| is_line(line, ANNOUNCEMENT))
}

pub fn read(text: &str, span: Span, given: &Given) -> Result<Code, Vec<Diagnostic>> {
    let Preamble { input, data, end } = preamble(text, span)?;
    let mut program = syntax::parse(&text[data.clone()], span.part(data))?;
    if let Some(line) = program.lines.first() {
        let marks = line.labels.iter().map(|mark| mark.span);
        let at = marks.chain(line.formulas.iter().map(|formula| formula.span)).next();
        return Err(Diagnostic::error(at.unwrap_or(span), "`data` holds only a header").into());
    }
    given.override_header(&mut program, span)?;

    let mut reader = Reader { names: &mut program.names, known: FxHashMap::default() };
    let (mut statements, mut errors) = (Vec::new(), Vec::new());
    for (line, span) in parsing::lines(&text[end..], span.part(end..text.len())) {
        match reader.statement(line, span) {
            Ok(statement) => statements.push(statement),
            Err(error) => errors.push(error),
        }
        if statements.len() > limits::LINES {
            let message = format!("the program has more than {} lines", limits::LINES);
            return Err(Diagnostic::error(span.part(0..0), message).into());
        }
        if errors.len() == limits::ERRORS {
            break;
        }
    }
    errors.extend(formulas::add_lines(&statements, &mut program));
    errors.sort_by_key(|error| error.span);
    errors.truncate(limits::ERRORS);
    if !errors.is_empty() {
        return Err(errors);
    }
    // Any other help would speak of the Address language's spelling.
    let without_help = |error: Diagnostic| Diagnostic {
        help: error.help.filter(|help| help == program::TRANSLATE_AGAIN),
        ..error
    };
    program::validate(&program)
        .map_err(|errors| errors.into_iter().map(without_help).collect::<Vec<_>>())?;
    let preamble = text[..end].trim_end().to_owned() + "\n";
    let has_outside_data = !given.settings.is_empty() || !given.tables.is_empty();
    Ok(Code { preamble, statements, input, program, has_outside_data })
}

struct Preamble {
    input: Option<String>,
    data: std::ops::Range<usize>,
    /// Where the statements start.
    end: usize,
}

fn preamble(text: &str, span: Span) -> Read<Preamble> {
    let (mut input, mut data) = (None, None);
    for (line, here) in parsing::lines(text, span).filter(|(line, _)| !is_line(line, "")).skip(1) {
        let start = (here.start - span.start) as usize;
        let end = start + line.len();
        let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        match word {
            _ if is_line(line, "program") => {
                let (data, end) = (data.unwrap_or(start)..start, text.len().min(end + 1));
                return Ok(Preamble { input, data, end });
            }
            _ if data.is_some() => {}
            _ if is_line(line, "data") => data = Some(end),
            "version" if is_line(rest, &VERSION.to_string()) => {}
            "version" => {
                let message = format!("this adres reads version {VERSION} of the format");
                return Err(Diagnostic::error(here, message));
            }
            "input" if input.is_none() => {
                let unquoted = |_| Diagnostic::error(here, "expected a text, quoted as in JSON");
                input = Some(serde_json::from_str(rest).map_err(unquoted)?);
            }
            _ => {
                let message = "expected `version`, one `input`, `data` or `program`";
                return Err(Diagnostic::error(here, message));
            }
        }
    }
    Err(Diagnostic::error(span.part(text.len()..text.len()), "the line `program` is missing"))
}

fn is_line(line: &str, wanted: &str) -> bool {
    let line = line.split("//").next().unwrap_or_default();
    line.split_whitespace().eq(wanted.split_whitespace())
}

struct Reader<'a, 't> {
    names: &'a mut Names,
    /// Saves asking the Address language's reader about a word again.
    known: FxHashMap<&'t str, ExprKind>,
}

impl<'t> Reader<'_, 't> {
    fn statement(&mut self, line: &'t str, span: Span) -> Read<Statement> {
        let (mut statement, mut operands, mut first) = (Statement::default(), Vec::new(), None);
        for node in parsing::parse(Rule::extended_line, line, span)? {
            let (word, span) = (node.as_str().trim_end(), node.span());
            let plain = word.strip_suffix(REVERSED).unwrap_or(word);
            if node.rule() == Rule::comment {
                statement.comment = Some(word.to_owned());
            } else if node.rule() == Rule::extended_label {
                let label = self.label(&word[..word.len() - 1], span)?;
                statement.labels.push(Mark { label, span });
            } else if let Some(action) = Action::spelled(plain) {
                let (operands, span) =
                    (operands.split_off(0), first.take().unwrap_or(span).to(span));
                let is_reversed = plain != word;
                statement.instructions.push(checked(Instruction {
                    operands,
                    action,
                    is_reversed,
                    span,
                })?);
            } else {
                first = first.or(Some(span));
                operands.push(self.operand(word, span)?);
            }
            if statement.instructions.len() + operands.len() > limits::OPERATIONS {
                let message = format!("a line has more than {} operations", limits::OPERATIONS);
                return Err(Diagnostic::error(span, message));
            }
        }
        match first {
            Some(span) => Err(Diagnostic::error(span, "no operation follows this operand")),
            None => Ok(statement),
        }
    }

    fn operand(&mut self, word: &'t str, span: Span) -> Read<Operand> {
        if word == "*" {
            return Ok(Operand::Partial);
        }
        let bare = word.strip_prefix('@').unwrap_or(word);
        let value = Expr::new(self.value(bare, span)?, span);
        let is_datum = bare == word && value.as_name().is_some();
        Ok(if is_datum { Operand::Datum(value) } else { Operand::Literal(value) })
    }

    fn value(&mut self, word: &'t str, span: Span) -> Read<ExprKind> {
        if let Some(known) = self.known.get(word) {
            return Ok(known.clone());
        }
        let kind = match syntax::read_expression(word, span, self.names, FxHashSet::default()) {
            Ok(value) if value.is_literal() => value.kind,
            _ if word.starts_with('{')
                && let Label::Name(name) = self.label(word, span)? =>
            {
                ExprKind::Name(name)
            }
            _ => {
                let error = Diagnostic::error(span, "this is neither an operand nor an operation");
                return Err(error.with_help("put spaces between them, as in `a b +  * @c ⇒`"));
            }
        };
        self.known.insert(word, kind.clone());
        Ok(kind)
    }

    fn label(&mut self, word: &str, span: Span) -> Read<Label> {
        let text = word.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(word);
        let parts = text.split('∘').map(syntax::as_label).collect::<Option<Vec<_>>>();
        let text = parts.ok_or_else(|| Diagnostic::error(span, "this is no name"))?.join("∘");
        Ok(text.parse().map_or_else(|_| Label::Name(self.names.intern(&text)), Label::Number))
    }
}

fn checked(instruction: Instruction) -> Read<Instruction> {
    let Instruction { operands, action, is_reversed, span } = &instruction;
    let (sign, wanted, found) = (action.spelling(), action.arity(), operands.len());
    if wanted != found {
        let wanted = ["no operand", "one operand", "two operands"][wanted];
        return Err(Diagnostic::error(*span, format!("`{sign}` takes {wanted}, and has {found}")));
    }
    if *is_reversed && !matches!(operands[..], [Operand::Partial, Operand::Partial]) {
        return Err(Diagnostic::error(*span, format!("`{REVERSED}` is only for `* *`")));
    }
    Ok(instruction)
}
