//! A language server. It only ever reads a program, so none can keep it busy by running.

mod completion;
mod diagnostics;
mod document;
mod explain;
mod flow;
mod formatting;
mod hover;
mod navigation;
mod positions;
mod protocol;
mod rename;
mod scopes;
mod server;
mod transport;

pub use server::{Ending, serve};

use crate::address::library::Shelf;
use crate::base::diagnostics::{Diagnostic, Sources};

/// The files around the documents, which only the command line may touch.
pub trait Workspace {
    /// Whether a document is in the Address language. Any other gets diagnostics alone.
    fn is_address(&self, origin: &Origin) -> bool;

    /// What `adres check` would say if the document held this text, which becomes the first source.
    fn check(&self, origin: &Origin, text: &str) -> (Sources, Vec<Diagnostic>);

    /// The libraries beside a document.
    fn shelf(&self, origin: &Origin) -> impl Shelf;

    /// Where an editor finds the source of this name, if it is a file.
    fn uri_of(&self, source: &str) -> Option<String>;
}

/// What the editor says of a document when it opens it.
#[derive(Clone)]
pub struct Origin {
    pub uri: String,
    pub language_id: String,
}
