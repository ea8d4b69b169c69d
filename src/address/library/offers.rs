//! What libraries have for the files that use them, for an editor's lists and an error's advice.

use rustc_hash::FxHashSet;

use super::unit::Unit;
use super::{Shelf, built_in};
use crate::address::program::{DeclarationKind, FormulaKind, Outline, Program, Target, Trivia};
use crate::address::syntax::{self, Printer, Spelling};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// A subprogram or a shared cell.
pub struct Offer {
    pub name: String,
    /// As a `use` line spells it.
    pub library: String,
    /// `None` for a cell.
    pub parameters: Option<Vec<String>>,
    /// The comment just above a subprogram.
    pub comment: Option<String>,
    /// The label, or the item of the `result` line.
    pub span: Span,
}

/// Those of the libraries that a program uses. One that cannot be read has none.
pub fn offers_to(program: &Program, sources: &mut Sources, shelf: &mut impl Shelf) -> Vec<Offer> {
    let mut built_in = built_in::Opened::default();
    let mut offers = Vec::new();
    let mut seen = Vec::new();
    for declaration in &program.header.declarations {
        let DeclarationKind::Use { library, is_file } = &declaration.kind else { continue };
        let (opened, spelled) = match is_file {
            true => (shelf.open(library, declaration.span, sources), format!("\"{library}\"")),
            false => (built_in.open(library, declaration.span, sources), library.clone()),
        };
        if let Some(text) = opened.ok().filter(|text| !seen.contains(text)) {
            seen.push(text);
            offers.extend(offers_of(&spelled, sources.text(text), text));
        }
    }
    offers
}

/// Those of every built-in library, with spans that lie in no [`Sources`].
pub fn built_in_offers() -> impl Iterator<Item = Offer> {
    built_in::LIBRARIES.into_iter().flat_map(|(name, text)| offers_of(name, text, Span::NONE))
}

fn offers_of(library: &str, text: &str, span: Span) -> Vec<Offer> {
    let Ok(Unit { program, entries, .. }) = Unit::new(syntax::salvage(text, span).0) else {
        return Vec::new();
    };
    let Ok(outline) = Outline::of(&program) else { return Vec::new() };
    let offer = |name, span| Offer {
        name,
        library: library.to_owned(),
        parameters: None,
        comment: None,
        span,
    };
    let subprograms = program.marks().filter(|(_, mark)| entries.contains(&mark.label));
    let subprograms = subprograms.map(|(line, mark)| Offer {
        parameters: outline.position(mark.label).map(|item| parameters(&outline, item)),
        comment: match program.lines[line].comments.above.last() {
            Some(Trivia::Comment(comment)) => Some(comment.clone()),
            _ => None,
        },
        ..offer(mark.label.text(&program.names), mark.span)
    });
    let cells = program.header.kinds().filter_map(|kind| match kind {
        DeclarationKind::Result(address) => {
            Some(offer(program.names[address.as_name()?].to_owned(), address.span))
        }
        _ => None,
    });
    subprograms.chain(cells).collect()
}

/// What takes each argument of a call to the label at `mark`, as text.
pub fn parameters(outline: &Outline, mark: usize) -> Vec<String> {
    let names = &outline.program.names;
    let takers = outline.prologue(mark).1.iter().filter(|formula| formula.takes_argument());
    let text = takers.filter_map(|formula| match &formula.kind {
        FormulaKind::Bind(name) => Some(names[*name].to_owned()),
        _ => Some(Printer::new(names, Spelling::Book).show_expression(formula.as_send()?.1)),
    });
    text.collect()
}

/// Where a program calls a built-in subprogram without its `use` line, says which line to add.
pub fn add_advice(program: &Program, errors: &mut [Diagnostic]) {
    let marked: FxHashSet<_> = program.marks().map(|(_, mark)| mark.label).collect();
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Call { callee: Target::Label(label), .. } = formula.kind
            && !marked.contains(&label)
            && let Some(error) = errors.iter_mut().find(|error| error.span == formula.span)
            && let Some(library) = library_with(&label.text(&program.names))
        {
            error.help =
                Some(format!("a built-in library has it: add `use {library}` to the header"));
        }
    });
}

fn library_with(subprogram: &str) -> Option<String> {
    let offer =
        built_in_offers().find(|offer| offer.parameters.is_some() && offer.name == subprogram);
    offer.map(|offer| offer.library)
}
