//! The `import` command.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use asm::Device;
use clap::Args;

use crate::cli::{Usage, device_parser};
use crate::{files, tell};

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
}

pub(crate) fn import(args: &ImportArgs) -> Result<()> {
    let (name, output) = (args.drawing.display().to_string(), args.output.display().to_string());
    files::check_distinct(&args.drawing, &args.output)?;
    let is_misnamed = is_drawing(&output) || files::ends_in(&output, "bin");
    ensure!(!is_misnamed, Usage(format!("{output}: the output is assembler source; end its name in .s")));
    let import = convert(&name, &files::read(&args.drawing)?, args.device, args.min_rate)?;
    files::write(&args.output, import.source.as_bytes())?;
    import.warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    tell(format_args!("{output}: {}", import.summary()));
    Ok(())
}

/// Whether a file is named as a drawing. The readers say what to do with the last two kinds.
pub(crate) fn is_drawing(name: &str) -> bool {
    ["svg", "dxf", "svgz", "dwg"].iter().any(|ending| files::ends_in(name, ending))
}

pub(crate) fn convert(name: &str, bytes: &[u8], device: Device, min_rate: Option<f64>) -> Result<import::Import> {
    import::import(name, bytes, device, min_rate).map_err(|error| match error {
        import::Error::Request(cause) => Usage(cause).into(),
        error => error.into(),
    })
}
