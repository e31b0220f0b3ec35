//! A nine-track tape unit.

use beam::Time;

use super::{Progress, Tape, Transfer};
use crate::Bus;

const WRITE: u8 = 0x01;
const READ: u8 = 0x02;
const READ_BACKWARD: u8 = 0x0C;
const REWIND_AND_INTERRUPT: u8 = 0x13;
const REWIND_OFF_LINE: u8 = 0x23;
const REWIND: u8 = 0x33;
const SPACE_RECORD: u8 = 0x43;
const SPACE_RECORD_BACKWARD: u8 = 0x4B;
const SPACE_FILE: u8 = 0x53;
const SPACE_FILE_BACKWARD: u8 = 0x5B;
const WRITE_TAPE_MARK: u8 = 0x73;

// What TDV gives.
const WRITE_PROTECT_VIOLATION: u8 = 0x20;
const END_OF_FILE: u8 = 0x10;
const LOAD_POINT: u8 = 0x04;
const END_OF_TAPE: u8 = 0x02;
pub(super) const TOLD_BY_AIO: u8 = WRITE_PROTECT_VIOLATION | END_OF_FILE;

const BYTE_TIME: Time = Time::from_us(1);
const GAP_TIME: Time = Time::from_us(100);
const REWIND_TIME: Time = Time::from_ms(20);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TapeUnit {
    tape: Option<Tape>,
    /// How many records and tape marks have passed the head.
    position: usize,
    /// What the last order met.
    met: u8,
}

impl TapeUnit {
    pub(crate) fn mount(&mut self, tape: Tape) {
        *self = Self { tape: Some(tape), ..Self::default() };
    }

    pub(super) fn is_loaded(&self) -> bool {
        self.tape.is_some()
    }

    pub(super) fn status(&self) -> u8 {
        self.met | if self.is_loaded() && self.position == 0 { LOAD_POINT } else { 0 }
    }

    /// The record that the head comes to next.
    fn ahead(&self, backward: bool) -> Option<&[u8]> {
        self.tape.as_ref()?.record(self.position.checked_sub(backward.into())?)
    }

    fn passing(&self, backward: bool) -> Progress {
        Progress::After(GAP_TIME + BYTE_TIME * self.ahead(backward).map_or(0, <[u8]>::len) as u64)
    }

    /// Assumed: a record reaches memory all at once when its end has passed, and a rewind keeps the controller busy.
    pub(super) fn work<B: Bus + ?Sized>(&mut self, transfer: &mut Transfer<B>) -> Progress {
        match transfer.order() {
            _ if !self.is_loaded() => Progress::UnusualEnd,
            WRITE | WRITE_TAPE_MARK => {
                self.met = WRITE_PROTECT_VIOLATION;
                Progress::UnusualEnd
            }
            REWIND | REWIND_AND_INTERRUPT | REWIND_OFF_LINE if transfer.begins() => Progress::After(REWIND_TIME),
            order @ (REWIND | REWIND_AND_INTERRUPT | REWIND_OFF_LINE) => {
                (self.position, self.met) = (0, 0);
                self.tape.take_if(|_| order == REWIND_OFF_LINE);
                if order == REWIND_AND_INTERRUPT {
                    transfer.interrupt();
                }
                Progress::ChannelEnd
            }
            READ | SPACE_RECORD | SPACE_FILE => self.pass(transfer, false),
            READ_BACKWARD | SPACE_RECORD_BACKWARD | SPACE_FILE_BACKWARD => self.pass(transfer, true),
            _ => Progress::ChannelEnd,
        }
    }

    fn pass<B: Bus + ?Sized>(&mut self, transfer: &mut Transfer<B>, backward: bool) -> Progress {
        if transfer.begins() {
            self.met = 0;
            return self.passing(backward);
        }
        let Some(record) = self.ahead(backward) else {
            self.met = if backward { 0 } else { END_OF_FILE | END_OF_TAPE };
            return Progress::UnusualEnd;
        };
        let (is_mark, order) = (record.is_empty(), transfer.order());
        if matches!(order, READ | READ_BACKWARD) && !is_mark {
            let is_whole = match backward {
                false => record.iter().all(|&byte| transfer.give(byte, 1).is_some()),
                true => record.iter().rev().all(|&byte| transfer.give(byte, -1).is_some()),
            };
            if !is_whole || !transfer.is_exhausted() {
                transfer.report_incorrect_length();
            }
        }
        self.position = if backward { self.position - 1 } else { self.position + 1 };
        self.met = if is_mark { END_OF_FILE } else { 0 };
        match (matches!(order, SPACE_FILE | SPACE_FILE_BACKWARD), is_mark) {
            (true, false) => self.passing(backward),
            (false, true) => Progress::UnusualEnd,
            _ => Progress::ChannelEnd,
        }
    }
}
