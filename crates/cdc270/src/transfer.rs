//! The INPW or OUTW that is going on ("Data Transfer").

use std::ops::Range;
use std::sync::Arc;

use crate::Byte;

/// Times are drum clock pulses, counted from power-on.
#[derive(Clone, Debug)]
pub(crate) enum Transfer {
    Write { band: u8, clocks: Range<u64>, bytes: Arc<[u16]> },
    Read { band: u8, clocks: Range<u64>, bytes: Vec<u16> },
    Core { console: u8, clocks: Range<u64>, bytes: Arc<[u16]> },
    Id(IdRead),
}

impl Transfer {
    /// The pulse after its last byte, if that is known.
    pub(crate) fn end(&self) -> Option<u64> {
        match self {
            Self::Write { clocks, .. } | Self::Read { clocks, .. } | Self::Core { clocks, .. } => Some(clocks.end),
            Self::Id(read) => read.end,
        }
    }
}

/// An INPW in ID mode.
#[derive(Clone, Debug)]
pub(crate) struct IdRead {
    pub console: u8,
    /// Empty until the pen strikes; then X, Y and the IDs.
    pub bytes: Vec<u16>,
    pub end_of_record: bool,
    /// How many bytes the host has room for.
    room: usize,
    end: Option<u64>,
}

impl IdRead {
    const POSITION_BYTES: usize = 2;

    pub(crate) fn new(console: u8, words: usize) -> Self {
        Self { console, bytes: Vec::new(), end_of_record: false, room: 2 * words, end: None }
    }

    /// Takes what it wants of `bytes`, which the console obeyed from pulse `clock` on. `strike` is X and Y if the pen
    /// struck the last of them.
    pub(crate) fn take(&mut self, bytes: &[u16], clock: u64, strike: Option<[u16; 2]>) {
        let mut first = 0;
        if self.bytes.is_empty() {
            let Some(position) = strike else { return };
            self.bytes.extend(position);
            first = bytes.len() - 1;
        }
        for (&bits, clock) in bytes.iter().zip(clock..).skip(first) {
            if self.end.is_some() {
                return;
            }
            match Byte::decode(bits) {
                Byte::Identification(id) if self.bytes.len() < self.room => self.bytes.push(id.into()),
                _ => self.end_of_record = self.bytes.len() > Self::POSITION_BYTES,
            }
            if self.end_of_record || self.bytes.len() == self.room {
                self.end = Some(clock + 1);
            }
        }
    }
}
