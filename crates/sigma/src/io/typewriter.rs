//! The operator's keyboard and printer.

use std::collections::VecDeque;
use std::fmt;

use beam::Time;

use super::{Paper, Progress, Transfer};
use crate::Bus;
use crate::ebcdic::{self, EOM, NEW_LINE, TAB};

const CHARACTER_TIME: Time = Time::from_ms(1);
const MOST_UNREAD: usize = 4096;
/// In a read order: Return and Tab end it.
const ENDS_AT_CONTROL: u8 = 0x80;

/// Why text was not typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypingError {
    /// The typewriter has no key for this.
    NoKey(char),
    /// Too many characters would be waiting for a program to read them.
    TooMany,
}

impl fmt::Display for TypingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoKey(character) => write!(f, "the typewriter has no key `{}`", character.escape_debug()),
            Self::TooMany => write!(f, "at most {MOST_UNREAD} characters can wait for the program to read them"),
        }
    }
}

impl std::error::Error for TypingError {}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Typewriter {
    pub paper: Option<Paper>,
    keys: VecDeque<u8>,
}

impl Typewriter {
    pub(crate) fn unread(&self) -> usize {
        self.keys.len()
    }

    pub(super) fn strike(&mut self, text: &str) -> Result<(), TypingError> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        if self.keys.len() + text.chars().count() > MOST_UNREAD {
            return Err(TypingError::TooMany);
        }
        let codes = text.chars().map(|character| ebcdic::encode(character).ok_or(TypingError::NoKey(character)));
        self.keys.extend(codes.collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    /// Assumed: an order's low two bits say whether it writes or reads, since Xerox's programs read with 06, 86 and 0E.
    pub(super) fn work<B: Bus + ?Sized>(&mut self, transfer: &mut Transfer<B>) -> Progress {
        let (paper, order) = (self.paper.get_or_insert_default(), transfer.order());
        let (code, ends) = match order & 3 {
            1 => (transfer.take(), false),
            2 => {
                let Some(code) = self.keys.pop_front() else { return Progress::Waiting };
                transfer.give(code, 1);
                (Some(code), code == EOM || (order & ENDS_AT_CONTROL != 0 && matches!(code, NEW_LINE | TAB)))
            }
            _ => (None, true),
        };
        code.and_then(ebcdic::typed).into_iter().for_each(|character| paper.print(character));
        if ends || transfer.is_exhausted() { Progress::ChannelEnd } else { Progress::After(CHARACTER_TIME) }
    }
}
