//! The units of one computer, on one direct I/O bus.

use std::collections::VecDeque;

use beam::{KeyAction, Pen, Sink, Time, Wants};

use crate::direct::{Address, ConditionCode, OverflowCodes};
use crate::primary::Primary;
use crate::secondary::Tube;
use crate::{Interrupt, InterruptLevel, Key, Memory, Switches, TooManyTaps, Unit};

/// Four groups of four.
pub const MAX_UNITS: u8 = 16;

/// Triggered levels that nobody has asked about yet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Interrupts(VecDeque<Interrupt>);

impl Interrupts {
    /// A computer that polls the levels and never drains them loses the oldest.
    const KEPT: usize = 1024;

    pub(crate) fn trigger(&mut self, time: Time, console: u8, level: InterruptLevel) {
        if self.0.len() == Self::KEPT {
            self.0.pop_front();
        }
        self.0.push_back(Interrupt { time, console, level });
    }

    fn note_key(&mut self, unit: &Unit, was_pending: bool, time: Time) {
        if !was_pending && unit.is_pending(InterruptLevel::Keyboard) {
            self.trigger(time, unit.console, InterruptLevel::Keyboard);
        }
    }
}

/// One computer's Graphic Display Units. Whatever is sent to a unit that is not there is ignored.
#[derive(Clone, Debug, PartialEq)]
pub struct Xds7580 {
    units: Vec<Unit>,
    now: Time,
    interrupts: Interrupts,
}

impl Xds7580 {
    /// So many units, up to [`MAX_UNITS`], numbered 4 × group + unit from 0. They are idle, with all switches off.
    pub fn new(units: u8) -> Self {
        Self {
            units: (0..units.min(MAX_UNITS)).map(Unit::new).collect(),
            now: Time::ZERO,
            interrupts: Default::default(),
        }
    }

    /// The time since power-on.
    pub fn now(&self) -> Time {
        self.now
    }

    /// The units, by number.
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// When any unit next does something, unless it is disturbed.
    #[inline]
    pub fn due(&self) -> Time {
        self.units.iter().map(Unit::due).min().unwrap_or(Time::NEVER)
    }

    /// Does all that begins before `end`.
    pub fn run_until<M: Memory + ?Sized, S: Sink + ?Sized>(&mut self, end: Time, memory: &mut M, sink: &mut S) {
        self.run(end, false, memory, sink);
    }

    /// The same for a computer that must answer in time: it stops just after an interrupt, and tells whether any is
    /// waiting to be drained.
    pub fn run_to_interrupt<M: Memory + ?Sized, S: Sink + ?Sized>(
        &mut self,
        end: Time,
        memory: &mut M,
        sink: &mut S,
    ) -> bool {
        self.run(end, true, memory, sink);
        !self.interrupts.0.is_empty()
    }

    fn run<M: Memory + ?Sized, S: Sink + ?Sized>(&mut self, mut end: Time, yields: bool, memory: &mut M, sink: &mut S) {
        let mut all = [(Time::NEVER, Wants::NOTHING); MAX_UNITS as usize];
        let turns = &mut all[..self.units.len()];
        turns.iter_mut().zip(&self.units).for_each(|(turn, unit)| *turn = (unit.due(), sink.wants(unit.console)));
        // Units that share a subroutine share its return word, so they must take turns in order of time.
        while let Some((index, &(time, wants))) = turns.iter().enumerate().min_by_key(|(_, turn)| turn.0)
            && time < end
        {
            turns[index].0 = Time::NEVER;
            let others = turns.iter().map(|turn| turn.0).min().unwrap_or(end).max(time + Time::TICK);
            let (unit, interrupts) = (&mut self.units[index], &mut self.interrupts);
            let keyboard = unit.keyboard.due();
            if keyboard == time {
                let was_pending = unit.is_pending(InterruptLevel::Keyboard);
                unit.keyboard.step(time);
                interrupts.note_key(unit, was_pending, time);
            } else {
                let (tube, end) = (Tube { sink: &mut *sink, wants }, end.min(others).min(keyboard));
                Primary { unit, memory: &mut *memory, tube, interrupts, end, yields }.run();
            }
            turns[index].0 = unit.due();
            if let Some(interrupt) = interrupts.0.back().filter(|_| yields) {
                end = end.min(interrupt.time + Time::TICK);
            }
        }
        self.now = self.now.max(end);
    }

    /// WRITE DIRECT.
    pub fn write_direct(&mut self, address: u16, data: u32) -> ConditionCode {
        let now = self.now;
        self.addressed(address).map(|(unit, address)| unit.write_direct(address, data, now)).unwrap_or_default()
    }

    /// READ DIRECT.
    pub fn read_direct(&mut self, address: u16) -> (u32, ConditionCode) {
        self.addressed(address).map(|(unit, address)| unit.read_direct(address)).unwrap_or_default()
    }

    /// Assumed: where no unit answers, the data and the condition code are zeros.
    fn addressed(&mut self, address: u16) -> Option<(&mut Unit, Address)> {
        let address = Address::decode(address)?;
        Some((self.units.get_mut(usize::from(address.console))?, address))
    }

    /// Whether a level has been triggered and not yet cleared.
    pub fn is_pending(&self, console: u8, level: InterruptLevel) -> bool {
        self.units.get(usize::from(console)).is_some_and(|unit| unit.is_pending(level))
    }

    /// The computer leaves a level's routine, which resets the status bits that triggered it.
    pub fn clear_interrupt(&mut self, console: u8, level: InterruptLevel) {
        if let Some(unit) = self.units.get_mut(usize::from(console)) {
            unit.clear_interrupt(level, self.now);
        }
    }

    /// The levels triggered since the last call, oldest first.
    pub fn drain_interrupts(&mut self) -> impl Iterator<Item = Interrupt> + '_ {
        self.interrupts.0.drain(..)
    }

    /// Moves a light gun, or its trigger.
    pub fn set_pen(&mut self, console: u8, pen: Pen) {
        if let Some(unit) = self.units.get_mut(usize::from(console)) {
            unit.set_pen(pen, self.now);
        }
    }

    /// Works a key. One that is pressed takes effect at once, as on the hardware, and may overwrite the last; one that
    /// is tapped waits until nothing would be lost.
    pub fn key(&mut self, console: u8, key: Key, action: KeyAction) -> Result<(), TooManyTaps> {
        let Some(unit) = self.units.get_mut(usize::from(console)) else { return Ok(()) };
        if unit.switched_off && action != KeyAction::Up && !matches!(key, Key::Switch(_)) {
            return Ok(());
        }
        let was_pending = unit.is_pending(InterruptLevel::Keyboard);
        unit.keyboard.key(key, action, self.now)?;
        self.interrupts.note_key(unit, was_pending, self.now);
        Ok(())
    }

    /// Sets the switches inside a Primary Controller.
    pub fn set_switches(&mut self, console: u8, switches: Switches) {
        if let Some(unit) = self.units.get_mut(usize::from(console)) {
            unit.switches = switches;
        }
    }

    /// Wires every unit's overflow codes.
    pub fn set_overflow_codes(&mut self, codes: OverflowCodes) {
        self.units.iter_mut().for_each(|unit| unit.overflow_codes = codes);
    }

    /// Has the raster begin at the second pulse after any hit, whatever the frame's length. That is against the manual,
    /// and only for recordings that were made so.
    #[doc(hidden)]
    pub fn scan_by_pulses_alone(&mut self, on: bool) {
        self.units.iter_mut().for_each(|unit| unit.scans_by_pulses_alone = on);
    }

    /// Works a console's PUSH ON switch. Assumed: with it off the tube, gun and keys are dead, and the Primary
    /// Controller, in its own cabinet, runs on.
    pub fn set_power(&mut self, console: u8, on: bool) {
        if let Some(unit) = self.units.get_mut(usize::from(console)) {
            unit.switched_off = !on;
            if !on {
                unit.keyboard.let_go();
            }
            unit.set_pen(unit.pen(), self.now);
        }
    }

    /// System reset, from the computer's control panel.
    pub fn reset(&mut self) {
        for unit in &mut self.units {
            unit.keyboard.forget_taps();
            unit.clear(self.now);
        }
    }
}
