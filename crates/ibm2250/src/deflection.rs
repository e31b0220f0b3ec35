//! The X, Y position registers of the main deflection section.

use crate::{Absolute, Increment, Size};

/// The highest coordinate on the reference grid, and the mask of a register's ten bits.
const EDGE: u16 = 1023;
/// Assumed: one more bit on each axis records that the beam has left the grid. That gives the manual's limit of 1,023
/// units beyond the edge; further out, the beam comes back in at the other side.
const OFF_GRID: u16 = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    x: u16,
    y: u16,
}

impl Position {
    #[inline]
    pub(crate) const fn of(data: Absolute) -> Self {
        let [x, y] = data.raster_units();
        Self { x, y }
    }

    /// What the registers hold: off the grid, the wrap-around position.
    #[inline]
    pub(crate) const fn registers(self) -> [u16; 2] {
        [self.x & EDGE, self.y & EDGE]
    }

    #[inline]
    pub(crate) fn on_screen(self) -> [f32; 2] {
        [f32::from(self.x & EDGE), f32::from(self.y & EDGE)]
    }

    #[inline]
    pub(crate) const fn on_grid(self) -> bool {
        (self.x | self.y) & OFF_GRID == 0
    }

    #[inline]
    pub(crate) fn plus(self, by: Increment) -> Self {
        let add = |at: u16, d: i8| at.wrapping_add_signed(d.into()) & (OFF_GRID | EDGE);
        Self { x: add(self.x, by.dx), y: add(self.y, by.dy) }
    }

    /// The change on the axis that changes more, which sets the positioning time.
    #[inline]
    pub(crate) fn distance(self, to: Self) -> u16 {
        let ([x0, y0], [x1, y1]) = (self.registers(), to.registers());
        x0.abs_diff(x1).max(y0.abs_diff(y1))
    }

    /// The centre of the next character area, on a new line if this one is full.
    pub(crate) const fn next_character(self, size: Size) -> Self {
        let spacing = size.character_spacing();
        if (self.x & EDGE) + spacing > EDGE { self.next_line(size) } else { Self { x: self.x + spacing, ..self } }
    }

    /// The first character area of the next line, which after the lowest is the top one. Only graphic data brings the
    /// beam back to the grid.
    pub(crate) const fn next_line(self, size: Size) -> Self {
        let spacing = size.line_spacing();
        Self { x: self.x & OFF_GRID, y: if self.y & EDGE < spacing { self.y | EDGE } else { self.y - spacing } }
    }
}
