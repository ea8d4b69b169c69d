//! The program between passes, on standard error and in files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::files;
use super::options::Translation;
use super::session::Done;
use super::source::Source;
use crate::address::program::Style;
use crate::passes::{Level, Optimisation};
use crate::pipeline::{Language, Pipeline, Progress, Settings, Snapshot, Step, Target};

pub struct Dumps<'a> {
    options: &'a Translation,
    /// The text of the program so far, kept only to tell whether a pass changes it.
    previous: String,
    saved: usize,
}

impl<'a> Dumps<'a> {
    pub fn start(options: &'a Translation, source: &Source, program: Snapshot) -> Done<Self> {
        if let Some(folder) = &options.dump_dir {
            let cannot = |error| files::cannot("write to", folder, &error);
            fs::create_dir_all(folder).map_err(cannot)?;
            let earlier = earlier_dumps(folder).map_err(cannot)?;
            for dump in &earlier {
                source.spare(dump, "dump")?;
            }
            earlier.iter().try_for_each(fs::remove_file).map_err(cannot)?;
        }
        let text = || program.text(options.spelling());
        let previous = if options.print_changed { text() } else { String::new() };
        let mut dumps = Self { options, previous, saved: 0 };
        dumps.save("source", program.language(), text)?;
        Ok(dumps)
    }

    pub fn after(&mut self, progress: &Progress) -> Done {
        let (options, pass) = (self.options, progress.step.name());
        let is_named =
            options.print_after_all || options.print_after.iter().any(|name| name == pass);
        if !is_named && !options.print_changed && options.dump_dir.is_none() {
            return Ok(());
        }
        let text = progress.with_dump(|dump| dump.text(options.spelling()))?;
        if is_named
            || (options.print_changed && !progress.step.is_detour() && text != self.previous)
        {
            writeln!(io::stderr(), "[after {pass}]\n{text}")?;
        }
        self.save(pass, progress.snapshot.language(), || text.clone())?;
        self.previous = text;
        Ok(())
    }

    fn save(&mut self, name: &str, language: Language, text: impl FnOnce() -> String) -> Done {
        let Some(folder) = &self.options.dump_dir else { return Ok(()) };
        let file = format!("{:02}-{name}.{}", self.saved, language.ending());
        files::write(&folder.join(file), &text())?;
        self.saved += 1;
        Ok(())
    }
}

/// The dumps of an earlier translation, which would pass for a part of this one.
fn earlier_dumps(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let settings = Settings { level: Level::Concrete, ..Optimisation::Loops.into() };
    let mut endings = vec!["-source.adr".to_owned(), "-source.code".to_owned()];
    for &target in Target::ALL {
        for from in [Style::Free, Style::OneAddress] {
            let ending = |step: &Step| format!("-{}.{}", step.name(), step.language().ending());
            endings.extend(Pipeline::new(from, target, &settings).steps.iter().map(ending));
        }
    }
    let mut dumps = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let ending = name.trim_start_matches(|first: char| first.is_ascii_digit());
        if name.len() == ending.len() + 2 && endings.iter().any(|known| known == ending) {
            dumps.push(entry.path());
        }
    }
    Ok(dumps)
}
