//! Writes the program: the memory as its header, then the code, then the subprograms in use.

use super::paragraphs::{self, Linked, comment};
use super::statement::{Exit, Field, Statement, Step, UNFORESEEN, octal};
use super::survey::{Code, Site};
use super::{Reading, addresses, ending, legend};
use crate::targets::emulator::{Address, Word};
use crate::targets::image::Notes;
use crate::targets::run::Panel;

const SHARED: &str = include_str!("shared.adr");

const WORDS_IN_A_LINE: usize = 4;

pub fn write<M: Reading>(machine: &M, code: &Code, notes: &Notes, panel: &Panel) -> String {
    let legend = notes.legend.as_ref().filter(|_| !panel.tape);
    let results = ending::results::<M>(code, legend.is_some(), panel);
    let mut writer = Writer { code, notes, until: panel.until, text: String::new() };
    if code.needs_jump_to_start() {
        writer.text += &format!("{:04o}  [the start]\n", code.start);
    }
    code.sites.iter().for_each(|(&at, site)| writer.site::<M>(at, site));
    let mut lines = writer.text;
    lines += &ending::finish::<M>(legend.filter(|_| panel.until.is_none()), &results);

    let offered = [
        &machine.switches(),
        M::PARAGRAPHS,
        SHARED,
        &ending::jump(panel.until),
        &ending::guard(code),
        &legend::paragraphs(legend),
    ];
    let Linked { declarations, subprograms } = paragraphs::link(&lines, &offered.join("\n\n"));
    format!(
        "[Read back from an image. A cell holds the bits of its word as one whole number]\n\
         {declarations}{}{}\n{lines}{subprograms}",
        memory(machine),
        ending::declare(&results),
    )
}

/// Every cell, and the words that are not zero.
fn memory<M: Reading>(machine: &M) -> String {
    let mut cells: Vec<_> = addresses::<M>().filter(|&cell| M::holder(cell) == cell).collect();
    let (first, last) = (cells[0], cells[cells.len() - 1]);
    let mut text = format!("array memory({}) at {}\n", octal(last - first), octal(first));
    cells.retain(|&cell| machine.examine(cell) != 0);
    let word = |cell| format!("0o{}", digits::<M>(cell, machine.examine(cell)));
    for run in cells.chunk_by(|one, next| one + 1 == *next) {
        for line in run.chunks(WORDS_IN_A_LINE) {
            let words: Vec<_> = line.iter().map(|&cell| word(cell)).collect();
            text += &format!("'{} = {}\n", octal(line[0]), words.join(", "));
        }
    }
    text
}

fn describe<M: Reading>(at: Address, word: Word) -> String {
    comment(&format!("{at:04o}  {}  {}", digits::<M>(at, word), M::mnemonic(word)))
}

fn digits<M: Reading>(address: Address, word: Word) -> String {
    let count = M::width(address).unwrap_or(0).div_ceil(3) as usize;
    format!("{word:0count$o}")
}

struct Writer<'a> {
    code: &'a Code,
    notes: &'a Notes,
    until: Option<Address>,
    text: String,
}

impl Writer<'_> {
    fn site<M: Reading>(&mut self, at: Address, site: &Site) {
        let mut label = self.code.labels.contains(&at).then(|| format!("{at:04o}"));
        for (index, (word, statement)) in site.variants.iter().enumerate() {
            let mut formulas = Vec::new();
            let other =
                (index + 1 < site.variants.len()).then(|| format!("at{at:04o}_{}", index + 2));
            if let Some(fetch) = &site.fetch {
                if index == 0 {
                    formulas = self.formulas(at, fetch);
                }
                let otherwise = other.clone().unwrap_or(ending::fail(UNFORESEEN, &octal(at)));
                let shape = octal(word & M::SHAPE);
                formulas.push(format!("P{{'K ∧ shape ≠ {shape}}} {otherwise}"));
            }
            formulas.extend(self.formulas(at, statement));
            self.lines(label, &formulas, &describe::<M>(at, *word));
            label = other;
        }
    }

    /// A predicate takes the rest of its line, so whatever follows one starts a new line.
    fn lines(&mut self, label: Option<String>, formulas: &[String], comment: &str) {
        let mut lines = formulas.split_inclusive(|formula| formula.starts_with("P{"));
        let first = lines.next().unwrap_or_default().join("; ");
        let label = label.map(|label| format!("{label} ... ")).unwrap_or_default();
        self.text += format!("{}  {comment}\n", (label + &first).trim_end()).trim_start();
        for line in lines {
            self.text += &format!("{}\n", line.join("; "));
        }
    }

    fn formulas(&self, at: Address, statement: &Statement) -> Vec<String> {
        let text = |step: &Step| {
            let exit = step.exit.as_ref().map(|exit| self.exit(at, exit));
            let formulas: Vec<_> = step.formulas.iter().cloned().chain(exit).collect();
            let condition = step.condition.as_ref().map(|condition| format!("P{{{condition}}} "));
            condition.unwrap_or_default() + &formulas.join("; ")
        };
        statement.steps.iter().map(text).collect()
    }

    fn exit(&self, at: Address, exit: &Exit) -> String {
        let fail = |reason| ending::fail(reason, &octal(at));
        match exit {
            Exit::To(Field::Known(target)) if Some(*target) == self.until => "finish".to_owned(),
            Exit::To(Field::Known(target)) => format!("{target:04o}"),
            Exit::To(Field::Computed(target)) => format!("{target} ⇒ C; jump"),
            Exit::Halt if let Some(reason) = self.notes.failures.get(&at) => fail(reason),
            Exit::Halt if self.until.is_some() => fail("stop before the end"),
            Exit::Halt => "finish".to_owned(),
            Exit::Fault(reason) => fail(reason),
        }
    }
}
