//! A Sigma with displays, and the manual's words.

use beam::{Capture, Dark, Element, Pen, Time, Wants};
use xds7580::glyph::STANDARD_TABLE;
use xds7580::{Core, InterruptLevel, Xds7580};

pub(crate) const fn bit(number: u32) -> u32 {
    1 << (31 - number)
}

// Formats 1 and 3.
pub(crate) const IM: u32 = bit(0);
pub(crate) const PV: u32 = bit(1);
pub(crate) const AI: u32 = bit(4);
pub(crate) const SL: u32 = bit(6);
pub(crate) const B: u32 = bit(9);
pub(crate) const L: u32 = bit(10);
pub(crate) const I: u32 = bit(11);

// Format 2.
pub(crate) const XM: u32 = bit(0);
pub(crate) const SHORT_I: u32 = bit(1);

// Format 5.
pub(crate) const NU: u32 = bit(0);
pub(crate) const BRANCH: u32 = NU | bit(2);
pub(crate) const CALL: u32 = NU | bit(1) | bit(2);
pub(crate) const CY: u32 = bit(3);
pub(crate) const IN: u32 = bit(4);
pub(crate) const IA: u32 = bit(14);
pub(crate) const NORMAL_SIZE: u32 = bit(6);
pub(crate) const DOUBLE: u32 = bit(5);
pub(crate) const QUADRUPLE: u32 = bit(5) | bit(6);
pub(crate) const BLANKED: u32 = bit(11);
pub(crate) const NORMAL: u32 = bit(10);
pub(crate) const BRIGHT: u32 = bit(10) | bit(11);

// The WD data word.
pub(crate) const CONTINUE: u32 = bit(1);
pub(crate) const HALT: u32 = bit(0);
pub(crate) const START: u32 = bit(0) | bit(1);
pub(crate) const NO_RASTER: u32 = bit(3);
pub(crate) const RASTER: u32 = bit(2);
pub(crate) const NO_GUN: u32 = bit(5);
pub(crate) const SINGLE: u32 = bit(4);
pub(crate) const MULTIPLE: u32 = bit(4) | bit(5);
pub(crate) const CLEAR: u32 = bit(6);

// The PC status word.
pub(crate) const LGH: u32 = bit(0);
pub(crate) const PRI: u32 = bit(8);

/// Where [`Rig::show`] puts its list.
pub(crate) const LIST: u32 = 0x2000;
pub(crate) const PULSE: Time = Time::period(60);

fn xy(x: i32, y: i32) -> u32 {
    ((x & 1023) << 10 | y & 1023) as u32
}

pub(crate) fn long(flags: u32, x: i32, y: i32) -> u32 {
    bit(7) | flags | xy(x, y)
}

/// Fewer than three steps are followed by the ΔX of -16.
pub(crate) fn short(flags: u32, steps: &[[i32; 2]]) -> u32 {
    let fields = steps.as_flattened().iter().chain(&[-16, 0, 0, 0, 0, 0]).take(6);
    flags | fields.fold(0, |word, &field| word << 5 | (field & 31) as u32)
}

pub(crate) fn random(code: u8, flags: u32, x: i32, y: i32) -> u32 {
    u32::from(code) << 24 | bit(8) | flags | xy(x, y)
}

pub(crate) fn ec(code: u32) -> u32 {
    code << 25
}

/// The status word's F, LOC and MA.
pub(crate) fn source(format: u32, loc: u32, address: u32) -> u32 {
    format << 28 | loc << 17 | address
}

pub(crate) fn ends(elements: &[Element]) -> Vec<[i32; 2]> {
    elements.iter().map(|element| element.to).collect()
}

pub(crate) struct Rig {
    pub(crate) displays: Xds7580,
    pub(crate) core: Core,
}

impl Rig {
    /// Idle units, with Table 3 at address 0 of 64K words.
    pub(crate) fn new(units: u8) -> Self {
        let mut rig = Self { displays: Xds7580::new(units), core: Core::new(0x10000) };
        rig.load(0, &STANDARD_TABLE);
        rig
    }

    /// One unit that refreshes `words` at 60 Hz.
    pub(crate) fn showing(words: &[u32]) -> Self {
        let mut rig = Self::new(1);
        rig.show(words, 0);
        rig
    }

    /// Starts `words`, with `control` in the WD word.
    pub(crate) fn show(&mut self, words: &[u32], control: u32) {
        self.load(LIST, &[words, &[BRANCH | CY | LIST]].concat());
        assert_eq!(self.wd(START | control | LIST), (false, false));
    }

    pub(crate) fn load(&mut self, address: u32, words: &[u32]) {
        self.core.load(address, words).unwrap();
    }

    /// CC3 and CC4.
    pub(crate) fn wd(&mut self, data: u32) -> (bool, bool) {
        let condition = self.displays.write_direct(0xBC00, data);
        (condition.cc3, condition.cc4)
    }

    pub(crate) fn status(&mut self) -> u32 {
        self.displays.read_direct(0xBC20).0
    }

    pub(crate) fn is_running(&mut self) -> bool {
        self.displays.read_direct(0xBC20).1.cc4
    }

    pub(crate) fn capture(&mut self, time: Time, wants: Wants) -> Capture {
        let mut capture = Capture::new(wants);
        self.displays.run_until(self.displays.now() + time, &mut self.core, &mut capture);
        capture
    }

    pub(crate) fn watch(&mut self, time: Time) -> Vec<Element> {
        self.capture(time, Wants::ELEMENTS).elements
    }

    pub(crate) fn frame(&mut self) -> Vec<Element> {
        self.watch(PULSE)
    }

    /// The levels triggered since the last call, and in the next `time`.
    pub(crate) fn interrupts(&mut self, time: Time) -> Vec<InterruptLevel> {
        self.displays.run_until(self.displays.now() + time, &mut self.core, &mut Dark);
        self.displays.drain_interrupts().map(|interrupt| interrupt.level).collect()
    }

    /// Runs a frame that ends in one PC interrupt, and gives the status.
    pub(crate) fn interrupted(&mut self) -> u32 {
        assert_eq!(self.interrupts(PULSE), [InterruptLevel::Pc]);
        self.status()
    }

    pub(crate) fn clear(&mut self) {
        self.displays.clear_interrupt(0, InterruptLevel::Pc);
    }

    pub(crate) fn aim(&mut self, x: i32, y: i32, trigger: bool) {
        self.displays.set_pen(0, Pen::at(x as f32, y as f32, trigger));
    }
}
