//! The keyboards and their FIFO.

use std::collections::VecDeque;

use beam::{KeyAction, Time};

use crate::Cell;

/// Assumed: the FIFO's depth is not given. This holds a pasted page; beyond it the oldest key is lost.
const FIFO_KEYS: usize = 4096;
/// Assumed: the Repeat key strikes the last key again after this delay, and then at this interval.
const REPEAT_DELAY: Time = Time::from_ms(400);
const REPEAT_INTERVAL: Time = Time::from_ms(100);

/// One of the selection keys, which work the cursor where the communication area allows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// Cursor left.
    A,
    /// Cursor right.
    B,
    /// Cursor up.
    C,
    /// Cursor down.
    D,
    /// Cursor Home.
    E,
    /// Screen Clear.
    F,
}

/// A key of the alpha keyboard or the ten-key pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// The key, shifted or not, that gives this code, 0x20 to 0x7F.
    Character(u8),
    /// A selection key.
    Select(Selection),
    /// Alpha start key 1, which ends a PUT and sets marker 1.
    Start1,
    /// Alpha start key 2, which ends a PUT.
    Start2,
    /// The correction key, C.
    Correct,
    /// The OO key. The FIFO gets two zeros.
    DoubleZero,
    /// Strikes the last key again: once for a tap, or for as long as it is held. The FIFO gets only that key.
    Repeat,
}

impl Key {
    /// How the system line shows a key that reaches the FIFO.
    pub(crate) fn echo(self) -> Option<Cell> {
        match self {
            Self::Character(code) => Some(Cell::Code(code)),
            Self::Select(selection) => Some(Cell::Boxed(b'A' + selection as u8)),
            Self::Start1 => Some(Cell::Boxed(b'1')),
            Self::Start2 => Some(Cell::Boxed(b'2')),
            Self::Correct => Some(Cell::InverseC),
            Self::DoubleZero | Self::Repeat => None,
        }
    }
}

/// The Repeat key, while it is down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Repeat {
    due: Time,
    /// Whether anything was struck meanwhile. If not, letting go makes it a tap.
    used: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Keyboard {
    pub(crate) fifo: VecDeque<Key>,
    last: Option<Key>,
    repeat: Option<Repeat>,
}

impl Keyboard {
    /// The key that a finger's action strikes, if any.
    pub(crate) fn act(&mut self, key: Key, action: KeyAction, now: Time) -> Option<Key> {
        match (key, action) {
            (Key::Repeat, KeyAction::Tap) => self.last,
            (Key::Repeat, KeyAction::Down) => {
                self.repeat.get_or_insert(Repeat { due: now + REPEAT_DELAY, used: false });
                None
            }
            (Key::Repeat, KeyAction::Up) => self.repeat.take().filter(|repeat| !repeat.used).and(self.last),
            (_, KeyAction::Up) | (Key::Character(..0x20 | 0x80..), _) => None,
            _ => {
                // A repeated start key would run through a whole form.
                self.last = Some(key).filter(|key| !matches!(key, Key::Start1 | Key::Start2));
                self.repeat = self.repeat.map(|_| Repeat { due: now + REPEAT_DELAY, used: true });
                Some(key)
            }
        }
    }

    /// The next stroke of the Repeat key, if it comes before `end`.
    pub(crate) fn repeat_before(&mut self, end: Time) -> Option<(Time, Option<Key>)> {
        let repeat = self.repeat.as_mut().filter(|repeat| repeat.due < end)?;
        let due = repeat.due;
        *repeat = Repeat { due: due + REPEAT_INTERVAL, used: true };
        Some((due, self.last))
    }

    pub(crate) fn push(&mut self, key: Key) {
        if self.fifo.len() == FIFO_KEYS {
            self.fifo.pop_front();
        }
        self.fifo.push_back(key);
    }
}
