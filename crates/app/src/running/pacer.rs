//! Ties emulated time to the wall clock.

use std::time::Duration;

use beam::Time;

/// A machine that is further behind than this gives up the difference, and does not race to make it good.
const MOST_LAG: Time = Time::from_ms(250);

#[derive(Debug)]
pub(super) struct Pacer {
    /// A moment by both clocks. Counting from it, and not from the last tick, keeps rounding from adding up.
    anchor: (Duration, Time),
    /// Emulated seconds in a real one; 0 while the machine stands still.
    speed: f64,
}

impl Pacer {
    pub(super) fn new(wall: Duration, now: Time, speed: f64) -> Self {
        Self { anchor: (wall, now), speed }
    }

    pub(super) fn speed(&self) -> f64 {
        self.speed
    }

    /// The time that a machine which stands at `now` should have reached.
    pub(super) fn due(&mut self, wall: Duration, now: Time) -> Time {
        let due = self.anchor.1 + Time::from_seconds(wall.saturating_sub(self.anchor.0).as_secs_f64() * self.speed);
        if due - now <= MOST_LAG {
            return due;
        }
        self.anchor = (wall, now + MOST_LAG);
        now + MOST_LAG
    }

    /// How long it is until `time` is due, if it ever will be.
    pub(super) fn until(&self, wall: Duration, time: Time) -> Option<Duration> {
        let after_anchor = Duration::try_from_secs_f64((time - self.anchor.1).as_seconds() / self.speed).ok()?;
        Some(after_anchor.saturating_sub(wall.saturating_sub(self.anchor.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_time_at_any_speed_and_forgives_a_long_stall() {
        let (start, ms) = (Duration::from_secs(7), Duration::from_millis);
        let mut slowed = Pacer::new(start, Time::SECOND, 0.1);
        assert_eq!(slowed.due(start + ms(500), Time::SECOND), Time::from_ms(1050));
        assert_eq!(slowed.until(start + ms(500), Time::from_ms(1125)), Some(ms(750)));
        assert_eq!(Pacer::new(start, Time::ZERO, 0.0).until(start, Time::SECOND), None);

        let mut stalled = Pacer::new(start, Time::ZERO, 1.0);
        assert_eq!(stalled.due(start + ms(60_000), Time::ZERO), MOST_LAG);
        assert_eq!(stalled.due(start + ms(60_010), MOST_LAG), MOST_LAG + Time::from_ms(10));
    }
}
