//! What the editor sends.

use serde_json::{Value, json};

use crate::passes::Optimisation;

/// In the order of their numbers after `-O`.
const LEVELS: [Optimisation; 3] = [Optimisation::None, Optimisation::Local, Optimisation::Loops];

pub struct Submission {
    /// Messages show it, and its ending tells the language. It is never opened.
    pub name: String,
    pub text: String,
    /// Without it, that of the command line holds.
    pub optimisation: Option<Optimisation>,
}

impl Submission {
    pub fn from_json(bytes: &[u8]) -> Result<Self, String> {
        let object: Value = serde_json::from_slice(bytes)
            .map_err(|error| format!("the request is not JSON: {error}"))?;
        let text = object["text"].as_str().ok_or("`text` must be a string")?;
        let name = match &object["name"] {
            Value::Null => "program.adr",
            name => name.as_str().filter(|name| name.len() < 256).ok_or("`name` is no name")?,
        };
        let level = |level: &Value| LEVELS.get(usize::try_from(level.as_u64()?).ok()?).copied();
        let optimisation = match &object["level"] {
            Value::Null => None,
            given => Some(level(given).ok_or("`level` must be 0, 1 or 2")?),
        };
        Ok(Self { name: name.to_owned(), text: text.to_owned(), optimisation })
    }

    pub fn to_json(&self) -> Value {
        json!({ "name": self.name, "text": self.text, "level": self.optimisation.and_then(level) })
    }
}

pub fn level(optimisation: Optimisation) -> Option<usize> {
    LEVELS.iter().position(|&known| known == optimisation)
}
