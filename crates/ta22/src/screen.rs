//! The card's main memory and submemory, and the screen memory made from them.

use std::ops::Range;

use crate::{Charset, ErrorCode};

/// How many lines the screen has, with the system line.
pub const LINES: usize = 12;
/// How many characters a line has.
pub const POSITIONS: usize = 40;

pub(crate) const SYSTEM_LINE: usize = LINES;
/// Assumed: the program has 17 places, as the data sheet and DIS's formula say, though DIS's text says 18.
pub(crate) const PROGRAM_PLACES: usize = 17;

const CELLS: usize = LINES * POSITIONS;
/// Lines 1 to 11.
const PICTURE: Range<usize> = 0..CELLS - POSITIONS;
const ERROR_MARK: Range<usize> = PICTURE.end + PROGRAM_PLACES..PICTURE.end + PROGRAM_PLACES + 3;
const ECHO: Range<usize> = ERROR_MARK.end..CELLS;

/// The address that strokes carry when no program's command wrote their character.
pub(crate) const NO_COMMAND: u32 = u32::MAX;

/// A place on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// From 1, at the top.
    pub line: u8,
    /// From 1, at the left.
    pub position: u8,
}

impl Place {
    /// The place at a line and position.
    pub const fn new(line: u8, position: u8) -> Self {
        Self { line, position }
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.line - 1) * POSITIONS + usize::from(self.position - 1)
    }
}

/// What one place of the screen holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// A byte of text.
    Code(u8),
    /// The echo of a selection key or a start key: `A` to `F`, `1` or `2`, in a box.
    Boxed(u8),
    /// The echo of the correction key: a dark C on a light ground.
    InverseC,
}

impl Cell {
    /// A space.
    pub const BLANK: Self = Self::Code(b' ');

    /// The code of the character, without its box or ground.
    pub const fn code(self) -> u8 {
        match self {
            Self::Code(code) | Self::Boxed(code) => code,
            Self::InverseC => b'C',
        }
    }
}

/// A cell, and the address of the command that wrote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) cell: Cell,
    pub(crate) counter: u32,
}

impl Entry {
    const BLANK: Self = Self::system(Cell::BLANK);

    pub(crate) const fn text(code: u8, counter: u32) -> Self {
        Self { cell: Cell::Code(code), counter }
    }

    const fn system(cell: Cell) -> Self {
        Self { cell, counter: NO_COMMAND }
    }
}

/// The three memories behind the picture, each with a cell for every place, line by line.
///
/// Assumed: the screen shows the submemory wherever DIS has written, and the main memory elsewhere. The sentence that
/// says where DIS writes is cut off, but DEL restores the picture from the main memory. PUT overwrites the screen
/// itself, so what is typed shows there too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    bsa: [Entry; CELLS],
    bsb: [Option<Entry>; CELLS],
    /// Where typing has overwritten what DIS wrote.
    typed_over: [bool; CELLS],
    pub(crate) bws: [Entry; CELLS],
    echoed: usize,
}

impl Screen {
    pub(crate) fn new() -> Self {
        let blank = [Entry::BLANK; CELLS];
        Self { bsa: blank, bsb: [None; CELLS], typed_over: [false; CELLS], bws: blank, echoed: 0 }
    }

    /// The main memory, BSA: what BBS, SEC, BCZ and PUT wrote, and the system's part of the system line.
    pub fn main_memory(&self) -> impl Iterator<Item = Cell> {
        self.bsa.iter().map(|entry| entry.cell)
    }

    /// The submemory, BSB: what DIS wrote, and neither DEL nor typing has removed.
    pub fn submemory(&self) -> impl Iterator<Item = Option<Cell>> {
        (0..CELLS).map(|index| self.overlay_at(index).map(|entry| entry.cell))
    }

    /// The screen memory, BWS, which the raster reads.
    pub fn screen_memory(&self) -> impl Iterator<Item = Cell> {
        self.bws.iter().map(|entry| entry.cell)
    }

    pub(crate) fn lines(&self, charset: Charset) -> [String; LINES] {
        let line = |entries: &[Entry]| entries.iter().map(|entry| charset.character(entry.cell.code())).collect();
        std::array::from_fn(|row| line(&self.bws[row * POSITIONS..][..POSITIONS]))
    }

    /// Writes to the main memory, and returns what was there.
    pub(crate) fn write(&mut self, place: Place, entry: Entry) -> Entry {
        let index = place.index();
        let before = std::mem::replace(&mut self.bsa[index], entry);
        self.transfer(index..index + 1);
        before
    }

    /// Says whether a place has been typed in. The correction key takes that back, and what DIS wrote shows again.
    pub(crate) fn set_typed_over(&mut self, place: Place, typed: bool) {
        let index = place.index();
        self.typed_over[index] = typed;
        self.transfer(index..index + 1);
    }

    /// Writes to the submemory, or with `None` takes away from it.
    pub(crate) fn overlay(&mut self, place: Place, entry: Option<Entry>) {
        let index = place.index();
        (self.bsb[index], self.typed_over[index]) = (entry, false);
        self.transfer(index..index + 1);
    }

    /// Clears lines 1 to 11.
    pub(crate) fn clear_picture(&mut self) {
        self.clear(PICTURE);
    }

    /// Clears all that a program can write.
    ///
    /// Assumed: the echo outlasts OPEN and CLOSE, since the system line is shown "independent of OPEN".
    pub(crate) fn clear_all(&mut self) {
        self.clear(0..ERROR_MARK.start);
    }

    /// Shows how the last command went.
    ///
    /// Assumed: the E stays until a command succeeds, and the error's two letters roll in among the keys.
    pub(crate) fn signal(&mut self, open: bool, error: Option<ErrorCode>) {
        let mark = match error {
            Some(_) => b"*E*",
            None if open => b"* *",
            None => b"   ",
        };
        self.bsa[ERROR_MARK].copy_from_slice(&mark.map(|code| Entry::system(Cell::Code(code))));
        self.transfer(ERROR_MARK);
        for letter in error.map_or("", ErrorCode::letters).bytes() {
            self.echo(Cell::Code(letter));
        }
    }

    /// Fills the last 20 places from the left, and then rolls them.
    ///
    /// Assumed: they roll within the main memory. The chapter has them pass through the submemory, which looks the same.
    pub(crate) fn echo(&mut self, cell: Cell) {
        if self.echoed == ECHO.len() {
            self.bsa[ECHO].rotate_left(1);
        } else {
            self.echoed += 1;
        }
        self.bsa[ECHO.start + self.echoed - 1] = Entry::system(cell);
        self.transfer(ECHO);
    }

    fn clear(&mut self, cells: Range<usize>) {
        self.bsa[cells.clone()].fill(Entry::BLANK);
        self.bsb[cells.clone()].fill(None);
        self.transfer(cells);
    }

    fn overlay_at(&self, index: usize) -> Option<Entry> {
        self.bsb[index].filter(|_| !self.typed_over[index])
    }

    fn transfer(&mut self, cells: Range<usize>) {
        for index in cells {
            self.bws[index] = self.overlay_at(index).unwrap_or(self.bsa[index]);
        }
    }
}
