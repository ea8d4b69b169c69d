//! What the editor sends.

use std::path::Path;

use serde_json::{Value, json};

use crate::address::library::NoFiles;
use crate::address::program::Program;
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::base::text;
use crate::passes::Optimisation;
use crate::pipeline::{Language, Loaded, Loader, OPTIMISATIONS};
use crate::tools::check;
use crate::tools::explore::{self, Options};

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
        let level =
            |level: &Value| OPTIMISATIONS.get(usize::try_from(level.as_u64()?).ok()?).copied();
        let optimisation = match &object["level"] {
            Value::Null => None,
            given => Some(level(given).ok_or("`level` must be 0, 1 or 2")?),
        };
        Ok(Self { name: name.to_owned(), text: text.to_owned(), optimisation })
    }

    pub fn to_json(&self) -> Value {
        let level = self.optimisation.map(|level| level as u8);
        json!({ "name": self.name, "text": self.text, "level": level })
    }

    /// Whether the editor can hold a text in this language.
    pub fn may_be_in(language: Language) -> bool {
        !language.is_code() && language != Language::MinskOne
    }

    /// The page's data for it. See [`explore::describe`].
    pub fn describe(&self, mut options: Options, is_late: &dyn Fn() -> bool) -> Value {
        let named = Language::of(Path::new(&self.name));
        options.language = if Self::may_be_in(named) { named } else { Language::Address };
        let mut sources = Sources::default();
        let (program, diagnostics) =
            self.read(&mut options, &mut sources).unwrap_or_else(|errors| (None, errors));
        explore::describe(program.as_ref(), &diagnostics, &sources, &options, is_late)
    }

    /// A valid program, with its warnings. A Ф description takes the input for its stimulus.
    fn read(
        &self,
        Options { language, input, .. }: &mut Options,
        sources: &mut Sources,
    ) -> Result<(Option<Program>, Vec<Diagnostic>), Vec<Diagnostic>> {
        let text = text::normalise(&self.text);
        let span = sources.add(&self.name, text.as_str()).span;
        let mut loader = Loader::new(sources, NoFiles);
        let mut loaded = loader.load(*language, (text, span))?;
        let mut warnings = [loader.warnings, loaded.warnings()].concat();
        if let Loaded::Description(description) = &mut loaded {
            let stimulus = sources.add("--input", input.take().unwrap_or_default());
            description.stimulate(&stimulus.text, stimulus.span)?;
        }
        if *language == Language::Address {
            warnings.extend(check::first_file_warnings(sources));
        }
        Ok((loaded.into_program()?, warnings))
    }
}
