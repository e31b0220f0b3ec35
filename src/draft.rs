//! The `draft` command: a drawing in the Digigraphic's drafting program, or in another format.

use std::path::PathBuf;

use anyhow::{Context, Result};
use app::Opened;
use clap::Args;
use drafting::{Document, Format};
use link::{Clock, Options};

use crate::cli::Usage;
use crate::server::{self, ServerArgs};
use crate::{files, tell};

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
        return serve(None, &args.server);
    };
    let name = path.display().to_string();
    let read = || files::read_up_to(path, Document::MAX_BYTES as u64);
    let Some(output) = &args.export else {
        args.server.check_distinct(path)?;
        return serve(Some((&name, read()?)), &args.server);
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

fn serve(file: Option<(&str, Vec<u8>)>, args: &ServerArgs) -> Result<()> {
    let editor = exhibits::editors().find(|editor| editor.exhibit.name == "drafting");
    let contents = file.as_ref().map(|(name, bytes)| (*name, &bytes[..]));
    let opened = Opened::document(
        editor.context("the drafting program is missing")?,
        contents,
        &Options::default(),
        Clock::Real,
    )?;
    drop(file);
    server::serve(Some(opened.into()), args)
}
