//! What the 271 controller does with the computer's instructions.

use std::ops::Range;

use beam::Time;

use crate::console::Console;
use crate::status::{self, MAP_WORDS};
use crate::transfer::{IdRead, Transfer};
use crate::{
    BAND_BYTES, BANDS, BYTE_TIME, Cdc270, Channel, Con, ConsoleArray, ControllerArray, Input, MAX_WORDS, Mode,
    SECTOR_BYTES, Sel, pack, unpack,
};

/// The array that is on the status lines.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Lines {
    Controller(ControllerArray),
    Console(u8, ConsoleArray),
}

impl Lines {
    pub(crate) const CLEARED: Self = Self::Controller(ControllerArray::State);
}

/// Where the last SEL directs transfers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Selection {
    Drum { band: u8, sector: u8 },
    Console(u8),
}

impl Cdc270 {
    /// One of the controller's status arrays, read without disturbing anything.
    pub fn controller_array(&self, array: ControllerArray) -> u16 {
        match array {
            ControllerArray::WriteBuffer => self.e_register,
            _ => self.interrupts.array(array, self.now),
        }
    }

    /// One of a console's status arrays, read without disturbing anything.
    pub fn console_array(&self, console: u8, array: ConsoleArray) -> u16 {
        self.group(console).map_or(0, |console| console.array(array))
    }

    /// What COPY would give.
    pub fn status_lines(&self) -> u16 {
        match self.lines {
            _ if !self.connected => 0,
            Lines::Controller(array) => self.controller_array(array),
            Lines::Console(console, array) => self.console_array(console, array),
        }
    }

    /// Assumed: a console that is not plugged in is not rejected, since any UU may serve as the "dummy" address.
    fn console(&mut self, number: u8) -> &mut Console {
        &mut self.consoles[usize::from(number) - 1]
    }

    /// Figure 3-4: eight arrays for each unit, of which the last are zeros.
    fn status_map(&self) -> Vec<u16> {
        let mut bytes = Vec::with_capacity(2 * MAP_WORDS);
        bytes.extend(ControllerArray::BY_CODE.map(|array| self.controller_array(array)).into_iter().chain([0]));
        for console in &self.consoles {
            bytes.extend(ConsoleArray::BY_CODE.map(|array| console.array(array)).into_iter().chain([0]));
        }
        bytes
    }

    /// Where a transfer of `words` would go. Assumed: one is rejected before any SEL, or if it names band 6 or 7.
    fn accept_transfer(&mut self, words: usize) -> Option<Selection> {
        let exists = |selection: &Selection| !matches!(selection, Selection::Drum { band: BANDS.., .. });
        let selection = self.selection.filter(exists).filter(|_| self.is_ready() && words <= MAX_WORDS)?;
        self.input = None;
        Some(selection)
    }

    fn is_ready(&self) -> bool {
        self.connected && !self.busy()
    }

    /// The pulses of a drum transfer. Assumed: past the index it goes on round the same band.
    fn drum_clocks(&self, sector: u8, words: usize) -> Range<u64> {
        let band = BAND_BYTES as u64;
        let wait = (u64::from(sector) * SECTOR_BYTES as u64 + band - self.clock % band) % band;
        self.clock + wait..self.clock + wait + 2 * words as u64
    }

    /// Assumed: status takes no time to read, and the controller ends the record if the host asks for more than there is.
    fn answer(&mut self, bytes: &[u16], count: usize) {
        let mut words = pack(bytes);
        let end_of_record = count > words.len();
        words.truncate(count);
        self.input = Some(Input { words, end_of_record });
    }

    pub(crate) fn end_transfer(&mut self, time: Time) {
        self.quiet_at = time;
        match self.transfer.take() {
            Some(Transfer::Read { bytes, .. }) => {
                self.input = Some(Input { words: pack(&bytes), end_of_record: false })
            }
            Some(Transfer::Id(IdRead { bytes, end_of_record, .. })) => {
                self.input = Some(Input { words: pack(&bytes), end_of_record });
            }
            Some(Transfer::Core { console: addressed, .. }) => {
                let shown = |console: &&mut Console| console.drum_band().is_none();
                self.consoles.iter_mut().filter(shown).for_each(Console::end_core_display);
                if self.mode == Mode::MapOrReturn {
                    self.console(addressed).set_held(false);
                }
            }
            Some(Transfer::Write { .. }) | None => {}
        }
    }
}

impl Channel for Cdc270 {
    fn now(&self) -> Time {
        self.now
    }

    fn con(&mut self, code: u16) -> bool {
        if self.busy() {
            return false;
        }
        let con = Con::decode(code);
        // Assumed: as with other equipment on a 3000-series channel, connecting another disconnects this one.
        self.connected = con.is_some();
        match con {
            Some(Con::Controller { clear_logic, clear_maintenance, status }) => {
                self.interrupts.clear(clear_logic, clear_maintenance, self.now);
                self.lines = status.map_or(self.lines, Lines::Controller);
            }
            Some(Con::Console { console, band, status }) => {
                if let Some(band) = band {
                    self.console(console).assign(band);
                }
                self.lines = status.map_or(self.lines, |array| Lines::Console(console, array));
            }
            None => {}
        }
        self.connected
    }

    fn sel(&mut self, code: u16) -> bool {
        if !self.is_ready() {
            return false;
        }
        self.selection = Some(match Sel::decode(code) {
            Sel::Controller { sector_pulse, logic, maintenance, band, sector } => {
                self.interrupts.enable(status::SECTOR_PULSE_ENABLED, sector_pulse);
                self.interrupts.enable_classes(logic, maintenance, self.now);
                Selection::Drum { band, sector }
            }
            Sel::Console { console, enable, pen, keyboard, band, mode, release } => {
                let causes = status::gather([(status::pen(console), pen), (status::keyboard(console), keyboard)]);
                self.interrupts.enable(causes, enable);
                if release {
                    self.console(console).release();
                }
                if let Some(band) = band {
                    self.console(console).assign(band);
                }
                self.mode = mode;
                Selection::Console(console)
            }
        });
        true
    }

    fn copy(&mut self) -> u16 {
        self.status_lines()
    }

    fn outw(&mut self, words: &[u32]) -> bool {
        let Some(selection) = self.accept_transfer(words.len()) else { return false };
        let bytes = unpack(words).into();
        self.transfer = Some(match selection {
            Selection::Drum { band, sector } => {
                Transfer::Write { band, clocks: self.drum_clocks(sector, words.len()), bytes }
            }
            Selection::Console(console) => {
                self.console(console).set_held(true);
                Transfer::Core { console, clocks: self.clock..self.clock + 2 * words.len() as u64, bytes }
            }
        });
        if words.is_empty() {
            self.clear();
        }
        true
    }

    fn inpw(&mut self, count: usize) -> bool {
        let Some(selection) = self.accept_transfer(count) else { return false };
        match (selection, self.mode) {
            _ if count == 0 => self.answer(&[], 0),
            (Selection::Drum { band, sector }, _) => {
                self.transfer =
                    Some(Transfer::Read { band, clocks: self.drum_clocks(sector, count), bytes: Vec::new() });
            }
            // Assumed: the array is in the low half of the word, where COPY puts it too.
            (Selection::Console(_), Mode::WordOrHold) => {
                let array = self.copy();
                self.answer(&[0, array], count);
            }
            (Selection::Console(_), Mode::MapOrReturn) => {
                self.answer(&self.status_map(), count);
                self.lines = Lines::CLEARED;
            }
            (Selection::Console(console), Mode::GainOfLight | Mode::LossOfLight) => {
                let position = self.console(console).position_word();
                match self.console(console).drum_band() {
                    Some(_) => self.transfer = Some(Transfer::Id(IdRead::new(console, count))),
                    None => self.answer(&position, count),
                }
            }
        }
        true
    }

    fn busy(&self) -> bool {
        self.transfer.is_some() || self.now < self.quiet_at
    }

    fn free_at(&self) -> Time {
        match &self.transfer {
            Some(transfer) => transfer.end().map_or(Time::NEVER, |end| BYTE_TIME * end),
            None => self.quiet_at,
        }
    }

    fn take_input(&mut self) -> Option<Input> {
        if self.busy() { None } else { self.input.take() }
    }

    fn clear(&mut self) {
        self.end_transfer(self.now);
    }

    fn interrupt(&self) -> bool {
        self.interrupts.line()
    }
}
