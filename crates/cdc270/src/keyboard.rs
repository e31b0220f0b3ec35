//! The chording keyboard (Figure 2-5).

use std::collections::VecDeque;
use std::fmt;

use beam::{KeyAction, Time};

const LINES: u8 = 24;
/// How many taps may wait. More are dropped.
const QUEUE: usize = 4096;
/// How long a tap holds a momentary key down.
const HOLD: Time = Time::from_ms(40);
/// How long it is then up before the next tap.
const GAP: Time = Time::from_ms(10);
/// How long a tap waits for the host to clear the last keyboard interrupt: more than the longest write of one band.
const PATIENCE: Time = Time::from_ms(80);

/// One of the keys K1 to K24, or LP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(u8);

impl Key {
    /// K1, the two momentary keys that are wired in parallel.
    pub const ACCEPT: Self = Self(1);
    /// LP, which is in parallel with the pen's switch and has no status line.
    pub const LIGHT_PEN: Self = Self(LINES + 1);

    /// `None` unless `number` is from 1 to 24.
    pub const fn numbered(number: u8) -> Option<Self> {
        if matches!(number, 1..=LINES) { Some(Self(number)) } else { None }
    }

    /// The key called `name`, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|key| key.to_string().eq_ignore_ascii_case(name))
    }

    /// K1 to K24, then LP.
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=Self::LIGHT_PEN.0).map(Self)
    }

    /// Whether a tap flips it, rather than pressing it for a moment. Assumed: the momentary keys are K1 and K2.
    pub const fn latches(self) -> bool {
        self.0 > 2
    }

    const fn bit(self) -> u32 {
        1 << (self.0 - 1)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if *self == Self::LIGHT_PEN { f.write_str("LP") } else { write!(f, "K{}", self.0) }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Keyboard {
    down: u32,
    taps: VecDeque<Key>,
    /// The momentary key that a tap is holding down.
    tapped: Option<Key>,
    /// When that is let go, or the next tap may begin.
    due: Time,
    changed_at: Time,
}

impl Keyboard {
    /// The 24 status lines, with key 1 in bit 0.
    pub(crate) fn lines(&self) -> u32 {
        self.down & !Key::LIGHT_PEN.bit()
    }

    pub(crate) fn is_down(&self, key: Key) -> bool {
        self.down & key.bit() != 0
    }

    pub(crate) fn forget_taps(&mut self) {
        self.taps.clear();
    }

    /// Gives Delta Keyboard. `unserved` says that the host has yet to clear the last one's interrupt.
    pub(crate) fn act(&mut self, key: Key, action: KeyAction, now: Time, unserved: bool) -> bool {
        if action == KeyAction::Tap {
            if self.taps.len() < QUEUE {
                self.taps.push_back(key);
            }
            return self.advance(now, unserved);
        }
        self.tapped.take_if(|tapped| *tapped == key);
        self.set(key, action == KeyAction::Down, now)
    }

    /// Takes the next step of the taps if it is time to, and gives Delta Keyboard.
    pub(crate) fn advance(&mut self, now: Time, unserved: bool) -> bool {
        if now < self.due || (unserved && now < self.changed_at + PATIENCE) {
            return false;
        }
        if let Some(key) = self.tapped.take() {
            self.due = now + GAP;
            return self.set(key, false, now);
        }
        let Some(key) = self.taps.pop_front() else { return false };
        if !key.latches() {
            (self.tapped, self.due) = (Some(key), now + HOLD);
        }
        self.set(key, !key.latches() || !self.is_down(key), now)
    }

    /// Assumed: Delta Keyboard, as its name says, is any change of the status lines, up as well as down.
    fn set(&mut self, key: Key, down: bool, now: Time) -> bool {
        let before = self.lines();
        self.down = if down { self.down | key.bit() } else { self.down & !key.bit() };
        if self.lines() != before {
            self.changed_at = now;
        }
        self.lines() != before
    }
}
