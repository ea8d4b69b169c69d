//! A bare name where the contents of its cell were meant: `a + 1 ⇒ a`.
//!
//! A name is reported if it is plainly one cell: the program sets or reads it directly, and
//! nowhere uses its address as an address.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Condition, DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Label, LoopSet, Name,
    NamesAsValues, Operator, Parameter, Program, Role, SegmentKind, Until,
};
use crate::base::diagnostics::{Diagnostic, Span};

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// It is, or may be, used as an address or a label.
    Address,
    /// It is computed with or printed.
    Number,
    /// It is compared with a number, which no address could sensibly be.
    OnlyNumber,
    /// It is passed to a subprogram, or tested for sameness, which tells nothing.
    Anything,
    SentTo(Name),
}

/// A bare name in a sum of one or more terms.
struct Mention {
    name: Name,
    span: Span,
    purpose: Purpose,
    is_alone: bool,
}

struct Survey<'a> {
    stand_ins: &'a FxHashSet<Name>,
    constants: FxHashSet<Name>,
    mentions: Vec<Mention>,
    /// The names that stand directly under a stroke or after an arrow.
    cells: FxHashSet<Name>,
    /// The cells that are given a literal number.
    counters: FxHashSet<Name>,
    /// The cells whose contents may be used as an address.
    pointers: FxHashSet<Name>,
    /// For each cell, those whose contents are a term of what is sent to it.
    feeders: FxHashMap<Name, Vec<Name>>,
}

pub fn missing_strokes(program: &Program, stand_ins: &FxHashSet<Name>) -> Vec<Diagnostic> {
    let mut survey = Survey {
        stand_ins,
        constants: program.header.constants(),
        mentions: Vec::new(),
        cells: FxHashSet::default(),
        counters: FxHashSet::default(),
        pointers: FxHashSet::default(),
        feeders: FxHashMap::default(),
    };
    let mut addresses = NamesAsValues::in_data(program).names;
    program.header.kinds().for_each(|kind| survey.declaration(kind, &mut addresses));
    program.walk_formulas(&mut |formula| survey.formula(formula));
    survey.spread_pointers();
    addresses.extend(program.marks().filter_map(|(_, mark)| match mark.label {
        Label::Name(name) => Some(name),
        Label::Number(_) => None,
    }));
    addresses.extend(survey.mentions.iter().filter(|m| survey.is_address(m)).map(|m| m.name));
    let is_slip = |mention: &&Mention| {
        let is_plain = mention.purpose == Purpose::OnlyNumber || !addresses.contains(&mention.name);
        survey.cells.contains(&mention.name) && mention.purpose != Purpose::Anything && is_plain
    };
    let warning = |mention: &Mention| {
        let name = &program.names[mention.name];
        Diagnostic::warning(
            mention.span,
            format!("`{name}` is an address, not what the cell holds"),
        )
        .with_help(format!("for the contents, write `'{name}`"))
    };
    survey.mentions.iter().filter(is_slip).map(warning).collect()
}

impl Survey<'_> {
    fn is_address(&self, mention: &Mention) -> bool {
        match mention.purpose {
            Purpose::Address => true,
            Purpose::SentTo(_) if mention.is_alone => true,
            Purpose::SentTo(cell) if cell == mention.name && self.counters.contains(&cell) => false,
            Purpose::SentTo(cell) => self.pointers.contains(&cell),
            Purpose::Anything => !mention.is_alone,
            Purpose::Number | Purpose::OnlyNumber => false,
        }
    }

    fn spread_pointers(&mut self) {
        let mut pending: Vec<_> = self.pointers.iter().copied().collect();
        while let Some(pointer) = pending.pop() {
            let feeders = self.feeders.remove(&pointer).unwrap_or_default();
            pending.extend(feeders.into_iter().filter(|&feeder| self.pointers.insert(feeder)));
        }
    }

    fn declaration(&mut self, kind: &DeclarationKind, sequences: &mut FxHashSet<Name>) {
        match kind {
            DeclarationKind::Array(array) => sequences.extend([array.name]),
            DeclarationKind::Contents { address, values } => match &values[..] {
                [value] if address.as_name().is_some() => drop(self.destination(address, value)),
                _ => address.walk(&mut |part| sequences.extend(part.as_name())),
            },
            _ => {}
        }
    }

    fn formula(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Send { value, address, .. } => {
                let purpose = self.destination(address, value);
                self.sum(value, purpose);
            }
            FormulaKind::Print(value) | FormulaKind::Relative(value) => {
                self.sum(value, Purpose::Number);
            }
            FormulaKind::Predicate { condition, .. } => self.condition(condition),
            FormulaKind::Loop(header) => header.sets.iter().for_each(|set| self.set(set)),
            FormulaKind::Call { .. } => {
                formula.expressions(&mut |e, _| self.sum(e, Purpose::Anything))
            }
            _ => formula.expressions(&mut |expression, role| match role {
                Role::Address => {
                    // An exchange moves the contents to where we do not follow them.
                    self.pointers.extend(expression.as_name());
                    self.cell(expression);
                }
                Role::Value => self.sum(expression, Purpose::Address),
            }),
        }
    }

    /// Notes a send to `address`, and tells what that makes of `value`.
    fn destination(&mut self, address: &Expr, value: &Expr) -> Purpose {
        self.cell(address);
        match address.as_name() {
            Some(name) if name.device().is_some() => Purpose::Number,
            Some(name) if !self.stand_ins.contains(&name) => {
                self.counters.extend(value.as_number().map(|_| name));
                Purpose::SentTo(name)
            }
            _ => Purpose::Address,
        }
    }

    fn cell(&mut self, address: &Expr) {
        match address.as_name() {
            Some(name) => self.cells.extend([name]),
            None => self.sum(address, Purpose::Address),
        }
    }

    fn set(&mut self, set: &LoopSet) {
        for segment in &set.segments {
            let element = match &set.parameter {
                Parameter::Cell(address) => self.destination(address, &segment.first),
                Parameter::Bare(_) => Purpose::Address,
            };
            self.sum(&segment.first, element);
            match &segment.kind {
                SegmentKind::Stepping { step, until, .. } => {
                    self.sum(step, Purpose::Number);
                    match until {
                        Until::Past(last) if self.is_number(&segment.first) => {
                            self.sum(last, Purpose::OnlyNumber);
                        }
                        Until::Past(last) => self.sum(last, element),
                        Until::Fails(condition) => self.condition(condition),
                        Until::Endless => {}
                    }
                }
                rest => rest.expressions(&mut |expression| self.sum(expression, Purpose::Anything)),
            }
        }
    }

    fn is_number(&self, expression: &Expr) -> bool {
        expression.as_number().is_some()
            || expression.as_name().is_some_and(|name| self.constants.contains(&name))
    }

    fn condition(&mut self, condition: &Condition) {
        condition.comparisons(&mut |left, relation, right| {
            let usual = if relation.is_equality() { Purpose::Anything } else { Purpose::Number };
            for (side, other) in [(left, right), (right, left)] {
                self.sum(side, if self.is_number(other) { Purpose::OnlyNumber } else { usual });
            }
        });
    }

    fn own_name(&self, term: &Expr) -> Option<Name> {
        term.as_name().filter(|name| !self.stand_ins.contains(name))
    }

    fn sum(&mut self, expression: &Expr, purpose: Purpose) {
        let mut sum = Sum::default();
        sum.add(expression);
        let is_alone = sum.terms.len() == 1;
        let names = sum.terms.iter().filter(|term| self.own_name(term).is_some()).count();
        let of_names = match purpose {
            // Two addresses do not add up to anything, so this is no evidence for either.
            _ if names > 1 && !sum.subtracts => Purpose::Number,
            _ if sum.is_circled => Purpose::Address,
            // A difference of addresses is a number.
            Purpose::OnlyNumber if sum.subtracts => Purpose::Number,
            purpose => purpose,
        };
        // Beside one address, the other terms are offsets.
        let of_others = if names == 1 && !sum.subtracts { Purpose::Number } else { purpose };
        for term in sum.terms {
            match self.own_name(term) {
                Some(name) => {
                    self.mentions.push(Mention {
                        name,
                        span: term.span,
                        purpose: of_names,
                        is_alone,
                    });
                }
                None => self.term(term, of_others),
            }
        }
    }

    fn term(&mut self, term: &Expr, purpose: Purpose) {
        let of_operands = match &term.kind {
            ExprKind::Contents(address) => {
                match (address.as_name(), purpose) {
                    (Some(cell), Purpose::Address | Purpose::Anything) => {
                        self.pointers.extend([cell])
                    }
                    (Some(cell), Purpose::SentTo(to)) => {
                        self.feeders.entry(to).or_default().push(cell)
                    }
                    _ => {}
                }
                return self.cell(address);
            }
            ExprKind::Binary { operator: Operator::Compose, .. }
            | ExprKind::Binary { circled: true, .. } => Purpose::Address,
            // Address arithmetic is linear, so these may scale an address.
            ExprKind::Binary { operator: Operator::Multiply | Operator::Divide, .. }
                if purpose == Purpose::Address =>
            {
                Purpose::Anything
            }
            ExprKind::Binary { .. } | ExprKind::Unary(..) | ExprKind::Element { .. } => {
                Purpose::Number
            }
            _ => Purpose::Address,
        };
        term.operands(&mut |operand| self.sum(operand, of_operands));
    }
}

/// An expression as terms that are added or subtracted.
#[derive(Default)]
struct Sum<'a> {
    terms: Vec<&'a Expr>,
    /// Whether anything but a literal number is subtracted.
    subtracts: bool,
    is_circled: bool,
}

impl<'a> Sum<'a> {
    fn add(&mut self, expression: &'a Expr) {
        let ExprKind::Binary {
            operator: operator @ (Operator::Add | Operator::Subtract),
            circled,
            left,
            right,
        } = &expression.kind
        else {
            return self.terms.push(expression);
        };
        self.subtracts |= *operator == Operator::Subtract && right.as_number().is_none();
        self.is_circled |= circled;
        self.add(left);
        self.add(right);
    }
}
