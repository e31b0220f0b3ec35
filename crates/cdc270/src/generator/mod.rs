//! One console's accumulators and beam, and what each byte does to them.

mod sweep;

use beam::{Element, Kind, Level, Mark, Pen, Sink, Stroke, Wants};

use crate::byte::MASK;
use crate::drum::Stretch;
use crate::status::coordinate;
use crate::{BYTE_TIME, Byte, Delta, PEN_RADIUS, Scale, Until};

/// The beam's place is kept in whole 65,536ths of a unit, so that a stretch of settling can be done in one step.
const FRACTION: u32 = 16;
const SIGN: u16 = 1 << 11;
/// Assumed: "overly intensified" is four times the current, one step past the range of the intensity byte.
const POINT_GAIN: f32 = 4.0;

#[inline(always)]
fn units([x, y]: [i32; 2]) -> [f32; 2] {
    const UNIT: f32 = (1 << FRACTION) as f32;
    [x as f32 / UNIT, y as f32 / UNIT]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Beam {
    Off,
    On,
    /// On and overly intensified.
    Point,
}

/// A change in what the pen sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strike {
    Gain,
    Loss,
}

/// Who is looking at a console.
#[derive(Clone, Copy)]
pub(crate) struct Audience {
    pub console: u8,
    pub wants: Wants,
    /// Away from the tube unless its switch is closed.
    pub pen: Pen,
    /// The strike that the controller is waiting for.
    pub awaited: Option<Strike>,
}

/// What the last byte of a [`Generator::run`] asks of the rest of the controller.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request {
    pub struck: bool,
    pub band: Option<u8>,
    pub terminate: Option<Until>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    /// X and Y in one's complement.
    pub accumulators: [u16; 2],
    pub overflow: [bool; 2],
    pub byte_buffer: u16,
    pub level: Level,
    beam: Beam,
    /// Where the beam is.
    spot: [i32; 2],
    /// Whether the pen saw light in the last byte time.
    light: bool,
}

impl Generator {
    /// Assumed: a cleared controller is at the centre, at normal intensity.
    pub(crate) const CLEARED: Self = Self {
        accumulators: [0; 2],
        overflow: [false; 2],
        byte_buffer: 0,
        level: Level::Normal,
        beam: Beam::Off,
        spot: [0; 2],
        light: false,
    };

    pub(crate) fn beam_on(&self) -> bool {
        self.beam != Beam::Off
    }

    /// For when the stream is taken away.
    pub(crate) fn blank(&mut self) {
        (self.beam, self.light) = (Beam::Off, false);
    }

    #[inline(always)]
    fn position(&self) -> [i32; 2] {
        [coordinate(self.accumulators[0]), coordinate(self.accumulators[1])]
    }

    #[inline(always)]
    fn aim(&self) -> [i32; 2] {
        let [x, y] = self.position();
        [x << FRACTION, y << FRACTION]
    }

    #[inline(always)]
    fn spot(&self) -> [f32; 2] {
        units(self.spot)
    }

    /// Lets byte times pass. In each the beam covers half of the way to the accumulators.
    #[inline(always)]
    pub(crate) fn settle(&mut self, byte_times: usize) {
        let ([x, y], share) = (self.aim(), 1 << byte_times.min(30));
        self.spot = [x - (x - self.spot[0]) / share, y - (y - self.spot[1]) / share];
    }

    /// Obeys the bytes of `stretch` from `at` on, until one has a request. Gives the index after the last one obeyed.
    pub(crate) fn run<S: Sink + ?Sized>(
        &mut self,
        stretch: &Stretch,
        mut at: usize,
        audience: &Audience,
        sink: &mut S,
    ) -> (usize, Request) {
        let mut request = Request::default();
        loop {
            at = self.sweep(stretch, at, audience, sink);
            let Some(&bits) = stretch.bytes.get(at) else { break };
            self.byte_buffer = bits;
            if bits == 0 && self.beam == Beam::Off && self.spot == self.aim() {
                let rest = stretch.bytes.get(at..stretch.used.min(stretch.bytes.len())).unwrap_or_default();
                at = rest.iter().position(|&bits| bits != 0).map_or(stretch.bytes.len(), |zeros| at + zeros);
                continue;
            }
            let before = *self;
            let is_addressed = self.obey(Byte::decode(bits), audience.console, &mut request);
            self.settle(1);
            self.show(&before, stretch, at, audience, sink);
            at += 1;
            if self.light != before.light {
                request.struck = audience.awaited == Some(if self.light { Strike::Gain } else { Strike::Loss });
            }
            if is_addressed || request.struck {
                break;
            }
        }
        (at, request)
    }

    /// Whether `byte` made a request.
    #[inline(always)]
    fn obey(&mut self, byte: Byte, console: u8, request: &mut Request) -> bool {
        match byte {
            Byte::Increment { beam, scale, dx, dy } => {
                self.add(0, dx, scale);
                self.add(1, dy, scale);
                self.beam = match (dx, dy) {
                    _ if !beam => Beam::Off,
                    (Delta::ZERO, Delta::ZERO) => Beam::Point,
                    // Assumed: the first move after a point plot is dark whatever its own beam bit says, since "turned
                    // off automatically" would mean nothing otherwise.
                    _ if self.beam == Beam::Point && (dx.value() != 0 || dy.value() != 0) => Beam::Off,
                    _ => Beam::On,
                };
            }
            Byte::Reset { x, y } => {
                self.accumulators = [u16::from(x) << 8, u16::from(y) << 8];
                // Assumed: an overflow lasts until the position is known again.
                self.overflow = [false; 2];
                self.end_point_plot();
            }
            Byte::Intensity { beam, level } => {
                (self.beam, self.level) = (if beam { Beam::On } else { Beam::Off }, level);
            }
            Byte::Identification(1..) => self.end_point_plot(),
            // Assumed: a console obeys only the bytes of its own stream, since each has its own transmission selector.
            Byte::Assignment { consoles, band } if consoles.contains(console) => {
                request.band = Some(band);
                return true;
            }
            // Assumed: termination turns the beam off, or it would leave a burning spot.
            Byte::Termination { consoles, until } if consoles.contains(console) => {
                (self.beam, request.terminate) = (Beam::Off, Some(until));
                return true;
            }
            Byte::Identification(0) | Byte::Assignment { .. } | Byte::Termination { .. } | Byte::Undefined(_) => {}
        }
        false
    }

    #[inline(always)]
    fn end_point_plot(&mut self) {
        if self.beam == Beam::Point {
            self.beam = Beam::Off;
        }
    }

    /// Adds with an end-around carry. Assumed: an overflow wraps to the far side, and does not blank the beam.
    #[inline(always)]
    fn add(&mut self, axis: usize, delta: Delta, scale: Scale) {
        let (old, addend) = (self.accumulators[axis], delta.scaled(scale));
        let sum = old + addend;
        let new = (sum & MASK) + (sum >> 12);
        self.overflow[axis] |= (old ^ new) & (addend ^ new) & SIGN != 0;
        self.accumulators[axis] = new;
    }

    /// Shows the last byte time to the pen and the sink.
    #[inline(always)]
    fn show<S: Sink + ?Sized>(
        &mut self,
        before: &Self,
        stretch: &Stretch,
        at: usize,
        audience: &Audience,
        sink: &mut S,
    ) {
        let (lit, from, to) = (self.beam_on(), before.spot(), self.spot());
        self.light = lit && audience.pen.sees_line(PEN_RADIUS, from, to);

        let Audience { console, wants, .. } = *audience;
        let (index, start) = (stretch.index + at as u32, BYTE_TIME * (stretch.clock + at as u64));
        let address = stretch.base + index;
        if wants.has(Wants::DETAIL) {
            sink.mark(console, start, Mark::Fetch(address));
        }
        let kind = if self.beam == Beam::Point { Kind::Point } else { Kind::Vector };
        if if lit { wants.has(Wants::STROKES) } else { wants.has(Wants::DETAIL) && from != to } {
            let intensity = self.intensity();
            sink.stroke(&Stroke { console, kind, address, start, duration: BYTE_TIME, from, to, intensity });
        }
        if wants.has(Wants::ELEMENTS)
            && lit
            && matches!(Byte::decode(self.byte_buffer), Byte::Increment { .. } | Byte::Reset { .. })
        {
            let (from, to, level) = (before.position(), self.position(), self.level);
            sink.element(&Element { console, kind, address: index, start, from, to, level, character: None });
        }
    }

    #[inline(always)]
    fn intensity(&self) -> f32 {
        let level = match self.level {
            Level::Dim => 0.5,
            Level::Normal => 1.0,
            Level::Bright => 2.0,
        };
        match self.beam {
            Beam::Off => 0.0,
            Beam::On => level,
            Beam::Point => level * POINT_GAIN,
        }
    }
}
