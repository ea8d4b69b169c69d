//! The program and its blocks, and the errors in how their parts are put together.

use super::{Gap, Kind, Parsed, Parser, Reported, Symbol};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::algol::tree::{Declaration, Statement, StatementKind};

#[derive(Default)]
struct Contents {
    declarations: Vec<Declaration>,
    statements: Vec<Statement>,
}

impl Parser<'_> {
    /// {declaration ";"} {label ":"} block {";"}
    ///
    /// Declarations before the program get a block around it.
    pub(super) fn program(&mut self) -> Parsed<Statement> {
        let start = self.here();
        let mut declarations = Vec::new();
        while self.sees_declaration() {
            self.declaration(0, &mut declarations)?;
            self.semicolon()?;
        }
        if !self.sees(Symbol::Begin) && !self.sees_label() {
            return self.no_program();
        }
        let program = self.statement(0)?;
        if !matches!(program.kind, StatementKind::Block(..)) {
            let error = Diagnostic::error(program.span, "a program starts with `begin`");
            return Err(self.report(error));
        }
        self.check_nothing_follows()?;
        if declarations.is_empty() {
            return Ok(program);
        }
        let span = start.to(program.span);
        let kind = StatementKind::Block(declarations, vec![program]);
        Ok(Statement { labels: Vec::new(), kind, span })
    }

    fn no_program<T>(&mut self) -> Parsed<T> {
        let error = self.expected("`begin`");
        self.refuse(error.with_help("a program lies between `begin` and `end`"))
    }

    fn check_nothing_follows(&mut self) -> Parsed<()> {
        let last_end = self.previous().span;
        while self.eat(Symbol::Semicolon) {}
        if self.is_at_end() {
            return Ok(());
        }
        let message = if self.sees(Symbol::End) {
            "this `end` has no `begin`"
        } else {
            "this comes after the end of the program"
        };
        let error = Diagnostic::error(self.here(), message);
        self.refuse(error.with_related(last_end, "the program ends here"))
    }

    /// "begin" {declaration ";"} statement {";" statement} "end"
    pub(super) fn block(&mut self, level: usize) -> Parsed<StatementKind> {
        let begin = self.advance();
        let mut contents = Contents::default();
        loop {
            if self.item(level + 1, &mut contents).is_err() {
                self.recover();
            }
            if self.sees(Symbol::End) {
                self.align(level);
                let end = self.advance();
                self.blocks.push((begin, end));
                return Ok(StatementKind::Block(contents.declarations, contents.statements));
            }
            if self.is_at_end() {
                return Err(self.unclosed(begin));
            }
            if self.semicolon().is_err() {
                self.recover();
                self.eat(Symbol::Semicolon);
            }
        }
    }

    fn item(&mut self, level: usize, contents: &mut Contents) -> Parsed<()> {
        if self.sees(Symbol::Else) {
            let error = Diagnostic::error(self.here(), "this `else` has no `if`");
            let follows_semicolon = self.previous().kind.is(Symbol::Semicolon);
            let help = follows_semicolon.then(|| "remove the `;` before it".to_owned());
            return Err(self.report(Diagnostic { help, ..error }));
        }
        if !self.sees_declaration() {
            let statement = self.statement(level)?;
            // A spare `;` among declarations is no statement.
            let is_spare = matches!(statement.kind, StatementKind::Dummy)
                && statement.labels.is_empty()
                && contents.statements.is_empty()
                && !self.sees(Symbol::End);
            if !is_spare {
                contents.statements.push(statement);
            }
            return Ok(());
        }
        if let Some(first) = std::mem::take(&mut contents.statements).first() {
            self.report(
                Diagnostic::error(self.here(), "a declaration cannot follow a statement")
                    .with_related(first.span, "the block's statements start here")
                    .with_help("move it up, or start a new block with `begin`"),
            );
        }
        self.declaration(level, &mut contents.declarations)
    }

    /// Takes a `;`. If it is missing at the end of a line, reading goes on as if it were there.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        use Symbol::{Begin, For, Goto, If};
        if self.eat_semicolon() {
            return Ok(());
        }
        let starts_item = self.sees_declaration()
            || matches!(self.peek(), Kind::Name(_) | Kind::Symbol(Begin | For | Goto | If));
        if !starts_item {
            return self.refuse(self.expected("`;`"));
        }
        let error = Diagnostic::error(self.previous().span, "a `;` is missing after this");
        let refusal = self.refuse(error.with_related(self.here(), "what follows starts here"));
        if self.token(self.at).gap == Gap::Line { Ok(()) } else { refusal }
    }

    fn unclosed(&mut self, begin: Span) -> Reported {
        // An unclosed comment or string has taken the `end`, or the scanner has given up.
        if self.is_cut_short {
            return Reported;
        }
        let mut error = Diagnostic::error(begin, "this `begin` has no `end`");
        if let Some(&(inner, _)) = self.blocks.iter().find(|&&block| self.ends_too_far_left(block))
        {
            error = error.with_related(inner, "by the indentation, this one has taken its `end`");
        }
        self.give_up(error)
    }

    /// Whether a block's `end` starts a line, and is indented less than the line of its `begin`.
    fn ends_too_far_left(&self, (begin, end): (Span, Span)) -> bool {
        let before = |span: Span| self.text_of(Span { start: self.span.start, end: span.start });
        let words = before(end).trim_end_matches([' ', '\t']);
        words.ends_with('\n') && {
            let line = before(begin).rsplit('\n').next().unwrap_or_default();
            before(end).len() - words.len() < line.len() - line.trim_start().len()
        }
    }
}
