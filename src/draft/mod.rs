//! The `draft` command: a drawing in the Digigraphic's drafting program, or in another format.

mod keeper;

use std::hash::Hasher;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use drafting::{Document, Format};
use link::{Clock, Options, Session};
use serde_json::json;
use siphasher::sip::SipHasher;

pub(crate) use self::keeper::resume;
use crate::cli::Usage;
use crate::load::Program;
use crate::server::{self, ServerArgs};
use crate::{files, tell};

const EXHIBIT: &str = "drafting";
const HINT: &str = "Touch a light button, and the top line of the tube says what to do. Type numbers for exact sizes. \
                    The wheel zooms.";

#[derive(Debug, Args)]
pub(crate) struct DraftArgs {
    /// A drawing: the program's own (.json), SVG or DXF [default: a blank sheet]
    drawing: Option<PathBuf>,
    /// Write the drawing to this .json, .svg or .dxf file, and exit
    #[arg(long, value_name = "OUT", requires = "drawing")]
    export: Option<PathBuf>,
    #[command(flatten)]
    server: ServerArgs,
}

pub(crate) fn draft(args: &DraftArgs) -> Result<()> {
    let Some(path) = &args.drawing else {
        return server::serve(Some(program(Document::default(), &Options::default(), Clock::Real)?), &args.server);
    };
    let name = path.display().to_string();
    let read = || files::read_up_to(path, Document::MAX_BYTES as u64);
    let Some(output) = &args.export else {
        args.server.check_distinct(path)?;
        return server::serve(Some(open(&name, &read()?, &Options::default(), Clock::Real)?), &args.server);
    };
    let output_name = output.display().to_string();
    let format = Format::of_name(&output_name)
        .ok_or_else(|| Usage(format!("{output_name}: the name must end in .json, .svg or .dxf")))?;
    files::check_distinct(path, output)?;
    let (document, reading) = Document::read(&name, &read()?)?;
    let (text, writing) = document.write(format);
    files::write(output, text.as_bytes())?;
    for (name, warnings) in [(name, reading), (output_name, writing)] {
        warnings.lines().iter().for_each(|warning| tell(format_args!("warning: {name}: {warning}")));
    }
    Ok(())
}

/// The drafting program, with this file on its first console.
pub(crate) fn open(name: &str, bytes: &[u8], options: &Options, clock: Clock) -> Result<Program> {
    let (document, warnings) = Document::read(name, bytes)?;
    let warnings = warnings.lines().iter().map(|warning| format!("{name}: {warning}")).collect();
    Ok(Program { warnings, ..program(document, options, clock)? })
}

fn program(document: Document, options: &Options, clock: Clock) -> Result<Program> {
    let exhibit = exhibits::find(EXHIBIT).context("the drafting program is missing")?;
    let (text, _) = document.write(Format::Json);
    let mut program = Program::exhibit(exhibit, options, clock)?;
    // A restart goes back to the program as it was attached, and a recording holds only the inputs.
    let mut machine = program.session.machine().clone();
    machine.attach(drafting::Program::new([Some(document), None, None]));
    program.session = Session::new(machine, clock);
    program.session.call("draft_open", json!({"name": "drawing.json", "text": text, "afresh": true}))?;
    // Work is kept under the drawing that it began with, so a file that has changed since opens as it is now.
    let mut hasher = SipHasher::new();
    hasher.write(text.as_bytes());
    Ok(Program { hint: HINT.into(), work: Some(format!("{:016x}", hasher.finish())), ..program })
}
