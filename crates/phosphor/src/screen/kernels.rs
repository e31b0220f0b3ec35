//! The inner loops, in whichever vector instructions the CPU has. `plain.rs` holds them to the formulas.
//!
//! Everything here is inlined, so that it is compiled with the instructions of its caller's `dispatch!`.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x8, i32x16};

use super::plane::Plane;
use super::streak::Streak;
use crate::Tube;

/// Every row's length is a multiple of this.
pub(super) const LANES: usize = 16;
/// The layers decay towards this and not to zero, because subnormal numbers are slow.
const DARKEST: f32 = 1e-12;

/// Adds the streaks' light to `power`, which holds these `rows`. Up to 7 pixels beyond `width` may be touched.
#[inline(always)]
pub(super) fn deposit<S: Simd>(simd: S, streaks: &[Streak], rows: Range<usize>, width: usize, power: &mut [f32]) {
    let stride = power.len() / rows.len();
    let lanes = f32x8::from_fn(simd, |lane| lane as f32);
    for streak in streaks {
        let [cos, sin] = streak.along;
        for row in streak.rows.start.max(rows.start)..streak.rows.end.min(rows.end) {
            let below = row as i32 as f32 - streak.middle[1];
            let Range { start: mut column, end } = streak.columns(below, width);
            while column < end {
                let right = lanes + (column as i32 as f32 - streak.middle[0]);
                let along = right.mul_add(cos, below * sin).abs();
                let across = right.mul_add(sin, -below * cos);
                let light = swept(simd, along, streak.half_length) * bell(simd, across);
                let pixels = &mut power[(row - rows.start) * stride + column..][..8];
                light.mul_add(streak.crest, f32x8::from_slice(simd, pixels)).store_slice(pixels);
                column += 8;
            }
        }
    }
}

/// The part of a spot that has passed over a place `along` from the middle of its sweep.
#[inline(always)]
fn swept<S: Simd>(simd: S, along: f32x8<S>, half_length: f32) -> f32x8<S> {
    let inside = f32x8::splat(simd, half_length) - along;
    let half = f32x8::splat(simd, 0.5);
    let near_end = (half - tail(simd, inside.abs())).copysign(inside);
    // A long streak's far end is too far to matter.
    near_end + if half_length < 4.5 { half - tail(simd, along + half_length) } else { half }
}

/// The normal distribution's integral from `x` on, for `x` of 0 or more: Abramowitz and Stegun 26.2.19.
#[inline(always)]
fn tail<S: Simd>(simd: S, x: f32x8<S>) -> f32x8<S> {
    let x = x.min(8.0);
    let sum = x.mul_add(5.383e-6, 4.889_06e-5).mul_add(x, 3.800_36e-5).mul_add(x, 0.003_277_626_3);
    let sum = sum.mul_add(x, 0.021_141_006).mul_add(x, 0.049_867_347).mul_add(x, 1.0);
    let square = sum * sum;
    let fourth = square * square;
    let eighth = fourth * fourth;
    f32x8::splat(simd, 0.5) / (eighth * eighth)
}

/// exp(-x² / 2), as a power of two whose whole part goes straight into the exponent.
#[inline(always)]
fn bell<S: Simd>(simd: S, x: f32x8<S>) -> f32x8<S> {
    let exponent = (x * x * (-0.5 * std::f32::consts::LOG2_E)).max(-40.0);
    let whole = exponent.floor();
    let part = exponent - whole;
    let mantissa = part.mul_add(0.078_024_52, 0.226_067_16).mul_add(part, 0.695_833_56).mul_add(part, 0.999_925_2);
    let power: i32x8<S> = (whole.to_int::<i32x8<S>>() + i32x8::splat(simd, 127)) << 23;
    mantissa * power.bitcast::<f32x8<S>>()
}

/// What one spell does to every pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub saturation: f32,
    /// 0 to begin a frame, 1 to add to it.
    pub carried: f32,
    /// The spell's part of the frame.
    pub weight: f32,
    /// How much of each layer's distance from the power is left at the spell's end.
    pub kept: [f32; 3],
    /// How much of that distance shows in the frame.
    pub lag: [f32; 3],
}

/// Moves the afterglow's layers towards the power, and adds the spell's flash and afterglow to the frame's `light`.
#[inline(always)]
pub(super) fn decay<S: Simd>(simd: S, step: &Step, power: &[f32], layers: &mut [Plane; 3], light: &mut [Plane; 2]) {
    let Step { saturation, carried, weight, kept, lag } = *step;
    let [fast, middle, slow] = layers.each_mut().map(|plane| plane.chunks_exact_mut(LANES));
    let [flash, afterglow] = light.each_mut().map(|plane| plane.chunks_exact_mut(LANES));
    let planes = power.chunks_exact(LANES).zip(fast.zip(middle).zip(slow)).zip(flash.zip(afterglow));
    for ((power, ((fast, middle), slow)), (flash, afterglow)) in planes {
        let power = f32x16::from_slice(simd, power).min(saturation).max(DARKEST);
        let steady = power * weight;
        f32x16::from_slice(simd, flash).mul_add(carried, steady).store_slice(flash);
        let mut glow = f32x16::from_slice(simd, afterglow).mul_add(carried, steady);
        glow = settle(simd, fast, power, kept[0]).mul_add(lag[0], glow);
        glow = settle(simd, middle, power, kept[1]).mul_add(lag[1], glow);
        glow = settle(simd, slow, power, kept[2]).mul_add(lag[2], glow);
        glow.store_slice(afterglow);
    }
}

/// Moves one layer towards the power, and gives how far above it the layer was.
#[inline(always)]
fn settle<S: Simd>(simd: S, layer: &mut [f32], power: f32x16<S>, kept: f32) -> f32x16<S> {
    let distance = f32x16::from_slice(simd, layer) - power;
    distance.mul_add(kept, power).store_slice(layer);
    distance
}

/// Adds rows of `source` to `sum`, each times its weight. The rows begin `pitch` apart, and may overlap.
#[inline(always)]
pub(super) fn accumulate<S: Simd>(simd: S, sum: &mut [f32], source: &[f32], pitch: usize, weights: &[f32]) {
    // Four vectors at a time stay in registers, and do not wait for each other.
    let (blocks, rest) = sum.as_chunks_mut::<{ 4 * LANES }>();
    for (index, block) in blocks.iter_mut().enumerate() {
        accumulate_vectors::<S, 4>(simd, block, &source[index * 4 * LANES..], pitch, weights);
    }
    for (index, vector) in rest.chunks_exact_mut(LANES).enumerate() {
        accumulate_vectors::<S, 1>(simd, vector, &source[(blocks.len() * 4 + index) * LANES..], pitch, weights);
    }
}

#[inline(always)]
fn accumulate_vectors<S: Simd, const N: usize>(
    simd: S,
    sum: &mut [f32],
    source: &[f32],
    pitch: usize,
    weights: &[f32],
) {
    let mut totals = [f32x16::splat(simd, 0.0); N];
    for (index, &weight) in weights.iter().enumerate() {
        let row = &source[index * pitch..][..N * LANES];
        for (total, part) in totals.iter_mut().zip(row.chunks_exact(LANES)) {
            *total = f32x16::from_slice(simd, part).mul_add(weight, *total);
        }
    }
    for (total, sum) in totals.into_iter().zip(sum.chunks_exact_mut(LANES)) {
        (total + f32x16::from_slice(simd, sum)).store_slice(sum);
    }
}

/// The halo's flash and afterglow along a row of pixels, which lies between two rows of cells.
pub(super) struct Scattered<'a> {
    pub above: [&'a [f32]; 2],
    pub below: [&'a [f32]; 2],
    /// How near it is to the lower one, from 0 to 1.
    pub descent: f32,
}

/// Mixes a row's flash and afterglow with their halos and the glass, as [`Tube::colour`] does.
#[inline(always)]
pub(super) fn tone_map<S: Simd>(simd: S, tube: &Tube, direct: [&[f32]; 2], halo: &Scattered, pixels: &mut [i32]) {
    for (index, pixels) in pixels.chunks_exact_mut(LANES).enumerate() {
        let flash = lit(simd, direct, halo, 0, index * LANES);
        let afterglow = lit(simd, direct, halo, 1, index * LANES);
        let red = tone(tube, 0, flash, afterglow);
        (red | tone(tube, 1, flash, afterglow) << 8 | tone(tube, 2, flash, afterglow) << 16).store_slice(pixels);
    }
}

#[inline(always)]
fn lit<S: Simd>(simd: S, direct: [&[f32]; 2], halo: &Scattered, layer: usize, column: usize) -> f32x16<S> {
    let above = f32x16::from_slice(simd, &halo.above[layer][column..][..LANES]);
    let below = f32x16::from_slice(simd, &halo.below[layer][column..][..LANES]);
    (below - above).mul_add(halo.descent, above) + f32x16::from_slice(simd, &direct[layer][column..][..LANES])
}

#[inline(always)]
fn tone<S: Simd>(tube: &Tube, channel: usize, flash: f32x16<S>, afterglow: f32x16<S>) -> i32x16<S> {
    let light = flash.mul_add(tube.flash[channel], afterglow.mul_add(tube.afterglow[channel], tube.glass[channel]));
    let lifted = light.mul_add(light, light);
    (lifted / (lifted + 1.0)).sqrt().mul_add(255.0, 0.5).to_int()
}
