//! Messages on a stream.
//!
//! The reader of `lsp-server` stops at the first malformed message and trusts any length, so we
//! cut the frames ourselves.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::base::limits;

/// JSON may spell a byte of a document with six.
const MESSAGE_BYTES: u64 = 6 * limits::FILE_BYTES as u64;

const HEADER_BYTES: u64 = 4096;

/// How long to wait for the rest of a message that has begun to arrive, before doing other work.
const PATIENCE: Duration = Duration::from_millis(200);

pub type Received = Result<Message, Malformed>;

/// What was sent in place of a message.
pub struct Malformed {
    /// Null unless it can be made out.
    id: Value,
    code: ErrorCode,
    reason: String,
}

impl Malformed {
    fn unreadable(reason: impl Into<String>) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, reason: reason.into() }
    }

    /// A response of `lsp-server` cannot have a null `id`.
    pub fn answer(&self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// The messages that have come in. A thread reads ahead, so that a burst can be seen as one.
pub struct Inbox {
    /// Each message, and whether the start of another came with it.
    queue: Receiver<(Received, bool)>,
    expects_more: bool,
}

impl Inbox {
    pub fn of(input: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, queue) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let mut input = BufReader::new(input);
            while let Some(received) = receive(&mut input)
                && sender.send((received, !input.buffer().is_empty())).is_ok()
            {}
        })?;
        Ok(Self { queue, expects_more: false })
    }

    /// The next message, if it is already on its way.
    pub fn pending(&mut self) -> Option<Received> {
        let patience = if self.expects_more { PATIENCE } else { Duration::ZERO };
        let next = self.queue.recv_timeout(patience).ok();
        self.open(next)
    }

    /// `None` once the input is closed.
    pub fn wait(&mut self) -> Option<Received> {
        let next = self.queue.recv().ok();
        self.open(next)
    }

    fn open(&mut self, next: Option<(Received, bool)>) -> Option<Received> {
        self.expects_more = matches!(next, Some((_, true)));
        Some(next?.0)
    }
}

/// `None` at the end of the input, even in the middle of a message.
fn receive(input: &mut impl BufRead) -> Option<Received> {
    let Some(length) = content_length(input).ok()? else {
        return Some(Err(Malformed::unreadable("a message needs a `Content-Length` in bytes")));
    };
    let mut content = input.take(length);
    if length > MESSAGE_BYTES {
        io::copy(&mut content, &mut io::sink()).ok().filter(|&skipped| skipped == length)?;
        let reason = format!("a message has at most {} MB", MESSAGE_BYTES >> 20);
        return Some(Err(Malformed::unreadable(reason)));
    }
    let mut body = Vec::new();
    content.read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(parse(&body))
}

/// Reads a header. The length is looked for anywhere in a line, because the body of a message
/// that had none runs into the next header.
fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Ok(length);
        }
        has_begun |= !line.is_empty();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Received {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| Malformed::unreadable(format!("this is not JSON: {error}")))?;
    let (id, is_object) = (value.get("id").cloned(), value.is_object());
    let is_response = value.get("method").is_none();
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) if is_object => Ok(message),
        Ok(message @ Message::Notification(_)) if is_object && id.is_none() => Ok(message),
        Ok(message @ Message::Response(_)) if is_object && is_response => Ok(message),
        _ => Err(Malformed {
            id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
            code: ErrorCode::InvalidRequest,
            reason: "a request is an object with a `method`, and a text or 32-bit `id`".to_owned(),
        }),
    }
}
