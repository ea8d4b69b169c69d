//! From steps back to the lines of a program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Source, StepKind, Steps, Term, Variable};
use crate::address::program::{
    Comments, Expr, ExprKind, Formula, FormulaKind, Name, Names, Program, Target,
};
use crate::passes::code::analysis::infer::Facts;
use crate::passes::writer::Writer;

impl Steps {
    /// Replaces the lines of the program that these steps were read from. Each send gets a comment
    /// that says what it sends.
    pub fn write(mut self, facts: &Facts, program: &mut Program) {
        program.names = self.mapping.symbols.names.clone();
        let cells = self.cells(facts, &mut program.names);
        let mut writer = Writer::new(&mut program.names);
        // Each is made once, since a link cell has both a send and a kind for every call.
        let mut descriptions = FxHashMap::default();
        for step in std::mem::take(&mut self.all) {
            let span = step.span;
            let place = |term| match term {
                Term::Variable(variable) => Expr::name(cells[variable], span),
                Term::Memory(place) => Expr::of_value(place.address(), span),
                Term::Literal(value) => Expr::of_value(value, span),
            };
            let value = |term| match term {
                Term::Literal(_) => place(term),
                _ => place(term).contents(),
            };
            let formula = match step.kind {
                StepKind::Mark(label) => {
                    writer.label(label, span);
                    continue;
                }
                StepKind::Assign { source, to } => {
                    let sent = match source {
                        Source::Initial(_) => continue,
                        Source::Copy(term) => value(term),
                        Source::Load(address) => value(address).contents(),
                        Source::Unary(function, x) => Expr::unary(function, value(x), span),
                        Source::Binary(x, operator, y) => {
                            let mut result = Expr::binary(value(x), operator, value(y), span);
                            if let ExprKind::Binary { circled, .. } = &mut result.kind {
                                *circled = operator.circled().is_some()
                                    && !facts.kinds(to).may_be_number();
                            }
                            result
                        }
                    };
                    let home = if let Term::Memory(cell) = to { cell.sequence } else { None };
                    let description = descriptions.entry((to.variable(), home));
                    let describe = || facts.kinds(to).describe(writer.names);
                    let beside = Some(description.or_insert_with(describe).clone());
                    writer.comments(Comments { beside, ..Comments::default() });
                    Formula::send(sent, place(to), span)
                }
                StepKind::Store { value: sent, address } => {
                    Formula::send(value(sent), value(address), span)
                }
                StepKind::Jump(label) => Formula::jump(label, span),
                StepKind::Branch { left, relation, right, target } => {
                    Formula::branch(value(left), relation, value(right), target, span)
                }
                StepKind::JumpTo { value: target, .. } => {
                    // Without a stroke it would read back as a label, which may not exist.
                    let target = match target {
                        Term::Literal(_) => writer.hold(value(target)),
                        _ => value(target),
                    };
                    Formula::new(FormulaKind::Jump(Target::Computed(target)), span)
                }
                StepKind::Print(term, manner) => match manner.device() {
                    Some(device) => Formula::assign(value(term), device.name(), span),
                    None => Formula::new(FormulaKind::Print(value(term)), span),
                },
                // It is the last step, and the end of the text stops a run too.
                StepKind::Stop(_) if writer.waiting_labels().is_empty() => continue,
                StepKind::Stop(_) => Formula::new(FormulaKind::Stop, span),
                StepKind::Fail(_) => unreachable!("only a routine has such a step"),
            };
            writer.formula(formula);
        }
        program.lines = writer.finish();
    }

    /// A cell for each variable. The webs of one cell keep it, unless their representations differ.
    fn cells(&self, facts: &Facts, names: &mut Names) -> Vec<Name> {
        let key = |variable: Variable| {
            Some((*self.owners.get(&variable)?, facts.representation(Term::Variable(variable))))
        };
        // The header speaks of these by their names.
        let mut cells = FxHashMap::default();
        for step in &self.all {
            let terms = match &step.kind {
                StepKind::Assign { source: Source::Initial(_), to } => std::slice::from_ref(to),
                StepKind::Stop(results) => results,
                _ => continue,
            };
            let keys = terms.iter().filter_map(|term| key(term.variable()?));
            cells.extend(keys.map(|key| (key, key.0)));
        }
        let mut taken: FxHashSet<_> = cells.values().copied().collect();
        let cell = |variable| match key(variable) {
            Some(key @ (owner, _)) => *cells.entry(key).or_insert_with(|| {
                if taken.insert(owner) { owner } else { names.fresh_like(owner) }
            }),
            None => names.fresh("r"),
        };
        self.variables().map(cell).collect()
    }
}
