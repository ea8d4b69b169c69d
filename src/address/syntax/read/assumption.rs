//! Builds a `style assumes` line.

use super::expression::{number, sign_operation};
use super::parse::{self, Node, Rule};
use super::{Built, Reader};
use crate::address::program::{
    Assumed, Assumption, Bounds, Cells, Comments, Held, Label, Number, Property,
};
use crate::base::diagnostics::Diagnostic;

impl Reader<'_> {
    pub(super) fn assumed(&mut self, text: &str, comments: Comments) -> Built<Assumed> {
        let mut nodes = parse::parse(Rule::header_line, text, self.line)?;
        let node = nodes.next().expect("a line of the header is not empty");
        let span = node.span();
        let [claim] = node.first_parts();
        Ok(Assumed { assumption: self.assumption(claim)?, comments, span })
    }

    fn assumption(&mut self, node: Node) -> Built<Assumption> {
        Ok(match node.rule() {
            Rule::final_data => Assumption::FinalData,
            Rule::shapes => {
                let mut arrays = Vec::new();
                for item in node.parts() {
                    let (span, array) = (item.span(), self.array(item)?);
                    if array.place.is_some() || !matches!(array.bounds, Bounds::Indexed { .. }) {
                        let error = Diagnostic::error(span, "expected ranges of indices, no more");
                        return Err(
                            error.with_help("write it as in `style assumes that {a(1..n, 1..m)}`")
                        );
                    }
                    arrays.push(array);
                }
                Assumption::Shapes(arrays)
            }
            Rule::places => {
                let mut places = Vec::new();
                for item in node.parts() {
                    let [name, _, place] = item.first_parts();
                    places.push((self.name(&name), self.expression(place)?));
                }
                Assumption::Places(places)
            }
            Rule::part => {
                let [name, lowest, highest] = node.first_parts();
                let (lowest, highest) = (self.expression(lowest)?, self.expression(highest)?);
                Assumption::Part { name: self.name(&name), lowest, highest }
            }
            Rule::constant => {
                let [name, value] = node.first_parts();
                Assumption::Constant { name: self.name(&name), value: self.expression(value)? }
            }
            Rule::length => {
                let [_, name, length] = node.first_parts();
                Assumption::Length { name: self.name(&name), length: self.expression(length)? }
            }
            Rule::property => {
                let [word, cells] = node.first_parts();
                let known = Property::WORDS.iter().find(|(_, known)| *known == word.as_str());
                let (property, _) = known.expect("the grammar has the same words");
                Assumption::Property(*property, self.cells(cells))
            }
            _ => {
                let [cells, relation, values] = node.first_parts();
                let cells = self.cells(cells);
                let values = values.parts().map(|value| self.held(value)).collect::<Built<_>>()?;
                match relation.rule() {
                    Rule::differs => Assumption::Never(cells, values),
                    _ => Assumption::Only(cells, values),
                }
            }
        })
    }

    fn cells(&mut self, list: Node) -> Vec<Cells> {
        let cells = |node: Node| match node.rule() {
            Rule::name => Cells::Sequence(self.name(&node)),
            Rule::head => {
                let [_, name] = node.first_parts();
                Cells::Head(self.name(&name))
            }
            Rule::all_numbers => Cells::Concrete,
            _ => Cells::All,
        };
        list.parts().map(cells).collect()
    }

    fn held(&mut self, node: Node) -> Built<Held> {
        Ok(match node.rule() {
            Rule::all_numbers => Held::Number,
            Rule::operation => {
                let [sign] = node.first_parts();
                Held::Operation(sign_operation(&sign))
            }
            Rule::numbers => {
                let [first, last] = node.first_parts();
                Held::Range(self.end_of_range(&first)?, self.end_of_range(&last)?)
            }
            _ => match self.label(node)? {
                Label::Name(name) => Held::Name(name),
                Label::Number(number) => Held::Range(number, number),
            },
        })
    }

    fn end_of_range(&self, digits: &Node) -> Built<i64> {
        match number(digits.as_str(), digits.span())? {
            Number::Whole(whole) => Ok(whole),
            Number::Real(_) => Err(digits.error("this is too large")),
        }
    }
}
