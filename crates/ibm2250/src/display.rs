//! One 2250, with the registers that the 2840 keeps for it.

use beam::Time;

use crate::commands::Transfer;
use crate::cursor::Editor;
use crate::deflection::Position;
use crate::keyboard::Keys;
use crate::light_pen::LightPen;
use crate::panel::Panel;
use crate::regeneration::Fetched;
use crate::{Absolute, PenMode, Sense, Size, timing};

/// How the data after an order is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// It is passed over.
    #[default]
    None,
    /// As points or vectors.
    Graphic {
        /// Whether it is in the two-byte form.
        incremental: bool,
        /// Whether the beam is lit on its way.
        vectors: bool,
    },
    /// As characters.
    Character {
        /// How large they are.
        size: Size,
        /// Whether the keyboard is kept from changing them.
        protected: bool,
    },
}

/// A parity error to be made on purpose (Appendix B). Each but the last spoils the next byte that goes its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// In a command code from the channel: Bus Out Check.
    Command,
    /// In data from the channel: Bus Out Check. Write Buffer stores the byte with its bad parity.
    WriteData,
    /// In display or indicator data as it leaves the 2840: 2840 Output Check.
    Output,
    /// In display or indicator data as it reaches the 2250: Equipment Check.
    Equipment,
    /// In a key or a position as it reaches the 2840: 2840 Input Check.
    Input,
    /// In the buffer at this address, until it is written again: Data Check.
    Buffer(u16),
}

/// The faults that lie in wait, as the sense bits that they will set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Faults {
    pub(crate) command: Sense,
    pub(crate) write_data: Sense,
    pub(crate) output: Sense,
    pub(crate) input: Sense,
}

#[inline]
fn spring(fault: &mut Sense) -> Result<(), Sense> {
    if *fault == Sense::NONE { Ok(()) } else { Err(std::mem::take(fault)) }
}

impl Faults {
    pub(crate) fn on_command(&mut self) -> Result<(), Sense> {
        spring(&mut self.command)
    }

    pub(crate) fn on_write_data(&mut self) -> Result<(), Sense> {
        spring(&mut self.write_data)
    }

    #[inline]
    pub(crate) fn on_output(&mut self) -> Result<(), Sense> {
        spring(&mut self.output)
    }

    pub(crate) fn on_input(&mut self) -> Result<(), Sense> {
        spring(&mut self.input)
    }
}

/// Which of the two special features a 2250 has. It starts with both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyboards {
    /// The alphameric keyboard.
    pub alphameric: bool,
    /// The programmed function keyboard.
    pub function: bool,
}

impl Default for Keyboards {
    fn default() -> Self {
        Self { alphameric: true, function: true }
    }
}

/// The state of one 2250, for a debugger or a front panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The address register.
    pub address: u16,
    /// Whether regeneration is in progress.
    pub running: bool,
    /// When the regeneration timer's period ends.
    pub timer_expires: Time,
    /// How data is taken.
    pub mode: Mode,
    /// The X, Y position registers, with the last blanking bit.
    pub position: Absolute,
    /// Whether the beam is blanked for having left the grid.
    pub off_grid: bool,
    /// Which light makes a detect.
    pub pen_mode: PenMode,
    /// Whether detects are deferred.
    pub deferring: bool,
    /// Whether a deferred detect is remembered.
    pub detect_pending: bool,
    /// The lit function keys. Key 0 is the most significant bit.
    pub indicators: u32,
    /// The code of the overlay.
    pub overlay: u8,
    /// Which keyboards there are.
    pub keyboards: Keyboards,
    /// Whether the alphameric keyboard waits for Read Manual Input, or for SHIFT and ALT.
    pub alphameric_locked: bool,
    /// Whether the function keyboard waits for Read Manual Input.
    pub function_locked: bool,
    /// Whether CONTINUOUS is held.
    pub continuous: bool,
    /// Whether JUMP is in its endless search.
    pub searching: bool,
    /// When the tube is warm enough to give light.
    pub warm_at: Time,
}

/// Why regeneration stopped by itself, as Sense will tell it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub(crate) bits: Sense,
    pub(crate) address: u16,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Display {
    pub(crate) console: u8,
    /// When it next has something to do.
    pub(crate) due: Time,
    pub(crate) running: bool,
    pub(crate) address: u16,
    pub(crate) mode: Mode,
    /// What it will do when it is due, and where that came from.
    pub(crate) fetched: Fetched,
    pub(crate) fetched_from: u16,
    /// When the 2250 asked for its next data.
    pub(crate) requested: Time,
    pub(crate) beam_free: Time,
    pub(crate) timer_expires: Time,
    pub(crate) position: Position,
    pub(crate) blanked: bool,
    pub(crate) cycle: Cycle,
    pub(crate) pen: LightPen,
    pub(crate) keys: Keys,
    pub(crate) editor: Editor,
    pub(crate) keyboards: Keyboards,
    pub(crate) overlay: u8,
    pub(crate) indicators: u32,
    /// A condition that the 2840's status and sense registers have had no room for yet.
    pub(crate) stacked: Option<Condition>,
    pub(crate) transfer: Option<Transfer>,
    /// Until when a chain for this 2250 holds the interface.
    pub(crate) chained_until: Time,
    pub(crate) faults: Faults,
    pub(crate) panel: Panel,
    pub(crate) warm_at: Time,
}

/// What it takes to tell a sink where pictures begin and end. No part of the hardware.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cycle {
    /// The address where the picture begins again, in a program that has no GSRT.
    pub(crate) origin: Option<u16>,
    /// Where regeneration was last started.
    pub(crate) started_at: Option<u16>,
    /// When the picture began, unless regeneration has stopped since.
    pub(crate) began: Option<Time>,
    /// When regeneration stopped, until a sink has been told.
    pub(crate) stopped: Option<Time>,
}

impl Display {
    pub(crate) fn new(console: u8) -> Self {
        const NO_OVERLAY: u8 = 0xFF;
        let first = timing::REGENERATION;
        Self { console, due: first, timer_expires: first, overlay: NO_OVERLAY, ..Self::default() }
    }

    /// Begins regeneration at the address register.
    pub(crate) fn start(&mut self, now: Time) {
        self.address = crate::buffer::next_even(self.address);
        (self.running, self.mode, self.fetched) = (true, Mode::None, Fetched::Nothing);
        (self.due, self.requested) = (now, now);
        (self.cycle.origin, self.cycle.started_at) = (Some(self.address), Some(self.address));
    }

    /// Ends regeneration. The timer then restarts itself, so that the keyboards are still interrogated.
    pub(crate) fn stop(&mut self, now: Time) {
        if std::mem::take(&mut self.running) {
            self.due = if self.timer_expires >= now { self.timer_expires } else { now + timing::REGENERATION };
            self.break_cycle(now);
        }
    }

    pub(crate) fn break_cycle(&mut self, now: Time) {
        // Stopping at the GSRT loses nothing of the cycle.
        self.editor.unbroken &= matches!(self.fetched, Fetched::Timer);
        if self.cycle.began.take().is_some() {
            self.cycle.stopped = Some(now.max(self.beam_free));
        }
    }

    /// The Character Mode sense bit.
    pub(crate) fn mode_bit(&self) -> Sense {
        if matches!(self.mode, Mode::Character { .. }) { Sense::CHARACTER_MODE } else { Sense::NONE }
    }

    pub(crate) fn position_data(&self) -> Absolute {
        let [x, y] = self.position.registers();
        Absolute::at(x, y, self.blanked)
    }

    pub(crate) fn registers(&self) -> Registers {
        Registers {
            address: self.address,
            running: self.running,
            timer_expires: self.timer_expires,
            mode: self.mode,
            position: self.position_data(),
            off_grid: !self.position.on_grid(),
            pen_mode: self.pen.mode,
            deferring: self.pen.deferring,
            detect_pending: self.pen.pending,
            indicators: self.indicators,
            overlay: self.overlay,
            keyboards: self.keyboards,
            alphameric_locked: self.keys.alphameric_locked(),
            function_locked: self.keys.function_locked(),
            continuous: self.keys.continuous,
            searching: self.editor.searches_endlessly(),
            warm_at: self.warm_at,
        }
    }
}
