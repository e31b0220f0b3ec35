//! Builds a display list, and remembers where on the screen each element is that the gun can see.

use std::collections::BTreeMap;

use xds7580::ebcdic::{self, REPEAT_ABSOLUTE};
use xds7580::glyph::{HEIGHT, PITCH, WIDTH};
use xds7580::instruction::{Attributes, Character, Control, Intensity, Long, Size};

use super::{Point, plus, reach};

/// A line of up to this many short vectors is quicker than one long vector.
const MOST_PIECES: i32 = 4;

/// A finished list, which works at any address.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Picture {
    pub words: Vec<u32>,
    /// By a word's place in the list and LOC: where a hit on that element counts as being.
    pub targets: BTreeMap<(u32, u8), Point>,
}

/// A list in the making. The gun sees only what is drawn inside [`Self::target`], and [`Self::sensed_text`].
pub(super) struct List<'a> {
    picture: Picture,
    symbols: &'a BTreeMap<String, i64>,
    room: usize,
    /// Unknown after a character or a call.
    beam: Option<Point>,
    size: Size,
    intensity: Intensity,
    target: Option<Point>,
    pub blink: bool,
    /// Hides everything from the gun, so that only the raster finds it.
    pub inhibit_all: bool,
}

impl<'a> List<'a> {
    /// A list that may call `symbols`, and leaves out whatever does not fit in `room` words.
    pub(super) fn new(symbols: &'a BTreeMap<String, i64>, room: usize) -> Self {
        let (size, intensity) = (Size::Normal, Intensity::Normal);
        let first = Control { size: Some(size), intensity: Some(intensity), ..Control::default() };
        let picture = Picture { words: vec![first.encode()], ..Picture::default() };
        Self { picture, symbols, room, beam: None, size, intensity, target: None, blink: false, inhibit_all: false }
    }

    pub(super) fn finish(mut self, last: Control) -> Picture {
        self.picture.words.push(last.encode());
        self.picture
    }

    fn push(&mut self, words: &[u32]) {
        if self.picture.words.len() + words.len() < self.room {
            self.picture.words.extend(words);
        } else {
            self.room = 0;
        }
    }

    fn next_word(&self) -> u32 {
        self.picture.words.len() as u32
    }

    fn attributes(&self, sensed: bool) -> Attributes {
        Attributes { blink: self.blink, inhibit: self.inhibit_all || !sensed, intensify: true }
    }

    pub(super) fn bright(&mut self, bright: bool) {
        let intensity = if bright { Intensity::Bright } else { Intensity::Normal };
        if std::mem::replace(&mut self.intensity, intensity) != intensity {
            self.push(&[Control { intensity: Some(intensity), ..Control::default() }.encode()]);
        }
    }

    pub(super) fn size(&mut self, size: Size) {
        if std::mem::replace(&mut self.size, size) != size {
            self.push(&[Control { size: Some(size), ..Control::default() }.encode()]);
        }
    }

    /// A hit on any line or point that `draw` makes counts as being `at`.
    pub(super) fn target(&mut self, at: Point, draw: impl FnOnce(&mut Self)) {
        self.target = Some(at);
        draw(self);
        self.target = None;
    }

    fn lit(&mut self, long: Long) {
        if let Some(at) = self.target {
            self.picture.targets.insert((self.next_word(), 0), at);
        }
        self.push(&[Long { attributes: self.attributes(self.target.is_some()), ..long }.encode()]);
        self.beam = Some(long.xy);
    }

    fn move_to(&mut self, to: Point) {
        if self.beam != Some(to) {
            let short = self.beam.is_some_and(|beam| reach(beam, to) <= Long::SHORT_REACH);
            self.push(&[Long { short, ..Long::move_to(to) }.encode()]);
            self.beam = Some(to);
        }
    }

    pub(super) fn line(&mut self, points: &[Point]) {
        for piece in points.windows(2) {
            let (from, to) = (piece[0], piece[1]);
            self.move_to(from);
            let pieces = (reach(from, to) + Long::SHORT_REACH - 1) / Long::SHORT_REACH;
            if pieces > MOST_PIECES {
                self.lit(Long::line(to));
            } else {
                (1..=pieces).for_each(|n| self.lit(Long { short: true, ..Long::line(between(from, to, n, pieces)) }));
            }
        }
    }

    pub(super) fn rectangle(&mut self, [left, bottom]: Point, [right, top]: Point) {
        self.line(&[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]);
    }

    pub(super) fn point(&mut self, at: Point) {
        self.lit(Long::point(at));
    }

    /// Calls the subroutine `name` with the beam at `at`.
    pub(super) fn call(&mut self, name: &str, at: Point) {
        self.move_to(at);
        self.push(&[Control::call(self.symbols[name] as u32).encode()]);
        self.beam = None;
    }

    /// How wide `text` is at the present size.
    pub(super) fn width(&self, text: &str) -> i32 {
        (text.chars().count() as i32 * PITCH - (PITCH - WIDTH)) * self.size.scale()
    }

    /// Where `text` begins if the middle of its base line is `at`.
    pub(super) fn centre(&self, at: Point, text: &str) -> Point {
        plus(at, [-self.width(text) / 2, 0])
    }

    pub(super) fn text(&mut self, at: Point, text: &str) {
        self.characters(at, text, false);
    }

    /// A hit on a character counts as being in its middle.
    pub(super) fn sensed_text(&mut self, at: Point, text: &str) {
        let (first, scale) = (self.next_word() + 1, self.size.scale());
        for index in 0..text.chars().count() as u32 {
            let middle = plus(at, [(index as i32 * PITCH + WIDTH / 2) * scale, HEIGHT / 2 * scale]);
            self.picture.targets.insert((first + index / 4, (index % 4) as u8), middle);
        }
        self.characters(at, text, true);
    }

    fn characters(&mut self, at: Point, text: &str, sensed: bool) {
        if text.is_empty() {
            return;
        }
        let start = Character { code: REPEAT_ABSOLUTE, attributes: self.attributes(sensed), xy: at };
        let codes = text.chars().map(|character| ebcdic::encode(character).unwrap_or(ebcdic::SPACE));
        let codes: Vec<u8> = codes.chain([REPEAT_ABSOLUTE; 4]).collect();
        let tabular = codes.as_chunks().0.iter().copied().map(u32::from_be_bytes);
        self.push(&[start.encode()].into_iter().chain(tabular).collect::<Vec<_>>());
        self.beam = None;
    }
}

/// The point `n` `parts` of the way.
pub(super) fn between(from: Point, to: Point, n: i32, parts: i32) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * n / parts)
}
