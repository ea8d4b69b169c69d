//! What a name or a label is.

use super::{Explainer, code, list};
use crate::address::library::{self, Offer};
use crate::address::program::{
    DeclarationKind, Device, FormulaKind, Mapping, Name, Number, Program,
};
use crate::address::syntax::Usage;
use crate::tools::lsp::scopes::Symbol;

impl Explainer<'_> {
    pub fn name(&self, text: &str, symbol: &Symbol, offers: &[Offer]) -> String {
        let name = self.program.names.find(text);
        let has = |usage| symbol.mentions.iter().any(|mention| mention.usage == usage);
        let mut meanings: Vec<String> = Vec::new();
        meanings.extend(symbol.binders.first().map(|binder| match binder.kind {
            FormulaKind::Bind(_) => "a parameter of a subprogram: it stands for an argument".into(),
            _ => "a parameter of a loop: it stands for the current element".into(),
        }));
        if let Some(name) = name.filter(|_| !symbol.is_local) {
            meanings.extend(name.device().map(|device| device_words(device).to_owned()));
            let is_part = has(Usage::PartDeclaration);
            let kinds = self.program.header.kinds();
            let kinds =
                kinds.filter(|kind| matches!(kind, DeclarationKind::Part { .. }) == is_part);
            meanings.extend(kinds.filter_map(|kind| self.declared(name, kind)).take(1));
        }
        if has(Usage::Mark) {
            meanings.push(self.marked(text));
        }
        if meanings.is_empty() {
            meanings.push(match offers.iter().find(|offer| offer.name == text) {
                Some(offer) => offered(offer),
                None if has(Usage::Part) => "a part that the header does not declare".to_owned(),
                None if has(Usage::Value) || has(Usage::Written) || has(Usage::Filled) => format!(
                    "the address of a cell. With a stroke, {} is what that cell holds",
                    code(&format!("'{text}"))
                ),
                None => "a label that marks no line".to_owned(),
            });
        }
        format!("{} is {}.", code(text), meanings.join(". It is also "))
    }

    fn declared(&self, subject: Name, kind: &DeclarationKind) -> Option<String> {
        Some(match kind {
            DeclarationKind::Constant { name, value } if *name == subject => {
                let number = self.constant(subject).map(|number| number.to_string());
                format!("a constant, equal to {}", number.unwrap_or_else(|| self.value(value)))
            }
            DeclarationKind::Array(array) if array.name == subject => self.array(array),
            DeclarationKind::Part { name, lowest, highest } if *name == subject => {
                format!("a part: {}", self.bits(lowest, highest))
            }
            DeclarationKind::Contents { address, values }
                if address.as_name() == Some(subject)
                    && !self.constants.contains(&subject)
                    && self.program.header.arrays().all(|array| array.name != subject) =>
            {
                let held = list(values.iter().map(|value| self.value(value)));
                match values.len() {
                    1 => format!("the address of a cell, which holds {held} at the start"),
                    count => format!("the first address of {count} cells, which start as {held}"),
                }
            }
            DeclarationKind::Style(promise) if promise.accumulator == Some(subject) => {
                "the accumulator, through which every operation goes".to_owned()
            }
            _ => return None,
        })
    }

    /// Looks at the constants alone, since the rest of the header may have errors.
    fn constant(&self, name: Name) -> Option<Number> {
        let mut header = self.program.header.clone();
        header.retain(|kind| matches!(kind, DeclarationKind::Constant { .. }));
        let program = Program { names: self.program.names.clone(), header, ..Program::default() };
        Mapping::of(&program).ok()?.constants.get(&name).copied()
    }

    fn marked(&self, text: &str) -> String {
        let mut labels = self.program.marks().map(|(_, mark)| mark.label);
        let label = labels.find(|label| label.text(&self.program.names) == text);
        let parameters = self.outline.as_ref().zip(label).and_then(|(outline, label)| {
            Some(library::parameters(outline, outline.position(label)?))
        });
        match parameters.filter(|parameters| !parameters.is_empty()) {
            Some(parameters) => format!("the label of a subprogram, {}", call(text, &parameters)),
            None => "a label: it marks a line, so that jumps, calls and loops can name it".into(),
        }
    }
}

fn call(name: &str, parameters: &[String]) -> String {
    format!("called as {}", code(&format!("П {name} {{{}}}", parameters.join(", "))))
}

fn offered(Offer { name, library, parameters, comment, .. }: &Offer) -> String {
    let library = code(library);
    let Some(parameters) = parameters else {
        return format!("a cell that the library {library} shares");
    };
    let words = comment.as_ref().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "));
    let words = words.map(|words| format!(": {}", code(&words))).unwrap_or_default();
    format!("a subprogram of the library {library}, {}{words}", call(name, parameters))
}

fn device_words(device: Device) -> &'static str {
    match device {
        Device::Write => "a device that prints what is sent to it, with no line break",
        Device::Char => "a device that prints the character whose Unicode number is sent to it",
        Device::Read => "a device that gives the next number of the input, or `∅` at its end",
        Device::ReadChar => {
            "a device that gives the number of the next character, or `∅` at the end"
        }
    }
}
