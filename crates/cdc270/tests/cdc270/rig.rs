//! A connected system, and bytes made from the manual's formats.

use std::collections::BTreeSet;

use beam::{Capture, Dark, Mark, Pen, Time};
use cdc270::{BYTE_TIME, Cdc270, Channel, Input, REVOLUTION, pack};

/// Normal intensity, beam off.
pub(crate) const OFF: u16 = 0o0402;
/// An increment of nothing with the beam off.
pub(crate) const WAIT: u16 = 0o1000;
pub(crate) const POINT: u16 = 0o5000;

pub(crate) fn reset(x: u16, y: u16) -> u16 {
    0o4000 | x << 4 | y
}

/// A lit increment with the manual's scale factor, 2 to 7.
pub(crate) fn step(dx: i16, dy: i16, factor: u16) -> u16 {
    let field = |delta: i16| if delta < 0 { 15 + delta } else { delta } as u16;
    0o4000 | factor << 8 | field(dx) << 4 | field(dy)
}

/// 18 bytes that leave the beam at rest on a major coordinate.
pub(crate) fn start(x: u16, y: u16) -> Vec<u16> {
    [&[OFF, reset(x, y)][..], &[WAIT; 16]].concat()
}

/// 83 bytes: a line from (0, 256 × `row`), 512 units to the right, 8 at a time.
pub(crate) fn line(row: u16) -> Vec<u16> {
    [start(0, row), vec![step(4, 0, 3); 64], vec![WAIT]].concat()
}

/// Three consoles on band 0, connected.
pub(crate) fn system() -> Cdc270 {
    let mut system = Cdc270::new(3);
    assert!(system.con(0o0034));
    system
}

/// The same, with `bytes` at the start of band 0.
pub(crate) fn showing(bytes: &[u16]) -> Cdc270 {
    let mut system = system();
    system.load(0, bytes);
    system
}

pub(crate) trait Rig {
    fn watch(&mut self, time: Time) -> Capture;
    fn run_bytes(&mut self, count: u64) -> Capture;
    fn revolutions(&mut self, count: u64) -> Capture;
    /// Runs to the end of the transfer.
    fn pause(&mut self) -> Capture;
    /// SEL, which must be accepted.
    fn select(&mut self, code: u16);
    /// CON and COPY.
    fn status(&mut self, lll: u16, uu: u16) -> u16;
    fn output(&mut self, sel: u16, bytes: &[u16]) -> Capture;
    /// SEL and INPW, which must end within two revolutions.
    fn input(&mut self, sel: u16, count: usize) -> Input;
    fn point_at(&mut self, console: u8, x: f32, y: f32);
    /// The times at which the interrupt line has risen since the last call.
    fn rises(&mut self) -> Vec<Time>;
}

impl Rig for Cdc270 {
    fn watch(&mut self, time: Time) -> Capture {
        let mut capture = Capture::default();
        self.run_until(self.now() + time, &mut capture);
        capture
    }

    fn run_bytes(&mut self, count: u64) -> Capture {
        self.watch(BYTE_TIME * count)
    }

    fn revolutions(&mut self, count: u64) -> Capture {
        self.watch(REVOLUTION * count)
    }

    fn pause(&mut self) -> Capture {
        let (mut capture, deadline) = (Capture::default(), self.now() + REVOLUTION * 8);
        while self.busy() {
            assert!(self.now() < deadline, "the transfer does not end");
            self.run_until(self.now() + BYTE_TIME, &mut capture);
        }
        capture
    }

    fn select(&mut self, code: u16) {
        assert!(self.sel(code), "SEL {code:04o} was rejected");
    }

    fn status(&mut self, lll: u16, uu: u16) -> u16 {
        assert!(self.con(lll << 2 | uu));
        self.copy()
    }

    fn output(&mut self, sel: u16, bytes: &[u16]) -> Capture {
        self.select(sel);
        assert!(self.outw(&pack(bytes)));
        self.pause()
    }

    fn input(&mut self, sel: u16, count: usize) -> Input {
        self.select(sel);
        assert!(self.inpw(count));
        let deadline = self.now() + REVOLUTION * 2;
        while self.busy() && self.now() < deadline {
            self.run_until(self.now() + BYTE_TIME, &mut Dark);
        }
        self.take_input().expect("the transfer has ended")
    }

    fn point_at(&mut self, console: u8, x: f32, y: f32) {
        self.set_pen(console, Pen::at(x, y, true));
    }

    fn rises(&mut self) -> Vec<Time> {
        std::iter::from_fn(|| self.take_event()).map(|(time, _)| time).collect()
    }
}

/// The rows of the [`line`]s that `console` drew.
pub(crate) fn rows(capture: &Capture, console: u8) -> Vec<i32> {
    let lit = capture.elements.iter().filter(|element| element.console == console);
    lit.map(|element| element.to[1] / 256).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Where console 1's lit bytes left the accumulators.
pub(crate) fn ends(capture: &Capture) -> Vec<[i32; 2]> {
    capture.elements.iter().filter(|element| element.console == 1).map(|element| element.to).collect()
}

pub(crate) fn refreshes(capture: &Capture, console: u8) -> Vec<Time> {
    let marks = capture.marks.iter().filter(|mark| mark.0 == console && mark.2 == Mark::Refresh);
    marks.map(|mark| mark.1).collect()
}
