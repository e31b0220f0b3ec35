//! Tells where a picture starts over. The hardware has no notion of it, but a viewer wants whole pictures.
//!
//! A synchronous list starts over when its wait for the clock ends. A free-running one does when it branches to the same
//! place again outside any subroutine: a list has no conditions, so it passes each such place once a turn.

use beam::Time;

use crate::secondary::REFRESH_PERIOD;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FrameFinder {
    /// The place that is taken for the top of the loop.
    top: u32,
    /// Branches since the top was passed. Past `patience` of them another place is tried, as in Brent's algorithm.
    branches: u32,
    patience: u32,
    /// The return address of the outermost call in progress.
    returns_to: Option<u32>,
    /// Whether the next instruction begins a picture.
    pending: bool,
    drew: bool,
    began: Time,
}

impl FrameFinder {
    const LEAST_PATIENCE: u32 = 4;

    /// A picture begins at `address`.
    pub(crate) fn start(&mut self, address: u32) {
        (self.top, self.branches, self.pending) = (address, 0, true);
        (self.patience, self.returns_to) = (Self::LEAST_PATIENCE, None);
    }

    pub(crate) fn draw(&mut self) {
        self.drew = true;
    }

    pub(crate) fn call(&mut self, returns_to: u32) {
        self.returns_to.get_or_insert(returns_to);
    }

    pub(crate) fn branch(&mut self, target: u32, time: Time) {
        if self.returns_to.is_some() && self.returns_to.take_if(|address| *address == target).is_none() {
            return;
        }
        self.branches = self.branches.saturating_add(1);
        if target == self.top {
            (self.patience, self.branches) = (self.branches.saturating_mul(2).max(Self::LEAST_PATIENCE), 0);
            // A loop that draws nothing would otherwise start over every microsecond.
            self.pending = self.drew || time - self.began >= REFRESH_PERIOD;
        } else if self.branches >= self.patience {
            (self.top, self.branches, self.patience) = (target, 0, self.patience.saturating_mul(2));
        }
    }

    /// Whether the instruction at `time` begins a picture.
    #[inline]
    pub(crate) fn begins(&mut self, time: Time) -> bool {
        let begins = self.pending;
        if begins {
            (self.pending, self.drew, self.began) = (false, false, time);
        }
        begins
    }
}
