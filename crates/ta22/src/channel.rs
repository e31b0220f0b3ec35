//! What the basic machine sees of the display.

use std::fmt;

use beam::Time;

use crate::{Command, Key, OutsideUserArea, Space};

/// Why the card refused a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorCode {
    /// Wrong operation code.
    Ga,
    /// User area exceeded.
    Gj,
    /// Communication area wrongly assigned.
    Dc,
    /// A line, position, length or capacity is too big, or beyond the image memory.
    Dm,
    /// No OPEN programmed.
    Do,
}

impl ErrorCode {
    /// The two letters that the system line shows.
    pub const fn letters(self) -> &'static str {
        match self {
            Self::Ga => "GA",
            Self::Gj => "GJ",
            Self::Dc => "DC",
            Self::Dm => "DM",
            Self::Do => "DO",
        }
    }
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let meaning = match self {
            Self::Ga => "wrong operation code",
            Self::Gj => "user area exceeded",
            Self::Dc => "communication area wrongly assigned",
            Self::Dm => "beyond the screen or the image memory",
            Self::Do => "no OPEN programmed",
        };
        write!(f, "{} ({meaning})", self.letters())
    }
}

impl std::error::Error for ErrorCode {}

/// How the last PUT stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// It waits for its start key.
    pub busy: bool,
    /// It was ended by start key 1.
    pub marker1: bool,
    /// The input came to the end of the image memory before the capacity.
    pub marker2: bool,
    /// Cursor Home or Screen Clear was used.
    pub marker3: bool,
    /// Auxiliary cell 1: the furthest that the cursor has been from the start of the field.
    pub auxiliary1: u16,
}

/// All that a program on the basic machine can do. Nothing here waits or moves the clock.
pub trait Channel {
    /// The time since power-on.
    fn now(&self) -> Time;

    /// Gives the card one command in its binary form. PUT returns at once, and is [`Status::busy`] until its start key.
    /// `counter` is where the command lies in its program: strokes carry that address, for a debugger.
    fn execute(&mut self, command: &[u8], counter: Option<u32>) -> Result<(), ErrorCode>;

    /// The markers and auxiliary cell 1, and whether a PUT is waiting.
    fn status(&self) -> Status;

    /// Reads from a user area.
    fn read_memory(&self, space: Space, address: usize, count: usize) -> Result<&[u8], OutsideUserArea>;

    /// Writes to a user area: all of `data`, or nothing.
    fn write_memory(&mut self, space: Space, address: usize, data: &[u8]) -> Result<(), OutsideUserArea>;

    /// Takes the oldest key from the FIFO, as MAK, WAK, ACP, ACS and ASL do. Its echo stays in the system line.
    fn read_key(&mut self) -> Option<Key>;

    /// Encodes and executes a command.
    fn command(&mut self, command: Command) -> Result<(), ErrorCode> {
        self.execute(&command.encode(), None)
    }
}
