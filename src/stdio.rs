//! The `link` command: the link on standard input and output.

use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use app::Opened;
use clap::Args;
use link::{Clock, Device, MAX_MESSAGE_BYTES, Output, Role};

use crate::cli::{MachineArgs, Usage, device_parser, exhibit_names};
use crate::load;

#[derive(Debug, Args)]
pub(crate) struct LinkArgs {
    /// A device, for a blank machine; or any file or exhibit that `run` takes
    #[arg(value_name = "DEVICE|FILE")]
    target: PathBuf,
    /// The machine, where FILE does not tell
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Option<Device>,
    #[command(flatten)]
    program: load::ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

fn open(args: &LinkArgs) -> Result<Opened> {
    let (name, options) = (args.target.display().to_string(), args.machine.options());
    if let Ok(device) = name.parse() {
        Opened::check_device(&name, device, args.device)?;
        return Ok(Opened::blank(device, &options, Clock::Stepped)?);
    }
    if load::is_unknown_name(&args.target) {
        let (devices, exhibits) = (Device::ALL.map(Device::name).join(", "), exhibit_names());
        bail!(Usage(format!("{name}: there is no such device, file or exhibit\n\nDevices: {devices}\n{exhibits}")));
    }
    Ok(load::open(&args.target, args.device, &options, Clock::Stepped)?.opened)
}

pub(crate) fn link(args: &LinkArgs) -> Result<()> {
    let mut opened = open(args)?;
    args.program.choose(&mut opened)?;
    let Opened { mut session, warnings, .. } = opened;
    load::warn(&warnings);
    let client = session.connect(Role::Program);
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut line = Vec::new();
    // One byte too many is enough for the session to refuse the message.
    while input.by_ref().take(MAX_MESSAGE_BYTES as u64 + 1).read_until(b'\n', &mut line)? > 0 {
        if line.pop_if(|last| *last == b'\n').is_none() {
            input.skip_until(b'\n')?;
        }
        if !line.trim_ascii().is_empty() {
            session.receive(client, &line);
        }
        loop {
            for (_, said) in session.take_outputs() {
                if let Output::Reply(Some(text)) | Output::Notification(text) = said {
                    writeln!(output, "{text}")?;
                }
            }
            for failure in session.take_failures() {
                load::warn(&[format!("{}: {failure}", args.target.display())]);
            }
            if !session.can_continue_batch(client) {
                break;
            }
            session.continue_batch(client);
        }
        line.clear();
    }
    Ok(())
}
