//! The reader and the formatter.
//!
//! It has no pest grammar: keywords are compared after [`fold`], and the formatter and the cutting
//! into sections need the tokens anyway, so a grammar would add to the code and replace little.

mod cursor;
mod format;
mod items;
mod lines;
mod sections;
mod spelling;
mod tokens;
pub mod tree;

pub use self::cursor::not_octal;
pub use self::format::format;
pub use self::lines::{Item, Lines};
pub use self::tokens::fold;

use self::cursor::{Cursor, Read};
use self::sections::{Heading, Section};
use self::tokens::Token;
use self::tree::{Action, Algorithm, File, Library, Operator};
use crate::base::diagnostics::{Diagnostic, Span};

/// Reads texts, each with its place, as one. There is a tree unless the sections themselves are wrong.
pub fn parse(texts: &[(&str, Span)]) -> (Option<File>, Vec<Diagnostic>) {
    let mut reader = Reader::default();
    let mut is_whole = true;
    for &(text, span) in texts {
        is_whole &= reader.text(text, span);
    }
    if let (true, [], [(_, span), ..]) = (is_whole, &reader.file.algorithms[..], texts) {
        reader.errors.push(Diagnostic::error(span.part(0..0), "there is no algorithm"));
    }
    (is_whole.then_some(reader.file), reader.errors)
}

/// Declarations after operators start the next algorithm, if more operators follow.
fn algorithms<'a>(sections: &'a [&'a Section<'a>]) -> impl Iterator<Item = &'a [&'a Section<'a>]> {
    let is_body = |section: &&Section| section.heading == Heading::Operators;
    let mut bodies_left = sections.iter().copied().filter(is_body).count();
    let mut has_body = false;
    sections.chunk_by(move |section, next| {
        if is_body(section) {
            (has_body, bodies_left) = (true, bodies_left - 1);
        }
        let is_last = has_body && bodies_left > 0 && next.heading <= Heading::Operators;
        has_body &= !is_last;
        !is_last
    })
}

#[derive(Default)]
struct Reader {
    file: File,
    errors: Vec<Diagnostic>,
}

impl Reader {
    /// Tells whether the sections of the text are right.
    fn text(&mut self, text: &str, span: Span) -> bool {
        let Ok(tokens) = tokens::split(text, span).map_err(|it| self.errors.push(it)) else {
            return false;
        };
        let tokens = tokens::without_comments(tokens);
        let mut errors = Vec::new();
        let sections = sections::cut(&tokens, &mut errors);
        let lost_nothing = errors.len() == sections.iter().filter(|it| it.end.is_none()).count();
        self.errors.extend(errors);
        let (own, ours): (Vec<_>, _) =
            sections.iter().partition(|it| it.heading < Heading::Functions);
        let mut is_whole = lost_nothing;
        for sections in algorithms(&own) {
            is_whole &= lost_nothing && self.check_order(sections);
            let mut algorithm = Algorithm::default();
            sections.iter().for_each(|section| self.section(section, &mut algorithm));
            self.file.algorithms.push(algorithm);
        }
        ours.iter().for_each(|section| self.section(section, &mut Algorithm::default()));
        is_whole
    }

    /// Tells whether the two mandatory sections are there.
    fn check_order(&mut self, sections: &[&Section]) -> bool {
        for pair in sections.windows(2).filter(|pair| pair[1].heading <= pair[0].heading) {
            let [above, below] = [0, 1].map(|at| pair[at].heading.spelling());
            let message = match above == below {
                true => format!("the section `{below}` is there twice"),
                false => format!("the section `{below}` belongs before `{above}`"),
            };
            self.errors.push(Diagnostic::error(pair[1].span(), message));
        }
        let mut missing = vec![Heading::Inputs, Heading::Operators];
        missing.retain(|&heading| sections.iter().all(|section| section.heading != heading));
        self.errors.extend(missing.iter().map(|heading| {
            let message = format!("this algorithm has no section `{}`", heading.spelling());
            Diagnostic::error(sections[0].span(), message)
        }));
        missing.is_empty()
    }

    fn section<'a>(&mut self, section: &Section<'a>, to: &mut Algorithm) {
        let items = &section.items[..];
        match section.heading {
            Heading::Variables => to.variables.extend(self.each(items, Cursor::variable)),
            Heading::Parts => to.parts.extend(self.each(items, Cursor::part)),
            Heading::Registers => to.registers.extend(self.each(items, Cursor::variable)),
            Heading::Renamings => to.renamings.extend(self.each(items, Cursor::renaming)),
            Heading::Inputs => self.inputs(section, to),
            Heading::Operators => {
                to.span = section.span();
                to.operators = items.iter().map(|item| self.operator(item)).collect();
            }
            Heading::Outputs => to.outputs.extend(self.each(items, Cursor::variable)),
            Heading::Timing => to.constraints.extend(self.each(items, Cursor::constraint)),
            Heading::BlockExits => to.block_exits.extend(self.each(items, Cursor::label)),
            Heading::Externals => to.externals.extend(self.each(items, Cursor::label)),
            Heading::Functions => self.library(section),
            Heading::Initial => {
                let settings = self.each(items, Cursor::setting);
                self.file.initial.extend(settings);
            }
        }
    }

    fn inputs(&mut self, section: &Section, to: &mut Algorithm) {
        let Some((first, others)) = section.items.split_first() else {
            let message = "expected `СИГНАЛ ЗАПУСКА АЛГОРИТМА` and the start signal after this";
            return self.errors.push(Diagnostic::error(section.span(), message));
        };
        to.start = self.each(&[first], Cursor::start).pop();
        for (variable, value) in self.each(others, Cursor::input) {
            match value {
                Some(value) => to.constants.push((variable, value)),
                None => to.inputs.push(variable),
            }
        }
    }

    fn operator(&mut self, item: &[Token]) -> Operator {
        let mut label = None;
        let action = Cursor::whole(item, |cursor| {
            label = cursor.own_label()?;
            cursor.action()
        });
        let action = self.kept(item, action).unwrap_or(Action::Damaged);
        Operator { label, action, span: item[0].span.to(item[item.len() - 1].span) }
    }

    fn library(&mut self, section: &Section) {
        let functions = self.each(&section.items, Cursor::declaration);
        match section.head {
            [_, Token { text, span, .. }] => {
                let path = text.trim_matches('"').to_owned();
                self.file.libraries.push(Library { path, span: *span, functions });
            }
            _ => {
                let error = Diagnostic::error(section.span(), "expected the name of a file");
                self.errors.push(error.with_help("write it in quotes: `ФУНКЦИИ \"devices.adr\"`"));
                section.items.iter().for_each(|item| self.condemn(item));
            }
        }
    }

    fn each<'a, T>(
        &mut self,
        items: &[&'a [Token<'a>]],
        rule: fn(&mut Cursor<'a>) -> Read<T>,
    ) -> Vec<T> {
        items.iter().filter_map(|item| self.kept(item, Cursor::whole(item, rule))).collect()
    }

    fn kept<T>(&mut self, item: &[Token], read: Read<T>) -> Option<T> {
        read.map_err(|error| {
            self.errors.push(*error);
            self.condemn(item);
        })
        .ok()
    }

    fn condemn(&mut self, item: &[Token]) {
        self.file.damaged.extend(item.iter().map(|token| token.key.clone()));
    }
}

impl Section<'_> {
    fn span(&self) -> Span {
        self.head[0].span.to(self.head[self.head.len() - 1].span)
    }
}
