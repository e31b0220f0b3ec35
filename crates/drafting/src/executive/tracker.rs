//! Finding the pen, by core displays that stop when it gains light.
//!
//! A fast, dim raster finds its row; a slower pass along that row finds roughly where; and the four arms of the tracking
//! cross, each drawn inward, find the edges of its aperture. While the pen stays near, the arms are enough.

use beam::Level;
use cdc270::{Byte, Delta, LIMIT, Scale, Stream};

type Place = [i32; 2];

/// Between the rows of a raster: just under the pen's aperture.
const ROW: i32 = 24;
/// The longest increment.
const STRIDE: i32 = 224;
/// Half the side of each raster that is tried in turn. The last covers the tube.
const RASTERS: [i32; 3] = [170, 560, 2 * LIMIT];
/// The radius that has anything worth touching.
const FACE: i32 = 2000;
/// How far out an arm starts, and how fast it is drawn.
const ARM: i32 = 60;
const ARM_STEP: i32 = 3;
const ROW_STEP: i32 = 56;
/// How often a pen that slips away between two probes is sought again.
const RETRIES: u8 = 2;
/// A probe ends at this corner, which is off the tube, unless the pen stops it.
const PARKED: Byte = Byte::Reset { x: 8, y: 8 };

#[derive(Clone, Copy, Debug)]
enum Probe {
    Raster(usize),
    /// Along the row that was struck, in the same direction.
    Row(i32),
    /// From the left, the right, below and above.
    Arm(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Search {
    probe: Probe,
    guess: Place,
    /// Where the first arm of a pair was stopped.
    edge: i32,
    /// Where the pen was last seen, to within a few apertures.
    rough: Option<Place>,
    retries: u8,
}

pub(super) enum Progress {
    Continues,
    Ended(Option<Place>),
}

/// Its step must be a delta of up to 7 times a power of two.
fn increment(beam: bool, [dx, dy]: Place) -> Byte {
    let fits = |scale: &Scale| dx.abs().max(dy.abs()) <= 7 * scale.multiplier();
    let scale = Scale::ALL.into_iter().find(fits).unwrap_or(Scale::ONE);
    // Plus zero both ways would be a point plot.
    let delta = |step: i32| Delta::new(step / scale.multiplier()).filter(|_| step != 0).unwrap_or(Delta::MINUS_ZERO);
    let [dx, dy] = [dx, dy].map(delta);
    Byte::Increment { beam, scale, dx, dy }
}

fn start_at(stream: &mut Stream, at: Place) {
    stream.position(at.map(f64::from));
}

/// Draws along one axis from `from` by `step` for `length`, or as far as the accumulators go.
fn stroke(stream: &mut Stream, from: Place, (axis, step): (usize, i32), length: i32) {
    let from = from.map(|value| value.clamp(-LIMIT, LIMIT));
    start_at(stream, from);
    for _ in 0..length.min(LIMIT - from[axis] * step.signum()) / step.abs() {
        stream.push(increment(true, if axis == 0 { [step, 0] } else { [0, step] }));
    }
}

impl Search {
    pub(super) fn new(last_seen: Option<Place>) -> Self {
        let probe = if last_seen.is_some() { Probe::Arm(0) } else { Probe::Raster(RASTERS.len() - 1) };
        Self { probe, guess: last_seen.unwrap_or_default(), edge: 0, rough: None, retries: RETRIES }
    }

    /// The best that is known, if the search has to stop now.
    pub(super) fn so_far(&self) -> Option<Place> {
        self.rough
    }

    fn lowest_row(&self, half: i32) -> i32 {
        (self.guess[1] - half).max(-FACE)
    }

    /// The next core display.
    pub(super) fn words(&self) -> Vec<u32> {
        let (mut stream, [x, y]) = (Stream::new(), self.guess);
        stream.intensity(Level::Dim);
        match self.probe {
            Probe::Raster(size) => self.raster(&mut stream, RASTERS[size]),
            // The beam was one or two strides behind the accumulators, or less at the end of a row.
            Probe::Row(way) => {
                for y in [y, y - ROW / 2, y + ROW / 2] {
                    stroke(&mut stream, [x - way * (2 * STRIDE + ROW), y], (0, way * ROW_STEP), 3 * STRIDE);
                }
            }
            Probe::Arm(arm) => {
                let (axis, way, mut from) = (arm / 2, if arm % 2 == 0 { 1 } else { -1 }, self.guess);
                from[axis] -= way * ARM;
                stroke(&mut stream, from, (axis, way * ARM_STEP), 2 * ARM);
            }
        }
        stream.push(Byte::WAIT).push(PARKED);
        cdc270::pack(&stream.finish())
    }

    /// Rows to and fro, from the bottom. At each end the beam is given time to catch up.
    fn raster(&self, stream: &mut Stream, half: i32) {
        let rows = (self.lowest_row(half)..=(self.guess[1] + half).min(FACE)).step_by(ROW as usize);
        let mut x = None;
        for (y, way) in rows.zip([1, -1].into_iter().cycle()) {
            let chord = (FACE * FACE - (y.abs() - ROW).pow(2)).max(0).isqrt() + STRIDE / 2;
            let end = |way: i32| (self.guess[0] + way * half).clamp(-chord, chord).clamp(-LIMIT, LIMIT);
            let x = x.get_or_insert_with(|| {
                start_at(stream, [end(-way), y]);
                end(-way)
            });
            while (end(way) - *x) * way >= STRIDE / 7 {
                let step = ((end(way) - *x).abs().min(STRIDE) / (STRIDE / 7)) * (STRIDE / 7) * way;
                stream.push(increment(true, [step, 0]));
                *x += step;
            }
            stream.push(increment(true, [0, 0])).push(increment(false, [0, ROW])).push(Byte::WAIT).push(Byte::WAIT);
        }
    }

    /// Takes the coordinates at which the last core display ended.
    pub(super) fn advance(&mut self, [x, y]: Place) -> Progress {
        let struck = [x, y] != [-LIMIT; 2];
        self.probe = match (self.probe, struck) {
            (Probe::Raster(size), true) => {
                let way = if (y - self.lowest_row(RASTERS[size])) / ROW % 2 == 0 { 1 } else { -1 };
                self.guess = [x, y];
                Probe::Row(way)
            }
            (Probe::Raster(size), false) if size + 1 < RASTERS.len() => Probe::Raster(size + 1),
            (Probe::Row(way), true) => {
                self.guess = [x - way * (ROW_STEP * 3 / 2 - 8), y];
                self.rough = Some(self.guess);
                Probe::Arm(0)
            }
            (Probe::Arm(arm @ (0 | 2)), true) => {
                self.edge = [x, y][arm / 2];
                Probe::Arm(arm + 1)
            }
            (Probe::Arm(1), true) => {
                self.guess[0] = self.edge.midpoint(x);
                Probe::Arm(2)
            }
            (Probe::Arm(_), true) => return Progress::Ended(Some([self.guess[0], self.edge.midpoint(y)])),
            (Probe::Row(_) | Probe::Arm(_), false) if self.retries > 0 => {
                self.retries -= 1;
                Probe::Raster(usize::from(matches!(self.probe, Probe::Row(_))))
            }
            (_, false) => return Progress::Ended(self.rough),
        };
        Progress::Continues
    }
}
