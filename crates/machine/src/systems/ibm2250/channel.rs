//! The port as a channel, which logs whatever goes through it.

use beam::Time;
use ibm2250::{Ccw, Chain, Channel, Command, Interrupt, ManualInput, Reply, Status};

use super::{Ibm2250Port, views};

/// How much of a command's data the log shows.
const LOGGED_BYTES: usize = 8;

impl Channel for Ibm2250Port {
    fn now(&self) -> Time {
        self.device.now()
    }

    fn consoles(&self) -> u8 {
        self.device.consoles()
    }

    fn execute(&mut self, console: u8, ccw: Ccw<'_>) -> Reply {
        let reply = self.device.execute(console, ccw);
        self.journal.note(self.device.now(), Some(console), describe(ccw, &reply));
        self.collect_events();
        reply
    }

    fn test_io(&mut self, console: u8) -> Option<Status> {
        let status = self.device.test_io(console);
        if let Some(status) = status.filter(|&status| status != Status::NONE) {
            self.journal.note(self.device.now(), Some(console), format!("Test I/O: {status}"));
        }
        status
    }

    fn halt_io(&mut self, console: u8) -> Option<Status> {
        let status = self.device.halt_io(console);
        let outcome = status.map_or("not operational".into(), |status| status.to_string());
        self.journal.note(self.device.now(), Some(console), format!("Halt I/O: {outcome}"));
        self.collect_events();
        status
    }

    fn take_interrupt(&mut self) -> Option<Interrupt> {
        let interrupt = if self.masked { None } else { self.device.take_interrupt() };
        self.collect_events();
        interrupt
    }
}

fn describe(ccw: Ccw<'_>, reply: &Reply) -> String {
    let command = Command::decode(ccw.code);
    let name = command.map_or_else(|| format!("Command {:02X}", ccw.code), |command| command.name().into());
    let data =
        if reply.data.is_empty() { &ccw.data[..ccw.data.len().saturating_sub(reply.residual)] } else { &reply.data };
    let operand = match (command, data) {
        (_, []) => String::new(),
        (Some(Command::Sense), &[a, b, c, d]) => format!(" ({})", views::sense_text([a, b, c, d])),
        (Some(Command::ReadManualInput), &[a, b, c]) => match ManualInput::decode([a, b, c]) {
            Some(ManualInput::End) => " (END)".into(),
            Some(ManualInput::Cancel) => " (CANCEL)".into(),
            Some(ManualInput::Function { key, overlay }) => format!(" (PF{key}, overlay {overlay})"),
            None => " (no key)".into(),
        },
        _ if data.len() <= LOGGED_BYTES => format!(" {}", hex::encode_upper(data)),
        _ => format!(" {}… ({} bytes)", hex::encode_upper(&data[..LOGGED_BYTES]), data.len()),
    };
    let outcome = match (reply.status, ccw.chain) {
        _ if reply.not_operational => ": not operational".into(),
        (Status::DONE, Chain::Command) => ", chained".into(),
        (Status::DONE, _) => String::new(),
        (Status::NONE, Chain::Data) if reply.residual == 0 => ", data chained".into(),
        (Status::NONE, _) => ": no ending status".into(),
        (status, _) => format!(": {status}"),
    };
    name + &operand + &outcome
}
