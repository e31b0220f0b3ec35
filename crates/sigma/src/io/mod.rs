//! The I/O processor and its three devices.
//!
//! Assumed: they are far quicker than the real ones, so that nobody waits minutes for a tape. The processor and the I/O
//! processor do not talk through words X'20' and X'21', as separate cabinets did.

mod paper;
mod printer;
mod subchannel;
mod tape;
mod tape_unit;
mod typewriter;

use beam::Time;

pub use self::paper::Paper;
use self::printer::Printer;
use self::subchannel::{Progress, Subchannel, Transfer};
pub use self::tape::{Tape, TapeError};
use self::tape_unit::TapeUnit;
use self::typewriter::Typewriter;
pub use self::typewriter::TypingError;
use crate::Bus;
use crate::instruction::Operation;
use crate::psd::{CC2, bit};

#[derive(Clone, Copy, PartialEq)]
enum Device {
    Typewriter,
    Printer,
    TapeUnit,
}

/// Each with its address, in order of priority.
const DEVICES: [(Device, u32); 3] = [(Device::Typewriter, 0x001), (Device::Printer, 0x002), (Device::TapeUnit, 0x080)];

/// What an I/O instruction learns.
#[derive(Clone, Copy)]
pub(crate) struct Answer {
    pub cc: u8,
    pub command: u32,
    pub status: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Iop {
    subchannels: [Subchannel; 3],
    pub typewriter: Typewriter,
    pub printer: Printer,
    pub tape_unit: TapeUnit,
}

impl Iop {
    pub(crate) fn reset(&mut self) {
        self.subchannels = Default::default();
    }

    pub(crate) fn due(&self) -> Time {
        self.subchannels.iter().map(Subchannel::due).min().unwrap_or(Time::NEVER)
    }

    pub(crate) fn interrupts(&self) -> bool {
        self.subchannels.iter().any(Subchannel::interrupts)
    }

    pub(crate) fn type_text(&mut self, now: Time, text: &str) -> Result<(), TypingError> {
        self.typewriter.strike(text)?;
        self.subchannels[Device::Typewriter as usize].wake(now);
        Ok(())
    }

    /// Takes each step that is due `now`.
    pub(crate) fn serve<B: Bus + ?Sized>(&mut self, now: Time, bus: &mut B) {
        for ((device, _), subchannel) in DEVICES.into_iter().zip(&mut self.subchannels) {
            if subchannel.due() == now {
                subchannel.step(now, bus, |transfer| match device {
                    Device::Typewriter => self.typewriter.work(transfer),
                    Device::Printer => self.printer.work(transfer),
                    Device::TapeUnit => self.tape_unit.work(transfer),
                });
            }
        }
    }

    /// SIO, TIO, TDV or HIO. Each gives the status from before it. `None` if nothing has that address.
    pub(crate) fn instruction<B: Bus + ?Sized>(
        &mut self,
        operation: Operation,
        address: u32,
        first_command: u32,
        now: Time,
        bus: &B,
    ) -> Option<Answer> {
        let (device, _) = DEVICES.into_iter().find(|known| known.1 == address)?;
        let (own, is_operational) = (self.own_status(device), device != Device::TapeUnit || self.tape_unit.is_loaded());
        let subchannel = &mut self.subchannels[device as usize];
        let status = if operation == Operation::TDV { own } else { subchannel.device_status(is_operational) };
        let is_refused = match operation {
            Operation::TDV => !is_operational,
            Operation::HIO => subchannel.is_busy(),
            _ => subchannel.is_busy() || subchannel.interrupts() || !is_operational,
        };
        let answer =
            Answer { cc: bit(is_refused, CC2), command: subchannel.command, status: subchannel.status(status) };
        match operation {
            Operation::SIO if !is_refused => subchannel.start(now, first_command, bus),
            Operation::HIO => subchannel.halt(),
            _ => {}
        }
        Some(answer)
    }

    /// AIO. `None` if no device is interrupting.
    pub(crate) fn acknowledge(&mut self) -> Option<Answer> {
        let (device, address) = DEVICES.into_iter().find(|known| self.subchannels[known.0 as usize].interrupts())?;
        let own = self.own_status(device) & tape_unit::TOLD_BY_AIO;
        let (causes, is_unusual) = self.subchannels[device as usize].acknowledge();
        let status = u32::from(own) << 24 | u32::from(causes) << 16 | address;
        Some(Answer { cc: bit(is_unusual, CC2), command: 0, status })
    }

    fn own_status(&self, device: Device) -> u8 {
        if device == Device::TapeUnit { self.tape_unit.status() } else { 0 }
    }
}
