//! The light gun, and the raster that finds it in the dark.

use beam::{Pen, Time};

use crate::direct::GunMode;
use crate::secondary::{REFRESH_PERIOD, float};
use crate::unit::EDGE;

/// Of the gun's circle of light, in raster units. Assumed: the raster's line spacing, so that it cannot be missed.
pub const GUN_RADIUS: f32 = 6.0;

/// The raster is made of vectors this long.
const SEGMENT: i32 = 4;
/// Between its lines.
const LINE_SPACING: i32 = 6;
/// Assumed: 0.375 µs a segment. The manual's 30 hits a second allow one clock period for the list and one for the scan.
const SEGMENT_TIME: Time = Time::from_ns(375);
/// Assumed: the least of the "positive multiples of four raster units" by which a hit's X is late.
const DELAY: i32 = SEGMENT;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Gun {
    pub(crate) pen: Pen,
    pub(crate) mode: GunMode,
    pub(crate) raster_enabled: bool,
    /// A single hit has been taken since the trigger was last pressed.
    spent: bool,
    /// Multiple hits wait for the clock.
    ready_at: Time,
    /// When the next scan begins, if the trigger calls for one.
    scan_due: Option<Time>,
    /// After a hit on the list, how the next frame stands. It may have a hit too, so the scan waits for it.
    next_frame: Option<Frame>,
    /// The Y of the next line of the scan in progress.
    pub(crate) scan_line: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Frame {
    Awaited,
    Begun,
}

/// One line of the raster, as far as the beam got.
pub(crate) struct ScanLine {
    pub(crate) path: [[i32; 2]; 2],
    pub(crate) duration: Time,
    /// The coordinates to report, if the gun saw it.
    pub(crate) hit: Option<[i32; 2]>,
}

fn second_pulse_after(time: Time) -> Time {
    time.next_pulse(REFRESH_PERIOD) + REFRESH_PERIOD
}

impl Gun {
    pub(crate) fn set_pen(&mut self, pen: Pen, now: Time) {
        self.pen = pen;
        self.spent &= pen.switch;
        self.plan_scan(now);
    }

    /// Schedules or calls off the scan, after a change to the trigger or to the raster enable.
    ///
    /// Assumed: it does not matter which of the two comes first.
    pub(crate) fn plan_scan(&mut self, now: Time) {
        if self.raster_enabled && self.pen.switch && !self.spent {
            self.scan_due.get_or_insert(second_pulse_after(now));
        } else {
            (self.scan_due, self.scan_line, self.next_frame) = (None, None, None);
        }
    }

    #[inline]
    pub(crate) fn scan_due(&self) -> Option<Time> {
        self.scan_due.filter(|_| self.next_frame.is_none())
    }

    /// Assumed: a frame that is longer than the two pulses keeps the raster away too, if the last one had a hit.
    pub(crate) fn await_frame(&mut self) {
        self.next_frame = self.scan_due.map(|_| Frame::Awaited);
    }

    pub(crate) fn frame_begins(&mut self, now: Time) {
        self.frame_ends(now);
        self.next_frame = self.next_frame.map(|_| Frame::Begun);
    }

    pub(crate) fn frame_ends(&mut self, now: Time) {
        if self.next_frame.take_if(|frame| *frame == Frame::Begun).is_some() {
            self.scan_due = self.scan_due.map(|due| due.max((now - Time::TICK).next_pulse(REFRESH_PERIOD)));
        }
    }

    /// The Primary Controller runs again. A scan that fell due meanwhile waits, so that the list is seen first.
    pub(crate) fn resume(&mut self, now: Time) {
        self.scan_due = self.scan_due.map(|due| if due <= now { second_pulse_after(now) } else { due });
    }

    /// Whether light that is not inhibited would be a hit.
    #[inline]
    pub(crate) fn is_looking(&self, time: Time) -> bool {
        self.pen.switch
            && !self.spent
            && match self.mode {
                GunMode::Disabled => false,
                GunMode::SingleHit => true,
                GunMode::MultipleHits => time >= self.ready_at,
            }
    }

    /// Takes a hit on light that began at `time`.
    pub(crate) fn hit(&mut self, time: Time) {
        if self.mode == GunMode::SingleHit {
            (self.mode, self.spent) = (GunMode::Disabled, self.pen.switch);
        }
        self.ready_at = time.next_pulse(REFRESH_PERIOD);
        (self.scan_due, self.scan_line, self.next_frame) = (None, None, None);
        self.plan_scan(time);
    }

    /// Scans the next line, beginning a new scan if none is in progress.
    ///
    /// Assumed: the list's L bit does not hide the raster, which is no part of the list.
    pub(crate) fn scan(&mut self, time: Time) -> ScanLine {
        let y = self.scan_line.unwrap_or_else(|| {
            self.scan_due = Some(second_pulse_after(time));
            EDGE
        });
        self.scan_line = Some(y - LINE_SPACING).filter(|&next| next >= 0);

        let sees = |from, to| self.pen.sees_line(GUN_RADIUS, float([from, y]), float([to, y]));
        let mut segments = (0..=EDGE).step_by(SEGMENT as usize);
        let seen = (self.is_looking(time) && sees(0, EDGE)).then(|| segments.find(|&x| sees(x, x + SEGMENT))).flatten();
        let end = seen.map_or(EDGE + 1, |x| x + SEGMENT);
        ScanLine {
            path: [[0, y], [end.min(EDGE), y]],
            duration: SEGMENT_TIME * (end / SEGMENT) as u64,
            hit: seen.map(|x| [(x + DELAY).min(EDGE + 1 - SEGMENT), y]),
        }
    }
}
