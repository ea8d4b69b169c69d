//! Prints labels and formulas.

use super::Printer;
use crate::address::program::{
    Binding, Expr, ExprKind, Formula, FormulaKind, Function, Joint, Label, Loop, LoopSet, Operator,
    Parameter, Replace, Segment, SegmentKind, Substitution, Target, Until,
};

impl Printer<'_> {
    pub(super) fn label(&mut self, label: Label) {
        match label {
            Label::Name(name) => self.name(name),
            Label::Number(number) => self.put(&number.to_string()),
        }
    }

    pub(super) fn formulas(&mut self, formulas: &[Formula]) {
        let mut before: Option<&FormulaKind> = None;
        for formula in formulas {
            // A pass may have changed either neighbour, so each short form is checked anew.
            self.put(match (before, formula.joint) {
                (None, _) => "",
                (Some(FormulaKind::Call { .. }), Joint::Space) if formula.is_transfer() => " ",
                (_, Joint::Comma) => ", ",
                _ => "; ",
            });
            match (before, &formula.kind) {
                (
                    Some(FormulaKind::Send { value: repeated, .. }),
                    FormulaKind::Send { value, address, ditto: true },
                ) if value == repeated => {
                    self.sign("⇒ ", "=> ");
                    self.expression(address);
                }
                _ => self.formula(formula),
            }
            before = Some(&formula.kind);
        }
    }

    pub(super) fn formula(&mut self, formula: &Formula) {
        match &formula.kind {
            FormulaKind::Send { value, address, .. } => {
                self.expression(value);
                self.sign(" ⇒ ", " => ");
                self.operand(address, Binding::Compose);
            }
            FormulaKind::Exchange(left, right) => self.arrow(left, (" ⇔ ", " <=> "), right),
            FormulaKind::Print(value) => {
                self.sign("Пч ", "print ");
                self.expression(value);
            }
            FormulaKind::Jump(target) => self.target(target),
            FormulaKind::Relative(distance) => {
                self.sign("⇓ ", "Rel ");
                self.expression(distance);
            }
            FormulaKind::Stop => self.put("!"),
            FormulaKind::Return => self.sign("Я", "Ret"),
            FormulaKind::Predicate { .. } => self.predicate(formula, false),
            FormulaKind::Call { callee, arguments } => {
                self.sign("П ", "Pg ");
                self.target(callee);
                self.enclosed(" {", "}", |printer| printer.list(arguments, ", ", Self::expression));
            }
            FormulaKind::Bind(name) => {
                self.sign("∅ → ", "Nil -> ");
                self.name(*name);
            }
            FormulaKind::Loop(header) => self.cycle(header),
            FormulaKind::Replace(replace) => self.replace(replace),
        }
    }

    fn arrow(&mut self, left: &Expr, (book, ascii): (&str, &str), right: &Expr) {
        self.expression(left);
        self.sign(book, ascii);
        self.expression(right);
    }

    fn target(&mut self, target: &Target) {
        match target {
            Target::Label(label) => self.label(*label),
            Target::Computed(expression) => self.expression(expression),
        }
    }

    /// `closed` puts `↓` even before an empty lower side, lest this predicate take an outer one's.
    fn predicate(&mut self, formula: &Formula, closed: bool) {
        let FormulaKind::Predicate { condition, upper, lower } = &formula.kind else {
            return self.formula(formula);
        };
        self.condition(condition);
        let has_lower = closed || !lower.is_empty();
        self.side(upper, has_lower);
        if has_lower {
            self.sign(" ↓", " |");
            self.side(lower, closed);
        }
    }

    fn side(&mut self, formulas: &[Formula], closed: bool) {
        let Some((last, others)) = formulas.split_last() else { return };
        self.put(" ");
        if !matches!(last.kind, FormulaKind::Predicate { .. }) {
            return self.formulas(formulas);
        }
        self.formulas(others);
        if !others.is_empty() {
            self.put(if last.joint == Joint::Comma { ", " } else { "; " });
        }
        self.predicate(last, closed);
    }

    fn cycle(&mut self, header: &Loop) {
        self.sign("Ц", "L");
        self.enclosed("{", "}", |printer| printer.list(&header.sets, "; ", Self::set));
        if let Some(end) = header.end {
            self.put(" ");
            self.label(end);
        }
        self.exit(header.exit.as_ref());
    }

    fn exit(&mut self, exit: Option<&Formula>) {
        if let Some(exit) = exit {
            self.put(", ");
            self.formula(exit);
        }
    }

    fn set(&mut self, set: &LoopSet) {
        self.list(&set.segments, "; ", Self::segment);
        match &set.parameter {
            Parameter::Cell(address) => {
                self.sign(" ⇒ ", " => ");
                self.expression(address);
            }
            Parameter::Bare(name) => {
                self.sign(" → ", " -> ");
                self.name(*name);
            }
        }
    }

    fn segment(&mut self, Segment { first, kind }: &Segment) {
        let is = |expression: &Expr, whole| *expression == Expr::whole(whole, first.span);
        match kind {
            SegmentKind::Single => match &first.kind {
                // `-(a + b)` alone would count down.
                ExprKind::Unary(Function::Negate, operand) if !operand.is_cell() => {
                    let minus_one = Expr::whole(-1, first.span);
                    let operand = (**operand).clone();
                    self.expression(&Expr::binary(
                        minus_one,
                        Operator::Multiply,
                        operand,
                        first.span,
                    ));
                }
                _ => self.expression(first),
            },
            SegmentKind::Stepping { step, until: Until::Past(last), short: true }
                if is(first, 1) && is(step, 1) =>
            {
                self.bracketed(last, true);
            }
            SegmentKind::Stepping { step, until: Until::Past(last), short: true }
                if is(step, -1) && is(last, 0) =>
            {
                self.enclosed("-(", ")", |printer| printer.expression(first));
            }
            SegmentKind::Stepping { step, until, .. } => {
                self.stepping(first, step);
                match until {
                    Until::Endless => {}
                    Until::Past(last) => self.enclosed(" ", "", |printer| printer.expression(last)),
                    Until::Fails(test) => self.enclosed(" ", "", |printer| printer.condition(test)),
                }
            }
            SegmentKind::Following { next, condition } => {
                self.arrow(first, (", ", ", "), next);
                if let Some(condition) = condition {
                    self.put(", ");
                    self.condition(condition);
                }
            }
        }
    }

    fn replace(&mut self, replace: &Replace) {
        const ARROW: (&str, &str) = (" → ", " -> ");
        self.sign("З{", "R{");
        self.list(&replace.substitutions, ", ", |printer, substitution| match substitution {
            Substitution::Expression(old, new) => printer.arrow(old, ARROW, new),
            Substitution::Sign(old, new) => {
                printer.spelled(old.spellings());
                printer.sign(ARROW.0, ARROW.1);
                printer.spelled(new.spellings());
            }
        });
        self.put("}");
        if let Some((first, end)) = replace.scope {
            self.put(" ");
            self.list(&[first, end], ", ", |printer, label| printer.label(*label));
        }
        self.exit(replace.exit.as_ref());
    }
}
