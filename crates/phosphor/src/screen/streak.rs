//! A stroke as the pixels see it.

use std::f32::consts::TAU;
use std::ops::Range;

/// How far from a stroke its light is followed, in spots; and from one whose crest is above [`GLARING`].
const USUAL_REACH: f32 = 4.0;
pub(super) const REACH: f32 = 5.0;
const GLARING: f32 = 4.0;
/// A dot is taken for a line of this length, in spots.
const SHORTEST: f32 = 0.25;

/// A Gaussian spot, swept along a line.
#[derive(Clone, Debug)]
pub(super) struct Streak {
    /// The rows that it may light.
    pub rows: Range<usize>,
    /// In pixels whose centres are whole numbers.
    pub middle: [f32; 2],
    /// Its direction, in spots a pixel.
    pub along: [f32; 2],
    /// In spots.
    pub half_length: f32,
    /// The light in the middle of a long one.
    pub crest: f32,
    /// How far it reaches to either side of its middle, in pixels.
    half_width: f32,
    /// How far it moves right from one row to the next, and how far it reaches to either side of that within a row.
    slant: [f32; 2],
}

impl Streak {
    /// `spot` is a standard deviation in pixels, and `power` the sum of the light over all pixels. Gives nothing for a
    /// stroke that is not a number.
    pub(super) fn new(from: [f32; 2], to: [f32; 2], spot: f32, power: f32) -> Option<Self> {
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let length = (dx * dx + dy * dy).sqrt();
        let [cos, sin] = if length > 1e-3 { [dx / length, dy / length] } else { [1.0, 0.0] };
        let middle = [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0 - 0.5);
        let half_length = (length / spot).max(SHORTEST) / 2.0;
        let crest = power / (2.0 * half_length * spot * spot * TAU.sqrt());
        let margin = if crest > GLARING { REACH } else { USUAL_REACH } * spot;
        let half_height = dy.abs() / 2.0 + margin;
        (length + power).is_finite().then(|| Self {
            rows: (middle[1] - half_height + 1.0) as usize..(middle[1] + half_height + 1.0) as usize,
            middle,
            along: [cos / spot, sin / spot],
            half_length,
            crest,
            half_width: dx.abs() / 2.0 + margin,
            slant: if sin.abs() > 1e-4 { [cos / sin, margin / sin.abs()] } else { [0.0, f32::MAX] },
        })
    }

    /// The pixels that it lights in the row that is `below` its middle, on a screen `width` wide.
    #[inline(always)]
    pub(super) fn columns(&self, below: f32, width: usize) -> Range<usize> {
        // These are one instruction each, which `min` and `max` are not.
        let least = |a: f32, b: f32| if a < b { a } else { b };
        let most = |a: f32, b: f32| if a > b { a } else { b };
        let [shift, reach] = [below * self.slant[0], self.slant[1]];
        let column = |offset: f32| least(most(self.middle[0] + offset + 1.0, 0.0), width as f32) as i32 as usize;
        column(most(shift - reach, -self.half_width))..column(least(shift + reach, self.half_width))
    }
}
