//! Formulas: the actions of a program (Yushchenko, chapter I §4).

use super::{Condition, Expr, Name, Names, Operation, Operator, Relation};
use crate::base::diagnostics::Span;

/// One action. Two are equal when they are written alike, wherever they stand.
#[derive(Clone, Debug)]
pub struct Formula {
    pub kind: FormulaKind,
    pub joint: Joint,
    pub span: Span,
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.joint == other.joint
    }
}

/// How a formula is written after the one before it on its line. A run never depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Joint {
    #[default]
    Semicolon,
    /// Claims that the order of the two is immaterial.
    Comma,
    /// The β of `П f {…} β`.
    Space,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FormulaKind {
    /// `value ⇒ address`, evaluated in that order. `ditto` is the short form `…; ⇒ address`.
    Send {
        value: Expr,
        address: Expr,
        ditto: bool,
    },
    Exchange(Expr, Expr),
    Print(Expr),
    Jump(Target),
    /// `⇓ n`.
    Relative(Expr),
    Stop,
    Return,
    /// Last on its line.
    Predicate {
        condition: Condition,
        upper: Vec<Formula>,
        lower: Vec<Formula>,
    },
    Call {
        callee: Target,
        arguments: Vec<Expr>,
    },
    /// `∅ → name`, on the first line of a subprogram.
    Bind(Name),
    /// Last on its line, and never inside a predicate.
    Loop(Box<Loop>),
    /// Last on its line, and never inside a predicate.
    Replace(Box<Replace>),
}

/// What can mark a line. A compound label is a name whose text holds `∘`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    Name(Name),
    Number(i64),
}

impl Label {
    pub fn text(self, names: &Names) -> String {
        match self {
            Self::Name(name) => names[name].to_owned(),
            Self::Number(number) => number.to_string(),
        }
    }

    /// The expression whose value is this label.
    pub fn to_expression(self, names: &mut Names, span: Span) -> Expr {
        let text = self.text(names);
        let parts = text.split('∘').map(|part| match part.parse() {
            Ok(number) => Expr::whole(number, span),
            Err(_) => Expr::name(names.intern(part), span),
        });
        let compose = |left, right| Expr::binary(left, Operator::Compose, right, span);
        parts.reduce(compose).expect("a text has at least one part")
    }
}

/// Where a jump or a call goes.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Label(Label),
    Computed(Expr),
}

/// `Ц{sets} end, exit`.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    /// They run side by side.
    pub sets: Vec<LoopSet>,
    /// The label just past the scope. Without it the scope is the next line.
    pub end: Option<Label>,
    /// A jump, a relative jump, a stop or a return.
    pub exit: Option<Formula>,
}

/// The elements that one parameter takes.
#[derive(Clone, Debug, PartialEq)]
pub struct LoopSet {
    /// They run one after another.
    pub segments: Vec<Segment>,
    pub parameter: Parameter,
}

impl LoopSet {
    /// Whether the element alone does not tell how far the set has got.
    pub fn has_stages(&self) -> bool {
        !matches!(&self.segments[..], [only] if only.kind != SegmentKind::Single)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    /// `⇒ address`.
    Cell(Expr),
    /// `→ name`.
    Bare(Name),
}

impl Parameter {
    pub fn bare(&self) -> Option<Name> {
        match self {
            Self::Bare(name) => Some(*name),
            Self::Cell(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    pub first: Expr,
    pub kind: SegmentKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SegmentKind {
    Single,
    /// `first (step) until`. `short` is the spelling `(n)` or `-(n)`.
    Stepping {
        step: Expr,
        until: Until,
        short: bool,
    },
    /// `first, next, P{…}`, where `∅` in `next` stands for the current element.
    Following {
        next: Expr,
        condition: Option<Condition>,
    },
}

/// The body of `SegmentKind::expressions` and of its twin for changes in place.
macro_rules! visit_segment {
    ($kind:expr, $visit:ident, $sides:ident) => {
        match $kind {
            SegmentKind::Single => {}
            SegmentKind::Stepping { step, until, .. } => {
                $visit(step);
                match until {
                    Until::Endless => {}
                    Until::Past(last) => $visit(last),
                    Until::Fails(condition) => condition.$sides($visit),
                }
            }
            SegmentKind::Following { next, condition } => {
                $visit(next);
                if let Some(condition) = condition {
                    condition.$sides($visit);
                }
            }
        }
    };
}

impl SegmentKind {
    /// Visits the expressions that are evaluated at every pass.
    pub fn expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit_segment!(self, visit, sides);
    }

    pub fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        visit_segment!(self, visit, sides_mut);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Until {
    /// Another set of the loop, or a jump, ends it.
    Endless,
    Past(Expr),
    Fails(Condition),
}

/// `З{substitutions} first, end, exit`.
#[derive(Clone, Debug, PartialEq)]
pub struct Replace {
    pub substitutions: Vec<Substitution>,
    /// From the first label up to the second. Without them the scope is the next line.
    pub scope: Option<(Label, Label)>,
    /// A jump, a relative jump, a stop or a return.
    pub exit: Option<Formula>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Substitution {
    Expression(Expr, Expr),
    Sign(Operation, Operation),
}

/// What a formula does with one of its expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value,
    /// It writes the cell at this address.
    Address,
}

/// The body of `Formula::expressions` and of its twin for changes in place.
macro_rules! visit_expressions {
    ($kind:expr, $visit:ident, $sides:ident, $expressions:ident $(, $mutable:tt)?) => {
        match $kind {
            FormulaKind::Send { value, address, .. } => {
                $visit(value, Role::Value);
                $visit(address, Role::Address);
            }
            FormulaKind::Exchange(left, right) => {
                $visit(left, Role::Address);
                $visit(right, Role::Address);
            }
            FormulaKind::Print(value)
            | FormulaKind::Relative(value)
            | FormulaKind::Jump(Target::Computed(value)) => $visit(value, Role::Value),
            FormulaKind::Predicate { condition, .. } => {
                condition.$sides(&mut |side| $visit(side, Role::Value));
            }
            FormulaKind::Call { callee, arguments } => {
                if let Target::Computed(callee) = callee {
                    $visit(callee, Role::Value);
                }
                for argument in arguments {
                    $visit(argument, Role::Value);
                }
            }
            FormulaKind::Loop(header) => {
                for set in &$($mutable)? header.sets {
                    for Segment { first, kind } in &$($mutable)? set.segments {
                        $visit(first, Role::Value);
                        kind.$expressions(&mut |expression| $visit(expression, Role::Value));
                    }
                    if let Parameter::Cell(address) = &$($mutable)? set.parameter {
                        $visit(address, Role::Address);
                    }
                }
            }
            FormulaKind::Replace(replace) => {
                for substitution in &$($mutable)? replace.substitutions {
                    if let Substitution::Expression(old, new) = substitution {
                        $visit(old, Role::Value);
                        $visit(new, Role::Value);
                    }
                }
            }
            FormulaKind::Jump(Target::Label(_))
            | FormulaKind::Stop
            | FormulaKind::Return
            | FormulaKind::Bind(_) => {}
        }
    };
}

impl Formula {
    pub fn new(kind: FormulaKind, span: Span) -> Self {
        Self { kind, joint: Joint::default(), span }
    }

    pub fn send(value: Expr, address: Expr, span: Span) -> Self {
        Self::new(FormulaKind::Send { value, address, ditto: false }, span)
    }

    /// `value ⇒ name`.
    pub fn assign(value: Expr, name: Name, span: Span) -> Self {
        Self::send(value, Expr::name(name, span), span)
    }

    pub fn jump(label: Label, span: Span) -> Self {
        Self::new(FormulaKind::Jump(Target::Label(label)), span)
    }

    /// `P{condition} upper`.
    pub fn when(condition: Condition, upper: Vec<Self>, span: Span) -> Self {
        Self::new(FormulaKind::Predicate { condition, upper, lower: Vec::new() }, span)
    }

    /// `P{condition} label`.
    pub fn jump_if(condition: Condition, label: Label, span: Span) -> Self {
        Self::when(condition, vec![Self::jump(label, span)], span)
    }

    /// `P{left relation right} label`.
    pub fn branch(left: Expr, relation: Relation, right: Expr, label: Label, span: Span) -> Self {
        Self::jump_if(Condition::Compare(left, relation, right), label, span)
    }

    /// The label, if this is a jump to a fixed one.
    pub fn as_jump(&self) -> Option<Label> {
        match self.kind {
            FormulaKind::Jump(Target::Label(label)) => Some(label),
            _ => None,
        }
    }

    /// The parts of `P{left relation right} label`, the only predicate of the machine styles.
    pub fn as_branch(&self) -> Option<(&Expr, Relation, &Expr, Label)> {
        match self.as_conditional_jump()? {
            (Condition::Compare(left, relation, right), label) => {
                Some((left, *relation, right, label))
            }
            _ => None,
        }
    }

    /// The parts of `P{condition} label`.
    pub fn as_conditional_jump(&self) -> Option<(&Condition, Label)> {
        let FormulaKind::Predicate { condition, upper, lower } = &self.kind else { return None };
        match (&upper[..], &lower[..]) {
            ([jump], []) => Some((condition, jump.as_jump()?)),
            _ => None,
        }
    }

    /// The label of a plain jump or a [conditional](Self::as_conditional_jump) one.
    pub fn jump_target(&self) -> Option<Label> {
        self.as_jump().or(self.as_conditional_jump().map(|(_, label)| label))
    }

    /// The parts of `value ⇒ address`.
    pub fn as_send(&self) -> Option<(&Expr, &Expr)> {
        match &self.kind {
            FormulaKind::Send { value, address, .. } => Some((value, address)),
            _ => None,
        }
    }

    /// How many parts its expressions have, with those of the formulas inside it.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |formula| formula.expressions(&mut |part, _| size += part.size()));
        size
    }

    /// Visits every address that the formula's own expressions read or write.
    pub fn visit_addresses<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.expressions(&mut |expression, role| {
            if role == Role::Address {
                visit(expression);
            }
            expression.walk(&mut |part| part.under_stroke().into_iter().for_each(&mut *visit));
        });
    }

    pub fn addresses(&self) -> Vec<&Expr> {
        let mut found = Vec::new();
        self.visit_addresses(&mut |address| found.push(address));
        found
    }

    /// The `a` of `… ⇒ a`.
    pub fn cell_written(&self) -> Option<Name> {
        self.as_send()?.1.as_name()
    }

    /// Visits the `a` of each `'a` in the formula's own expressions.
    pub fn cells_read(&self, visit: &mut impl FnMut(Name)) {
        self.expressions(&mut |expression, _| {
            expression.walk(&mut |part| part.cell_name().into_iter().for_each(&mut *visit));
        });
    }

    /// Whether this is a jump of any kind, a stop or a return.
    pub fn is_transfer(&self) -> bool {
        use FormulaKind::{Jump, Relative, Return, Stop};
        matches!(self.kind, Jump(_) | Relative(_) | Stop | Return)
    }

    /// Whether this takes an argument, if a call enters at its line: `∅ ⇒ x` or `∅ → x`.
    pub fn takes_argument(&self) -> bool {
        match &self.kind {
            FormulaKind::Send { value, .. } => value.kind == super::ExprKind::Empty,
            kind => matches!(kind, FormulaKind::Bind(_)),
        }
    }

    /// Visits the formula's own expressions in the order of evaluation, not those of inner ones.
    pub fn expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr, Role)) {
        visit_expressions!(&self.kind, visit, sides, expressions);
    }

    pub fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr, Role)) {
        visit_expressions!(&mut self.kind, visit, sides_mut, expressions_mut, mut);
    }

    /// Rewrites every part of the formula's own expressions, inner parts first.
    pub fn rewrite_parts(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.expressions_mut(&mut |expression, _| expression.rewrite(visit));
    }

    /// Puts `new` for each part of the formula's own expressions that is written as `old`.
    pub fn replace(&mut self, old: &Expr, new: &Expr) {
        self.expressions_mut(&mut |expression, _| expression.replace(old, new));
    }

    /// Gives a position to each part that has none, as in a routine that is linked in.
    pub fn place_at(&mut self, span: Span) {
        let place = |own: &mut Span| {
            if *own == Span::NONE {
                *own = span;
            }
        };
        self.walk_mut(&mut |formula| {
            place(&mut formula.span);
            formula.rewrite_parts(&mut |part| place(&mut part.span));
        });
    }

    /// Visits the formula, then those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        let descend = |inner: &'a Self| inner.walk(visit);
        match &self.kind {
            FormulaKind::Predicate { upper, lower, .. } => {
                upper.iter().chain(lower).for_each(descend);
            }
            FormulaKind::Loop(header) => header.exit.iter().for_each(descend),
            FormulaKind::Replace(replace) => replace.exit.iter().for_each(descend),
            _ => {}
        }
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        let descend = |inner: &mut Self| inner.walk_mut(visit);
        match &mut self.kind {
            FormulaKind::Predicate { upper, lower, .. } => {
                upper.iter_mut().chain(lower).for_each(descend);
            }
            FormulaKind::Loop(header) => header.exit.iter_mut().for_each(descend),
            FormulaKind::Replace(replace) => replace.exit.iter_mut().for_each(descend),
            _ => {}
        }
    }
}
