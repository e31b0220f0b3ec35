//! Carrying out the channel's commands ("2840 Operations with the Channel").

use beam::Time;

use crate::buffer::offset;
use crate::display::Display;
use crate::{Ccw, Chain, Command, Happening, Ibm2250, Keyboards, ManualInput, Reply, Sense, Status, timing};

/// What Read Cursor returns in place of the byte with the cursor.
const CURSOR_CODE: u8 = 0x1A;
/// A CCW's count has 16 bits.
const MAX_COUNT: usize = u16::MAX as usize;
/// Assumed: a chain holds the interface no longer than this without its next CCW. A real channel never dawdled, but an
/// emulated one can vanish.
const LONGEST_CHAIN_GAP: Time = Time::from_ms(100);

/// A command between its initial and its ending status.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    command: Command,
    /// The bytes of a command of fixed length: those still to be sent, or those received so far.
    bytes: Vec<u8>,
    errors: Sense,
    /// JUMP's endless search keeps it from being operated.
    hung: bool,
}

impl Command {
    fn is_fitted(self, keyboards: Keyboards) -> bool {
        match self {
            Self::ReadManualInput => keyboards.alphameric || keyboards.function,
            Self::ReadCursor | Self::InsertCursor | Self::RemoveCursor => keyboards.alphameric,
            Self::SetIndicators => keyboards.function,
            _ => true,
        }
    }

    fn needs_stopped_buffer(self) -> bool {
        use Command::*;
        matches!(self, WriteBuffer | ReadBuffer | ReadCursor | InsertCursor | RemoveCursor | ReadXy)
    }

    /// Whether every display waits while it is carried out.
    fn halts_regeneration(self) -> bool {
        self.needs_stopped_buffer() || matches!(self, Self::SetAddressAndStart | Self::SetAddressAndStop)
    }
}

impl Ibm2250 {
    pub(crate) fn execute_ccw(&mut self, console: u8, ccw: Ccw<'_>) -> Reply {
        let mut reply = Reply { residual: ccw.count, ..Reply::default() };
        if !self.is_operational(console) {
            return Reply { not_operational: true, ..reply };
        }
        self.advance_meters();
        let index = usize::from(console);
        let open = self.displays[index].transfer.take_if(|open| open.command as u8 == ccw.code && !open.hung);
        let selecting = if open.is_none() { timing::SELECTION } else { Time::ZERO };
        let mut halts_regeneration = false;
        let mut chained = false;
        match open.map_or_else(|| self.select(console, ccw.code), Ok) {
            Err(status) => reply.status = status,
            Ok(transfer) if transfer.hung => self.displays[index].transfer = Some(transfer),
            Ok(mut transfer) => {
                halts_regeneration = transfer.command.halts_regeneration();
                let (moved, more) = self.move_data(index, &mut transfer, ccw, &mut reply.data);
                reply.residual -= moved;
                if more && reply.residual == 0 && ccw.chain == Chain::Data {
                    self.displays[index].transfer = Some(transfer);
                    chained = true;
                } else {
                    (reply.status, reply.more) = (self.end(console, transfer), more);
                    chained = ccw.chain == Chain::Command && reply.status == Status::DONE;
                }
            }
        }

        let duration = selecting + timing::INTERFACE_BYTE * (ccw.count - reply.residual) as u64;
        self.interface.free_at = self.transfer_ends() + duration;
        if halts_regeneration {
            self.shared.buffer_free = self.shared.buffer_free.max(self.interface.free_at);
        }
        let until = &mut self.displays[index].chained_until;
        *until = if chained { self.interface.free_at + LONGEST_CHAIN_GAP } else { self.now.min(*until) };
        self.poll_soon();
        reply
    }

    /// Ends the command and the chain that are in progress, as Halt I/O does.
    pub(crate) fn disconnect(&mut self, console: u8) -> Status {
        self.poll_soon();
        let display = &mut self.displays[usize::from(console)];
        display.chained_until = display.chained_until.min(self.now);
        display.transfer.take().map_or(Status::NONE, |transfer| self.end(console, transfer))
    }

    /// Initial selection. An error is an initial status that ends the command.
    fn select(&mut self, console: u8, code: u8) -> Result<Transfer, Status> {
        // A channel that begins another command has given up the last.
        self.disconnect(console);
        if let Some(status) = self.answer_with_pending(console, Status::BUSY) {
            return Err(status);
        }
        let command = self.validate(console, code).map_err(|bits| self.interface.unit_check(console, bits))?;
        let index = usize::from(console);
        let hung = self.displays[index].editor.searches_endlessly() && command != Command::NoOperation;
        let mut transfer = Transfer { command, bytes: Vec::new(), errors: Sense::NONE, hung };
        if !hung {
            if !matches!(command, Command::Sense | Command::NoOperation) {
                self.interface.reset_sense();
            }
            self.begin(console, &mut transfer);
        }
        Ok(transfer)
    }

    fn validate(&mut self, console: u8, code: u8) -> Result<Command, Sense> {
        let diagnosing = self.panel.ce_key && self.device_stop;
        let display = &mut self.displays[usize::from(console)];
        display.faults.on_command()?;
        let too_soon = display.running && !display.editor.searches_endlessly();
        Command::decode(code)
            .filter(|command| command.is_fitted(display.keyboards))
            .filter(|&command| command != Command::ReadOutputRegisters || diagnosing)
            .filter(|command| !(too_soon && command.needs_stopped_buffer()))
            .ok_or(Sense::COMMAND_REJECT)
    }

    /// Does what needs no data from the channel.
    fn begin(&mut self, console: u8, transfer: &mut Transfer) {
        let display = &mut self.displays[usize::from(console)];
        if matches!(transfer.command, Command::ReadManualInput | Command::ReadXy) {
            transfer.errors = display.faults.on_input().err().unwrap_or_default();
        }
        match transfer.command {
            Command::SetAddressAndStop | Command::SetAddressAndStart => display.stop(self.now),
            Command::InsertCursor => self.shared.buffer.insert_cursor(display.address),
            Command::RemoveCursor => self.shared.buffer.remove_cursor(display.address),
            Command::SetAudibleAlarm => self.record(console, Happening::Alarm),
            Command::ReadXy => transfer.bytes.extend(display.position_data().encode()),
            // The manual has the program try a spoiled read again, so the key stays.
            Command::ReadManualInput if transfer.errors != Sense::NONE => transfer.bytes.extend([0; 3]),
            Command::ReadManualInput => transfer.bytes.extend(display.keys.read().map_or([0; 3], ManualInput::encode)),
            Command::Sense if self.interface.read_sense(console) => {
                transfer.bytes.extend(self.sense_bytes(console).unwrap_or_default());
            }
            // Assumed: the "four 2840 registers" are the data registers, each with the pair fetched last.
            Command::ReadOutputRegisters => {
                let pair = |display: &Display| self.shared.buffer.pair(display.fetched_from);
                transfer.bytes.extend((0..4).flat_map(|index| self.displays.get(index).map_or([0; 2], pair)));
            }
            _ => {}
        }
    }

    /// Moves one CCW's data. Returns how many bytes went, and whether the 2840 is ready for more.
    fn move_data(&mut self, index: usize, transfer: &mut Transfer, ccw: Ccw<'_>, read: &mut Vec<u8>) -> (usize, bool) {
        let (display, buffer) = (&mut self.displays[index], &mut self.shared.buffer);
        let count = ccw.count.min(MAX_COUNT);
        let offered = &ccw.data[..count.min(ccw.data.len())];
        let mut receive = |length: usize| {
            let taken = &offered[..offered.len().min(length - transfer.bytes.len())];
            if !taken.is_empty() {
                transfer.errors |= display.faults.on_write_data().err().unwrap_or_default();
            }
            transfer.bytes.extend(taken);
            (taken.len(), transfer.bytes.len() < length)
        };
        match transfer.command {
            Command::SetAddressAndStop | Command::SetAddressAndStart => receive(2),
            Command::SetIndicators => receive(4),
            Command::WriteBuffer => {
                for &byte in offered {
                    buffer.write(display.address, byte);
                    if let Err(bits) = display.faults.on_write_data() {
                        buffer.spoil_parity(display.address);
                        transfer.errors |= bits;
                    }
                    display.address = offset(display.address, 1);
                }
                (offered.len(), true)
            }
            Command::ReadBuffer | Command::ReadCursor => {
                let mut at_cursor = false;
                while read.len() < count && !at_cursor {
                    at_cursor = transfer.command == Command::ReadCursor && buffer.has_cursor(display.address);
                    read.push(if at_cursor { CURSOR_CODE } else { buffer.byte(display.address) });
                    if buffer.parity_error(display.address, 1).is_some() {
                        transfer.errors |= Sense::DATA_CHECK;
                    }
                    display.address = offset(display.address, 1);
                }
                (read.len(), !at_cursor)
            }
            _ => {
                read.extend(transfer.bytes.drain(..count.min(transfer.bytes.len())));
                (read.len(), !transfer.bytes.is_empty())
            }
        }
    }

    /// Acts on what was received, and gives the ending status.
    ///
    /// Assumed: half an address, or one with bad parity, is not used; indicators whose bytes did not come stay as they
    /// were.
    fn end(&mut self, console: u8, mut transfer: Transfer) -> Status {
        let display = &mut self.displays[usize::from(console)];
        match (transfer.command, &transfer.bytes[..]) {
            (Command::SetAddressAndStop | Command::SetAddressAndStart, &[high, low])
                if transfer.errors == Sense::NONE =>
            {
                display.address = offset(u16::from_be_bytes([high, low]), 0);
                if transfer.command == Command::SetAddressAndStart {
                    display.start(self.now);
                }
            }
            (Command::SetIndicators, received @ [_, ..]) => {
                transfer.errors |= display.faults.on_output().err().unwrap_or_default();
                let mut bytes = display.indicators.to_be_bytes();
                bytes[..received.len()].copy_from_slice(received);
                display.indicators = u32::from_be_bytes(bytes);
                self.record(console, Happening::Indicators(u32::from_be_bytes(bytes)));
            }
            _ => {}
        }
        if transfer.errors == Sense::NONE {
            Status::DONE
        } else {
            Status::DONE | self.interface.unit_check(console, transfer.errors)
        }
    }
}
