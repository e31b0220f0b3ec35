//! The 12-bit display bytes ("Console Display Operation", and the summary table that ends Section 3).

use beam::Level;

use crate::{BANDS, CONSOLES, LIMIT};

pub(crate) const MASK: u16 = 0o7777;
const BEAM: u16 = 1 << 11;
const SCALE_SHIFT: u16 = 8;
/// What the scale factor field holds in intensity, assignment and termination bytes.
const CONTROL: u16 = 1 << SCALE_SHIFT;
const X_SHIFT: u16 = 4;
const TERMINATE: u16 = 1 << 7;
const CONSOLES_SHIFT: u16 = 4;
const ASSIGN: u16 = 1 << 3;

/// One byte of the display stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    /// Names the graphic before it, for a host that reads in ID mode. An empty drum is full of ID 0.
    Identification(u8),
    /// Sets the high four bits of each accumulator and clears the rest. The beam stays on or off.
    Reset {
        /// The high bits of X, 0-15.
        x: u8,
        /// The high bits of Y, 0-15.
        y: u8,
    },
    /// Adds to the accumulators. With the beam on and both deltas +0 it is a point plot.
    Increment {
        /// Whether the beam is on.
        beam: bool,
        /// What both deltas are multiplied by.
        scale: Scale,
        /// Along X.
        dx: Delta,
        /// Along Y.
        dy: Delta,
    },
    /// Sets the brightness, and turns the beam on or off.
    Intensity {
        /// Whether the beam is on.
        beam: bool,
        /// Half, once or twice the normal intensity.
        level: Level,
    },
    /// Moves consoles to another head band from the next sector on.
    Assignment {
        /// Those that obey.
        consoles: Consoles,
        /// 0-5.
        band: u8,
    },
    /// Makes consoles pass over the bytes that follow.
    Termination {
        /// Those that obey.
        consoles: Consoles,
        /// When they take notice again.
        until: Until,
    },
    /// A value that the manual does not define. It takes a byte time and does nothing.
    Undefined(u16),
}

impl Byte {
    /// Turns the beam off and lets a byte time pass. Unlike 0000 it is not an ID byte, so it ends an ID record.
    pub const WAIT: Self = Self::Increment { beam: false, scale: Scale::ONE, dx: Delta::ZERO, dy: Delta::ZERO };
    /// A point plot.
    pub const POINT: Self = Self::Increment { beam: true, scale: Scale::ONE, dx: Delta::ZERO, dy: Delta::ZERO };

    /// The reset byte for the major square that holds `point`. It goes to the square's lower left corner.
    pub fn reset_towards(point: [i32; 2]) -> Self {
        let [x, y] = point.map(|value| (ones_complement(value) >> 8) as u8);
        Self::Reset { x, y }
    }

    /// The meaning of the low 12 bits of `bits`.
    #[inline(always)]
    pub fn decode(bits: u16) -> Self {
        let beam = bits & BEAM != 0;
        let (x, y) = ((bits >> X_SHIFT & 0xF) as u8, (bits & 0xF) as u8);
        match (bits >> SCALE_SHIFT & 7) as u8 {
            factor @ 2.. => Self::Increment { beam, scale: Scale(factor - 2), dx: Delta(x), dy: Delta(y) },
            1 => Self::decode_control(bits & MASK),
            0 if beam => Self::Reset { x, y },
            0 => Self::Identification(bits as u8),
        }
    }

    /// Assumed: several console bits may be set at once, since each has a line of its own; but a byte with no console,
    /// two functions, two intensities or two terminations is undefined, like an assignment to band 6 or 7.
    #[inline]
    fn decode_control(bits: u16) -> Self {
        let beam = bits & BEAM != 0;
        let consoles = Consoles((bits >> CONSOLES_SHIFT & 7) as u8);
        let addressed = !beam && !consoles.is_empty();
        match (bits & (TERMINATE | ASSIGN), (bits & 7) as u8) {
            (0, 1) if consoles.is_empty() => Self::Intensity { beam, level: Level::Dim },
            (0, 2) if consoles.is_empty() => Self::Intensity { beam, level: Level::Normal },
            // Assumed: the summary table's 4403 is a misprint, since its own bits say 4404.
            (0, 4) if consoles.is_empty() => Self::Intensity { beam, level: Level::Bright },
            (ASSIGN, band @ ..BANDS) if addressed => Self::Assignment { consoles, band },
            (TERMINATE, 1) if addressed => Self::Termination { consoles, until: Until::Reset },
            (TERMINATE, 2) if addressed => Self::Termination { consoles, until: Until::Sector },
            (TERMINATE, 4) if addressed => Self::Termination { consoles, until: Until::Index },
            _ => Self::Undefined(bits),
        }
    }

    /// Its 12 bits.
    pub fn encode(self) -> u16 {
        let lit = |beam| if beam { BEAM } else { 0 };
        let pair = |x: u8, y: u8| u16::from(x & 0xF) << X_SHIFT | u16::from(y & 0xF);
        let addressed = |consoles: Consoles| CONTROL | u16::from(consoles.0) << CONSOLES_SHIFT;
        match self {
            Self::Identification(id) => id.into(),
            Self::Reset { x, y } => BEAM | pair(x, y),
            Self::Increment { beam, scale, dx, dy } => {
                lit(beam) | u16::from(scale.0 + 2) << SCALE_SHIFT | pair(dx.0, dy.0)
            }
            Self::Intensity { beam, level } => {
                let intensity = match level {
                    Level::Dim => 1,
                    Level::Normal => 2,
                    Level::Bright => 4,
                };
                lit(beam) | CONTROL | intensity
            }
            Self::Assignment { consoles, band } => addressed(consoles) | ASSIGN | u16::from(band & 7),
            Self::Termination { consoles, until } => addressed(consoles) | TERMINATE | until as u16,
            Self::Undefined(bits) => bits & MASK,
        }
    }
}

/// A sign and three bits in one's complement: -7 to 7, with two zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delta(u8);

impl Delta {
    /// +0.
    pub const ZERO: Self = Self(0);
    /// -0, which keeps the beam still without making a point plot.
    pub const MINUS_ZERO: Self = Self(0xF);
    /// The largest magnitude.
    pub const MAX: i32 = 7;

    /// `None` beyond ±7. Zero is +0.
    pub const fn new(value: i32) -> Option<Self> {
        match value {
            0..=7 => Some(Self(value as u8)),
            -7..0 => Some(Self((15 + value) as u8)),
            _ => None,
        }
    }

    /// The nearest that there is to `value`.
    pub(crate) fn saturating(value: i32) -> Self {
        Self::new(value.clamp(-Self::MAX, Self::MAX)).unwrap_or(Self::ZERO)
    }

    /// As a number.
    #[inline]
    pub const fn value(self) -> i32 {
        self.0 as i32 - 15 * (self.0 >> 3) as i32
    }

    /// Times `scale`, in 12-bit one's complement.
    #[inline]
    pub(crate) fn scaled(self, scale: Scale) -> u16 {
        let sign = u16::from(self.0 >> 3) * MASK;
        ((u16::from(self.0) ^ sign) & 7) << scale.0 ^ sign
    }
}

/// The multiplier of an incremental byte: 1, 2, 4, 8, 16 or 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale(u8);

impl Scale {
    /// 1:1, which the manual calls scale factor 2.
    pub const ONE: Self = Self(0);
    /// All six, finest first.
    pub const ALL: [Self; 6] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5)];

    /// `None` unless `multiplier` is one of the six.
    pub fn new(multiplier: i32) -> Option<Self> {
        Self::ALL.into_iter().find(|scale| scale.multiplier() == multiplier)
    }

    /// As a number.
    #[inline]
    pub const fn multiplier(self) -> i32 {
        1 << self.0
    }
}

/// A set of consoles. Collect one from console numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Consoles(u8);

impl Consoles {
    /// All three.
    pub const ALL: Self = Self(7);

    /// Only `console`; none unless it is 1, 2 or 3.
    pub const fn only(console: u8) -> Self {
        Self(if matches!(console, 1..=CONSOLES) { 1 << (console - 1) } else { 0 })
    }

    /// All but `console`.
    pub const fn except(console: u8) -> Self {
        Self(Self::ALL.0 & !Self::only(console).0)
    }

    /// Whether `console` is one of them.
    pub const fn contains(self, console: u8) -> bool {
        self.0 & Self::only(console).0 != 0
    }

    /// Whether there are none.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Their numbers, in order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (1..=CONSOLES).filter(move |&console| self.contains(console))
    }
}

impl FromIterator<u8> for Consoles {
    fn from_iter<I: IntoIterator<Item = u8>>(consoles: I) -> Self {
        Self(consoles.into_iter().fold(0, |bits, console| bits | Self::only(console).0))
    }
}

/// What ends a termination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    /// The next reset byte, which is obeyed.
    Reset = 1,
    /// The next sector pulse.
    Sector = 2,
    /// The next index pulse, at the start of sector 0.
    Index = 4,
}

/// The 12 bits that hold a coordinate.
pub(crate) fn ones_complement(value: i32) -> u16 {
    value.clamp(-LIMIT, LIMIT).rem_euclid(MASK.into()) as u16
}

/// Bytes as 24-bit words, the first of each pair in bits 23-12. An odd byte out is followed by 0000.
pub fn pack(bytes: &[u16]) -> Vec<u32> {
    let word = |pair: &[u16]| u32::from(pair[0] & MASK) << 12 | u32::from(pair.get(1).unwrap_or(&0) & MASK);
    bytes.chunks(2).map(word).collect()
}

/// The two bytes of each 24-bit word.
pub fn unpack(words: &[u32]) -> Vec<u16> {
    words.iter().flat_map(|&word| [(word >> 12) as u16 & MASK, word as u16 & MASK]).collect()
}
