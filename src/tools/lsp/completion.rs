//! Completion: the book's signs for their ASCII spellings, and the words that may come next.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use super::Workspace;
use super::document::{Document, touches};
use crate::address::library::{self, Offer};
use crate::address::program::{Function, Operator, Relation};
use crate::address::syntax::Usage;
use crate::base::diagnostics::Span;

/// The ends of the spellings that are offered unasked. `|` and `/` too often mean something else.
pub const TRIGGERS: [&str; 4] = [">", "=", "*", "~"];

/// The ASCII spelling, the book's and the meaning of each sign that is no operation.
const SIGNS: [(&str, &str, &str); 13] = [
    ("=>", "⇒", "send"),
    ("<=>", "⇔", "exchange"),
    ("->", "→", "parameter, or replacement"),
    ("|", "↓", "otherwise"),
    ("''", "²", "two strokes"),
    ("`-1`", "⁻¹", "minus-stroke"),
    ("L", "Ц", "loop"),
    ("R", "З", "replacement"),
    ("Pg", "П", "call"),
    ("Ret", "Я", "return"),
    ("Rel", "⇓", "relative jump"),
    ("Nil", "∅", "empty"),
    ("print", "Пч", "print"),
];

/// As the protocol numbers them.
#[derive(Clone, Copy)]
enum Kind {
    Function = 3,
    Field = 5,
    Variable = 6,
    Module = 9,
    Keyword = 14,
    Reference = 18,
    Constant = 21,
    Operator = 24,
}

pub fn items(
    document: &Document,
    offset: u32,
    signs_only: bool,
    workspace: &impl Workspace,
) -> Value {
    let before = &document.text()[..offset as usize];
    let is_in = |comment: &Range<usize>| {
        comment.start < before.len()
            && (before.len() < comment.end
                || (before.len() == comment.end && !before.ends_with(']')))
    };
    if document.draft().comments.iter().any(is_in) {
        return json!([]);
    }
    let mut menu = Menu { document, before, items: Vec::new() };
    menu.signs();
    if !signs_only {
        menu.keywords();
        menu.names(workspace);
    }
    menu.items.into()
}

/// Each ASCII spelling that differs from the book's, with that and with its meaning.
fn respellings() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let operators = Operator::SPELLINGS.map(|(_, spellings)| (spellings, "operator"));
    let relations = Relation::SPELLINGS.map(|(_, spellings)| (spellings, "relation"));
    let functions = Function::SPELLINGS.map(|(_, spellings)| (spellings, "function"));
    let operations = operators.into_iter().chain(relations).chain(functions);
    let operations = operations.flat_map(|(spellings, meaning)| {
        spellings[1..].iter().map(move |&other| (other, spellings[0], meaning))
    });
    let circled = Operator::SPELLINGS.into_iter().filter_map(|(operator, spellings)| {
        Some((spellings[1], operator.circled()?, "address arithmetic"))
    });
    let all = SIGNS.into_iter().chain(operations).chain(circled);
    all.filter(|(ascii, book, _)| ascii.is_ascii() && ascii != book)
}

struct Menu<'a> {
    document: &'a Document,
    /// The text up to the cursor.
    before: &'a str,
    items: Vec<Value>,
}

impl Menu<'_> {
    /// Adds an item that takes the place of the last `length` bytes, and is found by typing `key`.
    fn add(
        &mut self,
        text: &str,
        key: &str,
        length: usize,
        kind: Kind,
        detail: &str,
    ) -> &mut Value {
        let end = self.before.len();
        let index = self.items.len();
        self.items.push(json!({
            "label": text,
            "kind": kind as u8,
            "detail": detail,
            "filterText": key,
            "sortText": format!("{index:06}"),
            "textEdit": self.document.edit(Span::NONE.part(end - length..end), text),
        }));
        &mut self.items[index]
    }

    /// The length of the word being typed, or of as many words of `key` as have been typed.
    fn typed(&self, key: &str) -> usize {
        let is_in_word = |character: char| {
            character.is_alphabetic() || matches!(character, '0'..='9' | '₀'..='₉' | '_')
        };
        let word = self.before.trim_end_matches(is_in_word);
        let word = word.len() + usize::from(self.before[word.len()..].starts_with('_'));
        let earlier = key.rmatch_indices(' ').map(|(at, _)| &key[..=at]).find(|words| {
            self.before[..word].strip_suffix(words).is_some_and(|rest| !rest.ends_with(is_in_word))
        });
        self.before.len() - word + earlier.map_or(0, str::len)
    }

    fn word(&mut self, text: &str, kind: Kind, detail: &str) -> &mut Value {
        self.add(text, text, self.typed(text), kind, detail)
    }

    /// The signs for the longest spelling that has just been typed.
    fn signs(&mut self) {
        let before = self.before;
        let typed = || respellings().filter(|it| !is_word(it.0) && before.ends_with(it.0));
        let longest = typed().map(|(ascii, ..)| ascii.len()).max();
        for (ascii, book, meaning) in typed().filter(|it| Some(it.0.len()) == longest) {
            self.add(book, ascii, ascii.len(), Kind::Operator, &format!("{ascii}  {meaning}"));
        }
    }

    fn keywords(&mut self) {
        for (ascii, book, meaning) in respellings().filter(|(ascii, ..)| is_word(ascii)) {
            self.add(book, ascii, self.typed(ascii), Kind::Keyword, &format!("{ascii}  {meaning}"));
        }
        let functions = Function::SPELLINGS.iter().map(|(_, spellings)| spellings[0]);
        for function in functions.filter(|name| is_word(name)).chain(["op", "apply"]) {
            self.word(function, Kind::Function, "function");
        }
        for operator in [Operator::Quotient, Operator::Remainder] {
            self.word(operator.spellings()[0], Kind::Keyword, "operator");
        }
        for keyword in ["array", "part", "result", "style", "use"] {
            self.word(keyword, Kind::Keyword, "starts a line of the header");
        }
    }

    fn names(&mut self, workspace: &impl Workspace) {
        let (document, cursor) = (self.document, self.before.len() as u32);
        let draft = document.draft();
        let mut usages = BTreeMap::new();
        // The word that is being typed is not yet a name.
        for mention in draft.mentions.iter().filter(|it| !touches(it.span, cursor)) {
            let usage = usages.entry(mention.text.as_str()).or_insert(mention.usage);
            *usage = mention.usage.min(*usage);
        }
        let offers = document.offers(workspace).0;
        usages.retain(|&name, usage| {
            *usage <= Usage::Written || offers.iter().all(|offer| offer.name != name)
        });
        for (name, usage) in &usages {
            let (kind, detail) = match usage {
                Usage::Constant => (Kind::Constant, "constant"),
                Usage::Array => (Kind::Variable, "array"),
                Usage::PartDeclaration | Usage::Part => (Kind::Field, "part"),
                Usage::Mark | Usage::Target => (Kind::Reference, "label"),
                _ => (Kind::Variable, "name"),
            };
            self.word(name, kind, detail);
        }
        let names = &draft.program.names;
        for device in names.iter().filter(|name| name.device().is_some()) {
            if !usages.contains_key(&names[device]) {
                self.word(&names[device], Kind::Variable, "device");
            }
        }
        for offer in offers.iter().filter(|offer| !usages.contains_key(&*offer.name)) {
            self.offer(offer);
        }
        let is_free = |name: &str| {
            !usages.contains_key(name) && offers.iter().all(|offer| offer.name != name)
        };
        self.unused_libraries(is_free);
    }

    /// The built-in libraries on a `use` line. Elsewhere their subprograms, each with that line.
    fn unused_libraries(&mut self, is_free: impl Fn(&str) -> bool) {
        let line = self.before.rsplit('\n').next().unwrap_or_default();
        let mut offers: Vec<_> = library::built_in_offers().collect();
        if line.trim_start().starts_with("use ") {
            offers.dedup_by(|one, other| one.library == other.library);
            self.items.clear();
            return offers
                .iter()
                .for_each(|it| _ = self.word(&it.library, Kind::Module, "library"));
        }
        for offer in offers.iter().filter(|offer| is_free(&offer.name)) {
            // Two edits may not start at one place.
            if self.typed(&offer.name) < self.before.len() {
                let line = format!("use {}{}", offer.library, self.document.page.line_end());
                let edit = self.document.edit(Span::NONE, &line);
                self.offer(offer)["additionalTextEdits"] = json!([edit]);
            }
        }
    }

    fn offer(&mut self, Offer { name, library, parameters, comment, .. }: &Offer) -> &mut Value {
        let item = match parameters {
            Some(list) => {
                self.word(name, Kind::Function, &format!("{{{}}} in {library}", list.join(", ")))
            }
            None => self.word(name, Kind::Variable, &format!("a cell of {library}")),
        };
        if let Some(comment) = comment {
            item["documentation"] = comment.as_str().into();
        }
        item
    }
}

fn is_word(spelling: &str) -> bool {
    spelling.starts_with(char::is_alphabetic)
}
