//! The `link` command: the link on standard input and output.

use std::io::{self, BufRead, Read, Write};

use anyhow::Result;
use clap::Args;
use link::{Clock, Device, MAX_MESSAGE_BYTES, Output, Role};

use crate::cli::{MachineArgs, device_parser};
use crate::load::Program;

#[derive(Debug, Args)]
pub(crate) struct LinkArgs {
    #[arg(value_parser = device_parser(), ignore_case = true)]
    device: Device,
    #[command(flatten)]
    machine: MachineArgs,
}

pub(crate) fn link(args: &LinkArgs) -> Result<()> {
    let mut session = Program::blank(args.device, &args.machine.options(), Clock::Stepped)?.session;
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
        for (_, said) in session.take_outputs() {
            if let Output::Reply(Some(text)) | Output::Notification(text) = said {
                writeln!(output, "{text}")?;
            }
        }
        line.clear();
    }
    Ok(())
}
