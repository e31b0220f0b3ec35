//! Turning figures into display bytes.

mod path;
mod steer;

use std::f64::consts::TAU;

use beam::Level;

use crate::byte::ones_complement;
use crate::{Byte, Consoles, Delta, LIMIT, SECTOR_BYTES, Scale, Until, font};
use path::{Point, distance};
use steer::Track;

/// How near its place the beam must be to count as at rest.
const AT_REST: f64 = 0.5;
/// Beyond this many units a reset is quicker than increments.
const FAR: f64 = 1400.0;
/// More bytes than a blanked move across the whole tube takes.
const MOVE_BYTES: usize = 40;
/// The most bytes that one arc may take, whatever its radius.
const ARC_BYTES: f64 = 20_000.0;

/// Builds a byte stream from lines, arcs and text.
///
/// The beam covers only half of the way to the accumulators in each byte time, so a naive list has round corners and
/// short lines. The builder follows the beam as it goes and aims the accumulators ahead of it, so that the *beam* moves
/// along the figure at an even pace, turns on its corners and reaches its ends.
///
/// Points are in device units with y upward, and angles in radians, anticlockwise from the X axis. Nothing is clipped:
/// a coordinate beyond ±2047 is taken as ±2047. A stream assumes nothing about what ran before it, so finished streams
/// can be joined in any order.
///
/// ```
/// use cdc270::Stream;
///
/// let mut stream = Stream::new();
/// stream.circle([0.0, 0.0], 900.0).id(&[1]);
/// stream.text([-300.0, -40.0], 80.0, "⌀ 8.79 ±0.01").id(&[2]);
/// let words = cdc270::pack(&stream.finish());
/// assert!(words.len() < 625);
/// ```
#[derive(Clone, Debug)]
pub struct Stream {
    bytes: Vec<u16>,
    /// Known from the first reset byte on.
    track: Option<Track>,
    /// Where the last figure ended, without the beam's small errors.
    cursor: Point,
    lit: bool,
    level: Level,
    /// Whether every console is known to be at `level`.
    level_sent: bool,
    /// Whether some console is passing over bytes, so that only an intended reset may be sent.
    terminated: bool,
    pace: f64,
}

impl Default for Stream {
    fn default() -> Self {
        Self::new()
    }
}

impl Stream {
    /// The units that the beam covers in a byte time, unless [`pace`](Self::pace) says otherwise.
    pub const PACE: f64 = 12.0;
    /// The fastest pace at which the beam can still turn back on itself.
    pub const MAX_PACE: f64 = 72.0;

    /// An empty stream, at normal intensity.
    pub fn new() -> Self {
        Self {
            bytes: Vec::new(),
            track: None,
            cursor: [0.0; 2],
            lit: false,
            level: Level::Normal,
            level_sent: false,
            terminated: false,
            pace: Self::PACE,
        }
    }

    /// How many bytes there are so far. [`finish`](Self::finish) adds at most two.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Where the last figure ended.
    pub fn cursor(&self) -> [f64; 2] {
        self.cursor
    }

    /// The bytes so far. The beam may still be on.
    pub fn bytes(&self) -> &[u16] {
        &self.bytes
    }

    /// The bytes: a whole number of words that leave the beam off and any ID record closed.
    pub fn finish(mut self) -> Vec<u16> {
        self.close();
        if self.len() % 2 == 1 {
            self.push(Byte::WAIT);
        }
        self.bytes
    }

    /// Turns the beam off and closes any ID record, so that an empty stretch of drum may follow.
    pub fn close(&mut self) -> &mut Self {
        let in_record = self.bytes.last().is_some_and(|&last| matches!(Byte::decode(last), Byte::Identification(_)));
        if self.lit || in_record {
            self.push(Byte::WAIT);
        }
        self
    }

    /// Adds one byte just as it is.
    pub fn push(&mut self, byte: Byte) -> &mut Self {
        match byte {
            Byte::Reset { x, y } => {
                let before = self.track.filter(|_| !self.terminated);
                self.track = Some(Track::after_reset(before, x, y));
                self.level_sent &= !self.terminated;
                self.terminated = false;
            }
            Byte::Increment { beam, scale, dx, dy } => {
                self.lit = beam;
                if let Some(track) = &mut self.track {
                    track.add([dx, dy].map(|delta| delta.value() * scale.multiplier()));
                }
            }
            Byte::Intensity { beam, level } => (self.lit, self.level, self.level_sent) = (beam, level, true),
            Byte::Termination { .. } => self.terminated = true,
            Byte::Identification(_) | Byte::Assignment { .. } | Byte::Undefined(_) => {}
        }
        if let Some(track) = &mut self.track {
            track.follow();
            if matches!(byte, Byte::Reset { .. } | Byte::Increment { .. }) {
                self.cursor = track.aim();
            }
        }
        self.bytes.push(byte.encode());
        self
    }

    /// Adds bytes that were made elsewhere, such as another finished stream.
    pub fn extend(&mut self, bytes: &[u16]) -> &mut Self {
        self.close();
        self.bytes.extend_from_slice(bytes);
        self.forget()
    }

    /// Fills the rest of the sector with zeros, supposing that the stream starts at a sector.
    pub fn next_sector(&mut self) -> &mut Self {
        self.close();
        self.bytes.resize(self.len().next_multiple_of(SECTOR_BYTES), 0);
        self.forget()
    }

    fn forget(&mut self) -> &mut Self {
        (self.track, self.level_sent, self.terminated) = (None, false, false);
        self
    }

    /// Sets the units that the beam covers in a byte time, from 1 to [`MAX_PACE`](Self::MAX_PACE). Twice the pace takes
    /// half the bytes, gives half the light and strays twice as far: about a unit at 24.
    pub fn pace(&mut self, units: f64) -> &mut Self {
        self.pace = if units.is_nan() { Self::PACE } else { units.clamp(1.0, Self::MAX_PACE) };
        self
    }

    /// Sets the intensity of what follows. It costs a byte only if something is drawn at a new level.
    pub fn intensity(&mut self, level: Level) -> &mut Self {
        self.level_sent &= level == self.level;
        self.level = level;
        self
    }

    /// Turns the beam off, if it is on, and stops it where the last figure ended.
    pub fn lift(&mut self) -> &mut Self {
        if self.lit {
            self.steer(self.cursor, false);
        }
        self
    }

    /// Names what was drawn since the last ID bytes.
    pub fn id(&mut self, ids: &[u8]) -> &mut Self {
        self.lift();
        for &id in ids {
            self.push(Byte::Identification(id));
        }
        self
    }

    /// Hides what follows from `consoles`. Moves make no reset byte from here on, so [`Until::Reset`] lasts until
    /// [`position`](Self::position) is called.
    pub fn terminate(&mut self, consoles: Consoles, until: Until) -> &mut Self {
        if until == Until::Reset && self.track.is_none() {
            self.position(self.cursor);
        }
        self.close().push(Byte::Termination { consoles, until })
    }

    /// Sends `consoles` on to the start of `band`, when the index next passes. Nothing after this is shown to them.
    pub fn chain(&mut self, consoles: Consoles, band: u8) -> &mut Self {
        self.close().push(Byte::Assignment { consoles, band }).terminate(consoles, Until::Index)
    }

    /// Goes to `point` by the technique of Appendix D: a reset byte, increments at 32:1, 4:1 and 1:1, and a wait until
    /// the beam is at rest, which makes 16 byte times if it is not known where the beam was.
    pub fn position(&mut self, point: [f64; 2]) -> &mut Self {
        let point = on_grid(point);
        if self.track.is_none() || self.lit {
            self.push(Byte::Intensity { beam: false, level: self.level });
        }
        let place = point.map(|value| value.round() as i32);
        self.push(Byte::reset_towards(place));
        for (shift, mask) in [(5, 7), (2, 7), (0, 3)] {
            let [dx, dy] = place.map(|value| Delta::saturating((ones_complement(value) >> shift & mask).into()));
            if [dx, dy] != [Delta::ZERO; 2] {
                self.push(Byte::Increment { beam: false, scale: Scale::ALL[shift], dx, dy });
            }
        }
        while self.track.is_some_and(|track| track.lag() > AT_REST) {
            self.push(Byte::WAIT);
        }
        self.cursor = point;
        self
    }

    /// Goes to `point` with the beam off, by increments or by [`position`](Self::position), whichever is shorter.
    pub fn move_to(&mut self, point: [f64; 2]) -> &mut Self {
        self.approach(on_grid(point), AT_REST + self.pace / 40.0, self.pace);
        self
    }

    /// Brings the beam within `error` of `point`, with the accumulators at most `lag` ahead of it.
    fn approach(&mut self, point: Point, error: f64, lag: f64) {
        if self.lit && distance(point, self.cursor) < AT_REST && lag > AT_REST && !self.after_point_plot() {
            return;
        }
        if self.track.is_none_or(|track| track.error(point) > FAR && !self.terminated && !track.is_in_doubt()) {
            self.position(point);
        }
        for _ in 0..MOVE_BYTES {
            if self.track.is_some_and(|track| track.error(point) <= error && track.lag() <= lag) {
                break;
            }
            self.steer(point, false);
        }
        self.cursor = point;
    }

    fn after_point_plot(&self) -> bool {
        let last = self.bytes.last().map(|&last| Byte::decode(last));
        matches!(last, Some(Byte::Increment { beam: true, dx: Delta::ZERO, dy: Delta::ZERO, .. }))
    }

    /// Adds the byte that brings the beam nearest to `point`.
    fn steer(&mut self, point: Point, beam: bool) {
        self.push(self.track.map_or(Byte::WAIT, |track| track.step_towards(point, beam)));
        self.cursor = point;
    }

    /// Gets ready to draw from `point`.
    fn start_at(&mut self, point: Point) {
        self.move_to(point);
        if !self.level_sent || self.after_point_plot() {
            // The beam drifts on during this byte, and may have to be brought back.
            self.push(Byte::Intensity { beam: false, level: self.level }).move_to(point);
        }
    }

    /// Draws a line from the end of the last figure.
    pub fn line_to(&mut self, to: [f64; 2]) -> &mut Self {
        self.line(self.cursor, to)
    }

    /// Draws a line.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2]) -> &mut Self {
        self.polyline(&[from, to])
    }

    /// Draws the outline of the rectangle with these opposite corners.
    pub fn rectangle(&mut self, a: [f64; 2], b: [f64; 2]) -> &mut Self {
        self.polyline(&[a, [b[0], a[1]], b, [a[0], b[1]], a])
    }

    /// Draws lines through `points`. Corners are kept, and a finely divided curve costs no more than its length.
    pub fn polyline(&mut self, points: &[[f64; 2]]) -> &mut Self {
        let points: Vec<Point> = points.iter().copied().map(on_grid).collect();
        let Some(&first) = points.first() else { return self };
        self.start_at(first);
        path::walk(&points, self.pace, &mut |point| self.steer(point, true));
        self.arrive();
        self
    }

    /// At the edge of the grid the accumulators cannot go ahead, and the beam needs time to catch up.
    fn arrive(&mut self) {
        let (end, error) = (self.cursor, 1.5 + self.pace / 8.0);
        for _ in 0..4 {
            if self.track.is_some_and(|track| track.error(end) > error) {
                self.steer(end, true);
            }
        }
    }

    /// Draws a circle.
    pub fn circle(&mut self, centre: [f64; 2], radius: f64) -> &mut Self {
        self.arc(centre, radius, 0.0, TAU)
    }

    /// Draws an arc from the angle `start` through `sweep`, which is negative for clockwise and at most a full turn.
    pub fn arc(&mut self, centre: [f64; 2], radius: f64, start: f64, sweep: f64) -> &mut Self {
        let sweep = sweep.clamp(-TAU, TAU);
        let chord = self.pace.min(path::chord(radius.abs(), path::tolerance(self.pace)));
        let steps = ((radius * sweep).abs() / chord).ceil().clamp(1.0, ARC_BYTES);
        let at = |step: u32| {
            let (sin, cos) = libm::sincos(start + sweep * f64::from(step) / steps);
            on_grid([centre[0] + radius * cos, centre[1] + radius * sin])
        };
        self.start_at(at(0));
        for step in 1..=steps as u32 {
            self.steer(at(step), true);
        }
        self.arrive();
        self
    }

    /// Plots a point.
    pub fn dot(&mut self, point: [f64; 2]) -> &mut Self {
        let point = on_grid(point).map(f64::round);
        self.approach(point, AT_REST, AT_REST);
        if !self.level_sent {
            self.push(Byte::Intensity { beam: false, level: self.level });
        }
        self.push(Byte::POINT).push(Byte::WAIT)
    }

    /// Writes `text` with capitals `height` units tall, from the left end of its baseline. Below 30 it is hard to read.
    pub fn text(&mut self, origin: [f64; 2], height: f64, text: &str) -> &mut Self {
        self.turned_text(origin, height, 0.0, text)
    }

    /// Writes `text` with the middle of its baseline at `middle`.
    pub fn centred_text(&mut self, middle: [f64; 2], height: f64, text: &str) -> &mut Self {
        self.text([middle[0] - font::width(text, height) / 2.0, middle[1]], height, text)
    }

    /// Writes `text` along a baseline at `angle`.
    pub fn turned_text(&mut self, origin: [f64; 2], height: f64, angle: f64, text: &str) -> &mut Self {
        let (sin, cos) = libm::sincos(angle);
        let pace = self.pace;
        // At speed the beam strays too far for small letters.
        self.pace(pace.min(height / 4.0));
        for mut stroke in font::strokes(text, height) {
            for point in &mut stroke {
                let [x, y] = *point;
                *point = [origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos];
            }
            self.polyline(&stroke);
        }
        self.pace(pace)
    }
}

fn on_grid(point: Point) -> Point {
    point.map(|value| if value.is_nan() { 0.0 } else { value.clamp(-f64::from(LIMIT), f64::from(LIMIT)) })
}
