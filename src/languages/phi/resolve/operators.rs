//! Labels and operators.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolver, all, bits, regions, warnings};
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;
use crate::languages::phi::model::{
    Action, Algorithm, Branch, Check, Entry, Function, Operator, Slice, State, StateId,
};
use crate::languages::phi::syntax::tree::{self, Name, Variable};

/// An algorithm whose operators are being resolved.
struct Body<'f> {
    written: &'f [tree::Operator],
    /// For each operator, its state.
    states: Vec<StateId>,
    /// The check that an operator begins.
    check_of: FxHashMap<usize, usize>,
    checks: Vec<Check>,
}

impl<'f> Resolver<'f> {
    pub(super) fn algorithm(&mut self, written: &'f tree::Algorithm) -> Option<Algorithm> {
        self.declare_labels(written);
        let mut states = self.states(written);
        let numbered = states.iter().enumerate();
        let begins = written.operators.iter().enumerate();
        let begins = begins.filter(|(_, it)| matches!(it.action, tree::Action::BeginCheck(_)));
        let mut body = Body {
            written: &written.operators,
            states: numbered.flat_map(|(id, it)| it.operators.clone().map(move |_| id)).collect(),
            check_of: begins.map(|(index, _)| index).zip(0..).collect(),
            checks: Vec::new(),
        };
        let entries = self.externals(&written.externals, &body);
        let start = written.start.as_ref().and_then(|start| self.start(start));
        let operators: Vec<_> =
            (0..body.written.len()).map(|at| self.operator(at, &mut body)).collect();
        let block_exits = all(written.block_exits.iter().map(|label| self.labelled(label)));
        states.iter().for_each(|state| self.check_group(&operators[state.operators.clone()]));
        self.check_stop(written)?;
        let operators: Vec<_> = operators.into_iter().collect::<Option<_>>()?;
        states.iter_mut().for_each(|state| state.caption = caption(state, &operators));
        let mut algorithm = Algorithm {
            start: start?,
            operators,
            states,
            checks: body.checks,
            entries: entries?,
            block_exits: block_exits?,
            span: written.span,
        };
        self.found.extend(regions::mark(&mut algorithm).err());
        self.warnings.extend(warnings::of(&algorithm, written));
        Some(algorithm)
    }

    fn declare_labels(&mut self, written: &'f tree::Algorithm) {
        for (index, operator) in written.operators.iter().enumerate() {
            let Some(label) = &operator.label else { continue };
            let first = *self.scope.labels.entry(&label.key).or_insert(index);
            if first != index {
                let error =
                    Diagnostic::error(label.span, format!("`{label}` labels two operators"));
                self.found
                    .push(error.with_related(written.operators[first].span, "the first of them"));
            }
        }
    }

    fn check_stop(&mut self, written: &tree::Algorithm) -> Option<()> {
        let Some((last, others)) = written.operators.split_last() else {
            return self.error(written.span, "this algorithm has no operators");
        };
        for early in others.iter().filter(|it| matches!(it.action, tree::Action::Stop)) {
            let error = Diagnostic::error(early.span, "`СТОП` stands only once, at the end");
            self.found.push(error.with_help("give the last `СТОП` a label, and jump to it"));
        }
        match last.action {
            tree::Action::Stop => Some(()),
            tree::Action::Damaged => None,
            _ => self.error(last.span, "expected `; СТОП` after the last operator"),
        }
    }

    fn start(&mut self, written: &'f Variable) -> Option<Slice> {
        match self.field(written)?.slice {
            slice @ Slice { width: 1, .. } => Some(slice),
            Slice { width, .. } => self.error(
                written.span,
                format!("a start signal has 1 bit, and `{written}` has {width}"),
            ),
        }
    }

    /// A label that marks an operator is an input label, and any other is an output label.
    fn externals(&mut self, labels: &'f [Name], body: &Body) -> Option<Vec<Entry>> {
        let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
        for label in labels.iter().filter(|label| seen.insert(&label.key)) {
            let signal = *self.signals.entry(&label.key).or_insert_with(|| {
                self.model.signals.push(label.to_string());
                self.model.signals.len() - 1
            });
            if self.scope.labels.contains_key(label.key.as_str()) {
                entries.push(self.target(label, body).map(|state| Entry { signal, state }));
            } else {
                self.scope.output_labels.insert(&label.key, signal);
            }
        }
        entries.into_iter().collect()
    }

    fn operator(&mut self, index: usize, body: &mut Body<'f>) -> Option<Operator> {
        let written = &body.written[index];
        let label = written.label.as_ref().map(Name::to_string);
        let action = match &written.action {
            tree::Action::Transfer(source, destinations) => self.transfer(source, destinations)?,
            tree::Action::Clear(to) => Action::Clear(all(to.iter().map(|it| self.field(it)))?),
            tree::Action::Jump(label) => match self.scope.output_labels.get(label.key.as_str()) {
                Some(&signal) => Action::Request(signal),
                None => Action::Jump(self.target(label, body)?),
            },
            tree::Action::Branch(branch) => Action::Branch(self.branch(branch, body)?),
            tree::Action::BeginCheck(branch) => {
                let branch = self.branch(branch, body);
                let label = label
                    .clone()
                    .or_else(|| self.error(written.span, "a continuous check needs a label"));
                let (label, branch) = label.zip(branch)?;
                body.checks.push(Check { label, branch, operator: index });
                Action::BeginCheck(body.check_of[&index])
            }
            tree::Action::EndCheck(label) => {
                let begin = self.labelled(label)?;
                Action::EndCheck(match (body.check_of.get(&begin), &body.written[begin].action) {
                    (Some(&check), _) => check,
                    (None, tree::Action::Damaged) => return None,
                    _ => {
                        return self
                            .error(label.span, format!("`{label}` labels no continuous check"));
                    }
                })
            }
            tree::Action::Stop => Action::Stop,
            tree::Action::Damaged => return None,
        };
        let (text, state) = (written.action.to_string(), body.states[index]);
        Some(Operator { label, action, text, state, span: written.span })
    }

    fn transfer(
        &mut self,
        written: &'f tree::Source,
        destinations: &'f [Variable],
    ) -> Option<Action> {
        let fields: Vec<_> = destinations.iter().map(|variable| self.field(variable)).collect();
        let wanted = fields.iter().flatten().next().map(|field| field.slice.width);
        let source = self.source(written, wanted)?;
        if let Some(field) = fields.iter().flatten().find(|it| it.slice.width != source.width) {
            let (name, has, gets) = (&field.name, bits(field.slice.width), source.width);
            let message = format!("widths differ: `{name}` has {has}, and `{written}` has {gets}");
            return self.error(field.span, message);
        }
        Some(Action::Transfer(source, all(fields.into_iter())?))
    }

    fn branch(&mut self, written: &'f tree::Branch, body: &Body) -> Option<Branch> {
        let labels = written.targets.len();
        let targets = all(written.targets.iter().map(|label| self.target(label, body)));
        // Two labels suit one bit as well as two.
        let wanted = (3..=limits::PHI_BITS as usize).contains(&labels).then_some(labels as u32);
        let source = self.source(&written.source, wanted)?;
        if let Function::Write(_) = source.function {
            return self.error(source.span, "only a transfer can write to a memory");
        }
        let needed = source.width.max(2) as usize;
        if labels != needed {
            let (text, has) = (&written.source, bits(source.width));
            let span = written.targets[0].span.to(written.targets[labels - 1].span);
            return self.error(
                span,
                format!("`{text}` has {has}, and so takes {needed} labels, not {labels}"),
            );
        }
        Some(Branch { source, text: written.source.to_string(), targets: targets? })
    }

    fn target(&mut self, label: &Name, body: &Body) -> Option<StateId> {
        let index = self.labelled(label)?;
        if body.states[..index].last() == Some(&body.states[index]) {
            let message = format!("`{label}` is in the middle of simultaneous operators");
            return self.fail(
                Diagnostic::error(label.span, message).with_help("jump to the first of them"),
            );
        }
        Some(body.states[index])
    }

    /// The operator that a label marks.
    pub(super) fn labelled(&mut self, label: &Name) -> Option<usize> {
        let error = || Diagnostic::error(label.span, format!("no operator is labelled `{label}`"));
        match self.scope.labels.get(label.key.as_str()) {
            Some(&index) => Some(index),
            None if self.is_damaged(label) => None,
            None if self.scope.output_labels.contains_key(label.key.as_str()) => {
                self.fail(error().with_note("it is an output label, which only `НА` can name"))
            }
            None => self.fail(
                error().with_note("a label of another algorithm is listed in `ВНЕШНИЕ МЕТКИ`"),
            ),
        }
    }
}

fn caption(state: &State, operators: &[Operator]) -> String {
    let texts = state.operators.clone().map(|index| operators[index].numbered(index));
    texts.collect::<Vec<_>>().join("; ")
}
