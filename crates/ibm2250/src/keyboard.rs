//! The alphameric keyboard and the programmed function keyboard.
//!
//! Each holds one key at a time, and is locked until that key has been dealt with. Before each stands a queue of taps:
//! a patient typist, who is no part of the hardware.

use std::collections::VecDeque;

use beam::KeyAction;

use crate::{ManualInput, charset};

/// How many taps may wait for each keyboard. More are lost.
pub const MAX_TAPS: usize = 4096;

/// A key, or a chord of keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// A character key or the space bar, by its code. See [`Key::character`].
    Character(u8),
    /// ALT and NULL.
    Null,
    /// ALT and END.
    End,
    /// ALT and CANCEL.
    Cancel,
    /// Moves the cursor to the next unprotected area.
    Jump,
    /// Moves the cursor forward.
    Advance,
    /// Moves the cursor back.
    Backspace,
    /// While held, repeats the other key that is held.
    Continuous,
    /// SHIFT and ALT.
    Unlock,
    /// No key of the hardware: the typist looks at the cursor, and takes the last character away with BACKSPACE and
    /// the space bar.
    Rubout,
    /// A programmed function key, 0 to 31.
    Function(u8),
}

impl Key {
    /// The key for a character. Letters give capitals, shifted or not.
    pub fn character(character: char) -> Option<Self> {
        charset::encode(character.to_ascii_uppercase()).map(Self::Character)
    }

    /// The byte that it stores.
    pub(crate) fn code(self) -> Option<u8> {
        match self {
            Self::Character(code) => Some(code),
            Self::Null => Some(charset::NULL),
            _ => None,
        }
    }

    fn repeats(self) -> bool {
        matches!(self, Self::Character(_) | Self::Null | Self::Advance | Self::Backspace)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    alphameric_taps: VecDeque<Key>,
    function_taps: VecDeque<u8>,
    held: Option<Key>,
    pub(crate) continuous: bool,
    /// The key that waits for regeneration to reach the cursor.
    pub(crate) at_cursor: Option<Key>,
    /// A whole cycle has found no place for its character.
    pub(crate) jammed: bool,
    /// The keys that wait for Read Manual Input, oldest first: at most one from each keyboard.
    for_host: VecDeque<ManualInput>,
    /// How many of those, the newest, have not had their Attention yet.
    unannounced: usize,
}

fn is_function(input: &ManualInput) -> bool {
    matches!(input, ManualInput::Function { .. })
}

impl Keys {
    pub(crate) fn press(&mut self, key: Key, action: KeyAction) {
        match (key, action) {
            (Key::Continuous, KeyAction::Tap) => {}
            (Key::Continuous, _) => self.continuous = action == KeyAction::Down,
            (_, KeyAction::Up) => self.held = self.held.filter(|&held| held != key),
            (Key::Function(number), _) if number < 32 && self.function_taps.len() < MAX_TAPS => {
                self.function_taps.push_back(number);
            }
            (Key::Function(_), _) => {}
            (_, _) => {
                if action == KeyAction::Down {
                    self.held = Some(key);
                }
                // The way out of a full queue must always fit.
                if key == Key::Unlock {
                    self.alphameric_taps.truncate(MAX_TAPS - 1);
                }
                if self.alphameric_taps.len() < MAX_TAPS {
                    self.alphameric_taps.push_back(key);
                }
                self.unlock_if_asked();
            }
        }
    }

    /// Forgets every key but those that fingers still hold.
    pub(crate) fn reset(&mut self) {
        *self = Self { held: self.held, continuous: self.continuous, ..Self::default() };
    }

    /// Whether the alphameric keyboard will stay locked until the operator or the host does something.
    pub(crate) fn alphameric_locked(&self) -> bool {
        self.jammed || !self.for_host.iter().all(is_function)
    }

    pub(crate) fn function_locked(&self) -> bool {
        self.for_host.iter().any(is_function)
    }

    /// SHIFT and ALT work on a locked keyboard, and what was typed on it meanwhile has no effect.
    ///
    /// Assumed: so does JUMP when a character has found no place, since the manual names it as the way out of a
    /// protected area.
    fn unlock_if_asked(&mut self) {
        if !self.alphameric_locked() {
            return;
        }
        let frees = |&key: &Key| key == Key::Unlock || (key == Key::Jump && self.jammed);
        let Some(place) = self.alphameric_taps.iter().position(frees) else { return };
        self.alphameric_taps.drain(..place);
        self.alphameric_taps.pop_front_if(|key| *key == Key::Unlock);
        self.release();
        if let Some(index) = self.for_host.iter().position(|input| !is_function(input)) {
            self.unannounced -= usize::from(index + self.unannounced >= self.for_host.len());
            self.for_host.remove(index);
        }
    }

    /// While regeneration is stopped, a key that waits for it locks the keyboard too.
    pub(crate) fn unlock_if_waiting_in_vain(&mut self) {
        if self.at_cursor.is_some()
            && let Some(place) = self.alphameric_taps.iter().position(|&key| key == Key::Unlock)
        {
            self.alphameric_taps.drain(..=place);
            self.release();
        }
    }

    /// Puts taps before those that wait.
    pub(crate) fn type_first(&mut self, keys: Vec<Key>) {
        keys.into_iter().rev().for_each(|key| self.alphameric_taps.push_front(key));
    }

    /// The key at the cursor has been dealt with.
    pub(crate) fn release(&mut self) {
        (self.at_cursor, self.jammed) = (None, false);
    }

    /// A cycle has ended without the key having any effect. A character locks the keyboard; the cursor keys don't.
    pub(crate) fn refuse(&mut self) {
        self.at_cursor = self.at_cursor.filter(|key| key.code().is_some());
        self.jammed = self.at_cursor.is_some();
    }

    /// The 2840 asks each keyboard for a key.
    pub(crate) fn interrogate(&mut self, overlay: u8) {
        self.unlock_if_asked();
        if self.at_cursor.is_none() && !self.alphameric_locked() {
            let repeated = self.held.filter(|key| self.continuous && key.repeats());
            match self.alphameric_taps.pop_front().or(repeated) {
                Some(Key::End) => self.ask_for_host(ManualInput::End),
                Some(Key::Cancel) => self.ask_for_host(ManualInput::Cancel),
                Some(Key::Unlock) => {}
                key => self.at_cursor = key,
            }
        }
        if !self.function_locked()
            && let Some(key) = self.function_taps.pop_front()
        {
            self.ask_for_host(ManualInput::Function { key, overlay });
        }
    }

    fn ask_for_host(&mut self, input: ManualInput) {
        self.for_host.push_back(input);
        self.unannounced += 1;
    }

    pub(crate) fn wants_attention(&self) -> bool {
        self.unannounced > 0
    }

    pub(crate) fn take_attention(&mut self) -> bool {
        let wanted = self.wants_attention();
        self.unannounced -= usize::from(wanted);
        wanted
    }

    /// Read Manual Input. It also resets an alphameric keyboard that a character has locked.
    pub(crate) fn read(&mut self) -> Option<ManualInput> {
        let input = self.for_host.pop_front();
        self.unannounced = self.unannounced.min(self.for_host.len());
        if self.jammed {
            self.alphameric_taps.clear();
        }
        if self.jammed || input.is_none() {
            self.release();
        }
        input
    }
}
