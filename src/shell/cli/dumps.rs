//! The program between passes, on standard error and in files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::arguments::{Effort, Source, Translation};
use super::files;
use super::session::Done;
use super::target::Target;
use crate::address::program::{Program, Style};
use crate::address::syntax::{Printer, Spelling};
use crate::passes::{self, Level, Optimisation, Stage};

impl Translation {
    pub fn print(&self, program: &Program) -> String {
        Printer::program(program, self.spelling())
    }

    pub fn shows_passes(&self) -> bool {
        self.stop_after.is_some()
            || self.dump_dir.is_some()
            || self.print_after_all
            || self.print_changed
            || !self.print_after.is_empty()
    }

    pub fn spelling(&self) -> Spelling {
        if self.ascii { Spelling::Ascii } else { Spelling::Book }
    }
}

pub struct Dumps<'a> {
    options: &'a Translation,
    /// The text of the program so far, kept only to tell whether a pass changes it.
    previous: String,
    saved: usize,
}

impl<'a> Dumps<'a> {
    pub fn start(options: &'a Translation, source: &Source, program: &Program) -> Done<Self> {
        if let Some(folder) = &options.dump_dir {
            let cannot = |error| files::cannot("write to", folder, &error);
            fs::create_dir_all(folder).map_err(cannot)?;
            let earlier = earlier_dumps(folder).map_err(cannot)?;
            for dump in &earlier {
                source.spare(dump, "dump")?;
            }
            earlier.iter().try_for_each(fs::remove_file).map_err(cannot)?;
        }
        let text = || options.print(program);
        let previous = if options.print_changed { text() } else { String::new() };
        let mut dumps = Self { options, previous, saved: 0 };
        dumps.save("source", "adr", text)?;
        Ok(dumps)
    }

    pub fn after(&mut self, stage: &Stage, program: &Program) -> Done {
        let (options, pass) = (self.options, stage.pass.name);
        let is_named =
            options.print_after_all || options.print_after.iter().any(|name| name == pass);
        if !is_named && !options.print_changed && options.dump_dir.is_none() {
            return Ok(());
        }
        let text = options.print(&*passes::shown(stage, program)?);
        if is_named || (options.print_changed && !stage.is_detour && text != self.previous) {
            writeln!(io::stderr(), "[after {pass}]\n{text}")?;
        }
        self.save(pass, "adr", || text.clone())?;
        self.previous = text;
        Ok(())
    }

    pub fn save(&mut self, name: &str, ending: &str, text: impl FnOnce() -> String) -> Done {
        let Some(folder) = &self.options.dump_dir else { return Ok(()) };
        files::write(&folder.join(format!("{:02}-{name}.{ending}", self.saved)), &text())?;
        self.saved += 1;
        Ok(())
    }
}

/// The dumps of an earlier translation, which would pass for a part of this one.
fn earlier_dumps(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let effort =
        Effort { optimisation: Optimisation::Loops, passes: Vec::new(), level: Level::Concrete };
    let mut endings = vec!["-source.adr".to_owned()];
    for &target in Target::value_variants() {
        let stages = [Style::Free, Style::OneAddress].map(|from| target.pipeline(from, &effort));
        endings.extend(stages.concat().iter().map(|stage| format!("-{}.adr", stage.pass.name)));
        endings.extend(target.coder().map(|coder| format!("-{}.{}", coder.name(), coder.ending())));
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
