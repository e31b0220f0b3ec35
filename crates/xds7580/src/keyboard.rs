//! The alphanumeric keyboard, the action keys and the function switches.

use std::collections::VecDeque;
use std::fmt;

use beam::{KeyAction, Time};

use crate::direct::{ActionKey, KeyboardStatus};
use crate::secondary::SLOW_PERIOD;

/// How many taps can wait for the program.
pub const MAX_WAITING_TAPS: usize = 4096;
/// From the clearing of one tap's interrupt to the next tap.
const TAP_INTERVAL: Time = Time::from_ms(1);

/// A key or switch of the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// The key of the keyboard that sends this [`ebcdic`](crate::ebcdic) code.
    Code(u8),
    /// REPEAT. Held, it sends the last code 3.75 times a second; tapped, once.
    Repeat,
    /// An action key.
    Action(ActionKey),
    /// A function switch, 1 to 16. Each press flips it, and interrupts nobody.
    Switch(u8),
}

/// A tap was dropped, because [`MAX_WAITING_TAPS`] are waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyTaps;

impl fmt::Display for TooManyTaps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MAX_WAITING_TAPS} keys are waiting for a program to clear the keyboard interrupt")
    }
}

impl std::error::Error for TooManyTaps {}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Keyboard {
    pub(crate) status: KeyboardStatus,
    /// The status has been read since the interrupt, so that an action key pressed now would be lost.
    read: bool,
    taps: VecDeque<Key>,
    next_tap: Option<Time>,
    /// While REPEAT is held.
    next_repeat: Option<Time>,
}

impl Keyboard {
    pub(crate) fn key(&mut self, key: Key, action: KeyAction, now: Time) -> Result<(), TooManyTaps> {
        match (key, action) {
            (Key::Repeat, KeyAction::Down) if self.next_repeat.is_some() => {}
            // Assumed: the first repeat comes at once, so that no press is too short to count.
            (Key::Repeat, KeyAction::Down) => self.repeat(now),
            (Key::Repeat, KeyAction::Up) => self.next_repeat = None,
            (_, KeyAction::Up) => {}
            (Key::Switch(_), _) | (_, KeyAction::Down) => self.press(key),
            _ if self.taps.is_empty() && self.can_take(key) => self.press(key),
            _ if self.taps.len() == MAX_WAITING_TAPS => return Err(TooManyTaps),
            _ => self.taps.push_back(key),
        }
        Ok(())
    }

    /// Whether pressing `key` now would lose neither it nor an earlier key.
    fn can_take(&self, key: Key) -> bool {
        !self.status.interrupts() || matches!(key, Key::Action(key) if !self.read && !self.status.pressed(key))
    }

    fn press(&mut self, key: Key) {
        match key {
            Key::Code(code) => (self.status.typed, self.status.character) = (true, code),
            // Assumed: there is nothing to repeat before the first key.
            Key::Repeat => self.status.typed |= self.status.character != 0,
            Key::Action(key) => self.status.actions[key as usize] = true,
            Key::Switch(number) => self.status.switches ^= KeyboardStatus::switch_bit(number),
        }
    }

    pub(crate) fn read(&mut self) -> KeyboardStatus {
        self.read = self.status.interrupts();
        self.status
    }

    pub(crate) fn clear_interrupt(&mut self, now: Time) {
        (self.status.typed, self.status.actions, self.read) = (false, [false; 4], false);
        if !self.taps.is_empty() {
            self.next_tap.get_or_insert(now + TAP_INTERVAL);
        }
    }

    pub(crate) fn forget_taps(&mut self) {
        (self.taps, self.next_tap) = (VecDeque::new(), None);
    }

    /// The console has lost its power, and no key works on.
    pub(crate) fn let_go(&mut self) {
        self.forget_taps();
        self.next_repeat = None;
    }

    /// When it next does something by itself.
    pub(crate) fn due(&self) -> Time {
        self.next_tap.unwrap_or(Time::NEVER).min(self.next_repeat.unwrap_or(Time::NEVER))
    }

    /// Does what is due at `time`.
    pub(crate) fn step(&mut self, time: Time) {
        if self.next_tap.take_if(|due| *due == time).is_some() {
            while !self.status.interrupts()
                && let Some(key) = self.taps.pop_front()
            {
                self.press(key);
            }
        } else {
            self.repeat(time);
        }
    }

    fn repeat(&mut self, time: Time) {
        self.next_repeat = Some(time + SLOW_PERIOD);
        self.press(Key::Repeat);
    }
}
