//! The enables, the two interrupt registers and the one interrupt line ("System Interrupts").

use std::collections::VecDeque;

use beam::Time;

use crate::{BYTE_TIME, ControllerArray, SECTOR_BYTES, SECTORS, status};

/// How many events are kept for a host that does not take them.
const EVENTS: usize = 4096;

/// Something that the system tells its host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The interrupt line rose.
    Interrupt,
}

/// The cause of a maintenance interrupt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A parity error.
    Parity,
    /// A power failure or transient.
    Power,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Interrupts {
    /// The pen, keyboard and sector pulse enables, each at the place of its bit in `logic`.
    enables: u16,
    logic_enabled: bool,
    maintenance_enabled: bool,
    logic: u16,
    /// The sector in which the first of `logic` occurred.
    first_sector: u16,
    maintenance: u16,
    line: bool,
    pub events: VecDeque<(Time, Event)>,
}

fn sector_at(time: Time) -> u16 {
    (time / (BYTE_TIME * SECTOR_BYTES as u64) % u64::from(SECTORS)) as u16
}

impl Interrupts {
    pub(crate) fn line(&self) -> bool {
        self.line
    }

    pub(crate) fn is_enabled(&self, cause: u16) -> bool {
        self.enables & cause != 0
    }

    /// Whether `cause` would interrupt.
    pub(crate) fn is_armed(&self, cause: u16) -> bool {
        self.logic_enabled && self.is_enabled(cause)
    }

    pub(crate) fn is_pending(&self, cause: u16) -> bool {
        self.logic & cause != 0
    }

    pub(crate) fn enable(&mut self, causes: u16, enable: bool) {
        self.enables = if enable { self.enables | causes } else { self.enables & !causes };
    }

    /// Assumed: disabling a class drops the line but keeps its register, which only CL or CM clears.
    pub(crate) fn enable_classes(&mut self, logic: bool, maintenance: bool, now: Time) {
        (self.logic_enabled, self.maintenance_enabled) = (logic, maintenance);
        self.drive_line(now);
    }

    /// Assumed: what happens while it is disabled is not remembered.
    pub(crate) fn raise(&mut self, cause: u16, time: Time) {
        if self.is_armed(cause) {
            if self.logic == 0 {
                self.first_sector = sector_at(time);
            }
            self.logic |= cause;
            self.drive_line(time);
        }
    }

    /// Assumed: a fault is recorded even while its interrupt is disabled, so that a program can poll for it.
    pub(crate) fn fault(&mut self, cause: u16, now: Time) {
        self.maintenance |= cause;
        self.drive_line(now);
    }

    pub(crate) fn clear(&mut self, logic: bool, maintenance: bool, now: Time) {
        if logic {
            (self.logic, self.first_sector) = (0, 0);
        }
        if maintenance {
            self.maintenance = 0;
        }
        self.drive_line(now);
    }

    fn drive_line(&mut self, time: Time) {
        let line = (self.logic_enabled && self.logic != 0) || (self.maintenance_enabled && self.maintenance != 0);
        if line && !self.line {
            if self.events.len() == EVENTS {
                self.events.pop_front();
            }
            self.events.push_back((time, Event::Interrupt));
        }
        self.line = line;
    }

    /// Zeros for an array that is not about interrupts.
    pub(crate) fn array(&self, array: ControllerArray, now: Time) -> u16 {
        let (bits, sector) = match array {
            ControllerArray::State => (self.enables, sector_at(now)),
            ControllerArray::LogicInterrupts => {
                let enabled = status::gather([(status::MAINTENANCE_ENABLED, self.maintenance_enabled)]);
                (self.logic | enabled, self.first_sector)
            }
            ControllerArray::MaintenanceInterrupts => (self.maintenance, sector_at(now)),
            ControllerArray::WriteBuffer | ControllerArray::Spare => (0, 0),
        };
        bits | sector << status::SECTOR_SHIFT
    }
}
