//! The whole device: card, keyboard and screen on one clock.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use beam::{KeyAction, Mark, Sink, Time, Wants};

use crate::card::Card;
use crate::keyboard::Keyboard;
use crate::memory::Memory;
use crate::raster::{self, CONSOLE, Raster};
use crate::screen::NO_COMMAND;
use crate::{Area, Channel, Charset, ErrorCode, Key, LINES, OutsideUserArea, Place, Screen, Selection, Space, Status};

/// How many events, and how many commands' marks, are kept for an embedder that does not come for them.
const BACKLOG: usize = 4096;

/// How a display is installed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The size of the user area in each memory, brought within [`Config::USER_BYTES`].
    pub user_bytes: usize,
    /// The character generator.
    pub charset: Charset,
}

impl Config {
    /// From two registers to all that two bytes can address.
    pub const USER_BYTES: RangeInclusive<usize> = 16..=65536;
}

impl Default for Config {
    fn default() -> Self {
        Self { user_bytes: 16384, charset: Charset::default() }
    }
}

/// Something that the basic machine is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A start key ended a PUT, with these markers.
    Done(Status),
}

/// A TA 22 Display, with the basic machine's user areas and keyboards. Its programs use it as a [`Channel`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Display {
    now: Time,
    charset: Charset,
    card: Card,
    keyboard: Keyboard,
    error: Option<ErrorCode>,
    /// When the cursor last moved. It blinks from then, so that it is lit while one types.
    cursor_moved: Time,
    events: VecDeque<(Time, Event)>,
    /// The addresses of the commands given since the raster last moved on.
    fetched: Vec<u32>,
    counts_from_past_the_end: bool,
}

impl Default for Display {
    fn default() -> Self {
        Self::new(Config::default())
    }
}

impl Display {
    /// A display just switched on, with zeros in both memories.
    pub fn new(config: Config) -> Self {
        let user_bytes = config.user_bytes.clamp(*Config::USER_BYTES.start(), *Config::USER_BYTES.end());
        Self {
            now: Time::ZERO,
            charset: config.charset,
            card: Card::new(Memory::new(user_bytes)),
            keyboard: Keyboard::default(),
            error: None,
            cursor_moved: Time::ZERO,
            events: VecDeque::new(),
            fetched: Vec::new(),
            counts_from_past_the_end: false,
        }
    }

    /// Scans the screen until `end`.
    pub fn run_until<S: Sink + ?Sized>(&mut self, end: Time, sink: &mut S) {
        let wants = sink.wants(CONSOLE);
        while let Some((time, key)) = self.keyboard.repeat_before(end) {
            self.scan(time, wants, sink);
            self.strike(key);
        }
        self.scan(end, wants, sink);
    }

    /// Works a key. It reaches the FIFO and the system line at once.
    pub fn key(&mut self, key: Key, action: KeyAction) {
        let struck = self.keyboard.act(key, action, self.now);
        self.strike(struck);
    }

    /// The keys that a typist would strike to take the last character away. Key A alone only moves the cursor.
    pub fn keys_to_rub_out(&self) -> Vec<Key> {
        let left = Key::Select(Selection::A);
        match (self.card.waiting_put(), self.keyboard.fifo.back()) {
            (Some(put), _) => put.keys_to_rub_out(&self.card.screen),
            (None, Some(Key::Character(_))) => vec![left, Key::Character(b' '), left],
            (None, _) => vec![left],
        }
    }

    /// Resets the card and empties the FIFO, as the TRAP interrupt does. The user areas are kept.
    pub fn reset(&mut self) {
        self.card = Card::new(self.card.memory.clone());
        self.keyboard = Keyboard::default();
        self.error = None;
    }

    /// Takes the events so far, oldest first.
    pub fn drain_events(&mut self) -> impl Iterator<Item = (Time, Event)> {
        self.events.drain(..)
    }

    /// Changes the character generator.
    pub fn set_charset(&mut self, charset: Charset) {
        self.charset = charset;
    }

    /// Has the cursor keys count from one past a full image memory, and not from the cursor. That is against the manual,
    /// and only for recordings that were made so.
    #[doc(hidden)]
    pub fn count_from_past_the_end(&mut self, on: bool) {
        self.counts_from_past_the_end = on;
    }

    /// The character generator.
    pub fn charset(&self) -> Charset {
        self.charset
    }

    /// The screen as text, 40 characters a line. Boxed and inverse keys are their plain letters.
    pub fn lines(&self) -> [String; LINES] {
        self.card.screen.lines(self.charset)
    }

    /// The card's memories.
    pub fn screen(&self) -> &Screen {
        &self.card.screen
    }

    /// Where the cursor is. There is none from OPEN until SEC or PUT.
    pub fn cursor(&self) -> Option<Place> {
        self.card.cursor
    }

    /// While the OPEN marker is set, the communication area's address and what the card last read there.
    pub fn communication_area(&self) -> Option<(usize, Area)> {
        self.card.open.map(|open| (open.address, open.area))
    }

    /// Why the last command failed, if it did. The error lamp is lit meanwhile.
    pub fn error(&self) -> Option<ErrorCode> {
        self.error
    }

    /// The keys that nothing has read yet, oldest first.
    pub fn fifo(&self) -> impl ExactSizeIterator<Item = Key> {
        self.keyboard.fifo.iter().copied()
    }

    /// A whole user area.
    pub fn memory(&self, space: Space) -> &[u8] {
        self.card.memory.all(space)
    }

    fn scan<S: Sink + ?Sized>(&mut self, end: Time, wants: Wants, sink: &mut S) {
        let cells = raster::cells_before(self.now)..raster::cells_before(end);
        self.now = self.now.max(end);
        if cells.is_empty() {
            return;
        }
        for address in self.fetched.drain(..).filter(|_| wants.has(Wants::DETAIL)) {
            sink.mark(CONSOLE, raster::CELL * cells.start, Mark::Fetch(address));
        }
        let Self { card, charset, cursor_moved, .. } = self;
        Raster { screen: &card.screen, charset: *charset, cursor: card.cursor, cursor_moved: *cursor_moved, wants }
            .scan(cells, sink);
    }

    fn strike(&mut self, key: Option<Key>) {
        let Some(key) = key else { return };
        let keys: &[Key] = if key == Key::DoubleZero { &[Key::Character(b'0'); 2] } else { &[key] };
        for (&key, echo) in keys.iter().filter_map(|key| Some((key, key.echo()?))) {
            self.keyboard.push(key);
            self.card.screen.echo(echo);
        }
        self.feed_put();
    }

    /// A waiting PUT empties the FIFO up to its start key. What follows is for the next.
    fn feed_put(&mut self) {
        while self.card.status().busy
            && let Some(key) = self.keyboard.fifo.pop_front()
        {
            self.card.input(key, self.counts_from_past_the_end);
            self.cursor_moved = self.now;
            if !self.card.status().busy {
                if self.events.len() == BACKLOG {
                    self.events.pop_front();
                }
                self.events.push_back((self.now, Event::Done(self.card.status())));
            }
        }
    }
}

impl Channel for Display {
    fn now(&self) -> Time {
        self.now
    }

    fn execute(&mut self, command: &[u8], counter: Option<u32>) -> Result<(), ErrorCode> {
        if self.fetched.len() < BACKLOG {
            self.fetched.extend(counter);
        }
        let cursor = self.card.cursor;
        let result = self.card.execute(command, counter.unwrap_or(NO_COMMAND));
        self.error = result.err();
        if self.card.cursor != cursor {
            self.cursor_moved = self.now;
        }
        self.feed_put();
        result
    }

    fn status(&self) -> Status {
        self.card.status()
    }

    fn read_memory(&self, space: Space, address: usize, count: usize) -> Result<&[u8], OutsideUserArea> {
        self.card.memory.read(space, address, count)
    }

    fn write_memory(&mut self, space: Space, address: usize, data: &[u8]) -> Result<(), OutsideUserArea> {
        self.card.memory.write(space, address, data)
    }

    fn read_key(&mut self) -> Option<Key> {
        self.keyboard.fifo.pop_front()
    }
}
