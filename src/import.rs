//! The `import` command.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use app::{ends_in, is_drawing};
use asm::Device;
use clap::Args;

use crate::cli::{UnitArgs, Usage, device_parser};
use crate::{files, load, tell};

#[derive(Debug, Args)]
pub(crate) struct ImportArgs {
    /// An SVG or DXF file
    drawing: PathBuf,
    /// Where to write the source
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The machine to draw it: any but the ta22
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Device,
    /// Simplify it until it is refreshed this many times a second
    #[arg(long, value_name = "HZ")]
    min_rate: Option<f64>,
    #[command(flatten)]
    unit: UnitArgs,
}

pub(crate) fn import(args: &ImportArgs) -> Result<()> {
    let (name, output) = (args.drawing.display().to_string(), args.output.display().to_string());
    files::check_distinct(&args.drawing, &args.output)?;
    let is_misnamed = is_drawing(&output) || ends_in(&output, "bin");
    ensure!(!is_misnamed, Usage(format!("{output}: the output is assembler source; end its name in .s")));
    let import =
        import::import(&name, &files::read(&args.drawing)?, args.device, args.min_rate).map_err(app::Error::from)?;
    files::write(&args.output, import.source.as_bytes())?;
    load::warn(&import.warnings);
    tell(format_args!("{output}: {}", import.summary()));
    Ok(())
}
