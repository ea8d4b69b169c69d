//! The life of a server: which message may come when, and what answers it.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::document::Document;
use super::positions::{Page, Unit};
use super::protocol::{self, Answer, Refusal};
use super::transport::Inbox;
use super::{Origin, Workspace, completion, diagnostics, formatting, hover, navigation, rename};
use crate::base::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// By `shutdown` and `exit`, or with the input closed.
    Orderly,
    /// By `exit` alone, for which the protocol asks the status 1.
    Abrupt,
}

/// Answers an editor until it says `exit` or closes the input.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    workspace: impl Workspace,
) -> io::Result<Ending> {
    let mut inbox = Inbox::of(input)?;
    let mut server = Server {
        output,
        workspace,
        phase: Phase::New,
        client: Client::default(),
        documents: BTreeMap::new(),
        unchecked: BTreeSet::new(),
    };
    loop {
        let mut next = inbox.pending();
        if next.is_none() {
            server.publish()?;
            next = inbox.wait();
        }
        match next {
            None => return Ok(Ending::Orderly),
            Some(Err(malformed)) => malformed.answer(&mut server.output)?,
            Some(Ok(Message::Request(request))) => server.request(request)?,
            Some(Ok(Message::Notification(notice))) if notice.method == "exit" => {
                let is_expected = server.phase == Phase::ShutDown;
                return Ok(if is_expected { Ending::Orderly } else { Ending::Abrupt });
            }
            Some(Ok(Message::Notification(notice))) => server.notification(&notice)?,
            Some(Ok(Message::Response(_))) => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Working,
    ShutDown,
}

/// What the editor can take.
#[derive(Default)]
struct Client {
    unit: Unit,
    shows_markdown: bool,
}

struct Server<O, W> {
    output: O,
    workspace: W,
    phase: Phase,
    client: Client,
    documents: BTreeMap<String, Document>,
    /// The documents whose diagnostics are out of date.
    unchecked: BTreeSet<String>,
}

impl<O: Write, W: Workspace> Server<O, W> {
    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish()?;
        let refusal = |code, reason| Err(Refusal::new(code, reason));
        let answer = match (self.phase, method.as_str()) {
            (Phase::New, "initialize") => Ok(self.initialize(&params["capabilities"])),
            (Phase::New, _) => refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refusal(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refusal(ErrorCode::InvalidRequest, "`initialize` comes only once"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self.answer(&method, &params),
        };
        let response = match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, reason }) => Response::new_err(id, code as i32, reason),
        };
        Message::from(response).write(&mut self.output)
    }

    fn initialize(&mut self, capabilities: &Value) -> Value {
        let texts = |list: &Value| -> Vec<String> {
            serde_json::from_value(list.clone()).unwrap_or_default()
        };
        let units = texts(&capabilities["general"]["positionEncodings"]);
        let formats = texts(&capabilities["textDocument"]["hover"]["contentFormat"]);
        self.client = Client {
            unit: units.iter().find_map(|name| Unit::named(name)).unwrap_or_default(),
            shows_markdown: formats.iter().any(|format| format == "markdown"),
        };
        self.phase = Phase::Working;
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": { "name": "adres", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.client.unit.name(),
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "completionProvider": { "triggerCharacters": completion::TRIGGERS },
            },
        })
    }

    fn answer(&self, method: &str, parameters: &Value) -> Answer {
        let workspace = &self.workspace;
        let at =
            |document: &Document| Ok(document.offset(protocol::position(parameters, "position")?));
        let with = |work: &dyn Fn(&Document) -> Answer| {
            let document = self.document(protocol::uri(parameters)?)?;
            let is_readable = document.page.text.len() <= limits::FILE_BYTES
                && workspace.is_address(&document.origin);
            if is_readable { work(document) } else { Ok(Value::Null) }
        };
        match method {
            "textDocument/hover" => {
                with(&|it| Ok(hover::hover(it, at(it)?, self.client.shows_markdown, workspace)))
            }
            "textDocument/definition" => {
                with(&|it| Ok(navigation::definition(it, at(it)?, workspace)))
            }
            "textDocument/references" => {
                let with_definition = parameters["context"]["includeDeclaration"] != false;
                with(&|it| Ok(navigation::references(it, at(it)?, with_definition)))
            }
            "textDocument/documentSymbol" => with(&|it| Ok(navigation::symbols(it))),
            "textDocument/prepareRename" => with(&|it| rename::prepare(it, at(it)?, workspace)),
            "textDocument/rename" => with(&|it| {
                rename::rename(it, at(it)?, protocol::text(parameters, "newName")?, workspace)
            }),
            "textDocument/formatting" => with(&|it| Ok(formatting::edits(it, workspace))),
            "textDocument/completion" => {
                let signs_only = parameters["context"]["triggerCharacter"].is_string();
                with(&|it| Ok(completion::items(it, at(it)?, signs_only, workspace)))
            }
            _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("no method `{method}`"))),
        }
    }

    fn document(&self, uri: &str) -> Answer<&Document> {
        let closed = || Refusal::new(ErrorCode::InvalidParams, format!("{uri} is not open"));
        self.documents.get(uri).ok_or_else(closed)
    }

    /// A notification has no answer, so a fault in one goes to the editor's log.
    fn notification(&mut self, Notification { method, params }: &Notification) -> io::Result<()> {
        let result = match method.as_str() {
            _ if self.phase != Phase::Working => Ok(()),
            "textDocument/didOpen" => self.open(&params["textDocument"]),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => match protocol::uri(params) {
                Ok(uri) => return self.close(uri),
                Err(refusal) => Err(refusal),
            },
            // The file may be a library of any document.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.unchecked.extend(self.documents.keys().cloned());
                Ok(())
            }
            _ => Ok(()),
        };
        const ERROR: u8 = 1;
        result.or_else(|Refusal { reason, .. }| {
            let message = format!("{method}: {reason}");
            self.notify("window/logMessage", json!({ "type": ERROR, "message": message }))
        })
    }

    fn open(&mut self, item: &Value) -> Answer<()> {
        let origin = Origin {
            uri: protocol::text(item, "uri")?.to_owned(),
            language_id: item["languageId"].as_str().unwrap_or_default().to_owned(),
        };
        let page = Page::new(protocol::text(item, "text")?.to_owned(), self.client.unit);
        self.keep(Document::new(origin, item["version"].as_i64(), page));
        Ok(())
    }

    /// Makes all the changes or none.
    fn change(&mut self, parameters: &Value) -> Answer<()> {
        let document = self.document(protocol::uri(parameters)?)?;
        let changes = parameters["contentChanges"].as_array();
        let mut changed = None;
        for change in changes.ok_or_else(|| Refusal::lacks("a list `contentChanges`"))? {
            let page = changed.as_ref().unwrap_or(&document.page);
            let (new, range) = (protocol::text(change, "text")?, &change["range"]);
            let text = if range.is_null() {
                new.to_owned()
            } else {
                let start = page.offset(protocol::position(range, "start")?);
                let end = page.offset(protocol::position(range, "end")?);
                [&page.text[..start.min(end)], new, &page.text[start.max(end)..]].concat()
            };
            changed = Some(Page::new(text, page.unit));
        }
        if let Some(page) = changed {
            let version = parameters["textDocument"]["version"].as_i64();
            self.keep(Document::new(document.origin.clone(), version, page));
        }
        Ok(())
    }

    fn keep(&mut self, document: Document) {
        self.unchecked.insert(document.origin.uri.clone());
        self.documents.insert(document.origin.uri.clone(), document);
    }

    fn close(&mut self, uri: &str) -> io::Result<()> {
        self.documents.remove(uri);
        self.notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": [] }))
    }

    fn publish(&mut self) -> io::Result<()> {
        for uri in std::mem::take(&mut self.unchecked) {
            let Some(document) = self.documents.get(&uri) else { continue };
            let mut parameters = json!({ "uri": uri });
            parameters["diagnostics"] = diagnostics::of(document, &self.workspace);
            if let Some(version) = document.version {
                parameters["version"] = version.into();
            }
            self.notify("textDocument/publishDiagnostics", parameters)?;
        }
        Ok(())
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification { method: method.to_owned(), params }).write(&mut self.output)
    }
}
