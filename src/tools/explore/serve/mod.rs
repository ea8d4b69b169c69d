//! The explorer with an editor, served to this computer alone.
//!
//! `GET /` gives the page, and `POST /translate` the data for a text. There is no other path.

mod connections;
mod editor;
mod guard;
mod submission;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use hyper::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use hyper::http::request::Parts;
use hyper::{Method, Response, StatusCode};
use serde_json::json;

pub use self::editor::{Document, page};
pub use self::submission::Submission;

const MOST_TRANSLATIONS: usize = 4;
const JSON: &str = "application/json";

/// Gives the page's data as JSON, or says why the work was given up.
type Translator = dyn Fn(Submission) -> Result<Vec<u8>, String> + Send + Sync;

/// A content type, and a body of that type.
type Answer = Result<(&'static str, Vec<u8>), Refusal>;

pub struct Server {
    listener: TcpListener,
    site: Site,
}

struct Site {
    port: u16,
    page: String,
    translator: Box<Translator>,
    translations: AtomicUsize,
}

struct Refusal(StatusCode, String);

impl Refusal {
    fn new(status: StatusCode, reason: impl Into<String>) -> Self {
        Self(status, reason.into())
    }
}

impl Server {
    /// Listens on the loopback address. Port 0 stands for any free one.
    pub fn listen(port: u16, page: String, translator: Box<Translator>) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let (port, translations) = (listener.local_addr()?.port(), AtomicUsize::new(0));
        Ok(Self { listener, site: Site { port, page, translator, translations } })
    }

    pub fn port(&self) -> u16 {
        self.site.port
    }

    /// Answers for good. The translator gives up by itself after `time_limit`.
    pub fn run(self, time_limit: Duration) -> io::Result<()> {
        connections::serve(self.listener, self.site, time_limit)
    }
}

fn response(answer: Answer) -> Response<Vec<u8>> {
    let (status, (kind, body)) = match answer {
        Ok(answer) => (StatusCode::OK, answer),
        Err(Refusal(status, why)) => {
            (status, (JSON, json!({ "error": why }).to_string().into_bytes()))
        }
    };
    Response::builder()
        .status(status)
        .header(CONTENT_TYPE, kind)
        .header(CACHE_CONTROL, "no-store")
        .header(CONTENT_SECURITY_POLICY, "frame-ancestors 'none'")
        .header("x-content-type-options", "nosniff")
        .body(body)
        .expect("the headers are constants")
}

impl Site {
    fn answer(&self, request: &Parts, body: Result<Vec<u8>, Refusal>) -> Answer {
        if !request.uri.path().starts_with('/') {
            return Err(Refusal::new(StatusCode::BAD_REQUEST, "the request names no path"));
        }
        guard::check_sender(request, self.port)?;
        match (request.uri.path(), &request.method) {
            ("/", &Method::GET) => Ok(("text/html; charset=utf-8", self.page.clone().into_bytes())),
            ("/translate", &Method::POST) => {
                guard::check_content_type(request, JSON)?;
                let submission = Submission::from_json(&body?)
                    .map_err(|why| Refusal::new(StatusCode::BAD_REQUEST, why))?;
                Ok((JSON, self.translate(submission)?))
            }
            ("/" | "/translate", _) => Err(Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "the server takes `GET /` and `POST /translate`",
            )),
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
        }
    }

    /// Work that is given up is no fault of the request, so the answer is a good one that says why.
    fn translate(&self, submission: Submission) -> Result<Vec<u8>, Refusal> {
        let has_room = self.translations.fetch_add(1, Ordering::Relaxed) < MOST_TRANSLATIONS;
        let outcome = has_room.then(|| (self.translator)(submission));
        self.translations.fetch_sub(1, Ordering::Relaxed);
        let busy = || Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy");
        Ok(outcome
            .ok_or_else(busy)?
            .unwrap_or_else(|why| json!({ "error": why }).to_string().into()))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Barrier};
    use std::thread;

    use super::*;

    #[test]
    fn a_translation_too_many_is_refused_until_the_others_end() {
        let gate = Arc::new(Barrier::new(MOST_TRANSLATIONS + 1));
        let held = Arc::clone(&gate);
        let translator = Box::new(move |submission: Submission| {
            if submission.text == "slow" {
                held.wait();
                held.wait();
            }
            Ok(Vec::new())
        });
        let site =
            Site { port: 0, page: String::new(), translator, translations: AtomicUsize::new(0) };
        let refusal = |text: &str| {
            let submission = Submission::from_json(json!({ "text": text }).to_string().as_bytes());
            site.translate(submission.unwrap()).err().map(|Refusal(status, _)| status)
        };
        let while_full = thread::scope(|scope| {
            for _ in 0..MOST_TRANSLATIONS {
                scope.spawn(|| assert_eq!(refusal("slow"), None));
            }
            gate.wait();
            let while_full = refusal("quick");
            gate.wait();
            while_full
        });
        assert_eq!((while_full, refusal("quick")), (Some(StatusCode::SERVICE_UNAVAILABLE), None));
    }
}
