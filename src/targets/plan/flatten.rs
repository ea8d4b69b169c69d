//! From the lines of a program to steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::Input;
use super::steps::{Source, Step, StepKind, Term, Unit};
use super::{Machine, Reason};
use crate::address::program::{
    Device, Expr, ExprKind, Formula, FormulaKind, Label, Mapping, Name, Operator, Place, Program,
    Relation, Target, Value,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::targets::legend::Manner;

type Checked<T = ()> = Result<T, Diagnostic>;

/// Takes the lines of any machine style, and nested expressions too, which routines use.
pub fn flatten(
    program: &Program,
    mapping: &Mapping,
    machine: &Machine,
    input: &str,
) -> Checked<Unit> {
    let mut mapping = mapping.clone();
    super::own_limits::supply(&mut mapping, machine);
    let exit = Label::Name(mapping.symbols.names.fresh("stop"));
    let input = Input::tabulate(program, &mut mapping, input, machine.words)?;
    let in_memory = names_in_memory(program, &mapping);
    let open_labels = open_labels(program, &mapping, &in_memory);
    let mut flattener = Flattener {
        unit: Unit {
            steps: Vec::new(),
            variables: 0,
            owners: FxHashMap::default(),
            mapping,
            open_labels,
            short_sequences: [].into(),
        },
        variables: FxHashMap::default(),
        in_memory,
        input,
        exit,
        span: Span::NONE,
    };
    flattener.header()?;
    flattener.lines(program)?;
    Ok(flattener.unit)
}

/// The names that are used as values, which a stroke may therefore reach, or have several cells.
fn names_in_memory(program: &Program, mapping: &Mapping) -> FxHashSet<Name> {
    fn as_value(expression: &Expr, names: &mut FxHashSet<Name>) {
        names.extend(expression.as_name());
        if !expression.is_cell() {
            expression.operands(&mut |operand| as_value(operand, names));
        }
    }
    let mut names: FxHashSet<_> = mapping.sequences.keys().copied().collect();
    program.walk_formulas(&mut |formula| match &formula.kind {
        FormulaKind::Send { value, address, .. } if address.is_direct_address() => {
            as_value(value, &mut names);
        }
        _ => formula.expressions(&mut |expression, _| as_value(expression, &mut names)),
    });
    for (_, value, _) in &mapping.cells {
        if let Value::Address { base, .. } = value {
            names.extend(base.name());
        }
    }
    let filled = mapping.cells.iter().map(|cell| cell.0);
    let places = filled.chain(mapping.results.iter().map(|row| row.origin));
    names.extend(places.filter(|place| place.offset > 0).filter_map(|place| place.sequence));
    names
}

fn open_labels(program: &Program, mapping: &Mapping, values: &FxHashSet<Name>) -> Vec<Label> {
    let is_open = |label: &Label| match *label {
        Label::Name(name) => values.contains(&name) || mapping.symbols.names[name].contains('∘'),
        Label::Number(_) => true,
    };
    program.marks().map(|(_, mark)| mark.label).filter(is_open).collect()
}

struct Flattener {
    unit: Unit,
    variables: FxHashMap<Name, usize>,
    in_memory: FxHashSet<Name>,
    input: Input,
    /// Marks the one stop.
    exit: Label,
    span: Span,
}

impl Flattener {
    fn push(&mut self, kind: StepKind) {
        self.unit.steps.push(Step { kind, span: self.span });
    }

    fn fresh_variable(&mut self) -> usize {
        self.unit.variables += 1;
        self.unit.variables - 1
    }

    fn cell(&mut self, place: Place) -> Term {
        match place.sequence.filter(|name| !self.in_memory.contains(name)) {
            Some(name) => {
                let known = self.variables.get(&name).copied();
                let variable = known.unwrap_or_else(|| self.fresh_variable());
                self.variables.insert(name, variable);
                self.unit.owners.insert(variable, name);
                Term::Variable(variable)
            }
            None => Term::Memory(place),
        }
    }

    fn header(&mut self) -> Checked {
        for (place, value, span) in std::mem::take(&mut self.unit.mapping.cells) {
            if matches!(value, Value::Address { base, .. } if base.name().is_none()) {
                return Err(Diagnostic::error(span, "a machine cannot start with a sum of names")
                    .with_help("compute it with a send, below the header"));
            }
            self.span = span;
            match self.cell(place) {
                Term::Memory(_) => self.unit.mapping.cells.push((place, value, span)),
                to => self.push(StepKind::Assign { source: Source::Initial(value), to }),
            }
        }
        Ok(())
    }

    fn lines(&mut self, program: &Program) -> Checked {
        let mut wanted: FxHashSet<_> = self.unit.open_labels.iter().copied().collect();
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
        let origins: Vec<_> = self.unit.mapping.result_rows().map(|row| row.origin).collect();
        let results = origins.into_iter().map(|origin| self.cell(origin)).collect();
        self.push(StepKind::Mark(self.exit));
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
                let (left, right) = (self.term(left)?, self.term(right)?);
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
            _ => StepKind::Store { value: self.term(value)?, address: self.term(address)? },
        })
    }

    fn literal(&self, expression: &Expr) -> Option<Value> {
        Some(match expression.kind {
            ExprKind::Number(number) => number.into(),
            ExprKind::Name(name) => self.unit.mapping.meaning(name),
            ExprKind::Empty => Value::Empty,
            ExprKind::Operation(operation) => Value::Operation(operation),
            _ => return None,
        })
    }

    fn direct_cell(&mut self, address: &Expr) -> Option<Term> {
        let place = Place::of(self.literal(address)?)?;
        Some(self.cell(place))
    }

    fn term(&mut self, expression: &Expr) -> Checked<Term> {
        let source = self.source(expression)?;
        Ok(self.hold(source))
    }

    fn hold(&mut self, source: Source) -> Term {
        if let Source::Copy(term) = source {
            return term;
        }
        let to = Term::Variable(self.fresh_variable());
        self.push(StepKind::Assign { source, to });
        to
    }

    fn source(&mut self, expression: &Expr) -> Checked<Source> {
        if let Some(device) = expression.input_device().filter(|device| device.is_input()) {
            return Ok(self.read(device));
        }
        Ok(match &expression.kind {
            ExprKind::Contents(address) => match self.direct_cell(address) {
                Some(cell) => Source::Copy(cell),
                None => Source::Load(self.term(address)?),
            },
            ExprKind::Unary(function, operand) => Source::Unary(*function, self.term(operand)?),
            ExprKind::Binary { operator, left, right, .. } => {
                Source::Binary(self.term(left)?, *operator, self.term(right)?)
            }
            _ => {
                let value = self.literal(expression).ok_or_else(|| not_lowered(expression.span))?;
                Source::Copy(Term::Literal(value))
            }
        })
    }

    /// Looks up the value at the cursor, and moves the cursor on.
    fn read(&mut self, device: Device) -> Source {
        let Input { cursor, end, numbers, characters, past_numbers } = self.input;
        let cursor = self.cell(Place { sequence: Some(cursor), offset: 0 });
        let whole = |whole: i64| Term::Literal(Value::Whole(whole));
        let value = self.look_up(if device == Device::Read { numbers } else { characters }, cursor);
        let target = Label::Name(self.unit.mapping.symbols.names.fresh("read"));
        let skip_if = |relation, right| StepKind::Branch { left: cursor, relation, right, target };
        match past_numbers.filter(|_| device == Device::Read) {
            Some(table) => {
                let source = Source::Copy(self.look_up(table, cursor));
                self.push(StepKind::Assign { source, to: cursor });
                self.push(skip_if(Relation::GreaterOrEqual, whole(0)));
                self.push(StepKind::Fail(Reason::NotANumber));
            }
            None => {
                self.push(skip_if(Relation::Equal, whole(end)));
                let source = Source::Binary(cursor, Operator::Add, whole(1));
                self.push(StepKind::Assign { source, to: cursor });
            }
        }
        self.push(StepKind::Mark(target));
        Source::Copy(value)
    }

    fn look_up(&mut self, table: Name, position: Term) -> Term {
        let table = Term::Literal(table.into());
        let address = self.hold(Source::Binary(table, Operator::Add, position));
        self.hold(Source::Load(address))
    }
}

fn not_lowered(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is in no machine style, so no machine code can be made from it")
}
