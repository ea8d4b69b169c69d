//! From instructions to syllables, one for one.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet;
use super::object::{Name, Object};
use super::profile::Profile;
use super::source::{self, Body, Declaration, Identifier, Keyword, Source};
use super::syllable::Coding;
use super::word::{Address, Layout, Word};
use crate::base::diagnostics::{Diagnostic, Severity, Span};
use crate::base::limits;

struct Autocoder {
    /// The words of the lines that could not be read.
    unread: FxHashSet<String>,
    undeclared: usize,
    profile: Profile,
    layout: Layout,
    names: FxHashMap<String, Name>,
    /// The spellings that have been warned of, or reported as undeclared.
    reported: FxHashSet<String>,
    found: Vec<Diagnostic>,
}

/// Gives the object and its warnings. Settles each word that could be a name or a keyword.
///
/// `errors` are those of the reader.
pub fn assemble(
    source: &mut Source,
    errors: Vec<Diagnostic>,
) -> Result<(Object, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (profile, instructions) = (source.profile, &mut source.instructions);
    let unread: String = source.unread.chars().map(alphabet::plain).collect();
    let mut autocoder = Autocoder {
        unread: unread.split(|c: char| !c.is_ascii_alphanumeric()).map(str::to_owned).collect(),
        undeclared: 0,
        profile,
        layout: Layout::new(instructions.len().saturating_sub(1)),
        names: FxHashMap::default(),
        reported: FxHashSet::default(),
        found: errors,
    };
    if let Some(beyond) = instructions.get(2 * profile.cells()) {
        autocoder.out_of_memory(beyond.span);
    }
    for (index, instruction) in instructions.iter().enumerate() {
        for label in &instruction.labels {
            autocoder.declare(label, Address::of(index), None);
        }
        if let (Body::Address(name) | Body::Reference(name), Some((declaration, span))) =
            (&instruction.body, instruction.declaration)
        {
            autocoder.allocate(name, declaration, span);
        }
    }
    let mut words = Vec::new();
    for instruction in instructions.iter_mut() {
        autocoder.settle(&mut instruction.body, source.is_marked);
        words.extend(autocoder.word(&instruction.body, instruction.span));
    }
    let Autocoder { layout, names, mut found, .. } = autocoder;
    found.sort_by_key(|diagnostic| diagnostic.span);
    if found.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        found.retain(|diagnostic| diagnostic.severity == Severity::Error);
        found.truncate(limits::ERRORS);
        return Err(found);
    }
    found.truncate(limits::ERRORS);
    let mut names: Vec<_> = names.into_values().collect();
    names.sort_by_key(|name| (name.address, name.span));
    let syllables = words.into_iter().map(|word| Coding { profile, layout }.encode(word)).collect();
    let spans = instructions.iter().map(|instruction| instruction.span).collect();
    Ok((Object { profile, layout, syllables, spans, names }, found))
}

impl Autocoder {
    fn allocate(&mut self, name: &Identifier, declaration: Declaration, span: Span) {
        let cells = declaration.cells();
        if cells == 0 {
            self.found.push(Diagnostic::error(span, "an array needs an element"));
        }
        let is_literal = self.check_literal(cells as i64, span);
        let fitted = self.layout.cells() <= self.profile.cells();
        if self.declare(name, Address::of(self.layout.words), Some(declaration)) && is_literal {
            self.layout.words += cells.min(self.profile.cells());
            if fitted && self.layout.cells() > self.profile.cells() {
                self.out_of_memory(span);
            }
        }
    }

    /// Whether the name is new.
    fn declare(&mut self, name: &Identifier, address: Address, as_: Option<Declaration>) -> bool {
        let Identifier { spelling, span } = name.clone();
        let first = match self.names.entry(source::key(&spelling, self.profile)) {
            Entry::Occupied(first) => first.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(Name { spelling, address, declaration: as_, span });
                return true;
            }
        };
        let diagnostic = match (first.declaration, as_) {
            (Some(earlier), Some(later)) if earlier == later => return false,
            (Some(earlier), Some(_)) => {
                Diagnostic::warning(span, format!("`{spelling}` stays `{earlier}`"))
                    .with_note("only the first declaration of a name counts")
            }
            (None, _) => Diagnostic::error(span, format!("`{spelling}` is a label already")),
            (_, None) => Diagnostic::error(span, format!("`{spelling}` is a variable already")),
        };
        // A variable's other spelling is warned of where it is resolved.
        let is_plain = diagnostic.severity == Severity::Warning
            || is_spelled_alike(&first.spelling, &spelling);
        let diagnostic = diagnostic.with_related(first.span, "declared here");
        self.found.push(match is_plain {
            true => diagnostic,
            false => diagnostic.with_note(collision(&spelling, &first.spelling)),
        });
        false
    }

    fn settle(&mut self, body: &mut Body, keywords_are_marked: bool) {
        let Body::Either(name, keyword) = body else { return };
        let declared = self.names.get(&source::key(&name.spelling, self.profile));
        let declared = declared.filter(|it| is_spelled_alike(&it.spelling, &name.spelling));
        let as_keyword = match *keyword {
            _ if declared.is_some() && keywords_are_marked => None,
            Keyword::Operation(operation) => Some(Body::Operation(operation)),
            Keyword::Boolean(boolean) => Some(Body::Boolean(boolean)),
            _ if declared.is_some() => None,
            _ => return self.found.push(source::misplaced_declaration(name.span)),
        };
        if let Some(variable) =
            declared.filter(|it| it.declaration.is_some() && as_keyword.is_some())
        {
            let message = format!("`{}` is both a keyword and a variable", name.spelling);
            let help = format!("rename the variable, or mark the keyword: `_{}`", keyword.name());
            let error = Diagnostic::error(name.span, message).with_help(help);
            self.found.push(error.with_related(variable.span, "declared here"));
        }
        *body = as_keyword.unwrap_or_else(|| Body::Reference(name.clone()));
    }

    fn word(&mut self, body: &Body, span: Span) -> Option<Word> {
        match *body {
            Body::Operation(operation) => Some(Word::Operation(operation)),
            Body::Integer(value) => self.check_literal(value, span).then_some(Word::Integer(value)),
            Body::Boolean(boolean) => Some(Word::Boolean(boolean)),
            Body::Address(ref name) => self.resolve(name).map(Word::Address),
            Body::Reference(ref name) => self.resolve(name).map(Word::Reference),
            Body::Either(..) | Body::End => None,
        }
    }

    fn resolve(&mut self, Identifier { spelling, span }: &Identifier) -> Option<Address> {
        let name = self.names.get(&source::key(spelling, self.profile));
        let is_plain = name.is_some_and(|name| is_spelled_alike(&name.spelling, spelling));
        if !is_plain && self.reported.insert(spelling.clone()) {
            if let Some(name) = name {
                let warning = Diagnostic::warning(*span, collision(spelling, &name.spelling));
                self.found.push(warning.with_related(name.span, "declared here"));
            } else if self.undeclared < limits::ERRORS && !self.unread.contains(spelling) {
                self.undeclared += 1;
                self.found.push(undeclared(spelling, *span));
            }
        }
        name.map(|name| name.address)
    }

    fn check_literal(&mut self, integer: i64, span: Span) -> bool {
        let fits = self.profile.holds(integer);
        if !fits {
            let largest = self.profile.largest_integer();
            self.exceed(span, format!("{integer} is more than the largest integer, {largest}"));
        }
        fits
    }

    fn out_of_memory(&mut self, span: Span) {
        let cells = self.profile.cells();
        self.exceed(span, format!("the program needs more than {cells} long cells of memory"));
    }

    fn exceed(&mut self, span: Span, message: String) {
        self.found
            .push(Diagnostic { help: self.profile.advice(), ..Diagnostic::error(span, message) });
    }
}

fn is_spelled_alike(one: &str, other: &str) -> bool {
    one == other || source::key(one, Profile::Wide) == source::key(other, Profile::Wide)
}

fn collision(later: &str, first: &str) -> String {
    format!("`{later}` and `{first}` are one name, since only four characters count")
}

fn undeclared(spelling: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(span, format!("`{spelling}` is not declared"));
    error.with_help(match source::suggestion(spelling) {
        Some(keyword) => format!("declare it, or write the keyword `{keyword}`"),
        None => "write `REAL`, `INTEGER` or `BOOLEAN` after it, or make it a label".to_owned(),
    })
}
