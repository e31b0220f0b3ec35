//! Cuts an endless stream of strokes into [`Picture`]s.
//!
//! Usually the marks say where a refresh ends. Where they come too fast or not at all, the cutter looks for the point
//! at which the beam retraces its own path. A refresh that is cut short borrows the rest from the one before.

use std::collections::VecDeque;
use std::sync::Arc;

use beam::{Mark, Sink, Stroke, Time, Wants};

use crate::Tube;
use crate::picture::{Picture, Trace};

/// No screen shows pictures that come closer together than this.
const SHORTEST: Time = Time::from_ms(8);
/// So many quicker refreshes in a row mean that the list runs free, and is not just being restarted.
const QUICK_REFRESHES: u32 = 3;
/// How often a free-running list is looked at.
const FREE_RUNNING: Time = Time::from_ms(16);
/// A refresh that takes longer than this is shown as it goes.
const PROGRESS: Time = Time::from_ms(100);
/// A refresh that takes longer than this is taken never to end.
const LONGEST: Time = Time::from_ms(2000);
/// How long a picture outlives its last stroke: enough for a host to answer the pen or rewrite the list.
const HOLD: Time = Time::from_ms(150);
/// How often darkness is said again, for a viewer that missed it.
const DARK_REMINDER: Time = Time::from_ms(250);
/// More than any of the machines can draw in a second's refresh.
const MOST_STROKES: usize = 1 << 20;
/// Pictures that nobody takes are dropped, oldest first.
const MOST_READY: usize = 64;
/// The period is the median of this many, so that one interrupted refresh does not change the brightness.
const PERIODS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Complete,
    Stopped,
    Unfinished,
}

#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    console: u8,
    usual_period: Time,
    /// Of this refresh; or, when running free, of the last moments.
    strokes: Vec<Stroke>,
    /// When this refresh began, if a mark said so.
    began: Option<Time>,
    /// Whether the display has done something that no picture shows yet.
    fresh: bool,
    stopped: bool,
    free_running: bool,
    quick_refreshes: u32,
    periods: VecDeque<Time>,
    last_light: Time,
    /// When a picture last borrowed nothing.
    last_complete: Time,
    now: Time,
    shown: Picture,
    ready: VecDeque<Picture>,
}

impl Cutter {
    pub(crate) fn new(console: u8, tube: &Tube) -> Self {
        Self::starting(console, Time::from_seconds(1.0 / f64::from(tube.refresh_hz)))
    }

    fn starting(console: u8, usual_period: Time) -> Self {
        Self {
            console,
            usual_period,
            strokes: Vec::new(),
            began: None,
            fresh: false,
            stopped: false,
            free_running: false,
            quick_refreshes: 0,
            periods: VecDeque::new(),
            last_light: Time::ZERO,
            last_complete: Time::ZERO,
            now: Time::ZERO,
            shown: Picture { traces: Arc::new([]), time: Time::ZERO, period: usual_period, whole: true },
            ready: VecDeque::new(),
        }
    }

    /// The latest picture.
    pub(crate) fn shown(&self) -> &Picture {
        &self.shown
    }

    /// The pictures that are ready at `now`, oldest first.
    pub(crate) fn take(&mut self, now: Time) -> impl Iterator<Item = Picture> + '_ {
        if now < self.now {
            *self = Self::starting(self.console, self.usual_period);
        }
        self.now = now;
        let waited = now - self.shown.time;
        let hold = HOLD.max(self.shown.period * 3 / 2);
        if self.fresh && self.free_running {
            if waited >= FREE_RUNNING && !self.cut_loop(now) && waited >= self.usual_period * 2 {
                self.cut_exposure(now);
            }
        } else if self.fresh && (self.stopped && waited >= SHORTEST || self.age(now).min(waited) >= PROGRESS) {
            self.cut_midway(now);
        } else if self.shown.traces.is_empty() {
            if waited >= DARK_REMINDER && !self.fresh {
                self.show(Vec::new(), now, true);
            }
        } else if now - self.last_light >= hold {
            self.strokes.clear();
            self.periods.clear();
            (self.began, self.fresh, self.free_running) = (None, false, false);
            self.show(Vec::new(), now, true);
        }
        self.ready.drain(..)
    }

    /// When the strokes in hand began.
    fn origin(&self) -> Option<Time> {
        self.began.or(self.strokes.first().map(|first| first.start))
    }

    fn age(&self, now: Time) -> Time {
        now - self.origin().unwrap_or(now)
    }

    fn refresh(&mut self, time: Time) {
        let period = self.began.map(|began| time - began);
        let quick = period.is_some_and(|period| period < SHORTEST);
        self.quick_refreshes = if quick { self.quick_refreshes.saturating_add(1) } else { 0 };
        if self.quick_refreshes >= QUICK_REFRESHES {
            self.free_running = true;
        } else {
            if std::mem::take(&mut self.free_running) {
                self.periods.clear();
            } else {
                period.into_iter().for_each(|period| self.note_period(period));
                if self.fresh || !self.shown.whole {
                    self.cut(time, if self.stopped { Ending::Stopped } else { Ending::Complete });
                }
            }
            self.strokes.clear();
        }
        (self.began, self.fresh, self.stopped) = (Some(time), true, false);
    }

    fn note_period(&mut self, period: Time) {
        if self.periods.len() == PERIODS {
            self.periods.pop_front();
        }
        self.periods.push_back(period.max(Time::from_us(1)));
    }

    /// The time between refreshes. Before any is known, a guess from how long this one has taken.
    fn period(&self, now: Time) -> Time {
        let mut periods = Vec::from(self.periods.clone());
        periods.sort_unstable();
        let period = periods.get(periods.len() / 2).copied().unwrap_or_else(|| self.usual_period.max(self.age(now)));
        let jitter = period.ticks().abs_diff(self.shown.period.ticks()) < period.ticks() / 32;
        if jitter { self.shown.period } else { period }
    }

    /// Shows a refresh that has not ended, unless it proves to be a loop that never will.
    fn cut_midway(&mut self, now: Time) {
        if self.age(now) >= PROGRESS && self.cut_loop(now) {
            self.free_running = true;
        } else if self.age(now) >= LONGEST {
            self.free_running = true;
            self.cut_exposure(now);
        } else {
            self.cut(now, if self.stopped { Ending::Stopped } else { Ending::Unfinished });
        }
    }

    fn cut(&mut self, now: Time, ending: Ending) {
        let period = self.period(now);
        let mut traces = traces(&self.strokes, self.origin().unwrap_or(now), period);
        let recent = now - self.last_complete < HOLD + period;
        let rest = if ending != Ending::Complete && recent { unreached(&self.shown.traces, &traces) } else { &[] };
        if rest.is_empty() {
            self.last_complete = now;
        }
        traces.extend_from_slice(rest);
        self.shown.period = period;
        self.show(traces, now, ending != Ending::Unfinished);
    }

    /// Shows the last turn of the loop that the beam is in, if it is in one.
    fn cut_loop(&mut self, now: Time) -> bool {
        let Some(length) = loop_length(&self.strokes) else { return false };
        let first = self.strokes.len() - length;
        let turn = self.strokes[first + length - 1].start - self.strokes[first - 1].start;
        if !self.free_running {
            self.periods.clear();
        }
        self.note_period(turn);
        self.strokes.drain(..first);

        // Always start at the same stroke, so that the same loop gives the same picture.
        let key = |stroke: &Stroke| (stroke.address, stroke.from.map(f32::to_bits), stroke.to.map(f32::to_bits));
        let start = (0..length).min_by_key(|&index| key(&self.strokes[index])).unwrap_or(0);
        self.shown.period = self.period(now);
        let mut traces = traces(&self.strokes, self.strokes[0].start, self.shown.period);
        traces.rotate_left(start);
        let shift = traces[0].phase;
        traces.iter_mut().for_each(|trace| trace.phase = (trace.phase - shift).rem_euclid(1.0));
        self.show(traces, now, true);
        true
    }

    /// Shows whatever the beam has done lately, as a camera would.
    fn cut_exposure(&mut self, now: Time) {
        let shutter = self.usual_period * 2;
        let first = self.strokes.partition_point(|stroke| stroke.start < now - shutter);
        self.shown.period = shutter;
        self.show(traces(&self.strokes[first..], now - shutter, shutter), now, true);
        // Keep enough to find a slow loop in.
        let stale = self.strokes.partition_point(|stroke| stroke.start < now - LONGEST / 4);
        self.strokes.drain(..stale);
    }

    fn show(&mut self, traces: Vec<Trace>, now: Time, whole: bool) {
        let before = &self.shown.traces;
        if traces.len() != before.len() || !traces.iter().zip(before.iter()).all(|(new, old)| new.looks_like(old)) {
            self.shown.traces = traces.into();
        }
        (self.shown.time, self.shown.whole, self.fresh) = (now.max(self.shown.time), whole, false);
        if self.ready.len() == MOST_READY {
            self.ready.pop_front();
        }
        self.ready.push_back(self.shown.clone());
    }
}

impl Sink for Cutter {
    fn wants(&self, console: u8) -> Wants {
        if console == self.console { Wants::STROKES } else { Wants::NOTHING }
    }

    fn stroke(&mut self, stroke: &Stroke) {
        if stroke.console != self.console || stroke.intensity <= 0.0 {
            return;
        }
        if self.strokes.len() == MOST_STROKES {
            self.strokes.drain(..MOST_STROKES / 2);
        }
        self.strokes.push(*stroke);
        (self.last_light, self.fresh, self.stopped) = (stroke.start + stroke.duration, true, false);
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        if console != self.console {
            return;
        }
        let marked = self.fresh && !self.free_running;
        match mark {
            Mark::Refresh => self.refresh(time),
            Mark::Idle if marked || !self.shown.whole => self.cut(time, Ending::Complete),
            Mark::Stop => {
                self.stopped = true;
                if marked && time - self.shown.time >= SHORTEST {
                    self.cut_midway(time);
                }
            }
            _ => {}
        }
    }
}

fn traces(strokes: &[Stroke], origin: Time, period: Time) -> Vec<Trace> {
    let rate = 1.0 / period.ticks() as f32;
    strokes.iter().map(|stroke| Trace::of(stroke, ((stroke.start - origin).ticks() as f32 * rate).min(1.0))).collect()
}

/// The part of `before` that lies beyond where `drawn` has got to.
fn unreached<'a>(before: &'a [Trace], drawn: &[Trace]) -> &'a [Trace] {
    let Some(last) = drawn.last() else { return before };
    let same = (0..before.len()).filter(|&index| before[index].same_place(last));
    let reached = same.map(|index| index + 1).min_by_key(|count| count.abs_diff(drawn.len()));
    before.get(reached.unwrap_or(drawn.len())..).unwrap_or(&[])
}

/// How many strokes ago the beam was last doing what it does now, if most of what lies between was retraced too.
fn loop_length(strokes: &[Stroke]) -> Option<usize> {
    const TRIES: usize = 8;
    let same = |a: &Stroke, b: &Stroke| a.address == b.address && a.from == b.from && a.to == b.to;
    let (last, earlier) = strokes.split_last()?;
    let lengths = earlier.iter().rev().zip(1..).filter(|(stroke, _)| same(stroke, last)).map(|(_, length)| length);
    lengths.take(TRIES).find(|&length| {
        // Look well back, so that a dot struck a few times over is not taken for the whole list.
        let pairs = strokes.iter().rev().zip(strokes.iter().rev().skip(length)).take(length.max(256));
        let compared = pairs.len();
        compared * 8 >= length && pairs.filter(|(a, b)| same(a, b)).count() * 2 > compared
    })
}
