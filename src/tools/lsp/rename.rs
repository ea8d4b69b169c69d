//! Renaming, which is refused unless the new text reads as the same program.

use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Answer, Refusal};
use super::scopes::Symbol;
use super::{Workspace, diagnostics};
use crate::address::library::Offer;
use crate::address::program::{DeclarationKind, FormulaKind, Name, Target};
use crate::address::syntax::{self, Draft, Mention, Usage};
use crate::base::diagnostics::Span;
use crate::base::text;

pub fn prepare(document: &Document, offset: u32, workspace: &impl Workspace) -> Answer {
    let Some(mention) = document.mentions_at(offset).next() else { return Ok(Value::Null) };
    Renaming::of(document, mention, workspace)?;
    let placeholder = written(document, mention.span);
    Ok(json!({ "range": document.range(mention.span), "placeholder": placeholder }))
}

pub fn rename(document: &Document, offset: u32, new: &str, workspace: &impl Workspace) -> Answer {
    let mention = document.mentions_at(offset).next();
    let mention = mention.ok_or_else(|| Refusal::because("there is no name or label here"))?;
    let renaming = Renaming::of(document, mention, workspace)?;
    let spelled = text::normalise(new.trim());
    let new = renaming.accept(&spelled)?;
    let edits = renaming.edits(&spelled);
    let renamed = edited(document.text(), &edits);
    if !renaming.reads_alike(&Draft::of(&renamed), &new) {
        return refuse(format!("with `{new}` in its place, the program would mean something else"));
    }
    let errors = |text| diagnostics::errors(document, text, workspace);
    let (before, after) = (errors(document.text()), errors(&renamed));
    if after.len() > before.len() {
        let error = after.iter().find(|error| !before.contains(error)).unwrap_or(&after[0]);
        return refuse(format!("renaming would make an error: {error}"));
    }
    let edits: Value = edits.iter().map(|(span, text)| document.edit(*span, text)).collect();
    Ok(json!({ "changes": { &document.origin.uri: edits } }))
}

struct Renaming<'a> {
    document: &'a Document,
    draft: &'a Draft,
    old: &'a str,
    symbol: Symbol<'a>,
    offers: Vec<Offer>,
}

impl<'a> Renaming<'a> {
    /// Fails if no new name would do.
    fn of(document: &'a Document, at: &'a Mention, workspace: &impl Workspace) -> Answer<Self> {
        let (draft, old) = (document.draft(), at.text.as_str());
        let (symbol, offers) = (Symbol::of(draft, at), document.offers(workspace).0);
        let this = Self { document, draft, old, symbol, offers };
        let has_comment = |mention: &&Mention| {
            let inside = mention.span.start as usize..mention.span.end as usize;
            draft.comments.iter().any(|comment| inside.contains(&comment.start))
        };
        if at.is_compound() {
            return refuse("a compound label is renamed one name at a time");
        }
        if old.contains(' ') && this.symbol.mentions.iter().any(has_comment) {
            return refuse("a comment stands between the words of this label");
        }
        // In a replacement, the name of a function is that function.
        let is_own = this.has(|usage| usage <= Usage::Written) && !draft.program.has_replacement();
        if syntax::is_keyword(old) && !is_own {
            return refuse(format!("`{old}` is a word of the language"));
        }
        this.check_reserved(old)?;
        if at.is_number() {
            this.check_numbers_are_fixed(old)?;
        }
        Ok(this)
    }

    fn has(&self, test: impl Fn(Usage) -> bool) -> bool {
        self.symbol.mentions.iter().any(|mention| test(mention.usage))
    }

    /// The new name as names are compared, if it is a name and is free.
    fn accept(&self, spelled: &str) -> Answer<String> {
        if syntax::is_keyword(spelled) {
            return refuse(format!("`{spelled}` is a word of the language"));
        }
        let Some(new) = syntax::as_label(spelled) else {
            return refuse(format!(
                "`{spelled}` is not a name, which has letters, digits and `_`, and starts with a letter"
            ));
        };
        let is_number = new.starts_with(|first: char| first.is_ascii_digit());
        if (is_number || new.contains(' ')) && !self.has(|usage| usage == Usage::Mark) {
            return refuse(format!("`{new}` can only be a label"));
        }
        if is_number {
            if self.has(|usage| !matches!(usage, Usage::Mark | Usage::Target | Usage::Boundary)) {
                return refuse(format!("`{}` is a value too, and cannot be a number", self.old));
            }
            self.check_numbers_are_fixed(&new)?;
        }
        self.check_reserved(&new)?;
        // Two parameters may share a name. Whether one would hide the other is seen afterwards.
        let clashes = |other: &Symbol| !(self.symbol.is_local && other.is_local);
        if new != self.old && Symbol::all(self.draft, &new).iter().any(clashes) {
            return refuse(format!("`{new}` is taken"));
        }
        Ok(new)
    }

    /// Refuses a name whose meaning comes from outside the text.
    fn check_reserved(&self, text: &str) -> Answer<()> {
        let program = &self.draft.program;
        let name = program.names.find(text);
        if name.and_then(Name::device).is_some() {
            return refuse(format!("`{text}` is a device"));
        }
        let is_named_in_header = |mention: &&Mention| {
            program.header.declarations.iter().any(|declaration| {
                matches!(declaration.kind, DeclarationKind::Style(_))
                    && declaration.span.end == mention.span.end
            })
        };
        if name.is_some()
            && name == program.header.accumulator()
            && !self.symbol.mentions.iter().any(is_named_in_header)
        {
            return refuse(format!("`{text}` is the accumulator of this style"));
        }
        let hides = |offer: &Offer| match offer.parameters {
            Some(_) => self.has(|usage| usage <= Usage::Written),
            None => self.has(|usage| usage == Usage::Constant),
        };
        match self.offers.iter().find(|offer| offer.name == text && !hides(offer)) {
            Some(Offer { library, .. }) if !self.symbol.is_local => {
                refuse(format!("`{text}` belongs to the library {library}"))
            }
            _ => Ok(()),
        }
    }

    /// A run can come to a numeric label by arithmetic, which no renaming can follow.
    fn check_numbers_are_fixed(&self, number: &str) -> Answer<()> {
        let mut faulty = self.draft.faulty.iter();
        let mut may_compute = faulty.any(|&line| written(self.document, line).contains(number));
        // A library may be handed the number, and jump to it.
        may_compute |= self.draft.program.header.uses_libraries();
        self.draft.program.walk_formulas(&mut |formula| {
            if let FormulaKind::Jump(target) | FormulaKind::Call { callee: target, .. } =
                &formula.kind
            {
                may_compute |= matches!(target, Target::Computed(_));
            }
        });
        match may_compute {
            true => refuse(format!("this program may compute the label {number}")),
            false => Ok(()),
        }
    }

    fn edits(&self, new: &str) -> Vec<(Span, String)> {
        let edit = |mention: &&Mention| {
            // In the short element `s_i`, the index starts at the last `_`.
            let is_index = mention.usage == Usage::Value
                && self.document.text()[..mention.span.start as usize].ends_with('_');
            let needs_braces = is_index && new.contains('_');
            (mention.span, if needs_braces { format!("{{{new}}}") } else { new.to_owned() })
        };
        self.symbol.mentions.iter().map(edit).collect()
    }

    /// Whether every name stands where it did, and means one thing with the same others.
    fn reads_alike(&self, after: &Draft, new: &str) -> bool {
        let before = self.draft;
        let is_kept = |(old, now): (&Mention, &Mention)| {
            old.usage == now.usage
                && (old.text == now.text
                    || (old.text == self.old && now.text == new)
                    || (old.is_compound() && now.is_compound()))
        };
        let meanings = |draft: &Draft| {
            let place = |mention: &&Mention| {
                draft.mentions.partition_point(|other| other.span.start < mention.span.start)
            };
            let symbols = [self.old, new].into_iter().flat_map(|text| Symbol::all(draft, text));
            let mut places: Vec<Vec<_>> =
                symbols.map(|symbol| symbol.mentions.iter().map(place).collect()).collect();
            places.sort();
            places
        };
        let sizes = |it: &Draft| [it.mentions.len(), it.lines.len(), it.faulty.len()];
        sizes(before) == sizes(after)
            && before.mentions.iter().zip(&after.mentions).all(is_kept)
            && meanings(before) == meanings(after)
    }
}

fn written(document: &Document, span: Span) -> &str {
    &document.text()[span.start as usize..span.end as usize]
}

/// The edits are in order, and lie apart.
fn edited(text: &str, edits: &[(Span, String)]) -> String {
    let (mut result, mut at) = (String::new(), 0);
    for (span, new) in edits {
        result.extend([&text[at..span.start as usize], new]);
        at = span.end as usize;
    }
    result + &text[at..]
}

fn refuse<T>(reason: impl Into<String>) -> Answer<T> {
    Err(Refusal::because(reason))
}
