//! A sequence of commands with their data: the raw image that the assembler writes.
//!
//! The basic machine's instructions are not documented, so a few steps of our own stand in for them, with codes that
//! are far from the card's. Numbers have their high byte first. Any other bytes are a command for the card.
//!
//! | Bytes | Step |
//! |---|---|
//! | `04`, address (2), count (2), data | Store in data memory |
//! | `05`, address (2), count (2), data | Store in program memory |
//! | `08`, milliseconds (2) | Pause |
//! | `0C`, offset (2) | Go on at that offset in the sequence |
//! | `10 00`, `10 01` | The sequence is written for ISO 646, for DIN 66003 |

use crate::{Charset, Command, Space};

const STORE_DATA: u8 = 0x04;
const STORE_PROGRAM: u8 = 0x05;
const PAUSE: u8 = 0x08;
const JUMP: u8 = 0x0C;
const CHARSET: u8 = 0x10;

/// One step of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// Bytes for the card, which may find them wrong.
    Command(&'a [u8]),
    /// Puts data in a user area.
    Store {
        /// Which memory.
        space: Space,
        /// Where.
        address: u16,
        /// At most 65,535 bytes.
        data: &'a [u8],
    },
    /// Waits so many milliseconds.
    Pause(u16),
    /// Goes on at this offset in the sequence.
    Jump(u16),
    /// Says which character generator the text is meant for.
    Charset(Charset),
}

impl<'a> Step<'a> {
    /// The step at the start of `bytes`, and how many of them it takes. `None` only if there are none.
    pub fn decode(bytes: &'a [u8]) -> Option<(Self, usize)> {
        let number = |high, low| u16::from_be_bytes([high, low]);
        Some(match *bytes {
            [] => return None,
            [code @ (STORE_DATA | STORE_PROGRAM), a, b, c, d, ref rest @ ..] if rest.len() >= number(c, d).into() => {
                let space = if code == STORE_DATA { Space::Data } else { Space::Program };
                let data = &rest[..number(c, d).into()];
                (Self::Store { space, address: number(a, b), data }, 5 + data.len())
            }
            [PAUSE, high, low, ..] => (Self::Pause(number(high, low)), 3),
            [JUMP, high, low, ..] => (Self::Jump(number(high, low)), 3),
            [CHARSET, 0, ..] => (Self::Charset(Charset::Iso646), 2),
            [CHARSET, 1, ..] => (Self::Charset(Charset::Din66003), 2),
            [first, ..] => {
                let length = Command::length(first).min(bytes.len());
                (Self::Command(&bytes[..length]), length)
            }
        })
    }

    /// The step's bytes.
    pub fn encode(self) -> Vec<u8> {
        let with_number = |code: u8, number: u16| [&[code], &number.to_be_bytes()[..]].concat();
        match self {
            Self::Command(bytes) => bytes.to_vec(),
            Self::Store { space, address, data } => {
                let code = if space == Space::Data { STORE_DATA } else { STORE_PROGRAM };
                [&with_number(code, address), &(data.len() as u16).to_be_bytes()[..], data].concat()
            }
            Self::Pause(milliseconds) => with_number(PAUSE, milliseconds),
            Self::Jump(offset) => with_number(JUMP, offset),
            Self::Charset(charset) => vec![CHARSET, u8::from(charset == Charset::Din66003)],
        }
    }
}

/// Every step of a sequence, with its offset.
pub fn steps(sequence: &[u8]) -> impl Iterator<Item = (usize, Step<'_>)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (step, length) = Step::decode(&sequence[next..])?;
        next += length;
        Some((next - length, step))
    })
}
