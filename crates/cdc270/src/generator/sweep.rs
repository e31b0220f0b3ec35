//! The short way through plain increments, which are nearly all of a full band.

use std::sync::LazyLock;

use beam::{Kind, Sink, Stroke, Wants};

use super::{Audience, Beam, FRACTION, Generator, SIGN, units};
use crate::byte::MASK;
use crate::drum::Stretch;
use crate::status::coordinate;
use crate::{BYTE_TIME, Byte, PEN_RADIUS};

/// X is in the low half of a pair, and Y in the high half, so that one addition serves both.
const EACH: u32 = 1 | 1 << 16;
const LIT: u32 = 1 << 15;
const OTHER: u32 = 1 << 31;
/// Further than the beam ever is from the centre, in units.
const AWAY: f32 = 4096.0;

/// For each byte, the pair of its addends and [`LIT`]; or [`OTHER`] if it is a point plot, or no increment.
static MOVES: LazyLock<[u32; 4096]> = LazyLock::new(|| {
    std::array::from_fn(|bits| match Byte::decode(bits as u16) {
        Byte::Increment { beam, scale, dx, dy } if !beam || bits & 0xFF != 0 => {
            pair([dx, dy].map(|delta| delta.scaled(scale))) | if beam { LIT } else { 0 }
        }
        _ => OTHER,
    })
});

fn pair([x, y]: [u16; 2]) -> u32 {
    u32::from(x) | u32::from(y) << 16
}

fn halves(pair: u32) -> [u16; 2] {
    [pair as u16, (pair >> 16) as u16]
}

impl Generator {
    /// Does what [`Self::run`] would, up to the first byte that is not a plain increment or comes near the pen, and gives
    /// its index.
    #[inline(never)]
    pub(super) fn sweep<S: Sink + ?Sized>(
        &mut self,
        stretch: &Stretch,
        from: usize,
        audience: &Audience,
        sink: &mut S,
    ) -> usize {
        let Audience { console, wants, pen, .. } = *audience;
        if self.beam == Beam::Point || self.light || wants.has(Wants::DETAIL) || wants.has(Wants::ELEMENTS) {
            return from;
        }
        let fixed = |units: f32| (units.clamp(-AWAY, AWAY) * (1 << FRACTION) as f32) as i32;
        let (pen, reach) = (pen.position.unwrap_or([AWAY; 2]).map(fixed), fixed(PEN_RADIUS + 1.0));
        let (moves, shown) = (&*MOVES, if wants.has(Wants::STROKES) { LIT } else { 0 });
        let intensity = Self { beam: Beam::On, ..*self }.intensity();
        let (mut sums, mut overflows, mut spot) = (pair(self.accumulators), 0, self.spot);
        let (start, address) = (BYTE_TIME * (stretch.clock + from as u64), stretch.base + stretch.index + from as u32);
        let (kind, duration, here) = (Kind::Vector, BYTE_TIME, self.spot());
        let mut stroke = Stroke { console, kind, address, start, duration, from: here, to: here, intensity };
        for &bits in &stretch.bytes[from..] {
            let step = moves[usize::from(bits & MASK)];
            let addends = step & (EACH * u32::from(MASK));
            let carried = sums + addends;
            let new = (carried & (EACH * u32::from(MASK))) + (carried >> 12 & EACH);
            let [x, y] = halves(new).map(|sum| coordinate(sum) << FRACTION);
            let next = [x - (x - spot[0]) / 2, y - (y - spot[1]) / 2];
            let near = |axis: usize| (next[axis] - pen[axis]).abs() <= reach + (next[axis] - spot[axis]).abs();
            if step & OTHER != 0 || (near(0) && near(1)) {
                break;
            }
            overflows |= (sums ^ new) & (addends ^ new);
            (sums, spot) = (new, next);
            (stroke.from, stroke.to) = (stroke.to, units(spot));
            if step & shown != 0 {
                sink.stroke(&stroke);
            }
            stroke.address += 1;
            stroke.start += BYTE_TIME;
        }
        let at = from + (stroke.address - address) as usize;
        if let Some(&last) = stretch.bytes[from..at].last() {
            self.beam = if moves[usize::from(last & MASK)] & LIT == 0 { Beam::Off } else { Beam::On };
            (self.byte_buffer, self.accumulators, self.spot) = (last, halves(sums), spot);
            self.overflow = [0, 1].map(|axis| self.overflow[axis] || halves(overflows)[axis] & SIGN != 0);
        }
        at
    }
}
