//! The light that the faceplate scatters: two Gaussian blurs, on a coarse grid of cells.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use rayon::prelude::*;

use super::kernels::{LANES, Scattered, accumulate};
use super::plane::Plane;
use crate::Tube;
use crate::optics::Optics;

/// The blur reaches at most this many cells, as on the page.
const RADIUS: usize = 16;
/// The side of a cell in a picture of the default size.
const USUAL_CELL: usize = 4;
/// Weights below this part of the greatest are left out.
const NEGLIGIBLE: f32 = 1e-3;

#[derive(Clone, Debug)]
struct Grid {
    /// Pixels in a cell's side.
    cell: usize,
    /// Cells in a row: a multiple of `LANES`.
    columns: usize,
    /// Each halo's weights from left to right.
    bells: [Vec<f32>; 2],
    /// The same from top to bottom, times the halo's share.
    shared_bells: [Vec<f32>; 2],
}

impl Grid {
    /// A row of cells holds, one after the other, the flash's two halos and the afterglow's.
    fn row_length(&self) -> usize {
        4 * self.columns
    }

    fn part(&self, layer: usize, halo: usize) -> std::ops::Range<usize> {
        let start = (2 * layer + halo) * self.columns;
        start..start + self.columns
    }
}

pub(super) struct Halo {
    grid: Grid,
    /// Rows of cells, blurred from side to side.
    cells: Plane,
}

impl Halo {
    /// For a screen of `rows` rows of pixels, a whole number of cells.
    pub(super) fn new(tube: &Tube, optics: &Optics, rows: usize) -> Self {
        let grid = Grid {
            cell: optics.cell,
            columns: (optics.width.div_ceil(optics.cell) + 1).next_multiple_of(LANES),
            bells: optics.spreads.map(bell),
            shared_bells: [0, 1]
                .map(|halo| bell(optics.spreads[halo]).iter().map(|weight| weight * tube.halo[halo].share).collect()),
        };
        Self { cells: Plane::zeros(rows / grid.cell * grid.row_length()), grid }
    }

    /// The cells of each band of so many rows of pixels.
    pub(super) fn bands(&mut self, rows: usize) -> impl IndexedParallelIterator<Item = Cells<'_>> {
        let grid = &self.grid;
        self.cells.par_chunks_mut(rows / grid.cell * grid.row_length()).map(move |cells| Cells { grid, cells })
    }

    /// The halo of the rows of pixels from `top` on, each `stride` long.
    pub(super) fn rows(&self, level: Level, top: usize, stride: usize) -> Rows<'_> {
        let row = || [(); 2].map(|()| Plane::zeros(stride.max(self.grid.columns * self.grid.cell) + LANES));
        let mut rows =
            Rows { halo: self, level, next: (top / self.grid.cell).saturating_sub(1), above: row(), below: row() };
        rows.descend();
        if top == 0 {
            rows.above.iter_mut().zip(&rows.below).for_each(|(above, below)| above.copy_from_slice(below));
        }
        rows
    }
}

fn bell(spread: f32) -> Vec<f32> {
    let weights = (0..=2 * RADIUS).map(|index| (-0.5 * ((index as f32 - RADIUS as f32) / spread).powi(2)).exp());
    let weights: Vec<f32> = weights.filter(|&weight| weight > NEGLIGIBLE).collect();
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// One band's cells.
pub(super) struct Cells<'a> {
    grid: &'a Grid,
    cells: &'a mut [f32],
}

impl Cells<'_> {
    /// Takes the mean of the band's flash and afterglow in each cell, and blurs it from side to side.
    pub(super) fn gather(self, level: Level, light: &[Plane; 2], stride: usize) {
        let Self { grid, cells } = self;
        let (mut sums, evenly) = (Plane::zeros(stride), vec![1.0 / (grid.cell * grid.cell) as f32; grid.cell]);
        let mut means = vec![0.0; grid.columns + 2 * RADIUS];
        cells.fill(0.0);
        for (layer, plane) in light.iter().enumerate() {
            for (pixels, cells) in plane.chunks_exact(stride * grid.cell).zip(cells.chunks_exact_mut(grid.row_length()))
            {
                sums.fill(0.0);
                dispatch!(level, simd => {
                    accumulate(simd, &mut sums, pixels, stride, &evenly);
                    // The usual size has a loop of its own, which the compiler unrolls.
                    match grid.cell {
                        USUAL_CELL => narrow(&sums, USUAL_CELL, &mut means[RADIUS..]),
                        cell => narrow(&sums, cell, &mut means[RADIUS..]),
                    }
                    for (halo, bell) in grid.bells.iter().enumerate() {
                        accumulate(simd, &mut cells[grid.part(layer, halo)], &means[RADIUS - bell.len() / 2..], 1, bell);
                    }
                });
            }
        }
    }
}

/// Goes down the screen, holding the two rows of cells that a row of pixels lies between, at full width.
pub(super) struct Rows<'a> {
    halo: &'a Halo,
    level: Level,
    /// The row of cells after `below`.
    next: usize,
    above: [Plane; 2],
    below: [Plane; 2],
}

impl Rows<'_> {
    /// The halo at a row of pixels. Rows must be asked for from the top down.
    pub(super) fn at(&mut self, row: usize) -> Scattered<'_> {
        let cell = self.halo.grid.cell;
        let shifted = row + cell / 2;
        while self.next <= shifted / cell {
            self.descend();
        }
        let [above, below] = [&self.above, &self.below].map(|rows| rows.each_ref().map(|row| &**row));
        Scattered { above, below, descent: ((shifted % cell) as f32 + 0.5) / cell as f32 }
    }

    fn descend(&mut self) {
        std::mem::swap(&mut self.above, &mut self.below);
        let Halo { grid, cells } = self.halo;
        let mut sum = Plane::zeros(grid.columns);
        for (layer, pixels) in self.below.iter_mut().enumerate() {
            sum.fill(0.0);
            dispatch!(self.level, simd => {
                for (halo, bell) in grid.shared_bells.iter().enumerate() {
                    let radius = bell.len() / 2;
                    let first = self.next.saturating_sub(radius);
                    let end = (self.next + radius + 1).min(cells.len() / grid.row_length());
                    if first < end {
                        let source = &cells[first * grid.row_length() + grid.part(layer, halo).start..];
                        let weights = &bell[radius.saturating_sub(self.next)..][..end - first];
                        accumulate(simd, &mut sum, source, grid.row_length(), weights);
                    }
                }
                match grid.cell {
                    USUAL_CELL => widen(simd, &sum, USUAL_CELL, pixels),
                    cell => widen(simd, &sum, cell, pixels),
                }
            });
        }
        self.next += 1;
    }
}

/// Sums the columns of each cell.
#[inline(always)]
fn narrow(columns: &[f32], cell: usize, cells: &mut [f32]) {
    for (total, columns) in cells.iter_mut().zip(columns.chunks_exact(cell)) {
        *total = columns.iter().sum();
    }
}

/// Joins the middles of the cells with straight lines.
#[inline(always)]
fn widen<S: Simd>(simd: S, cells: &[f32], cell: usize, pixels: &mut [f32]) {
    pixels[..cell / 2].fill(cells[0]);
    let first = f32x8::from_fn(simd, |lane| (lane as f32 + 0.5) / cell as f32);
    let stride = 8.0 / cell as f32;
    for (index, pair) in cells.windows(2).enumerate() {
        let (mut ramp, mut column) = (first, 0);
        // What spills into the next cell is overwritten there.
        while column < cell {
            ramp.mul_add(pair[1] - pair[0], pair[0]).store_slice(&mut pixels[cell / 2 + index * cell + column..][..8]);
            (ramp, column) = (ramp + stride, column + 8);
        }
    }
}
