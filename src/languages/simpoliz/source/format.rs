//! The usual layout: labels in a column of their own, and keywords in full.

use super::{Body, Declaration, Identifier, Keyword, Source, write_after_end};

/// A longer label has a line to itself.
const LONGEST_LABEL: usize = 12;

impl Source {
    pub fn format(&self) -> String {
        let label = |label: &Identifier| format!("{}... ", label.spelling);
        let labels = self.instructions.iter().flat_map(|instruction| instruction.labels.last());
        let widths = labels.map(|name| label(name).len());
        let width = widths.filter(|&width| width <= LONGEST_LABEL).max().unwrap_or(0);
        let mut text = String::new();
        for instruction in &self.instructions {
            if instruction.starts_paragraph && !text.is_empty() {
                text.push('\n');
            }
            let mut labels: Vec<_> = instruction.labels.iter().map(label).collect();
            let beside = labels.pop_if(|last| last.len() <= width).unwrap_or_default();
            text.extend(labels.iter().flat_map(|label| [label.trim_end(), "\n"]));
            text += &format!("{beside:width$}{}", self.body(&instruction.body));
            if let Some((declared, _)) = instruction.declaration {
                text += &format!(" {}", declaration(declared, self.mark()));
            }
            text.push('\n');
        }
        text + &write_after_end(self.profile, &self.appendix.0)
    }

    fn mark(&self) -> &'static str {
        if self.is_marked { "_" } else { "" }
    }

    fn body(&self, body: &Body) -> String {
        let keyword = match *body {
            Body::Integer(integer) => return integer.to_string(),
            Body::Address(ref name) => return format!("){}(", name.spelling),
            Body::Reference(ref name) => return name.spelling.clone(),
            Body::Operation(sign) if !sign.is_word() => return sign.name().to_owned(),
            Body::Operation(operation) => Keyword::Operation(operation),
            Body::Boolean(boolean) => Keyword::Boolean(boolean),
            Body::Either(_, keyword) => keyword,
            Body::End => Keyword::End,
        };
        format!("{}{}", self.mark(), keyword.name())
    }
}

pub fn declaration(Declaration { length, kind }: Declaration, mark: &str) -> String {
    let array = length.map(|length| format!("{mark}ARRAY {length} ")).unwrap_or_default();
    format!("{array}{mark}{}", Keyword::Kind(kind).name())
}
