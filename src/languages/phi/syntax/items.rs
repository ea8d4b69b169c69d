//! The readers of the items that sections list.

use super::cursor::{Cursor, Read, spells};
use super::tokens::Kind;
use super::tree::{
    Action, Branch, Constraint, Declaration, Name, Relation, Renaming, Setting, Source, Value,
    Variable,
};
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;
use crate::languages::phi::model::Function;

/// The keyword that ends the source of a branch.
const THEN: &str = "ТО";

impl Cursor<'_> {
    /// part = variable "=" variable
    pub fn part(&mut self) -> Read<(Variable, Variable)> {
        let part = self.variable()?;
        self.expect(Kind::Equals, "`=`")?;
        Ok((part, self.variable()?))
    }

    /// renaming = call "=" call ["ЧАСТЬ" number]
    pub fn renaming(&mut self) -> Read<Renaming> {
        let new = self.call()?;
        self.expect(Kind::Equals, "`=`")?;
        let meaning = self.call()?;
        let start = self.here();
        let part = self.eat_phrase("ЧАСТЬ").then(|| self.small("a part's number")).transpose()?;
        if part == Some(0) {
            return Err(Diagnostic::error(self.since(start), "parts are counted from 1").into());
        }
        Ok(Renaming { new, meaning, part })
    }

    /// input = variable ["=" value]
    pub fn input(&mut self) -> Read<(Variable, Option<Value>)> {
        Ok((self.variable()?, self.eat(Kind::Equals).then(|| self.value()).transpose()?))
    }

    /// start = "СИГНАЛ ЗАПУСКА АЛГОРИТМА" variable
    pub fn start(&mut self) -> Read<Variable> {
        if !self.eat_phrase("СИГНАЛ ЗАПУСКА АЛГОРИТМА") {
            return Err(self.expected("`СИГНАЛ ЗАПУСКА АЛГОРИТМА` and the start signal"));
        }
        self.variable()
    }

    /// constraint = label "-" label (">" | "<") number | label "=" label
    pub fn constraint(&mut self) -> Read<Constraint> {
        let later = self.label()?;
        let is_tie = self.eat(Kind::Equals);
        if !is_tie {
            self.expect(Kind::Minus, "`-` or `=`")?;
        }
        let earlier = self.label()?;
        let relation = if is_tie {
            Relation::Simultaneous
        } else if self.eat(Kind::AtLeast) {
            Relation::AtLeast(self.octal("a delay", limits::PHI_TICKS)?)
        } else {
            self.expect(Kind::AtMost, "`>` or `<`")?;
            Relation::AtMost(self.octal("a deadline", limits::PHI_TICKS)?)
        };
        Ok(Constraint { span: self.since(later.span), later, earlier, relation })
    }

    /// declaration = call "→" variable ["=" label]
    pub fn declaration(&mut self) -> Read<Declaration> {
        let head = self.call()?;
        self.expect(Kind::Arrow, "`→` and a result with its bits, such as `Y(0÷7)`")?;
        let result = self.variable()?;
        let label = self.eat(Kind::Equals).then(|| self.label()).transpose()?;
        Ok(Declaration { head, result, label })
    }

    /// setting = variable "=" value | value "→" variable | "НА" label
    ///         | function "[" number "]" "=" value {value}
    pub fn setting(&mut self) -> Read<Setting> {
        if self.after_words() == Some(Kind::Arrow) {
            let value = self.value()?;
            self.expect(Kind::Arrow, "`→`")?;
            return Ok(Setting::Variable(self.variable()?, value));
        }
        if self.after_words().is_none() && self.eat_phrase("НА") {
            return Ok(Setting::Request(self.label()?));
        }
        if !self.is_at_call() {
            let variable = self.variable()?;
            self.expect(Kind::Equals, "`=` and a value")?;
            return Ok(Setting::Variable(variable, self.value()?));
        }
        let memory = self.function()?;
        self.expect(Kind::OpenList, "`[`")?;
        let address = self.small("an address")?;
        self.expect(Kind::CloseList, "`]`")?;
        self.expect(Kind::Equals, "`=` and words")?;
        let mut words = vec![self.value()?];
        while self.kind().is_some() {
            words.push(self.value()?);
        }
        Ok(Setting::Memory(memory, address.into(), words))
    }

    /// [label ":"]
    pub fn own_label(&mut self) -> Read<Option<Name>> {
        if self.after_words() != Some(Kind::Colon) {
            return Ok(None);
        }
        let label = self.label()?;
        self.eat(Kind::Colon);
        Ok(Some(label))
    }

    /// A name may start with a keyword, so only the arrow tells a transfer from a jump.
    pub fn action(&mut self) -> Read<Action> {
        let has_arrow = self.rest().iter().any(|token| token.kind == Kind::Arrow);
        if self.rest().len() == 1 && self.eat_phrase("СТОП") {
            Ok(Action::Stop)
        } else if self.eat_phrase("НЕПРЕРЫВНАЯ ПРОВЕРКА") {
            match self.eat_phrase("ЕСЛИ") {
                true => Ok(Action::BeginCheck(self.branch()?)),
                false => Ok(Action::EndCheck(self.label()?)),
            }
        } else if self.eat_phrase("ЕСЛИ") {
            Ok(Action::Branch(self.branch()?))
        } else if !has_arrow && self.eat_phrase("НА") {
            Ok(Action::Jump(self.label()?))
        } else if self.kind().is_none() {
            Err(self.expected("an operator"))
        } else {
            self.transfer()
        }
    }

    /// transfer = ("0" | source) "→" list
    fn transfer(&mut self) -> Read<Action> {
        let is_clear = matches!(self.rest(), [_, next, ..] if next.kind == Kind::Arrow)
            && self.eat_phrase("0");
        let source = (!is_clear).then(|| self.source(None)).transpose()?;
        self.expect(Kind::Arrow, "`→`").map_err(|error| self.advise(*error))?;
        let destinations = self.variables()?;
        Ok(match source {
            Some(source) => Action::Transfer(source, destinations),
            None => Action::Clear(destinations),
        })
    }

    /// branch = source "ТО" label {"ИЛИ" label}
    fn branch(&mut self) -> Read<Branch> {
        let source = self.source(Some(THEN))?;
        if !self.eat_phrase(THEN) {
            return Err(self.advise(*self.expected("`ТО`")));
        }
        let mut targets = vec![self.name_before(Some("ИЛИ"), "a label")?];
        while self.eat_phrase("ИЛИ") {
            targets.push(self.name_before(Some("ИЛИ"), "a label")?);
        }
        Ok(Branch { source, targets })
    }

    /// source = call | "НЕ" variable | variable [("⊙" | "⊗" | "⊕" | "=") variable]
    fn source(&mut self, keyword: Option<&str>) -> Read<Source> {
        let start = self.here();
        let is_negated = spells(self.rest(), "НЕ")
            && self.rest()[1..].first().is_some_and(|next| next.kind == Kind::Word);
        if self.is_at_call() {
            return Ok(Source::Call(self.call()?));
        }
        if self.eat(Kind::Not) || (is_negated && self.eat_phrase("НЕ")) {
            let operands = vec![self.variable_before(keyword)?];
            return Ok(Source::Standard(Function::Not, operands, self.since(start)));
        }
        let mut operands = vec![self.variable_before(keyword)?];
        let signs = [
            (Kind::Or, Function::Or),
            (Kind::And, Function::And),
            (Kind::Xor, Function::Xor),
            (Kind::Equals, Function::Equal),
        ];
        let function = signs.into_iter().find(|(sign, _)| self.eat(*sign)).map(|(_, it)| it);
        if function.is_some() {
            operands.push(self.variable_before(keyword)?);
        }
        Ok(Source::Standard(function.unwrap_or(Function::Copy), operands, self.since(start)))
    }

    fn is_at_call(&self) -> bool {
        matches!(self.after_words(), Some(Kind::OpenList | Kind::Minus))
            && self.rest().iter().any(|token| token.kind == Kind::OpenList)
    }

    /// Adds help to an error just after a source.
    fn advise(&self, error: Diagnostic) -> Box<Diagnostic> {
        Box::new(match self.kind() {
            Some(Kind::Or | Kind::And | Kind::Xor | Kind::Equals | Kind::OpenList) => {
                error.with_help("expressions do not nest: use two operators")
            }
            Some(Kind::Through) => error.with_help("a sum is `СЛОЖЕНИЕ [A, B]`"),
            Some(Kind::Colon) => error.with_help("an operator has one label at most"),
            _ => error,
        })
    }
}
