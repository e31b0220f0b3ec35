use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// A length of emulated time, or the instant that long after power-on.
///
/// The tick is a third of a nanosecond, so that a nanosecond, the Digigraphic drum's 1/600,000 s and a 60 Hz period are
/// all whole. Arithmetic saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// Power-on.
    pub const ZERO: Self = Self(0);
    /// The shortest time there is.
    pub const TICK: Self = Self(1);
    /// One second.
    pub const SECOND: Self = Self(3_000_000_000);
    /// Later than anything that happens.
    pub const NEVER: Self = Self(u64::MAX);

    /// So many thirds of a nanosecond.
    pub const fn from_ticks(ticks: u64) -> Self {
        Self(ticks)
    }

    /// So many nanoseconds.
    pub const fn from_ns(ns: u64) -> Self {
        Self(ns.saturating_mul(3))
    }

    /// So many microseconds.
    pub const fn from_us(us: u64) -> Self {
        Self(us.saturating_mul(3_000))
    }

    /// So many milliseconds.
    pub const fn from_ms(ms: u64) -> Self {
        Self(ms.saturating_mul(3_000_000))
    }

    /// The tick nearest to `seconds`; zero if that is negative.
    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * Self::SECOND.0 as f64).round() as u64)
    }

    /// One period of `hertz`.
    ///
    /// # Panics
    /// If the period is not a whole number of ticks, since it would drift.
    pub const fn period(hertz: u64) -> Self {
        assert!(Self::SECOND.0.is_multiple_of(hertz), "the period is not a whole number of ticks");
        Self(Self::SECOND.0 / hertz)
    }

    /// In thirds of a nanosecond.
    pub const fn ticks(self) -> u64 {
        self.0
    }

    /// In microseconds, with their fraction.
    pub fn as_us(self) -> f64 {
        self.0 as f64 / 3_000.0
    }

    /// In seconds.
    pub fn as_seconds(self) -> f64 {
        self.0 as f64 / Self::SECOND.0 as f64
    }

    /// The first pulse after this instant of a clock that has pulsed every `period` since power-on.
    pub const fn next_pulse(self, period: Self) -> Self {
        Self((self.0 / period.0).saturating_add(1).saturating_mul(period.0))
    }
}

impl Add for Time {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Self;
    #[inline]
    fn mul(self, count: u64) -> Self {
        Self(self.0.saturating_mul(count))
    }
}

impl Div<u64> for Time {
    type Output = Self;
    #[inline]
    fn div(self, parts: u64) -> Self {
        Self(self.0 / parts)
    }
}

/// How many whole periods fit.
impl Div for Time {
    type Output = u64;
    #[inline]
    fn div(self, period: Self) -> u64 {
        self.0 / period.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_machines_clocks_do_not_drift() {
        assert_eq!(Time::period(600_000) * 20_000, Time::period(30));
        assert_eq!(Time::period(60) * 60 * 3600, Time::from_ms(3_600_000));
    }

    #[test]
    fn the_next_pulse_is_strictly_later() {
        let period = Time::from_ms(25);
        assert_eq!(Time::ZERO.next_pulse(period), period);
        assert_eq!(period.next_pulse(period), Time::from_ms(50));
        assert_eq!((period - Time::TICK).next_pulse(period), period);
    }

    #[test]
    fn arithmetic_saturates() {
        assert_eq!(Time::NEVER + Time::SECOND, Time::NEVER);
        assert_eq!(Time::ZERO - Time::SECOND, Time::ZERO);
        assert_eq!(Time::from_us(u64::MAX), Time::NEVER);
    }
}
