//! How a dump writes its data.

use crate::Device;
use crate::error::{Problem, Result, quoted};

/// What one group of digits stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// Two hexadecimal digits for each byte of the raw image.
    Hex,
    /// An octal number that fills so many bytes of the raw image.
    Octal(usize),
    /// So many digits for each of the Digigraphic's 12-bit bytes: four octal, or three hexadecimal.
    Twelve(usize),
}

impl Notation {
    /// The likeliest for groups of `width` digits. `of_file` says that a tool made the dump from a raw image.
    pub(super) fn guess(device: Device, width: usize, octal_digits: bool, of_file: bool) -> Self {
        let twelve = device == Device::Cdc270 && !of_file;
        match width {
            _ if twelve && octal_digits && width.is_multiple_of(4) => Self::Twelve(4),
            _ if twelve && width.is_multiple_of(3) => Self::Twelve(3),
            3 if octal_digits => Self::Octal(1),
            6 if octal_digits && of_file => Self::Octal(2),
            11 if octal_digits => Self::Octal(4),
            _ => Self::Hex,
        }
    }

    pub(super) fn radix(self) -> u32 {
        if matches!(self, Self::Hex | Self::Twelve(3)) { 16 } else { 8 }
    }

    /// The bytes of the raw image that `digits` stand for.
    pub(super) fn bytes(self, digits: &str) -> Result<Vec<u8>> {
        let number = |digits: &str| u64::from_str_radix(digits, self.radix()).ok();
        let (bytes, expected) = match self {
            Self::Hex => (hex::decode(digits).ok(), "two hexadecimal digits for each byte".to_owned()),
            Self::Octal(size) => {
                let value = number(digits).filter(|value| value >> (8 * size) == 0);
                (value.map(|value| value.to_be_bytes()[8 - size..].to_vec()), format!("{} bits in octal", 8 * size))
            }
            Self::Twelve(width) => {
                let unit = |at| number(digits.get(at..at + width)?).map(|unit| unit as u32);
                let units: Option<Vec<u32>> = (0..digits.len()).step_by(width).map(unit).collect();
                let kind = if width == 4 { "four octal" } else { "three hexadecimal" };
                (units.map(|units| Device::Cdc270.pack(units)), format!("{kind} digits for each byte"))
            }
        };
        let message = || format!("{} does not fit the rest of the dump", quoted(digits));
        bytes.ok_or_else(|| Problem::at(digits, message()).help(format!("the dump has {expected}")))
    }
}
