//! The builder's model of a console, and the choice of the byte that takes its beam to a point.

use super::path::Point;
use crate::byte::MASK;
use crate::status::coordinate;
use crate::{Byte, Delta, LIMIT, Scale};

/// Halves to half a unit in the 16 byte times that Appendix D allows for the worst case.
const WORST_DOUBT: f64 = 32_768.0;
/// How much an error along the beam's way counts against one across it, which the eye sees as a wobble.
const ALONG: f64 = 0.4;

/// Where a console's accumulators and beam are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    accumulators: [i32; 2],
    beam: Point,
    /// How far from `beam` the real one may be.
    doubt: f64,
}

impl Track {
    pub(super) fn after_reset(before: Option<Self>, x: u8, y: u8) -> Self {
        let accumulators = [x, y].map(|high| coordinate(u16::from(high) << 8));
        let unknown = Self { accumulators, beam: accumulators.map(f64::from), doubt: WORST_DOUBT };
        Self { accumulators, ..before.unwrap_or(unknown) }
    }

    pub(super) fn add(&mut self, step: [i32; 2]) {
        for (accumulator, step) in self.accumulators.iter_mut().zip(step) {
            *accumulator = (*accumulator + step + LIMIT).rem_euclid(MASK.into()) - LIMIT;
        }
    }

    /// Lets a byte time pass.
    pub(super) fn follow(&mut self) {
        let aim = self.aim();
        self.beam = [0, 1].map(|axis| f64::midpoint(self.beam[axis], aim[axis]));
        self.doubt = if self.doubt > 0.5 { self.doubt / 2.0 } else { 0.0 };
    }

    pub(super) fn aim(self) -> Point {
        self.accumulators.map(f64::from)
    }

    pub(super) fn is_in_doubt(self) -> bool {
        self.doubt > 0.5
    }

    /// How far the beam may be from `point`, along either axis.
    pub(super) fn error(self, point: Point) -> f64 {
        (self.beam[0] - point[0]).abs().max((self.beam[1] - point[1]).abs()).max(self.doubt)
    }

    /// How far it may be behind the accumulators.
    pub(super) fn lag(self) -> f64 {
        self.error(self.aim())
    }

    /// The beam goes half of the way, so the accumulators must go as far beyond `point` as the beam is short of it.
    pub(super) fn step_towards(self, point: Point, beam: bool) -> Byte {
        let (limit, aim) = (f64::from(LIMIT), self.aim());
        let way = [0, 1].map(|axis| point[axis] - self.beam[axis]);
        let wanted = [0, 1].map(|axis| (point[axis] + way[axis]).clamp(-limit, limit) - aim[axis]);
        let longest = wanted[0].abs().max(wanted[1].abs());
        let reaches = |scale: &Scale| longest < (f64::from(Delta::MAX) + 0.5) * f64::from(scale.multiplier());
        let coarse = Scale::ALL.iter().position(reaches).unwrap_or(Scale::ALL.len() - 1);

        // A finer scale that falls a little short may still come nearer.
        let [coarse, fine] = [coarse, coarse.saturating_sub(1)].map(|index| {
            let scale = Scale::ALL[index];
            let deltas = [0, 1].map(|axis| self.nearest(axis, wanted[axis], scale));
            let miss = [0, 1].map(|axis| f64::from(deltas[axis].value() * scale.multiplier()) - wanted[axis]);
            let (along, across) = (miss[0] * way[0] + miss[1] * way[1], miss[0] * way[1] - miss[1] * way[0]);
            let cost = if beam { across * across + ALONG * along * along } else { miss[0].powi(2) + miss[1].powi(2) };
            (cost, scale, deltas)
        });
        match if fine.0 < coarse.0 { fine } else { coarse } {
            (_, scale, [Delta::ZERO, Delta::ZERO]) if beam => {
                Byte::Increment { beam, scale, dx: Delta::MINUS_ZERO, dy: Delta::MINUS_ZERO }
            }
            (_, scale, [dx, dy]) => Byte::Increment { beam, scale, dx, dy },
        }
    }

    /// The delta nearest to `wanted` that does not overflow. A tie goes to the smaller, which calms a straight line.
    fn nearest(self, axis: usize, wanted: f64, scale: Scale) -> Delta {
        let steps = wanted / f64::from(scale.multiplier());
        let delta = Delta::saturating((steps + 0.49_f64.copysign(steps)) as i32);
        let overflows = (self.accumulators[axis] + delta.value() * scale.multiplier()).abs() > LIMIT;
        if overflows { Delta::saturating(delta.value() - delta.value().signum()) } else { delta }
    }
}
