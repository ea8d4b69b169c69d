//! Turns a program into [`Code`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{
    Action, Binding, Bits, Callee, Code, Destination, Node, NodeKind, Slot, Spot, Step, Test,
};
use super::loops::OpenLoop;
use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Item, Label, Mapping, Name, Outline, Place,
    Program, Target, Value, arity,
};
use crate::base::diagnostics::Diagnostic;

pub fn resolve<'a>(program: &'a Program, mapping: &Mapping) -> Result<Code<'a>, Diagnostic> {
    let mut resolver = resolver(program, mapping)?;
    resolver.items()?;
    let Resolver { mut code, parameters, .. } = resolver;
    let parameters = parameters.into_iter().map(|(name, slot)| Binding { name, slot, scope: None });
    code.bindings.extend(parameters);
    code.bindings.sort_by_key(|binding| (binding.scope.is_some(), binding.slot));
    Ok(code)
}

/// A valid expression that stands in no program, and sees these slots.
pub fn resolve_lone(
    expression: &Expr,
    mapping: &Mapping,
    slots: Vec<(Name, Slot)>,
) -> Result<Node, Diagnostic> {
    let nothing = Program::default();
    let mut resolver = resolver(&nothing, mapping)?;
    resolver.elements.extend(slots.into_iter().map(|(name, slot)| (name, vec![slot])));
    Ok(resolver.node(expression))
}

fn resolver<'a, 'm>(
    program: &'a Program,
    mapping: &'m Mapping,
) -> Result<Resolver<'a, 'm>, Diagnostic> {
    let outline = Outline::of(program)?;
    let (items, loops) = (outline.items.len(), outline.loops.len());
    Ok(Resolver {
        mapping,
        bound: program.bound_names(),
        code: Code {
            outline,
            steps: Vec::new(),
            spots: vec![0; items + 1 + loops],
            slots: 0,
            most_arguments: 0,
            named_labels: vec![None; program.names.count()],
            numbered_labels: FxHashMap::default(),
            entries: (0..items).map(|item| (item, 0)).collect(),
            next_elements: (items + 1..).take(loops).collect(),
            bindings: Vec::new(),
        },
        item: 0,
        open: Vec::new(),
        parameters: FxHashMap::default(),
        elements: FxHashMap::default(),
        current: None,
    })
}

pub struct Resolver<'a, 'm> {
    mapping: &'m Mapping,
    bound: FxHashSet<Name>,
    pub code: Code<'a>,
    /// The item that is being resolved.
    pub item: usize,
    pub open: Vec<OpenLoop<'a>>,
    /// The slot of each name that `∅ →` binds.
    parameters: FxHashMap<Name, Slot>,
    /// The slots of the `→` parameters of the open loops, innermost last.
    pub elements: FxHashMap<Name, Vec<Slot>>,
    /// What `∅` stands for in the *next* of a loop.
    pub current: Option<Expr>,
}

impl<'a> Resolver<'a, '_> {
    fn items(&mut self) -> Result<(), Diagnostic> {
        let mut marks = Vec::new();
        let mut after_prologue = None;
        for item in 0..self.code.outline.items.len() {
            self.close_loops(item)?;
            self.item = item;
            match self.code.outline.items[item] {
                Item::Mark(mark) => {
                    self.place(item);
                    self.declare(mark.label);
                    marks.push(item);
                }
                Item::Formula(formula) => {
                    after_prologue = self.prologue(std::mem::take(&mut marks))?.or(after_prologue);
                    self.place(item);
                    self.formula(formula)?;
                    if let Some((_, spot)) = after_prologue.take_if(|(last, _)| *last == item) {
                        self.place(spot);
                    }
                }
            }
        }
        self.close_loops(self.code.outline.items.len())?;
        self.place(self.code.outline.items.len());
        Ok(())
    }

    fn declare(&mut self, label: Label) {
        let value = match label {
            Label::Name(name) => self.mapping.meaning(name),
            Label::Number(number) => Value::Whole(number),
        };
        match (value, label) {
            (Value::Whole(number), _) => drop(self.code.numbered_labels.insert(number, self.item)),
            (_, Label::Name(name)) => self.code.named_labels[name.index()] = Some(self.item),
            _ => {}
        }
    }

    /// A second copy of the start of a line, in which `∅` takes the arguments of a call.
    ///
    /// Returns the last item of the copy, and the spot to place after that item's own code.
    fn prologue(&mut self, marks: Vec<usize>) -> Result<Option<(usize, Spot)>, Diagnostic> {
        let Some(&last) = marks.last() else { return Ok(None) };
        let (first, formulas @ [head, ..]) = self.code.outline.prologue(last) else {
            return Ok(None);
        };
        self.glue(Action::Go(first), head);
        let entry = self.here();
        let mut arguments = 0..;
        for formula in formulas {
            let destination = match &formula.kind {
                FormulaKind::Bind(name) => Destination::Slot(self.parameter(*name)),
                FormulaKind::Send { address, .. } if formula.takes_argument() => {
                    self.destination(address)
                }
                _ => {
                    self.formula(formula)?;
                    continue;
                }
            };
            let kind = NodeKind::Argument(arguments.next().unwrap_or_default());
            self.step(Action::Send(Node { kind, span: formula.span }, destination), formula);
        }
        let after = self.spot();
        self.glue(Action::Go(after), head);
        for mark in marks.into_iter().rev() {
            if self.code.outline.prologue(mark).1.is_empty() {
                break;
            }
            self.code.entries[mark] = (entry, arity(formulas));
        }
        Ok(Some((first + formulas.len() - 1, after)))
    }

    pub fn formula(&mut self, formula: &'a Formula) -> Result<(), Diagnostic> {
        let action = match &formula.kind {
            FormulaKind::Send { value, address, .. } => {
                Action::Send(self.node(value), self.destination(address))
            }
            FormulaKind::Exchange(left, right) => {
                Action::Exchange(self.destination(left), self.destination(right))
            }
            FormulaKind::Print(value) => Action::Print(self.node(value)),
            FormulaKind::Jump(Target::Label(label)) => {
                Action::Go(self.code.jump(self.item, self.position(*label, formula)?))
            }
            FormulaKind::Jump(Target::Computed(label)) => Action::GoTo(self.node(label), self.item),
            FormulaKind::Relative(distance) => Action::GoBy(self.node(distance), self.item),
            FormulaKind::Stop => Action::Stop,
            FormulaKind::Return => Action::Return,
            FormulaKind::Call { callee, arguments } => {
                let callee = match callee {
                    Target::Label(label) => Callee::Item(self.position(*label, formula)?),
                    Target::Computed(label) => Callee::Computed(self.node(label)),
                };
                self.code.most_arguments = self.code.most_arguments.max(arguments.len());
                Action::Call(callee, arguments.iter().map(|argument| self.node(argument)).collect())
            }
            FormulaKind::Bind(name) => Action::Rebind(self.parameter(*name)),
            FormulaKind::Predicate { condition, upper, lower } => {
                let (otherwise, end) = (self.spot(), self.spot());
                let test = self.test(condition);
                self.step(Action::Unless(test, otherwise), formula);
                upper.iter().try_for_each(|inner| self.formula(inner))?;
                self.glue(Action::Go(end), formula);
                self.place(otherwise);
                lower.iter().try_for_each(|inner| self.formula(inner))?;
                self.place(end);
                return Ok(());
            }
            FormulaKind::Loop(_) => return self.open_loop(formula),
            FormulaKind::Replace(_) => {
                return Err(Diagnostic::error(formula.span, "this replacement was not expanded"));
            }
        };
        self.step(action, formula);
        Ok(())
    }

    fn position(&self, label: Label, formula: &Formula) -> Result<usize, Diagnostic> {
        let position = self.code.outline.position(label);
        position.ok_or_else(|| Diagnostic::error(formula.span, "no line has this label"))
    }

    pub fn destination(&mut self, address: &Expr) -> Destination {
        match &address.kind {
            ExprKind::Part { address, part } => {
                Destination::Part(self.node(address), self.bits(*part))
            }
            _ => match address.as_name().and_then(Name::device) {
                Some(device) => Destination::Device(device),
                None => Destination::Cell(self.node(address)),
            },
        }
    }

    pub fn node(&mut self, expression: &Expr) -> Node {
        let kind = match &expression.kind {
            ExprKind::Number(number) => NodeKind::Value((*number).into()),
            ExprKind::Name(name) => self.name(*name),
            ExprKind::Empty => match self.current.take() {
                Some(current) => {
                    let kind = self.node(&current).kind;
                    self.current = Some(current);
                    kind
                }
                None => NodeKind::Value(Value::Empty),
            },
            ExprKind::Operation(operation) => NodeKind::Value(Value::Operation(*operation)),
            ExprKind::Contents(address) => match self.destination(address) {
                Destination::Device(device) => NodeKind::Input(device),
                Destination::Part(address, bits) => NodeKind::Part(Box::new(address), bits),
                Destination::Slot(slot) => NodeKind::Slot(slot),
                Destination::Cell(address) => match address.kind {
                    NodeKind::Value(value) if let Some(place) = Place::of(value) => {
                        NodeKind::Cell(place)
                    }
                    _ => NodeKind::Contents(Box::new(address)),
                },
            },
            ExprKind::Ranked { rank, address } => NodeKind::Ranked(self.nodes([rank, address])),
            ExprKind::Unary(function, operand) => {
                NodeKind::Unary(*function, Box::new(self.node(operand)))
            }
            ExprKind::Binary { operator, left, right, .. } => {
                NodeKind::Binary(*operator, self.nodes([left, right]))
            }
            ExprKind::Element { array, indices } => {
                let indices = indices.iter().map(|index| self.node(index)).collect();
                NodeKind::Element(*array, self.mapping.meaning(*array), indices)
            }
            // A valid program has a part only under a stroke or as a destination.
            ExprKind::Part { address, .. } => self.node(address).kind,
            ExprKind::Search(search) => NodeKind::Search(self.nodes([
                &search.wanted,
                &search.first,
                &search.step,
                &search.last,
            ])),
            ExprKind::Apply(operands) => NodeKind::Apply(self.nodes(operands.each_ref())),
        };
        Node { kind, span: expression.span }
    }

    fn nodes<const N: usize>(&mut self, expressions: [&Expr; N]) -> Box<[Node; N]> {
        Box::new(expressions.map(|expression| self.node(expression)))
    }

    fn name(&mut self, name: Name) -> NodeKind {
        match self.elements.get(&name).and_then(|slots| slots.last()) {
            Some(&slot) => NodeKind::Slot(slot),
            None if self.bound.contains(&name) => {
                NodeKind::Parameter(self.parameter(name), self.mapping.meaning(name))
            }
            None => NodeKind::Value(self.mapping.meaning(name)),
        }
    }

    fn bits(&self, part: Name) -> Bits {
        let range = &self.mapping.parts[&part];
        Bits { lowest: *range.start(), mask: i64::MAX >> (62 - (range.end() - range.start())) }
    }

    pub fn test(&mut self, condition: &Condition) -> Test {
        match condition {
            Condition::Compare(left, relation, right) => {
                Test::Compare(self.node(left), *relation, self.node(right))
            }
            Condition::Not(inner) => Test::Not(Box::new(self.test(inner))),
            Condition::And(left, right) => Test::And(Box::new([self.test(left), self.test(right)])),
            Condition::Or(left, right) => Test::Or(Box::new([self.test(left), self.test(right)])),
        }
    }

    fn parameter(&mut self, name: Name) -> Slot {
        let slots = &mut self.code.slots;
        *self.parameters.entry(name).or_insert_with(|| std::mem::replace(slots, *slots + 1))
    }

    pub fn slot(&mut self) -> Slot {
        self.code.slots += 1;
        self.code.slots - 1
    }

    /// A spot to be placed later.
    pub fn spot(&mut self) -> Spot {
        self.code.spots.push(0);
        self.code.spots.len() - 1
    }

    pub fn place(&mut self, spot: Spot) {
        self.code.spots[spot] = self.code.steps.len();
    }

    pub fn here(&mut self) -> Spot {
        let spot = self.spot();
        self.place(spot);
        spot
    }

    pub fn step(&mut self, action: Action, formula: &'a Formula) {
        self.code.steps.push(Step { action, formula, counts: true });
    }

    /// A step that is only a part of its formula.
    pub fn glue(&mut self, action: Action, formula: &'a Formula) {
        self.code.steps.push(Step { action, formula, counts: false });
    }
}
