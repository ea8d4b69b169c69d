//! Writes typed code as text.

use std::fmt;

use super::{CONCRETE, PRIMITIVES, SIZES, VERSION};
use crate::address::program::Number;
use crate::address::syntax::Spelling;
use crate::base::diagnostics::Span;
use crate::base::interval::Interval;
use crate::passes::code::legend::text::{FORMATS, MANNERS, show_run, word};
use crate::passes::code::typed::data::Reach;
use crate::passes::code::{
    Action, Anchor, Cell, Code, Index, Instruction, Label, Literal, Operand, Origin, Reals,
    Representation, SequenceId, Tag, legend,
};

/// A line of the text, and the source that it comes from.
pub type Line = (String, Span);

/// Each sign that cannot be typed, and what stands for it.
const ASCII: [(&str, &str); 9] = [
    (" ⇒", " =>"),
    (" ×", " *"),
    (" ∧", " and"),
    (" ∨", " or"),
    (" ≅", " xor"),
    (" ≤", " <="),
    (" ≥", " >="),
    (" ≠", " !="),
    ("  Пч", "  print"),
];

impl Code {
    pub fn lines(&self, spelling: Spelling) -> Vec<Line> {
        let mut header = self.header();
        let start = if self.selection.is_some() { "selected" } else { "instructions" };
        header.extend([start.to_owned(), String::new()]);
        let mut lines: Vec<_> = header.into_iter().map(|line| (line, Span::NONE)).collect();
        for Instruction { action, span } in &self.instructions {
            if action.label().is_some_and(|label| Some(label) == self.runtime) {
                lines.push(("routines".to_owned(), Span::NONE));
            }
            let indent = if action.is_label() { "" } else { "    " };
            lines.push((format!("{indent}{}", self.show_action(action)), *span));
        }
        lines.extend(self.selection.iter().flat_map(|selection| self.selected_lines(selection)));
        for (line, _) in lines.iter_mut().filter(|_| spelling == Spelling::Ascii) {
            for (sign, typed) in ASCII {
                *line = line.replace(sign, typed);
            }
        }
        lines
    }

    fn header(&self) -> Vec<String> {
        let (data, machine) = (&self.data, self.architecture.name.to_lowercase());
        let tuned = if self.is_tuned { " tuned" } else { "" };
        let fixed = if self.reals == Reals::Fixed { " fixed" } else { "" };
        let mut lines = vec![format!("typed code {VERSION} for {machine}{tuned}{fixed}")];
        if !data.spellings.is_empty() {
            lines.push(format!("symbols {}", list(&data.spellings, |text| name(text))));
        }
        for (id, sequence) in data.storage.sequences() {
            let (offsets, size) = (show_run(&sequence.offsets), word(&SIZES, sequence.size));
            lines.push(format!("array {}[{offsets}] {size}", self.sequence(id)));
        }
        for (keyword, cells) in [("work", data.work_cells), ("margin", data.margin)] {
            if cells > 0 {
                lines.push(format!("{keyword} {cells}"));
            }
        }
        for (code, &(format, manner)) in data.prints.iter().enumerate() {
            let (format, manner) = (word(&FORMATS, format), word(&MANNERS, manner));
            lines.push(format!("print {code} {format} {manner}"));
        }
        for (&tag, label) in &data.entries {
            lines.push(format!("label {} at {label}", self.symbol(tag)));
        }
        for (&work, &tag) in &self.pointers {
            lines.push(format!(
                "pointer {} into {}",
                self.cell(Cell::Work(work)),
                self.symbol(tag)
            ));
        }
        for run in data.initial.chunk_by(|one, next| one.0.after(1) == Some(next.0)) {
            let values = list(run, |&(_, literal)| self.literal(literal));
            lines.push(format!("'{} = {values}", self.cell(run[0].0)));
        }
        for row in &data.rows {
            let reach = match &row.reach {
                Reach::At(offsets) => {
                    let runs = legend::runs(offsets.iter().map(|&offset| offset as usize));
                    format!("at {}", list(&runs, show_run))
                }
                &Reach::UpTo { mark, origin } => {
                    format!("from {} to '{}", self.literal(origin), self.cell(mark))
                }
            };
            let (format, first) = (word(&FORMATS, row.format), self.cell(row.first));
            lines.push(format!("result \"{}\" {format} {first} {reach}", row.caption));
        }
        lines
    }

    pub fn show_action(&self, action: &Action) -> String {
        let (value, cell) =
            (|operand: &Operand| self.operand(*operand), |to: &Cell| self.cell(*to));
        let point = |own: &Representation| if *own == Representation::Real { "." } else { "" };
        let through = |address, origin: &Option<Origin>| {
            let sequence = origin.map(|origin| self.sequence(origin.sequence));
            format!("{}({})", sequence.unwrap_or_default(), value(address))
        };
        match action {
            Action::Label(label) => format!("{label} ...{}", self.arrival(*label)),
            Action::Entry(label) => format!("entry {label} ..."),
            Action::Move { from, to } => format!("{} ⇒ {}", value(from), cell(to)),
            Action::Compute { primitive, left, right, to } => {
                let sign = word(&PRIMITIVES, *primitive);
                format!("{} {sign} {} ⇒ {}", value(left), value(right), cell(to))
            }
            Action::Float { from, to } => format!("float {} ⇒ {}", value(from), cell(to)),
            Action::Floor { from, to } => format!("floor {} ⇒ {}", value(from), cell(to)),
            Action::Load { address, origin, to } => {
                format!("'{} ⇒ {}", through(address, origin), cell(to))
            }
            Action::Store { from, address, origin } => {
                format!("{} ⇒ {}", value(from), through(address, origin))
            }
            Action::Call { routine, arguments, result } => {
                let result = result.map(|(position, to)| format!(" {position} ⇒ {}", cell(&to)));
                let arguments = list(arguments, value);
                format!("call {}({arguments}){}", routine.name(), result.unwrap_or_default())
            }
            Action::Point { index, address } => {
                format!("point {} at {}", declared(index), value(address))
            }
            Action::Loop { indices, repeats } => {
                format!("loop {} with {}", value(repeats), list(indices, declared))
            }
            Action::Repeat { indices, target } => {
                format!("repeat {target} with {}", list(indices, |own| format!("${}", own.number)))
            }
            Action::Jump(target) => target.to_string(),
            Action::Branch { representation, left, relation, right, target } => {
                let (sign, point) = (relation.spellings()[0], point(representation));
                format!("P{{{} {sign}{point} {}}} {target}", value(left), value(right))
            }
            Action::JumpVia { address, targets } => {
                format!("{} among {}", value(address), list(targets, Label::to_string))
            }
            Action::Print { representation, from, code } => {
                format!("Пч{} {} as {code}", point(representation), value(from))
            }
            Action::Halt => "!".to_owned(),
            Action::Fail(reason) => format!("! \"{reason}\""),
        }
    }

    fn arrival(&self, label: Label) -> String {
        let Some(arrival) = self.arrivals.get(&label) else { return String::new() };
        let end = |end: i64| {
            if end.abs() == Interval::ANY.high { "*".to_owned() } else { end.to_string() }
        };
        let known = arrival.iter().map(|(&work, bounds)| {
            let base = bounds.base.map(|tag| format!(" from {}", self.symbol(tag)));
            let (low, high) = (end(bounds.range.low), end(bounds.range.high));
            format!(" {} in {low}..{high}{}", self.cell(Cell::Work(work)), base.unwrap_or_default())
        });
        known.collect::<Vec<_>>().join(",")
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Cell(cell) => format!("'{}", self.cell(cell)),
            Operand::Literal(literal) => self.literal(literal),
        }
    }

    pub(super) fn cell(&self, cell: Cell) -> String {
        match cell {
            Cell::Work(work) => format!("%{}", work.index()),
            Cell::Element { sequence, offset } => format!("{}[{offset}]", self.sequence(sequence)),
            Cell::Indexed { index, origin: None } => format!("[${}]", index.number),
            Cell::Indexed { index, origin: Some(Origin { sequence, offset, .. }) } => {
                format!("{}[${}{offset:+}]", self.sequence(sequence), index.number)
            }
        }
    }

    pub(super) fn literal(&self, literal: Literal) -> String {
        let (anchor, offset) = match literal {
            Literal::Number(Number::Whole(whole)) => return whole.to_string(),
            Literal::Number(Number::Real(real)) => return format!("{real:?}"),
            Literal::Linked { anchor, offset, representation } => match representation {
                Representation::Real => (anchor, format!("{offset:+}.0")),
                Representation::Whole if offset == 0 => (anchor, String::new()),
                Representation::Whole => (anchor, format!("{offset:+}")),
            },
        };
        match anchor {
            Anchor::Symbol(tag) => format!("{}{offset}", self.symbol(tag)),
            Anchor::Entry(label) => format!("{label}{offset}"),
            Anchor::First(sequence) => format!("first({}){offset}", self.sequence(sequence)),
            Anchor::Last(sequence) => format!("last({}){offset}", self.sequence(sequence)),
            Anchor::Relocation(sequence) => format!("shift({}){offset}", self.sequence(sequence)),
        }
    }

    fn symbol(&self, tag: Tag) -> String {
        name(&self.data.spellings[tag])
    }

    fn sequence(&self, sequence: SequenceId) -> String {
        self.data.sequence_names[sequence].as_deref().map_or_else(|| CONCRETE.to_owned(), name)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "@{}", self.index())
    }
}

/// In quotes, unless it is one word that has no meaning of its own.
fn name(text: &str) -> String {
    let is_word = text.starts_with(char::is_alphabetic)
        && text.chars().all(|sign| sign.is_alphabetic() || sign.is_ascii_digit() || sign == '_');
    let is_reserved = [CONCRETE, "float", "floor", "entry"].contains(&text);
    if is_word && !is_reserved { text.to_owned() } else { format!("\"{text}\"") }
}

fn declared(index: &Index) -> String {
    let pointed = if index.is_pointed { " pointed" } else { "" };
    let written = if index.is_written { " written" } else { "" };
    format!("${} by {}{pointed}{written}", index.number, index.stride)
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}
