//! The `lightpen` command: the command line, the server and the real clock. `docs/architecture.md` has the plan.

mod assemble;
mod cli;
mod draft;
mod files;
mod import;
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
    ExitCode::from(if error.is::<cli::Usage>() { 2 } else { 1 })
}

/// Writes a line to standard error. A server outlives its terminal, so a failure here is none.
fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
