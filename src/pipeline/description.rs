//! A description in the Ф-language, with its stimulus.

use std::io::{self, BufRead, Read};
use std::{iter, mem};

use super::Loader;
use crate::address::library::Shelf;
use crate::address::program::Program;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::{limits, text};
use crate::languages::phi::model::{Event, Model};
use crate::languages::phi::{self, Stimulus};

pub struct Description {
    pub model: Model,
    /// Likely slips, for `check`.
    pub warnings: Vec<Diagnostic>,
    /// Whether its Address program is to print the trace.
    pub is_traced: bool,
    /// In the order of their ticks. Within a tick they follow those of the long text.
    held: Vec<Event>,
    /// It was found to have no errors.
    long: Option<LongText>,
}

/// A stimulus in UTF-8 that is read as the run goes, and is never held.
pub struct LongText {
    pub name: String,
    pub open: Box<dyn Fn() -> io::Result<Box<dyn BufRead>>>,
}

impl Description {
    pub(super) fn read(
        text: &str,
        span: Span,
        loader: &mut Loader<impl Shelf>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut texts = vec![(text, span)];
        texts.extend(loader.others.iter().map(|(text, span)| (text.as_str(), *span)));
        let phi::Description { mut model, doubts, warnings } =
            phi::read(&texts, loader.sources, &mut loader.shelf)?;
        loader.warnings.extend(doubts);
        let (mut events, mut errors) = (Vec::new(), Vec::new());
        for (text, span) in &loader.given.settings {
            match Stimulus::new(&model).text(text, *span) {
                Ok(more) => events.extend(more),
                Err(more) => errors.extend(more),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let mut held = model.preset(events);
        held.sort_by_key(|event| event.tick);
        Ok(Self { model, warnings, is_traced: false, held, long: None })
    }

    /// Adds timed changes, in any order.
    pub fn stimulate(&mut self, text: &str, span: Span) -> Result<(), Vec<Diagnostic>> {
        let events = Stimulus::new(&self.model).text(text, span)?;
        self.held.splice(..0, events.into_iter().map(Event::timed));
        self.held.sort_by_key(|event| event.tick);
        Ok(())
    }

    /// Checks the whole text first, so that no run ends at a misprint in its last line.
    pub fn stream_from(&mut self, long: LongText) -> Result<(), Diagnostic> {
        long.events(&self.model).try_for_each(|event| event.map(drop))?;
        self.long = Some(long);
        Ok(())
    }

    /// In the order of their ticks.
    pub fn events(&self) -> impl Iterator<Item = Result<Event, Diagnostic>> {
        let mut read = self.long.iter().flat_map(|long| long.events(&self.model)).peekable();
        let mut held = self.held.iter().peekable();
        iter::from_fn(move || {
            let is_due = |event: &&Event| match read.peek() {
                Some(next) => next.as_ref().is_ok_and(|next| event.tick < next.tick),
                None => true,
            };
            held.next_if(is_due).cloned().map(Ok).or_else(|| read.next())
        })
    }

    /// An Address program that holds the stimulus, and prints the same.
    pub fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        let events: Vec<_> = self.events().collect::<Result<_, _>>()?;
        phi::lower(&self.model, &events, self.is_traced)
    }

    /// Runs it on the simulator, which writes the waveforms if it is given a place for them.
    pub fn simulate(
        &self,
        console: &mut Console,
        waves: Option<&mut dyn io::Write>,
    ) -> phi::Ending {
        let mut events = self.events().map(|event| event.map_err(Failure::from));
        phi::simulate(&self.model, &mut events, console, waves)
    }
}

impl LongText {
    fn events(&self, model: &Model) -> impl Iterator<Item = Result<Event, Diagnostic>> {
        let (mut stimulus, mut latest) = (Stimulus::new(model), 0);
        self.lines().zip(1_u64..).flat_map(move |(line, number)| {
            let located = |error: Diagnostic| {
                let message = format!("{}:{number}: {}", self.name, error.message);
                Diagnostic { span: Span::NONE, message, related: Vec::new(), ..error }
            };
            let events = line
                .map_err(|error| Diagnostic::error(Span::NONE, error.to_string()))
                .and_then(|line| stimulus.line(&line, Span::NONE).map_err(|error| *error));
            let mut goes_back = |event: &Event| event.tick < mem::replace(&mut latest, event.tick);
            match events {
                Ok(events) if events.iter().any(&mut goes_back) => {
                    let message = "in a file as long as this, the ticks may not decrease";
                    vec![Err(located(Diagnostic::error(Span::NONE, message)))]
                }
                Ok(events) => events.into_iter().map(|event| Ok(event.timed())).collect(),
                Err(error) => vec![Err(located(error))],
            }
        })
    }

    /// It ends after an error.
    fn lines(&self) -> impl Iterator<Item = io::Result<String>> {
        let mut reader = Some((self.open)());
        iter::from_fn(move || {
            let read = |mut file: Box<dyn BufRead>| {
                let mut line = String::new();
                let length = (&mut file).take(limits::FILE_BYTES as u64).read_line(&mut line)?;
                let line = text::normalise(&line);
                if length == limits::FILE_BYTES || line.trim_end().contains(['\n', '\0']) {
                    return Err(io::Error::other("this is not one line of text"));
                }
                Ok((length > 0).then_some((line, file)))
            };
            let next = reader.take()?.and_then(read).transpose()?;
            Some(next.map(|(line, file)| {
                reader = Some(Ok(file));
                line
            }))
        })
    }
}
