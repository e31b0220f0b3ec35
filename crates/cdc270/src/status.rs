//! The bits of the status arrays (Figure 3-4).

use crate::CONSOLES;

/// How many words the status map has: four for the controller, then four for each console.
pub const MAP_WORDS: usize = 16;

/// SPE, in the controller state map.
pub const SECTOR_PULSE_ENABLED: u16 = 1 << 1;
/// SPI, in the logic interrupts.
pub const SECTOR_PULSE_INTERRUPT: u16 = 1 << 1;
/// MIE, in the logic interrupts.
pub const MAINTENANCE_ENABLED: u16 = 1;
/// In the maintenance interrupts.
pub const CONTROLLER_PARITY: u16 = 1 << 1;
/// In the maintenance interrupts.
pub const CONTROLLER_POWER: u16 = 1;

/// Tc, in a console state map: the console is on core display.
pub const CORE_DISPLAY: u16 = 1 << 11;
/// Pi: it is terminated to the index pulse.
pub const TERMINATED_TO_INDEX: u16 = 1 << 10;
/// Ps: it is terminated to the sector pulse.
pub const TERMINATED_TO_SECTOR: u16 = 1 << 9;
/// Rxy: it is terminated to a reset byte.
pub const TERMINATED_TO_RESET: u16 = 1 << 8;
/// Xov: X has overflowed since the last reset byte.
pub const X_OVERFLOW: u16 = 1 << 4;
/// Yov: Y has.
pub const Y_OVERFLOW: u16 = 1 << 3;
/// The beam is on.
pub const BEAM_ON: u16 = 1 << 2;
/// KB LVL: one of keys 1-24 is down.
pub const KEYBOARD_LEVEL: u16 = 1 << 1;
/// LP LVL: the pen's switch or the LP key is down.
pub const PEN_LEVEL: u16 = 1;

pub(crate) const SECTOR_SHIFT: u16 = 2;
pub(crate) const BAND_SHIFT: u16 = 5;

const fn console_bit(first: u16, console: u8) -> u16 {
    if matches!(console, 1..=CONSOLES) { first << (console - 1) } else { 0 }
}

/// LP1-LP3: a console's pen enable in the controller state map, and its pen interrupt in the logic interrupts.
pub const fn pen(console: u8) -> u16 {
    console_bit(1 << 9, console)
}

/// KB1-KB3: the same for its keyboard.
pub const fn keyboard(console: u8) -> u16 {
    console_bit(1 << 6, console)
}

/// A console's parity error, in the maintenance interrupts. Assumed: that row of the figure, which is partly
/// unreadable, has the order of the others, with parity before power.
pub const fn console_parity(console: u8) -> u16 {
    console_bit(1 << 9, console)
}

/// A console's power failure, in the maintenance interrupts.
pub const fn console_power(console: u8) -> u16 {
    console_bit(1 << 6, console)
}

/// The sector counter in the controller state map, the logic interrupts or the maintenance interrupts.
pub const fn sector(array: u16) -> u8 {
    (array >> SECTOR_SHIFT & 0xF) as u8
}

/// TTT, in a console state map.
pub const fn band(array: u16) -> u8 {
    (array >> BAND_SHIFT & 7) as u8
}

/// The value of an accumulator, which is in one's complement.
#[inline]
pub const fn coordinate(array: u16) -> i32 {
    let twos_complement = (array as i32) << 20 >> 20;
    twos_complement - (twos_complement >> 31)
}

/// X and Y from the first word of an ID read, or from a console's second word in the status map.
pub const fn position(word: u32) -> [i32; 2] {
    [coordinate((word >> 12) as u16), coordinate(word as u16)]
}

/// The bits whose conditions hold.
pub(crate) fn gather<const N: usize>(bits: [(u16, bool); N]) -> u16 {
    bits.into_iter().filter(|&(_, holds)| holds).fold(0, |array, (bit, _)| array | bit)
}
