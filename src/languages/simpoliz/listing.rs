//! From syllables back to instructions.

use super::image;
use super::object::{Name, Object};
use super::source::{Body, Identifier, Instruction, Keyword, Source};
use super::word::{Address, Word};
use crate::base::diagnostics::Diagnostic;
use crate::languages::Text;

/// Each syllable beside its address and its meaning, and then the table of identifiers.
pub fn listing(object: &Object) -> String {
    let labels = |index| {
        let names = object.names_at(Address::of(index)).iter();
        names.map(|name| format!("{}... ", name.spelling)).collect::<String>()
    };
    let coding = object.coding();
    let rows = object.code().into_iter().enumerate().map(|(index, word)| {
        let (address, syllable) = (Address::of(index), coding.show(object.syllables[index]));
        let (address, word) = (coding.show_address(address), object.show(word));
        format!("{address}  {syllable}  {:10}{word}\n", labels(index))
    });
    format!("{}\n{}", String::from_iter(rows), image::table(object))
}

/// Declares each variable as early as the order of the memory allows.
pub fn disassemble(object: &Object, appendix: &Text) -> Result<Source, Diagnostic> {
    let identifier = |name: &Name| Identifier { spelling: name.spelling.clone(), span: name.span };
    let named = |address| identifier(&object.names_at(address)[0]);
    let mut variables = object.names.iter().filter(|name| name.declaration.is_some()).peekable();
    let mut instructions = Vec::new();
    for (index, word) in object.code().into_iter().chain([Word::End]).enumerate() {
        let (body, mentioned) = match word {
            Word::Operation(operation) => (Body::Operation(operation), None),
            Word::Integer(integer @ 0..) => (Body::Integer(integer), None),
            Word::Boolean(boolean) => (Body::Boolean(boolean), None),
            Word::Address(address) => (Body::Address(named(address)), Some(address)),
            Word::Reference(address) => (Body::Reference(named(address)), Some(address)),
            Word::End => (Body::End, None),
            _ => {
                let message = format!("no instruction spells the number {}", object.show(word));
                return Err(Diagnostic::error(object.spans[index], message));
            }
        };
        let declared = variables.next_if(|variable| Some(variable.address) == mentioned);
        instructions.push(Instruction {
            labels: object.names_at(Address::of(index)).iter().map(identifier).collect(),
            body,
            span: object.spans[index],
            declaration: declared.and_then(|name| Some((name.declaration?, name.span))),
            starts_paragraph: false,
        });
    }
    if let Some(Name { spelling, span, .. }) = variables.next() {
        let message = format!("no syllable can declare `{spelling}` at this place in the memory");
        return Err(Diagnostic::error(*span, message));
    }
    let is_marked = object.names.iter().any(|name| Keyword::find(&name.spelling, false).is_some());
    let (profile, appendix) = (object.profile, appendix.clone());
    Ok(Source { instructions, profile, is_marked, appendix, unread: String::new() })
}
