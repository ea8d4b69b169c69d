//! The one program type that every front end makes and every pass rewrites.

mod arithmetic;
mod assumption;
mod expression;
mod flow;
mod forms;
mod formula;
mod header;
mod labels;
mod mapping;
mod names;
mod operation;
mod outline;
mod pointers;
mod relative;
mod rename;
mod replacement;
mod shape;
mod style;
mod tables;
mod validate;
mod value;

pub use arithmetic::Fault;
pub use assumption::{Assumed, Assumption, Cells, Held, Premise, Property};
pub use expression::{Condition, Expr, ExprKind, Search};
pub use flow::Flow;
pub use forms::Form;
pub use formula::{
    Formula, FormulaKind, Joint, Label, Loop, LoopSet, Parameter, Replace, Role, Segment,
    SegmentKind, Substitution, Target, Until,
};
pub use header::{Array, Bounds, Declaration, DeclarationKind, Header, Layout, Promise};
pub use labels::NamesAsValues;
pub use mapping::{
    Extent, Mapping, Offsets, Place, ResultCells, ResultRow, Sequence, TRANSLATE_AGAIN,
    broken_assumptions,
};
pub use names::{Device, Name, Names};
pub use operation::{Binding, Function, Operation, Operator, Relation, spelled};
pub use outline::{Item, Outline, ScopeId, arity, prologue};
pub use pointers::{computes_concrete_addresses, has_name, pointers};
pub use relative::LineLabels;
pub use replacement::expand_replacements;
pub use shape::Shape;
pub use style::{Style, evident_promise, is_operand, structure_errors, style_errors, work_names};
pub use tables::{LabelMap, NameSet};
pub use validate::{
    closest, expression_errors, header_line_below_formulas, label_errors, no_such_line,
    unknown_label, validate, wrong_arity,
};
pub use value::{Base, Symbols, Value};

pub use crate::base::number::Number;

use crate::base::diagnostics::Span;

/// A header and the lines that follow it.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub names: Names,
    pub header: Header,
    pub lines: Vec<Line>,
    /// Comments below the last line.
    pub closing: Vec<Trivia>,
}

/// Labels, then formulas. At least one of the two is there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub labels: Vec<Mark>,
    pub formulas: Vec<Formula>,
    pub comments: Comments,
}

impl Line {
    /// Whether a rewrite has left it neither a label nor a formula.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty() && self.formulas.is_empty()
    }
}

/// A label where it marks a line.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub label: Label,
    pub span: Span,
}

impl PartialEq for Mark {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

/// The comments that belong to a line, without their delimiters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Comments {
    pub above: Vec<Trivia>,
    pub beside: Option<String>,
}

/// A line of text that means nothing to a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trivia {
    Blank,
    Comment(String),
}

impl Program {
    /// Visits every formula, those inside predicates and the exits of loops too.
    pub fn walk_formulas<'a>(&'a self, visit: &mut impl FnMut(&'a Formula)) {
        for formula in self.lines.iter().flat_map(|line| &line.formulas) {
            formula.walk(visit);
        }
    }

    /// As [`Self::walk_formulas`], for changes in place.
    pub fn walk_formulas_mut(&mut self, visit: &mut impl FnMut(&mut Formula)) {
        for formula in self.lines.iter_mut().flat_map(|line| &mut line.formulas) {
            formula.walk_mut(visit);
        }
    }

    /// Puts a jump in the place of every stop.
    pub fn replace_stops(&mut self, label: Label) {
        self.walk_formulas_mut(&mut |formula| {
            if formula.kind == FormulaKind::Stop {
                formula.kind = FormulaKind::Jump(label.into());
            }
        });
    }

    /// Visits every position, in the header too.
    pub fn spans_mut(&mut self, visit: &mut impl FnMut(&mut Span)) {
        for declaration in &mut self.header.declarations {
            visit(&mut declaration.span);
            declaration.kind.expressions_mut(&mut |e| e.rewrite(&mut |part| visit(&mut part.span)));
        }
        for line in &mut self.header.assumptions {
            visit(&mut line.span);
            line.assumption.expressions_mut(&mut |e| e.rewrite(&mut |part| visit(&mut part.span)));
        }
        self.lines
            .iter_mut()
            .flat_map(|line| &mut line.labels)
            .for_each(|mark| visit(&mut mark.span));
        self.walk_formulas_mut(&mut |formula| {
            visit(&mut formula.span);
            formula.rewrite_parts(&mut |part| visit(&mut part.span));
        });
    }

    /// Visits every expression of the lines, and every part of each.
    pub fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.walk_formulas(&mut |formula| formula.expressions(&mut |e, _| e.walk(visit)));
    }

    /// Rewrites every part of every expression of the lines, inner parts first.
    pub fn rewrite_parts(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.walk_formulas_mut(&mut |formula| formula.rewrite_parts(visit));
    }

    /// Where the text first reads the input.
    pub fn first_input(&self) -> Option<Span> {
        let mut first = None;
        self.walk_expressions(&mut |part| first = first.or(part.input_device().map(|_| part.span)));
        first
    }

    /// Every label, with the index of the line that it marks.
    pub fn marks(&self) -> impl Iterator<Item = (usize, &Mark)> {
        let lines = self.lines.iter().enumerate();
        lines.flat_map(|(index, line)| line.labels.iter().map(move |mark| (index, mark)))
    }
}
