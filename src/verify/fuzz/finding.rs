//! A generated program that shows a fault, and the fixture that is made of it.

use super::reduce::reduce;
use super::route::{End, Route};
use super::subject::Subject;
use crate::verify::data::Data;
use crate::verify::shrink::shrink;
use crate::verify::verdict::{Culprit, Difference, Verdict};

pub struct Finding {
    pub seed: u64,
    pub difference: Difference,
    pub route: Route,
    pub(super) text: String,
    pub(super) is_exact: bool,
    pub(super) data: Data,
}

impl Finding {
    /// A fixture with the least program and data that still show a fault in the same pass. It
    /// expects what the source prints, and so fails until the fault is mended.
    pub fn fixture(&self) -> String {
        let Ok(Subject { program, .. }) = Subject::read(&self.text, self.is_exact) else {
            return self.text.clone();
        };
        let mut last = (self.difference.clone(), self.data.clone());
        let mut shows =
            |text: &str, data: &Data| self.retry(text, data).map(|new| last = new).is_some();
        let data = shrink(self.data.clone(), &program, |data| shows(&self.text, data));
        let text = reduce(program, |text| shows(text, &data));
        shows(&text, &Data::default());
        let (Difference { culprit, expected, .. }, data) = last;

        let (file, option) = match data.is_empty() {
            true => (String::new(), ""),
            false => (format!("=== file data.txt\n{data}\n"), " --data data.txt"),
        };
        let (arguments, output) = (&self.route.arguments, expected.output);
        let down = format!("=== adres translate in.adr --to {arguments} -o out.adr");
        let commands = match self.route.end {
            End::Code(..) => {
                format!("=== adres run in.adr\n{output}=== also --via {arguments}\n")
            }
            End::Bytecode if let Culprit::Bytecode { limit } = culprit => {
                format!("{down}\n=== adres run out.adr{option} --limit {limit} --stats\n{output}")
            }
            End::Style | End::Bytecode => {
                format!("{down}\n=== adres run out.adr{option}\n{output}")
            }
            End::BackUp(_) => format!(
                "{down}\n=== adres translate out.adr --to free -o up.adr\n\
                 === adres run up.adr{option}\n{output}"
            ),
        };
        let name = culprit.name().unwrap_or_default();
        format!(
            "A generated program that `{name}` got wrong.\n\n=== file in.adr\n{text}\n{file}{commands}"
        )
    }

    /// The difference, and as much of the data as this program takes.
    fn retry(&self, text: &str, data: &Data) -> Option<(Difference, Data)> {
        let mut subject = Subject::read(text, self.is_exact).ok()?;
        let mut data = data.clone();
        data.keep_for(&subject.program);
        subject.admit(&data).ok()?;
        match subject.follow(&self.route) {
            (Verdict::Differs(new), _) if new.culprit.name() == self.difference.culprit.name() => {
                Some((*new, data))
            }
            _ => None,
        }
    }
}
