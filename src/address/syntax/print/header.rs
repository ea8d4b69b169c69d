//! Prints the header.

use std::mem::discriminant;

use super::Printer;
use crate::address::program::{
    Array, Bounds, Declaration, DeclarationKind, Expr, ExprKind, Header, Layout, Name,
};

impl Printer<'_> {
    pub(super) fn header(&mut self, header: &Header) {
        // The assumptions go below the data, and above a closing `style` line.
        let is_style =
            |last: &&Declaration| matches!(last.kind, DeclarationKind::Style(_)) && !last.joined;
        let style = usize::from(header.declarations.last().filter(is_style).is_some());
        let (data, style) = header.declarations.split_at(header.declarations.len() - style);
        self.declarations(data);
        for line in &header.assumptions {
            self.commented(&line.comments, |printer| printer.assumption(&line.assumption));
        }
        self.declarations(style);
    }

    fn declarations(&mut self, declarations: &[Declaration]) {
        for line in declarations.chunk_by(|_, next| next.joined) {
            self.commented(&line[0].comments, |printer| printer.header_line(line));
        }
    }

    pub(super) fn header_line(&mut self, line: &[Declaration]) {
        let mut before = None;
        for Declaration { kind, .. } in line {
            let (keyword, takes_list) = match kind {
                DeclarationKind::Constant { .. } | DeclarationKind::Contents { .. } => ("", false),
                DeclarationKind::Part { .. } => ("part ", false),
                DeclarationKind::Style(_) => ("style ", false),
                DeclarationKind::Array(_) => ("array ", true),
                DeclarationKind::Result(_) => ("result ", true),
                DeclarationKind::Use { .. } => ("use ", true),
            };
            match before.replace(discriminant(kind)) {
                Some(same) if takes_list && same == discriminant(kind) => self.put(", "),
                Some(_) => self.text.extend(["; ", keyword]),
                None => self.put(keyword),
            }
            self.declaration(kind);
        }
    }

    fn declaration(&mut self, kind: &DeclarationKind) {
        match kind {
            DeclarationKind::Constant { name, value } => self.constant(*name, value),
            DeclarationKind::Contents { address, values } => {
                self.put("'");
                let is_element = matches!(address.kind, ExprKind::Element { .. });
                self.bracketed(address, !address.is_direct_address() && !is_element);
                self.put(" = ");
                self.list(values, ", ", Self::expression);
            }
            DeclarationKind::Array(array) => self.array(array),
            DeclarationKind::Part { name, lowest, highest } => self.part(*name, lowest, highest),
            DeclarationKind::Result(address) => self.expression(address),
            DeclarationKind::Style(promise) => {
                self.put(&promise.style.to_string());
                if let Some(name) = promise.accumulator.filter(|&name| &self.names[name] != "S") {
                    self.put(" ");
                    self.name(name);
                }
            }
            DeclarationKind::Use { library, is_file: true } => {
                self.text.extend(["\"", library, "\""])
            }
            DeclarationKind::Use { library, is_file: false } => self.put(library),
        }
    }

    pub(super) fn constant(&mut self, name: Name, value: &Expr) {
        self.name(name);
        self.put(" = ");
        self.expression(value);
    }

    pub(super) fn part(&mut self, name: Name, lowest: &Expr, highest: &Expr) {
        self.name(name);
        self.put(" = ");
        self.range(lowest, highest);
    }

    fn range(&mut self, first: &Expr, last: &Expr) {
        self.expression(first);
        self.put("..");
        self.expression(last);
    }

    pub(super) fn array(&mut self, array: &Array) {
        self.name(array.name);
        match &array.bounds {
            Bounds::Last(last) => self.bracketed(last, true),
            Bounds::Growing => self.put("(*)"),
            Bounds::Indexed { ranges, layout } => {
                self.enclosed("(", ")", |printer| {
                    printer.list(ranges, ", ", |printer, (first, last)| printer.range(first, last));
                });
                match layout {
                    Layout::Rows if ranges.len() == 1 => {}
                    Layout::Rows => self.put(" by rows"),
                    Layout::Columns => self.put(" by columns"),
                    Layout::UpperRows => self.put(" upper by rows"),
                    Layout::UpperColumns => self.put(" upper by columns"),
                    Layout::Band(width) => {
                        self.put(" band ");
                        self.bracketed(width, !width.is_direct_address());
                    }
                }
            }
        }
        if let Some(place) = &array.place {
            self.put(" at ");
            self.expression(place);
        }
    }
}
