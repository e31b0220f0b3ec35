//! The phosphor on the CPU, in linear light. `web/tube/shaders.js` does the same on the GPU.
//!
//! The screen is cut into bands of rows, each small enough for a core's cache, which the cores share out.

mod halo;
mod kernels;
#[cfg(test)]
mod plain;
mod plane;
mod streak;

use std::f32::consts::TAU;

use beam::Time;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use self::halo::Halo;
use self::kernels::{LANES, Step};
use self::plane::Plane;
use self::streak::Streak;
use crate::optics::Optics;
use crate::picture::Picture;
use crate::{Look, Tube};

/// A band has at least this many rows.
const BAND_ROWS: usize = 16;

/// A slow refresh as the eye sees it: a wave of brightness that runs through the list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flicker {
    pub depth: f32,
    /// Where in the refresh its crest is, in radians.
    pub phase: f32,
}

/// A time in which the picture does not change.
#[derive(Clone, Debug)]
pub(crate) struct Spell {
    pub picture: Picture,
    pub length: Time,
    /// Its part of the frame.
    pub weight: f32,
    pub flicker: Option<Flicker>,
}

impl Spell {
    pub(crate) fn new(picture: &Picture, length: Time, weight: f32) -> Self {
        Self { picture: picture.clone(), length, weight, flicker: None }
    }
}

/// Pixels as `0x00BBGGRR`, from the top. Rows are padded with black, and so is their number, to an even one.
#[derive(Debug)]
pub(crate) struct Frame {
    pub width: usize,
    pub height: usize,
    pub stride: usize,
    pub pixels: Vec<i32>,
}

impl Frame {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[i32]> {
        self.pixels.chunks_exact(self.stride).take(self.height).map(|row| &row[..self.width])
    }
}

/// The red, green and blue of a frame's pixel.
#[inline(always)]
pub(crate) fn channels(pixel: i32) -> [u8; 3] {
    [pixel as u8, (pixel >> 8) as u8, (pixel >> 16) as u8]
}

struct Band {
    /// What the beam puts into each pixel.
    power: Plane,
    /// The afterglow's exponentials.
    layers: [Plane; 3],
    /// The frame's flash and afterglow.
    light: [Plane; 2],
}

pub(crate) struct Screen {
    tube: &'static Tube,
    optics: Optics,
    look: Look,
    level: Level,
    band_rows: usize,
    bands: Vec<Band>,
    /// The picture whose power the bands hold.
    drawn: Option<Picture>,
    halo: Halo,
    frame: Frame,
}

impl Screen {
    /// A dark screen.
    pub(crate) fn new(tube: &'static Tube, optics: Optics, look: Look) -> Self {
        let Optics { width, height, cell, .. } = optics;
        // With room for a vector that starts at the last pixel.
        let stride = (width + cell.max(LANES)).next_multiple_of(LANES);
        let band_rows = BAND_ROWS.next_multiple_of(cell);
        let count = height.div_ceil(band_rows);
        let plane = || Plane::zeros(stride * band_rows);
        let band = |_| Band { power: plane(), layers: [plane(), plane(), plane()], light: [plane(), plane()] };
        Self {
            tube,
            optics,
            look,
            level: Level::new(),
            band_rows,
            bands: (0..count).map(band).collect(),
            drawn: None,
            halo: Halo::new(tube, &optics, count * band_rows),
            frame: Frame { width, height, stride, pixels: vec![0; stride * band_rows * count] },
        }
    }

    /// Lets these spells pass, and keeps the sum of their light by their weights for [`Self::develop`].
    pub(crate) fn expose(&mut self, spells: &[Spell]) {
        let plan: Vec<_> =
            spells.iter().enumerate().map(|(index, spell)| (self.streaks(spell), self.step(spell, index))).collect();
        let (level, rows, stride, optics) = (self.level, self.band_rows, self.frame.stride, self.optics);
        let cells = self.halo.bands(rows);
        self.bands.par_iter_mut().zip(cells).enumerate().for_each(|(index, (band, cells))| {
            let rows = index * rows..(index + 1) * rows;
            for (streaks, step) in &plan {
                if let Some(streaks) = streaks {
                    band.power.fill(0.0);
                    dispatch!(level, simd => kernels::deposit(simd, streaks, rows.clone(), optics.width, &mut band.power));
                }
                dispatch!(level, simd => kernels::decay(simd, step, &band.power, &mut band.layers, &mut band.light));
            }
            cells.gather(level, &band.light, stride);
        });
    }

    /// Adds the halo and the glass to the light, and maps it to pixels.
    pub(crate) fn develop(&mut self) -> &Frame {
        let Self { tube, optics, level, band_rows, ref halo, .. } = *self;
        let stride = self.frame.stride;
        let pixels = self.frame.pixels.par_chunks_mut(stride * band_rows);
        self.bands.par_iter().zip(pixels).enumerate().for_each(|(index, (band, pixels))| {
            let top = index * band_rows;
            let mut scattered = halo.rows(level, top, stride);
            for (row, pixels) in (top..optics.height).zip(pixels.chunks_exact_mut(stride)) {
                let direct = band.light.each_ref().map(|plane| &plane[(row - top) * stride..][..stride]);
                let scattered = scattered.at(row);
                dispatch!(level, simd => kernels::tone_map(simd, tube, direct, &scattered, pixels));
                let glass = optics.glass(row);
                pixels[..glass.start].fill(0);
                pixels[glass.end..].fill(0);
            }
        });
        &self.frame
    }

    /// The spell's strokes in pixels, unless the bands hold their power already.
    fn streaks(&mut self, Spell { picture, flicker, .. }: &Spell) -> Option<Vec<Streak>> {
        if flicker.is_none() && self.drawn.as_ref().is_some_and(|drawn| drawn.same_light(picture)) {
            return None;
        }
        self.drawn = flicker.is_none().then(|| picture.clone());
        let gain = self.optics.gain / picture.period.as_seconds() as f32;
        let streaks = picture.traces.iter().filter_map(|trace| {
            let swing = flicker.map_or(0.0, |Flicker { depth, phase }| depth * (TAU * trace.phase - phase).cos());
            let [from, to] = [trace.from, trace.to].map(|point| self.optics.place(point));
            Streak::new(from, to, self.optics.spot, trace.energy * gain * (1.0 + swing))
        });
        Some(streaks.collect())
    }

    fn step(&self, spell: &Spell, index: usize) -> Step {
        let mut step = Step {
            saturation: self.tube.saturation,
            carried: if index == 0 { 0.0 } else { 1.0 },
            weight: spell.weight,
            kept: [0.0; 3],
            lag: [0.0; 3],
        };
        if self.look == Look::Authentic {
            for (term, decay) in self.tube.decay.iter().enumerate() {
                let lives = spell.length.as_seconds() / f64::from(decay.seconds);
                let mean_kept = if lives > 0.0 { -(-lives).exp_m1() / lives } else { 1.0 };
                step.kept[term] = (-lives.min(30.0)).exp() as f32;
                step.lag[term] = spell.weight * decay.share * mean_kept as f32;
            }
        }
        step
    }
}
