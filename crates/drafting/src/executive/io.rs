//! I/O Control: the instruction sequences of Section 3.

use cdc270::{Channel, Con, ConsoleArray, ControllerArray, Mode, Sel, status};

use crate::grid::Address;
use crate::keyboard::Keys;

/// The strike's coordinates, and three ID bytes.
const ID_WORDS: usize = 3;

pub(super) struct Io<'a>(pub(super) &'a mut dyn Channel);

impl Io<'_> {
    fn select(&mut self, console: u8, mode: Mode) -> bool {
        self.0.sel(Sel::console(console, mode).encode())
    }

    fn array(&mut self, con: Con) -> u16 {
        if self.0.con(con.encode()) { self.0.copy() } else { 0 }
    }

    /// Enables a console's pen and keyboard, and gives it a band. A console that is not there rejects this.
    pub(super) fn assign(&mut self, console: u8, band: u8) -> bool {
        let (band, mode) = (Some(band), Mode::MapOrReturn);
        self.0
            .sel(Sel::Console { console, enable: true, pen: true, keyboard: true, band, mode, release: true }.encode())
    }

    /// Whether a console's keyboard can still interrupt. A system reset ends that.
    pub(super) fn is_enabled(&mut self, console: u8) -> bool {
        self.array(Con::controller_status(ControllerArray::State)) & status::keyboard(console) != 0
    }

    pub(super) fn state(&mut self, console: u8) -> u16 {
        self.array(Con::console_status(console, ConsoleArray::State))
    }

    /// Reads the logic and the maintenance interrupts, and clears them.
    pub(super) fn take_interrupts(&mut self) -> [u16; 2] {
        let causes = [ControllerArray::LogicInterrupts, ControllerArray::MaintenanceInterrupts]
            .map(|array| self.array(Con::controller_status(array)));
        self.0.con(Con::Controller { clear_logic: true, clear_maintenance: true, status: None }.encode());
        causes
    }

    pub(super) fn keys(&mut self, console: u8) -> Keys {
        let [upper, lower] = [ConsoleArray::UpperKeyboard, ConsoleArray::LowerKeyboard]
            .map(|half| self.array(Con::console_status(console, half)));
        Keys(u32::from(upper) << 12 | u32::from(lower))
    }

    pub(super) fn write(&mut self, band: u8, sector: u8, words: &[u32]) -> bool {
        let select = Sel::Controller { sector_pulse: false, logic: true, maintenance: true, band, sector };
        self.0.con(Con::CONNECT.encode()) && self.0.sel(select.encode()) && self.0.outw(words)
    }

    /// Starts a core display that the pen stops. The console then stays off the drum until [`Self::show`].
    pub(super) fn probe(&mut self, console: u8, words: &[u32]) {
        let _ = self.select(console, Mode::GainOfLight) && self.0.outw(words);
    }

    /// Where a probe ended.
    pub(super) fn position(&mut self) -> Option<[i32; 2]> {
        self.0.inpw(1);
        self.0.take_input()?.words.first().copied().map(status::position)
    }

    /// Starts a core display, after which the console goes back to the drum.
    pub(super) fn show(&mut self, console: u8, words: &[u32]) {
        let _ = self.select(console, Mode::MapOrReturn) && self.0.outw(words);
    }

    /// Starts waiting for the pen to strike something on the drum.
    pub(super) fn await_id(&mut self, console: u8) -> bool {
        self.select(console, Mode::GainOfLight) && self.0.inpw(ID_WORDS)
    }

    /// Ends the wait, and gives the address in the ID bytes if there was a strike.
    pub(super) fn take_id(&mut self, console: u8) -> Option<Address> {
        self.0.clear();
        let input = self.0.take_input();
        self.select(console, Mode::MapOrReturn);
        match cdc270::unpack(&input?.words)[..] {
            [_, _, high, middle, low, _] => Some(Address::from_id_bytes([high, middle, low].map(|byte| byte as u8))),
            _ => None,
        }
    }
}
