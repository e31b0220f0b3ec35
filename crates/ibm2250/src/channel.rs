//! What a System/360 had of a 2840: commands (Table 8), Test I/O, Halt I/O and interrupts.

use beam::Time;

use crate::{Absolute, Sense, Status};

/// A valid command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Command {
    /// Stores bytes from the address register on.
    WriteBuffer = 0x01,
    /// Fetches bytes from the address register on.
    ReadBuffer = 0x02,
    /// Does nothing.
    NoOperation = 0x03,
    /// Returns the four sense bytes.
    Sense = 0x04,
    /// As Read Buffer, but ends at a cursor, which reads as 1A.
    ReadCursor = 0x06,
    /// Set Buffer Address Register and Stop.
    SetAddressAndStop = 0x07,
    /// A diagnostic, accepted only with the 2840's CE key turned and its CHECK STOP switch at DEVICE STOP.
    ReadOutputRegisters = 0x0A,
    /// Sounds the buzzer once.
    SetAudibleAlarm = 0x0B,
    /// Returns three bytes that tell which key asked for attention.
    ReadManualInput = 0x0E,
    /// Puts a cursor at the address register.
    InsertCursor = 0x0F,
    /// Returns the beam's position as absolute data.
    ReadXy = 0x12,
    /// Set Programmed Function Indicators, from four bytes.
    SetIndicators = 0x1B,
    /// Takes away the cursor at the address register.
    RemoveCursor = 0x1F,
    /// Set Buffer Address Register and Start.
    SetAddressAndStart = 0x27,
}

impl Command {
    const NAMES: [(Self, &str); 14] = [
        (Self::WriteBuffer, "Write Buffer"),
        (Self::ReadBuffer, "Read Buffer"),
        (Self::NoOperation, "No Operation"),
        (Self::Sense, "Sense"),
        (Self::ReadCursor, "Read Cursor"),
        (Self::SetAddressAndStop, "Set Buffer Address Register and Stop"),
        (Self::ReadOutputRegisters, "Read Output Registers"),
        (Self::SetAudibleAlarm, "Set Audible Alarm"),
        (Self::ReadManualInput, "Read Manual Input"),
        (Self::InsertCursor, "Insert Cursor"),
        (Self::ReadXy, "Read XY Position Registers"),
        (Self::SetIndicators, "Set Programmed Function Indicators"),
        (Self::RemoveCursor, "Remove Cursor"),
        (Self::SetAddressAndStart, "Set Buffer Address Register and Start"),
    ];

    /// The command with this code.
    pub fn decode(code: u8) -> Option<Self> {
        Self::NAMES.iter().map(|&(command, _)| command).find(|&command| command as u8 == code)
    }

    /// Its name in the manual.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|&&(command, _)| command == self).map_or("", |&(_, name)| name)
    }
}

/// What follows a CCW.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chain {
    /// Nothing: the channel program ends.
    #[default]
    None,
    /// More data for the same command, in the next CCW for this 2250, which repeats the code.
    Data,
    /// Another command. Until it comes, no display regenerates and no interrupt is presented.
    Command,
}

/// A channel command word, with its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ccw<'a> {
    /// Any byte; the 2840 rejects those that are no [`Command`].
    pub code: u8,
    /// What the channel offers to a write or control command.
    pub data: &'a [u8],
    /// The byte count: the length of `data`, or how much a read or sense command may return. At most 65,535.
    pub count: usize,
    /// What follows.
    pub chain: Chain,
}

impl<'a> Ccw<'a> {
    /// A write or control command.
    pub const fn write(command: Command, data: &'a [u8]) -> Self {
        Self { code: command as u8, data, count: data.len(), chain: Chain::None }
    }

    /// A read or sense command.
    pub const fn read(command: Command, count: usize) -> Self {
        Self { code: command as u8, data: &[], count, chain: Chain::None }
    }

    /// The same with a chaining flag.
    pub const fn chained(self, chain: Chain) -> Self {
        Self { chain, ..self }
    }
}

/// How a CCW went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// The initial and ending status, ORed. It is empty if the command has not ended.
    pub status: Status,
    /// What a read or sense command returned.
    pub data: Vec<u8>,
    /// How much of the count was not used.
    pub residual: usize,
    /// Whether the count ran out while the 2840 was ready for more. Like a residual, that is incorrect length.
    pub more: bool,
    /// Whether no unit answered (condition code 3): the 2250 is absent, disabled or switched off.
    pub not_operational: bool,
}

/// Status that the 2840 presented by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupt {
    /// Which 2250 it is for.
    pub console: u8,
    /// Attention alone for a key: answer with Read Manual Input. With Unit Check: answer with Sense, first of all.
    pub status: Status,
}

/// The key that asked for attention (Figure 14).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ManualInput {
    /// END on the alphameric keyboard.
    End,
    /// CANCEL on the alphameric keyboard.
    Cancel,
    /// A programmed function key.
    Function {
        /// Its number, 0 to 31.
        key: u8,
        /// The code of the overlay; 255 for none.
        overlay: u8,
    },
}

impl ManualInput {
    const END: u8 = 0xA0;
    const CANCEL: u8 = 0x90;
    const FUNCTION: u8 = 0x40;

    /// The key in the three bytes that Read Manual Input returns.
    pub const fn decode(bytes: [u8; 3]) -> Option<Self> {
        match bytes {
            [Self::END, ..] => Some(Self::End),
            [Self::CANCEL, ..] => Some(Self::Cancel),
            [Self::FUNCTION, key, overlay] => Some(Self::Function { key, overlay }),
            _ => None,
        }
    }

    /// The three bytes for this key.
    pub const fn encode(self) -> [u8; 3] {
        match self {
            Self::End => [Self::END, 0, 0],
            Self::Cancel => [Self::CANCEL, 0, 0],
            Self::Function { key, overlay } => [Self::FUNCTION, key, overlay],
        }
    }
}

/// A host's whole view of a 2840 and its 2250s, which are numbered from 0.
///
/// Nothing here moves the clock. A command has its effect at once, and then keeps the interface, and with it every
/// display, occupied for as long as its transfer takes.
///
/// While status is pending every command is answered with Busy, so a host begins each turn by taking its interrupts.
/// The provided methods are the usual channel programs; they stop at the first command that does not end well.
pub trait Channel {
    /// The time of day.
    fn now(&self) -> Time;

    /// How many 2250s are attached.
    fn consoles(&self) -> u8;

    /// Carries out one CCW.
    fn execute(&mut self, console: u8, ccw: Ccw<'_>) -> Reply;

    /// Test I/O: returns and clears the pending status. `None` is "not operational".
    fn test_io(&mut self, console: u8) -> Option<Status>;

    /// Halt I/O: ends a command or a chain that is in progress. `None` is "not operational".
    fn halt_io(&mut self, console: u8) -> Option<Status>;

    /// Accepts the pending interrupt, if there is one.
    fn take_interrupt(&mut self) -> Option<Interrupt>;

    /// Carries out command-chained CCWs, and returns the reply to the last that ran.
    fn program(&mut self, console: u8, ccws: &[Ccw<'_>]) -> Reply {
        let mut reply = Reply::default();
        for (index, ccw) in ccws.iter().enumerate() {
            let chain = if index + 1 < ccws.len() { Chain::Command } else { Chain::None };
            reply = self.execute(console, ccw.chained(chain));
            if reply.status != Status::DONE {
                break;
            }
        }
        reply
    }

    /// Starts regeneration at `address`.
    fn start(&mut self, console: u8, address: u16) -> Status {
        self.execute(console, Ccw::write(Command::SetAddressAndStart, &address.to_be_bytes())).status
    }

    /// Stops regeneration, and sets the address register.
    fn stop(&mut self, console: u8, address: u16) -> Status {
        self.execute(console, Ccw::write(Command::SetAddressAndStop, &address.to_be_bytes())).status
    }

    /// Stops regeneration, and carries out one CCW at `address`.
    fn execute_at(&mut self, console: u8, address: u16, ccw: Ccw<'_>) -> Reply {
        self.program(console, &[Ccw::write(Command::SetAddressAndStop, &address.to_be_bytes()), ccw])
    }

    /// Stops regeneration, and writes `data` at `address`.
    fn write(&mut self, console: u8, address: u16, data: &[u8]) -> Status {
        self.execute_at(console, address, Ccw::write(Command::WriteBuffer, data)).status
    }

    /// Stops regeneration, and reads `count` bytes at `address`.
    fn read(&mut self, console: u8, address: u16, count: usize) -> Vec<u8> {
        self.execute_at(console, address, Ccw::read(Command::ReadBuffer, count)).data
    }

    /// Stops regeneration, and puts a cursor at `address`.
    fn insert_cursor(&mut self, console: u8, address: u16) -> Status {
        self.execute_at(console, address, Ccw::write(Command::InsertCursor, &[])).status
    }

    /// The sense bits and the buffer address.
    fn sense(&mut self, console: u8) -> Option<(Sense, u16)> {
        self.execute(console, Ccw::read(Command::Sense, 4)).data.try_into().ok().map(Sense::decode)
    }

    /// The beam's position. Regeneration must have stopped.
    fn read_xy(&mut self, console: u8) -> Option<Absolute> {
        self.execute(console, Ccw::read(Command::ReadXy, 4)).data.try_into().ok().map(Absolute::decode)
    }

    /// The key that asked for attention. This unlocks its keyboard.
    fn read_manual_input(&mut self, console: u8) -> Option<ManualInput> {
        self.execute(console, Ccw::read(Command::ReadManualInput, 3)).data.try_into().ok().and_then(ManualInput::decode)
    }

    /// Lights the function keys whose bits are set. Key 0 is the most significant bit.
    fn set_indicators(&mut self, console: u8, lit: u32) -> Status {
        self.execute(console, Ccw::write(Command::SetIndicators, &lit.to_be_bytes())).status
    }

    /// Sounds the buzzer.
    fn alarm(&mut self, console: u8) -> Status {
        self.execute(console, Ccw::write(Command::SetAudibleAlarm, &[])).status
    }
}
