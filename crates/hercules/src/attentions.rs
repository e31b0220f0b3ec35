//! Status that waits for the guest.
//!
//! Hercules queues nothing for a busy device, does not tell when the guest has taken an interrupt, and in 3.13 lets the
//! guest run commands past one that is pending. By then the 2840 may have reset its sense bytes. So they travel with
//! their attention, and are held until the guest asks.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// A 2250 stops or locks itself after each attention, so only another host could cause this many.
const MOST_WAITING: usize = 1024;
/// How long sense bytes that the guest has not read keep the next ones out. It may never ask, or have been reset.
const TIME_TO_SENSE: Duration = Duration::from_secs(1);

pub(crate) type SenseBytes = [u8; 4];

/// An interrupt that no command asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attention {
    pub(crate) status: u8,
    pub(crate) sense: Option<SenseBytes>,
}

impl Attention {
    pub(crate) const KEY: Self = Self { status: 0x80, sense: None };
    /// Device End, which tells a guest that intervention is no longer required.
    pub(crate) const READY: Self = Self { status: 0x04, sense: None };
}

#[derive(Debug, Default)]
pub(crate) struct Attentions {
    waiting: VecDeque<Attention>,
    /// The sense bytes of an attention that Hercules has accepted, and when it did.
    held: Option<(SenseBytes, Instant)>,
}

impl Attentions {
    pub(crate) fn push(&mut self, attention: Attention) {
        let repeats_ready = attention == Attention::READY && self.waiting.back() == Some(&attention);
        if !repeats_ready && self.waiting.len() < MOST_WAITING {
            self.waiting.push_back(attention);
        }
    }

    /// A keyboard that was locked while nobody listened would stay so, unless the guest hears of its key.
    pub(crate) fn announce_keys(&mut self, locked_keyboards: usize) {
        let announced = self.waiting.iter().filter(|&&attention| attention == Attention::KEY).count();
        (announced..locked_keyboards).for_each(|_| self.push(Attention::KEY));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The status to offer to Hercules now.
    pub(crate) fn next(&self, now: Instant) -> Option<u8> {
        let occupied = self.held.is_some_and(|(_, since)| now < since + TIME_TO_SENSE);
        self.waiting.front().filter(|next| !(occupied && next.sense.is_some())).map(|next| next.status)
    }

    /// Hercules has accepted it.
    pub(crate) fn accepted(&mut self, now: Instant) {
        if let Some(sense) = self.waiting.pop_front().and_then(|attention| attention.sense) {
            self.held = Some((sense, now));
        }
    }

    pub(crate) fn take_sense(&mut self) -> Option<SenseBytes> {
        self.held.take().map(|(sense, _)| sense)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stops(addresses: &[u8]) -> Attentions {
        let mut attentions = Attentions::default();
        for &address in addresses {
            attentions.push(Attention { status: 0x82, sense: Some([0, 0x40, 0, address]) });
        }
        attentions
    }

    #[test]
    fn each_stop_waits_for_the_sense_of_the_one_before() {
        let (mut attentions, now) = (stops(&[2, 4]), Instant::now());
        attentions.push(Attention::KEY);
        assert_eq!(attentions.take_sense(), None, "the guest has heard of nothing yet");
        attentions.accepted(now);
        assert_eq!(attentions.next(now), None);
        assert_eq!(attentions.take_sense(), Some([0, 0x40, 0, 2]));
        assert_eq!(attentions.next(now), Some(0x82));
        attentions.accepted(now);
        assert_eq!(attentions.next(now), Some(0x80), "a key disturbs no sense bytes");
        attentions.accepted(now);
        assert_eq!((attentions.take_sense(), attentions.next(now)), (Some([0, 0x40, 0, 4]), None));
    }

    #[test]
    fn a_sense_that_never_comes_does_not_leave_the_guest_one_behind() {
        let (mut attentions, now) = (stops(&[2, 4]), Instant::now());
        attentions.accepted(now);
        assert_eq!(attentions.next(now + TIME_TO_SENSE), Some(0x82));
        attentions.accepted(now + TIME_TO_SENSE);
        assert_eq!((attentions.take_sense(), attentions.take_sense()), (Some([0, 0x40, 0, 4]), None));
    }

    #[test]
    fn reconnecting_announces_nothing_twice() {
        let mut attentions = Attentions::default();
        attentions.push(Attention::KEY);
        attentions.announce_keys(2);
        attentions.push(Attention::READY);
        attentions.push(Attention::READY);
        assert_eq!(attentions.waiting, [Attention::KEY, Attention::KEY, Attention::READY]);
    }
}
