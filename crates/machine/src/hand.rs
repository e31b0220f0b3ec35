//! The hand that holds a pen. A pointer gives a sample now and then, and its clicks can be shorter than a refresh; a
//! hand moves smoothly, and presses for long enough to be noticed.

use std::collections::VecDeque;

use beam::{Mark, Pen, Sink, Time, Wants};

const STEP: Time = Time::from_ms(1);
const LEAST_CLOSED: Time = Time::from_ms(100);
const LEAST_OPEN: Time = Time::from_ms(50);
/// The pen rests this long after its switch closes and before it opens. It is blind while the switch is open, and so a
/// program that looks once in a refresh would otherwise miss both ends of a quick drag.
const LEAST_STILL: Time = Time::from_ms(45);
/// A closure also lasts until the picture has started over this often, so that one whole refresh sees it.
const LEAST_REFRESHES: u8 = 2;
/// How long to wait for those refreshes, since the display may be stopped.
const LONGEST_WAIT: Time = Time::from_ms(500);
/// Movements that would put the pen further than this behind the pointer are merged.
const MOST_LAG: Time = Time::from_ms(40);
const MOST_SAMPLES: usize = 256;

#[derive(Clone, Copy, Debug)]
struct Sample {
    pen: Pen,
    /// What is left of the time for getting there.
    glide: Time,
    works_switch: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Hand {
    pen: Pen,
    samples: VecDeque<Sample>,
    switched_at: Option<Time>,
    moved_at: Time,
    refreshes: u8,
    wake: Time,
}

impl Default for Hand {
    fn default() -> Self {
        let (pen, samples) = (Pen::default(), VecDeque::new());
        Self { pen, samples, switched_at: None, moved_at: Time::ZERO, refreshes: LEAST_REFRESHES, wake: Time::NEVER }
    }
}

impl Hand {
    /// Puts the pen there at once, and forgets where it was going.
    pub(crate) fn place(&mut self, pen: Pen) {
        *self = Self { pen, ..Self::default() };
    }

    /// Queues a movement to `pen` that takes `glide`. The switch changes on arrival.
    pub(crate) fn follow(&mut self, now: Time, pen: Pen, glide: Time) {
        let before = self.samples.back().map_or(self.pen, |sample| sample.pen);
        let works_switch = before.switch != pen.switch;
        let lag = self.samples.iter().fold(Time::ZERO, |sum, sample| sum + sample.glide);
        let full = self.samples.len() == MOST_SAMPLES;
        match self.samples.back_mut() {
            Some(last) if full => *last = Sample { pen, glide: last.glide, works_switch: true },
            Some(last) if lag > MOST_LAG && !works_switch && !last.works_switch => last.pen = pen,
            _ => self.samples.push_back(Sample { pen, glide, works_switch }),
        }
        self.wake = self.wake.min(now);
    }

    /// When [`Self::step`] is next due.
    pub(crate) fn wake(&self) -> Time {
        self.wake
    }

    /// Moves for one step, and returns the pen.
    pub(crate) fn step(&mut self, now: Time) -> Pen {
        if self.pen.switch && self.switched_at.is_some_and(|then| now - then < LEAST_STILL) {
            // The time for the movements that are waiting runs on, so the pen catches up afterwards.
            if let Some(sample) = self.samples.iter_mut().find(|sample| sample.glide > Time::ZERO) {
                sample.glide = sample.glide - STEP;
            }
        } else {
            self.glide(now);
        }
        self.wake = if self.samples.is_empty() { Time::NEVER } else { now + STEP };
        self.pen
    }

    fn glide(&mut self, now: Time) {
        while let Some(sample) = self.samples.front_mut() {
            if sample.pen.position.is_some() && sample.pen.position != self.pen.position {
                self.moved_at = now;
            }
            if let (Some(from), Some(to)) = (self.pen.position, sample.pen.position)
                && sample.glide > STEP
                && from != to
            {
                let part = (STEP.as_us() / sample.glide.as_us()) as f32;
                self.pen.position = Some([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part));
                sample.glide = sample.glide - STEP;
                break;
            }
            let target = sample.pen;
            if target.switch != self.pen.switch {
                if !self.may_switch(now) {
                    self.pen.position = target.position.or(self.pen.position);
                    break;
                }
                self.switched_at = Some(now);
                self.refreshes = if target.switch { 0 } else { LEAST_REFRESHES };
            }
            let moved = self.pen != target;
            self.pen = target;
            self.samples.pop_front();
            if moved {
                break;
            }
        }
    }

    fn may_switch(&self, now: Time) -> bool {
        let Some(held) = self.switched_at.map(|then| now - then) else { return true };
        if self.pen.switch {
            held >= LEAST_CLOSED
                && now - self.moved_at >= LEAST_STILL
                && (!self.counts_refreshes() || held >= LONGEST_WAIT)
        } else {
            held >= LEAST_OPEN
        }
    }

    pub(crate) fn counts_refreshes(&self) -> bool {
        self.refreshes < LEAST_REFRESHES
    }
}

/// Tells the hands, the first of which is at console `first`, of their consoles' refreshes.
pub(crate) struct RefreshCounter<'a> {
    pub first: u8,
    pub hands: &'a mut [Hand],
}

impl Sink for RefreshCounter<'_> {
    fn wants(&self, _console: u8) -> Wants {
        Wants::NOTHING
    }

    fn mark(&mut self, console: u8, _time: Time, mark: Mark) {
        if mark == Mark::Refresh
            && let Some(hand) = self.hands.get_mut(usize::from(console.wrapping_sub(self.first)))
        {
            hand.refreshes = (hand.refreshes + 1).min(LEAST_REFRESHES);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pen in each millisecond, on a display that refreshes every `period_ms`.
    fn play(mut hand: Hand, period_ms: u64, ms: u64) -> Vec<Pen> {
        let mut at = |ms| {
            let pen = hand.step(Time::from_ms(ms));
            if ms % period_ms == period_ms - 1 {
                RefreshCounter { first: 0, hands: std::slice::from_mut(&mut hand) }.mark(0, Time::ZERO, Mark::Refresh);
            }
            pen
        };
        (0..ms).map(&mut at).collect()
    }

    fn touch() -> Hand {
        let mut hand = Hand::default();
        hand.follow(Time::ZERO, Pen::at(5.0, 5.0, true), Time::ZERO);
        hand.follow(Time::ZERO, Pen::default(), Time::ZERO);
        hand
    }

    #[test]
    fn the_pen_glides_evenly() {
        let mut hand = Hand::default();
        hand.place(Pen::at(0.0, 0.0, true));
        hand.follow(Time::ZERO, Pen::at(40.0, 8.0, true), Time::from_ms(4));
        let expected = [1.0, 2.0, 3.0, 4.0, 4.0].map(|n| Pen::at(10.0 * n, 2.0 * n, true));
        assert_eq!(play(hand, 25, 5), expected);
    }

    #[test]
    fn an_instant_tap_stays_for_a_whole_refresh() {
        for (period_ms, closed_ms) in [(25, 100), (200, 400), (10_000, 500)] {
            let pens = play(touch(), period_ms, 600);
            assert_eq!(pens.iter().take_while(|pen| **pen == Pen::at(5.0, 5.0, true)).count(), closed_ms);
            assert_eq!(pens[closed_ms], Pen::default());
        }
    }

    #[test]
    fn a_quick_drag_rests_at_both_ends() {
        let mut hand = Hand::default();
        for (x, switch, ms) in [(0.0, true, 0), (500.0, true, 200), (500.0, false, 0)] {
            hand.follow(Time::ZERO, Pen::at(x, 0.0, switch), Time::from_ms(ms));
        }
        let pens = play(hand, 25, 300);
        let held_at = |x| pens.iter().filter(|pen| **pen == Pen::at(x, 0.0, true)).count();
        assert_eq!((held_at(0.0), held_at(500.0), pens[299].switch), (45, 45, false));
    }

    #[test]
    fn two_quick_taps_are_two_closures() {
        let mut hand = touch();
        hand.follow(Time::ZERO, Pen::at(9.0, 9.0, true), Time::ZERO);
        hand.follow(Time::ZERO, Pen::at(9.0, 9.0, false), Time::ZERO);
        let mut switches: Vec<bool> = play(hand, 25, 400).iter().map(|pen| pen.switch).collect();
        switches.dedup();
        assert_eq!(switches, [true, false, true, false]);
    }

    #[test]
    fn a_burst_of_samples_does_not_leave_the_pen_far_behind() {
        let mut hand = Hand::default();
        for x in 0..1000u16 {
            hand.follow(Time::ZERO, Pen::at(x.into(), 0.0, false), Time::from_ms(16));
        }
        assert_eq!(play(hand, 25, 60)[59], Pen::at(999.0, 0.0, false));
    }
}
