//! Runs a machine and tells which picture was on the tube for how long.

use beam::{Dark, Sink, Time};

use crate::Shot;
use crate::cutter::Cutter;
use crate::picture::Picture;

/// Runs a machine until a time.
pub(crate) type Run<'a> = &'a mut dyn FnMut(Time, &mut dyn Sink);

/// The cutter is asked for pictures this often.
const SLICE: Time = Time::from_ms(4);
/// A machine that nobody watches yet still reports its progress this often.
const DARK_SLICE: Time = Time::SECOND;
/// Long enough for the cutter to learn the slowest refresh.
const LEAD_IN: Time = Time::from_ms(4000);

pub(crate) struct Reel<'a> {
    run: Run<'a>,
    cutter: Cutter,
    now: Time,
    picture: Picture,
}

impl<'a> Reel<'a> {
    /// A reel that stands at `start`.
    pub(crate) fn new(shot: &Shot, start: Time, run: Run<'a>) -> Self {
        let mut now = Time::ZERO;
        while now < start - LEAD_IN {
            now = (now + DARK_SLICE).min(start - LEAD_IN);
            run(now, &mut Dark);
        }
        let cutter = Cutter::new(shot.console, shot.tube);
        let mut reel = Self { run, picture: cutter.shown().clone(), cutter, now };
        reel.play(start, |_, _| {});
        reel
    }

    /// The picture that is on the tube now.
    pub(crate) fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Runs until `end`, and gives each picture with how long it was shown.
    pub(crate) fn play(&mut self, end: Time, mut show: impl FnMut(&Picture, Time)) {
        let mut since = self.now;
        while self.now < end {
            self.now = self.now.next_pulse(SLICE).min(end);
            (self.run)(self.now, &mut self.cutter);
            for next in self.cutter.take(self.now) {
                let change = next.time.clamp(since, self.now);
                if !next.same_light(&self.picture) && change > since {
                    show(&self.picture, change - since);
                    since = change;
                }
                self.picture = next;
            }
        }
        if self.now > since {
            show(&self.picture, self.now - since);
        }
    }
}
