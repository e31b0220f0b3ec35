//! The 2840 with its 2250s, and the passing of time.

use std::collections::VecDeque;
use std::fmt;

use beam::{KeyAction, Mark, Pen, Sink, Time, Wants};

use crate::buffer::Buffer;
use crate::display::{Condition, Display};
use crate::draw::Screen;
use crate::interface::Interface;
use crate::regeneration::{Fetched, Shared};
use crate::timing::{self, Cable};
use crate::{Fault, Key, Keyboards, MAX_CABLE_FEET, MAX_CONSOLES, Mode, Panel, Registers, Sense, Status};

/// How many events are kept for an owner who never drains them. The oldest go first.
const MAX_EVENTS: usize = 65_536;

/// Something that happened at a 2250, other than drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// When.
    pub time: Time,
    /// At which 2250.
    pub console: u8,
    /// What.
    pub what: Happening,
}

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Happening {
    /// The channel accepted an interrupt.
    Interrupt {
        /// Its status.
        status: Status,
        /// With Unit Check, what Sense would have returned at that instant.
        sense: Option<[u8; 4]>,
    },
    /// The buzzer sounded.
    Alarm,
    /// The function keys' indicators were set. Key 0 is the most significant bit.
    Indicators(u32),
}

/// An installation that IBM did not offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConfigError {
    /// This many displays.
    Consoles(u8),
    /// A cable of this many feet.
    Cable(u32),
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Consoles(count) => write!(f, "a 2840 has 1 to {MAX_CONSOLES} consoles, not {count}"),
            Self::Cable(feet) => write!(f, "a 2250's cable is at most {MAX_CABLE_FEET} feet long, not {feet}"),
        }
    }
}

impl std::error::Error for ConfigError {}

/// A 2840 with one to four 2250s. Cloning it makes a snapshot.
///
/// Whatever is done to a console that is not attached has no effect.
#[derive(Clone, Debug)]
pub struct Ibm2250 {
    pub(crate) now: Time,
    pub(crate) shared: Shared,
    pub(crate) displays: Vec<Display>,
    pub(crate) interface: Interface,
    /// The 2840's own switches and meters.
    pub(crate) panel: Panel,
    pub(crate) device_stop: bool,
    /// Up to when the meters have been advanced.
    pub(crate) metered: Time,
    events: VecDeque<Event>,
}

/// One 2250 on 100 feet of cable.
impl Default for Ibm2250 {
    fn default() -> Self {
        Self::build(1, 100)
    }
}

impl Ibm2250 {
    /// An installation that is warm, enabled and stopped, with zeros in its buffer.
    pub fn new(consoles: u8, cable_feet: u32) -> Result<Self, ConfigError> {
        if !(1..=MAX_CONSOLES).contains(&consoles) {
            return Err(ConfigError::Consoles(consoles));
        }
        if cable_feet > MAX_CABLE_FEET {
            return Err(ConfigError::Cable(cable_feet));
        }
        Ok(Self::build(consoles, cable_feet))
    }

    fn build(consoles: u8, cable_feet: u32) -> Self {
        Self {
            now: Time::ZERO,
            shared: Shared { buffer: Buffer::new(), buffer_free: Time::ZERO, cable: Cable::new(cable_feet) },
            displays: (0..consoles).map(Display::new).collect(),
            interface: Interface::new(),
            panel: Panel::default(),
            device_stop: false,
            metered: Time::ZERO,
            events: VecDeque::new(),
        }
    }

    /// The emulated time.
    pub fn now(&self) -> Time {
        self.now
    }

    /// Carries out everything that begins before `end`.
    pub fn run_until<S: Sink + ?Sized>(&mut self, end: Time, sink: &mut S) {
        if end <= self.now {
            return;
        }
        (0..self.displays.len()).for_each(|index| self.tell_of_stop(index, sink));
        let chain_ends = self.chain_ends();
        if chain_ends < end {
            self.interface.poll_at = self.interface.poll_at.max(chain_ends);
            for display in &mut self.displays {
                display.due = display.due.max(chain_ends);
            }
            self.regenerate(end, sink);
        }
        self.now = end;
        self.advance_meters();
    }

    fn regenerate<S: Sink + ?Sized>(&mut self, end: Time, sink: &mut S) {
        let mut wants = [Wants::NOTHING; MAX_CONSOLES as usize];
        for (wants, display) in wants.iter_mut().zip(&self.displays) {
            *wants = sink.wants(display.console);
        }
        loop {
            let (index, due) = self.draw_increments(end.min(self.interface.poll_at), wants, sink);
            if self.interface.poll_at <= due && self.interface.poll_at < end {
                self.now = self.interface.poll_at;
                self.poll();
                (0..self.displays.len()).for_each(|index| self.tell_of_stop(index, sink));
            } else if due < end {
                self.now = due;
                self.step(index, &mut Screen { sink, wants: wants[index], console: index as u8 });
            } else {
                return;
            }
        }
    }

    /// Takes the steps before `end` that only draw an increment and fetch the next, which are most of a full screen's.
    /// Gives the display whose step comes next, and its time.
    #[inline(never)]
    fn draw_increments<S: Sink + ?Sized>(
        &mut self,
        end: Time,
        wants: [Wants; MAX_CONSOLES as usize],
        sink: &mut S,
    ) -> (usize, Time) {
        // Requests are served in the order in which they are made, so no display has priority.
        let mut queue: [_; MAX_CONSOLES as usize] =
            std::array::from_fn(|index| (self.displays.get(index).map_or(Time::NEVER, |display| display.due), index));
        if let Some(&(due, index)) = queue.iter().min()
            && !matches!(self.displays[index].fetched, Fetched::Increment(_))
        {
            return (index, due);
        }
        queue.sort_unstable();
        loop {
            let [(due, index), a, b, c] = queue;
            let screen = &mut Screen { sink, wants: wants[index], console: index as u8 };
            if due >= end || !self.displays[index].plain_increment(&mut self.shared, screen) {
                return (index, due);
            }
            // They mostly take turns. A branch lets the processor start on the next before this one's time is known.
            let next = (self.displays[index].due, index);
            queue = [a, b, c, next];
            if next.0 <= c.0 {
                queue.sort_unstable();
            }
        }
    }

    #[inline]
    fn step<S: Sink + ?Sized>(&mut self, index: usize, screen: &mut Screen<'_, S>) {
        let in_character_mode = |display: &&Display| display.running && matches!(display.mode, Mode::Character { .. });
        let generator_users = if in_character_mode(&&self.displays[index]) {
            self.displays.iter().filter(in_character_mode).count()
        } else {
            0
        };
        let display = &mut self.displays[index];
        if !display.running {
            display.timer_expires = self.now + timing::REGENERATION;
            display.due = display.timer_expires;
            display.interrogate_while_stopped(&self.shared.buffer);
        } else if let Err(condition) = display.step(&mut self.shared, generator_users, screen) {
            self.stop_for(index, condition);
            self.tell_of_stop(index, screen.sink);
        }
        if self.displays[index].keys.wants_attention() {
            self.poll_soon();
        }
    }

    #[cold]
    fn stop_for(&mut self, index: usize, condition: Condition) {
        self.advance_meters();
        let display = &mut self.displays[index];
        display.stop(self.now);
        display.address = condition.address;
        display.stacked = Some(Condition { bits: condition.bits | display.mode_bit(), ..condition });
        self.poll_soon();
    }

    fn tell_of_stop<S: Sink + ?Sized>(&mut self, index: usize, sink: &mut S) {
        let display = &mut self.displays[index];
        if let Some(time) = display.cycle.stopped.take() {
            sink.mark(display.console, time, Mark::Stop);
        }
    }

    pub(crate) fn record(&mut self, console: u8, what: Happening) {
        if self.events.len() == MAX_EVENTS {
            self.events.pop_front();
        }
        self.events.push_back(Event { time: self.now, console, what });
    }

    /// Hands over what has happened since the last call, oldest first.
    pub fn drain_events(&mut self) -> impl Iterator<Item = Event> {
        self.events.drain(..)
    }

    /// System reset: stops every display, and clears status, sense, keyboards and indicators. The buffer, being core,
    /// keeps its contents. Every unit takes the state of its enable switch.
    pub fn reset(&mut self) {
        self.advance_meters();
        self.interface.reset();
        for index in 0..self.displays.len() {
            let display = &mut self.displays[index];
            display.stop(self.now);
            (display.address, display.mode, display.stacked, display.transfer) = (0, Mode::None, None, None);
            display.chained_until = display.chained_until.min(self.now);
            display.end_search();
            display.pen.reset();
            display.keys.reset();
            self.put_out_indicators(index);
        }
        self.follow_switches(true);
    }

    pub(crate) fn put_out_indicators(&mut self, index: usize) {
        if std::mem::take(&mut self.displays[index].indicators) != 0 {
            self.record(index as u8, Happening::Indicators(0));
        }
    }

    fn change(&mut self, console: u8, change: impl FnOnce(&mut Display)) {
        if let Some(display) = self.displays.get_mut(usize::from(console)) {
            change(display);
        }
    }

    /// Moves a light pen and its switch.
    pub fn set_pen(&mut self, console: u8, pen: Pen) {
        self.change(console, |display| display.pen.hold(pen));
    }

    /// Works a key. A 2250 that is not ready, or lacks the keyboard, ignores it.
    pub fn key(&mut self, console: u8, key: Key, action: KeyAction) {
        let ready = self.is_operational(console);
        self.change(console, |display| {
            let fitted =
                if matches!(key, Key::Function(_)) { display.keyboards.function } else { display.keyboards.alphameric };
            if (ready && fitted) || action == KeyAction::Up {
                display.keys.press(key, action);
            }
        });
    }

    /// Lays an overlay on a function keyboard. 255 is none.
    pub fn set_overlay(&mut self, console: u8, code: u8) {
        self.change(console, |display| display.overlay = code);
    }

    /// Fits or removes the keyboards. The commands that need a missing one are rejected (Table 8).
    pub fn set_keyboards(&mut self, console: u8, keyboards: Keyboards) {
        self.change(console, |display| display.keyboards = keyboards);
    }

    /// Makes a parity error.
    pub fn inject(&mut self, console: u8, fault: Fault) {
        let Some(Display { faults, .. }) = self.displays.get_mut(usize::from(console)) else { return };
        match fault {
            Fault::Command => faults.command = Sense::BUS_OUT_CHECK,
            Fault::WriteData => faults.write_data = Sense::BUS_OUT_CHECK,
            Fault::Output => faults.output |= Sense::OUTPUT_CHECK,
            Fault::Equipment => faults.output |= Sense::EQUIPMENT_CHECK,
            Fault::Input => faults.input = Sense::INPUT_CHECK,
            Fault::Buffer(address) => self.shared.buffer.spoil_parity(address),
        }
    }

    /// The buffer's bytes, to look at without disturbing anything.
    pub fn buffer(&self) -> &[u8] {
        self.shared.buffer.bytes()
    }

    /// Whether the byte at `address` has a cursor.
    pub fn has_cursor(&self, address: u16) -> bool {
        self.shared.buffer.has_cursor(address)
    }

    /// The state of a 2250.
    pub fn registers(&self, console: u8) -> Option<Registers> {
        self.displays.get(usize::from(console)).map(Display::registers)
    }
}
