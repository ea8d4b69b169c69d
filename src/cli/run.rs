//! `adres run`.

use std::io::{self, BufRead, BufWriter, Cursor, IsTerminal, LineWriter, Write};

use super::arguments::{Panel, Run, Translation};
use super::load::{Loaded, load, minsk_one_refusal};
use super::session::{Done, Exit, Session};
use super::target::Target;
use super::{files, idle, translate};
use crate::console::{Console, Statistics};
use crate::interpret::Engine;
use crate::machines;
use crate::passes::Level;
use crate::transcript::Transcript;

pub fn run(arguments: &Run, session: &mut Session) -> Done {
    if arguments.via == Some(Target::MinskOne) {
        return Err(minsk_one_refusal());
    }
    let mut loaded = load(&arguments.source, session)?;
    session.report(&idle::options(&loaded, arguments.via, &arguments.translation));
    let is_image = matches!(loaded, Loaded::Image(_));
    let panel = arguments.panel.settings();
    match arguments.via {
        Some(target) => {
            loaded = translate::to_target(
                loaded,
                target,
                &arguments.source,
                &arguments.translation,
                &panel,
                session,
            )?;
        }
        None if arguments.translation.concerns_passes() => {
            return Err(Exit::call_with_help(
                "no pass runs without a target",
                "add `--via TARGET`",
            ));
        }
        None => {}
    }
    session.report(idle::plain(&loaded, arguments.plain).as_slice());
    let mut input: Box<dyn BufRead> = match (&loaded, &arguments.source.input) {
        (Loaded::Image(image), _) => {
            image.check(&panel).map_err(Exit::call)?;
            Box::new(io::empty())
        }
        // A program that was read back has the panel built in.
        _ if is_image => Box::new(io::empty()),
        _ if panel != machines::Panel::default() || !arguments.source.rom.is_empty() => {
            return Err(Exit::call_with_help(
                "only a machine has a panel",
                "add `--via ural`, or run an image",
            ));
        }
        (_, Some(path)) => Box::new(Cursor::new(files::read_input(path, session)?)),
        (_, None) => Box::new(files::StandardInput::new(session)),
    };
    // A person sees each line at once, and in its place in a trace. Otherwise speed matters more.
    let is_watched = arguments.trace || io::stdout().is_terminal();
    let mut output: Box<dyn Write> = if is_watched {
        Box::new(io::stdout().lock())
    } else {
        Box::new(BufWriter::new(io::stdout().lock()))
    };
    let mut transcript = Transcript::default();
    let mut trace = LineWriter::new(io::stderr());
    let mut console = Console {
        input: &mut input,
        output: if arguments.json { &mut transcript } else { &mut output },
        trace: arguments.trace.then_some(&mut trace),
        limit: arguments.limit,
    };
    let engine = if arguments.plain { Engine::Plain } else { Engine::Fast };
    let outcome = match &loaded {
        Loaded::Program(program) => engine.run(program, &session.sources, &mut console),
        Loaded::Image(image) => image.run(&panel, &mut console, &mut session.sources),
    };
    let flushed = output.flush();
    if let Some(object) = &mut session.json {
        transcript.describe(outcome.statistics, object);
    } else if arguments.stats {
        print_statistics(outcome.statistics)?;
    }
    outcome.result?;
    Ok(flushed?)
}

fn print_statistics(statistics: Statistics) -> io::Result<()> {
    let mut stderr = io::stderr();
    writeln!(stderr, "steps: {}", statistics.steps)?;
    if let Some(words) = statistics.words {
        writeln!(stderr, "words: {words}")?;
    }
    if let Some(time) = statistics.machine_time {
        writeln!(stderr, "machine time: {} s", time.as_micros() as f64 / 1e6)?;
    }
    Ok(())
}

impl Translation {
    fn concerns_passes(&self) -> bool {
        self.print_after_all
            || self.print_changed
            || self.remarks
            || !self.effort.passes.is_empty()
            || !self.print_after.is_empty()
            || self.stop_after.is_some()
            || self.dump_dir.is_some()
            || self.effort.level != Level::default()
    }
}

impl Panel {
    pub fn settings(&self) -> machines::Panel {
        machines::Panel {
            start: self.start,
            until: self.until,
            pokes: self.poke.clone(),
            dumps: self.dump.iter().map(|&(first, last)| first..=last).collect(),
            tape: self.tape,
        }
    }
}
