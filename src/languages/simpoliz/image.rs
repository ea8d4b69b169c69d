//! An object as a file: a heading, a syllable to a line, the table of identifiers, and `END`.

use rustc_hash::FxHashSet;

use super::object::{Name, Object};
use super::profile::Profile;
use super::source;
use super::syllable::Coding;
use super::word::{Address, Layout, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::Text;

const HEADING: &str = "INPOLIZ IMAGE, VERSION ";
const VERSION: &str = "1";
const TABLE: &str = "IDENTIFIERS";

type Line<'a> = (&'a str, Span);

pub fn is_image(text: &str) -> bool {
    text.trim_start().starts_with(HEADING)
}

pub fn write(object: &Object, appendix: &str) -> String {
    let syllables = object.syllables.iter().map(|&syllable| object.coding().show(syllable) + "\n");
    let (syllables, rest) =
        (String::from_iter(syllables), source::write_after_end(object.profile, appendix));
    format!("{HEADING}{VERSION}\n{syllables}{}END\n{rest}", table(object))
}

/// The address of each name, and the declaration of each variable.
pub fn table(object: &Object) -> String {
    let rows = object.names.iter().map(|name| {
        let declaration = name.declaration.map(|it| format!(" {it}")).unwrap_or_default();
        format!("{}  {}{declaration}\n", object.coding().show_address(name.address), name.spelling)
    });
    format!("{TABLE}\n{}", String::from_iter(rows))
}

/// Gives the object and the appendix.
pub fn read(text: &str, span: Span) -> Result<(Object, Text), Diagnostic> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let place = span.part(start..start + line.trim_end().len());
        start += line.len();
        lines.extend(Some((line.trim(), place)).filter(|(line, _)| !line.is_empty()));
        if line.trim() == "END" {
            break;
        }
    }
    let [(heading, heading_span), ref body @ .., ("END", end)] = lines[..] else {
        let last = text.trim_end().len();
        return Err(Diagnostic::error(span.part(last..last), "the image has no `END`"));
    };
    if heading.strip_prefix(HEADING) != Some(VERSION) {
        let message = format!("this adres reads only images of version {VERSION}");
        return Err(Diagnostic::error(heading_span, message));
    }
    let (profile, appendix) = source::after_end(&text[start..], span.part(start..text.len()))?;
    let (code, rows) = body.split_at(body.iter().take_while(|(line, _)| *line != TABLE).count());
    let (layout, names) = names(rows.get(1..).unwrap_or_default(), code.len(), profile)?;
    if code.len() > limits::LINES || layout.cells() > profile.cells() {
        return Err(Diagnostic::error(heading_span, "the image does not fit in the memory"));
    }
    let spans = code.iter().map(|&(_, span)| span).chain([end]).collect();
    let mut object = Object { profile, layout, syllables: Vec::new(), spans, names };
    for &(line, span) in code {
        let error = |message: &str| Diagnostic::error(span, message);
        let malformed =
            || error(&format!("a syllable is {} of `+`, `0` and `-`", profile.trits() + 1));
        let syllable = object.coding().parse(line).ok_or_else(malformed)?;
        match object.coding().decode(syllable) {
            None => return Err(error("the syllable is no operation, integer or address in use")),
            Some(Word::Address(it) | Word::Reference(it)) if object.names_at(it).is_empty() => {
                return Err(error("the table of identifiers has no name for this address"));
            }
            Some(_) => object.syllables.push(syllable),
        }
    }
    Ok((object, appendix))
}

fn names(
    rows: &[Line],
    syllables: usize,
    profile: Profile,
) -> Result<(Layout, Vec<Name>), Diagnostic> {
    let (mut layout, mut names, mut keys) =
        (Layout::new(syllables), Vec::new(), FxHashSet::default());
    for &(row, span) in rows {
        let error = |message: &str| Diagnostic::error(span, message);
        let malformed = || error("a row of the table is an address, a name and its declaration");
        let (address, rest) = row.split_once(char::is_whitespace).ok_or_else(malformed)?;
        let (name, declaration) = source::declared_name(rest).ok_or_else(malformed)?;
        let (first_free, cells) = (Address::of(layout.words), declaration.map(|it| it.cells()));
        if cells.is_some_and(|cells| cells == 0 || cells > profile.cells()) {
            return Err(error("no array has this length"));
        }
        layout.words += cells.unwrap_or(0);
        let address = Coding { profile, layout }.parse_address(address).filter(|&it| match cells {
            Some(_) => it == first_free,
            None => it.index() <= syllables,
        });
        let misplaced = || error("a label names a syllable, and a variable the first free cell");
        let address = address.ok_or_else(misplaced)?;
        if !keys.insert(source::key(&name, profile)) {
            return Err(error("the table has this name already"));
        }
        names.push(Name { spelling: name, address, declaration, span });
    }
    names.sort_by_key(|name| name.address);
    Ok((layout, names))
}
