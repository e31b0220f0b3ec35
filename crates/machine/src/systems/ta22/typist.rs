//! A patient typist, who is no part of the hardware: what a present-day Backspace and Tab do, with the TA 22's keys.

use std::collections::VecDeque;

use beam::{KeyAction, Time};
use ta22::{Channel, Display, Key};

/// The typist looks at the screen this long after the last key, by when a program has answered that.
const GLANCE: Time = Time::from_ms(25);
const MOST_WAITING: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum Wish {
    Key(Key, KeyAction),
    /// Takes the last character away.
    Rubout,
    /// Start key 1, but only to end a PUT, so that it never answers a question.
    Tab,
}

#[derive(Clone, Default)]
pub(super) struct Typist {
    waiting: VecDeque<Wish>,
    ready: Time,
}

impl Typist {
    /// A key goes at once, unless something is before it.
    pub(super) fn ask(&mut self, wish: Wish, display: &mut Display) {
        if self.waiting.len() < MOST_WAITING {
            self.waiting.push_back(wish);
        }
        self.work(display);
    }

    /// When there is next something to do.
    pub(super) fn wake(&self) -> Time {
        if self.waiting.is_empty() { Time::NEVER } else { self.ready }
    }

    pub(super) fn work(&mut self, display: &mut Display) {
        let now = display.now();
        while let Some(wish) = self.waiting.pop_front_if(|wish| matches!(wish, Wish::Key(..)) || now >= self.ready) {
            match wish {
                Wish::Key(key, action) => display.key(key, action),
                Wish::Rubout => display.keys_to_rub_out().into_iter().for_each(|key| display.key(key, KeyAction::Tap)),
                Wish::Tab if display.status().busy => display.key(Key::Start1, KeyAction::Tap),
                Wish::Tab => {}
            }
            self.ready = now + GLANCE;
        }
    }
}
