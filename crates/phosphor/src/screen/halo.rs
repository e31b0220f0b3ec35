//! The light that the faceplate scatters: two Gaussian blurs, on a coarse grid of cells.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use rayon::prelude::*;

use super::kernels::{LANES, Scattered, accumulate};
use crate::Tube;
use crate::optics::Optics;

/// The blur reaches at most this many cells, as on the page.
const RADIUS: usize = 16;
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
    shares: [f32; 2],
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
    cells: Vec<f32>,
}

impl Halo {
    /// For a screen of `rows` rows of pixels, a whole number of cells.
    pub(super) fn new(tube: &Tube, optics: &Optics, rows: usize) -> Self {
        let grid = Grid {
            cell: optics.cell,
            columns: (optics.width.div_ceil(optics.cell) + 1).next_multiple_of(LANES),
            bells: optics.spreads.map(bell),
            shares: tube.halo.map(|halo| halo.share),
        };
        Self { cells: vec![0.0; rows / grid.cell * grid.row_length()], grid }
    }

    /// The cells of each band of so many rows of pixels.
    pub(super) fn bands(&mut self, rows: usize) -> impl IndexedParallelIterator<Item = Cells<'_>> {
        let grid = &self.grid;
        self.cells.par_chunks_mut(rows / grid.cell * grid.row_length()).map(move |cells| Cells { grid, cells })
    }

    /// The halo of the rows of pixels from `top` on, each `stride` long.
    pub(super) fn rows(&self, level: Level, top: usize, stride: usize) -> Rows<'_> {
        let row = || [(); 2].map(|()| vec![0.0; stride.max(self.grid.columns * self.grid.cell) + LANES]);
        let mut rows =
            Rows { halo: self, level, next: (top / self.grid.cell).saturating_sub(1), above: row(), below: row() };
        rows.descend();
        if top == 0 {
            rows.above.clone_from(&rows.below);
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
    pub(super) fn gather(self, level: Level, light: &[Vec<f32>; 2], stride: usize) {
        let Self { grid, cells } = self;
        let mut sums = vec![0.0; stride];
        let mut means = vec![0.0; grid.columns + 2 * RADIUS];
        cells.fill(0.0);
        for (layer, plane) in light.iter().enumerate() {
            for (pixels, cells) in plane.chunks_exact(stride * grid.cell).zip(cells.chunks_exact_mut(grid.row_length()))
            {
                sums.fill(0.0);
                dispatch!(level, simd => {
                    for row in pixels.chunks_exact(stride) {
                        accumulate(simd, &mut sums, row, 1.0 / (grid.cell * grid.cell) as f32);
                    }
                    for (mean, sums) in means[RADIUS..].iter_mut().zip(sums.chunks_exact(grid.cell)) {
                        *mean = sums.iter().sum();
                    }
                    for (halo, bell) in grid.bells.iter().enumerate() {
                        for (first, &weight) in (RADIUS - bell.len() / 2..).zip(bell) {
                            accumulate(simd, &mut cells[grid.part(layer, halo)], &means[first..], weight);
                        }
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
    above: [Vec<f32>; 2],
    below: [Vec<f32>; 2],
}

impl Rows<'_> {
    /// The halo at a row of pixels. Rows must be asked for from the top down.
    pub(super) fn at(&mut self, row: usize) -> Scattered<'_> {
        let cell = self.halo.grid.cell;
        let shifted = row + cell / 2;
        while self.next <= shifted / cell {
            self.descend();
        }
        let [above, below] = [&self.above, &self.below].map(|rows| rows.each_ref().map(Vec::as_slice));
        Scattered { above, below, descent: ((shifted % cell) as f32 + 0.5) / cell as f32 }
    }

    fn descend(&mut self) {
        std::mem::swap(&mut self.above, &mut self.below);
        let Halo { grid, cells } = self.halo;
        let mut sum = vec![0.0; grid.columns];
        for (layer, pixels) in self.below.iter_mut().enumerate() {
            sum.fill(0.0);
            dispatch!(self.level, simd => {
                for (halo, bell) in grid.bells.iter().enumerate() {
                    let radius = bell.len() / 2;
                    let rows = cells.chunks_exact(grid.row_length()).skip(self.next.saturating_sub(radius));
                    for (row, weight) in rows.zip(&bell[radius.saturating_sub(self.next)..]) {
                        accumulate(simd, &mut sum, &row[grid.part(layer, halo)], weight * grid.shares[halo]);
                    }
                }
                widen(simd, &sum, grid.cell, pixels);
            });
        }
        self.next += 1;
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
