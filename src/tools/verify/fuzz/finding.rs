//! A generated program that shows a fault, and the fixture that is made of it.

use super::reduce::reduce;
use super::route::{End, Route};
use super::subject::Subject;
use crate::passes::code::Reals;
use crate::tools::verify::data::Data;
use crate::tools::verify::generate::{Generated, INPUT};
use crate::tools::verify::shrink::shrink;
use crate::tools::verify::verdict::{Culprit, Difference, Verdict};

pub struct Finding {
    pub seed: u64,
    pub difference: Difference,
    pub route: Route,
    pub(super) generated: Generated,
    pub(super) data: Data,
}

impl Finding {
    /// A fixture with the least program and data that still show a fault in the same pass. It
    /// expects what the source prints, and so fails until the fault is mended.
    pub fn fixture(&self) -> String {
        let Ok(Subject { program, .. }) = Subject::read(&self.generated) else {
            return self.generated.text.clone();
        };
        let mut last = (self.difference.clone(), self.data.clone());
        let mut shows =
            |text: &str, data: &Data| self.retry(text, data).map(|new| last = new).is_some();
        let data = shrink(self.data.clone(), &program, |data| shows(&self.generated.text, data));
        let text = reduce(program, |text| shows(text, &data));
        shows(&text, &Data::default());
        let (Difference { culprit, expected, .. }, data) = last;

        let (mut file, mut input) = (String::new(), "");
        if text.contains("'Read") {
            (file, input) = (format!("=== file input.txt\n{INPUT}\n"), " --input input.txt");
        }
        let mut option = input.to_owned();
        if !data.is_empty() {
            file += &format!("=== file data.txt\n{data}\n");
            option += " --data data.txt";
        }
        let reals = if self.generated.reals == Reals::Fixed { " --reals fixed" } else { "" };
        let (arguments, output) = (&self.route.arguments, expected.output);
        let down = format!("=== adres translate in.adr --to {arguments} -o out.adr");
        let commands = match self.route.end {
            End::Code(..) => {
                format!("=== adres run in.adr{input}\n{output}=== also --via {arguments}{reals}\n")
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
        let mut subject =
            Subject::read(&Generated { text: text.to_owned(), ..self.generated }).ok()?;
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
