//! Builds labels and formulas.

use super::expression::{number, sign_operation};
use super::parse::{Node, Rule};
use super::{Built, Reader, plain};
use crate::address::program::{
    Expr, ExprKind, Formula, FormulaKind, Joint, Label, Loop, LoopSet, Mark, Number, Operator,
    Parameter, Replace, Segment, SegmentKind, Substitution, Target, Until,
};
use crate::base::diagnostics::{Diagnostic, Span};

impl Reader<'_> {
    pub(super) fn mark(&mut self, node: Node) -> Built<Mark> {
        let [label] = node.first_parts();
        Ok(Mark { span: label.span(), label: self.label(label)? })
    }

    pub(super) fn label(&mut self, node: Node) -> Built<Label> {
        let mut texts = Vec::new();
        let mut last_number = None;
        for part in node.children() {
            last_number = match part.rule() {
                Rule::digits => Some(number(part.as_str(), part.span())?),
                _ => None,
            };
            texts.push(last_number.map_or_else(|| plain(part.as_str()), |n| n.to_string().into()));
        }
        Ok(match (texts.len(), last_number) {
            (1, Some(Number::Whole(whole))) => Label::Number(whole),
            _ => Label::Name(self.program.names.intern(&texts.join("∘"))),
        })
    }

    pub(super) fn formulas(&mut self, node: Node) -> Built<Vec<Formula>> {
        let mut formulas: Vec<Formula> = Vec::new();
        let mut joint = Joint::Semicolon;
        for node in node.children() {
            match node.rule() {
                Rule::semicolon => joint = Joint::Semicolon,
                Rule::comma => joint = Joint::Comma,
                _ => {
                    let first = formulas.len();
                    formulas.last().map_or(Ok(()), may_be_followed)?;
                    self.formula(node, &mut formulas)?;
                    formulas[first].joint = joint;
                }
            }
        }
        formulas.shrink_to_fit();
        Ok(formulas)
    }

    /// Adds one formula to those before it, or two for `П f {…} β`.
    fn formula(&mut self, node: Node, formulas: &mut Vec<Formula>) -> Built<()> {
        let span = node.span();
        let kind = match node.rule() {
            Rule::action => self.action(node)?,
            Rule::ditto => self.ditto(node, formulas.last())?,
            Rule::print => {
                let [_, value] = node.first_parts();
                FormulaKind::Print(self.expression(value)?)
            }
            Rule::predicate => self.predicate(node)?,
            Rule::cycle => FormulaKind::Loop(Box::new(self.cycle(node)?)),
            Rule::replace => FormulaKind::Replace(Box::new(self.replace(node)?)),
            Rule::call => return self.call(node, formulas),
            _ => self.transfer(node)?.kind,
        };
        formulas.push(Formula::new(kind, span));
        Ok(())
    }

    fn transfer(&mut self, node: Node) -> Built<Formula> {
        let span = node.span();
        let kind = match node.rule() {
            Rule::stop => FormulaKind::Stop,
            Rule::back => FormulaKind::Return,
            Rule::relative => {
                let [_, distance] = node.first_parts();
                FormulaKind::Relative(self.expression(distance)?)
            }
            _ => FormulaKind::Jump(self.target(node)?),
        };
        Ok(Formula::new(kind, span))
    }

    /// Computed for now: only the whole program tells which bare names are labels.
    fn target(&mut self, node: Node) -> Built<Target> {
        let tokens: Vec<_> = node.children().collect();
        Ok(Target::Computed(match &tokens[..] {
            [words] if words.rule() == Rule::words => Expr::name(self.name(words), words.span()),
            _ => self.expression(node)?,
        }))
    }

    fn action(&mut self, node: Node) -> Built<FormulaKind> {
        let mut parts = node.parts();
        let left = parts.next().expect("an action starts with an expression");
        let (Some(arrow), Some(right)) = (parts.next(), parts.next()) else {
            self.refuse_assignment(&left)?;
            return Ok(FormulaKind::Jump(self.target(left)?));
        };
        let left = self.expression(left)?;
        if arrow.rule() == Rule::exchange_arrow {
            return Ok(FormulaKind::Exchange(left, self.expression(right)?));
        }
        let send = self.send(left, right, false)?;
        if let FormulaKind::Send { value, address, .. } = &send
            && let (Rule::thin_arrow, ExprKind::Empty) = (arrow.rule(), &value.kind)
            && let Some(name) = address.as_name()
        {
            return Ok(FormulaKind::Bind(name));
        }
        Ok(send)
    }

    fn send(&mut self, value: Expr, address: Node, ditto: bool) -> Built<FormulaKind> {
        Ok(match address.rule() {
            Rule::print_word => FormulaKind::Print(value),
            _ => FormulaKind::Send { value, address: self.expression(address)?, ditto },
        })
    }

    /// `'a = 5` among the formulas.
    fn refuse_assignment(&self, expression: &Node) -> Built<()> {
        let Some(equals) = expression.children().find(|t| t.as_str() == "=") else {
            return Ok(());
        };
        let at = equals.start() - expression.start();
        let (left, right) = (&expression.as_str()[..at], &expression.as_str()[at + 1..]);
        let cell = left.strip_prefix(['\'', '’', '′']).unwrap_or(left).trim();
        Err(expression
            .error("`=` gives values only in the header")
            .with_note("the header ends at the first formula or label")
            .with_help(format!("here, write a send: `{} ⇒ {cell}`", right.trim())))
    }

    fn ditto(&mut self, node: Node, before: Option<&Formula>) -> Built<FormulaKind> {
        let span = node.span();
        let [_, address] = node.first_parts();
        let (value, is_ditto) = match before.map(|formula| &formula.kind) {
            Some(FormulaKind::Send { value, .. }) => (value, true),
            Some(FormulaKind::Print(value)) => (value, false),
            _ => return Err(Diagnostic::error(span, "there is no send before this one to repeat")),
        };
        self.count_repeated(value.size(), span)?;
        self.send(value.clone(), address, is_ditto)
    }

    fn predicate(&mut self, node: Node) -> Built<FormulaKind> {
        let mut parts = node.parts();
        let condition = self.condition(parts.next().expect("a predicate has a condition"))?;
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        let mut side = &mut upper;
        for part in parts {
            match part.rule() {
                Rule::otherwise => side = &mut lower,
                _ => *side = self.formulas(part)?,
            }
        }
        if let Some(scoped) = upper.iter().chain(&lower).find(|formula| has_scope(formula)) {
            return Err(Diagnostic::error(scoped.span, "this formula cannot stand in a predicate")
                .with_help(
                    "give it a line of its own, and let the predicate jump past its scope",
                ));
        }
        Ok(FormulaKind::Predicate { condition, upper, lower })
    }

    fn call(&mut self, node: Node, formulas: &mut Vec<Formula>) -> Built<()> {
        let start = node.span();
        let closing = node.children().find(|part| part.rule() == Rule::close_brace);
        let span = Span { end: closing.map_or(start, |brace| brace.span()).end, ..start };
        let [_, callee, arguments] = node.first_parts();
        let callee = self.target(callee)?;
        let arguments = arguments.parts().map(|a| self.expression(a)).collect::<Built<_>>()?;
        formulas.push(Formula::new(FormulaKind::Call { callee, arguments }, span));
        if let Some(then) = node.parts().nth(3) {
            formulas.push(Formula { joint: Joint::Space, ..self.transfer(then)? });
        }
        Ok(())
    }

    fn cycle(&mut self, node: Node) -> Built<Loop> {
        let mut header = Loop { sets: Vec::new(), end: None, exit: None };
        for part in node.parts() {
            match part.rule() {
                Rule::set => header.sets.push(self.set(part)?),
                Rule::label => header.end = Some(self.label(part)?),
                _ => header.exit = Some(self.transfer(part)?),
            }
        }
        Ok(header)
    }

    fn set(&mut self, node: Node) -> Built<LoopSet> {
        let mut parts: Vec<_> = node.parts().collect();
        let tail = parts.split_off(parts.len() - 2);
        let segments = parts.into_iter().map(|part| self.segment(part)).collect::<Built<_>>()?;
        let address = self.expression(tail[1].clone())?;
        let parameter = match address.as_name() {
            Some(name) if tail[0].rule() == Rule::thin_arrow => Parameter::Bare(name),
            _ => Parameter::Cell(address),
        };
        Ok(LoopSet { segments, parameter })
    }

    fn segment(&mut self, node: Node) -> Built<Segment> {
        let mut segment = node.parts();
        let first = segment.next().expect("a segment starts with an expression");
        let Some(tail) = segment.next() else { return self.single_or_count(first) };
        let (span, rule) = (tail.span(), tail.rule());
        let first = self.expression(first)?;
        let mut tail = tail.parts();
        let next = self.expression(tail.next().expect("a step or a next element is required"))?;
        let until = match tail.next() {
            None => Until::Endless,
            Some(end) if end.rule() == Rule::condition => Until::Fails(self.condition(end)?),
            Some(last) => Until::Past(self.expression(last)?),
        };
        let kind = match until {
            until if rule == Rule::stepping => {
                SegmentKind::Stepping { step: next, until, short: false }
            }
            Until::Fails(condition) => SegmentKind::Following { next, condition: Some(condition) },
            _ if next.as_number().is_none() => SegmentKind::Following { next, condition: None },
            _ => {
                return Err(Diagnostic::error(span, "this set would repeat one element for ever")
                    .with_help("part the elements of a list with `;`"));
            }
        };
        Ok(Segment { first, kind })
    }

    /// `a`, `(n)` or `-(n)`.
    fn single_or_count(&mut self, node: Node) -> Built<Segment> {
        let span = node.span();
        let tokens: Vec<_> = node.children().collect();
        let counted = |first, step, last| {
            let (step, until) = (Expr::whole(step, span), Until::Past(last));
            Ok(Segment { first, kind: SegmentKind::Stepping { step, until, short: true } })
        };
        let expression = self.expression(node)?;
        match &tokens[..] {
            [only] if only.rule() == Rule::bracket => counted(Expr::whole(1, span), 1, expression),
            [sign, count] if is_minus(sign) && count.rule() == Rule::bracket => {
                counted(self.primary(count.clone())?, -1, Expr::whole(0, span))
            }
            _ => Ok(Segment { first: expression, kind: SegmentKind::Single }),
        }
    }

    fn replace(&mut self, node: Node) -> Built<Replace> {
        let mut replace = Replace { substitutions: Vec::new(), scope: None, exit: None };
        let mut first = None;
        for part in node.parts() {
            match (part.rule(), first) {
                (Rule::substitution, _) => replace.substitutions.push(self.substitution(part)?),
                (Rule::label, None) => first = Some(self.label(part)?),
                (Rule::label, Some(first)) => replace.scope = Some((first, self.label(part)?)),
                _ => replace.exit = Some(self.transfer(part)?),
            }
        }
        Ok(replace)
    }

    fn substitution(&mut self, node: Node) -> Built<Substitution> {
        let [old, _, new] = node.first_parts();
        Ok(match old.rule() {
            Rule::sign => Substitution::Sign(sign_operation(&old), sign_operation(&new)),
            _ => Substitution::Expression(self.expression(old)?, self.expression(new)?),
        })
    }
}

fn is_minus(token: &Node) -> bool {
    Operator::Subtract.spellings().contains(&token.as_str())
}

fn has_scope(formula: &Formula) -> bool {
    matches!(formula.kind, FormulaKind::Loop(_) | FormulaKind::Replace(_))
}

fn may_be_followed(formula: &Formula) -> Built<()> {
    let error = |message| Diagnostic::error(formula.span, message);
    match formula.kind {
        FormulaKind::Jump(_) => Err(error("an expression alone is a jump, and must end its line")
            .with_help("to keep its value, send it to a cell with `⇒`")),
        FormulaKind::Predicate { .. } => Err(error("a predicate must end its line")),
        _ if formula.is_transfer() => Err(error("nothing can follow this on its line")),
        _ if has_scope(formula) => {
            Err(error("this formula must end its line")
                .with_help("start its scope on the next line"))
        }
        _ => Ok(()),
    }
}
