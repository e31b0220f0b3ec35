//! How long each part takes ("Display Regeneration Timing"). Tables 3 to 6 follow from how the parts overlap.
//!
//! Assumed: where the manual's formulas and its tables disagree (by a tenth, for short vectors) the tables are right,
//! since they were measured. The figures below that the manual does not state are fitted to them.

use beam::Time;

use crate::Size;

/// The period of a regeneration timer.
pub(crate) const REGENERATION: Time = Time::from_ms(25);
/// One buffer access for an order, or for data that no mode takes.
pub(crate) const ORDER_ACCESS: Time = Time::from_us(2);
/// One buffer access for data, with its way into the data register.
pub(crate) const DATA_ACCESS: Time = Time::from_ns(2_220);
/// How long a point is lit.
pub(crate) const POINT: Time = Time::from_us(1);
/// A byte across the channel interface.
pub(crate) const INTERFACE_BYTE: Time = Time::from_ns(1_900);
/// Assumed: selection and status take as long as four bytes, being about as many exchanges.
pub(crate) const SELECTION: Time = Time::from_ns(4 * 1_900);
/// From POWER ON to a picture.
pub(crate) const WARM_UP: Time = Time::from_ms(25_000);

/// Deflections up to this many raster units all take the same time.
const SHORT: u16 = 16;

/// The manual's beam positioning time: 8 + 92 (N - 16) / 1007 microseconds.
#[inline]
pub(crate) fn positioning(distance: u16) -> Time {
    const EACH_UNIT: u64 = Time::from_us(92).ticks() / 1007;
    Time::from_ticks(Time::from_us(8).ticks() + EACH_UNIT * u64::from(distance.saturating_sub(SHORT)))
}

/// From the end of one graphic deflection to the start of the next. It grows with the deflection, up to 127 units.
#[inline]
pub(crate) fn settling(distance: u16) -> Time {
    Time::from_ns(900 + 8 * u64::from(distance.clamp(SHORT, 127) - SHORT))
}

/// One stroke of a character, while `users` displays share the character generator. It keeps up with two.
pub(crate) fn character_stroke(size: Size, users: usize) -> Time {
    let alone = Time::from_ns(match size {
        Size::Basic => 620,
        Size::Large => 880,
    });
    if users > 2 { alone + alone / 5 } else { alone }
}

/// The delays that depend on the length of the cable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cable {
    /// From asking for incremental data to having it at the 2250, if the buffer is free.
    pub(crate) incremental_fetch: Time,
    absolute_fetch: Time,
    /// The part of a character's round trip that spacing does not hide.
    pub(crate) character_delay: Time,
}

impl Cable {
    pub(crate) fn new(feet: u32) -> Self {
        let feet = u64::from(feet);
        Self {
            incremental_fetch: Time::from_ns(8_780 + feet),
            absolute_fetch: Time::from_ns(11_290 + feet * 168 / 100),
            character_delay: Time::from_ns(2 * feet) - Time::from_ns(1_600),
        }
    }

    /// The same for absolute data. Table 3 has it grow a little with the deflection, up to 63 units.
    #[inline]
    pub(crate) fn absolute_fetch(self, distance: u16) -> Time {
        self.absolute_fetch + Time::from_ns(57 * u64::from(distance.clamp(SHORT, 63) - SHORT))
    }
}
