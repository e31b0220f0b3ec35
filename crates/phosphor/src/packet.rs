//! Pictures as bytes for the browser, which hands them to the GPU as they are. `web/tube/packet.js` reads them.
//!
//! All is little-endian. The header: version (`u8`), form (`u8`), two spare bytes, the period in seconds (`f32`) and
//! the time in seconds (`f64`). Then 12 bytes a stroke: its ends (four `i16`, where 32767 is one face's width from
//! the centre), its energy in microseconds (`f16`), and its phase in the top 15 bits of a `u16` whose lowest bit is set
//! for a character.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use beam::{Mark, Sink, Stroke, Time, Wants};
use bytes::{BufMut, Bytes};
use half::f16;

use crate::cutter::Cutter;
use crate::picture::Trace;
use crate::{Face, Tube};

const VERSION: u8 = 1;
const HEADER_BYTES: usize = 16;
const STROKE_BYTES: usize = 12;

#[derive(Clone, Copy)]
enum Form {
    Picture = 0,
    Repeat = 1,
    Still = 2,
}

/// One refresh, ready to send to any number of viewers. Any packet may be dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// Equal for packets that show the same picture. No two framers use the same number.
    pub picture: u64,
    /// The message for a viewer that does not have this picture.
    pub full: Bytes,
    /// The message for a viewer whose last packet had the same `picture`.
    pub repeat: Bytes,
    /// False while a long refresh is still being drawn.
    pub whole: bool,
}

/// A [`Sink`] that makes one console's strokes into [`Packet`]s.
#[derive(Clone, Debug)]
pub struct Framer {
    cutter: Cutter,
    face: Face,
    picture: u64,
    /// Those of `picture`, and their bytes.
    traces: Option<Arc<[Trace]>>,
    strokes: Vec<u8>,
}

impl Framer {
    /// A framer for `console`, which has this tube.
    pub fn new(console: u8, tube: &Tube) -> Self {
        Self { cutter: Cutter::new(console, tube), face: tube.face, picture: 0, traces: None, strokes: Vec::new() }
    }

    /// The packets that are ready, oldest first, once the machine has run until `now`. Call it every few milliseconds,
    /// also while the display is stopped. If time has gone backwards, the framer starts afresh.
    pub fn take(&mut self, now: Time) -> Vec<Packet> {
        static PICTURES: AtomicU64 = AtomicU64::new(1);
        let mut packets = Vec::new();
        for picture in self.cutter.take(now) {
            if !self.traces.as_ref().is_some_and(|last| Arc::ptr_eq(last, &picture.traces)) {
                self.picture = PICTURES.fetch_add(1, Ordering::Relaxed);
                (self.traces, self.strokes) = (Some(Arc::clone(&picture.traces)), strokes(&self.face, &picture.traces));
            }
            let encode = |form, strokes| encode(form, picture.time, picture.period, strokes);
            packets.push(Packet {
                picture: self.picture,
                full: encode(Form::Picture, &self.strokes),
                repeat: encode(Form::Repeat, &[]),
                whole: picture.whole,
            });
        }
        packets
    }
}

impl Sink for Framer {
    fn wants(&self, console: u8) -> Wants {
        self.cutter.wants(console)
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.cutter.stroke(stroke);
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        self.cutter.mark(console, time, mark);
    }
}

/// A message for a paused or slowed machine, shown until the next one: those of one console's `strokes` that began in
/// the `period` up to `now`, the older ones fainter, and a bright dot where the beam last was.
///
/// It replaces the viewer's picture, so the next [`Packet`] must be sent in full.
pub fn still(tube: &Tube, strokes: &[Stroke], now: Time, period: Time) -> Bytes {
    /// The light of the oldest stroke, as a part of the newest's.
    const OLDEST: f32 = 0.15;
    /// The beam's head has the light of a line this many spots long.
    const HEAD: f32 = 150.0;

    let period = period.max(Time::from_us(1));
    let recent = strokes.iter().filter(|stroke| stroke.start <= now && now - stroke.start <= period);
    let mut head = None;
    let mut traces = Vec::new();
    for stroke in recent {
        let age = (now - stroke.start).as_us();
        let done = (age / stroke.duration.as_us().max(1e-3)).min(1.0) as f32;
        let to = [0, 1].map(|axis| stroke.from[axis] + (stroke.to[axis] - stroke.from[axis]) * done);
        let trace = Trace { to, ..Trace::of(stroke, 0.0) };
        head = Some(trace);
        if stroke.intensity > 0.0 {
            traces.push(Trace { energy: trace.energy * done * OLDEST.powf((age / period.as_us()) as f32), ..trace });
        }
    }
    let energy = HEAD * tube.spot / tube.writing_speed * period.as_seconds() as f32 * tube.refresh_hz;
    traces.extend(head.map(|last| Trace { from: last.to, energy, ..last }));
    encode(Form::Still, now, period, &self::strokes(&tube.face, &traces))
}

fn encode(form: Form, time: Time, period: Time, strokes: &[u8]) -> Bytes {
    let mut bytes = Vec::with_capacity(HEADER_BYTES + strokes.len());
    bytes.put_slice(&[VERSION, form as u8, 0, 0]);
    bytes.put_f32_le(period.as_seconds() as f32);
    bytes.put_f64_le(time.as_seconds());
    bytes.put_slice(strokes);
    bytes.into()
}

/// Adding this leaves a float's nearest integer in its low bits. A cast costs WebAssembly several times as much.
const ROUNDER: f32 = (3 << 22) as f32;

fn strokes(face: &Face, traces: &[Trace]) -> Vec<u8> {
    let (centre, scale) = (face.centre(), f32::from(i16::MAX) / face.width);
    let place = |point: [f32; 2], axis: usize| {
        let exact = (point[axis] - centre[axis]) * scale;
        (exact.clamp(i16::MIN.into(), i16::MAX.into()) + ROUNDER).to_bits() as u16
    };
    let mut bytes = vec![0; STROKE_BYTES * traces.len()];
    // Runs of strokes have the same energy, and WebAssembly has no instruction for halving a float.
    let (mut last_energy, mut energy) = (0.0, 0);
    for (trace, stroke) in traces.iter().zip(bytes.as_chunks_mut::<STROKE_BYTES>().0) {
        if trace.energy != last_energy {
            (last_energy, energy) = (trace.energy, f16::from_f32(trace.energy.min(f16::MAX.to_f32_const())).to_bits());
        }
        let phase = (trace.phase * f32::from(u16::MAX)) as u16 & !1 | u16::from(trace.character);
        let fields =
            [place(trace.from, 0), place(trace.from, 1), place(trace.to, 0), place(trace.to, 1), energy, phase];
        stroke.copy_from_slice(fields.map(u16::to_le_bytes).as_flattened());
    }
    bytes
}
