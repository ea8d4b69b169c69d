//! Which data may come to be the target of a jump, an address or an operation.
//!
//! Any style will do. The order of the lines is ignored, but for the cells that are [inputs].

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::inputs;
use crate::address::program::{
    Cells, Condition, DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Function, Label, Name,
    NamesAsValues, Operator, Outline, Parameter, Program, SegmentKind, Target,
    computes_concrete_addresses, work_names,
};

/// Each list is in order. One that is not `data` may be just [`Cells::All`].
#[derive(Clone, Default, PartialEq)]
pub struct Feeders {
    /// All that the user may fill and a run may read.
    pub data: Vec<Cells>,
    pub of_jumps: Vec<Cells>,
    pub of_addresses: Vec<Cells>,
    /// Those of the addresses that name no sequence, and of what is compared with a name.
    pub of_pointers: Vec<Cells>,
    /// Those of the terms of a sum or a difference.
    pub of_sums: Vec<Cells>,
    /// Those of either side of a `=` or a `≠` in which no side is a number or `∅`.
    pub of_equations: Vec<Cells>,
    pub of_operations: Vec<Cells>,
}

/// Where a value may wait.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Sequence(Name),
    /// A name that `→` binds.
    Parameter(Name),
    Concrete,
    /// What a pointer reads.
    Gathered,
    /// What is sent through a pointer.
    Scattered,
    /// Of computed calls.
    Arguments,
    /// The source of all names.
    Name,
    /// One side of an equation, by their order in the text. `n ^ 1` is the other.
    Side(usize),
    Jump,
    Address,
    Pointer,
    Sum,
    Equation,
    Operation,
}

impl Feeders {
    /// Those of some cells whose values are added to.
    pub fn among_sums(&self, cells: &[Cells]) -> Vec<Cells> {
        cells.iter().copied().filter(|each| self.of_sums.binary_search(each).is_ok()).collect()
    }

    /// The program is valid, and has no replacements.
    pub fn of(program: &Program) -> Self {
        let Ok(outline) = Outline::of(program) else { return Self::default() };
        let mut graph = Graph::new(&outline);
        program.walk_formulas(&mut |formula| graph.add_formula(formula));
        graph.find_data();
        graph.add_pointers();
        graph.add_equations();
        // Once other data can aim a pointer, it may read and write any cell.
        let is_open = !graph.feeders(Node::Address, false).is_empty();
        Self {
            data: graph.data.values().copied().collect::<BTreeSet<_>>().into_iter().collect(),
            of_jumps: graph.feeders(Node::Jump, is_open),
            of_addresses: graph.feeders(Node::Address, is_open),
            of_pointers: graph.feeders(Node::Pointer, false),
            of_sums: graph.feeders(Node::Sum, false),
            of_equations: graph.feeders(Node::Equation, false),
            of_operations: graph.feeders(Node::Operation, is_open),
        }
    }
}

struct Graph<'a> {
    outline: &'a Outline<'a>,
    constants: FxHashSet<Name>,
    numbers: FxHashSet<Name>,
    bound: FxHashSet<Name>,
    /// The names that a pointer may hold.
    escaping: FxHashSet<Name>,
    /// Those that the text plainly reads or writes.
    addressed: FxHashSet<Node>,
    /// Where each node gets its values.
    sources: FxHashMap<Node, FxHashSet<Node>>,
    sides: usize,
    data: FxHashMap<Node, Cells>,
}

impl<'a> Graph<'a> {
    fn new(outline: &'a Outline<'a>) -> Self {
        let program = outline.program;
        let mut escaping = NamesAsValues::in_lines(program).names;
        escaping.extend(NamesAsValues::in_data(program).names);
        Self {
            outline,
            constants: program.header.constants(),
            numbers: program.header.numbers(),
            bound: program.bound_names(),
            escaping,
            addressed: FxHashSet::default(),
            sources: FxHashMap::default(),
            sides: 0,
            data: FxHashMap::default(),
        }
    }

    fn add_formula(&mut self, formula: &Formula) {
        for address in formula.addresses() {
            self.add_address(address);
        }
        formula.expressions(&mut |whole, _| whole.walk(&mut |part| self.add_part(part)));
        match &formula.kind {
            FormulaKind::Send { value, address, .. } => self.store(value, address),
            FormulaKind::Exchange(left, right) => {
                self.store(&left.clone().contents(), right);
                self.store(&right.clone().contents(), left);
            }
            FormulaKind::Jump(Target::Computed(target)) => self.feed(Node::Jump, target),
            FormulaKind::Call { callee, arguments } => self.add_call(callee, arguments),
            FormulaKind::Predicate { condition, .. } => self.add_condition(condition),
            FormulaKind::Loop(header) => {
                for set in &header.sets {
                    let locations = match &set.parameter {
                        Parameter::Cell(address) => self.locations(address, Node::Scattered),
                        Parameter::Bare(name) => vec![Node::Parameter(*name)],
                    };
                    for segment in &set.segments {
                        let onward = match &segment.kind {
                            SegmentKind::Single => &segment.first,
                            SegmentKind::Stepping { step, .. } => step,
                            SegmentKind::Following { next, .. } => next,
                        };
                        if segment.kind != SegmentKind::Single {
                            self.feed(Node::Sum, &segment.first);
                        }
                        for &location in &locations {
                            self.feed(location, &segment.first);
                            self.feed(location, onward);
                        }
                    }
                }
            }
            _ => {}
        }
        for location in self.parameter(formula) {
            self.sources.entry(location).or_default().insert(Node::Arguments);
        }
    }

    fn add_address(&mut self, address: &Expr) {
        let locations = self.locations(address, Node::Gathered);
        if locations.contains(&Node::Gathered) {
            self.feed(Node::Pointer, address);
        }
        self.feed(Node::Address, address);
        self.addressed.extend(locations);
    }

    fn add_part(&mut self, part: &Expr) {
        match &part.kind {
            ExprKind::Apply(operands) => self.feed(Node::Operation, &operands[0]),
            // Operands that are sums themselves come up in their turn.
            ExprKind::Binary {
                operator: Operator::Add | Operator::Subtract, left, right, ..
            } => {
                for term in [left, right] {
                    if !matches!(term.kind, ExprKind::Binary { .. }) {
                        self.feed(Node::Sum, term);
                    }
                }
            }
            // These strokes are applied to values that they have found themselves.
            ExprKind::Ranked { .. } | ExprKind::Search(_) => {
                self.feed(Node::Address, part);
                self.feed(Node::Pointer, part);
                self.feed(Node::Sum, part);
            }
            _ => {}
        }
    }

    fn add_condition(&mut self, condition: &Condition) {
        let is_fixed = |side: &Expr| side.is_literal() && side.as_name().is_none();
        condition.comparisons(&mut |left, relation, right| {
            for side in [left, right].into_iter().filter(|_| relation.is_equality()) {
                if !is_fixed(left) && !is_fixed(right) {
                    self.feed(Node::Equation, side);
                }
                self.feed(Node::Side(self.sides), side);
                self.sides += 1;
            }
        });
    }

    fn add_call(&mut self, callee: &Target, arguments: &[Expr]) {
        match callee {
            Target::Computed(target) => {
                self.feed(Node::Jump, target);
                for argument in arguments {
                    self.feed(Node::Arguments, argument);
                }
            }
            Target::Label(label) => {
                let Some(entry) = self.outline.position(*label) else { return };
                let takers = self.outline.prologue(entry).1.iter().filter(|f| f.takes_argument());
                for (taker, argument) in takers.zip(arguments) {
                    for location in self.parameter(taker) {
                        self.feed(location, argument);
                    }
                }
            }
        }
    }

    /// Where a formula puts an argument, if it takes one.
    fn parameter(&self, formula: &Formula) -> Vec<Node> {
        match &formula.kind {
            FormulaKind::Bind(name) => vec![Node::Parameter(*name)],
            FormulaKind::Send { address, .. } if formula.takes_argument() => {
                self.locations(address, Node::Scattered)
            }
            _ => Vec::new(),
        }
    }

    fn store(&mut self, value: &Expr, address: &Expr) {
        for location in self.locations(address, Node::Scattered) {
            self.feed(location, value);
        }
    }

    /// Follows the operations that a name can pass through.
    fn feed(&mut self, node: Node, value: &Expr) {
        use Operator::{Add, Divide, Multiply, Subtract};
        let mut sources = Vec::new();
        match &value.kind {
            ExprKind::Name(name) | ExprKind::Element { array: name, .. } => {
                if self.bound.contains(name) {
                    sources.push(Node::Parameter(*name));
                } else if !self.numbers.contains(name) {
                    sources.push(Node::Name);
                }
            }
            ExprKind::Contents(address) => sources = self.locations(address, Node::Gathered),
            ExprKind::Ranked { address, .. } => {
                sources.push(Node::Gathered);
                self.feed(node, address);
            }
            ExprKind::Search(search) => {
                self.feed(node, &search.first);
                self.feed(node, &search.step);
            }
            ExprKind::Binary { operator: Add | Subtract | Multiply | Divide, .. }
            | ExprKind::Unary(Function::Negate, _)
            | ExprKind::Part { .. }
            | ExprKind::Apply(_) => value.operands(&mut |operand| self.feed(node, operand)),
            _ => {}
        }
        if !sources.is_empty() {
            self.sources.entry(node).or_default().extend(sources);
        }
    }

    /// The sequences that an address names. One that names none leads to `elsewhere`.
    fn locations(&self, address: &Expr, elsewhere: Node) -> Vec<Node> {
        let (mut locations, mut is_computed, mut is_named) = (Vec::new(), false, false);
        let mut pending = vec![address];
        while let Some(part) = pending.pop() {
            match &part.kind {
                ExprKind::Name(name) | ExprKind::Element { array: name, .. } => {
                    let is_bound = self.bound.contains(name);
                    is_computed |= is_bound;
                    is_named |= !is_bound && !self.constants.contains(name);
                    if !self.constants.contains(name) {
                        let is_placed = self.numbers.contains(name);
                        locations.push(if is_placed {
                            Node::Concrete
                        } else {
                            Node::Sequence(*name)
                        });
                    }
                }
                ExprKind::Contents(_) | ExprKind::Ranked { .. } | ExprKind::Search(_) => {
                    is_computed = true;
                }
                _ => part.operands(&mut |operand| pending.push(operand)),
            }
        }
        if !is_named {
            locations.push(if is_computed { elsewhere } else { Node::Concrete });
        }
        locations
    }

    fn find_data(&mut self) {
        let program = self.outline.program;
        let (mut lists, mut filled) = (FxHashSet::default(), program.header.filled_cells());
        for kind in program.header.kinds() {
            match kind {
                DeclarationKind::Array(array) => _ = lists.insert(array.name),
                DeclarationKind::Contents { address, values }
                    if values.len() > 1 || address.as_name().is_none() =>
                {
                    address.walk(&mut |part| lists.extend(part.as_name()));
                }
                _ => {}
            }
        }
        filled.extend(&lists);
        let (inputs, ours) = (inputs(self.outline), work_names(program));
        for name in program.names.iter() {
            let is_label = self.outline.position(Label::Name(name)).is_some();
            let is_cell = filled.contains(&name)
                || !self.bound.contains(&name)
                    && (!is_label || self.addressed.contains(&Node::Sequence(name)));
            let is_users = name.device().is_none()
                && !program.names.is_invented(name)
                && !ours.contains(&name)
                && !self.numbers.contains(&name);
            let cells = if self.escaping.contains(&name) {
                Cells::Sequence(name)
            } else if inputs.contains(&name) {
                Cells::Head(name)
            } else {
                continue;
            };
            if is_cell && is_users {
                self.data.insert(Node::Sequence(name), cells);
            }
        }
        let is_placed = self.numbers.len() > self.constants.len();
        let is_concrete =
            |address| self.locations(address, Node::Concrete).contains(&Node::Concrete);
        if is_placed
            || self.addressed.contains(&Node::Concrete)
            || program.header.data().any(|(address, _)| is_concrete(address))
            || computes_concrete_addresses(program)
        {
            self.data.insert(Node::Concrete, Cells::Concrete);
        }
    }

    fn add_pointers(&mut self) {
        let escaping = self.escaping.iter().map(|&name| Node::Sequence(name));
        for node in escaping.chain([Node::Concrete]) {
            self.sources.entry(Node::Gathered).or_default().insert(node);
            self.sources.entry(node).or_default().insert(Node::Scattered);
        }
    }

    /// A number that is compared with a name is as good as an address.
    fn add_equations(&mut self) {
        for (address, values) in self.outline.program.header.data() {
            for value in values {
                self.store(value, address);
            }
        }
        let mut takers = FxHashMap::<_, Vec<_>>::default();
        for (&node, sources) in &self.sources {
            for &source in sources {
                takers.entry(source).or_default().push(node);
            }
        }
        let mut pending = vec![Node::Name];
        while let Some(node) = pending.pop() {
            pending.extend(takers.remove(&node).into_iter().flatten());
            if let Node::Side(side) = node {
                self.sources.entry(Node::Pointer).or_default().insert(Node::Side(side ^ 1));
            }
        }
    }

    fn feeders(&self, sink: Node, is_open: bool) -> Vec<Cells> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![sink]);
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            pending.extend(self.sources.get(&node).into_iter().flatten());
            match node {
                Node::Gathered if is_open => return vec![Cells::All],
                Node::Sequence(_) if is_open => pending.push(Node::Scattered),
                _ => {}
            }
        }
        let found: BTreeSet<_> = seen.iter().filter_map(|node| self.data.get(node)).collect();
        found.into_iter().copied().collect()
    }
}
