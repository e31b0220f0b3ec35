//! Sound that draws the picture on an oscilloscope in XY mode.
//!
//! A sound card is a hundred times slower than these displays and cannot blank the beam. So each pass spends all its
//! samples on the lit strokes, in proportion to their light, and jumps between them.

use std::io::{self, Write};

use beam::Time;

use crate::picture::Picture;
use crate::reel::Reel;
use crate::{Face, Shot};

/// The sample at the edge of the glass, which leaves room for a converter's overshoot.
const EDGE: f32 = 0.9 * i16::MAX as f32;
/// A rich picture is drawn more slowly than the machine drew it, to get this many samples in a line across the glass,
const SAMPLES_ACROSS: f32 = 150.0;
/// but no pass is slower than this,
const SLOWEST: Time = Time::from_ms(80);
/// or quicker than this.
const QUICKEST: Time = Time::from_ms(10);
/// Each pass takes its samples this part of a step further on than the last, so that together they fill the lines.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// Tells whether anything was lit.
pub(super) fn write(shot: &Shot, mut reel: Reel, out: &mut dyn Write) -> io::Result<bool> {
    let (rate, total) = (shot.sample_rate, shot.count(shot.sample_rate));
    write_header(rate, total as u32, out)?;
    let (mut written, mut offset, mut lit) = (0, 0.5, false);
    while written < total {
        reel.play(shot.at + Time::SECOND * written / u64::from(rate), |_, _| {});
        let (picture, face) = (reel.picture(), &shot.tube.face);
        lit |= !picture.traces.is_empty();
        let samples = pass(picture, face, samples_for(picture, face, rate), offset);
        for sample in samples.iter().take((total - written) as usize) {
            out.write_all(sample.map(i16::to_le_bytes).as_flattened())?;
        }
        written += samples.len() as u64;
        offset = (offset + GOLDEN_RATIO).fract();
    }
    Ok(lit)
}

/// Two channels of 16-bit PCM. The length is known, so the writer need not seek.
fn write_header(rate: u32, samples: u32, out: &mut dyn Write) -> io::Result<()> {
    const BYTES: u32 = 4;
    let pair = |low: u32, high: u32| (high << 16 | low).to_le_bytes();
    let riff = [*b"RIFF", (36 + samples * BYTES).to_le_bytes(), *b"WAVE"];
    let format = [*b"fmt ", pair(16, 0), pair(1, 2), rate.to_le_bytes(), (rate * BYTES).to_le_bytes(), pair(BYTES, 16)];
    let data = [*b"data", (samples * BYTES).to_le_bytes()];
    [&riff[..], &format, &data].iter().try_for_each(|chunk| out.write_all(chunk.as_flattened()))
}

fn samples_for(picture: &Picture, face: &Face, rate: u32) -> usize {
    let lengths = picture.traces.iter().map(|trace| (trace.to[0] - trace.from[0]).hypot(trace.to[1] - trace.from[1]));
    let wanted: f32 = lengths.map(|length| (length / face.width * SAMPLES_ACROSS).max(1.0)).sum();
    let time = Time::from_seconds(f64::from(wanted) / f64::from(rate)).max(picture.period).clamp(QUICKEST, SLOWEST);
    (time.as_seconds() * f64::from(rate)).round() as usize
}

/// Once through the picture in `count` samples. A dark picture is silence.
fn pass(picture: &Picture, face: &Face, count: usize, offset: f64) -> Vec<[i16; 2]> {
    let total: f64 = picture.traces.iter().map(|trace| f64::from(trace.energy)).sum();
    let (centre, scale) = (face.centre(), 2.0 * EDGE / face.width);
    let mut samples = Vec::with_capacity(count);
    let mut begin = 0.0;
    for trace in picture.traces.iter() {
        let share = f64::from(trace.energy) / total * count as f64;
        while samples.len() < count && samples.len() as f64 + offset < begin + share {
            let done = ((samples.len() as f64 + offset - begin) / share) as f32;
            let place = |axis: usize| trace.from[axis] + (trace.to[axis] - trace.from[axis]) * done;
            samples.push([0, 1].map(|axis| ((place(axis) - centre[axis]) * scale).round() as i16));
        }
        begin += share;
    }
    samples.resize(count, samples.last().copied().unwrap_or_default());
    samples
}
