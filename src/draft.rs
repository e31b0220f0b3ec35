//! The `draft` command: a drawing in the Digigraphic's drafting program, or in another format.

use std::path::PathBuf;

use anyhow::{Context, Result};
use app::Opened;
use clap::Args;
use drafting::{Document, Format};
use link::{Clock, Options};

use crate::cli::{UnitArgs, Usage};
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
    unit: UnitArgs,
    #[command(flatten)]
    server: ServerArgs,
}

pub(crate) fn draft(args: &DraftArgs) -> Result<()> {
    let Some(path) = &args.drawing else {
        return serve(None, Vec::new(), &args.server);
    };
    let name = path.display().to_string();
    let read = || files::read_up_to(path, Document::MAX_BYTES as u64);
    let Some(output) = &args.export else {
        args.server.check_distinct(path)?;
        if args.unit.unit.is_none() {
            return serve(Some((&name, read()?)), Vec::new(), &args.server);
        }
        // The editor takes only a file, so this one is given to it in its own format.
        let (document, warnings) = Document::read_in(&name, &read()?, args.unit.unit)?;
        let warnings = warnings.lines().iter().map(|warning| format!("{name}: {warning}")).collect();
        return serve(Some((&format!("{name}.json"), document.write(Format::Json).0.into())), warnings, &args.server);
    };
    let output_name = output.display().to_string();
    let format = Format::of_name(&output_name)
        .ok_or_else(|| Usage(format!("{output_name}: the name must end in .json, .svg or .dxf")))?;
    files::check_distinct(path, output)?;
    let (document, reading) = Document::read_in(&name, &read()?, args.unit.unit)?;
    let (text, writing) = document.write(format);
    files::write(output, text.as_bytes())?;
    for (name, warnings) in [(name, reading), (output_name, writing)] {
        warnings.lines().iter().for_each(|warning| tell(format_args!("warning: {name}: {warning}")));
    }
    Ok(())
}

fn serve(file: Option<(&str, Vec<u8>)>, warnings: Vec<String>, args: &ServerArgs) -> Result<()> {
    let editor = exhibits::editors().find(|editor| editor.exhibit.name == "drafting");
    let contents = file.as_ref().map(|(name, bytes)| (*name, &bytes[..]));
    let mut opened = Opened::document(
        editor.context("the drafting program is missing")?,
        contents,
        &Options::default(),
        Clock::Real,
    )?;
    drop(file);
    opened.warnings.extend(warnings);
    server::serve(Some(opened.into()), args)
}
