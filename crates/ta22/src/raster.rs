//! The screen controller: from the screen memory to runs of lit dots. Where the beam is depends on the time alone.
//!
//! Assumed: all but the 50 Hz and the character's 2.1 × 4 mm. A frame is 200 scan lines of 100 µs, of which 180 are
//! seen, 0.4 mm apart. A character's cell is 15 of them high and 8 dots of 0.3 mm wide. Coordinates are tenths of a
//! millimetre from the lower left corner.

use std::ops::Range;

use beam::{Element, Kind, Level, Mark, Sink, Stroke, Time, Wants};

use crate::font::{self, Glyph};
use crate::screen::{Entry, NO_COMMAND};
use crate::{Cell, Charset, LINES, POSITIONS, Place, Screen};

/// How long one picture takes.
pub const FRAME: Time = Time::period(50);

pub(crate) const CONSOLE: u8 = 0;

const DOT: Time = Time::from_ns(250);
const DOTS_PER_CELL: usize = 8;
/// How long the beam takes to cross one character.
pub(crate) const CELL: Time = Time::from_ticks(DOT.ticks() * DOTS_PER_CELL as u64);
/// With the flyback.
const CELLS_PER_SCAN: u64 = 50;
const SCANS_PER_FRAME: u64 = FRAME.ticks() / CELL.ticks() / CELLS_PER_SCAN;
const SCANS_PER_LINE: usize = 15;
const VISIBLE_SCANS: usize = LINES * SCANS_PER_LINE;

const DOT_WIDTH: f32 = 3.0;
const SCAN_PITCH: f32 = 4.0;
const WIDTH: f32 = (POSITIONS * DOTS_PER_CELL) as f32 * DOT_WIDTH;
const HEIGHT: f32 = VISIBLE_SCANS as f32 * SCAN_PITCH;

/// Assumed: the cursor is lit for 20 frames in every 32, since no rate is given.
const BLINK_FRAMES: u64 = 32;
const LIT_FRAMES: u64 = 20;

/// How many cell times have begun before `time`.
pub(crate) fn cells_before(time: Time) -> u64 {
    time.ticks().div_ceil(CELL.ticks())
}

/// The height of the middle of a scan line.
fn height(scan: usize) -> f32 {
    HEIGHT - (scan as f32 + 0.5) * SCAN_PITCH
}

/// The left edge of a dot. The half dot puts the seven dots of a character in the middle of their cell.
fn left(column: usize, dot: u32) -> f32 {
    ((column * DOTS_PER_CELL) as f32 + dot as f32 + 0.5) * DOT_WIDTH
}

pub(crate) struct Raster<'a> {
    pub(crate) screen: &'a Screen,
    pub(crate) charset: Charset,
    pub(crate) cursor: Option<Place>,
    pub(crate) cursor_moved: Time,
    pub(crate) wants: Wants,
}

impl Raster<'_> {
    /// Sweeps over these cell times, counted from power-on.
    pub(crate) fn scan<S: Sink + ?Sized>(&self, cells: Range<u64>, sink: &mut S) {
        let mut count = cells.start / CELLS_PER_SCAN;
        while count * CELLS_PER_SCAN < cells.end {
            let (first, scan) = (count * CELLS_PER_SCAN, (count % SCANS_PER_FRAME) as usize);
            if cells.contains(&first) && (scan == 0 || scan == VISIBLE_SCANS) {
                sink.mark(CONSOLE, CELL * first, if scan == 0 { Mark::Refresh } else { Mark::Idle });
            }
            count += if scan >= VISIBLE_SCANS {
                SCANS_PER_FRAME - scan as u64
            } else if self.wants == Wants::NOTHING {
                (VISIBLE_SCANS - scan) as u64
            } else {
                for cell in cells.start.max(first)..cells.end.min(first + POSITIONS as u64 + 1) {
                    match (cell - first) as usize {
                        POSITIONS => self.fly_back(scan, CELL * cell, sink),
                        column => self.cross_cell(scan, column, CELL * cell, sink),
                    }
                }
                1
            };
        }
    }

    fn cross_cell<S: Sink + ?Sized>(&self, scan: usize, column: usize, start: Time, sink: &mut S) {
        let index = scan / SCANS_PER_LINE * POSITIONS + column;
        let Entry { cell, counter } = self.screen.bws[index];
        // The cell's first and last scan lines are dark.
        let Some(row) = (scan % SCANS_PER_LINE).checked_sub(1).filter(|&row| row < font::ROWS) else { return };
        let Some(glyph) = self.glyph(index, cell, start) else { return };
        if self.wants.has(Wants::DETAIL) && counter != NO_COMMAND && glyph[row] != 0 {
            sink.mark(CONSOLE, start, Mark::Fetch(counter));
        }
        if self.wants.has(Wants::ELEMENTS) && row == 0 && cell != Cell::BLANK {
            let baseline = HEIGHT - (scan + font::CAPITAL_ROWS) as f32 * SCAN_PITCH;
            let corner = [left(column, 0) as i32, baseline as i32];
            sink.element(&Element {
                console: CONSOLE,
                kind: Kind::Char,
                address: index as u32,
                start,
                from: corner,
                to: corner,
                level: Level::Normal,
                character: Some((cell.code(), 1.0)),
            });
        }
        if self.wants.has(Wants::STROKES) {
            for dots in font::runs(glyph[row]) {
                sink.stroke(&Stroke {
                    console: CONSOLE,
                    kind: Kind::Raster,
                    address: counter,
                    start: start + DOT * dots.start.into(),
                    duration: DOT * (dots.end - dots.start).into(),
                    from: [left(column, dots.start), height(scan)],
                    to: [left(column, dots.end), height(scan)],
                    intensity: 1.0,
                });
            }
        }
    }

    /// The cursor is its character blinking, or on a space a blinking rectangle.
    fn glyph(&self, index: usize, cell: Cell, time: Time) -> Option<&'static Glyph> {
        let is_cursor = self.cursor.is_some_and(|place| place.index() == index);
        if is_cursor && (time / FRAME - self.cursor_moved / FRAME) % BLINK_FRAMES >= LIT_FRAMES {
            return None;
        }
        match cell {
            Cell::BLANK => is_cursor.then(font::rectangle),
            _ => Some(font::glyph(cell, self.charset)),
        }
    }

    fn fly_back<S: Sink + ?Sized>(&self, scan: usize, start: Time, sink: &mut S) {
        if self.wants.has(Wants::DETAIL) {
            let next = (scan + 1) % VISIBLE_SCANS;
            let cells = CELLS_PER_SCAN - POSITIONS as u64;
            sink.stroke(&Stroke {
                console: CONSOLE,
                kind: Kind::Raster,
                address: NO_COMMAND,
                start,
                duration: if next == 0 { start.next_pulse(FRAME) - start } else { CELL * cells },
                from: [WIDTH, height(scan)],
                to: [0.0, height(next)],
                intensity: 0.0,
            });
        }
    }
}
