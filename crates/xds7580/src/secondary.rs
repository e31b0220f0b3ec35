//! The Secondary Controller: its clock, and its point, vector, character and raster generators, with Table 1's times.
//!
//! Assumed: the times include the memory fetch, since the manual gives no other.

use beam::{Element, Kind, Level, Sink, Stroke, Time, Wants};

use crate::glyph::Glyph;

/// Between pulses of the refresh clock.
pub const REFRESH_PERIOD: Time = Time::period(60);
/// 3.75 cycles a second: the refresh clock divided by 16. Blinking and REPEAT keep to it.
pub(crate) const SLOW_PERIOD: Time = Time::from_ticks(REFRESH_PERIOD.ticks() * 16);

pub(crate) const SPACE_TIME: Time = Time::from_us(13);
/// Half an inch. Assumed: along either axis, as the manual measures the short vector's reach.
const NEAR: i32 = 51;
/// Assumed: how long a point is lit, after the beam has settled.
const DWELL: Time = Time::from_us(2);

/// In raster units a microsecond: at this speed a beam current of 1 draws a normal line.
///
/// Assumed: the current follows the beam's speed. A generator takes the same time whatever the length, yet the manual
/// speaks of two intensities only, and of characters of constant intensity.
const WRITING_SPEED: f32 = 12.0;
/// A point has the light of a line this long.
const POINT_LENGTH: f32 = 5.0;
const BRIGHT: f32 = 3.0;
const RASTER: f32 = 0.02;

pub(crate) fn vector_time(short: bool) -> Time {
    Time::from_us(if short { 6 } else { 41 })
}

pub(crate) fn point_time(from: [i32; 2], to: [i32; 2]) -> Time {
    Time::from_us(if is_near(from, to) { 9 } else { 15 })
}

pub(crate) fn positioning_time(from: [i32; 2], to: [i32; 2]) -> Time {
    Time::from_us(if is_near(from, to) { 7 } else { 13 })
}

/// Assumed: Table 1's range of 65 to 73 µs comes from the beam's stopping at each corner that is not rounded.
pub(crate) fn character_time(glyph: Glyph, scale: i32) -> Time {
    let sharp = Glyph::ROUNDING_BITS.iter().filter(|&&bit| !glyph.has(bit)).count();
    (Time::from_us(65) + Time::from_ns(1600) * sharp as u64) * scale as u64
}

fn is_near(from: [i32; 2], to: [i32; 2]) -> bool {
    (to[0] - from[0]).abs() <= NEAR && (to[1] - from[1]).abs() <= NEAR
}

/// Whether what blinks is dark at `time`.
pub(crate) fn blinks_out(time: Time) -> bool {
    time / (SLOW_PERIOD / 2) % 2 == 1
}

/// How long a normal line has as much light as a vector of `length`. The current cannot quite keep up with a long one,
/// nor at all with one that is too long for the short generator.
fn vector_light(length: f32, short: bool) -> f32 {
    let (knee, slope) = if short { (40.0, 0.1) } else { (256.0, 0.6) };
    length.min(knee + (length - knee) * slope).max(2.0)
}

pub(crate) fn float([x, y]: [i32; 2]) -> [f32; 2] {
    [x as f32, y as f32]
}

fn distance(from: [f32; 2], to: [f32; 2]) -> f32 {
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    (dx * dx + dy * dy).sqrt()
}

/// The current that gives `element`'s beam the light of a normal line of `length`, in `duration`.
fn current(element: &Element, length: f32, duration: Time) -> f32 {
    let level = if element.level == Level::Bright { BRIGHT } else { 1.0 };
    level * length / (WRITING_SPEED * duration.as_us() as f32)
}

/// One unit's tube: turns the Primary Controller's elements into strokes, if anyone wants them.
pub(crate) struct Tube<'a, S: ?Sized> {
    pub(crate) sink: &'a mut S,
    pub(crate) wants: Wants,
}

impl<S: Sink + ?Sized> Tube<'_, S> {
    /// Reports `element`, and gives a stroke to pattern its own on if they are wanted.
    #[inline]
    fn begin(&mut self, element: &Element, duration: Time) -> Option<Stroke> {
        if self.wants.has(Wants::ELEMENTS) {
            self.sink.element(element);
        }
        self.wants.has(Wants::STROKES).then(|| dark(element, duration))
    }

    /// The beam goes unlit along `path`.
    #[inline]
    pub(crate) fn blanked(&mut self, path: &Element, duration: Time) {
        if self.wants.has(Wants::DETAIL) {
            self.sink.stroke(&dark(path, duration));
        }
    }

    #[inline]
    pub(crate) fn vector(&mut self, element: &Element, short: bool) {
        if let Some(stroke) = self.begin(element, vector_time(short)) {
            let light = vector_light(distance(stroke.from, stroke.to), short);
            self.sink.stroke(&Stroke { intensity: current(element, light, stroke.duration), ..stroke });
        }
    }

    /// The beam goes along `path`, and lights its end.
    pub(crate) fn point(&mut self, path: &Element, duration: Time) {
        self.blanked(path, duration - DWELL);
        if let Some(stroke) = self.begin(&Element { from: path.to, ..*path }, DWELL) {
            let start = path.start + duration - DWELL;
            self.sink.stroke(&Stroke { start, intensity: current(path, POINT_LENGTH, DWELL), ..stroke });
        }
    }

    /// Draws `glyph` after `delay`. Each of the generator's strokes has an equal turn, lit or not.
    pub(crate) fn character(&mut self, element: &Element, glyph: Glyph, scale: i32, delay: Time) {
        let Some(pattern) = self.begin(element, Time::ZERO) else { return };
        let turn = character_time(glyph, scale) / Glyph::STROKES as u64;
        let place = |[x, y]: [f32; 2]| [pattern.to[0] + x * scale as f32, pattern.to[1] + y * scale as f32];
        for stroke in glyph.strokes() {
            let pieces = stroke.points().windows(2);
            let duration = turn / pieces.len() as u64;
            let mut start = element.start + delay + turn * stroke.turn.into();
            for piece in pieces {
                let (from, to) = (place(piece[0]), place(piece[1]));
                let intensity = current(element, distance(from, to), duration);
                self.sink.stroke(&Stroke { start, duration, from, to, intensity, ..pattern });
                start += duration;
            }
        }
    }

    pub(crate) fn raster(&mut self, element: &Element, duration: Time) {
        if let Some(stroke) = self.begin(element, duration) {
            let light = RASTER * distance(stroke.from, stroke.to);
            self.sink.stroke(&Stroke { intensity: current(element, light, duration), ..stroke });
        }
    }
}

#[inline]
fn dark(element: &Element, duration: Time) -> Stroke {
    let &Element { console, kind, address, start, from, to, .. } = element;
    Stroke { console, kind, address, start, duration, from: float(from), to: float(to), intensity: 0.0 }
}

/// An element of normal brightness that is not a character.
#[inline]
pub(crate) fn element(console: u8, kind: Kind, address: u32, start: Time, [from, to]: [[i32; 2]; 2]) -> Element {
    Element { console, kind, address, start, from, to, level: Level::Normal, character: None }
}
