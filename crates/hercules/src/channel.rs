//! Turns Hercules' calls, one for each CCW, into the 2840's commands.

use std::collections::VecDeque;
use std::time::Instant;

use serde::Deserialize;
use serde_json::json;

use crate::attentions::SenseBytes;
use crate::device::Device;
use crate::link::{HexSense, Trouble};
use crate::polling::Polling;

const SENSE: u8 = 0x04;
const READ_CURSOR: u8 = 0x06;
const NO_OPERATION: u8 = 0x03;
/// The control commands that bring no data: No Operation, Set Audible Alarm, Insert Cursor and Remove Cursor.
pub(crate) const IMMEDIATE: [u8; 4] = [NO_OPERATION, 0x0B, 0x0F, 0x1F];

const CHAIN_DATA: u8 = 0x80;
const CHAIN_COMMAND: u8 = 0x40;
/// Channel End and Device End.
const DONE: u8 = 0x0C;
const UNIT_CHECK: u8 = 0x02;
/// Assumed: it is the only way to have Hyperion end a chain that Halt I/O has stopped.
const UNIT_EXCEPTION: u8 = 0x01;
const INTERVENTION_REQUIRED: SenseBytes = [0x40, 0, 0, 0];
/// Hyperion joins data-chained writes, which can make them longer than one `command` takes.
const MOST_BYTES: usize = u16::MAX as usize;

pub(crate) struct Ccw<'a> {
    pub(crate) code: u8,
    pub(crate) flags: u8,
    /// The chaining flags of the CCW before.
    pub(crate) chained: u8,
    pub(crate) count: usize,
    /// The data of a write or the room for a read: `count` bytes, or none for an immediate command.
    pub(crate) buffer: &'a mut [u8],
}

#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub(crate) status: u8,
    pub(crate) residual: usize,
    /// The 2840 had more to give or take. Like a residual, Hercules makes that incorrect length.
    pub(crate) more: bool,
}

impl Ending {
    pub(crate) const fn refused(count: usize) -> Self {
        Self { status: UNIT_CHECK, residual: count, more: false }
    }
}

/// The result of `command`.
#[derive(Deserialize)]
struct Reply {
    status: u8,
    #[serde(with = "hex")]
    data: Vec<u8>,
    residual: usize,
    #[serde(default)]
    more: bool,
    #[serde(default)]
    not_operational: bool,
    sense: Option<HexSense>,
}

/// What one device remembers from CCW to CCW.
#[derive(Default)]
pub(crate) struct Subchannel {
    /// The 2840 has been told that another CCW follows.
    chain_open: bool,
    /// And that it belongs to the same command.
    command_open: bool,
    last_command: u8,
    /// The cause of the last command's Unit Check.
    check: Option<SenseBytes>,
    /// What a data-chained Sense has yet to deliver.
    unread: VecDeque<u8>,
    polling: Polling,
}

fn chain_name(flags: u8) -> Option<&'static str> {
    [(CHAIN_DATA, "data"), (CHAIN_COMMAND, "command")].iter().find(|(flag, _)| flags & flag != 0).map(|&(_, name)| name)
}

impl Subchannel {
    pub(crate) fn execute(&mut self, device: &Device, mut ccw: Ccw<'_>) -> Ending {
        if ccw.chained & (CHAIN_DATA | CHAIN_COMMAND) == 0 {
            self.release(device);
        }
        let continues = ccw.chained & CHAIN_DATA != 0;
        // The picture stands still during a chain.
        if self.polling.holds_back(ccw.code, Instant::now()) && !self.chain_open {
            device.call("defer", json!({}));
        }
        let ending = match ccw.code {
            SENSE => self.sense(device, &mut ccw, continues),
            // The command ended just as the count of the CCW before ran out.
            _ if continues && !self.command_open => Some(Ending { status: DONE, residual: ccw.count, more: false }),
            code => {
                self.check = self.check.filter(|_| code == NO_OPERATION);
                self.transfer(device, &mut ccw)
            }
        };
        self.last_command = ccw.code;
        self.polling.note(ccw.code, Instant::now());
        ending.unwrap_or_else(|| {
            if device.is_halted() {
                return Ending { status: DONE | UNIT_EXCEPTION, residual: ccw.count, more: false };
            }
            self.check = Some(INTERVENTION_REQUIRED);
            Ending::refused(ccw.count)
        })
    }

    /// Hercules can break off a chain, for incorrect length or a program check. The 2840 would go on waiting.
    pub(crate) fn release(&mut self, device: &Device) {
        if self.chain_open && device.call("halt_io", json!({})).is_some() {
            (self.chain_open, self.command_open) = (false, false);
        }
    }

    /// `None` if the 2250 is not ready.
    fn transfer(&mut self, device: &Device, ccw: &mut Ccw<'_>) -> Option<Ending> {
        let writes = ccw.code & 1 == 1 && !IMMEDIATE.contains(&ccw.code);
        let mut moved = 0;
        loop {
            let count = (ccw.count - moved).min(MOST_BYTES);
            let is_last = moved + count == ccw.count;
            let piece = ccw.buffer.get_mut(moved..moved + count).unwrap_or_default();
            let flags = if is_last { ccw.flags } else { CHAIN_DATA };
            let reply = self.command(device, ccw.code, flags, count, writes.then_some(piece))?;
            piece.iter_mut().zip(&reply.data).for_each(|(place, &byte)| *place = byte);
            moved += count.saturating_sub(reply.residual);
            if is_last || !self.command_open {
                // Hercules goes on to a data-chained CCW only after an ending status.
                let status = if self.command_open { DONE } else { reply.status };
                return Some(Ending { status, residual: ccw.count - moved, more: reply.more });
            }
        }
    }

    fn command(&mut self, device: &Device, code: u8, flags: u8, count: usize, data: Option<&[u8]>) -> Option<Reply> {
        let chain = chain_name(flags);
        self.chain_open |= chain.is_some();
        let params = json!({"code": code, "count": count, "data": data.map(hex::encode), "chain": chain});
        let reply: Reply = serde_json::from_value(device.call("command", params)?)
            .map_err(|error| device.report(error.into()))
            .ok()?;
        self.command_open = reply.status == 0 && !reply.not_operational;
        self.chain_open = self.command_open || (chain == Some("command") && reply.status == DONE);
        self.check = reply.sense.map(|sense| sense.0).or(self.check);
        // A real channel would hang on a command that the 2840 accepts and never carries out.
        let hangs = self.command_open && (chain != Some("data") || reply.residual > 0);
        if reply.not_operational || hangs {
            device.report(if hangs { Trouble::Searching } else { Trouble::Disabled });
            return None;
        }
        if code != NO_OPERATION {
            device.report_success();
        }
        Some(reply)
    }

    /// The 2840 is always asked, since that frees its sense register for the other 2250s. But bytes that were kept
    /// with a Unit Check take the place of its answer.
    fn sense(&mut self, device: &Device, ccw: &mut Ccw<'_>, continues: bool) -> Option<Ending> {
        if !continues {
            let check = self.check.take();
            let live = self.command(device, SENSE, ccw.flags & !CHAIN_DATA, INTERVENTION_REQUIRED.len(), None);
            if let Some(reply) = live.as_ref().filter(|reply| reply.status != DONE) {
                return Some(Ending { status: reply.status, residual: ccw.count, more: false });
            }
            // This Sense asks for the address register, and the one for a pending attention is still to come.
            let follows_command = self.last_command == READ_CURSOR
                || (ccw.chained & CHAIN_COMMAND != 0 && self.last_command != NO_OPERATION);
            let kept = check.or_else(|| if follows_command { None } else { device.take_sense() });
            self.unread =
                kept.map(Vec::from).or(live.map(|reply| reply.data)).unwrap_or(INTERVENTION_REQUIRED.into()).into();
        }
        let moved = ccw.buffer.len().min(self.unread.len());
        ccw.buffer.iter_mut().zip(self.unread.drain(..moved)).for_each(|(place, byte)| *place = byte);
        Some(Ending { status: DONE, residual: ccw.count - moved, more: !self.unread.is_empty() })
    }
}
