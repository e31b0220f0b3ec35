//! The commands and their binary form.

use std::fmt;

use crate::Space;

/// An operand and its indirect-addressing bit, `ia`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The value itself.
    Direct(u16),
    /// The number of the register whose last two bytes hold the value.
    Indirect(u16),
}

/// A byte address `b` and the memory `r` that it lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// Which memory.
    pub space: Space,
    /// Which byte. A register that holds it is in data memory, whatever `space` is.
    pub byte: Operand,
}

impl Address {
    /// A direct address in data memory.
    pub const fn data(byte: u16) -> Self {
        Self { space: Space::Data, byte: Operand::Direct(byte) }
    }
}

/// A command for the display with device number 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Checks the communication area and blanks the screen.
    Open {
        /// The register at which the communication area begins.
        area: Operand,
    },
    /// Lays a field of a user memory over the picture.
    Dis {
        /// The first line, 1 to 12.
        line: Operand,
        /// Where the field begins on that line and on all further lines.
        position: Operand,
        /// How many characters.
        length: Operand,
        /// Where they are.
        field: Address,
    },
    /// Takes keys into the image memory until a start key.
    Put {
        /// How many characters at most.
        capacity: Operand,
        /// Where in the image memory the first goes; 0 is at the cursor.
        field: Address,
    },
    /// Brings the image memory to the screen.
    Bbs,
    /// Has the basic machine wait until the card is ready.
    Wid,
    /// Sets the cursor, and brings its line.
    Sec {
        /// The line on the screen.
        line: Operand,
        /// The position in the line.
        position: Operand,
    },
    /// Brings one line of the image memory.
    Bcz {
        /// The line on the screen.
        line: Operand,
    },
    /// Clears the screen and resets the OPEN marker.
    Close,
    /// Takes away what DIS laid over the picture.
    Del {
        /// The first line, 1 to 12.
        line: Operand,
        /// Where the field begins on that line and on all further lines.
        position: Operand,
        /// How many characters.
        length: Operand,
    },
}

const OPEN: u16 = 48;
const DIS: u16 = 50;
const PUT: u16 = 51;
const BBS: u16 = 52;
const WID: u16 = 53;
const SEC: u16 = 54;
const BCZ: u16 = 55;
const CLOSE: u16 = 56;
const DEL: u16 = 57;

/// A command's first and last bit, as the manual counts them.
///
/// Assumed: bit 1 is the most significant of the first byte, which puts the command code first.
#[derive(Clone, Copy)]
struct Bits(u32, u32);

const CODE: Bits = Bits(1, 6);
const DEVICE_NUMBER: Bits = Bits(7, 8);
/// Each operand has its `ia` bit just before it. This one is OPEN's register in place of a line.
const LINE: Bits = Bits(10, 16);
const POSITION: Bits = Bits(18, 24);
/// Assumed: DEL's length, printed as bit 26 alone, runs to bit 32 as DIS's does.
const LENGTH: Bits = Bits(26, 32);
const CAPACITY: Bits = Bits(10, 17);
/// Each address has `ia` and `r` just before it.
const DIS_ADDRESS: Bits = Bits(35, 48);
const PUT_ADDRESS: Bits = Bits(20, 32);

impl Bits {
    const fn largest(self) -> u16 {
        (1 << (self.1 - self.0 + 1)) - 1
    }

    const fn before(self, distance: u32) -> Self {
        Self(self.0 - distance, self.0 - distance)
    }

    fn read(self, word: u64) -> u16 {
        (word >> (64 - self.1)) as u16 & self.largest()
    }

    fn write(self, value: u16) -> u64 {
        u64::from(value & self.largest()) << (64 - self.1)
    }

    fn read_operand(self, ia: Self, word: u64) -> Operand {
        if ia.read(word) == 1 { Operand::Indirect(self.read(word)) } else { Operand::Direct(self.read(word)) }
    }

    fn write_operand(self, ia: Self, operand: Operand) -> u64 {
        match operand {
            Operand::Direct(value) => self.write(value),
            Operand::Indirect(register) => self.write(register) | ia.write(1),
        }
    }
}

impl Command {
    /// The largest line, position, length or register that fits in a command.
    pub const LARGEST_OPERAND: u16 = LINE.largest();
    /// The largest capacity that fits in PUT.
    pub const LARGEST_CAPACITY: u16 = CAPACITY.largest();
    /// The largest byte address that fits in DIS.
    pub const LARGEST_DIS_ADDRESS: u16 = DIS_ADDRESS.largest();
    /// The largest byte address that fits in PUT.
    pub const LARGEST_PUT_ADDRESS: u16 = PUT_ADDRESS.largest();

    /// How many bytes the command has that begins with `first`. One with a wrong code is taken to have two.
    pub fn length(first: u8) -> usize {
        match CODE.read(u64::from(first) << 56) {
            DIS => 6,
            PUT | SEC | DEL => 4,
            _ => 2,
        }
    }

    /// Reads exactly one command, ignoring its free bits. `None` is a wrong code, device number or length.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let mut padded = [0; 8];
        padded.get_mut(..bytes.len())?.copy_from_slice(bytes);
        let word = u64::from_be_bytes(padded);
        // Assumed: SEC's fourth byte, being free, may be left off.
        let whole = bytes.len() == Self::length(padded[0]) || (CODE.read(word), bytes.len()) == (SEC, 3);
        // Assumed: the one display has device number 0.
        if !whole || DEVICE_NUMBER.read(word) != 0 {
            return None;
        }
        let operand = |bits: Bits| bits.read_operand(bits.before(1), word);
        let address = |bits: Bits| Address {
            space: if bits.before(1).read(word) == 1 { Space::Program } else { Space::Data },
            byte: bits.read_operand(bits.before(2), word),
        };
        let (line, position, length) = (operand(LINE), operand(POSITION), operand(LENGTH));
        Some(match CODE.read(word) {
            OPEN => Self::Open { area: line },
            DIS => Self::Dis { line, position, length, field: address(DIS_ADDRESS) },
            PUT => Self::Put { capacity: operand(CAPACITY), field: address(PUT_ADDRESS) },
            BBS => Self::Bbs,
            WID => Self::Wid,
            SEC => Self::Sec { line, position },
            BCZ => Self::Bcz { line },
            CLOSE => Self::Close,
            DEL => Self::Del { line, position, length },
            _ => return None,
        })
    }

    /// The command's bytes. An operand that is too large for its field loses its high bits.
    pub fn encode(self) -> Vec<u8> {
        let operand = |bits: Bits, operand| bits.write_operand(bits.before(1), operand);
        let address = |bits: Bits, Address { space, byte }| {
            bits.write_operand(bits.before(2), byte) | bits.before(1).write(u16::from(space == Space::Program))
        };
        let place = |line, position| operand(LINE, line) | operand(POSITION, position);
        let (code, operands) = match self {
            Self::Open { area } => (OPEN, operand(LINE, area)),
            Self::Dis { line, position, length, field } => {
                (DIS, place(line, position) | operand(LENGTH, length) | address(DIS_ADDRESS, field))
            }
            Self::Put { capacity, field } => (PUT, operand(CAPACITY, capacity) | address(PUT_ADDRESS, field)),
            Self::Bbs => (BBS, 0),
            Self::Wid => (WID, 0),
            Self::Sec { line, position } => (SEC, place(line, position)),
            Self::Bcz { line } => (BCZ, operand(LINE, line)),
            Self::Close => (CLOSE, 0),
            Self::Del { line, position, length } => (DEL, place(line, position) | operand(LENGTH, length)),
        };
        let bytes = (CODE.write(code) | operands).to_be_bytes();
        bytes[..Self::length(bytes[0])].to_vec()
    }
}

/// As the assembler writes it: `12`, or `@12` for a register.
impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Direct(value) => write!(f, "{value}"),
            Self::Indirect(register) => write!(f, "@{register}"),
        }
    }
}

/// As the assembler writes it: `1000`, or `1000,PROGRAM`.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.space {
            Space::Data => write!(f, "{}", self.byte),
            Space::Program => write!(f, "{},PROGRAM", self.byte),
        }
    }
}

/// As the assembler writes it: `SEC 3,6`.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open { area } => write!(f, "OPEN {area}"),
            Self::Dis { line, position, length, field } => write!(f, "DIS {line},{position},{length},{field}"),
            Self::Put { capacity, field } => write!(f, "PUT {capacity},{field}"),
            Self::Bbs => f.write_str("BBS"),
            Self::Wid => f.write_str("WID"),
            Self::Sec { line, position } => write!(f, "SEC {line},{position}"),
            Self::Bcz { line } => write!(f, "BCZ {line}"),
            Self::Close => f.write_str("CLOSE"),
            Self::Del { line, position, length } => write!(f, "DEL {line},{position},{length}"),
        }
    }
}
