//! A 273 console, with the part of the controller that chooses its bytes.

use beam::{Mark, Pen, Sink, Time, Wants};

use crate::drum::{Drum, Stretch};
use crate::generator::{Audience, Generator, Request, Strike};
use crate::keyboard::{Key, Keyboard};
use crate::transfer::IdRead;
use crate::{BANDS, BYTE_TIME, Byte, ConsoleArray, SECTOR_BYTES, Until, status};

/// Whether a stream's bytes reach the generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gate {
    Open,
    Terminated(Until),
    /// Assumed: a console that the host puts into the middle of a band stays dark until a reset byte or the index,
    /// since the increments before that would be drawn in the wrong place.
    Joining,
}

/// Where bytes come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Drum,
    Core,
}

/// Where the bytes of one whole picture came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Which head bands.
    pub bands: [bool; BANDS as usize],
    /// Whether the console was on core display for any of it.
    pub core: bool,
    /// How many revolutions it took: more than one for a chain of bands.
    pub revolutions: u8,
}

/// What the controller does with a console's pen.
pub(crate) struct Watch<'a> {
    /// What the ab bits ask for.
    pub strike: Option<Strike>,
    /// Whether that ends the stream.
    pub stops: bool,
    /// Whether it interrupts.
    pub interrupts: bool,
    pub id_read: Option<&'a mut IdRead>,
}

impl Watch<'_> {
    /// The strike that would have an effect.
    fn awaited(&self) -> Option<Strike> {
        let starts_read = self.id_read.as_ref().is_some_and(|read| read.bytes.is_empty());
        self.strike.filter(|_| self.stops || self.interrupts || starts_read)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Console {
    pub number: u8,
    pub pen: Pen,
    pub keyboard: Keyboard,
    generator: Generator,
    /// TTT: 6 and 7 are core display.
    band: u8,
    /// The last of bands 0-5 that it was on.
    drum_band: u8,
    /// From an assignment byte, for the next sector.
    next_band: Option<u8>,
    /// Whether an OUTW has taken it from the drum.
    held: bool,
    /// Assumed: a termination on the drum does not hide a core display, nor the other way round.
    gates: [Gate; 2],
    /// One bit for each band that it has begun a revolution on since the picture last started over.
    chain: u8,
    /// Whether the index passed in the middle of a core display.
    refresh_due: bool,
    /// Whether the picture may yet be called complete before the index.
    idle_due: bool,
    /// Where this picture's bytes have come from so far.
    picture: Picture,
    pub last_picture: Picture,
}

impl Console {
    /// Assumed: every console starts on band 0.
    pub(crate) fn new(number: u8) -> Self {
        Self {
            number,
            pen: Pen::default(),
            keyboard: Keyboard::default(),
            generator: Generator::CLEARED,
            band: 0,
            drum_band: 0,
            next_band: None,
            held: false,
            gates: [Gate::Open; 2],
            chain: u8::MAX,
            refresh_due: false,
            idle_due: false,
            picture: Picture::default(),
            last_picture: Picture::default(),
        }
    }

    /// Clears all but what the operator holds.
    pub(crate) fn reset(&mut self) {
        self.keyboard.forget_taps();
        *self = Self { pen: self.pen, keyboard: self.keyboard.clone(), ..Self::new(self.number) };
        self.leave_drum();
    }

    /// The band that it shows, unless it is on core display.
    pub(crate) fn drum_band(&self) -> Option<u8> {
        (!self.held && !self.on_core_band()).then_some(self.band)
    }

    /// Assumed: bands 6 and 7 both carry every core display, whichever console it is addressed to.
    pub(crate) fn on_core_band(&self) -> bool {
        self.band >= BANDS
    }

    /// The host assigns a band.
    pub(crate) fn assign(&mut self, band: u8) {
        self.next_band = None;
        if band != self.band {
            self.set_band(band);
            self.leave_drum();
            self.chain = u8::MAX;
        }
    }

    fn set_band(&mut self, band: u8) {
        self.idle_due &= band == self.band;
        self.band = band;
        if band < BANDS {
            self.drum_band = band;
        }
    }

    fn leave_drum(&mut self) {
        self.generator.blank();
        if self.gates[Source::Drum as usize] == Gate::Open {
            self.gates[Source::Drum as usize] = Gate::Joining;
        }
    }

    /// The f bit. Assumed: from band 6 or 7 it goes back to the drum band that it was on before.
    pub(crate) fn release(&mut self) {
        self.set_held(false);
        if self.on_core_band() {
            self.assign(self.drum_band);
        }
    }

    pub(crate) fn set_held(&mut self, held: bool) {
        if held != self.held {
            (self.held, self.idle_due, self.picture.core) = (held, false, true);
            self.leave_drum();
        }
    }

    /// Assumed: the end of a block turns the beam off and ends a termination in it.
    pub(crate) fn end_core_display(&mut self) {
        self.generator.blank();
        self.gates[Source::Core as usize] = Gate::Open;
    }

    pub(crate) fn sector_pulse(&mut self, is_index: bool) {
        if let Some(band) = self.next_band.take() {
            if self.on_core_band() {
                self.leave_drum();
            }
            self.set_band(band);
        }
        for gate in &mut self.gates {
            match gate {
                Gate::Terminated(Until::Sector) => *gate = Gate::Open,
                Gate::Terminated(Until::Index) | Gate::Joining if is_index => *gate = Gate::Open,
                _ => {}
            }
        }
        if self.drum_band().is_none() && self.gates[Source::Drum as usize] == Gate::Open {
            self.gates[Source::Drum as usize] = Gate::Joining;
        }
        // A chained picture starts over only when the console comes round to a band that it has shown already.
        if is_index {
            if self.chain & 1 << self.band != 0 {
                (self.chain, self.refresh_due) = (0, true);
                self.last_picture = std::mem::take(&mut self.picture);
            }
            // A host that used core display in the last picture may well do so late in this one.
            self.idle_due = self.chain == 0 && !self.last_picture.core;
            self.chain |= 1 << self.band;
            self.picture.revolutions += 1;
        }
        match self.drum_band() {
            Some(band) => self.picture.bands[usize::from(band)] = true,
            None => self.picture.core = true,
        }
    }

    /// At the start of `sector`: whether this is the first from which nothing more is to be drawn.
    pub(crate) fn falls_idle(&mut self, drum: &Drum, sector: u8) -> bool {
        let terminated = self.gates[Source::Drum as usize] == Gate::Terminated(Until::Index);
        let is_over =
            |band| !self.generator.beam_on() && (terminated || drum.used(band) <= usize::from(sector) * SECTOR_BYTES);
        let falls_idle = self.idle_due && sector > 0 && self.drum_band().is_some_and(is_over);
        self.idle_due &= !falls_idle;
        falls_idle
    }

    /// Says that the picture starts over, if it does.
    pub(crate) fn announce_refresh<S: Sink + ?Sized>(&mut self, time: Time, sink: &mut S) {
        if std::mem::take(&mut self.refresh_due) {
            sink.mark(self.number, time, Mark::Refresh);
        }
    }

    /// Lets byte times pass with no stream.
    pub(crate) fn idle(&mut self, byte_times: usize) {
        self.generator.settle(byte_times);
    }

    /// Displays `stretch`, and gives the index of the first byte that the pen struck.
    pub(crate) fn show<S: Sink + ?Sized>(
        &mut self,
        source: Source,
        stretch: &Stretch,
        mut watch: Watch,
        wants: Wants,
        sink: &mut S,
    ) -> Option<usize> {
        // Assumed: the pen sees nothing until its switch or the LP key enables the fibre optics.
        let pen = if self.pen_level() { self.pen } else { Pen::default() };
        let (mut at, mut first_strike) = (0, None);
        while at < stretch.bytes.len() {
            let audience = Audience { console: self.number, wants, pen, awaited: watch.awaited() };
            at += self.pass_over(source, &stretch.bytes[at..], stretch.used.saturating_sub(at));
            let (end, Request { struck, band, terminate }) = self.generator.run(stretch, at, &audience, sink);
            self.next_band = band.or(self.next_band);
            if let Some(until) = terminate {
                self.gates[source as usize] = Gate::Terminated(until);
            }
            if let Some(id_read) = &mut watch.id_read {
                id_read.take(
                    &stretch.bytes[at..end],
                    stretch.clock + at as u64,
                    struck.then_some(self.position_word()),
                );
            }
            at = end;
            if struck {
                let (index, time) = (stretch.index + at as u32 - 1, BYTE_TIME * (stretch.clock + at as u64 - 1));
                sink.mark(self.number, time, Mark::PenHit(stretch.base + index));
                first_strike.get_or_insert(at - 1);
                if watch.stops {
                    break;
                }
            }
        }
        first_strike
    }

    /// Passes over the bytes that the gate shuts out, and says how many. From `used` on they are all zeros.
    fn pass_over(&mut self, source: Source, bytes: &[u16], used: usize) -> usize {
        let (gate, number) = (&mut self.gates[source as usize], self.number);
        let mut count = 0;
        while count < bytes.len() {
            match (*gate, Byte::decode(bytes[count])) {
                (Gate::Open, _) => break,
                (Gate::Terminated(Until::Reset) | Gate::Joining, Byte::Reset { .. }) => {
                    *gate = Gate::Open;
                    break;
                }
                (Gate::Terminated(Until::Sector | Until::Index), _) => count = bytes.len() - 1,
                _ if count >= used => count = bytes.len() - 1,
                (Gate::Joining, Byte::Intensity { level, .. }) => self.generator.level = level,
                (Gate::Joining, Byte::Assignment { consoles, band }) if consoles.contains(number) => {
                    self.next_band = Some(band);
                }
                (Gate::Joining, Byte::Termination { consoles, until }) if consoles.contains(number) => {
                    *gate = Gate::Terminated(until);
                }
                _ => {}
            }
            count += 1;
        }
        if let Some(&last) = bytes[..count].last() {
            self.generator.byte_buffer = last;
            self.generator.settle(count);
        }
        count
    }

    fn pen_level(&self) -> bool {
        self.pen.switch || self.keyboard.is_down(Key::LIGHT_PEN)
    }

    /// X and Y, as an INPW gets them.
    pub(crate) fn position_word(&self) -> [u16; 2] {
        self.generator.accumulators
    }

    pub(crate) fn array(&self, array: ConsoleArray) -> u16 {
        match array {
            ConsoleArray::State => self.state_map(),
            ConsoleArray::ByteBuffer => self.generator.byte_buffer,
            ConsoleArray::X => self.generator.accumulators[0],
            ConsoleArray::Y => self.generator.accumulators[1],
            ConsoleArray::UpperKeyboard => (self.keyboard.lines() >> 12) as u16,
            ConsoleArray::LowerKeyboard => (self.keyboard.lines() & 0o7777) as u16,
            ConsoleArray::Spare => 0,
        }
    }

    /// Assumed: the two levels show that a key or the pen's switch is down, which a program has no other way to learn.
    fn state_map(&self) -> u16 {
        let source = if self.drum_band().is_some() { Source::Drum } else { Source::Core };
        let gate = self.gates[source as usize];
        let flags = status::gather([
            (status::CORE_DISPLAY, source == Source::Core),
            (status::TERMINATED_TO_INDEX, gate == Gate::Terminated(Until::Index)),
            (status::TERMINATED_TO_SECTOR, gate == Gate::Terminated(Until::Sector)),
            (status::TERMINATED_TO_RESET, gate == Gate::Terminated(Until::Reset)),
            (status::X_OVERFLOW, self.generator.overflow[0]),
            (status::Y_OVERFLOW, self.generator.overflow[1]),
            (status::BEAM_ON, self.generator.beam_on()),
            (status::KEYBOARD_LEVEL, self.keyboard.lines() != 0),
            (status::PEN_LEVEL, self.pen_level()),
        ]);
        flags | u16::from(self.band) << status::BAND_SHIFT
    }
}
