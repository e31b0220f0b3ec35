//! The addresses and data words of WRITE DIRECT and READ DIRECT.

use crate::field::{Field, MA, X, Y};

// The effective address, as bits 16-31 of the instruction.
const MODE: Field = Field::bits(16, 23);
const FN: Field = Field::bits(24, 26);
const GA_UA: Field = Field::bits(27, 30);
const S: Field = Field::bit(31);
const DISPLAY_MODE: u32 = 0xBC;

// The WD data word.
const OP: Field = Field::bits(0, 1);
const R: Field = Field::bits(2, 3);
const E: Field = Field::bits(4, 5);
const C: Field = Field::bit(6);

// The PC status word.
const LGH: Field = Field::bit(0);
const F: Field = Field::bits(1, 3);
const EC: Field = Field::bits(4, 6);
const PRI: Field = Field::bit(8);
const LOC: Field = Field::bits(13, 14);
const RASTER_FORMAT: u32 = 7;

// The keyboard status word.
const KB: Field = Field::bit(0);
const AK: [Field; 4] = [Field::bit(1), Field::bit(2), Field::bit(3), Field::bit(4)];
const CHARACTER: Field = Field::bits(8, 15);
const FS: Field = Field::bits(16, 31);

/// What an RD or WD asks of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// WD of a [`ControlWord`].
    Control = 0,
    /// RD of the [`Status`].
    Status = 1,
    /// RD of the [`KeyboardStatus`].
    Keyboard = 2,
}

/// The effective address of an RD or WD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// FN.
    pub function: Function,
    /// 4 × GA + UA.
    pub console: u8,
    /// S: a Sigma 2/3 moves bits 16-31 of the data word, not bits 0-15.
    pub second_half: bool,
}

impl Address {
    /// The address of a whole word, or of its first half.
    pub const fn new(function: Function, console: u8) -> Self {
        Self { function, console, second_half: false }
    }

    /// `None` if `address` is nothing that a 7580 answers to.
    pub fn decode(address: u16) -> Option<Self> {
        let word = u32::from(address);
        let function = *[Function::Control, Function::Status, Function::Keyboard].get(FN.get(word) as usize)?;
        let (console, second_half) = (GA_UA.get(word) as u8, S.is_set(word));
        (MODE.get(word) == DISPLAY_MODE).then_some(Self { function, console, second_half })
    }

    /// Its 16 bits.
    pub const fn encode(self) -> u16 {
        let unit = GA_UA.put(self.console as u32) | S.flag(self.second_half);
        (MODE.put(DISPLAY_MODE) | FN.put(self.function as u32) | unit) as u16
    }
}

/// What an RD or WD leaves in the computer's condition code (a Sigma 2/3's Overflow and Carry).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConditionCode {
    /// The last WD was unsuccessful.
    pub cc3: bool,
    /// The Primary Controller was running; or, for the keyboard status, a key was pressed.
    pub cc4: bool,
}

/// OP, the display operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Operation {
    /// Only the raster and the gun change.
    #[default]
    None = 0,
    /// Runs on from where it stopped.
    Continue = 1,
    /// Goes idle.
    Halt = 2,
    /// Runs from MA, in the normal state.
    Start = 3,
}

/// What the light gun is enabled for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GunMode {
    /// Nothing.
    #[default]
    Disabled = 1,
    /// One hit, which disables it.
    SingleHit = 2,
    /// One hit after each pulse of the 60 Hz clock.
    MultipleHits = 3,
}

/// The data word of a control WD.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ControlWord {
    /// OP.
    pub operation: Operation,
    /// R: enables or disables the raster; `None` is no change.
    pub raster: Option<bool>,
    /// E; `None` is no change.
    pub gun: Option<GunMode>,
    /// C: resets the unit.
    pub clear: bool,
    /// MA, for [`Operation::Start`].
    pub address: u32,
}

impl ControlWord {
    /// The word that starts the list at `address` and changes nothing else.
    pub fn start(address: u32) -> Self {
        Self { operation: Operation::Start, address, ..Self::default() }
    }

    /// What `word` asks for.
    pub fn decode(word: u32) -> Self {
        const OPERATIONS: [Operation; 4] = [Operation::None, Operation::Continue, Operation::Halt, Operation::Start];
        // Assumed: R = 11, which the manual does not list, changes nothing.
        const RASTER: [Option<bool>; 4] = [None, Some(false), Some(true), None];
        const GUN: [Option<GunMode>; 4] =
            [None, Some(GunMode::Disabled), Some(GunMode::SingleHit), Some(GunMode::MultipleHits)];
        Self {
            operation: OPERATIONS[OP.get(word) as usize],
            raster: RASTER[R.get(word) as usize],
            gun: GUN[E.get(word) as usize],
            clear: C.is_set(word),
            address: MA.get(word),
        }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        OP.put(self.operation as u32)
            | R.put(self.raster.map_or(0, |on| 1 + u32::from(on)))
            | E.put(self.gun.map_or(0, |mode| mode as u32))
            | C.flag(self.clear)
            | MA.put(self.address)
    }
}

/// EC: why the Primary Controller stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorCode {
    /// It addressed memory that is not there.
    NonexistentMemory = 1,
    /// It read a word with bad parity.
    Parity = 2,
    /// It addressed memory below its boundary.
    Boundary = 3,
    /// An increment would take X off the screen.
    ///
    /// Assumed: the manual is right, unless the unit is given other [`OverflowCodes`].
    XOverflow = 5,
    /// An increment would take Y off the screen.
    YOverflow = 6,
    /// An increment would take both off the screen.
    XYOverflow = 7,
}

impl ErrorCode {
    const ALL: [Self; 6] =
        [Self::NonexistentMemory, Self::Parity, Self::Boundary, Self::XOverflow, Self::YOverflow, Self::XYOverflow];
}

/// Which of the error codes 5 and 6 is X's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OverflowCodes {
    /// 5 is, as the manual of 1969 has it.
    #[default]
    Manual,
    /// 6 is, as Xerox's diagnostic program of 1972 expects.
    Diagnostic,
}

impl OverflowCodes {
    pub(crate) fn wire(self, code: ErrorCode) -> ErrorCode {
        match (self, code) {
            (Self::Diagnostic, ErrorCode::XOverflow) => ErrorCode::YOverflow,
            (Self::Diagnostic, ErrorCode::YOverflow) => ErrorCode::XOverflow,
            _ => code,
        }
    }
}

/// What the Read Direct Buffer holds: the origin of the last element, or of the one that the gun saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// An element of the list.
    List {
        /// F: 1 to 4, or 0 before the first element.
        format: u8,
        /// LOC: which of a Format 2 or 4 word's elements, from 0.
        loc: u8,
        /// MA.
        address: u32,
    },
    /// The raster, at this X and Y.
    Raster([i32; 2]),
}

impl Default for Source {
    fn default() -> Self {
        Self::List { format: 0, loc: 0, address: 0 }
    }
}

/// The PC status word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// LGH: the gun saw light.
    pub hit: bool,
    /// EC.
    pub error: Option<ErrorCode>,
    /// PRI: the list asked for an interrupt.
    pub program_interrupt: bool,
    /// F, with LOC and MA or X and Y.
    pub source: Source,
}

impl Status {
    /// What `word` reports.
    pub fn decode(word: u32) -> Self {
        let source = match F.get(word) {
            RASTER_FORMAT => Source::Raster([X.get(word) as i32, Y.get(word) as i32]),
            format => Source::List { format: format as u8, loc: LOC.get(word) as u8, address: MA.get(word) },
        };
        let error = ErrorCode::ALL.into_iter().find(|&code| code as u32 == EC.get(word));
        Self { hit: LGH.is_set(word), error, program_interrupt: PRI.is_set(word), source }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        let source = match self.source {
            Source::List { format, loc, address } => F.put(format.into()) | LOC.put(loc.into()) | MA.put(address),
            Source::Raster([x, y]) => F.put(RASTER_FORMAT) | X.put(x as u32) | Y.put(y as u32),
        };
        let error = EC.put(self.error.map_or(0, |code| code as u32));
        LGH.flag(self.hit) | error | PRI.flag(self.program_interrupt) | source
    }

    pub(crate) fn interrupts(self) -> bool {
        self.hit || self.error.is_some() || self.program_interrupt
    }
}

/// The four keys on the tube's bezel.
///
/// Assumed: they are AK1 to AK4 in the order that the manual names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKey {
    /// INT1.
    Int1,
    /// INT2.
    Int2,
    /// STORE.
    Store,
    /// RESET, which resets nothing unless the program does.
    Reset,
}

impl ActionKey {
    /// AK1 to AK4.
    pub const ALL: [Self; 4] = [Self::Int1, Self::Int2, Self::Store, Self::Reset];
}

/// The keyboard status word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KeyboardStatus {
    /// KB: a key of the keyboard was pressed.
    pub typed: bool,
    /// AK1 to AK4.
    pub actions: [bool; 4],
    /// C: the code of the last key.
    pub character: u8,
    /// The function switches. Assumed: FS1 is the most significant, bit 16 of the word.
    pub switches: u16,
}

impl KeyboardStatus {
    /// What `word` reports.
    pub fn decode(word: u32) -> Self {
        Self {
            typed: KB.is_set(word),
            actions: AK.map(|key| key.is_set(word)),
            character: CHARACTER.get(word) as u8,
            switches: FS.get(word) as u16,
        }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        let rest = KB.flag(self.typed) | CHARACTER.put(self.character.into()) | FS.put(self.switches.into());
        AK.iter().zip(self.actions).fold(rest, |word, (key, pressed)| word | key.flag(pressed))
    }

    /// Whether `key` was pressed.
    pub fn pressed(self, key: ActionKey) -> bool {
        self.actions[key as usize]
    }

    /// Whether function switch `number`, 1 to 16, is on.
    pub fn switch(self, number: u8) -> bool {
        self.switches & Self::switch_bit(number) != 0
    }

    pub(crate) fn switch_bit(number: u8) -> u16 {
        if (1..=16).contains(&number) { 1 << (16 - number) } else { 0 }
    }

    pub(crate) fn interrupts(self) -> bool {
        self.typed || self.actions.contains(&true)
    }
}
