//! Tells a guest that polls the buffer from one that has work to do.
//!
//! IBM's Graphic Subroutine Package reads the tracked pen by Stop, Read Buffer and Start, and programs do that in a loop.
//! Each Start begins the picture again, so a host that is faster than a System/360 never lets its end be drawn.
//!
//! Assumed: a real host took at least a refresh for each round, since these programs were usable.

use std::time::{Duration, Instant};

const WRITE_BUFFER: u8 = 0x01;
const STOP: u8 = 0x07;
const START: u8 = 0x27;
/// A display that runs for this long between a Start and a Stop is not being polled.
const REST: Duration = Duration::from_millis(100);
/// Of the last eight rounds, this many that wrote nothing make a guest a poller. It may write in the others.
const POLLS: u32 = 2;

#[derive(Default)]
pub(crate) struct Polling {
    /// While the display runs, since when.
    started: Option<Instant>,
    wrote: bool,
    /// A bit for each recent round: whether it wrote nothing.
    rounds: u8,
}

impl Polling {
    /// Whether a command that comes `now` should wait for the end of the picture.
    pub(crate) fn holds_back(&mut self, code: u8, now: Instant) -> bool {
        let Some(started) = self.started.filter(|_| matches!(code, STOP | START)) else { return false };
        if now - started > REST {
            self.rounds = 0;
        }
        self.rounds.count_ones() >= POLLS
    }

    /// A command has ended.
    pub(crate) fn note(&mut self, code: u8, now: Instant) {
        match code {
            WRITE_BUFFER => self.wrote = true,
            STOP => self.started = None,
            START => {
                self.rounds = self.rounds << 1 | u8::from(!std::mem::take(&mut self.wrote));
                self.started = Some(now);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which of these commands, each so many milliseconds after the last, are held back.
    fn held(codes: &[u8], apart: u64) -> Vec<usize> {
        let (mut polling, began) = (Polling::default(), Instant::now());
        let mut is_held = |&index: &usize| {
            let now = began + Duration::from_millis(apart * index as u64);
            let held = polling.holds_back(codes[index], now);
            polling.note(codes[index], now);
            held
        };
        (0..codes.len()).filter(|index| is_held(index)).collect()
    }

    #[test]
    fn from_its_third_round_a_poller_waits_once_a_round() {
        assert_eq!(held(&[0x07, 0x02, 0x27].repeat(4), 1), [6, 9]);
        assert_eq!(held(&[0x07, 0x02, 0x27, 0x07, 0x01, 0x07, 0x01, 0x27].repeat(3), 1), [11, 16, 19]);
    }

    #[test]
    fn no_other_guest_waits() {
        assert!(held(&[0x07, 0x01, 0x27].repeat(20), 1).is_empty());
        assert!(held(&[0x0E; 20], 1).is_empty());
        assert!(held(&[0x07, 0x02, 0x27].repeat(20), 101).is_empty());
    }
}
