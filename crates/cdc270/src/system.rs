//! The whole system, and the turning of the drum that drives it.

use beam::{KeyAction, Mark, Pen, Sink, Time, Wants};

use crate::console::{Console, Source, Watch};
use crate::controller::{Lines, Selection};
use crate::drum::{Drum, Stretch};
use crate::generator::Strike;
use crate::interrupts::Interrupts;
use crate::transfer::Transfer;
use crate::{
    BAND_BYTES, BYTE_TIME, CONSOLES, CORE_ADDRESS, Event, Fault, Input, Key, Mode, Picture, SECTOR_BYTES, status,
};

const GROUPS: usize = CONSOLES as usize;

/// A 271 controller with its 275 drum and one to three 273 consoles. A host drives it as a [`Channel`](crate::Channel).
#[derive(Clone, Debug)]
pub struct Cdc270 {
    pub(crate) now: Time,
    /// The next drum clock pulse, counted from power-on: the first that is not before `now`.
    pub(crate) clock: u64,
    pub(crate) drum: Drum,
    /// The controller has the registers of three consoles, however many are plugged in.
    pub(crate) consoles: [Console; GROUPS],
    installed: usize,
    pub(crate) interrupts: Interrupts,
    pub(crate) connected: bool,
    pub(crate) lines: Lines,
    pub(crate) selection: Option<Selection>,
    pub(crate) mode: Mode,
    pub(crate) e_register: u16,
    pub(crate) transfer: Option<Transfer>,
    /// When the last byte of the last transfer is over.
    pub(crate) quiet_at: Time,
    pub(crate) input: Option<Input>,
}

impl Cdc270 {
    /// A system with an empty drum at its index, and `consoles` consoles: at least one and at most three.
    pub fn new(consoles: u8) -> Self {
        Self {
            now: Time::ZERO,
            clock: 0,
            drum: Drum::new(),
            consoles: [1, 2, 3].map(Console::new),
            installed: consoles.clamp(1, CONSOLES).into(),
            interrupts: Interrupts::default(),
            connected: false,
            lines: Lines::CLEARED,
            selection: None,
            mode: Mode::default(),
            e_register: 0,
            transfer: None,
            quiet_at: Time::ZERO,
            input: None,
        }
    }

    /// Master clear. The drum keeps its bytes and goes on turning, and latched keys stay down.
    pub fn reset(&mut self) {
        self.consoles.iter_mut().for_each(Console::reset);
        let cleared = Self::new(self.consoles());
        let before = std::mem::replace(self, cleared);
        (self.now, self.clock, self.drum, self.consoles) = (before.now, before.clock, before.drum, before.consoles);
        self.interrupts.events = before.interrupts.events;
    }

    /// How far it has run.
    pub fn now(&self) -> Time {
        self.now
    }

    /// How many consoles it has.
    pub fn consoles(&self) -> u8 {
        self.installed as u8
    }

    /// The byte at band × 20,000 + index on the drum, or from [`CORE_ADDRESS`] up in a core display that is going on.
    pub fn byte(&self, address: u32) -> Option<u16> {
        match (address.checked_sub(CORE_ADDRESS), &self.transfer) {
            (Some(index), Some(Transfer::Core { bytes, .. })) => bytes.get(index as usize).copied(),
            _ => self.drum.get(address as usize),
        }
    }

    /// How many bytes of `band` come before its empty end.
    pub fn used(&self, band: u8) -> usize {
        self.drum.used(band)
    }

    /// Where a console's last whole picture came from.
    pub fn picture(&self, console: u8) -> Picture {
        self.group(console).map(|console| console.last_picture).unwrap_or_default()
    }

    pub(crate) fn group(&self, console: u8) -> Option<&Console> {
        self.consoles.get(usize::from(console).checked_sub(1)?)
    }

    /// Puts `bytes` on the drum from `address` on, as if an earlier job had left them there. What does not fit is left out.
    pub fn load(&mut self, address: u32, bytes: &[u16]) {
        self.drum.write(address as usize, bytes);
    }

    fn installed(&mut self, console: u8) -> Option<&mut Console> {
        self.consoles[..self.installed].iter_mut().find(|candidate| candidate.number == console)
    }

    /// Puts a console's pen somewhere.
    pub fn set_pen(&mut self, console: u8, pen: Pen) {
        if let Some(console) = self.installed(console) {
            console.pen = pen;
        }
    }

    /// Works a key. A tap flips a latching key, and holds a momentary one down for 40 ms. Taps wait their turn, and for
    /// up to 80 ms for the host to clear the last keyboard interrupt.
    pub fn key(&mut self, console: u8, key: Key, action: KeyAction) {
        let (now, cause) = (self.now, status::keyboard(console));
        let unserved = self.interrupts.is_pending(cause);
        if self.installed(console).is_some_and(|console| console.keyboard.act(key, action, now, unserved)) {
            self.interrupts.raise(cause, now);
        }
    }

    /// Whether a key is down.
    pub fn is_down(&self, console: u8, key: Key) -> bool {
        self.group(console).is_some_and(|console| console.keyboard.is_down(key))
    }

    /// Makes the error detection of a console, or with `None` of the controller, report a fault. The display goes on.
    pub fn inject(&mut self, console: Option<u8>, fault: Fault) {
        let cause = match (console, fault) {
            (None, Fault::Parity) => status::CONTROLLER_PARITY,
            (None, Fault::Power) => status::CONTROLLER_POWER,
            (Some(console), Fault::Parity) => status::console_parity(console),
            (Some(console), Fault::Power) => status::console_power(console),
        };
        self.interrupts.fault(cause, self.now);
    }

    /// Takes the oldest event, with its time. The last 4,096 are kept.
    pub fn take_event(&mut self) -> Option<(Time, Event)> {
        self.interrupts.events.pop_front()
    }

    /// Carries out every byte time that begins before `end`.
    pub fn run_until<S: Sink + ?Sized>(&mut self, end: Time, sink: &mut S) {
        let wants =
            [0, 1, 2].map(|group| if group < self.installed { sink.wants(group as u8 + 1) } else { Wants::NOTHING });
        let end_clock = end.ticks().div_ceil(BYTE_TIME.ticks());
        while self.clock < end_clock {
            let in_sector = self.clock % SECTOR_BYTES as u64;
            if in_sector == 0 {
                self.sector_pulse(sink);
            }
            let transfer_end = self.transfer.as_ref().and_then(Transfer::end).unwrap_or(u64::MAX);
            let stop = end_clock.min(transfer_end).min(self.clock - in_sector + SECTOR_BYTES as u64);
            self.clock += self.run_stretch((stop - self.clock) as usize, wants, sink) as u64;
            if let Some(end) = self.transfer.as_ref().and_then(Transfer::end).filter(|&end| end <= self.clock) {
                self.end_transfer(BYTE_TIME * end);
            }
        }
        self.now = self.now.max(end);
    }

    fn band_index(&self) -> usize {
        (self.clock % BAND_BYTES as u64) as usize
    }

    fn sector_pulse<S: Sink + ?Sized>(&mut self, sink: &mut S) {
        let (time, sector) = (BYTE_TIME * self.clock, (self.band_index() / SECTOR_BYTES) as u8);
        let writing = matches!(self.transfer, Some(Transfer::Write { .. }));
        self.interrupts.raise(status::SECTOR_PULSE_INTERRUPT, time);
        for console in &mut self.consoles[..self.installed] {
            console.sector_pulse(sector == 0);
            if !writing && console.falls_idle(&self.drum, sector) {
                sink.mark(console.number, time, Mark::Idle);
            }
            let cause = status::keyboard(console.number);
            if console.keyboard.advance(time, self.interrupts.is_pending(cause)) {
                self.interrupts.raise(cause, time);
            }
        }
    }

    /// Runs up to `length` byte times, in which no pulse comes and no transfer is due to end. Gives how many it ran.
    fn run_stretch<S: Sink + ?Sized>(&mut self, mut length: usize, wants: [Wants; GROUPS], sink: &mut S) -> usize {
        self.move_drum_bytes(length);
        let addressed = match self.transfer {
            Some(Transfer::Core { console, .. }) => usize::from(console) - 1,
            _ => 0,
        };
        let mut first_strikes = [None; GROUPS];
        // The console that a core display is addressed to goes first, since its pen may cut the stretch short.
        let installed = self.installed;
        for group in (0..GROUPS).map(|offset| (addressed + offset) % GROUPS).filter(|&group| group < installed) {
            first_strikes[group] = self.run_console(group, &mut length, wants[group], sink);
        }
        if let Some(Transfer::Core { clocks, bytes, .. }) = &self.transfer {
            self.e_register = bytes[(self.clock - clocks.start) as usize + length - 1];
        }
        let mut order = [0, 1, 2];
        order.sort_by_key(|&group| first_strikes[group]);
        for group in order {
            if let Some(at) = first_strikes[group] {
                self.interrupts.raise(status::pen(group as u8 + 1), BYTE_TIME * (self.clock + at as u64));
            }
        }
        length
    }

    /// Assumed: a console that shows the band being written sees the new byte.
    fn move_drum_bytes(&mut self, length: usize) {
        let index = self.band_index();
        let address = |band: u8| usize::from(band) * BAND_BYTES + index;
        match &mut self.transfer {
            Some(Transfer::Write { band, clocks, bytes }) if clocks.contains(&self.clock) => {
                let bytes = &bytes[(self.clock - clocks.start) as usize..][..length];
                self.drum.write(address(*band), bytes);
                self.e_register = bytes[length - 1];
            }
            Some(Transfer::Read { band, clocks, bytes }) if clocks.contains(&self.clock) => {
                bytes.extend_from_slice(self.drum.read(address(*band)..address(*band) + length).0);
            }
            _ => {}
        }
    }

    /// Gives the index of the first byte that the console's pen struck.
    fn run_console<S: Sink + ?Sized>(
        &mut self,
        group: usize,
        length: &mut usize,
        wants: Wants,
        sink: &mut S,
    ) -> Option<usize> {
        let (clock, index) = (self.clock, self.band_index());
        let console = &mut self.consoles[group];
        // Assumed: the one set of ab bits governs the pen interrupts of all the consoles, not only the selected one's.
        let strike = match self.mode {
            Mode::GainOfLight => Some(Strike::Gain),
            Mode::LossOfLight => Some(Strike::Loss),
            Mode::WordOrHold | Mode::MapOrReturn => None,
        };
        let cause = status::pen(console.number);
        let interrupts = self.interrupts.is_armed(cause);

        if let Some(Transfer::Core { console: addressed, clocks, bytes }) = &mut self.transfer
            && (*addressed == console.number || console.on_core_band())
        {
            if clock == clocks.start {
                console.announce_refresh(BYTE_TIME * clock, sink);
            }
            let (index, stops) = ((clock - clocks.start) as usize, *addressed == console.number);
            let bytes = &bytes[index..][..*length];
            let stretch = Stretch { bytes, used: *length, clock, base: CORE_ADDRESS, index: index as u32 };
            let watch = Watch { strike, stops, interrupts, id_read: None };
            let struck = console.show(Source::Core, &stretch, watch, wants, sink);
            // Assumed: the channel is free as soon as the pen stops the display.
            if let Some(at) = struck.filter(|_| stops) {
                *length = at + 1;
                clocks.end = clock + *length as u64;
            }
            return struck;
        }

        console.announce_refresh(BYTE_TIME * clock, sink);
        let Some(band) = console.drum_band() else {
            console.idle(*length);
            return None;
        };
        let base = usize::from(band) * BAND_BYTES;
        let (bytes, used) = self.drum.read(base + index..base + index + *length);
        let stretch = Stretch { bytes, used, clock, base: base as u32, index: index as u32 };
        let id_read = match &mut self.transfer {
            Some(Transfer::Id(read)) if read.console == console.number && self.interrupts.is_enabled(cause) => {
                Some(read)
            }
            _ => None,
        };
        let watch = Watch { strike, stops: false, interrupts, id_read };
        console.show(Source::Drum, &stretch, watch, wants, sink)
    }
}
