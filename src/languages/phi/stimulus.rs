//! What the outside does to a description: initial values, timed changes and requests.

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::model::{Change, Event, Model, Slice};
use super::resolve::{MEMORY, bits};
use super::syntax::tree::{Call, Name, Range, Setting, Value, Variable, numbered};
use super::syntax::{Item, Lines, fold};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

type Read<T> = Result<T, Box<Diagnostic>>;

const FORMS: &str = "a line is `X = 1100`, `5: X = 1100` or `7: НА LABEL`";
/// The inputs that a message names.
const LISTED: usize = 12;

/// Reads a stimulus line by line, so that one of any length takes no memory.
pub struct Stimulus<'m> {
    model: &'m Model,
    /// `None` for a name that algorithms give to different parts.
    slices: FxHashMap<String, Option<Slice>>,
    /// The input labels.
    signals: FxHashMap<String, usize>,
    memories: FxHashMap<&'m str, usize>,
    lines: Lines,
    /// That of the latest line which has one.
    tick: u64,
}

impl<'m> Stimulus<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut slices = FxHashMap::default();
        for part in &model.parts {
            let known = slices.entry(fold(&part.name)).or_insert(Some(part.slice));
            *known = known.filter(|&slice| slice == part.slice);
        }
        slices.extend(model.variables.iter().enumerate().map(|(variable, it)| {
            (fold(&it.name), Some(Slice { variable, first: 0, width: it.width }))
        }));
        let entries = model.algorithms.iter().flat_map(|algorithm| &algorithm.entries);
        let signals = entries.map(|entry| (fold(&model.signals[entry.signal]), entry.signal));
        let memories = model.memories.iter().map(|memory| memory.name.as_str()).zip(0..).collect();
        Self {
            model,
            slices,
            signals: signals.collect(),
            memories,
            lines: Lines::default(),
            tick: 0,
        }
    }

    /// The events of a line that lies at `span`. Until a line has a tick, theirs is 0.
    pub fn line(&mut self, text: &str, span: Span) -> Read<Vec<Event>> {
        let items = self.lines.read(text, span, &|key| self.slices.contains_key(key));
        let mut events = Vec::new();
        for item in items.map_err(|error| error.with_note(FORMS))? {
            match item {
                Item::Tick(tick) => self.tick = tick,
                Item::Setting(setting) => {
                    let changes = self.changes(&setting)?.into_iter();
                    events.extend(changes.map(|change| Event { tick: self.tick, change }));
                }
            }
        }
        Ok(events)
    }

    /// The events of a whole text, in the order of their ticks.
    pub fn text(mut self, text: &str, span: Span) -> Result<Vec<Event>, Vec<Diagnostic>> {
        let (mut events, mut errors, mut at) = (Vec::new(), Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            match self.line(line, span.part(at..at + line.len())) {
                Ok(more) => events.extend(more),
                Err(_) if errors.len() == limits::ERRORS => break,
                Err(error) => errors.push(*error),
            }
            at += line.len();
        }
        events.sort_by_key(|event| event.tick);
        if errors.is_empty() { Ok(events) } else { Err(errors) }
    }

    pub(super) fn changes(&self, setting: &Setting) -> Read<Vec<Change>> {
        match setting {
            Setting::Variable(variable, value) => {
                let slice = self.slice(variable)?;
                Ok(vec![Change::Set(slice, fitted(value, slice.width)?)])
            }
            Setting::Memory(memory, address, words) => self.stores(memory, *address, words),
            Setting::Request(label) => match self.signals.get(&label.key) {
                Some(&signal) => Ok(vec![Change::Request(signal)]),
                None => {
                    Err(error(label.span, format!("no algorithm has an input label `{label}`")))
                }
            },
        }
    }

    fn slice(&self, Variable { name, range, span }: &Variable) -> Read<Slice> {
        let whole = match self.slices.get(&name.key) {
            Some(Some(slice)) => *slice,
            Some(None) => {
                return Err(error(name.span, format!("several parts are named `{name}`")));
            }
            None => return Err(self.no_variable(name).into()),
        };
        match *range {
            None => Ok(whole),
            Some(Range { last, .. }) if last >= whole.width => {
                Err(error(*span, format!("`{name}` has no bit {last:o}")))
            }
            Some(range) => {
                Ok(Slice { first: whole.first + range.first, width: range.width(), ..whole })
            }
        }
    }

    fn no_variable(&self, name: &Name) -> Diagnostic {
        let error = Diagnostic::error(name.span, format!("there is no variable `{name}`"));
        let suffix = format!(".{}", name.key);
        if let Some(namesake) =
            self.model.variables.iter().find(|it| fold(&it.name).ends_with(&suffix))
        {
            return error
                .with_help(format!("a number tells whose it is, as in `{}`", namesake.name));
        }
        let inputs = self.model.variables.iter().filter(|variable| variable.is_input);
        let mut inputs: Vec<_> = inputs.map(|it| it.name.as_str()).take(LISTED + 1).collect();
        if let Some(last) = inputs.get_mut(LISTED) {
            *last = "…";
        }
        error.with_note(format!("the inputs are {}", inputs.join(", ")))
    }

    fn stores(&self, call: &Call, first: u64, words: &[Value]) -> Read<Vec<Change>> {
        let name = numbered(&call.name.key, call.number);
        let Some(&index) = self.memories.get(name.as_str()) else {
            let error = error(call.span, format!("no operator uses a memory `{name}`"));
            let note = format!("a memory is `{MEMORY}`, and the bits of a variable are `X(0÷3)`");
            return Err(error.with_note(note).into());
        };
        let memory = &self.model.memories[index];
        let last = (1 << memory.address_width) - 1;
        let store = |(word, address): (&Value, u64)| match address <= last {
            true => Ok(Change::Store(index, address as u32, fitted(word, memory.width)?)),
            false => {
                Err(error(word.span, format!("the memory ends at the octal address {last:o}")))
            }
        };
        words.iter().zip(first..).map(store).collect()
    }
}

impl Model {
    /// Makes the changes of tick 0 initial values, and returns the other events, for tick 1 on.
    pub fn preset(&mut self, events: Vec<Event>) -> Vec<Event> {
        let mut timed = Vec::new();
        for event in events {
            match event {
                Event { tick: 0, change: Change::Set(slice, value) } => {
                    self.variables[slice.variable].initial.splice(slice.first, &value);
                }
                Event { tick: 0, change: Change::Store(memory, address, word) } => {
                    self.memories[memory].initial.push((address, word));
                }
                other => timed.push(other.timed()),
            }
        }
        timed
    }
}

impl Event {
    /// What comes before the first tick happens at its start.
    pub fn timed(self) -> Self {
        Self { tick: self.tick.max(1), ..self }
    }
}

fn fitted(value: &Value, width: u32) -> Read<Bits> {
    let too_wide =
        || error(value.span, format!("`{}` does not fit in {}", value.text, bits(width)));
    value.bits.resized(width).ok_or_else(too_wide)
}

fn error(span: Span, message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, message))
}
