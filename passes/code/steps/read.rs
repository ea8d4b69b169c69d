//! From the lines of a program to steps.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Source, Step, StepKind, Steps, Term, Variable};
use crate::address::program::{
    Device, Expr, ExprKind, Extent, Formula, FormulaKind, Function, Label, Mapping, Name, NameSet,
    Operator, Place, Program, Target, Value,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::analysis::{Data, private_cells};
use crate::passes::code::legend::Manner;
use crate::passes::lower::flatten_expressions::is_right_first;

type Checked<T = ()> = Result<T, Diagnostic>;

impl Steps {
    /// Takes lines of one send, print, jump or branch each, which do not read the input.
    pub fn read(program: &Program, mut mapping: Mapping) -> Checked<Self> {
        settle(&mut mapping);
        let exit = Label::Name(mapping.symbols.names.fresh("stop"));
        let private = private_cells(program, Data::Fixed(&mapping));
        let steps = Self {
            all: Vec::new(),
            variables: 0,
            owners: FxHashMap::default(),
            open_labels: open_labels(program, &private),
            mapping,
            short_sequences: [].into(),
        };
        let variables = FxHashMap::default();
        let mut reader = Reader { steps, variables, private, exit, span: Span::NONE };
        reader.header()?;
        reader.lines(program)?;
        Ok(reader.steps)
    }
}

/// Drops the data that later ones replace, and the zeros of an array that the data fill.
fn settle(mapping: &mut Mapping) {
    let mut filled = FxHashSet::default();
    mapping.cells.reverse();
    mapping.cells.retain(|cell| filled.insert(cell.0));
    mapping.cells.reverse();
    let mut counts = BTreeMap::new();
    for place in filled {
        *counts.entry(place.sequence).or_default() += 1;
    }
    for (&name, sequence) in &mut mapping.sequences {
        let count = counts.get(&Some(name)).copied().unwrap_or(0);
        sequence.zeroed &= sequence.extent != Extent::Cells(count);
    }
}

fn open_labels(program: &Program, private: &NameSet) -> Vec<Label> {
    let is_open = |label: &Label| match *label {
        Label::Name(name) => !private.contains(&name) || program.names[name].contains('∘'),
        Label::Number(_) => true,
    };
    program.marks().map(|(_, mark)| mark.label).filter(is_open).collect()
}

struct Reader {
    steps: Steps,
    variables: FxHashMap<Name, Variable>,
    private: NameSet,
    /// Marks the one stop.
    exit: Label,
    span: Span,
}

impl Reader {
    fn push(&mut self, kind: StepKind) {
        self.steps.all.push(Step { kind, span: self.span });
    }

    fn cell(&mut self, place: Place) -> Term {
        match place.sequence.filter(|name| self.private.contains(name)) {
            Some(name) => {
                let known = self.variables.get(&name).copied();
                let variable = known.unwrap_or_else(|| self.steps.fresh_variable());
                self.variables.insert(name, variable);
                self.steps.owners.insert(variable, name);
                Term::Variable(variable)
            }
            None => Term::Memory(place),
        }
    }

    fn header(&mut self) -> Checked {
        for (place, value, span) in std::mem::take(&mut self.steps.mapping.cells) {
            if matches!(value, Value::Address { base, .. } if base.name().is_none()) {
                return Err(Diagnostic::error(span, "a machine cannot start with a sum of names")
                    .with_help("compute it with a send, below the header"));
            }
            self.span = span;
            match self.cell(place) {
                Term::Memory(_) => self.steps.mapping.cells.push((place, value, span)),
                to => self.push(StepKind::Assign { source: Source::Initial(value), to }),
            }
        }
        Ok(())
    }

    fn lines(&mut self, program: &Program) -> Checked {
        let mut wanted: FxHashSet<_> = self.steps.open_labels.iter().copied().collect();
        program.walk_formulas(&mut |formula| wanted.extend(formula.as_jump()));
        for line in &program.lines {
            for mark in line.labels.iter().filter(|mark| wanted.contains(&mark.label)) {
                self.span = mark.span;
                self.push(StepKind::Mark(mark.label));
            }
            for formula in &line.formulas {
                // What a pass made up is blamed on the text before it.
                if formula.span != Span::NONE {
                    self.span = formula.span;
                }
                self.formula(formula)?;
            }
        }
        let origins: Vec<_> = self.steps.mapping.result_rows().map(|row| row.origin).collect();
        let results = origins.into_iter().map(|origin| self.cell(origin)).collect();
        let is_exit = |step: &Step| matches!(step.kind, StepKind::Jump(to) if to == self.exit);
        self.steps.all.pop_if(|last| is_exit(last));
        if self.steps.all.iter().any(is_exit) {
            self.push(StepKind::Mark(self.exit));
        }
        self.push(StepKind::Stop(results));
        Ok(())
    }

    fn formula(&mut self, formula: &Formula) -> Checked {
        let kind = match &formula.kind {
            FormulaKind::Send { value, address, .. } => self.send(value, address)?,
            FormulaKind::Print(value) => StepKind::Print(self.term(value)?, Manner::Line),
            FormulaKind::Jump(Target::Label(label)) => StepKind::Jump(*label),
            FormulaKind::Jump(Target::Computed(value)) => {
                StepKind::JumpTo { value: self.term(value)?, targets: None }
            }
            FormulaKind::Stop => StepKind::Jump(self.exit),
            _ => {
                let (left, relation, right, target) =
                    formula.as_branch().ok_or_else(|| not_lowered(formula.span))?;
                let (left, right) = self.terms(left, right)?;
                StepKind::Branch { left, relation, right, target }
            }
        };
        self.push(kind);
        Ok(())
    }

    fn send(&mut self, value: &Expr, address: &Expr) -> Checked<StepKind> {
        Ok(match (address.as_name().and_then(Name::device), self.direct_cell(address)) {
            (Some(Device::Write), _) => StepKind::Print(self.term(value)?, Manner::Text),
            (Some(Device::Char), _) => StepKind::Print(self.term(value)?, Manner::Character),
            (_, Some(to)) => StepKind::Assign { source: self.source(value)?, to },
            _ => {
                let (value, address) = self.terms(value, address)?;
                StepKind::Store { value, address }
            }
        })
    }

    /// Folds what is only spelling: a negative number, and `α ⊕ 2`.
    fn literal(&self, expression: &Expr) -> Option<Value> {
        Some(match &expression.kind {
            ExprKind::Number(number) => (*number).into(),
            ExprKind::Name(name) => self.steps.mapping.meaning(*name),
            ExprKind::Empty => Value::Empty,
            ExprKind::Operation(operation) => Value::Operation(*operation),
            ExprKind::Unary(Function::Negate, number) => match self.literal(number)? {
                Value::Whole(whole) => Value::Whole(whole.checked_neg()?),
                Value::Real(real) => Value::Real(-real),
                _ => return None,
            },
            ExprKind::Binary { operator: Operator::Add, left, right, .. } => {
                let Value::Whole(further) = self.literal(right)? else { return None };
                let Value::Address { base, offset } = self.literal(left)? else { return None };
                Value::Address { base, offset: offset.checked_add(further)? }
            }
            _ => return None,
        })
    }

    /// The cell at a literal address, if it is sure to exist.
    fn direct_cell(&mut self, address: &Expr) -> Option<Term> {
        let place = Place::of(self.literal(address)?)?;
        let extent = |name| self.steps.mapping.sequences.get(&name).map(|own| own.extent);
        let exists = place.sequence.is_none_or(|name| match extent(name) {
            Some(Extent::Cells(cells)) => place.offset < cells,
            Some(Extent::Growing) => true,
            None => place.offset == 0 && name.device().is_none(),
        });
        exists.then(|| self.cell(place))
    }

    fn terms(&mut self, left: &Expr, right: &Expr) -> Checked<(Term, Term)> {
        // A style may have swapped the operands, but not the order in which they are computed.
        let is_swapped = right.span < left.span;
        let goes_back =
            if is_swapped { !is_right_first(right, left) } else { is_right_first(left, right) };
        if goes_back {
            let right = self.term(right)?;
            return Ok((self.term(left)?, right));
        }
        Ok((self.term(left)?, self.term(right)?))
    }

    fn term(&mut self, expression: &Expr) -> Checked<Term> {
        let source = self.source(expression)?;
        if let Source::Copy(term) = source {
            return Ok(term);
        }
        let to = Term::Variable(self.steps.fresh_variable());
        let span = if expression.span == Span::NONE { self.span } else { expression.span };
        self.steps.all.push(Step { kind: StepKind::Assign { source, to }, span });
        Ok(to)
    }

    fn source(&mut self, expression: &Expr) -> Checked<Source> {
        if let Some(value) = self.literal(expression) {
            return Ok(Source::Copy(Term::Literal(value)));
        }
        Ok(match &expression.kind {
            ExprKind::Contents(address) => match self.direct_cell(address) {
                Some(cell) => Source::Copy(cell),
                None => Source::Load(self.term(address)?),
            },
            ExprKind::Unary(function, operand) => Source::Unary(*function, self.term(operand)?),
            ExprKind::Binary { operator, left, right, .. } => {
                let (left, right) = self.terms(left, right)?;
                Source::Binary(left, *operator, right)
            }
            _ => return Err(not_lowered(expression.span)),
        })
    }
}

fn not_lowered(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is in no machine style, so no machine code can be made from it")
}
