//! The parameters of messages, and the errors that answer them.

use lsp_server::ErrorCode;
use serde_json::Value;

use super::positions::Position;

pub type Answer<T = Value> = Result<T, Refusal>;

pub struct Refusal {
    pub code: ErrorCode,
    pub reason: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, reason: impl Into<String>) -> Self {
        Self { code, reason: reason.into() }
    }

    /// Of a request that is well formed.
    pub fn because(reason: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, reason)
    }

    pub fn lacks(what: &str) -> Self {
        Self::new(ErrorCode::InvalidParams, format!("the parameters need {what}"))
    }
}

pub fn text<'a>(object: &'a Value, key: &str) -> Answer<&'a str> {
    object[key].as_str().ok_or_else(|| Refusal::lacks(&format!("a text `{key}`")))
}

pub fn uri(parameters: &Value) -> Answer<&str> {
    text(&parameters["textDocument"], "uri")
}

pub fn position(object: &Value, key: &str) -> Answer<Position> {
    let count = |part: &str| object[key][part].as_u64().map(|n| n.try_into().unwrap_or(usize::MAX));
    let (line, character) = count("line")
        .zip(count("character"))
        .ok_or_else(|| Refusal::lacks(&format!("a `{key}` with a `line` and a `character`")))?;
    Ok(Position { line, character })
}
