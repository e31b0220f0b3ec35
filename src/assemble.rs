//! The `asm` and `disasm` commands.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use app::{List, ends_in};
use asm::{Device, Image};
use clap::Args;

use crate::cli::device_parser;
use crate::{files, load};

#[derive(Debug, Args)]
pub(crate) struct AsmArgs {
    /// Assembler source, a whole System/360 job, or a hexadecimal or octal dump
    file: PathBuf,
    /// Where to write the raw image
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The machine, where the source does not tell
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Option<Device>,
}

#[derive(Debug, Args)]
pub(crate) struct DisasmArgs {
    /// A raw image, or a hexadecimal or octal dump
    image: PathBuf,
    /// The machine that it is for
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Device,
}

pub(crate) fn asm(args: &AsmArgs) -> Result<()> {
    files::check_distinct(&args.file, &args.output)?;
    let name = args.file.display().to_string();
    let list = List::assemble(&name, &files::read(&args.file)?, args.device)?;
    load::warn(&list.warnings);
    if let Some(start) = list.image.program {
        let origin = list.image.origin;
        load::warn(&[format!("a raw image does not say that it loads at X'{origin:X}', and runs from X'{start:X}'")]);
    }
    files::write(&args.output, &list.image.bytes)
}

pub(crate) fn disasm(args: &DisasmArgs) -> Result<()> {
    let name = args.image.display().to_string();
    let bytes = files::read(&args.image)?;
    let text = asm::decode_ebcdic(&bytes).or_else(|| text::decode(&bytes).ok());
    let dump = text.filter(|text| !ends_in(&name, "bin") && asm::is_dump(text));
    let (image, notes) = match dump {
        Some(dump) => asm::read_dump_with_notes(&name, &dump, args.device)?,
        None => (Image::from_raw(args.device, bytes).context(name)?, Vec::new()),
    };
    load::warn(&notes);
    Ok(io::stdout().write_all(asm::disassemble(&image).as_bytes())?)
}
