//! The interrupt levels. Each is known by its location, and a lower one has the higher priority.

/// The four count pulses are at this and the next three.
pub(crate) const COUNT_PULSE: u32 = 0x52;
/// Likewise for "counter equals zero".
pub(crate) const COUNTER_ZERO: u32 = 0x58;
pub(crate) const INPUT_OUTPUT: u32 = 0x5C;
pub(crate) const CONTROL_PANEL: u32 = 0x5D;
pub(crate) const EXTERNAL: u32 = 0x60;
const FIRST: u32 = 0x50;
/// The internal levels, and the external groups 2 to 15.
const GROUPS: usize = 15;

/// Sixteen levels, the first in the highest bit. One that is in no state is disarmed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Group {
    armed: u16,
    waiting: u16,
    active: u16,
    enabled: u16,
}

/// Some levels of one group.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Levels {
    group: usize,
    bits: u16,
}

impl Levels {
    pub(crate) fn at(location: u32) -> Self {
        let group = location.wrapping_sub(FIRST) as usize / 16;
        if group < GROUPS { Self { group, bits: 0x8000 >> (location % 16) } } else { Self::default() }
    }

    /// Those that a WD in mode 1 names. There is no group 1, and group 0 begins at the count pulses.
    pub(crate) fn named(group: usize, bits: u16) -> Option<Self> {
        match group {
            0 => Some(Self { group, bits: bits >> 2 & 0x3FFC }),
            1 => None,
            _ => Some(Self { group: group - 1, bits }),
        }
    }

    pub(crate) fn locations(self) -> impl Iterator<Item = u32> {
        let first = FIRST + 16 * self.group as u32;
        (0..16).filter(move |level| self.bits & 0x8000 >> level != 0).map(move |level| first + level)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interrupts([Group; GROUPS]);

impl Interrupts {
    /// Takes those that are armed to waiting.
    pub(crate) fn trigger(&mut self, Levels { group, bits }: Levels) {
        let group = &mut self.0[group];
        group.waiting |= group.armed & bits;
        group.armed &= !bits;
    }

    /// The level that may interrupt now, under the inhibits CI, II and EI.
    pub(crate) fn ready(&self, inhibits: u8) -> Option<u32> {
        let held = |inhibit: u8, bits: u16| if inhibits & inhibit == 0 { 0 } else { bits };
        for (location, group) in (FIRST..).step_by(16).zip(&self.0) {
            let held = if location == FIRST { held(4, 0x00F0) | held(2, 0x000F) } else { held(1, !0) };
            let ready = group.waiting & group.enabled & !held;
            if ready | group.active != 0 {
                return (ready > group.active).then(|| location + ready.leading_zeros());
            }
        }
        None
    }

    pub(crate) fn activate(&mut self, Levels { group, bits }: Levels) {
        self.0[group].waiting &= !bits;
        self.0[group].active |= bits;
    }

    pub(crate) fn highest_active(&self) -> Option<u32> {
        let (location, group) = (FIRST..).step_by(16).zip(&self.0).find(|(_, group)| group.active != 0)?;
        Some(location + group.active.leading_zeros())
    }

    /// Arms or disarms them, from any state. Returns those that were active.
    pub(crate) fn clear(&mut self, levels: Levels, arm: bool) -> Levels {
        let (group, bits) = (&mut self.0[levels.group], levels.bits);
        let were_active = Levels { bits: group.active & bits, ..levels };
        (group.waiting, group.active) = (group.waiting & !bits, group.active & !bits);
        group.armed = if arm { group.armed | bits } else { group.armed & !bits };
        were_active
    }

    pub(crate) fn enable(&mut self, Levels { group, bits }: Levels, on: bool) {
        let enabled = &mut self.0[group].enabled;
        *enabled = if on { *enabled | bits } else { *enabled & !bits };
    }

    pub(crate) fn enable_only(&mut self, Levels { group, bits }: Levels) {
        self.0[group].enabled = bits;
    }

    /// Whether any count pulse is not disarmed.
    pub(crate) fn counts(&self) -> bool {
        let Group { armed, waiting, active, .. } = self.0[0];
        (armed | waiting | active) & 0x3C00 != 0
    }
}
