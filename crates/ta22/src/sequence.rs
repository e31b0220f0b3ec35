//! A sequence of commands with their data: the raw image that the assembler writes.
//!
//! The basic machine's instructions are not documented, so a few steps of our own stand in for them, with codes that
//! are far from the card's. Numbers have their high byte first. Any other bytes are a command for the card.
//!
//! | Bytes | Step |
//! |---|---|
//! | `04` or `05`, address (2), count (2), data | Load into data or program memory, before the sequence starts |
//! | `06` or `07`, address (2), count (2), data | Store in data or program memory, when the step is reached |
//! | `08`, milliseconds (2) | Pause |
//! | `0C`, offset (2) | Go on at that offset in the sequence |
//! | `10 00`, `10 01` | The sequence is written for ISO 646, for DIN 66003 |

use crate::{Charset, Command, Space};

const LOAD: u8 = 0x04;
const STORE: u8 = 0x06;
/// Added to either of those for program memory.
const PROGRAM: u8 = 0x01;
const PAUSE: u8 = 0x08;
const JUMP: u8 = 0x0C;
const CHARSET: u8 = 0x10;

/// Bytes for a user area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a> {
    /// Which memory.
    pub space: Space,
    /// Where.
    pub address: u16,
    /// At most 65,535 bytes.
    pub data: &'a [u8],
}

/// One step of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// Bytes for the card, which may find them wrong.
    Command(&'a [u8]),
    /// Data that is in place before the first step, wherever in the sequence it stands.
    Load(Block<'a>),
    /// Data that is stored when the step is reached.
    Store(Block<'a>),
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
            [code @ LOAD..PAUSE, a, b, c, d, ref rest @ ..] if rest.len() >= number(c, d).into() => {
                let space = if code & PROGRAM == 0 { Space::Data } else { Space::Program };
                let block = Block { space, address: number(a, b), data: &rest[..number(c, d).into()] };
                (if code & !PROGRAM == LOAD { Self::Load(block) } else { Self::Store(block) }, 5 + block.data.len())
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
        let with_block = |code: u8, Block { space, address, data }| {
            let code = if space == Space::Program { code | PROGRAM } else { code };
            [&with_number(code, address), &(data.len() as u16).to_be_bytes()[..], data].concat()
        };
        match self {
            Self::Command(bytes) => bytes.to_vec(),
            Self::Load(block) => with_block(LOAD, block),
            Self::Store(block) => with_block(STORE, block),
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
