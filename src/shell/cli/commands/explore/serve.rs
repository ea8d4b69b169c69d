//! `adres explore --serve`.

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::{Args, value_parser};
use serde_json::{Value, json};

use super::worker::{self, Workers};
use crate::passes::Optimisation;
use crate::shell::cli::files;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::tools::explore::Options;
use crate::tools::explore::serve::{self, Document, Server, Submission};

#[derive(Args)]
#[command(next_help_heading = "Editor")]
pub struct Serve {
    /// Serve the page with an editor, to this computer alone; FILE is then optional
    #[arg(long, conflicts_with_all = ["output", "set", "data", "rom"])]
    pub serve: bool,

    /// Listen at this port; 0 is any free one
    #[arg(long, value_name = "N", default_value = "0", requires = "serve")]
    port: u16,

    /// Give up a translation and its runs after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "10", requires = "serve", value_parser = value_parser!(u64).range(1..))]
    time_limit: u64,

    /// Do one translation for the server that has the other arguments
    #[arg(long, hide = true, requires = "serve")]
    pub worker: bool,
}

/// Files are read here, before any request comes, and never again.
pub fn serve(
    arguments: &Serve,
    source: Option<&Source>,
    optimisation: Optimisation,
    session: &mut Session,
) -> Done {
    let own = source.map(|source| document(source, session)).transpose()?;
    let input = source.and_then(|source| source.input().or(source.stimulus()));
    let input = input.map(|path| session.read_input(path)).transpose()?;
    let workers = Workers::new()?;
    let translator = move |submission: Submission| {
        let mut job = submission.to_json();
        job["input"] = json!(input);
        workers.run(&job)
    };
    let page = serve::page(own.as_ref(), optimisation);
    let server = Server::listen(arguments.port, page, Box::new(translator)).map_err(|error| {
        let message = format!("cannot listen at port {}: {}", arguments.port, error.kind());
        Exit::call_with_help(message, "without `--port`, a free one is taken")
    })?;
    writeln!(io::stdout(), "http://127.0.0.1:{}/", server.port())?;
    writeln!(io::stderr(), "Open this address in a browser. Ctrl-C ends the server.")?;
    Ok(server.run(Duration::from_secs(arguments.time_limit))?)
}

/// Its name gets the ending of its language, which is all that a worker has to tell that by.
fn document(source: &Source, session: &mut Session) -> Done<Document> {
    source.check_inputs()?;
    let language = source.language();
    if !Submission::may_be_in(language) {
        return Err(no_passes());
    }
    if source.first_tape().is_some() {
        return Err(Exit::call("the editor has one input, and so no reader 1"));
    }
    if source.check_subscripts {
        return Err(Exit::call("the editor does not take `--check-subscripts`"));
    }
    let (text, _) = session.read(&source.file)?;
    let name = source.file.file_name().filter(|_| !files::is_standard_stream(&source.file));
    let name = Path::new(name.unwrap_or("program".as_ref())).with_extension(language.ending());
    Ok(Document { name: name.display().to_string(), text })
}

/// Turns the job on standard input into the page's data on standard output.
pub fn work(arguments: &Serve, options: impl FnOnce(Option<Optimisation>) -> Options) -> Done {
    let (start, time_limit) = (Instant::now(), Duration::from_secs(arguments.time_limit));
    worker::watch(time_limit)?;
    let mut job = Vec::new();
    io::stdin().read_to_end(&mut job)?;
    let submission = Submission::from_json(&job).map_err(Exit::call)?;
    let job: Value = serde_json::from_slice(&job).map_err(io::Error::from)?;
    let input = job["input"].as_str().map(str::to_owned);
    let options = Options { input, ..options(submission.optimisation) };
    // What is done by half time is shown, which is better than nothing at full time.
    let is_late = || start.elapsed() > time_limit / 2;
    let data = submission.describe(options, &is_late);
    Ok(io::stdout().write_all(data.to_string().as_bytes())?)
}

pub fn no_passes() -> Exit {
    Exit::call_with_help(
        "machine code goes through no passes, so there is nothing to explore",
        "explore its source, or the program that `translate --to free` reads back from it",
    )
}
