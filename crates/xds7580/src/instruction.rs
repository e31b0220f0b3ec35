//! The Primary Controller's five instruction formats.
//!
//! ```
//! use xds7580::instruction::{Instruction, Long, State};
//!
//! let line = Long::line([500, 500]);
//! assert_eq!(line.encode(), 0x4117_D1F4);
//! assert_eq!(Instruction::decode(0x4117_D1F4, State::Normal), Instruction::Long(line));
//! ```
//!
//! Encoding keeps the low bits of a value that is too large for its field.

use crate::ebcdic::{REPEAT_ABSOLUTE, REPEAT_RELATIVE, is_relative};
use crate::field::{Field, MA, X, Y};

const FORMAT_1: Field = Field::bit(7);
const FORMAT_3: Field = Field::bit(8);

// Formats 1 and 3.
const IM: Field = Field::bit(0);
const PV: Field = Field::bit(1);
const AI: Field = Field::bit(4);
const SL: Field = Field::bit(6);
const CHAR: Field = Field::bits(0, 7);
const B: Field = Field::bit(9);
const L: Field = Field::bit(10);
const I: Field = Field::bit(11);

// Format 2.
const XM: Field = Field::bit(0);
const SHORT_I: Field = Field::bit(1);
const INCREMENTS: [[Field; 2]; 3] = [
    [Field::bits(2, 6), Field::bits(7, 11)],
    [Field::bits(12, 16), Field::bits(17, 21)],
    [Field::bits(22, 26), Field::bits(27, 31)],
];

// Format 5.
const NU: Field = Field::bit(0);
const A: Field = Field::bits(1, 2);
const CY: Field = Field::bit(3);
const IN: Field = Field::bit(4);
const S: Field = Field::bits(5, 6);
// Assumed: bit 9 is ignored. The intensity field has three bits, but the manual gives only the values 0 to 3.
const M: Field = Field::bits(10, 11);
const IA: Field = Field::bit(14);

/// How the Primary Controller will read the next word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum State {
    /// As Format 1, 3 or 5.
    #[default]
    Normal,
    /// As Format 2.
    RepeatShort,
    /// As Format 4.
    RepeatTabular,
}

/// One word of a display list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Format 1.
    Long(Long),
    /// Format 2.
    Short(Short),
    /// Format 3.
    Character(Character),
    /// Format 4: four character codes.
    Tabular([u8; 4]),
    /// Format 5.
    Control(Control),
    /// Format 5 with NU clear, which does nothing.
    Null,
}

impl Instruction {
    /// What `word` means in `state`. Bits that the hardware ignores are dropped.
    #[inline]
    pub fn decode(word: u32, state: State) -> Self {
        match state {
            State::RepeatShort => Self::Short(Short::decode(word)),
            State::RepeatTabular => Self::Tabular(word.to_be_bytes()),
            State::Normal if FORMAT_3.is_set(word) => Self::Character(Character::decode(word)),
            State::Normal if FORMAT_1.is_set(word) => Self::Long(Long::decode(word)),
            State::Normal if NU.is_set(word) => Self::Control(Control::decode(word)),
            State::Normal => Self::Null,
        }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        match self {
            Self::Long(long) => long.encode(),
            Self::Short(short) => short.encode(),
            Self::Character(character) => character.encode(),
            Self::Tabular(codes) => u32::from_be_bytes(codes),
            Self::Control(control) => control.encode(),
            Self::Null => 0,
        }
    }

    /// The state in which it leaves the Primary Controller.
    #[inline]
    pub fn next_state(self) -> State {
        match self {
            Self::Long(long) if long.repeat => State::RepeatShort,
            Self::Short(short) if !short.exit => State::RepeatShort,
            Self::Character(character) if switches_repeat(character.code) => State::RepeatTabular,
            Self::Tabular(codes) if !codes.into_iter().any(switches_repeat) => State::RepeatTabular,
            _ => State::Normal,
        }
    }
}

/// Whether `code` enters the repeat state in Format 3, and leaves it in Format 4.
pub fn switches_repeat(code: u8) -> bool {
    matches!(code, REPEAT_ABSOLUTE | REPEAT_RELATIVE)
}

/// The bits that Formats 1 and 3 share, and that last through a repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    /// B: blinks 3.75 times a second.
    pub blink: bool,
    /// L: the light gun does not see it.
    pub inhibit: bool,
    /// I: it is lit.
    pub intensify: bool,
}

impl Attributes {
    /// Lit, steady and seen by the gun.
    pub const LIT: Self = Self { blink: false, inhibit: false, intensify: true };

    fn decode(word: u32) -> Self {
        Self { blink: B.is_set(word), inhibit: L.is_set(word), intensify: I.is_set(word) }
    }

    fn encode(self) -> u32 {
        B.flag(self.blink) | L.flag(self.inhibit) | I.flag(self.intensify)
    }
}

fn decode_xy(word: u32, relative: bool) -> [i32; 2] {
    [X, Y].map(|field| if relative { field.signed(word) } else { field.get(word) as i32 })
}

fn encode_xy([x, y]: [i32; 2]) -> u32 {
    X.put(x as u32) | Y.put(y as u32)
}

/// Format 1, Long Point/Vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Long {
    /// IM: Format 2 words follow, and keep this word's PV, SL, B and L.
    pub repeat: bool,
    /// PV: a vector, not a point.
    pub vector: bool,
    /// AI: `xy` is an increment, -512 to 511, not a position, 0 to 1023.
    pub relative: bool,
    /// SL: the fast generator, meant for up to [`Self::SHORT_REACH`] units along each axis.
    pub short: bool,
    /// B, L and I.
    pub attributes: Attributes,
    /// The point, or the end of the vector.
    pub xy: [i32; 2],
}

impl Long {
    /// A quarter of an inch, in raster units.
    pub const SHORT_REACH: i32 = 25;

    /// A lit vector to `xy`.
    pub fn line(xy: [i32; 2]) -> Self {
        Self { attributes: Attributes::LIT, ..Self::move_to(xy) }
    }

    /// A blanked vector to `xy`, which is how the manual says to position the beam.
    pub fn move_to(xy: [i32; 2]) -> Self {
        Self { vector: true, xy, ..Self::default() }
    }

    /// A lit point at `xy`.
    pub fn point(xy: [i32; 2]) -> Self {
        Self { attributes: Attributes::LIT, xy, ..Self::default() }
    }

    #[inline]
    fn decode(word: u32) -> Self {
        let relative = AI.is_set(word);
        Self {
            repeat: IM.is_set(word),
            vector: PV.is_set(word),
            relative,
            short: SL.is_set(word),
            attributes: Attributes::decode(word),
            xy: decode_xy(word, relative),
        }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        let mode = IM.flag(self.repeat) | PV.flag(self.vector) | AI.flag(self.relative) | SL.flag(self.short);
        FORMAT_1.flag(true) | mode | self.attributes.encode() | encode_xy(self.xy)
    }
}

/// Format 2, Short Incremental Point/Vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Short {
    /// XM: this word ends the repeat.
    pub exit: bool,
    /// I: all its steps are lit.
    pub intensify: bool,
    /// ΔX and ΔY of each step. A ΔX of [`Self::SKIP`] ends the word early.
    pub increments: [[i8; 2]; 3],
}

impl Short {
    /// The longest step along either axis.
    pub const REACH: i32 = 15;
    /// The ΔX that has the rest of the word disregarded.
    pub const SKIP: i8 = -16;

    /// A word of the first three of `steps`, or of as many as there are.
    pub fn new(steps: &[[i8; 2]], intensify: bool, exit: bool) -> Self {
        let increments = std::array::from_fn(|loc| steps.get(loc).copied().unwrap_or([Self::SKIP, 0]));
        Self { exit, intensify, increments }
    }

    /// The steps that are taken.
    #[inline]
    pub fn steps(&self) -> &[[i8; 2]] {
        let count = self.increments.iter().take_while(|[dx, _]| *dx != Self::SKIP).count();
        &self.increments[..count]
    }

    #[inline]
    fn decode(word: u32) -> Self {
        let step = |loc: usize| [INCREMENTS[loc][0].signed(word) as i8, INCREMENTS[loc][1].signed(word) as i8];
        Self { exit: XM.is_set(word), intensify: SHORT_I.is_set(word), increments: [step(0), step(1), step(2)] }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        let fields = INCREMENTS.as_flattened().iter().zip(self.increments.as_flattened());
        let flags = XM.flag(self.exit) | SHORT_I.flag(self.intensify);
        fields.fold(flags, |word, (field, &increment)| word | field.put(increment as u32))
    }
}

/// Format 3, Random Character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    /// CHAR, in EBCDIC.
    pub code: u8,
    /// B, L and I.
    pub attributes: Attributes,
    /// The character's lower left corner: an increment if [`is_relative`] holds for the code, else a position.
    pub xy: [i32; 2],
}

impl Character {
    fn decode(word: u32) -> Self {
        let code = CHAR.get(word) as u8;
        Self { code, attributes: Attributes::decode(word), xy: decode_xy(word, is_relative(code)) }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        CHAR.put(self.code.into()) | FORMAT_3.flag(true) | self.attributes.encode() | encode_xy(self.xy)
    }
}

/// Where a Format 5 instruction sends the Primary Controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    /// On to the next word.
    #[default]
    None = 0,
    /// To the effective address.
    Branch = 1,
    /// The same. The manual does not list this code, but Xerox's own lists close their loops with it.
    UnlistedBranch = 2,
    /// To the word after the effective address, where a branch back is stored.
    Call = 3,
}

/// The size of characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Size {
    /// 12 by 18 raster units.
    #[default]
    Normal = 1,
    /// Twice that.
    Double = 2,
    /// Four times that.
    Quadruple = 3,
}

impl Size {
    /// 1, 2 or 4.
    pub fn scale(self) -> i32 {
        1 << (self as i32 - 1)
    }
}

/// The brightness of whatever has its I bit set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Intensity {
    /// Dark.
    Blanked = 1,
    /// Normal.
    #[default]
    Normal = 2,
    /// Bright.
    Bright = 3,
}

/// Format 5, Control Instruction, with NU set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Control {
    /// The special action.
    pub action: Action,
    /// CY: waits for the 60 Hz clock before the next instruction.
    pub cycle: bool,
    /// IN: interrupts the computer, and goes on.
    pub interrupt: bool,
    /// S; `None` keeps the current size.
    pub size: Option<Size>,
    /// M; `None` keeps the current intensity.
    pub intensity: Option<Intensity>,
    /// IA: the word at `address` holds the address, and has an IA bit of its own.
    pub indirect: bool,
    /// MA.
    pub address: u32,
}

impl Control {
    /// A plain branch.
    pub fn branch(address: u32) -> Self {
        Self { action: Action::Branch, address, ..Self::default() }
    }

    /// A subroutine call.
    pub fn call(address: u32) -> Self {
        Self { action: Action::Call, address, ..Self::default() }
    }

    /// The fields of `word`, whatever its format. An indirect word is read this way.
    pub fn decode(word: u32) -> Self {
        const ACTIONS: [Action; 4] = [Action::None, Action::Branch, Action::UnlistedBranch, Action::Call];
        const SIZES: [Option<Size>; 4] = [None, Some(Size::Normal), Some(Size::Double), Some(Size::Quadruple)];
        const INTENSITIES: [Option<Intensity>; 4] =
            [None, Some(Intensity::Blanked), Some(Intensity::Normal), Some(Intensity::Bright)];
        Self {
            action: ACTIONS[A.get(word) as usize],
            cycle: CY.is_set(word),
            interrupt: IN.is_set(word),
            size: SIZES[S.get(word) as usize],
            intensity: INTENSITIES[M.get(word) as usize],
            indirect: IA.is_set(word),
            address: MA.get(word),
        }
    }

    /// Its word.
    pub fn encode(self) -> u32 {
        NU.flag(true)
            | A.put(self.action as u32)
            | CY.flag(self.cycle)
            | IN.flag(self.interrupt)
            | S.put(self.size.map_or(0, |size| size as u32))
            | M.put(self.intensity.map_or(0, |intensity| intensity as u32))
            | IA.flag(self.indirect)
            | MA.put(self.address)
    }
}
