//! Replacement (Yushchenko, chapter I §4), which is defined by copying text.
//!
//! Each `З` becomes a copy of its scope, with the sides put in and with labels of its own. A jump
//! stays in the innermost copy that has its label, and otherwise returns to the unchanged text.

mod scopes;
mod substitute;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use self::substitute::{Budget, Substitutions};
use super::{
    Expr, Formula, FormulaKind, Item, Label, Line, LineLabels, Mark, Name, Names, Outline, Program,
    Relation, Replace, Target, validate,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

impl Program {
    pub fn has_replacement(&self) -> bool {
        let mut lasts = self.lines.iter().filter_map(|line| line.formulas.last());
        lasts.any(|formula| matches!(formula.kind, FormulaKind::Replace(_)))
    }
}

/// Removes every replacement from a program that is otherwise valid, and relative jumps with them.
pub fn expand_replacements(program: &mut Program) -> Result<(), Diagnostic> {
    let line_labels = LineLabels::add_to(program)?;
    let implied_ends = scopes::mark_ends(program)?;
    let mut names = program.names.clone();
    let outline = Outline::of(program)?;
    let mut expansion = Expansion {
        outline: &outline,
        line_labels,
        implied_ends,
        taken: program.taken_labels().into_iter().collect(),
        variable: program.variable_names(),
        names: &mut names,
        copies: Vec::new(),
        lines: Vec::new(),
        budget: Budget::default(),
        detours: Vec::new(),
    };
    expansion.text(0..outline.items.len())?;
    (program.lines, program.names) = (expansion.lines, names);
    validate(program)
        .map_err(|mut errors| errors.swap_remove(0).with_note("this is after replacement"))
}

struct Expansion<'a> {
    outline: &'a Outline<'a>,
    line_labels: LineLabels,
    /// By line, where the scope of a `З` that names none ends.
    implied_ends: FxHashMap<usize, Label>,
    taken: FxHashSet<Label>,
    variable: FxHashSet<Name>,
    names: &'a mut Names,
    /// The copies that are being written, outermost first.
    copies: Vec<Replica>,
    lines: Vec<Line>,
    budget: Budget,
    /// The computed jumps of the line in hand, each behind the label that stands in for it.
    detours: Vec<(Label, Target, Span)>,
}

struct Replica {
    formula: Span,
    items: Range<usize>,
    substitutions: Substitutions,
    /// Its own label for each of the scope's, and for the one that ends the scope.
    labels: FxHashMap<Label, Label>,
    /// Those of the scope's labels that a computed jump may reach.
    taken: Vec<Label>,
}

impl Expansion<'_> {
    fn text(&mut self, items: Range<usize>) -> Result<(), Diagnostic> {
        let mut current = None;
        for item in items {
            let line = self.outline.line_of(item);
            if current.replace(line) != Some(line) {
                self.write_detours()?;
                let comments = &self.outline.program.lines[line].comments;
                let comments =
                    if self.copies.is_empty() { comments.clone() } else { Default::default() };
                self.lines.push(Line { comments, ..Line::default() });
            }
            match self.outline.items[item] {
                Item::Mark(mark) => {
                    let label = self.renamed(mark.label);
                    self.last_line().labels.push(Mark { label, ..mark });
                }
                Item::Formula(formula) => {
                    let formula = self.substituted(formula)?;
                    match formula.kind {
                        FormulaKind::Replace(replace) => self.copy(*replace, item, formula.span)?,
                        _ => self.write(formula, line)?,
                    }
                }
            }
        }
        self.write_detours()
    }

    fn last_line(&mut self) -> &mut Line {
        self.lines.last_mut().expect("a line is begun before anything is written")
    }

    /// A formula as every replacement whose scope holds the copy in hand leaves it.
    fn substituted(&mut self, formula: &Formula) -> Result<Formula, Diagnostic> {
        let mut formula = formula.clone();
        let Some(Replica { items, .. }) = self.copies.last() else { return Ok(formula) };
        for copy in
            self.copies.iter().filter(|c| c.items.start <= items.start && items.end <= c.items.end)
        {
            copy.substitutions.apply(&mut formula, &mut self.budget, copy.formula)?;
        }
        Ok(formula)
    }

    fn copy(&mut self, replace: Replace, item: usize, span: Span) -> Result<(), Diagnostic> {
        let line = self.outline.line_of(item);
        let (items, end) = self.scope(&replace, item, span)?;
        self.budget.spend(items.len(), span)?;
        let marks = self.outline.items[items.clone()].iter().filter_map(Item::label);
        let labels: Vec<_> = marks.chain([end]).collect();
        let copy = Replica {
            formula: span,
            items: items.clone(),
            substitutions: Substitutions::new(replace.substitutions, self.names, span)?,
            labels: labels
                .iter()
                .map(|&label| (label, Label::Name(self.fresh_like(label))))
                .collect(),
            taken: labels.into_iter().filter(|label| self.taken.contains(label)).collect(),
        };
        // The jump keeps the labels of the `З` from becoming those of a loop or subprogram in the copy.
        let (first, last) = (Label::Name(self.names.fresh("replaced")), copy.labels[&end]);
        self.last_line().formulas.push(Formula::jump(first, span));
        self.write_detours()?;
        self.new_line(Some(first), None, span);
        self.copies.push(copy);
        self.text(items)?;
        self.copies.pop();
        self.new_line(Some(last), None, span);
        let past_unchanged = replace.scope.is_none().then(|| Formula::jump(end, span));
        replace.exit.or(past_unchanged).map_or(Ok(()), |exit| self.write(exit, line))
    }

    /// The items to copy, and the label that follows them.
    fn scope(
        &self,
        replace: &Replace,
        item: usize,
        span: Span,
    ) -> Result<(Range<usize>, Label), Diagnostic> {
        let error = |message: &str| Err(Diagnostic::error(span, message));
        let position = |label| self.outline.position(label).unwrap_or_default();
        let (start, end) = match replace.scope {
            Some((first, end)) => (position(first), end),
            None => (item + 1, self.implied_ends[&self.outline.line_of(item)]),
        };
        let items = start..position(end);
        if items.is_empty() && (replace.scope.is_none() || start > items.end) {
            error("the scope of this replacement ends before it starts")
        } else if items.contains(&item) || self.copies.iter().any(|copy| copy.formula == span) {
            error("this replacement lies in its own scope")
        } else if self.copies.len() == limits::NESTING {
            error(&format!("replacements nest more than {} deep here", limits::NESTING))
        } else {
            Ok((items, end))
        }
    }

    fn fresh_like(&mut self, label: Label) -> Name {
        match label {
            Label::Name(name) => self.names.fresh_like(name),
            Label::Number(_) => self.names.fresh("line"),
        }
    }

    fn renamed(&self, label: Label) -> Label {
        self.copies.iter().rev().find_map(|copy| copy.labels.get(&label).copied()).unwrap_or(label)
    }

    fn aim_target(&self, target: &mut Target) {
        target.settle(&self.variable, |label| self.outline.position(label).is_some());
        if let Target::Label(label) = target {
            *label = self.renamed(*label);
        }
    }

    /// Writes the formula, with its jumps, calls and scope aimed at the copies.
    fn write(&mut self, mut formula: Formula, line: usize) -> Result<(), Diagnostic> {
        if let FormulaKind::Loop(header) = &mut formula.kind {
            if let (Some(copy), Some(end)) = (self.copies.last(), header.end)
                && !copy.labels.contains_key(&end)
            {
                let error =
                    Diagnostic::error(copy.formula, "this scope ends inside a loop that it starts");
                return Err(error.with_related(formula.span, "the loop"));
            }
            header.end = header.end.map(|end| self.renamed(end));
        }
        let mut detours = Vec::new();
        formula.walk_mut(&mut |inner| {
            self.line_labels.resolve(inner, line);
            if let FormulaKind::Jump(target) | FormulaKind::Call { callee: target, .. } =
                &mut inner.kind
            {
                self.aim_target(target);
            }
            if let FormulaKind::Jump(target @ Target::Computed(_)) = &mut inner.kind
                && self.copies.iter().any(|copy| !copy.taken.is_empty())
            {
                let label = Label::Name(self.names.fresh("switch"));
                detours.push((label, std::mem::replace(target, Target::Label(label)), inner.span));
            }
        });
        self.last_line().formulas.push(formula);
        self.detours.append(&mut detours);
        Ok(())
    }

    /// Writes out the computed jumps of a line, each looking for its label in the copies first.
    ///
    /// They stay beside their line, since the loops around it give meaning to names and labels.
    fn write_detours(&mut self) -> Result<(), Diagnostic> {
        let Some(&(_, _, span)) = self.detours.first() else { return Ok(()) };
        let (past, cell) = (Label::Name(self.names.fresh("past")), self.names.fresh("r"));
        let taken: Vec<_> = self.copies.iter().flat_map(|copy| &copy.taken).copied().collect();
        self.new_line(None, Some(Formula::jump(past, span)), span);
        for (label, target, span) in std::mem::take(&mut self.detours) {
            let Target::Computed(value) = target else { continue };
            self.budget.spend(4 * taken.len(), span)?;
            self.new_line(Some(label), Some(Formula::assign(value, cell, span)), span);
            for &label in &taken {
                let (held, value) = (Expr::cell(cell, span), label.to_expression(self.names, span));
                let branch =
                    Formula::branch(held, Relation::Equal, value, self.renamed(label), span);
                self.new_line(None, Some(branch), span);
            }
            let elsewhere = FormulaKind::Jump(Target::Computed(Expr::cell(cell, span)));
            self.new_line(None, Some(Formula::new(elsewhere, span)), span);
        }
        self.new_line(Some(past), None, span);
        Ok(())
    }

    fn new_line(&mut self, label: Option<Label>, formula: Option<Formula>, span: Span) {
        let labels = label.map(|label| Mark { label, span }).into_iter().collect();
        self.lines.push(Line {
            labels,
            formulas: formula.into_iter().collect(),
            ..Line::default()
        });
    }
}
