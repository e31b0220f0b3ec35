//! The `lightpen` command: the command line, and the files, sockets, threads and clock that `app` does without. `docs/architecture.md` has the plan.

mod assemble;
mod cli;
mod draft;
mod files;
mod gallery;
mod import;
mod interruption;
mod load;
mod render;
mod server;
mod stdio;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    let Err(error) = cli::Cli::parse().run() else { return ExitCode::SUCCESS };
    // Whoever was reading, `head` for one, has had enough.
    if error.downcast_ref::<io::Error>().is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let report = format!("{error:#}");
    tell(format_args!("error: {}", report.strip_prefix("error: ").unwrap_or(&report)));
    ExitCode::from(if is_usage(&error) { 2 } else { 1 })
}

fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<cli::Usage>()
        || error.downcast_ref::<app::Error>().is_some_and(|error| error.cause() == app::Cause::Usage)
}

/// Writes a line to standard error. A server outlives its terminal, so a failure here is none.
fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
