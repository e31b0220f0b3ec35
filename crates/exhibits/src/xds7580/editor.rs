//! The character-table editor. It changes the table in memory, so every character on the screen follows at once.

use machine::{Error, Legend, SetWork, Work};
use xds7580::direct::{ActionKey, GunMode, KeyboardStatus};
use xds7580::ebcdic;
use xds7580::glyph::{Glyph, PITCH, STANDARD_TABLE};
use xds7580::instruction::Size;

use super::alphabet::{Alphabet, SAMPLE_LENGTH, Table};
use super::list::{List, between};
use super::monitor::{Hit, Program, Sigma};
use super::{Point, passes, plus, reach};
use crate::history::History;
use crate::work_file::WorkFile;

// The table's entries 1 to 63, at double size.
const TABLE: Point = [140, 936];
const COLUMNS: usize = 21;
const ROW_PITCH: i32 = 64;

// The chosen glyph, enlarged.
const CELL: Point = [200, 236];
const SCALE: f32 = 26.0;
/// How far from a stroke or a curve the gun may be.
const TOLERANCE: i32 = 44;

const SAMPLE: Point = [224, 70];
const OWN_SAMPLE: &str = "QUICK ROBOTS 123";

// Function switches.
const UNDO: u8 = 1;
const REDO: u8 = 2;

/// The seven bits that make a curve. Each has a handle outside the cell: a quarter circle about this centre, facing
/// the way that its curve does.
const CURVES: [(u8, Point, Point); 7] = [
    (14, [-14, 482], [-1, 1]),
    (19, [326, 482], [1, 1]),
    (9, [-14, -14], [-1, -1]),
    (3, [326, -14], [1, -1]),
    (16, [-34, 280], [-1, -1]),
    (21, [346, 280], [1, -1]),
    (5, [346, 188], [1, 1]),
];
const QUARTER_CIRCLE: [Point; 5] = [[34, 0], [31, 13], [24, 24], [13, 31], [0, 34]];
/// Each half of the middle bar has a straight bit and a curved one.
const BARS: [(u8, u8); 2] = [(11, 16), (6, 21)];
/// The Secondary Controller's format flag, alone.
const BLANK: u32 = 1 << 23;

#[derive(Clone)]
pub(super) struct Editor {
    /// As last read from memory, with its address.
    table: Table,
    address: u32,
    /// The table was taken up, and is not in memory yet.
    unstored: bool,
    history: History<Table>,
    chosen: usize,
    sample: String,
    /// The sample is still ours, so typing replaces it.
    untouched: bool,
}

impl Default for Editor {
    fn default() -> Self {
        let (history, sample) = (History::default(), OWN_SAMPLE.to_owned());
        Self { table: STANDARD_TABLE, address: 0, unstored: false, history, chosen: 18, sample, untouched: true }
    }
}

fn character(index: usize) -> char {
    ebcdic::decode(ebcdic::from_table_index(index)).unwrap_or(' ')
}

/// The lower left corner of an entry of the table on the screen.
fn corner(index: usize) -> Point {
    plus(TABLE, [((index - 1) % COLUMNS) as i32 * 2 * PITCH, -(((index - 1) / COLUMNS) as i32) * ROW_PITCH])
}

fn enlarged(points: &[[f32; 2]]) -> Vec<Point> {
    points.iter().map(|point| plus(CELL, point.map(|axis| (axis * SCALE).round() as i32))).collect()
}

/// The straight strokes, each with its bit and ends.
fn skeleton() -> impl Iterator<Item = (u8, Vec<Point>)> {
    let straight = CURVES.iter().fold(u32::MAX, |word, &(bit, ..)| word & !(1 << bit));
    Glyph(straight).strokes().map(|stroke| (stroke.bit, enlarged(stroke.points())))
}

fn handles() -> impl Iterator<Item = (u8, Vec<Point>)> {
    CURVES.into_iter().map(|(bit, centre, [right, up])| {
        (bit, QUARTER_CIRCLE.iter().map(|[x, y]| plus(plus(CELL, centre), [x * right, y * up])).collect())
    })
}

/// `glyph` with no curves.
fn squared(glyph: u32) -> u32 {
    let bars = BARS.iter().filter(|(_, curved)| Glyph(glyph).has(*curved));
    let straightened = bars.fold(glyph, |word, (straight, _)| word | 1 << straight);
    CURVES.iter().fold(straightened, |word, (bit, ..)| word & !(1 << bit))
}

impl Editor {
    fn glyph(&self) -> Glyph {
        Glyph(self.table[self.chosen])
    }

    /// The bit that lights the place of straight stroke `bit`, or would.
    fn lighter(&self, bit: u8) -> u8 {
        let curved = BARS.iter().find(|bar| bar.0 == bit && !self.glyph().has(bit) && self.glyph().has(bar.1));
        curved.map_or(bit, |bar| bar.1)
    }

    fn bit_at(&self, at: Point) -> Option<u8> {
        let parts: Vec<_> = skeleton().map(|(bit, line)| (self.lighter(bit), line)).chain(handles()).collect();
        (1..=TOLERANCE).find_map(|radius| parts.iter().find(|(_, line)| passes(line, at, radius)).map(|part| part.0))
    }

    /// Other consoles and the link may have changed the table.
    fn read_table(&mut self, sigma: &mut Sigma) {
        self.address = sigma.installed.lowest_address();
        if std::mem::take(&mut self.unstored) {
            sigma.store(self.address, &self.table);
        }
        let mut table = self.table;
        if sigma.channel.read_memory(self.address, &mut table).is_ok() {
            self.table = table;
        }
    }

    fn edit(&mut self, sigma: &mut Sigma, change: impl FnOnce(&mut Table, usize)) {
        self.read_table(sigma);
        let before = self.table;
        change(&mut self.table, self.chosen);
        if self.table != before {
            self.history.remember(before);
        }
        sigma.store(self.address, &self.table);
    }

    fn draw_cell(&self, list: &mut List) {
        let glyph = self.glyph();
        list.bright(true);
        for stroke in glyph.strokes() {
            let line = enlarged(stroke.points());
            list.target(between(line[0], line[line.len() - 1], 1, 2), |list| list.line(&line));
        }
        for (_, curve) in handles().filter(|(bit, _)| glyph.has(*bit)) {
            list.target(curve[2], |list| list.line(&curve));
        }
        list.bright(false);
        for (_, line) in skeleton().filter(|(bit, _)| !glyph.has(self.lighter(*bit))) {
            let parts = reach(line[0], line[1]) / 26;
            (1..parts).for_each(|n| list.point(between(line[0], line[1], n, parts)));
        }
        for (_, curve) in handles().filter(|(bit, _)| !glyph.has(*bit)) {
            curve.into_iter().for_each(|dot| list.point(dot));
        }
    }
}

impl Program for Editor {
    const SOURCE: (&str, &str) = ("editor.s", include_str!("editor.s"));
    const GUN: GunMode = GunMode::SingleHit;
    const LEGENDS: &[(&str, Legend)] = &[
        ("INT1", Legend::new("Clear glyph")),
        ("INT2", Legend::new("Restore glyph")),
        ("STORE", Legend::new("Square all")),
        ("RESET", Legend::new("Restore all")),
        ("FS1", Legend::new("Undo").with_shortcut("Control+z")),
        ("FS2", Legend::new("Redo").with_shortcut("Control+y")),
    ];

    fn hit(&mut self, Hit { at, .. }: Hit, sigma: &mut Sigma) {
        let distance = |index: &usize| reach(plus(corner(*index), [12, 18]), at);
        if let Some(index) = (1..64).filter(|index| distance(index) <= ROW_PITCH / 2).min_by_key(distance) {
            self.chosen = index;
        } else if let Some(bit) = self.bit_at(at) {
            self.edit(sigma, |table, chosen| table[chosen] ^= 1 << bit);
        }
    }

    fn typed(&mut self, code: u8) {
        let step = |by: usize| (self.chosen - 1 + by) % 63 + 1;
        match (code, ebcdic::decode(code)) {
            (ebcdic::RIGHT, _) => self.chosen = step(1),
            (ebcdic::LEFT, _) => self.chosen = step(63 - 1),
            (ebcdic::DOWN, _) => self.chosen = step(COLUMNS),
            (ebcdic::UP, _) => self.chosen = step(63 - COLUMNS),
            (ebcdic::HOME, _) => self.chosen = 1,
            (ebcdic::BACKSPACE, _) => {
                self.sample.pop();
                self.untouched = false;
            }
            (_, None) => self.sample.clear(),
            (_, Some(character)) => {
                if std::mem::take(&mut self.untouched) {
                    self.sample.clear();
                }
                if self.sample.chars().count() == SAMPLE_LENGTH {
                    self.sample.remove(0);
                }
                self.sample.push(character);
                self.chosen = Some(ebcdic::table_index(code)).filter(|&index| index > 0).unwrap_or(self.chosen);
            }
        }
    }

    fn action(&mut self, key: ActionKey, sigma: &mut Sigma) {
        self.edit(sigma, |table, chosen| match key {
            ActionKey::Int1 => table[chosen] = BLANK,
            ActionKey::Int2 => table[chosen] = STANDARD_TABLE[chosen],
            ActionKey::Store => *table = table.map(squared),
            ActionKey::Reset => *table = STANDARD_TABLE,
        });
    }

    fn tick(&mut self, _switches: KeyboardStatus, sigma: &mut Sigma) {
        self.read_table(sigma);
    }

    fn draw(&self, list: &mut List) {
        list.size(Size::Double);
        for first in (1..64).step_by(COLUMNS) {
            list.sensed_text(corner(first), &(first..first + COLUMNS).map(character).collect::<String>());
        }
        list.text(SAMPLE, &self.sample);
        let cursor = plus(SAMPLE, [self.sample.chars().count() as i32 * 2 * PITCH, -6]);
        list.blink = true;
        list.line(&[cursor, plus(cursor, [24, 0])]);
        list.blink = false;
        list.text([680, 330], &format!("{:06X}", self.glyph().0 & 0xFF_FFFF));
        for (size, x) in [(Size::Double, 782), (Size::Quadruple, 680), (Size::Normal, 860)] {
            list.size(size);
            list.text([x, 520], &character(self.chosen).to_string());
        }
        list.text([680, 390], &format!("WORD {:02X}", self.chosen));
        list.bright(true);
        list.call("CHOSEN", corner(self.chosen));
        self.draw_cell(list);
    }

    fn thrown(&mut self, switch: u8, sigma: &mut Sigma) {
        let travel = match switch {
            UNDO => History::undo,
            REDO => History::redo,
            _ => return,
        };
        if travel(&mut self.history, &mut self.table) {
            sigma.store(self.address, &self.table);
        }
    }

    fn work(&self) -> Work {
        Alphabet { table: self.table.to_vec(), sample: self.sample.clone() }.into_work()
    }

    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), Error> {
        let Alphabet { table, sample } = Alphabet::read(&work.text)?;
        (self.untouched, self.sample) = (sample == OWN_SAMPLE, sample);
        match work.afresh {
            // All consoles show one table. The first is always there, and so has the newest.
            true if console > 0 => return Ok(()),
            true => self.history = History::default(),
            false => self.history.remember(self.table),
        }
        self.table.copy_from_slice(&table);
        self.unstored = true;
        Ok(())
    }
}
