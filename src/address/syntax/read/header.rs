//! Builds the declarations of a header.

use super::parse::{self, Node, Rule};
use super::{Built, Reader};
use crate::address::program::{
    Array, Bounds, Comments, Declaration, DeclarationKind, Expr, Layout, Promise, Style,
};
use crate::base::diagnostics::{Diagnostic, Span};

impl Reader<'_> {
    pub(super) fn header_line(
        &mut self,
        text: &str,
        comments: Comments,
    ) -> Built<Vec<Declaration>> {
        let mut declarations: Vec<Declaration> = Vec::new();
        for node in parse::parse(Rule::header_line, text, self.line)? {
            let items = match node.rule() {
                Rule::arrays | Rule::results | Rule::uses => node.parts().collect(),
                Rule::constant | Rule::contents | Rule::part | Rule::style => vec![node],
                _ => continue,
            };
            for item in items {
                let (span, joined) = (item.span(), !declarations.is_empty());
                let kind = self.declaration(item)?;
                declarations.push(Declaration {
                    kind,
                    joined,
                    comments: Comments::default(),
                    span,
                });
            }
        }
        declarations[0].comments = comments;
        Ok(declarations)
    }

    fn declaration(&mut self, node: Node) -> Built<DeclarationKind> {
        Ok(match node.rule() {
            Rule::constant => {
                let [name, value] = node.first_parts();
                DeclarationKind::Constant { name: self.name(&name), value: self.expression(value)? }
            }
            Rule::contents => self.contents(node)?,
            Rule::array => {
                let array = self.array(node)?;
                if matches!(array.bounds, Bounds::Indexed { .. }) {
                    self.indexed.insert(array.name);
                }
                DeclarationKind::Array(array)
            }
            Rule::part => {
                let [name, lowest, highest] = node.first_parts();
                let (lowest, highest) = (self.expression(lowest)?, self.expression(highest)?);
                DeclarationKind::Part { name: self.name(&name), lowest, highest }
            }
            Rule::style => DeclarationKind::Style(self.style(node)?),
            Rule::name => {
                DeclarationKind::Use { library: node.as_str().to_owned(), is_file: false }
            }
            Rule::path => {
                let [_, path] = node.first_parts();
                DeclarationKind::Use { library: path.as_str().to_owned(), is_file: true }
            }
            _ => DeclarationKind::Result(self.result(node)?),
        })
    }

    fn contents(&mut self, node: Node) -> Built<DeclarationKind> {
        let mut parts = node.parts().skip(1);
        self.operations = 0;
        let address = self.primary(parts.next().expect("an address follows the stroke"))?;
        let mut values: Vec<Expr> = Vec::new();
        let mut before = "";
        for value in parts {
            let (text, span) = (value.as_str(), value.span());
            let is_digit = |character: char| character.is_ascii_digit();
            if let Some(last) = values.last()
                && last.span.end + 1 == span.start
                && before.ends_with(is_digit)
                && text.starts_with(is_digit)
            {
                return Err(decimal_comma(before, text.trim_end(), last.span.to(span)));
            }
            before = text;
            values.push(self.expression(value)?);
        }
        Ok(DeclarationKind::Contents { address, values })
    }

    fn result(&mut self, node: Node) -> Built<Expr> {
        let address = self.expression(node)?;
        if address.is_cell() {
            return Err(Diagnostic::error(
                address.span,
                "a result is an address, not its contents",
            )
            .with_help("leave out the stroke"));
        }
        Ok(address)
    }

    pub(super) fn array(&mut self, node: Node) -> Built<Array> {
        let span = node.span();
        let mut parts = node.parts();
        let name = self.name(&parts.next().expect("an array has a name"));
        let (mut bounds, mut layout, mut place) = (Vec::new(), None, None);
        for part in parts {
            match part.rule() {
                Rule::growing => {}
                Rule::bound => {
                    let ends = part.children().map(|end| self.expression(end));
                    bounds.push(ends.collect::<Built<Vec<_>>>()?);
                }
                Rule::place => {
                    let [address] = part.first_parts();
                    place = Some(self.expression(address)?);
                }
                _ => layout = Some(self.layout(part)?),
            }
        }
        let bounds = match (&bounds[..], layout) {
            ([], None) => Bounds::Growing,
            ([last], None) if last.len() == 1 => Bounds::Last(last[0].clone()),
            (ranges @ [_, ..], layout) if ranges.iter().all(|ends| ends.len() == 2) => {
                let ranges = ranges.iter().map(|ends| (ends[0].clone(), ends[1].clone())).collect();
                Bounds::Indexed { ranges, layout: layout.unwrap_or(Layout::Rows) }
            }
            _ => {
                return Err(Diagnostic::error(
                    span,
                    "an indexed array needs both ends of each range",
                )
                .with_help("write them as in `array a(1..n, 1..m)`"));
            }
        };
        Ok(Array { name, bounds, place })
    }

    fn layout(&mut self, node: Node) -> Built<Layout<Expr>> {
        Ok(match node.rule() {
            Rule::by_rows => Layout::Rows,
            Rule::by_columns => Layout::Columns,
            Rule::upper_by_rows => Layout::UpperRows,
            Rule::upper_by_columns => Layout::UpperColumns,
            _ => {
                let [width] = node.first_parts();
                Layout::Band(self.primary(width)?)
            }
        })
    }

    fn style(&mut self, node: Node) -> Built<Promise> {
        let [name] = node.first_parts();
        let text = name.as_str().replace(|dash: char| !dash.is_alphanumeric(), "-");
        let style = Style::named(&text).ok_or_else(|| {
            let known: Vec<_> = Style::NAMES.iter().map(|(_, name)| *name).collect();
            name.error(format!("there is no style `{text}`"))
                .with_help(format!("the styles are {}", known.join(", ")))
        })?;
        let accumulator = match node.parts().nth(1) {
            Some(name) if style.has_accumulator() => Some(self.name(&name)),
            Some(name) => {
                let message = format!("the {style} style has no accumulator");
                return Err(name.error(message));
            }
            None => style.has_accumulator().then(|| self.program.names.intern("S")),
        };
        Ok(Promise { style, accumulator })
    }
}

fn decimal_comma(whole: &str, fraction: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{whole},{fraction}` could be one number or two"))
        .with_help(format!("write `{whole}.{fraction}` or `{whole}, {fraction}`"))
}
